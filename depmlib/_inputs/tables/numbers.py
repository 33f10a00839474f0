"""Numbers with either decimal mark. A column that could be read both ways is refused."""

import math
import re
from collections.abc import Sequence

from depmlib._inputs.columns.cells import Cell, Fault, Numeric, text_of
from depmlib._inputs.tables.files import CALCULATE
from depmlib._inputs.tables.wording import reason

MARKS = ("point", "comma")
#: Keeps the products and ratios of values finite.
_LARGEST = 1e30
#: What a cell is with a decimal point and with a decimal comma; None where it is no number.
Readings = tuple[float | None, float | None]


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?P<group>[{group} '’\u202f\u2009])\d{{3}}(?:(?P=group)\d{{3}})*"
    fraction = rf"[{decimal}]\d*"
    return re.compile(
        rf"[-+]?(?:{whole}(?:{fraction})?|(?:\d+(?:{fraction})?|[{decimal}]\d+)(?:[eE][-+]?\d+)?)", re.ASCII
    )


_POINT, _COMMA = _pattern(".", ","), _pattern(",", ".")
_RANGE = re.compile(r"([\d.,]+) ?(?:[-–—−]|to|a) ?([\d.,]+)")
_INFINITE = re.compile(r"[-+]?(?:inf|infinity|∞)", re.IGNORECASE)


def _value(pattern: re.Pattern[str], text: str) -> float | None:
    if not (match := pattern.fullmatch(text)):
        return None
    return float((text.replace(match["group"], "") if match["group"] else text).replace(",", "."))


def readings(cell: Cell, percent: bool = False) -> Readings:
    """The cell's value under each decimal mark.

    >>> readings("1,234"), readings("12,5"), readings("12")
    ((1234.0, 1.234), (None, 12.5), (12.0, 12.0))
    """
    if isinstance(cell, Numeric):
        return cell.value, cell.value
    text = text_of(cell).replace("−", "-")
    if percent and text.endswith("%"):
        point, comma = readings(text[:-1])
        return None if point is None else point / 100, None if comma is None else comma / 100
    both = _value(_POINT, text), _value(_COMMA, text)
    return (math.inf, math.inf) if both == (None, None) and _INFINITE.fullmatch(text) else both


def midpoints(cell: Cell) -> Readings | None:
    """The middle of a range under each decimal mark, or None if the cell is no range.

    >>> midpoints("5-6"), midpoints("5,5 – 6,5"), midpoints("6-5")
    ((5.5, 5.5), (None, 6.0), None)
    """
    if not (match := _RANGE.fullmatch(text_of(cell))):
        return None
    point, comma = (
        None if low is None or high is None or high <= low else round((low + high) / 2, 10)
        for low, high in zip(readings(match[1]), readings(match[2]), strict=True)
    )
    return None if point is None and comma is None else (point, comma)


def shown_mark(column: Sequence[Readings | None]) -> str | None:
    """The mark that most of a column's unambiguous numbers use."""
    points = sum(pair[1] is None and pair[0] is not None for pair in column if pair)
    commas = sum(pair[0] is None and pair[1] is not None for pair in column if pair)
    return None if not points + commas else "point" if points >= commas else "comma"


def _faults(table: str) -> dict[str, Fault]:
    setting = f"`tables.{table}.decimal`"
    return {
        "text": Fault(
            reason("not_a_number"),
            f"Correct it, or if it means 'not recorded' add it to `tables.{table}.missing`.",
        ),
        "formula": Fault("is a formula with no saved value", CALCULATE, firm=True),
        "infinite": Fault(reason("infinite"), "Put the real value there, or leave the cell blank."),
        "extreme": Fault(reason("extreme"), "Correct its exponent."),
        "either": Fault(
            "could have a decimal mark or a thousands mark, and nothing in the column settles it",
            f"Set {setting} to point or comma.",
            firm=True,
        ),
        **{
            mark: Fault(
                f"does not fit the decimal {mark} that this column is read with",
                f"Use one decimal mark throughout the column, and check {setting}.",
                firm=True,
            )
            for mark in MARKS
        },
    }


def settle(
    cells: Sequence[Cell], column: Sequence[Readings | None], mark: str | None, points_usual: bool, table: str
) -> list[float | Fault | None]:
    """Each cell's number under `mark`. With no mark, `1.234` is taken at face value if `points_usual`."""
    faults = _faults(table)

    def one(cell: Cell, pair: Readings) -> float | Fault:
        point, comma = pair
        if point is None and comma is None:
            return faults["formula" if text_of(cell).startswith("=") else "text"]
        if mark is None and point != comma and not (points_usual and "," not in text_of(cell)):
            return faults["either"]
        value = comma if mark == "comma" else point
        if value is None:
            return faults[mark or "either"]
        if math.isinf(value):
            return faults["infinite"]
        return value + 0.0 if value == 0 or 1 / _LARGEST < abs(value) < _LARGEST else faults["extreme"]

    return [None if pair is None else one(cell, pair) for cell, pair in zip(cells, column, strict=True)]
