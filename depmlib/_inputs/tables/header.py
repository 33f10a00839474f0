"""A header that takes two rows, and a row of units under it."""

import re
from collections import Counter
from collections.abc import Sequence, Set
from typing import NamedTuple

from depmlib._inputs.columns.cells import Cell, fold, text_of
from depmlib._inputs.columns.units import is_unit
from depmlib._inputs.tables.stages import stage_name

Rows = Sequence[Sequence[Cell]]
_VALUE = re.compile(r"[-+−]?[.,]?\d[\d\s.,:/eEtTzZ+°º'\"-]*[NSEW]?")


class Header(NamedTuple):
    """Each column's name, and what else the header says of it. `rows` and `units_row` are indices."""

    names: list[str]
    notes: list[list[str]]
    rows: range
    units_row: int | None


def _is_value(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_VALUE.fullmatch(text_of(cell)))


def _texts(row: Sequence[Cell], width: int) -> list[str]:
    return [*map(text_of, row), *[""] * (width - len(row))]


def _spread(upper: list[str], lower: list[str]) -> list[str]:
    """A name above several columns is written once, over the first."""
    spread = list(upper)
    for at in range(1, len(upper)):
        if not upper[at] and lower[at] and lower[at - 1]:
            spread[at] = spread[at - 1]
    return spread


def _is_units_row(rows: Rows, at: int) -> bool:
    """It has no number or date, and names a unit above a column of them, or has only dashes."""
    if at >= len(rows) or any(map(_is_value, rows[at])):
        return False
    if set(map(text_of, rows[at])) - {""} in ({"-"}, {"–"}, {"[-]"}):
        return True
    below = rows[at + 1 : at + 21]
    return any(
        text and is_unit(text) and any(column < len(row) and _is_value(row[column]) for row in below)
        for column, text in enumerate(map(text_of, rows[at]))
    )


def _joined(upper: list[str], lower: list[str], expected: Set[str], units: bool) -> list[str]:
    """Of a column's two names and both together, the one that is looked for, if it names only that column."""
    above, below = Counter(map(fold, upper)), Counter(map(fold, lower))
    names = []
    for first, second in zip(upper, lower, strict=True):
        both = f"{first} {second}"
        choices = [both, f"{first} {second.strip('()[]°º')}"]
        choices += [first] * (above[fold(first)] == 1) + [second] * (below[fold(second)] == 1 and not units)
        if not first or not second or first == second:
            names.append(first or second * (not units))
        elif found := [name for name in choices if fold(name) in expected]:
            names.append(found[0])
        elif units:
            names.append(first)
        else:
            names.append(
                second if second in choices and stage_name(second) and not stage_name(both) else both
            )
    return names


def _worth(names: list[str], expected: Set[str]) -> int:
    """How many of the columns that are looked for, and of egg stages, these name."""
    return len(set(map(fold, names)) & expected) + len({name for name in names if stage_name(name)})


def _pair(rows: Rows, at: int, expected: Set[str]) -> tuple[list[str], list[str], list[str]] | None:
    """Two rows and the names that they give together, unless the second holds data."""
    if not 0 <= at < len(rows) - 1:
        return None
    width = max(len(rows[at]), len(rows[at + 1]))
    upper, lower = _texts(rows[at], width), _texts(rows[at + 1], width)
    if not any(upper) or not any(lower):
        return None
    upper = _spread(upper, lower)
    shared = {text for text, count in Counter(upper).items() if count > 1}
    # Stages may be numbered under one name, where the first column's name takes both rows.
    tall = next(not second or first == second for first, second in zip(upper, lower, strict=True) if first)
    for first, second, cell in zip(upper, lower, rows[at + 1], strict=False):
        if (
            first not in shared
            and fold(first) in expected
            and second not in ("", first)
            and not is_unit(second)
        ):
            return None
        if _is_value(cell) and not (tall and first in shared and second.isdecimal() and len(second) <= 2):
            return None
    return upper, lower, _joined(upper, lower, expected, units=False)


def read_header(rows: Rows, top: int, expected: Set[str]) -> Header:
    """The header round row `top`. The row below or above is part of it if they name more together."""
    names = _texts(rows[top], 0)
    notes, span, worth = [list[str]() for _ in names], range(top, top + 1), _worth(names, expected)
    for at in (top - 1, *[top] * (not _is_units_row(rows, top + 1))):
        if not (pair := _pair(rows, at, expected)):
            continue
        upper, lower, joined = pair
        if _worth(joined, expected) > worth:
            names, span, worth = joined, range(at, at + 2), _worth(joined, expected)
            notes = [[text for text in texts if text] for texts in zip(upper, lower, strict=True)]
        elif at < top:  # "Eggs per 10 m2" may stand above the stages.
            notes = [[text] * bool(stage_name(name)) for text, name in zip(upper, names, strict=False)]
    below = next((at for at in range(span.stop, len(rows)) if any(map(text_of, rows[at]))), len(rows))
    if not _is_units_row(rows, below):
        return Header(names, notes, span, None)
    units = _texts(rows[below], len(names))[: len(names)]
    notes = [[*note, unit] for note, unit in zip(notes, units, strict=True)]
    return Header(_joined(names, units, expected, units=True), notes, span, below)
