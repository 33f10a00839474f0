"""Match a file's headers to the kit's columns, and keep the rows that `where` asks for."""

import re
from collections.abc import Iterable, Sequence, Set

import numpy as np

from depmlib._columns.cells import Cell, Fault, code_of, fold, nearest, suggest, text_of
from depmlib._columns.schema import ALTERNATIVES, COLUMNS, TABLES
from depmlib._errors import InputError, Problem
from depmlib._params.sources import TableSource
from depmlib._params.steps import Need
from depmlib._tables.draft import Cells, Draft, Mask
from depmlib._tables.grid import Grid, load_grid
from depmlib._tables.locate import Location
from depmlib._tables.stages import stage_columns
from depmlib._tables.values import is_missing, with_synonyms

#: Our column's positions in the file: more than one for a compound key.
Places = dict[str, list[int]]
_TOTAL = re.compile(
    r"(?:grand |sub-?)?total(?:s|es| general)?:?|(?:sum|suma|mean|average|promedio):?", re.IGNORECASE
)


def _headers(table: str, source: TableSource) -> dict[str, list[str]]:
    if source.columns is None:
        return {name: [name] for name in TABLES[table].columns}
    return {name: [theirs] if isinstance(theirs, str) else theirs for name, theirs in source.columns.items()}


def _fail(draft: Draft, grid: Grid, column: str | None, message: str, remedy: str) -> None:
    draft.problems.append(Problem(draft.label, message, remedy, grid.header_row, column))


def _one(draft: Draft, grid: Grid, header: str, key: str | None) -> int | None:
    """The position of a header. It must be there if the setting `key` names it."""
    found = grid.positions(header) if key else grid.alike(header)
    if len(found) > 1:
        message = f"columns {' and '.join(str(at + 1) for at in found[:5])} have the same header"
        _fail(draft, grid, header, message, "Rename or remove all but the one to read.")
    elif key and not found:
        remedy = f"{suggest(header, grid.header)}Correct {draft.setting(key)}."
        _fail(draft, grid, header, "there is no such column", remedy)
    return found[0] if found else None


def _place(draft: Draft, grid: Grid) -> Places:
    places, source, ours = {}, draft.source, TABLES[draft.table].columns
    for key, names in (
        ("columns", source.columns or {}),
        ("codes", source.codes),
        ("missing", source.missing),
    ):
        for name in (name for name in names if name not in (*ours, "all")):
            remedy = f"{suggest(name, ours)}Correct {draft.setting(key)}."
            draft.problems.append(Problem(draft.label, f"{draft.table} has no column {name}", remedy))
    for name, headers in _headers(draft.table, source).items():
        named_by = None if source.columns is None else f"columns.{name}"
        found = [at for header in headers if (at := _one(draft, grid, header, named_by)) is not None]
        if len(found) == len(headers) and name in ours:
            places[name] = found
    return places


def _has(name: str, present: Set[str], depth: int = 2) -> bool:
    others = ALTERNATIVES.get(name, ()) if depth else ()
    return name in present or any(all(_has(part, present, depth - 1) for part in parts) for parts in others)


def _check_needed(
    draft: Draft, grid: Grid, needed: Iterable[str], present: Set[str], spare: list[str]
) -> None:
    ours, mapped = TABLES[draft.table].columns, draft.source.columns
    for name in ours:
        if name in needed and not _has(name, present | set(mapped or ())):
            others = "".join(f", or {' with '.join(parts)}" for parts in ALTERNATIVES.get(name, ()))
            remedy = f"Add it{others}, or name its header under {draft.setting('columns')}."
            if mapped is not None:
                remedy = f"Only the columns under {draft.setting('columns')} are read: add {name}{others}."
            starts = [h for h in spare if len(h) > 2 and fold(h)[:4] == fold(name)[:4]]
            hint = suggest(name, spare) or (f"Did you mean {starts[0]!r}? " if starts else "")
            _fail(draft, grid, name, "the column is missing", hint + remedy)
        elif (
            mapped is None
            and not _has(name, present)
            and len(name) > 4
            and (close := nearest(name, spare, 0.8))
        ):
            remedy = f"If it is {name}, rename it or name it under {draft.setting('columns')}."
            message = f"the column is not read, though its header is like {name}"
            draft.warnings.append(Problem(draft.label, message, remedy, grid.header_row, close))


def _column(grid: Grid, rows: Sequence[Sequence[Cell]], positions: list[int]) -> Cells:
    header = " + ".join(grid.header[at] for at in positions)
    if len(positions) == 1:
        at = positions[0]
        return Cells.of([header], [row[at] for row in rows])
    parts = list(zip(*([row[at] for row in rows] for at in positions), strict=True))
    # Doubling the separator inside a part keeps ("a/b", "c") apart from ("a", "b/c").
    joined = {
        key: "" if any(map(is_missing, key)) else "/".join(text_of(part).replace("/", "//") for part in key)
        for key in set(parts)
    }
    return Cells.of([header], [joined[key] for key in parts])


