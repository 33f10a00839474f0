"""Turn cells into identifiers, codes, stages and numbers."""

import math
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from depmlib._columns.cells import Cell, Fault, Numeric, code_of, fold, text_of
from depmlib._columns.schema import COLUMNS, TABLES, Column
from depmlib._errors import Problem
from depmlib._tables import numbers
from depmlib._tables.draft import Draft
from depmlib._tables.grid import Grid
from depmlib._tables.stages import stage_name

MISSING = frozenset(("", "na", "n/a", "nan", "null", "#n/a", "<na>", "nat", "-", "–", "—", "."))
#: YAML turns some of these words into true and false before the kit sees them.
_SYNONYMS = {"true": {"true", "yes", "on"}, "false": {"false", "no", "off"}}


#: What another code page looks like when it is read as Windows-1252: odd signs, or runs of accents.
_GARBLED = re.compile(r"[^\0-\x7fáàâãçéèêëíñóôõöúüºª°]|[^\0-\x7f]{3}", re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


def is_missing(cell: Cell) -> bool:
    """Whether a cell is blank or one of the usual marks for it."""
    return text_of(cell).lower() in MISSING


def with_synonyms(value: str) -> set[str]:
    """The codes in a file that a value in the parameters stands for."""
    return _SYNONYMS.get(value) or {code_of(value)}


def recorded(draft: Draft, name: str) -> list[Cell | None]:
    """A column's distinct cells, with None for those that mean "not recorded"."""
    table, missing = TABLES[draft.table], draft.source.missing
    general = [] if name in (table.key, table.parent) else missing.get("all", [])
    codes = {code_of(value) for value in (*general, *missing.get(name, ()))}
    return [
        None if is_missing(cell) or (codes and code_of(cell) in codes) else cell
        for cell in draft.cells[name].distinct
    ]


def _their_codes(draft: Draft, name: str) -> dict[str, str]:
    pairs = [(v, fold(ours)) for ours, theirs in draft.source.codes.get(name, {}).items() for v in theirs]
    loose = {code: ours for value, ours in pairs for code in with_synonyms(value)}
    return loose | {code_of(value): ours for value, ours in pairs}


def renames(draft: Draft, name: str) -> dict[str, str]:
    """The identifiers that `codes` replaces."""
    return {text_of(v): ours for ours, theirs in draft.source.codes.get(name, {}).items() for v in theirs}


def _identifier(cell: Cell) -> str | Fault:
    if not isinstance(cell, str | Numeric):
        remedy = "Format the column as text, and type the names again."
        return Fault("is a date or a time, not a name", remedy, firm=True)
    if _CONTROL.search(text := text_of(cell)):
        return Fault("holds a control character", "Type the name again.", firm=True)
    return text


def _identifiers(draft: Draft, name: str) -> list[str | Fault | None]:
    table, renamed = TABLES[draft.table], renames(draft, name)
    blank = None
    if name in (table.key, table.parent):
        blank = Fault(f"names no {name}", f"Write the {name} in every row, and remove any totals or notes.")
    return [
        renamed.get(text_of(cell)) or (blank if kept is None else _identifier(cell))
        for cell, kept in zip(draft.cells[name].distinct, recorded(draft, name), strict=True)
    ]


def _codes(draft: Draft, name: str, column: Column) -> list[str | Fault | None]:
    theirs = _their_codes(draft, name)
    # With codes of their own, the user's 1 or M need not mean what ours does.
    ours = {
        code_of(spelling): value
        for value, spellings in column.spellings.items()
        for spelling in (value, *(() if theirs else spellings))
    }
    unknown = Fault(
        f"is not a known code for {name}",
        f"Use {', '.join(column.spellings)}, or give its meaning under {draft.setting(f'codes.{name}')}.",
    )
    return [
        theirs.get(code_of(cell)) or (column.blank if kept is None else ours.get(code_of(cell), unknown))
        for cell, kept in zip(draft.cells[name].distinct, recorded(draft, name), strict=True)
    ]


def _stages(draft: Draft) -> list[float | Fault | None]:
    theirs, cells = _their_codes(draft, "stage"), draft.cells["stage"].distinct
    remedy = f"Use a number or a Roman numeral, or give its stage under {draft.setting('codes.stage')}."
    names = [None if code_of(cell) in theirs else stage_name(cell) for cell in cells]
    prefixes = Counter(name.prefix for name in names if name and name.prefix)
    parsed: list[float | Fault | None] = []
    for cell, kept, name in zip(cells, recorded(draft, "stage"), names, strict=True):
        if code_of(cell) in theirs:
            parsed.append(float(theirs[code_of(cell)]))
        elif kept is None:
            parsed.append(None)
        elif name is None or name.partial:
            parsed.append(Fault("is not a stage", remedy))
        elif name.prefix and len(prefixes) > 1:
            message = (
                f"is in one of several series of stages ({', '.join(prefixes)}), as of different species"
            )
            parsed.append(Fault(message, f"Keep one series with {draft.setting('where')}.", firm=True))
        else:
            parsed.append(float(name.number))
    return parsed


def _check_range(draft: Draft, name: str) -> None:
    column, values = COLUMNS[name], draft.values[name]
    remedy = (
        f"{column.hint or 'Correct it.'} If it means 'not recorded', add it to {draft.setting('missing')}."
    )
    low = values <= column.low if column.above_low else values < column.low
    below = "is negative" if column.low == 0 else f"is below {column.low:g}"
    draft.reject(low, name, Fault("is not above 0" if column.above_low else below, remedy))
    high = values > column.high
    draft.reject(high, name, Fault(f"is above {column.high:g}", remedy))
    values[low | high] = math.nan


def _readings(cell: Cell, column: Column) -> numbers.Readings:
    """A latitude of 51,620 settles its decimal mark, since only one reading is a latitude."""
    point, comma = numbers.readings(cell, percent=column.high == 1)
    if point is None or comma is None or min(abs(point), abs(comma)) > column.high:
        return point, comma
    return point if abs(point) <= column.high else None, comma if abs(comma) <= column.high else None


def _doubt_numbers(draft: Draft, name: str) -> None:
    cells, values = draft.cells[name], draft.values[name]
    if Numeric in map(type, cells.distinct):
        # A spreadsheet set to the other mark leaves 16.2 as text, and turns 16.235 into 16235.
        typed = cells.spread([isinstance(cell, str) for cell in cells.distinct], bool) & (values % 1 > 0)
        if typed.any() and (np.abs(values) >= 1000 * np.abs(values[typed]).min() / 2).any():
            remedy = "Check that the spreadsheet did not take the decimal mark out of the large numbers."
            draft.doubt(typed & (typed.cumsum() == 1), name, "is text, among far larger numbers", remedy)
    if name in ("latitude", "longitude") and (general := draft.source.missing.get("all")):
        codes = {code_of(value) for value in general if abs(numbers.readings(value)[0] or 90) < 90}
        struck = cells.spread([code_of(cell) in codes for cell in cells.distinct], bool)
        remedy = f"If it is a position, list the codes column by column under {draft.setting('missing')}."
        draft.doubt(struck, name, "is read as missing", remedy)


def _numbers(draft: Draft, names: Sequence[str], delimiter: str | None) -> None:
    columns = {
        name: [None if cell is None else _readings(cell, COLUMNS[name]) for cell in recorded(draft, name)]
        for name in names
    }
    marks = {name: draft.source.decimal or numbers.shown_mark(column) for name, column in columns.items()}
    points_usual = "comma" not in marks.values() and (delimiter == "," or "point" in marks.values())
    for name, column in columns.items():
        parsed = numbers.settle(draft.cells[name].distinct, column, marks[name], points_usual, draft.table)
        draft.values[name] = draft.accept(name, parsed, float)
        _check_range(draft, name)
        _doubt_numbers(draft, name)


def read_values(draft: Draft, grid: Grid) -> None:
    """Fill `draft.values` for every column but the dates and times."""
    names = [name for name in draft.cells if name in COLUMNS]
    _numbers(draft, [name for name in names if COLUMNS[name].kind == "number"], grid.delimiter)
    for name in names:
        column = COLUMNS[name]
        if column.kind == "text":
            parsed = _identifiers(draft, name)
            draft.values[name] = draft.accept(name, parsed, object)
            accented = [text for text in parsed if isinstance(text, str) and _GARBLED.search(text)]
            if grid.assumed_encoding and accented:
                remedy = f"If the name looks wrong, set {draft.setting('encoding')}; cp1252 confirms it."
                header = draft.cells[name].header(0)
                message = "was read as Windows-1252, since the file is not UTF-8"
                draft.warnings.append(Problem(draft.label, message, remedy, None, header, accented[0]))
        elif column.kind in ("code", "flag"):
            draft.values[name] = draft.accept(name, _codes(draft, name, column), object)
        elif column.kind == "stage":
            draft.values[name] = draft.accept(name, _stages(draft), np.float64)
