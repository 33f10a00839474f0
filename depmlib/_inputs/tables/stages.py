"""Egg stages, as the values of a column or as the headers of one column a stage."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from depmlib._inputs.columns.cells import Cell, code_of, fold

_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ROMAN = {"x" * (number // 10) + _UNITS[number % 10]: number for number in range(1, 30)}
_ARABIC = re.compile(r"(?:([^\W\d]{1,20})[ .-]?)?([0-9]{1,2})(?:[.,]0+)?( ?[a-c])?")
_LETTERS = re.compile(r"(?:([^\W\d]{1,20})[ .-]|(stage|estadio|mac))?([ivx]{1,7})( ?[a-c])?")
#: Headers with any other prefix could be anything (Net1, Net2), so they must be listed under `codes`.
_PREFIXES = ("", "stage", "st", "estadio", "egg", "eggs", "mac")


class StageName(NamedTuple):
    """`Mac1b` is stage 1 with the prefix `mac`, and is a sub-stage."""

    prefix: str
    number: int
    partial: bool


def stage_name(cell: Cell) -> StageName | None:
    """The parts of a stage's name, or None if it does not look like one.

    >>> stage_name("IV").number, stage_name("Mac3").number
    (4, 3)
    """
    text = fold(cell)
    if match := _ARABIC.fullmatch(text):
        return StageName(match[1] or "", int(match[2]), bool(match[3]))
    if (match := _LETTERS.fullmatch(text)) and match[3] in _ROMAN and match[1] not in _ROMAN:
        return StageName(match[1] or match[2] or "", _ROMAN[match[3]], bool(match[4]))
    return None


def stage_columns(
    headers: Mapping[int, str], codes: Mapping[str, Sequence[str]], aged: Sequence[int] | None = None
) -> dict[int, int]:
    """The stage of each column of a wide table, by position. Raises `ValueError` if that is in doubt.

    With the `aged` stages, a lone column counts too if it is an early stage or the only aged one: a V or
    an X could be anything.
    """
    listed = {code_of(header): int(stage) for stage, theirs in codes.items() for header in theirs}
    stages = {at: listed[code_of(header)] for at, header in headers.items() if code_of(header) in listed}
    families: dict[str, dict[int, StageName]] = defaultdict(dict)
    for at, header in headers.items():
        if name := stage_name(header):
            families[name.prefix][at] = name
    if stages:
        chosen = [family for family in families.values() if family.keys() & stages.keys()]
    else:
        series = {
            prefix: family
            for prefix, family in families.items()
            if len(family) > 1 and min(name.number for name in family.values()) <= 3
        }
        if not series and aged is not None:
            series = {
                prefix: family
                for prefix, family in families.items()
                if prefix in _PREFIXES and any(x.number <= 3 or [x.number] == aged for x in family.values())
            }
        if len(series) > 1 or not series.keys() <= set(_PREFIXES):
            spans = (f"{headers[min(family)]} to {headers[max(family)]}" for family in series.values())
            raise ValueError(f"the columns {' and '.join(spans)} may or may not be this stock's egg stages")
        chosen = list(series.values())
    for at, name in (item for family in chosen for item in family.items() if item[0] not in stages):
        if name.partial:
            raise ValueError(f"the column {headers[at]} is part of a stage")
        if name.number in stages.values():
            raise ValueError(f"the column {headers[at]} is a second column for stage {name.number}")
        stages[at] = name.number
    return dict(sorted(stages.items()))
