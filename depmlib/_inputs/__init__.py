"""Reads and checks a user's parameter files and tables, and doubts what looks like a slip."""
