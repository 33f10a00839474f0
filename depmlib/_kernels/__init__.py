"""Executing notebooks, each in a kernel of its own."""
