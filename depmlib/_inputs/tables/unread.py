"""Columns of the file that are not read, though they would change the result."""

import re
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from depmlib._inputs.columns.cells import Cell, code_of, fold, nearest
from depmlib._inputs.columns.schema import COLUMNS, SUBSAMPLE, TABLES
from depmlib._inputs.params.model import Settings
from depmlib._inputs.tables.convert import unit_advice
from depmlib._inputs.tables.draft import Draft
from depmlib._inputs.tables.grid import Grid
from depmlib._inputs.tables.missing import is_missing
from depmlib._inputs.tables.numbers import readings

_OTHER_HEADERS = {
    "subsample_factor": re.compile(r"sub ?(?:sampl(?:e|ing))? ?factor|factor (?:de )?submuestreo"),
    "sorted_fraction": re.compile(r"(?:fraction|prop(?:ortion)?|percent|pct) ?sorted|split fraction|aliquot"),
    "minute": re.compile(r"minutes|minutos?"),
}
_UNSTAGED = re.compile(
    r"(?:eggs )?(?:un ?staged|not staged|unclassified|disintegrated|dis|damaged)(?: eggs)?"
)
#: Eggs with no stage are told of above this share.
UNSTAGED_SHARE = 0.05
#: What an absent column is taken to hold.
_ASSUMED = {
    "subsample_factor": ("1",),
    "sorted_fraction": ("1", "100", "100%"),
    "duration_h": ("24",),
    "minute": ("0",),
}
#: How a value starts that shows a column to be ours, and not another of the same name.
_TELLING = {"sample": "hist", "period": "n"}


def _would_count(draft: Draft, settings: Settings) -> set[str]:
    """The optional columns that this survey's estimates would use, and for which nothing stands in."""
    table, read, eggs = draft.table, draft.cells.keys(), settings.eggs
    weights = {"ovary_free_weight_g", "ovary_weight_g"}
    on_lines = table == "stations" and eggs is not None
    wanted = {
        **dict.fromkeys(SUBSAMPLE, read.isdisjoint(SUBSAMPLE)),
        **dict.fromkeys(weights, read.isdisjoint(weights)),
        **dict.fromkeys(("latitude", "longitude"), table == "stations" and settings.weekly is not None),
        "feeding_larvae": settings.weekly is not None,
        "duration_h": "age_h" in read and "stage" not in draft.values,
        "minute": "hour" in read and table != "trawls",
        "period": settings.catch_curves is not None,
        "region": bool(settings.regions),
        "transect": on_lines,
        "offshore_km": on_lines and eggs is not None and eggs.positive_rule != "all",
        "sample": True,
        "species": True,
        "group": True,
    }
    return {name for name in TABLES[table].columns if wanted.get(name) and name not in read}


def _numbers(cells: list[Cell]) -> pd.Series:
    known = {cell: next((x for x in readings(cell) if x is not None), np.nan) for cell in set(cells)}
    return pd.Series([known[cell] for cell in cells], dtype=float)


def _changes_something(draft: Draft, name: str, cells: list[Cell]) -> bool:
    codes = {code_of(cell) for cell in set(cells) if not is_missing(cell)}
    if name in _ASSUMED:
        return not any(codes <= {code_of(value)} for value in _ASSUMED[name])
    if name in _TELLING:
        return any(code.startswith(_TELLING[name]) for code in codes)
    if name == "offshore_km" and len(draft.values.get("transect", ())) == len(cells):
        lines = _numbers(cells).dropna().groupby(pd.Series(draft.values["transect"]))
        return not all(x.is_monotonic_increasing or x.is_monotonic_decreasing for _, x in lines)
    return len(codes) > (name == "species")


def _header_like(name: str, spare: Mapping[int, str]) -> int | None:
    """The unread column with our name, a usual other one or a near one, unless it has another of ours."""
    ours, pattern = {fold(other) for other in COLUMNS if other != name}, _OTHER_HEADERS.get(name)
    free = {header: at for at, header in spare.items() if fold(header) not in ours}
    known = [x for x in free if fold(x) == fold(name) or (pattern and pattern.fullmatch(fold(x)))]
    close = nearest(name, free, 0.8) if len(name) > 6 else None
    headers = known or ([close] if close and nearest(close, COLUMNS) == name else [])
    return free[headers[0]] if headers else None


def withdraw(draft: Draft, names: Iterable[str]) -> None:
    """Take back what was said of these columns as unread."""
    ids = {f"{key}_{draft.table}_{name}" for key in ("like", "unread") for name in names}
    draft.warnings = [warning for warning in draft.warnings if warning.id not in ids]


def warn_of_unread(draft: Draft, grid: Grid, settings: Settings, shared: bool) -> None:
    """`shared` says that these are eggs in the stations' file, whose own columns have been told of."""
    numbers = set(draft.rows.tolist())
    rows = [row for number, row in zip(grid.numbers, grid.rows, strict=True) if number in numbers]
    names = _would_count(draft, settings) - set(TABLES["stations"].columns if shared else ())
    for name in sorted(names):
        at = _header_like(name, draft.spare)
        if at is not None and _changes_something(draft, name, [row[at] for row in rows]):
            header, mapped = grid.header[at], draft.source.columns is not None
            withdraw(draft, [name])
            advice = unit_advice(draft, grid, name, header)
            draft.warn(
                "unread", about=name, row=grid.header_row, header=header, mapped=mapped, unit_advice=advice
            )
    if "stage" in draft.values and "stage" not in draft.cells:
        for at in (at for at, header in draft.spare.items() if _UNSTAGED.fullmatch(fold(header))):
            unstaged = _numbers([row[at] for row in rows]).clip(lower=0).sum()
            if unstaged > UNSTAGED_SHARE * (total := unstaged + np.nansum(draft.values["count"])):
                draft.warn("unstaged", header=grid.header[at], share=float(unstaged / total))
