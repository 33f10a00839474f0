"""The commands that only read and print: `depm check` and `depm compare`."""
