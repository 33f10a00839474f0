"""Read a survey's tables into checked data frames."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from depmlib._columns.schema import COLUMNS, LISTED_IN, TABLES
from depmlib._errors import InputError, Problem
from depmlib._params.model import Settings, Survey
from depmlib._params.sources import TableSource
from depmlib._params.steps import Need
from depmlib._tables import checks, derive
from depmlib._tables.draft import Draft, LeftOut, Mask
from depmlib._tables.layout import lay_out
from depmlib._tables.locate import Location, search_tables, source_of
from depmlib._tables.times import read_times
from depmlib._tables.values import read_values, renames

__all__ = ["LeftOut", "Tables", "read_tables"]


@dataclass
class Tables:
    """A survey's tables under the kit's column names, with the rows removed and the warnings."""

    frames: dict[str, pd.DataFrame] = field(default_factory=dict)
    left_out: list[LeftOut] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


@dataclass(frozen=True)
class _Read:
    """A table that has been read, and which of its rows stay."""

    draft: Draft
    keep: Mask


def _shared_source(eggs: TableSource, stations: TableSource) -> TableSource:
    """Eggs in the stations' file are read as the stations are, except where `tables.eggs` differs."""
    # Not `invalid_rows`: dropping only a row's eggs would leave its station with none.
    shared = ("encoding", "header_row", "where", "decimal")
    update = {key: getattr(eggs, key) or getattr(stations, key) for key in shared}
    ours = (*TABLES["eggs"].columns, "all")
    for key in ("columns", "codes", "missing"):
        if (theirs := getattr(stations, key)) is not None:
            update[key] = {name: theirs[name] for name in theirs if name in ours} | (getattr(eggs, key) or {})
    return eggs.model_copy(update=update)


def _hour_matters(draft: Draft, need: Need, settings: Settings) -> bool:
    if draft.table == "stations":
        return bool(settings.eggs and settings.eggs.ageing)
    return "period" in need.columns and "period" not in draft.cells


def _follow_references(draft: Draft, done: Mapping[str, _Read]) -> Mask:
    """Check each identifier against its own table. Returns the rows whose owner was left out."""
    orphans = np.zeros(len(draft.rows), dtype=bool)
    for column, table in LISTED_IN.items():
        if column in draft.values and table in done and column in (owner := done[table].draft).values:
            renamed = renames(owner, column)
            listed = {*owner.values[column], *(renamed.get(key, key) for key in owner.filtered_keys)} - {None}
            checks.check_listed(draft, column, listed, owner.label)
            if gone := listed - set(owner.values[column][done[table].keep]):
                lost = checks.among(draft.values[column], gone) & ~orphans
                draft.leave_out(lost, f"its {column} was left out of {table}")
                orphans |= lost
    return orphans


def _settle(draft: Draft, orphans: Mask) -> Mask:
    """Turn each fault into a problem or a dropped row. Returns the rows that stay."""
    keep, errors = ~orphans, []
    reasons = defaultdict(list)
    for finding in draft.faults:
        positions = finding.positions[~orphans[finding.positions]]
        if finding.fault.firm or draft.source.invalid_rows == "error":
            errors.append(replace(finding, positions=positions))
        else:
            bad = keep & np.isin(draft.rows, draft.rows[positions])
            name = {"ymd": "date", "row": "the first cell"}.get(finding.column, finding.column)
            reasons[f"{name} {finding.fault.message}"].append(bad)
            keep &= ~bad
    for reason, masks in reasons.items():
        draft.leave_out(np.any(masks, axis=0), reason)
    if reasons and not keep.any():
        errors = draft.faults
    elif reasons and draft.table == "eggs" and (keep != ~orphans).any():
        message = "rows of eggs were dropped, which counts as no eggs where their station stays"
        draft.warnings.append(Problem(draft.label, message, "Correct them, or leave their stations out."))
    draft.problems += draft.listed(errors)
    doubts = (replace(d, positions=d.positions[keep[d.positions]]) for d in draft.doubts)
    draft.warnings += draft.listed(doubts)
    return keep


def _read(
    table: str, places: Mapping[str, Location], survey: Survey, need: Need, done: Mapping[str, _Read]
) -> _Read:
    settings, source, taken = survey.settings, source_of(survey, table), None
    ageing = settings.eggs.ageing if settings.eggs and table == "eggs" and "stage" in need.columns else None
    stations = done["stations"].draft if table == "eggs" and "stations" in done else None
    if stations and places[table] == places["stations"]:
        source = _shared_source(source, stations.source)
        taken = {header for cells in stations.cells.values() for header in cells.headers[0].split(" + ")}
    draft, grid = lay_out(table, places[table], source, need, ageing.aged_stages if ageing else [], taken)
    wide = "stage" in draft.values
    read_values(draft, grid)
    # Of a trawl's time only the hour is used, except in weekly surveys.
    date_matters = table != "trawls" or "time" in need.columns
    moments = read_times(draft, settings.year, _hour_matters(draft, need, settings), date_matters)
    derive.derive_numbers(draft)
    if "period" in need.columns:
        derive.derive_period(draft, moments)
    empty = derive.wide_zeros(draft) if wide else np.zeros(len(draft.rows), dtype=bool)
    if ageing and ageing.aged_stages and "stage" in draft.values:
        checks.check_stages(draft, ageing, empty)
    if (key := "station" if wide and taken is None else TABLES[table].key) in draft.values:
        checks.check_unique(draft, key)
    derive.derive_subsampling(draft, stations)
    checks.warn_of_slips(draft)
    checks.warn_of_rows(draft, need.columns)
    orphans = _follow_references(draft, done)
    if stations and taken is not None:  # A row dropped from the shared file may have no name to follow.
        nameless = np.isin(draft.rows, stations.rows[~done["stations"].keep]) & ~orphans
        draft.leave_out(nameless, "its row was left out of stations")
        orphans |= nameless
    return _Read(draft, _settle(draft, orphans) & ~empty)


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
    return Tables(
        {table: _frame(read) for table, read in done.items()},
        [entry for read in done.values() for entry in read.draft.left_out],
        list(dict.fromkeys(warning for read in done.values() for warning in read.draft.warnings)),
    )
