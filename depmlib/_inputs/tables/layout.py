"""Match a file's headers to the kit's columns, and take their cells from the rows that are wanted."""

import re
from collections.abc import Iterable, Sequence, Set
from dataclasses import replace

import numpy as np

from depmlib._inputs.columns.cells import (
    Cell,
    Fault,
    Numeric,
    Uncalculated,
    code_of,
    fold,
    nearest,
    suggest,
    text_of,
)
from depmlib._inputs.columns.schema import COLUMNS, TABLES
from depmlib._inputs.params.model import Settings
from depmlib._inputs.params.sources import TableSource
from depmlib._inputs.params.steps import Need
from depmlib._inputs.tables import agreement, lacking, zeros
from depmlib._inputs.tables.draft import Cells, Draft, LeftOut, Mask
from depmlib._inputs.tables.files import CALCULATE, Location
from depmlib._inputs.tables.grid import Grid, Rows, load_grid
from depmlib._inputs.tables.missing import is_missing, recorded
from depmlib._inputs.tables.stages import stage_columns
from depmlib._inputs.tables.where import rows_wanted
from depmlib._inputs.tables.wording import reason
from depmlib._shared.errors import InputError, Problem

#: Our column's positions in the file: more than one for a compound key, or a position in parts.
Places = dict[str, list[int]]
_TOTAL = re.compile(
    r"(?:grand |sub-?)?total(?:s|es| general)?:?|(?:sum|suma|mean|average|promedio):?", re.IGNORECASE
)


def _fail(draft: Draft, grid: Grid, column: str | None, message: str, remedy: str) -> None:
    draft.problems.append(Problem(draft.label, message, remedy, grid.header_row, column))


def _one(draft: Draft, grid: Grid, header: str, key: str | None, name: str = "") -> int | None:
    """The position of a header for our column `name`. It must be there if the setting `key` names it."""
    found = grid.positions(header) if key else grid.alike(header)
    if len(found) > 1 and name in draft.lenient:
        return None
    if len(found) > 1:
        message = f"columns {' and '.join(str(at + 1) for at in found[:5])} have the same header"
        _fail(draft, grid, header, message, "Rename or remove all but the one to read.")
    elif key and not found:
        remedy = (
            f"{lacking.offer(draft, grid, name, nearest(header, grid.header))}Correct {draft.setting(key)}."
        )
        _fail(draft, grid, header, "there is no such column", remedy)
    return found[0] if found else None


def _place(draft: Draft, grid: Grid) -> Places:
    places, source, ours = {}, draft.source, TABLES[draft.table].columns
    for key in ("columns", "codes", "missing", "units", "constants", "fallback"):
        for name in (name for name in getattr(source, key) or () if name not in (*ours, "all")):
            remedy = f"{suggest(name, ours)}Correct {draft.setting(key)}."
            draft.problems.append(Problem(draft.label, f"{draft.table} has no column {name}", remedy))
    for name in ours if source.columns is None else source.columns:
        named_by, headers = None if source.columns is None else f"columns.{name}", source.headers(name)
        found = [at for header in headers if (at := _one(draft, grid, header, named_by, name)) is not None]
        if len(found) == len(headers) and name in ours:
            places[name] = found
    for name in source.constants.keys() & places.keys():
        message = f"the column is in the file, and {name} is also under {draft.setting('constants')}"
        _fail(draft, grid, grid.header[places[name][0]], message, "Remove one of the two.")
    return places


def _check_read(draft: Draft, present: Set[str]) -> None:
    """A unit or a fallback for a column that is not read would be passed over."""
    ours, source = TABLES[draft.table].columns, draft.source
    for key in ("units", "fallback"):
        for name in getattr(source, key):
            if name in ours and name not in present and name not in (source.columns or ()):
                message = f"{draft.setting(key)} names {name}, but no column is read as {name}"
                remedy = f"Name its header under {draft.setting('columns')}, or remove it there."
                draft.problems.append(Problem(draft.label, message, remedy))


def _column(grid: Grid, rows: Rows, positions: list[int], name: str = "") -> Cells:
    header = " + ".join(grid.header[at] for at in positions)
    if len(positions) == 1:
        at = positions[0]
        return Cells.of([header], [row[at] for row in rows])
    parts = list(zip(*([row[at] for row in rows] for at in positions), strict=True))
    # Doubling the separator inside a part keeps ("a/b", "c") apart from ("a", "b/c").
    mark = " " if name in ("latitude", "longitude") else "/"
    joined = {
        key: "" if any(map(is_missing, key)) else mark.join(text_of(part).replace("/", "//") for part in key)
        for key in set(parts)
    }
    return Cells.of([header], [joined[key] for key in parts])


