"""A table's local times, from one column or from several."""

import datetime as dt
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from depmlib._inputs.columns.cells import Cell, Fault, fold, text_of
from depmlib._inputs.columns.schema import TABLES
from depmlib._inputs.columns.zones import find_zone
from depmlib._inputs.tables import dates
from depmlib._inputs.tables.draft import Cells, Draft, Floats
from depmlib._inputs.tables.missing import recorded
from depmlib._inputs.tables.numbers import readings
from depmlib._inputs.tables.wording import reason
from depmlib._shared.errors import Problem

DAY = 86_400
_EPOCH = dt.date(1970, 1, 1)


@dataclass
class _Parts:
    """Each row's midnight and time of day in seconds, and its written offset from UTC. NaN if unknown."""

    midnight: Floats
    clock: Floats
    offset: Floats
    date_column: str
    clock_column: str


def _seconds(date: dt.date) -> float:
    return (date - _EPOCH).days * DAY


def _clock_arrays(draft: Draft, name: str, clocks: list[Any]) -> tuple[Floats, Floats]:
    seconds = [clock.seconds if isinstance(clock, dates.Clock) else clock for clock in clocks]
    offsets = [clock.offset if isinstance(clock, dates.Clock) else None for clock in clocks]
    return draft.accept(name, seconds, float), draft.cells[name].spread(offsets, float)


def _from_stamps(draft: Draft, name: str, stamps: list[dates.Stamp | None], year: int | None) -> _Parts:
    stated, setting = draft.source.date_order, draft.setting("date_order")
    orders = [dates.ORDERS.index(stated)] if stated else dates.possible_orders([s for s in stamps if s], year)
    names = " or ".join(dates.ORDERS[order] for order in orders)
    no_date = Fault(reason("not_a_date"), "Write it as 2021-02-03 21:30, or give the cell a date format.")
    either = Fault(
        "could be more than one date, and nothing in the column settles it",
        f"Set {setting} to {names}.",
        True,
    )
    misfit = Fault(
        f"is not a date in the column's order, {names}",
        f"Use one order throughout, and check {setting}.",
        True,
    )
    parsed: list[float | Fault | None] = []
    cells = recorded(draft, name)
    for cell, stamp in zip(cells, stamps, strict=True):
        if stamp is None:
            parsed.append(None if cell is None else no_date)
        elif len({stamp.dates[order] for order in orders}) > 1:
            parsed.append(either)
        else:
            parsed.append(_seconds(date) if (date := stamp.dates[orders[0]]) else misfit)
    if dates.half_converted(cells, stamps):
        remedy = "Import the original dates again as text, or type them as 2021-02-03."
        swapped = Fault("may have had its day and month swapped: days above 12 are text here", remedy, True)
        parsed = [swapped if isinstance(c, dt.date) else p for c, p in zip(cells, parsed, strict=True)]
    midnight = draft.accept(name, parsed, float)
    return _Parts(midnight, *_clock_arrays(draft, name, [s and s.clock for s in stamps]), name, name)


def _from_split_date(draft: Draft, year: int | None) -> _Parts:
    def part(cell: Cell | None) -> str:
        return "" if cell is None else fold(cell).removesuffix(".0").removesuffix(",0").rstrip(".")

    names = ("year", "month", "day")
    columns = [draft.cells[name].spread([part(c) for c in recorded(draft, name)], object) for name in names]
    header = " + ".join(draft.cells[name].header(0) for name in names)
    joined = ["-".join(parts) if all(parts) else "" for parts in zip(*columns, strict=True)]
    draft.cells["ymd"] = cells = Cells.of([header], joined)
    fault = Fault(reason("not_a_date"), "Correct its year, month or day.")
    parsed: list[float | Fault | None] = []
    for text in map(text_of, cells.distinct):
        y, m, d = text.split("-") if text.count("-") == 2 else ("", "", "")
        date = dates.make_date(y.zfill(2), m, d, year)
        parsed.append(_seconds(date) if date else fault if text else None)
    unknown = np.full(len(joined), np.nan)
    return _Parts(draft.accept("ymd", parsed, float), unknown, unknown, "ymd", "ymd")


def _clocks(draft: Draft, name: str) -> tuple[Floats, Floats]:
    cells = recorded(draft, name)
    if fractions := dates.day_fractions(cells):
        return _clock_arrays(draft, name, fractions)
    no_time = Fault(reason("not_a_time"), "Write it as 21:30 or 2130. Decimal hours go in a column `hour`.")
    clocks: list[Any] = [None if cell is None else dates.parse_clock(cell) or no_time for cell in cells]
    if all(clock.bare for clock in clocks if isinstance(clock, dates.Clock)):
        remedy = f"Write it as 21:00, or name the column `hour` under {draft.setting('columns')}."
        either = Fault("could be an hour or minutes after midnight", remedy, firm=True)
        clocks = [either if isinstance(clock, dates.Clock) else clock for clock in clocks]
    elif any(clock.digits > 4 for clock in clocks if isinstance(clock, dates.Clock)):
        either = Fault(
            "could be with or without seconds, as others here have them", "Write it as 21:30.", True
        )
        clocks = [
            either if isinstance(c, dates.Clock) and 0 < c.digits <= 4 and c.seconds else c for c in clocks
        ]
    return _clock_arrays(draft, name, clocks)


