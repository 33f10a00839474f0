"""Columns that say the same thing twice, and so must agree."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from depmlib._inputs.columns.schema import COLUMNS
from depmlib._inputs.tables.draft import Cells, Draft
from depmlib._inputs.tables.grid import Grid
from depmlib._inputs.tables.values import read_values

#: Fewer rows than this with both values show nothing.
FEWEST = 3
#: Two measurements of one thing are within this share of each other, even if one is of a preserved fish.
SHARE = 0.15
#: For columns whose zero is arbitrary. At 2 °C, an egg's age is out by a quarter.
DIFFERENCES = {"temperature_c": 2.0, "latitude": 0.5, "longitude": 0.5}
#: The share of rows that may disagree: slips of the pen, or two readers of one ovary.
STRAY_ROWS = 1 / 3
#: S is out by about the share of the examined females that a tally counts in excess.
EXCESS = 0.05
_CLASSES = ("day0", "day1", "day2", "not_spawned")


def _differ(name: str, own: NDArray[Any], other: NDArray[Any]) -> NDArray[np.bool_]:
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
        found = {"own": own[first], "other": other[first], "source": source}
        draft.warn("disagree", name, **place, **found, rows=len(unlike), both=len(both))


def _values(draft: Draft, grid: Grid, name: str, cells: Cells) -> NDArray[Any] | None:
    """The cells as the column `name` would be read from them alone. Dates and times are read later."""
    alone = Draft(draft.table, draft.label, draft.source, draft.rows, {name: cells})
    read_values(alone, grid)
    return alone.values.get(name)


def check_fallback(draft: Draft, grid: Grid, name: str, own: Cells, other: Cells) -> None:
    """A column that stands in for another must be like it where both have a value."""
    ours, theirs = _values(draft, grid, name, own), _values(draft, grid, name, other)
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
