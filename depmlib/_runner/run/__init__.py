"""Making a run from its plan, and making it again to verify it."""
