"""The tables and figures that a report makes itself, in the form in which notebooks save theirs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from depmlib._shared.languages import translated
from depmlib._shared.numbers import BLANK
from depmlib._shared.records import Record
from depmlib._shared.words import entry, word


class Traced(str):
    """A table's cell that links to the notebook `cell` in which it was computed."""

    cell: str | None

    def __new__(cls, text: str, cell: str | None) -> "Traced":
        self = super().__new__(cls, text)
        self.cell = cell
        return self


def table(
    name: str,
    rows: Iterable[Mapping[str, str]],
    numeric: Sequence[str] = (),
    words: str | None = None,
    **values: Any,
) -> list[Record]:
    """A list of one table, or of none if it has no rows. A column that is blank throughout is dropped.

    The caption and headers are under `report.tables.<words or name>`; any other column is headed by its key.
    """
    rows, key = list(rows), f"report.tables.{words or name}"
    columns = dict.fromkeys(column for row in rows for column in row)
    kept = [column for column in columns if any(row.get(column, "") not in ("", BLANK) for row in rows)]
    worded = entry(f"{key}.columns")
    item = {
        "kind": "table",
        "name": name,
        "caption": word(f"{key}.caption", **values),
        "header": [word(f"{key}.columns.{x}", **values) if x in worded else x for x in kept],
        "numeric": [column in numeric for column in kept],
        "rows": [[translated(row.get(column, BLANK)) for column in kept] for row in rows],
    }
    return [item] if rows else []


def figure(name: str, alt: str, **values: Any) -> Record:
    """figures/<name>.png, with the caption under `report.figures`."""
    caption = word(f"report.figures.{name}", **values)
    return {"kind": "figure", "name": name, "file": f"figures/{name}.png", "caption": caption, "alt": alt}
