"""Executing notebooks with Papermill, so that none owes anything to another."""
