"""Columns in other units: convert those that `units` declares, and tell of those that a header names."""

import math
import re
import statistics
from typing import Any

import numpy as np

from depmlib._inputs.columns.cells import Fault, fold
from depmlib._inputs.columns.schema import TABLES
from depmlib._inputs.columns.units import PACKED, USUAL, Unit, find_unit, has_units, named_unit, own_unit
from depmlib._inputs.tables import numbers
from depmlib._inputs.tables.draft import Draft, Floats
from depmlib._inputs.tables.grid import Grid
from depmlib._inputs.tables.positions import unpack
from depmlib._inputs.tables.wording import reason
from depmlib._shared.errors import Problem
from depmlib._shared.words import word

#: Enough for a median.
_ROWS_SAMPLED = 1000
_UTC = re.compile(r"(?<![a-z])(?:utc|gmt)(?! ?[-+−] ?\d|[a-z])")


def declared(draft: Draft, name: str) -> Unit | None:
    return find_unit(name, draft.source.units[name]) if name in draft.source.units else None


def converted(value: float, unit: Unit) -> float | Fault:
    """Rounded, so that 2.9 cm is the same size class as 29 mm."""
    if unit.name in PACKED:
        degrees = unpack(value * PACKED[unit.name])
        return Fault(reason("minutes"), "Correct it, or the column's unit.") if degrees is None else degrees
    return float(f"{unit.factor * (value + unit.offset):.13g}") + 0.0


def _effort(draft: Draft, owner: Draft | None, column: str) -> Floats | None:
    """For each row, a column of its station or tow."""
    key = TABLES[draft.table].parent
    if owner is None or key not in draft.values or not {key, column} <= owner.values.keys():
        return None
    known = dict(zip(owner.values[key][::-1], owner.values[column][::-1], strict=True))
    return np.array([known.get(name, math.nan) for name in draft.values[key]], dtype=float)


def counts_from_densities(draft: Draft, owner: Draft | None) -> None:
    """Turn counts per area or volume back into those of the part of the sample that was sorted."""
    unit, values = declared(draft, "count"), draft.values
    if unit is None or unit.per is None or "count" not in values:
        return
    amount, column = unit.per
    if (effort := _effort(draft, owner, column)) is not None:
        caught = values["count"] * effort / amount / values.get("subsample_factor", 1)
        values["count"] = np.where(values["count"] == 0, 0, caught)
    elif owner is not None or TABLES[draft.table].parent is None:
        message = f"counts {unit.name} need each tow's {column}"
        remedy = f"Add it to the table of the tows, or remove count from {draft.setting('units')}."
        draft.problems.append(Problem(draft.label, message, remedy))


def _middle(grid: Grid, at: int) -> float:
    """The median of a column's numbers above 0, as they are written. NaN if there are none."""
    pairs = (numbers.readings(row[at]) for row in grid.rows[:: 1 + len(grid.rows) // _ROWS_SAMPLED])
    written = [point or comma or 0 for point, comma in pairs]
    positive = [value for value in written if value > 0]
    return statistics.median(positive) if positive else math.nan


def _suits(name: str, middle: float, unit: Unit) -> bool:
    low, high = USUAL[name]
    return low <= unit.factor * (middle + unit.offset) <= high


def _values_deny(name: str, grid: Grid, at: int, unit: Unit) -> bool:
    """Whether a column's values are usual in the kit's own unit, and not in this one."""
    if name not in USUAL:
        return False
    middle = _middle(grid, at)
    return _suits(name, middle, own_unit(name)) and not _suits(name, middle, unit)


def _named(name: str, grid: Grid, at: int) -> tuple[Unit, str] | None:
    """The unit that the file gives a column, and the text that does. Our own name for it gives none.

    The values count for more: CalCOFI's `percent_sorted` holds fractions.
    """
    texts = [(note, True) for note in reversed(grid.notes[at])] + [(grid.header[at], False)]
    for text, alone in texts:
        if fold(text) != fold(name) and (unit := named_unit(name, text, alone)):
            return None if _values_deny(name, grid, at, unit) else (unit, text)
    return None


def _described(name: str, unit: Unit) -> dict[str, Any]:
    factor = None if unit.per or unit.offset or unit.name in PACKED else unit.factor
    return {"unit": unit.name, "own": own_unit(name).name, "factor": factor, "per": unit.per}


def unit_advice(draft: Draft, grid: Grid, name: str, header: str) -> str:
    """What must be said of a header that is offered for a column, if it names another unit."""
    found = _named(name, grid, grid.header.index(header))
    if found is None or declared(draft, name) or found[0] == own_unit(name):
        return ""
    return word("warnings.other_unit", table=draft.table, about=name, other=_described(name, found[0]))


def _harmless(draft: Draft, name: str, unit: Unit, owner: Draft | None) -> bool:
    values = draft.values[name]
    if unit.per and (effort := _effort(draft, owner, unit.per[1])) is not None:
        raised = draft.values.get("subsample_factor", 1)
        return bool((np.isclose(effort / raised, unit.per[0]) | ~(values > 0)).all())
    # "Longitude W" may well have its minus signs, and "ddmm.mm" its letters.
    return (unit.factor < 0 and not (values > 0).any()) or (unit.name == "ddmm.mm" and not draft.faults)


def _warn_of_unit(draft: Draft, grid: Grid, owner: Draft | None, name: str, at: int) -> bool:
    """Whether there was a warning. A unit that is stated outweighs the header, but not the values."""
    header, own = grid.header[at], own_unit(name)
    if stated := declared(draft, name):
        if denied := _values_deny(name, grid, at, stated):
            middle = _middle(grid, at)
            draft.warn("stated_unit", name, header=header, middle=middle, **_described(name, stated))
        return denied
    unit, text = _named(name, grid, at) or (own, "")
    if unit == own or _harmless(draft, name, unit, owner):
        return False
    draft.warn("unit", name, header=header, text=text, read_as=own.name, **_described(name, unit))
    return True


def warn_of_units(draft: Draft, grid: Grid, owner: Draft | None) -> None:
    """Tell of each column whose header, units row or values say another unit than it is read in."""
    for name, places in draft.places.items():
        compound = name in ("latitude", "longitude") and len(draft.source.headers(name)) > 1
        for at in places if name in draft.values and has_units(name) and not compound else ():
            if _warn_of_unit(draft, grid, owner, name, at):
                break


def warn_of_utc(draft: Draft, grid: Grid) -> None:
    """For times that are taken as local, since they have no offset and `utc` is not set."""
    for at in (at for name in ("time", "hour", "date") for at in draft.places.get(name, ())):
        if any(_UTC.search(fold(text)) for text in (grid.header[at], *grid.notes[at])):
            draft.warn("utc", header=grid.header[at])
            return
