"""Whether saved results and tables say the same as those made again."""

import csv
import json
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import Any

#: Two numbers that are both below this are zero but for rounding.
NEGLIGIBLE = 1e-12
#: Two releases may solve an equation in different ways, which agree this closely.
BETWEEN_RELEASES = 1e-4
_ABSENT = "nothing"
#: The sentences of checks and of rows left out.
_WORDING = ("name", "message", "advice", "reason")
#: The lists to which a later release may add, with the keys that tell their entries apart.
_GROWING = {"checks": ("id", "name"), "left_out": ("table", "rows")}


def _in_both(key: str, saved: list[Any], fresh: list[Any]) -> tuple[list[Any], list[Any]]:
    """The saved entries that were made again, each beside its new self."""
    pairs = []
    for entry in saved:
        names = [name for name in _GROWING[key] if name in entry][: 1 if key == "checks" else None]
        names.append("region")  # Each region makes the same checks.
        pairs += [(entry, new) for new in fresh if all(new.get(x) == entry.get(x) for x in names)][:1]
    return [old for old, _ in pairs], [new for _, new in pairs]


def _is_entries(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(entry, dict) for entry in value)


def _cell(text: str) -> float | str:
    try:
        return value if math.isfinite(value := float(text)) else text
    except ValueError:
        return text


def _rows(path: Path) -> list[list[str]]:
    """A CSV file's cells, or the fields of an assessment model's file without its comments."""
    with path.open(encoding="utf-8-sig", errors="backslashreplace", newline="") as stream:
        if path.suffix.lower() == ".csv":
            return list(csv.reader(stream))
        return [words for line in stream if (words := line.partition("#")[0].split())]


def _without_new_columns(header: list[str], rows: list[list[str]]) -> list[list[str]]:
    """The columns of `header`, in its order, if the table still has each of them once."""
    if any(rows[0].count(name) != 1 for name in header):
        return rows
    places = [rows[0].index(name) for name in header]
    return [[row[place] for place in places if place < len(row)] for row in rows]


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)


def _largest(values: Iterable[Any]) -> float:
    return max((abs(value) for value in values if _is_number(value)), default=0.0)


def _estimate_behind(key: str, entries: dict[str, Any]) -> float:
    """The size of the estimate whose limit this key is. A limit may be near zero where that is not."""
    return _largest([entries.get("value")]) if key in ("lower", "upper") else 0.0


@dataclass
class Agreement:
    """Numbers must agree within a tolerance, and anything else exactly.

    The tolerance is relative to the largest value of a number's column or, for a limit, to its estimate.

    `other_release` allows what a later depmlib may do to an earlier run: reword it, add fields, tables and
    columns, and change which checks it makes.
    """

    tolerance: float
    other_release: bool = False
    numbers: int = 0
    compared: int = 0
    faults: list[str] = field(default_factory=list)

    def _mappings(self, place: str, saved: dict[str, Any], fresh: dict[str, Any]) -> None:
        for key in saved if self.other_release else saved | fresh:
            if self.other_release and key in _WORDING and isinstance(saved[key], str):
                continue
            inner = f"{place}{key}" if place.endswith(" ") else f"{place}.{key}"
            old, new = saved.get(key, _ABSENT), fresh.get(key, _ABSENT)
            if self.other_release and key in _GROWING and _is_entries(old) and _is_entries(new):
                old, new = _in_both(key, old, new)
            self.values(inner, old, new, _estimate_behind(key, fresh))

    def values(self, place: str, saved: Any, fresh: Any, scale: float = 0.0) -> None:
        """`scale` is the size of a number's column or estimate, as it was made again."""
        if isinstance(saved, dict) and isinstance(fresh, dict):
            self._mappings(place, saved, fresh)
            return
        if isinstance(saved, list) and isinstance(fresh, list):
            largest = _largest(fresh)
            for number, (old, new) in enumerate(zip_longest(saved, fresh, fillvalue=_ABSENT), 1):
                self.values(f"{place}[{number}]", old, new, largest)
            return
        if _is_number(saved) and _is_number(fresh):
            self.numbers += 1
            allowed = self.tolerance * scale
            same = math.isclose(saved, fresh, rel_tol=self.tolerance, abs_tol=allowed)
            same = same or max(abs(saved), abs(fresh)) < NEGLIGIBLE
        else:
            same = type(saved) is type(fresh) and saved == fresh
        if not same:
            self.faults.append(f"{place}: saved {str(saved)[:200]}, recomputed {str(fresh)[:200]}")

    def _tables(self, name: str, saved: list[list[str]], fresh: list[list[str]]) -> None:
        if len(saved) != len(fresh):
            self.faults.append(f"{name}: saved {len(saved)} rows, recomputed {len(fresh)}")
        headed = name.lower().endswith(".csv")
        if self.other_release and headed and saved and fresh:
            fresh = _without_new_columns(saved[0], fresh)
        # A model's file has no true columns: a year may stand above a biomass.
        columns = zip_longest(*fresh, fillvalue="") if headed else ()
        largest = dict(enumerate(_largest(map(_cell, column)) for column in columns))
        for number, rows in enumerate(zip(saved, fresh, strict=False), 1):
            for column, (old, new) in enumerate(zip_longest(*rows, fillvalue=_ABSENT)):
                header = fresh[0][column] if headed and column < len(fresh[0]) else f"column {column + 1}"
                self.values(f"{name} row {number}, {header}", _cell(old), _cell(new), largest.get(column, 0))

    def files(self, name: str, saved: Path, fresh: Path) -> None:
        if self.other_release and not saved.is_file() and fresh.is_file():
            return
        if not (saved.is_file() and fresh.is_file()):
            missing = "was not made again" if saved.is_file() else "is not in the saved run"
            self.faults.append(f"{name} {missing}")
            return
        self.compared += 1
        try:
            if name.endswith(".json"):
                self.values(f"{name} ", *(json.loads(path.read_bytes()) for path in (saved, fresh)))
            else:
                self._tables(name, _rows(saved), _rows(fresh))
        except (ValueError, OverflowError, RecursionError, csv.Error) as error:
            self.faults.append(f"{name} cannot be read: {error}")
