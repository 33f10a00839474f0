"""Faults that no single cell shows, and values that are possible but unlikely."""

from collections.abc import Set
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from depmlib._columns import limits
from depmlib._columns.cells import Fault, code_of, suggest
from depmlib._columns.schema import COLUMNS, LISTED_IN, TABLES
from depmlib._errors import Problem
from depmlib._params.eggs import Ageing
from depmlib._tables.draft import Draft, Mask

WARMEST_SEA_C = 35
#: A fish is unlikely at this many times the weight that nine in ten of its kind stay under.
HEAVY = 4


def among(values: NDArray[Any], wanted: Set[Any]) -> Mask:
    """Which values are in the set."""
    return np.array([value in wanted for value in values.tolist()], dtype=bool)


def check_unique(draft: Draft, column: str) -> None:
    """Refuse an identifier that is in two rows."""
    first: dict[Any, int] = {}
    values = draft.values[column]
    earlier = np.array([first.setdefault(*pair) for pair in zip(values, draft.rows, strict=True)], dtype=int)
    repeated = (earlier != draft.rows) & ~pd.isna(values)
    remedy = f"Remove or rename one, or list the headers of a compound key under {draft.setting('columns')}."
    for row in np.unique(earlier[repeated])[: limits.MAX_LISTED]:
        draft.reject(repeated & (earlier == row), column, Fault(f"is also in row {row}", remedy, firm=True))
        repeated &= earlier != row
    draft.reject(repeated, column, Fault("is also in an earlier row", remedy, firm=True))


def check_listed(draft: Draft, column: str, listed: Set[str], label: str) -> None:
    """Refuse an identifier that its own table does not have."""
    values = draft.values[column]
    unknown = ~among(values, listed) & ~pd.isna(values)
    message, remedy = f"is not a {column} in {label}", f"Correct it, or add it to {LISTED_IN[column]}."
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
        draft.reject(unknown, "stage", Fault("is a stage with no ageing coefficients", remedy))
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
    if "temperature_c" in values:
        warm = values["temperature_c"] > WARMEST_SEA_C
        draft.doubt(warm, "temperature_c", "looks like Fahrenheit", "Convert it to °C: (°F − 32) / 1.8.")
    if (name := "weight_g" if "weight_g" in values else "ovary_free_weight_g") in values:
        heavy = _heavy(values[name], values.get("mature"))
        draft.doubt(heavy, name, "is far heavier than the other fish", "Check its decimal mark and unit.")


def _warn_of_letter_case(draft: Draft, name: str) -> None:
    spelt: dict[str, str] = {}
    names = [text for text in dict.fromkeys(draft.values[name]) if text]
    if twins := {text for text in names if spelt.setdefault(text.casefold(), text) != text}:
        message = f"differs from another {name} only in letter case"
        draft.doubt(among(draft.values[name], twins), name, message, "They are kept apart. Check that.")


def warn_of_rows(draft: Draft, needed: Set[str]) -> None:
    """Warn of rows and columns that may not count as the user expects."""
    values, cells, key = draft.values, draft.cells, TABLES[draft.table].key
    blank = {name: pd.isna(column) for name, column in values.items()}
    for name in (name for name in cells if name in blank):
        if COLUMNS[name].kind == "text":
            _warn_of_letter_case(draft, name)
        if name in needed and len(draft.rows) and blank[name].all() and len(cells[name].headers) == 1:
            message, remedy = "the column has no values", "Check that it is the right one."
            draft.warnings.append(Problem(draft.label, message, remedy, column=cells[name].header(0)))
    if key in blank and len(others := [blank[name] for name in blank if name != key]) > 1:
        draft.doubt(np.all(others, axis=0), str(key), "is the row's only value", "Remove it if it is a note.")
    if draft.table == "eggs" and "station" in cells and ("stage" in cells) == ("stage" in values):
        keys = {name: cells[name].index for name in ("station", "stage", "age_h") if name in cells}
        remedy = "Both rows are used. Remove one if it is a copy, or another species."
        draft.doubt(pd.DataFrame(keys).duplicated().to_numpy(), "station", "has these eggs twice", remedy)
    if "species" in values and "species" not in needed and len(set(values["species"]) - {None}) > 1:
        remedy = f"To use one, name it under {draft.setting('where')}."
        draft.warnings.append(Problem(draft.label, "larvae of several species are counted together", remedy))
