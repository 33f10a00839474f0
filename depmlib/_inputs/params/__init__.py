"""Parameter files: their model, and how they are read and merged."""
