"""Runs of stations with no row of eggs, where spawning stops too abruptly for them to be true zeros."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
import pandas as pd

from depmlib._inputs.doubts.common import doubt
from depmlib._inputs.doubts.tables import Frames, column
from depmlib._inputs.params.model import Settings
from depmlib._shared.findings import Check

#: A run is worth a word if its neighbours would give it this many stations with eggs.
FEWEST = 20
#: Spawning thins out towards its edge. It does not stop at full strength with this share of the tows to go.
LONG = 0.10
#: The stations beside a run are at full strength with this much of the usual share that have eggs.
#: A gap has two sides to vouch for it, so each needs less.
STRENGTH_AT_END, STRENGTH_AT_GAP = 0.75, 0.5
#: Where other transects are empty too, a run of them must be this unlikely by chance.
CHANCE = 0.001


def _cut_short(stations: pd.DataFrame, listed: pd.Series) -> Iterator[Check]:
    start, end = np.flatnonzero(listed)[[0, -1]] + (0, 1)
    tail = max(FEWEST, round(LONG * len(listed)))
    before = listed.iloc[max(end - tail, 0) : end]
    if len(listed) - end > tail and before.mean() > STRENGTH_AT_END * listed.iloc[start:end].mean():
        yield doubt("eggs_cut_short", station=stations["station"].iloc[end - 1], count=len(listed) - end)


def _inner_runs(empty: pd.Series) -> Iterator[slice]:
    """The positions of each run of true values that has a false one on both sides."""
    start = 0
    for is_empty, run in groupby(empty):
        stop = start + len(list(run))
        if is_empty and start > 0 and stop < len(empty):
            yield slice(start, stop)
        start = stop


def _gaps(stations: pd.DataFrame, listed: pd.Series) -> Iterator[Check]:
    """By transect, in the order of the table; or else by blocks of stations, two of which make a long run."""
    transect = column(stations, "transect")
    on_transects = bool(transect.notna().all())
    block = np.arange(len(stations)) // max(FEWEST // 2, round(LONG * len(stations) / 2))
    by_line = stations.assign(listed=listed).groupby(transect if on_transects else block, sort=False)
    lines = by_line.agg(
        size=("listed", "size"),
        listed=("listed", "sum"),
        first=("station", "first"),
        last=("station", "last"),
    )

    def strength(part: pd.DataFrame) -> float:
        return float(part["listed"].sum() / part["size"].sum())

    usual = strength(lines[lines["listed"] > 0])
    runs = list(_inner_runs(lines["listed"] == 0))
    empty = sum(run.stop - run.start for run in runs)
    for run in runs:
        gap, before, after = lines.iloc[run], lines.iloc[: run.start].tail(2), lines.iloc[run.stop :].head(2)
        beside = min(strength(before), strength(after))
        empty_elsewhere = (empty - len(gap)) / (len(lines) - len(gap))
        abrupt = beside > STRENGTH_AT_GAP * usual and beside * gap["size"].sum() >= FEWEST
        if abrupt and len(gap) > 1 and empty_elsewhere ** len(gap) < CHANCE:
            ends = gap.index[[0, -1]] if on_transects else (gap["first"].iloc[0], gap["last"].iloc[-1])
            found = {"first": ends[0], "last": ends[1], "count": int(gap["size"].sum()), "beside": beside}
            yield doubt("eggs_gap", **found, transects=on_transects)
            return


def doubts(settings: Settings, frames: Frames) -> Iterator[Check]:
    stations, eggs = frames["stations"], frames["eggs"]
    if settings.eggs and settings.eggs.method != "stages":
        eggs = eggs.dropna(subset="count")  # A transect of unknown counts is outside the spawning area too.
    listed = stations["station"].isin(eggs["station"])
    if listed.sum() < FEWEST:
        return
    yield from _gaps(stations, listed)
    in_one_file = eggs["row"].isin(stations["row"][listed]).all()
    if not in_one_file:
        yield from _cut_short(stations, listed)