def _where(draft: Draft, grid: Grid, places: Places) -> Mask:
    keep = np.ones(len(grid.rows), dtype=bool)
    for header, wanted in draft.source.where.items():
        if header in places and not grid.positions(header):
            positions = places[header]
        elif (at := _one(draft, grid, header, "where")) is not None:
            positions = [at]
        else:
            continue
        cells, matches = _column(grid, grid.rows, positions), set()
        texts, codes = list(map(fold, cells.distinct)), list(map(code_of, cells.distinct))
        for value in wanted:
            spelt, meant = fold(value), with_synonyms(value)
            found = {i for i, text in enumerate(texts) if text == spelt}
            # 2 is also 2.0, but 7 is not 007 where the file has both.
            found |= {
                i
                for i, code in enumerate(codes)
                if code in meant and not (found and _other_name(texts[i], spelt))
            }
            if not found:
                remedy = (
                    f"{suggest(value, map(text_of, cells.distinct[:1000]))}Check {draft.setting('where')}."
                )
                draft.warnings.append(Problem(draft.label, "is in no row", remedy, None, header, value))
            matches |= found
        passes = np.isin(cells.index, list(matches))
        draft.leave_out(keep & ~passes, f"{header} is not {' or '.join(v or 'blank' for v in wanted)}")
        keep &= passes
    return keep


def _other_name(text: str, wanted: str) -> bool:
    """Whether two spellings of one number differ by more than a fraction of zero."""
    return text[:1].isdigit() and text.replace(",", ".").removesuffix(".0") != wanted.removesuffix(".0")


def _totals(draft: Draft, grid: Grid, rows: Sequence[Sequence[Cell]]) -> list[int]:
    """The rows that sum up the others, which would otherwise count as a stratum, a trawl or a fish."""
    first = next(at for at, header in enumerate(grid.header) if header)
    labels = Cells.of([grid.header[first]], [row[first] for row in rows])
    totals = labels.spread([bool(_TOTAL.fullmatch(text_of(cell))) for cell in labels.distinct], bool)
    if not totals.any() or totals.all():
        return []
    draft.cells["row"] = labels
    return [int(number) for number in draft.rows[totals]]


def _wide_stages(draft: Draft, grid: Grid, spare: dict[int, str], aged: Sequence[int]) -> dict[int, int]:
    codes = draft.source.codes.get("stage", {})
    remedy = f"List each stage's headers under {draft.setting('codes.stage')}, as in `1: [Mac1a, Mac1b]`."
    try:
        stages = stage_columns(spare, codes)
    except ValueError as error:
        _fail(draft, grid, None, str(error), remedy)
        raise InputError(draft.problems) from None
    if stages and (absent := [str(stage) for stage in aged if stage not in stages.values()]):
        message = f"no column was found for stage {', '.join(absent)}, so no station has such eggs"
        draft.warnings.append(Problem(draft.label, message, remedy, grid.header_row))
    return stages


def _stack(draft: Draft, grid: Grid, rows: Sequence[Sequence[Cell]], stages: dict[int, int]) -> None:
    """Make one row of each station and stage."""
    times, headers = len(stages), [grid.header[at] for at in stages] * len(rows)
    draft.rows = np.repeat(draft.rows, times)
    for name, cells in draft.cells.items():
        draft.cells[name] = Cells(cells.headers, cells.distinct, np.repeat(cells.index, times))
    draft.cells["count"] = Cells.of(headers, [row[at] for row in rows for at in stages])
    draft.values["stage"] = np.tile(np.array(list(stages.values()), dtype=float), len(rows))


def lay_out(
    table: str, place: Location, source: TableSource, need: Need, aged: Sequence[int], taken: Set[str] | None
) -> tuple[Draft, Grid]:
    """A table's cells under our names. `taken` is the stations' headers, if it shares their file."""
    expected = [h for headers in _headers(table, source).values() for h in headers] + list(source.where)
    grid = load_grid(place, table, source, {fold(header) for header in (*expected, *(taken or ()))})
    draft = Draft(table, grid.label, source, np.array(grid.numbers, dtype=np.int64))
    draft.problems += grid.problems
    draft.warnings += grid.warnings
    places = _place(draft, grid)
    used = {at for positions in places.values() for at in positions}
    spare = {at: h for at, h in enumerate(grid.header) if h and at not in used and h not in (taken or ())}
    wide = "stage" in need.columns and "stage" not in places and "stage" not in (source.columns or ())
    stages = _wide_stages(draft, grid, spare, aged) if wide else {}
    present = places.keys() | ({"stage", "count"} if stages else set())
    if taken is not None and not present & {"stage", "count"}:
        message = "the table eggs is missing, and the stations table has no columns of egg counts"
        remedy = "Add eggs.csv, set `tables.eggs.file`, or add a column for each stage (I, II, …) here."
        raise InputError([*draft.problems, Problem(draft.label, message, remedy)])
    unknown = [header for header in spare.values() if fold(header).replace(" ", "_") not in COLUMNS]
    _check_needed(
        draft, grid, need.columns, present, unknown if source.columns is None else [*spare.values()]
    )
    keep = _where(draft, grid, places)
    rows = grid.rows
    if not keep.all():
        rows, draft.rows = [row for row, kept in zip(rows, keep, strict=True) if kept], draft.rows[keep]
        if (key := TABLES[table].key) in places:
            draft.filtered_keys = set(map(text_of, _column(grid, grid.rows, places[key]).distinct))
    if not rows and (grid.rows or not TABLES[table].may_be_empty):
        message = "no row passes `where`" if grid.rows else "there are no rows under the header"
        remedy = f"Correct {draft.setting('where')}." if grid.rows else "Add the survey's rows."
        raise InputError([*draft.problems, Problem(draft.label, message, remedy)])
    draft.cells = {name: _column(grid, rows, positions) for name, positions in places.items()}
    totals = _totals(draft, grid, rows)
    if stages:
        _stack(draft, grid, rows, stages)
    fault = Fault("marks a row of totals or means, not a record", "Remove the row.")
    draft.reject(np.isin(draft.rows, totals), "row", fault)
    return draft, grid
