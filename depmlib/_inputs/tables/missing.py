"""Which cells mean "not recorded"."""

from collections.abc import Sequence

from depmlib._inputs.columns.cells import Cell, Numeric, code_of, fold, text_of
from depmlib._inputs.columns.schema import COLUMNS, TABLES
from depmlib._inputs.tables import numbers
from depmlib._inputs.tables.draft import Draft

MISSING = frozenset(("", "na", "n/a", "nan", "null", "#n/a", "<na>", "nat", "-", "–", "—", "."))
#: YAML turns some of these words into true and false before the kit sees them.
_SYNONYMS = {"true": {"true", "yes", "on"}, "false": {"false", "no", "off"}}


def is_missing(cell: Cell) -> bool:
    """Whether a cell is blank or one of the usual marks for it."""
    return text_of(cell).lower() in MISSING


def with_synonyms(value: str) -> set[str]:
    """The codes in a file that a value in the parameters stands for."""
    return _SYNONYMS.get(value) or {code_of(value)}


def _has_points(cells: Sequence[Cell], spelt: set[str]) -> bool:
    """Whether a column of numbers has decimal points, leaving aside the cells that spell a code."""
    others = [cell for cell in cells if fold(cell) not in spelt]
    if mark := numbers.shown_mark([numbers.readings(cell) for cell in others]):
        return mark == "point"
    # A workbook's numbers have no mark. One that kept "7,7" as text does not take it for a number.
    return Numeric in map(type, others) and any("," in fold(x) and fold(x) in spelt for x in cells)


def without(
    cells: Sequence[Cell], codes: Sequence[str], decimal: str | None, numeric: bool
) -> list[Cell | None]:
    """The cells, with None for blanks and for these codes. Among decimal points, "7,7" is only text."""
    spelt = set(map(fold, codes))
    if numeric and "," in "".join(codes) and (decimal == "point" if decimal else _has_points(cells, spelt)):
        codes = [code for code in codes if "," not in code]
    meant = set(map(code_of, codes))
    return [
        None if is_missing(cell) or (spelt and (fold(cell) in spelt or code_of(cell) in meant)) else cell
        for cell in cells
    ]


def recorded(draft: Draft, name: str, cells: Sequence[Cell] | None = None) -> list[Cell | None]:
    """A column's distinct cells, or others that stand for it, with None where nothing was recorded."""
    table, source = TABLES[draft.table], draft.source
    general = [] if name in (table.key, table.parent) else source.missing.get("all", [])
    codes = [] if name in source.constants else [*general, *source.missing.get(name, ())]
    cells = draft.cells[name].distinct if cells is None else cells
    return without(cells, codes, source.decimal, COLUMNS[name].kind == "number")
