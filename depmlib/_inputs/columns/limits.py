"""Sizes that no real survey reaches."""

MAX_FILE_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 300_000_000
MAX_ROWS = 1_000_000
MAX_CELLS = 20_000_000
#: A table is looked for among this many unnamed sheets, since each must be opened.
MAX_SHEETS_SEARCHED = 10
#: The header is looked for in this many rows.
HEADER_ROWS = 100
#: Problems listed for one column.
MAX_LISTED = 10
