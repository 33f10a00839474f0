"""What the formats of workbooks have in common."""

import datetime as dt
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from depmlib._inputs.columns.cells import Cell, Numeric

#: Rows by their index from 0, in order. Empty ones may be passed over.
Rows = Iterator[tuple[int, list[Cell]]]
_PADDED = re.compile(r"(0+)(?:\.(0+))?")


class Merge(NamedTuple):
    """A range of merged cells, as the limits of slices."""

    top: int
    left: int
    bottom: int
    right: int


def _numeric(value: float, number_format: str) -> Numeric:
    """A number, named as the sheet shows it where its format only adds zeros (007, 90.30)."""
    if padded := _PADDED.fullmatch(number_format):
        decimals = len(padded[2] or "")
        text = f"{value:0{len(padded[1]) + decimals + bool(decimals)}.{decimals}f}"
        if float(text) == value:
            return Numeric(float(value), text)
    return Numeric(float(value), str(value) if isinstance(value, int) else f"{value:.15g}")


def cell_of(value: Any, number_format: str) -> Cell:
    """A cell from its Python value and its format, written as Excel writes it."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _numeric(value, number_format)
    if isinstance(value, dt.time):
        return dt.datetime.combine(dt.date.min, value) - dt.datetime.min
    if isinstance(value, dt.datetime) and value.time() == dt.time() and "h" not in number_format.lower():
        return value.date()
    return value if isinstance(value, dt.date | dt.timedelta) else str(value)
