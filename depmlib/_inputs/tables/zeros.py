"""Tows that a `where` on their catch alone turns into tows that caught nothing."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from depmlib._inputs.columns.cells import fold, text_of
from depmlib._inputs.columns.schema import TABLES
from depmlib._inputs.tables.draft import Cells, Draft, Mask
from depmlib._inputs.tables.grid import Grid
from depmlib._inputs.tables.values import renames

#: The tables in which an absent row is a zero.
CATCHES = ("eggs", "larvae")
_OF_THE_CATCH = ("species", "stage", "age_h", "length_mm", "count")
_KIND_OF_CATCH = re.compile(r"speci|esp[eéè]c|\bspp?\b|taxo|taxa|scien|cient|common|aphia|itis|stage|stad")


def describes_the_catch(grid: Grid, positions: Sequence[int], places: Mapping[str, Sequence[int]]) -> bool:
    """Whether a column is known to say what was caught. A filter by it leaves true zeros."""
    read_as_catch = {at for name in _OF_THE_CATCH for at in places.get(name, ())}
    return any(at in read_as_catch or _KIND_OF_CATCH.search(fold(grid.header[at])) for at in positions)


def emptied_tows(tows: Cells, header: str, passes: Mapping[str, Mask]) -> set[str]:
    """The tows that lose all their rows by one header. None, if it parts the rows of any tow.

    A column that describes the tow is the same in all its rows, and one that describes the catch is not.
    """
    others = [mask for other, mask in passes.items() if other != header]
    in_survey = np.all([np.ones_like(passes[header]), *others], axis=0)
    names = tows.spread([text_of(cell) for cell in tows.distinct], object)
    kept, removed = set(names[in_survey & passes[header]]), set(names[in_survey & ~passes[header]])
    return removed if kept.isdisjoint(removed) else set()


def warn_of_emptied(draft: Draft, owner: Draft, stays: Mask) -> None:
    """Tell of those that stay in their own table, the `owner`."""
    key = TABLES[draft.table].parent or ""
    for header, emptied in draft.emptied.items() if key in owner.values else ():
        # Both tables may hold many surveys, whose stations have the same names.
        if owner.source.where.get(header) == draft.source.where[header]:
            continue
        renamed = renames(draft, key)
        names = {renamed.get(name, name) for name in emptied}
        if zeros := [name for name in owner.values[key][stays] if name in names]:
            draft.warn("where_zeros", header=header, tows=len(zeros), names=zeros[:5], owner=owner.table)
