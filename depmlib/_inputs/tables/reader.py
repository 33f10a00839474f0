"""Read a survey's tables into checked data frames."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from depmlib._inputs.columns.schema import COLUMNS, LISTED_IN, SUBSAMPLE, TABLES
from depmlib._inputs.params.model import Settings, Survey
from depmlib._inputs.params.sources import TableSource
from depmlib._inputs.params.steps import Need
from depmlib._inputs.tables import agreement, checks, convert, derive, lacking, unread, zeros
from depmlib._inputs.tables.draft import Draft, LeftOut, Mask
from depmlib._inputs.tables.grid import Grid
from depmlib._inputs.tables.layout import lay_out
from depmlib._inputs.tables.locate import Location, search_tables, source_of
from depmlib._inputs.tables.settle import settle
from depmlib._inputs.tables.times import read_times
from depmlib._inputs.tables.values import read_values, renames
from depmlib._inputs.tables.wording import reason
from depmlib._shared.errors import InputError, Problem

__all__ = ["LeftOut", "Tables", "read_tables"]


@dataclass
class Tables:
    """A survey's tables under the kit's column names, with the rows removed and the warnings."""

    frames: dict[str, pd.DataFrame] = field(default_factory=dict)
    left_out: list[LeftOut] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


@dataclass(frozen=True)
class _Read:
    """A table that has been read, and which of its rows stay, and which only repeat another."""

    draft: Draft
    keep: Mask
    repeats: Mask
    #: Those of the file that were read.
    headers: set[str]


def _shared_source(eggs: TableSource, stations: TableSource) -> TableSource:
    """Eggs in the stations' file are read as the stations are, except where `tables.eggs` differs."""
    # Not `invalid_rows`: dropping only a row's eggs would leave its station with none.
    shared = ("encoding", "header_row", "where", "decimal", "date_order")
    update = {key: getattr(eggs, key) or getattr(stations, key) for key in shared}
    ours = (*TABLES["eggs"].columns, "all")
    for key in ("columns", "codes", "missing", "units", "constants", "fallback"):
        if (theirs := getattr(stations, key)) is not None:
            update[key] = {name: theirs[name] for name in theirs if name in ours} | (getattr(eggs, key) or {})
    return eggs.model_copy(update=update)


def _hour_matters(draft: Draft, need: Need, settings: Settings) -> bool:
    if draft.table == "stations":
        return bool(settings.eggs and settings.eggs.ageing)
    return "period" in need.columns and "period" not in draft.cells


def _follow_references(draft: Draft, done: Mapping[str, _Read], repeats: Mask) -> Mask:
    """Check each identifier against its own table. Returns the `repeats`, and rows whose owner is gone."""
    orphans = repeats.copy()
    for column, table in LISTED_IN.items():
        if column in draft.values and table in done and column in (owner := done[table].draft).values:
            renamed = renames(owner, column)
            listed = {*owner.values[column], *(renamed.get(key, key) for key in owner.filtered_keys)} - {None}
            checks.check_listed(draft, column, listed, owner.label)
            if gone := listed - set(owner.values[column][done[table].keep]):
                lost = checks.among(draft.values[column], gone) & ~orphans
                draft.leave_out(lost, reason("owner", column=column, table=table))
                orphans |= lost
    return orphans


def _read_times(draft: Draft, grid: Grid, need: Need, settings: Settings) -> None:
    hour_matters = _hour_matters(draft, need, settings)
    # Of a trawl's time only the hour is used, except in weekly surveys.
    date_matters = draft.table != "trawls" or "time" in need.columns
    moments = read_times(draft, settings.year, hour_matters, date_matters)
    if hour_matters and moments and draft.source.utc is None and np.isnan(moments.utc).all():
        convert.warn_of_utc(draft, grid)
    if "period" in need.columns:
        derive.derive_period(draft, moments)


def _read(
    table: str, places: Mapping[str, Location], survey: Survey, need: Need, done: Mapping[str, _Read]
) -> _Read:
    settings, source, taken = survey.settings, source_of(survey, table), None
    ageing = settings.eggs.ageing if settings.eggs and table == "eggs" and "stage" in need.columns else None
    parent = done.get(LISTED_IN.get(TABLES[table].parent or "", ""))
    owner = parent.draft if parent else None
    stations = owner if table == "eggs" else None
    if parent and stations and places[table] == places["stations"]:
        source, taken = _shared_source(source, stations.source), parent.headers
    draft, grid = lay_out(table, places[table], source, need, settings, taken)
    wide, none = "stage" in draft.values, np.zeros(len(draft.rows), dtype=bool)
    read_values(draft, grid)
    _read_times(draft, grid, need, settings)
    derive.derive_numbers(draft)
    empty = (
        derive.wide_zeros(draft, ageing) if wide else none if taken is None else derive.stations_alone(draft)
    )
    if ageing and ageing.aged_stages and "stage" in draft.values:
        checks.check_stages(draft, ageing, empty)
    row_a_station = wide or (taken is not None and draft.cells.keys().isdisjoint(("stage", "age_h")))
    key = "station" if row_a_station else TABLES[table].key
    repeats = checks.check_unique(draft, key) if key in draft.values else none
    draft.leave_out(repeats, reason("repeat", column=key))
    derive.derive_subsampling(draft, stations)
    convert.warn_of_units(draft, grid, owner)
    convert.counts_from_densities(draft, owner)
    unread.warn_of_unread(draft, grid, settings, shared=taken is not None)
    checks.warn_of_slips(draft)
    agreement.check_tallies(draft)
    checks.warn_of_rows(draft, need.columns)
    if parent:
        zeros.warn_of_emptied(draft, parent.draft, parent.keep)
    orphans = _follow_references(draft, done, repeats)
    if parent and taken is not None:  # A row dropped from the shared file may have no name to follow.
        nameless = np.isin(draft.rows, parent.draft.rows[~parent.keep & ~parent.repeats]) & ~orphans
        draft.leave_out(nameless, reason("shared_row"))
        orphans |= nameless
    keep = settle(draft, orphans, empty)
    if not draft.problems:
        lacking.check_filled(draft, need, keep)
    if stations and not draft.cells.keys().isdisjoint(SUBSAMPLE):
        unread.withdraw(stations, SUBSAMPLE)
    return _Read(draft, keep, repeats, {grid.header[at] for places in draft.places.values() for at in places})


def _frame(read: _Read) -> pd.DataFrame:
    draft, columns = read.draft, {}
    for name in (name for name in TABLES[draft.table].columns if name in draft.values):
        values, kind = draft.values[name][read.keep], COLUMNS[name].kind
        if kind == "flag":
            values = pd.arrays.BooleanArray(values == "true", pd.isna(values))
        columns[name] = pd.array(values, dtype="str") if kind in ("text", "code") else values
    return pd.DataFrame(columns | {"row": draft.rows[read.keep]})


def read_tables(survey: Survey, needs: Mapping[str, Need]) -> Tables:
    """Read and check the needed tables. Raises one `InputError` with every problem of every table."""
    places, problems = search_tables(survey, needs)
    done: dict[str, _Read] = {}
    for table, place in places.items():
        if table == "eggs" and place == places.get("stations") and "stations" not in done:
            continue  # The file's problem has been told.
        try:
            done[table] = _read(table, places, survey, needs[table], done)
            problems += done[table].draft.problems
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(dict.fromkeys(problems))
    warnings = (warning for read in done.values() for warning in read.draft.warnings_of(read.keep))
    return Tables(
        {table: _frame(read) for table, read in done.items()},
        [entry for read in done.values() for entry in read.draft.left_out],
        list(dict.fromkeys(warnings)),
    )