def _amounts(draft: Draft, name: str, below: int) -> Floats:
    fault = Fault(
        reason("not_an_hour" if name == "hour" else "not_a_minute"), f"Use a number from 0 to under {below}."
    )
    parsed: list[float | Fault | None] = []
    for cell in recorded(draft, name):
        fits = [] if cell is None else [v for v in readings(cell) if v is not None and 0 <= v < below]
        parsed.append(None if cell is None else fits[0] if fits else fault)
    return draft.accept(name, parsed, float)


def _from_hours(draft: Draft) -> tuple[Floats, Floats]:
    unknown = np.full(len(draft.rows), np.nan)
    if "minute" in draft.cells:
        return _amounts(draft, "hour", 48) * 3600 + _amounts(draft, "minute", 60) * 60, unknown
    clocks = [dates.parse_clock(cell) for cell in recorded(draft, "hour") if cell is not None]
    if sum(not clock.bare for clock in clocks if clock) * 2 > len(clocks):
        return _clocks(draft, "hour")
    hours = _amounts(draft, "hour", 48)
    fractions = np.round(hours % 1, 6)
    if len(set(fractions[fractions > 0])) > 1 and np.nanmax(fractions) < 0.6:
        draft.doubt(fractions == np.nanmax(fractions), "hour", "decimal_hours")
    return hours * 3600, unknown


def _gather(draft: Draft, year: int | None) -> _Parts | None:
    """The date from `time`, else `date`, else its three parts; the time of day from where it is."""
    cells = draft.cells
    split = {"year", "month", "day"} <= cells.keys()
    alone = not ("date" in cells or split)
    in_time = dates.parse_stamps(recorded(draft, "time"), year, alone) if "time" in cells else []
    if "time" in cells and (any(in_time) or alone):
        parts = _from_stamps(draft, "time", in_time, year)
    elif "date" in cells:
        parts = _from_stamps(draft, "date", dates.parse_stamps(recorded(draft, "date"), year), year)
    elif split:
        parts = _from_split_date(draft, year)
    else:
        return None
    if (
        parts.date_column != "time"
        and "time" in cells
        and any(c is not None for c in recorded(draft, "time"))
    ):
        parts.clock_column, (parts.clock, parts.offset) = "time", _clocks(draft, "time")
    elif "hour" in cells and not (parts.clock > 0).any():
        parts.clock_column, (parts.clock, parts.offset) = "hour", _from_hours(draft)
    return parts


def _as_times(seconds: Floats) -> NDArray[np.datetime64]:
    times = np.full(len(seconds), np.datetime64("NaT"), dtype="datetime64[us]")
    known = ~np.isnan(seconds)
    times[known] = np.round(seconds[known]).astype(np.int64).astype("datetime64[s]")
    return times


def _to_local(draft: Draft, parts: _Parts) -> tuple[Floats, Floats]:
    """Local time and UTC, in seconds. UTC is NaN where no zone is known."""
    source, written = draft.source, parts.midnight + parts.clock
    offset = np.where(np.isnan(parts.offset) & bool(source.utc), 0, parts.offset)
    utc, local = written - offset, written.copy()
    unmarked = ~np.isnan(written) & np.isnan(offset)
    if source.time_zone is None:
        # Beside +01:00, an offset of 0 is the local winter time of Lisbon or London.
        if not (np.abs(offset) == 3600).any():
            remedy = f"Set {draft.setting('time_zone')} to the survey's zone, such as America/Lima or UTC-5."
            draft.reject(offset == 0, parts.clock_column, Fault("is in UTC, not local time", remedy, True))
        return local, utc
    if source.utc is None and unmarked.any():
        message = f"the times could be in UTC or already in {source.time_zone}"
        draft.problems.append(Problem(draft.label, message, f"Set {draft.setting('utc')} to true or false."))
    zone = find_zone(source.time_zone)
    marked = ~np.isnan(utc)
    moments = pd.DatetimeIndex(_as_times(utc[marked])).tz_localize("UTC").tz_convert(zone).tz_localize(None)
    local[marked] = moments.as_unit("s").asi8
    clocks = pd.DatetimeIndex(_as_times(written[unmarked]))
    summer = np.ones(len(clocks), dtype=bool)
    utc[unmarked] = clocks.tz_localize(zone, ambiguous=summer, nonexistent="shift_forward").as_unit("s").asi8
    return local, utc


class Moments(NamedTuple):
    """Each row's local time and UTC in seconds; NaN where its hour, or for UTC its zone, is unknown."""

    local: Floats
    utc: Floats


def read_times(draft: Draft, year: int | None, hour_matters: bool, date_matters: bool) -> Moments | None:
    """Fill in the table's time column. A date alone is refused, is midnight, or else is no time at all."""
    target = TABLES[draft.table].time
    if target is None or (parts := _gather(draft, year)) is None:
        return None
    dated, column = ~np.isnan(parts.midnight), parts.clock_column
    undated = dated & np.isnan(parts.clock)
    if hour_matters and (column == parts.date_column or not (parts.clock >= 0).any()):
        remedy = "Add the time to it, or add a column `time`, or `hour` and `minute`."
        fault = Fault(reason("no_time"), remedy, firm=bool(undated.all()))
        draft.reject(undated, parts.date_column, fault)
    if hour_matters and dated.sum() > 1 and (parts.clock[dated] == 0).all():
        draft.doubt(dated & (dated.cumsum() == 1), column, "midnight")
    draft.doubt(parts.clock > DAY, column, "late_hour")
    local, utc = _to_local(draft, parts)
    times = _as_times(np.where(undated & (date_matters and not hour_matters), parts.midnight, local))
    if hour_matters or date_matters or not undated[dated].all():
        draft.values[target] = times
    return Moments(local, utc)