def _refuse_uncalculated(draft: Draft, grid: Grid, rows: Rows, positions: Iterable[int]) -> None:
    """A formula with no value must not pass for a zero, a blank or a name, nor be dropped."""
    problems = []
    for at in dict.fromkeys(positions) if grid.delimiter is None else ():
        if found := [index for index, row in enumerate(rows) if isinstance(row[at], Uncalculated)]:
            message = "is a formula with no saved value" + f" ({len(found):,} rows in all)" * (len(found) > 1)
            place = int(draft.rows[found[0]]), grid.header[at], text_of(rows[found[0]][at])[:80]
            problems.append(Problem(draft.label, message, CALCULATE, *place))
    if problems:
        raise InputError([*draft.problems, *problems])


def _fall_back(draft: Draft, name: str, other: Cells) -> Cells:
    """The column with its blanks filled from another. A value that has a code is no blank."""
    coded = {code_of(value) for values in draft.source.codes.get(name, {}).values() for value in values}

    def blank(cells: Cells) -> Mask:
        pairs = zip(cells.distinct, recorded(draft, name, cells.distinct), strict=True)
        return cells.spread([kept is None and code_of(cell) not in coded for cell, kept in pairs], bool)

    own = draft.cells[name]
    chosen = [other if taken else own for taken in blank(own) & ~blank(other)]
    headers = [cells.header(at) for at, cells in enumerate(chosen)] if other in chosen else own.headers
    return Cells.of(headers, [cells.distinct[cells.index[at]] for at, cells in enumerate(chosen)])


def _constant(draft: Draft, name: str, text: str) -> Cells:
    cell: Cell = Numeric(float(text), text) if COLUMNS[name].kind == "number" else text
    return Cells([f"constants.{name}"], [cell], np.zeros(len(draft.rows), dtype=np.intp))


def _where(draft: Draft, grid: Grid, places: Places, year: int | None) -> Mask:
    columns, of_the_tow = {}, []
    for header in draft.source.where:
        if header in places and not grid.positions(header):
            positions, name = places[header], header
        elif (at := _one(draft, grid, header, "where")) is not None:
            positions, name = [at], ""
        else:
            continue
        _refuse_uncalculated(draft, grid, grid.rows, positions)
        columns[header] = _column(grid, grid.rows, positions, name)
        if not zeros.describes_the_catch(grid, positions, places):
            of_the_tow.append(header)
    passes = rows_wanted(draft, columns, grid.delimiter == ",", year)
    if draft.table in zeros.CATCHES and of_the_tow and (tow := TABLES[draft.table].parent) in places:
        tows = _column(grid, grid.rows, places[tow])
        draft.emptied = {header: zeros.emptied_tows(tows, header, passes) for header in of_the_tow}
    keep: Mask = np.all([np.ones(len(draft.rows), dtype=bool), *passes.values()], axis=0)
    return keep


def _totals(draft: Draft, grid: Grid, rows: Rows) -> list[int]:
    """The rows that sum up the others, which would otherwise count as a stratum, a trawl or a fish."""
    first = next(at for at, header in enumerate(grid.header) if header)
    labels = Cells.of([grid.header[first]], [row[first] for row in rows])
    totals = labels.spread([bool(_TOTAL.fullmatch(text_of(cell))) for cell in labels.distinct], bool)
    if not totals.any() or totals.all():
        return []
    draft.cells["row"] = labels
    return [int(number) for number in draft.rows[totals]]


def _wide_stages(draft: Draft, grid: Grid, aged: Sequence[int], lone: bool) -> dict[int, int]:
    try:
        stages = stage_columns(draft.spare, draft.source.codes.get("stage", {}), aged if lone else None)
    except ValueError as error:
        remedy = f"List each stage's headers under {draft.setting('codes.stage')}, as in `1: [Mac1a, Mac1b]`."
        _fail(draft, grid, None, str(error), remedy)
        raise InputError(draft.problems) from None
    if stages and (absent := [stage for stage in aged if stage not in stages.values()]):
        draft.warn("no_stage_column", row=grid.header_row, stages=absent)
    return stages


def _stack(draft: Draft, grid: Grid, rows: Rows, stages: dict[int, int]) -> None:
    """Make one row of each station and stage."""
    times, headers = len(stages), [grid.header[at] for at in stages] * len(rows)
    draft.rows = np.repeat(draft.rows, times)
    for name, cells in draft.cells.items():
        each = cells.headers if len(cells.headers) == 1 else np.repeat(cells.headers, times).tolist()
        draft.cells[name] = replace(cells, headers=each, index=np.repeat(cells.index, times))
    draft.cells["count"] = Cells.of(headers, [row[at] for row in rows for at in stages])
    draft.values["stage"] = np.tile(np.array(list(stages.values()), dtype=float), len(rows))
    draft.places["count"] = list(stages)


