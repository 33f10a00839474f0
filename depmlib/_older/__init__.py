"""What only the notebooks of earlier releases call. It is frozen, and nothing current imports it."""
