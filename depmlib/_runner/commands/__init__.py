"""The commands that write no run folder: `depm check`, `depm compare` and `depm init`."""
