"""Data frames as CSV files, as JSON for a later notebook, and as text for the report."""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from depmlib._shared.languages import translated
from depmlib._shared.numbers import BLANK, amount, count, day, localised, number, percent
from depmlib._shared.words import word

_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")


def plain(value: Any) -> Any:
    """A value that JSON can hold, with None for anything missing."""
    if isinstance(value, Mapping):
        return {str(key): plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    if isinstance(value, np.generic):
        value = value.item()
    if value is pd.NA or value is pd.NaT or (isinstance(value, float) and not math.isfinite(value)):
        return None
    return value.isoformat() if isinstance(value, pd.Timestamp) else value


def with_index(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with a named index as its first column, and any other index dropped."""
    return frame.reset_index(drop=all(name is None for name in frame.index.names))


def _inert(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_START) else value


def write_csv(path: Path, frame: pd.DataFrame, simulated: bool) -> None:
    """Write at full precision. Text that a spreadsheet would run as a formula gets a leading quote."""
    table = with_index(frame).rename(columns=_inert)
    for name in table.select_dtypes(include=["object", "str", "category"]):
        table[name] = table[name].map(_inert)
    if simulated:
        table["simulated"] = "yes"
    path.parent.mkdir(parents=True, exist_ok=True)
    table.to_csv(path, index=False, lineterminator="\n", encoding="utf-8")


def pack(frame: pd.DataFrame) -> dict[str, Any]:
    """A frame as JSON, with its types and every digit."""
    table = with_index(frame)
    return {
        "index": [name for name in frame.index.names if name is not None],
        "types": {name: str(dtype) for name, dtype in table.dtypes.items()},
        "columns": {
            name: plain(column.tolist()) if column.hasnans or column.dtype.kind in "MO" else column.tolist()
            for name, column in table.items()
        },
    }


def unpack(packed: Mapping[str, Any]) -> pd.DataFrame:
    columns = {
        name: pd.Series(values, dtype=packed["types"][name]) for name, values in packed["columns"].items()
    }
    frame = pd.DataFrame(columns)
    return frame.set_index(packed["index"]) if packed["index"] else frame


def cell_text(value: Any, style: str | None = None) -> str:
    """One cell as it is printed. Styles: `t` (tonnes), `count`, `exact`, `p`, `%`, `+%`, or a
    number of significant figures.

    >>> cell_text(0.256, "%"), cell_text(1_943_606.0, "t"), cell_text(1200), cell_text(1e-9, "p")
    ('26%', '1,944,000', '1,200', '< 0.001')
    """
    if isinstance(value, pd.Timestamp):
        return f"{day(value, short=True)} {value:%H:%M}".removesuffix(" 00:00")
    if not isinstance(value, str):
        value = plain(value)
    if value is None or value == "":
        return BLANK
    if isinstance(value, bool):
        return word("phrases.yes" if value else "phrases.no")
    if not isinstance(value, int | float):
        return str(translated(value))
    if style in ("%", "+%"):
        return percent(value, signed=style == "+%")
    if style == "p":
        return localised("< 0.001" if value < 0.001 else f"{value:.3f}")
    if style == "exact":
        return localised(f"{value:g}").replace("-", "−")
    if style and style.isdigit():
        return number(value, int(style))
    if style == "count" or (style is None and isinstance(value, int)):
        return count(value)
    return amount(value, style or "", named=False)


def row_ranges(rows: Iterable[int]) -> str:
    """Row numbers with runs joined.

    >>> row_ranges([9, 2, 3, 4])
    '2–4, 9'
    """
    runs: list[list[int]] = []
    for row in sorted({int(row) for row in rows}):
        if runs and runs[-1][1] == row - 1:
            runs[-1][1] = row
        else:
            runs.append([row, row])
    return ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs)
