"""The one reader for every survey table."""
