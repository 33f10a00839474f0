"""Faults that no single cell shows, and values that are possible but unlikely."""

from collections.abc import Set
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from depmlib._inputs.columns import limits
from depmlib._inputs.columns.cells import Fault, code_of, suggest
from depmlib._inputs.columns.schema import COLUMNS, LISTED_IN, TABLES
from depmlib._inputs.params.eggs import Ageing
from depmlib._inputs.tables.draft import Draft, Mask
from depmlib._inputs.tables.wording import reason

WARMEST_SEA_C = 35
#: A fish is unlikely at this many times the weight that nine in ten of its kind stay under.
HEAVY = 4


def among(values: NDArray[Any], wanted: Set[Any]) -> Mask:
    """Which values are in the set."""
    return np.array([value in wanted for value in values.tolist()], dtype=bool)


def check_unique(draft: Draft, column: str) -> Mask:
    """Refuse an identifier that is in two rows which disagree. Returns the rows that only repeat another."""
    first: dict[Any, int] = {}
    values = draft.values
    # A wide table of eggs has a position for each of a row's stages.
    part = np.arange(len(draft.rows)) - np.searchsorted(draft.rows, draft.rows)
    keys = zip(values[column].tolist(), part.tolist(), strict=True)
    earlier = np.array([first.setdefault(key, at) for at, key in enumerate(keys)], dtype=np.intp)
    repeated: Mask = (draft.rows[earlier] != draft.rows) & ~pd.isna(values[column])
    remedy = f"Remove or rename one, or list the headers of a compound key under {draft.setting('columns')}."
    # A size class is no tow, and is listed only once.
    names = [name for name in values if name != column] if COLUMNS[column].kind == "text" else [column]
    for name in names if repeated.any() else ():
        own, other = values[name], values[name][earlier]
        same = ((own == other) | (pd.isna(own) & pd.isna(other))) & (name != column)
        differs = repeated & np.isin(draft.rows, draft.rows[~same])
        repeated &= ~differs
        how = "" if name == column else f", with another {name}"
        for row in np.unique(draft.rows[earlier[differs]])[: limits.MAX_LISTED]:
            these = differs & (draft.rows[earlier] == row)
            draft.reject(these, column, Fault(f"is also in row {row}{how}", remedy, firm=True))
            differs &= ~these
        draft.reject(differs, column, Fault(f"is also in an earlier row{how}", remedy, firm=True))
    return repeated


def check_listed(draft: Draft, column: str, listed: Set[str], label: str) -> None:
    """Refuse an identifier that its own table does not have."""
    values = draft.values[column]
    unknown = ~among(values, listed) & ~pd.isna(values)
    message, remedy = (
        reason("not_listed", column=column, file=label),
        f"Correct it, or add it to {LISTED_IN[column]}.",
    )
    names = list(dict.fromkeys(values[unknown]))[: limits.MAX_LISTED]
    alike = {code_of(name): name for name in sorted(listed)} if names else {}
    for name in names:
        if twin := alike.get(code_of(name)):
            # The row is not impossible: its name was spelt differently, or a spreadsheet took its zeros.
            fault = Fault(
                message, f"It has {twin!r}; names are text, so write it the same way in both.", True
            )
        else:
            fault = Fault(message, suggest(name, sorted(listed)[:2000]) + remedy)
        draft.reject(values == name, column, fault)
        unknown &= values != name
    draft.reject(unknown, column, Fault(message, remedy))


def check_stages(draft: Draft, ageing: Ageing, empty: Mask) -> None:
    """Refuse eggs of a stage that is neither aged nor ignored."""
    stages = draft.values["stage"]
    unknown = ~np.isin(stages, ageing.aged_stages + ageing.ignore_stages) & ~np.isnan(stages) & ~empty
    remedy = "Correct it, or add the stage to `eggs.ageing` or to `eggs.ageing.ignore_stages`."
    if "stage" in draft.cells:
        draft.reject(unknown, "stage", Fault(reason("stage_not_aged"), remedy))
    else:
        draft.reject(unknown, "count", Fault("counts a stage with no ageing coefficients", remedy, firm=True))


def _heavy(weights: NDArray[np.float64], kinds: NDArray[Any] | None) -> Mask:
    heavy = np.zeros(len(weights), dtype=bool)
    young = np.zeros_like(heavy) if kinds is None else kinds == "false"
    for kind in (young, ~young):
        group = kind & ~np.isnan(weights)
        if group.sum() >= 3:
            heavy |= group & (weights > HEAVY * np.quantile(weights[group], 0.9, method="lower"))
    return heavy


def warn_of_slips(draft: Draft) -> None:
    """Warn of likely slips of unit."""
    values = draft.values
    if "temperature_c" in values and "temperature_c" not in draft.source.units:
        warm = values["temperature_c"] > WARMEST_SEA_C
        draft.doubt(warm, "temperature_c", "fahrenheit")
    if (name := "weight_g" if "weight_g" in values else "ovary_free_weight_g") in values:
        heavy = _heavy(values[name], values.get("mature"))
        draft.doubt(heavy, name, "heavy")


def _warn_of_letter_case(draft: Draft, name: str) -> None:
    spelt: dict[str, str] = {}
    names = [text for text in dict.fromkeys(draft.values[name]) if text]
    if twins := {text for text in names if spelt.setdefault(text.casefold(), text) != text}:
        draft.doubt(among(draft.values[name], twins), name, "letter_case")


def warn_of_rows(draft: Draft, needed: Set[str]) -> None:
    """Warn of rows and columns that may not count as the user expects."""
    values, cells, key = draft.values, draft.cells, TABLES[draft.table].key
    blank = {name: pd.isna(values[name]) for name in values if name not in draft.source.constants}
    for name in (name for name in cells if name in blank and name not in draft.lenient):
        if COLUMNS[name].kind == "text":
            _warn_of_letter_case(draft, name)
    if key in blank and len(others := [blank[name] for name in blank if name != key]) > 1:
        draft.doubt(np.all(others, axis=0), str(key), "lone_name")
    if draft.table == "eggs" and "station" in cells and ("stage" in cells) == ("stage" in values):
        keys = {name: cells[name].index for name in ("station", "stage", "age_h") if name in cells}
        draft.doubt(pd.DataFrame(keys).duplicated().to_numpy(), "station", "eggs_twice")
    if "species" in values and "species" not in needed and len(set(values["species"]) - {None}) > 1:
        draft.warn("several_species")