def _take_cells(draft: Draft, grid: Grid, places: Places, others: Places, year: int | None) -> Rows:
    """Fill `draft.cells` from the rows that pass `where`, and return those rows."""
    keep, rows = _where(draft, grid, places, year), grid.rows
    if not keep.all():
        rows, draft.rows = [row for row, kept in zip(rows, keep, strict=True) if kept], draft.rows[keep]
        if (key := TABLES[draft.table].key) in places:
            draft.filtered_keys = set(map(text_of, _column(grid, grid.rows, places[key]).distinct))
    if not rows and (grid.rows or not TABLES[draft.table].may_be_empty):
        message = "no row passes `where`" if grid.rows else "there are no rows under the header"
        remedy = f"Correct {draft.setting('where')}." if grid.rows else "Add the survey's rows."
        raise InputError([*draft.problems, Problem(draft.label, message, remedy)])
    for name, text in draft.source.constants.items():
        if name in TABLES[draft.table].columns:
            draft.cells[name] = _constant(draft, name, text)
    draft.cells |= {name: _column(grid, rows, positions, name) for name, positions in places.items()}
    for name in places:
        for at in others.get(name, ()):
            own, other = draft.cells[name], _column(grid, rows, [at])
            draft.cells[name] = _fall_back(draft, name, other)
            if draft.cells[name].headers != own.headers:
                agreement.check_fallback(draft, grid, name, own, other, year)
    return rows


def _expected(table: str, source: TableSource) -> list[str]:
    named = [header for name in source.columns or TABLES[table].columns for header in source.headers(name)]
    listed = (*source.fallback.values(), *source.codes.get("stage", {}).values())
    return [*named, *source.where, *(header for headers in listed for header in headers)]


def lay_out(
    table: str, place: Location, source: TableSource, need: Need, settings: Settings, taken: Set[str] | None
) -> tuple[Draft, Grid]:
    """A table's cells under our names. `taken` is the stations' headers, if it shares their file."""
    grid = load_grid(place, table, source, {fold(x) for x in (*_expected(table, source), *(taken or ()))})
    draft = Draft(table, grid.label, source, np.array(grid.numbers, dtype=np.int64))
    draft.lenient = lacking.lenient_columns(draft, grid, need, settings)
    draft.problems += grid.problems
    if taken is None:
        draft.warnings += grid.warnings
        draft.left_out += [LeftOut(table, reason("units_row"), (grid.units_row,))] if grid.units_row else []
    places = _place(draft, grid)
    others = {
        name: [at for x in headers if (at := _one(draft, grid, x, f"fallback.{name}", name)) is not None]
        for name, headers in source.fallback.items()
    }
    draft.places = {name: positions + others.get(name, []) for name, positions in places.items()}
    used = {at for positions in draft.places.values() for at in positions}
    draft.spare = {
        at: x for at, x in enumerate(grid.header) if x and at not in used and x not in (taken or ())
    }
    present, stages = places.keys() | source.constants.keys(), {}
    if table == "eggs" and "stage" in need.columns and "stage" not in present | set(source.columns or ()):
        aged = settings.eggs.ageing.aged_stages if settings.eggs and settings.eggs.ageing else []
        stages = _wide_stages(draft, grid, aged, lone="count" not in present)
        present |= {"stage", "count"} if stages else set()
    if taken is not None and not present & {"stage", "count"}:
        message = "the table eggs is missing, and the stations table has no columns of egg counts"
        remedy = (
            "Add eggs.csv or set `tables.eggs.file`. If they are here, name a column for each stage "
            "(I, II, …), or name their headers under `tables.eggs.columns`."
        )
        raise InputError([*draft.problems, Problem(draft.label, message, remedy)])
    lacking.check_needed(draft, grid, need.columns, present)
    _check_read(draft, present)
    rows = _take_cells(draft, grid, places, others, settings.year)
    needed = [at for name, positions in draft.places.items() if name not in draft.lenient for at in positions]
    _refuse_uncalculated(draft, grid, rows, [*needed, *stages])
    totals = _totals(draft, grid, rows)
    if stages:
        _stack(draft, grid, rows, stages)
    draft.reject(np.isin(draft.rows, totals), "row", Fault(reason("totals"), "Remove the row."))
    return draft, grid
