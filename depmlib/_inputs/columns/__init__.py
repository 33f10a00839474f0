"""The tables and columns that the kit knows, which parameter files and the reader both name."""
