"""Columns that say the same thing twice, and so must agree."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from depmlib._inputs.columns.cells import fold
from depmlib._inputs.columns.schema import COLUMNS, TABLES, TIME_PARTS
from depmlib._inputs.tables.draft import Cells, Draft
from depmlib._inputs.tables.grid import Grid
from depmlib._inputs.tables.times import read_times
from depmlib._inputs.tables.values import read_values

#: Fewer rows than this with both values show nothing.
FEWEST = 3
#: Two measurements of one thing are within this share of each other, even if one is of a preserved fish.
SHARE = 0.15
#: For columns whose zero is arbitrary. At 2 °C, an egg's age is out by a quarter.
DIFFERENCES = {"temperature_c": 2.0, "latitude": 0.5, "longitude": 0.5}
#: The start and the end of a tow are nearer than this, and most time zones are further from UTC.
SAME_TIME = np.timedelta64(90, "m")
#: The share of rows that may disagree: slips of the pen, or two readers of one ovary.
STRAY_ROWS = 1 / 3
#: S is out by about the share of the examined females that a tally counts in excess.
EXCESS = 0.05
_CLASSES = ("day0", "day1", "day2", "not_spawned")


def _differ(name: str, own: NDArray[Any], other: NDArray[Any]) -> NDArray[np.bool_]:
    if name in TIME_PARTS:
        return np.asarray(np.abs(own - other) > SAME_TIME)
    if COLUMNS[name].kind != "number":
        return np.asarray(own != other)
    limit = DIFFERENCES.get(name) or SHARE * np.maximum(np.abs(own), np.abs(other))
    return np.asarray(np.abs(own - other) > limit)


def check_alike(draft: Draft, name: str, own: NDArray[Any], other: NDArray[Any], source: str) -> None:
    """Warn if our column `name` is unlike the values from `source` that would fill its blanks."""
    both = np.flatnonzero(~pd.isna(own) & ~pd.isna(other))
    unlike = both[_differ(name, own[both], other[both])]
    if len(both) >= FEWEST and len(unlike) > STRAY_ROWS * len(both):
        first = unlike[0]
        place = {"row": int(draft.rows[first]), "header": draft.cells[name].header(first)}
        shown = pd.Timestamp if name in TIME_PARTS else lambda value: value
        found = {"own": shown(own[first]), "other": shown(other[first]), "source": source}
        found["fallback"] = any(fold(source) == fold(x) for x in draft.source.fallback.get(name, ()))
        draft.warn("disagree", name, **place, **found, rows=len(unlike), both=len(both))


def _values(draft: Draft, grid: Grid, name: str, cells: Cells, year: int | None) -> NDArray[Any] | None:
    """The column `name` as it would be read from these cells alone; for a part of the time, the whole."""
    parts = {part: draft.cells[part] for part in TIME_PARTS if name in TIME_PARTS and part in draft.cells}
    alone = Draft(draft.table, draft.label, draft.source, draft.rows, parts | {name: cells})
    if not parts:
        read_values(alone, grid)
        return alone.values.get(name)
    read_times(alone, year, hour_matters=True, date_matters=True)
    return alone.values.get(TABLES[draft.table].time or "")


def check_fallback(draft: Draft, grid: Grid, name: str, own: Cells, other: Cells, year: int | None) -> None:
    """A column that stands in for another must be like it where both have a value."""
    ours, theirs = (_values(draft, grid, name, cells, year) for cells in (own, other))
    if ours is not None and theirs is not None:
        check_alike(draft, name, ours, theirs, other.header(0))


def check_tallies(draft: Draft) -> None:
    """The females examined are some or all of a trawl's mature females, and each is in one class."""
    classes = [draft.values[name] for name in _CLASSES if name in draft.values]
    if not classes or "females" not in draft.cells:
        return
    examined, females = np.nansum(classes, axis=0), draft.values["females"]
    over = np.flatnonzero(examined > females)
    if (examined - females)[over].sum() > EXCESS * examined.sum():
        first = over[0]
        found = {"examined": examined[first], "females": females[first], "rows": len(over)}
        draft.warn("classes_over", row=int(draft.rows[first]), **found)
