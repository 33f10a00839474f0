"""Turn cells into identifiers, codes, stages and numbers."""

import math
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from depmlib._inputs.columns.cells import Cell, Fault, Numeric, code_of, fold, text_of
from depmlib._inputs.columns.schema import COLUMNS, MEANS_OF, TABLES, Column
from depmlib._inputs.columns.units import PACKED, Unit
from depmlib._inputs.tables import numbers
from depmlib._inputs.tables.convert import converted, declared
from depmlib._inputs.tables.draft import Draft
from depmlib._inputs.tables.grid import Grid
from depmlib._inputs.tables.missing import recorded, with_synonyms
from depmlib._inputs.tables.positions import parse_position
from depmlib._inputs.tables.stages import stage_name
from depmlib._inputs.tables.wording import reason

#: What another code page looks like when it is read as Windows-1252: odd signs, or runs of accents.
_GARBLED = re.compile(r"[^\0-\x7fáàâãçéèêëíñóôõöúüºª°]|[^\0-\x7f]{3}", re.IGNORECASE)
_LETTERS = {"latitude": "N or S", "longitude": "E or W"}
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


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
        blank = Fault(
            reason("no_name", column=name), f"Write the {name} in every row, and remove any totals or notes."
        )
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
        reason("unknown_code", column=name),
        f"Use {', '.join(column.spellings)}, or give its meaning under {draft.setting(f'codes.{name}')}.",
    )
    return [
        theirs.get(code_of(cell)) or (column.blank if kept is None else ours.get(code_of(cell), unknown))
        for cell, kept in zip(draft.cells[name].distinct, recorded(draft, name), strict=True)
    ]


def _stages(draft: Draft) -> list[float | Fault | None]:
    theirs, cells = _their_codes(draft, "stage"), draft.cells["stage"].distinct
    remedy = (
        f"Use a number or a Roman numeral, or give its stage under {draft.setting('codes.stage')}. "
        f"If it marks eggs that could not be staged, list it under {draft.setting('missing.stage')}."
    )
    names = [None if code_of(cell) in theirs else stage_name(cell) for cell in cells]
    prefixes = Counter(name.prefix for name in names if name and name.prefix)
    parsed: list[float | Fault | None] = []
    for cell, kept, name in zip(cells, recorded(draft, "stage"), names, strict=True):
        if code_of(cell) in theirs:
            parsed.append(float(theirs[code_of(cell)]))
        elif kept is None:
            parsed.append(None)
        elif name is None or name.partial:
            parsed.append(Fault(reason("not_a_stage"), remedy))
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
    below = "not_positive" if column.above_low else "negative" if column.low == 0 else "below"
    high = values > column.high
    for outside, key, limit in ((low, below, column.low), (high, "above", column.high)):
        if outside.any():
            draft.reject(outside, name, Fault(reason(key, limit=limit), remedy))
    values[low | high] = math.nan


def _readings(cell: Cell, name: str, unit: Unit | None) -> numbers.Readings:
    """A latitude of 51,620 settles its decimal mark, since only one reading is a latitude."""
    column = COLUMNS[name]
    if isinstance(cell, str) and name == "age":
        cell = text_of(cell).removesuffix("+")  # The oldest class, such as 5+.
    if name == "length_mm" and (middle := numbers.midpoints(cell)):
        return middle
    if unit is not None and (abs(unit.factor) != 1 or unit.offset or unit.name in PACKED):
        return numbers.readings(cell.rstrip("% ") if isinstance(cell, str) and unit.name == "%" else cell)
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
            draft.doubt(typed & (typed.cumsum() == 1), name, "text_number")
    if name == "length_mm":
        ranges = cells.spread([bool(numbers.midpoints(cell)) for cell in cells.distinct], bool)
        if (ranges := ranges & ~np.isnan(values)).any():
            first = int(ranges.argmax())
            example = {"value": cells.text(first), "middle": float(values[first]), "rows": int(ranges.sum())}
            draft.warn("midpoint", name, header=cells.header(first), row=int(draft.rows[first]), **example)
    if name in ("latitude", "longitude") and (general := draft.source.missing.get("all")):
        codes = {code_of(value) for value in general if abs(numbers.readings(value)[0] or 90) < 90}
        struck = cells.spread([code_of(cell) in codes for cell in cells.distinct], bool)
        draft.doubt(struck, name, "position_missing")


def _in_our_unit(
    name: str, cell: Cell, value: float | Fault | None, unit: Unit | None
) -> float | Fault | None:
    if isinstance(value, float):
        return value if unit is None else converted(value, unit)
    if value is None or value.firm or name not in ("latitude", "longitude"):
        return value
    if (degrees := parse_position(cell, name)) is None:
        return Fault(reason("not_a_position"), f"Write it as -34.51, or as 34°30.5' with {_LETTERS[name]}.")
    # `degrees_west` says what a position with no letter is.
    return -degrees if unit and unit.factor < 0 and not re.search("[a-zA-Z]", text_of(cell)) else degrees


def _numbers(draft: Draft, names: Sequence[str], delimiter: str | None) -> None:
    units = {name: declared(draft, name) for name in names}
    columns = {
        name: [None if cell is None else _readings(cell, name, units[name]) for cell in recorded(draft, name)]
        for name in names
    }
    marks = {name: draft.source.decimal or numbers.shown_mark(column) for name, column in columns.items()}
    shown = {mark for name, mark in marks.items() if name not in draft.lenient}
    points_usual = "comma" not in shown and (delimiter == "," or "point" in shown)
    for name, column in columns.items():
        cells = draft.cells[name].distinct
        parsed = numbers.settle(cells, column, marks[name], points_usual, draft.table)
        parsed = [_in_our_unit(name, *pair, units[name]) for pair in zip(cells, parsed, strict=True)]
        draft.values[name] = draft.accept(name, parsed, float)
    for name, values in ((name, draft.values[name]) for name in names):
        if name in MEANS_OF and MEANS_OF[name] in names:
            values[(values == 0) & (draft.values[MEANS_OF[name]] == 0)] = math.nan
        _check_range(draft, name)
        _doubt_numbers(draft, name)


def _pass_over(draft: Draft) -> None:
    """Forget what is wrong with the columns that nothing needs, and those that cannot be read."""
    for name in draft.lenient & {finding.column for finding in draft.faults}:
        del draft.cells[name], draft.values[name]
    draft.faults = [finding for finding in draft.faults if finding.column not in draft.lenient]
    draft.doubts = [finding for finding in draft.doubts if finding.column not in draft.lenient]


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
            if grid.assumed_encoding and accented and name not in draft.lenient:
                draft.warn("encoding", name, header=draft.cells[name].header(0), value=accented[0])
        elif column.kind in ("code", "flag"):
            draft.values[name] = draft.accept(name, _codes(draft, name, column), object)
        elif column.kind == "stage":
            draft.values[name] = draft.accept(name, _stages(draft), np.float64)
    _pass_over(draft)
