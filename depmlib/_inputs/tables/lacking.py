"""Columns that a survey needs and its table lacks, or has without a single value."""

from collections.abc import Set

import numpy as np
import pandas as pd

from depmlib._inputs.columns.cells import fold, nearest
from depmlib._inputs.columns.schema import ALTERNATIVES, COLUMNS, LENIENT, TABLES
from depmlib._inputs.params.model import Settings
from depmlib._inputs.params.steps import Need
from depmlib._inputs.tables.convert import unit_advice
from depmlib._inputs.tables.draft import Draft, Mask
from depmlib._inputs.tables.grid import Grid
from depmlib._shared.errors import Problem

#: With none of these, no row of the table could be used.
_ESSENTIAL = {
    "stations": ("sampled_m2", "volume_m3", "stratum_volume_m3", "area_km2", "temperature_c", "time"),
    "eggs": ("stage", "age_h"),
    "fish": ("weight_g",),
    "larval_tows": ("sampled_m2", "period"),
}
_UNSTAGED = (
    " Unstaged eggs have no ages to fit mortality to: give Z, remove `eggs.ageing`, and set the age and the "
    "hours that they span under `tables.eggs.constants` (age_h, duration_h)."
)


def _has(name: str, present: Set[str], depth: int = 2) -> bool:
    others = ALTERNATIVES.get(name, ()) if depth else ()
    return name in present or any(all(_has(part, present, depth - 1) for part in parts) for parts in others)


def _others(name: str) -> str:
    return "".join(f", or {' with '.join(parts)}" for parts in ALTERNATIVES.get(name, ()))


def lenient_columns(draft: Draft, grid: Grid, need: Need, settings: Settings) -> set[str]:
    """Those of `LENIENT` that neither the survey nor the table's settings call for."""
    source = draft.source
    named = {*need.columns, *(source.columns or ()), *source.units, *source.constants, *source.fallback}
    if settings.regions or draft.table == "larval_tows":
        named.add("region")
    if draft.table != "fish":
        named.add("length_mm")
    if not any(map(grid.alike, ("sampled_m2", "volume_m3", "standard_haul_factor"))):
        named.update(*ALTERNATIVES["volume_m3"])
    return set(LENIENT) - named


def offer(draft: Draft, grid: Grid, name: str, header: str | None) -> str:
    """A sentence that offers a header for a column, and another if it is in a different unit; or nothing."""
    if header is None:
        return ""
    return f"Did you mean {header!r}? {unit_advice(draft, grid, name, header)}".strip() + " "


def check_needed(draft: Draft, grid: Grid, needed: Set[str], present: Set[str]) -> None:
    """Refuse a table that lacks a needed column, and tell of headers that are nearly an optional one's."""
    mapped, setting = draft.source.columns, draft.setting("columns")
    spare = [
        x for x in draft.spare.values() if mapped is not None or fold(x).replace(" ", "_") not in COLUMNS
    ]
    for name in TABLES[draft.table].columns:
        if name in needed and not _has(name, present | set(mapped or ())):
            remedy = f"Add it{_others(name)}, or name its header under {setting}."
            if mapped is not None:
                remedy = f"Only the columns under {setting} are read: add {name}{_others(name)}."
            starts = (x for x in spare if len(x) > 2 and fold(x)[:4].strip() == fold(name)[:4].strip())
            close = nearest(name, spare) or next(starts, None)
            if draft.table == "eggs" and name == "age_h" and "stage" in present:
                remedy += " To age the eggs from their stages, add `eggs.ageing`."
            elif draft.table == "eggs" and name in ("stage", "age_h") and close is None:
                remedy += _UNSTAGED
            remedy = offer(draft, grid, name, close) + remedy
            draft.problems.append(
                Problem(draft.label, "the column is missing", remedy, grid.header_row, name)
            )
        elif mapped is None and len(name) > 4 and name not in LENIENT and not _has(name, present):
            close = nearest(name, spare, 0.8)
            if close is not None and nearest(close, TABLES[draft.table].columns) == name:
                advice = unit_advice(draft, grid, name, close)
                draft.warn("like", about=name, row=grid.header_row, header=close, unit_advice=advice)


def check_filled(draft: Draft, need: Need, keep: Mask) -> None:
    """A needed column with no value in any row stops the run if nothing could be estimated without it."""
    values = draft.values
    for name in (name for name in values if name in need.columns and keep.any()):
        cells = draft.cells.get(name)
        if not pd.isna(values[name][keep]).all() or (cells and len(cells.headers) > 1 and name == "count"):
            continue
        header = cells.header(0) if cells else name
        caught = draft.table != "eggs" or bool(np.any(values.get("count", np.zeros(len(keep)))[keep] > 0))
        if name in _ESSENTIAL.get(draft.table, ()) and caught and not need.optional:
            parts = [part for parts in ALTERNATIVES.get(name, ()) for part in parts if part in values]
            empty = [part for part in parts if pd.isna(values[part][keep]).all()]
            message = f"no row has a value of {name}" + (f", or of {' or '.join(empty)}" if empty else "")
            remedy = (
                f"Fill it in, name other headers to try under {draft.setting('fallback')}, or remove the "
                f"column and give one value under {draft.setting('constants')}."
            )
            remedy += _UNSTAGED if draft.table == "eggs" else ""
            draft.problems.append(Problem(draft.label, message, remedy, column=header))
        elif cells:
            draft.warn("no_values", about=name, header=header)
