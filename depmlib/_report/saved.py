"""Reads back what the notebooks saved: the report's items, and CSV tables with their numbers as numbers."""

import csv
import re
from itertools import zip_longest
from pathlib import Path

from depmlib._shared import languages
from depmlib._shared.records import Record, read_records

Value = str | float | bool | None

#: Columns of names, which stay text however much they look like numbers.
_NAMES = ("station", "transect", "stratum", "group", "trawl", "tow", "region", "survey", "species", "unit")
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,15})(\.\d+)?(e-\d{2,3}|e\+[12]?\d\d)?")
#: The quote that keeps a spreadsheet from running text as a formula.
_QUOTE = re.compile(r"^'(?=[=+@\t\r-])")


def saved_items(folder: Path) -> dict[str, list[Record]]:
    """Each notebook's tables and figures, in the report's language."""
    language = languages.current.get()
    records = languages.saved_in(folder, language.tag) if language else []
    own = {(item["kind"], item["name"]): item for record in records for item in record["items"]}
    return {
        record["step"]: [own.get((item["kind"], item["name"]), item) for item in record["items"]]
        for record in read_records(folder)
    }


def _typed(name: str, cells: tuple[str, ...]) -> list[Value]:
    filled = [] if name in _NAMES else [cell for cell in cells if cell]
    if filled and all(map(_NUMBER.fullmatch, filled)):
        return [float(cell) if cell else None for cell in cells]
    if filled and {"True", "False"}.issuperset(filled):
        return [cell == "True" if cell else None for cell in cells]
    return [_QUOTE.sub("", cell) or None for cell in cells]


def read_table(path: Path) -> tuple[list[str], list[tuple[Value, ...]]]:
    """The header and the rows. A blank is None."""
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as stream:
        lines = [line for line in csv.reader(stream) if line]
    columns = list(zip_longest(*lines, fillvalue=""))
    rows = zip(*(_typed(column[0], column[1:]) for column in columns), strict=True)
    return [_QUOTE.sub("", column[0]) for column in columns], list(rows)
