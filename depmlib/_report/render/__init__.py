"""Turns a run folder's Quarto sources into HTML, PDF and Word, and its notebooks into pages."""
