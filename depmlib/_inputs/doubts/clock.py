"""Dates outside the survey's year, and times of day that the eggs contradict."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from depmlib._inputs.doubts.ages import model_ages
from depmlib._inputs.doubts.common import CLEAR, doubt
from depmlib._inputs.doubts.tables import Frames, rows
from depmlib._inputs.params.eggs import Ageing
from depmlib._inputs.params.model import Settings
from depmlib._shared.findings import Check

#: A spawning season can lie across the New Year by this much.
SEASON = pd.Timedelta(days=150)
#: The spawning fraction changes within weeks, so adults and eggs must be sampled in the same ones.
SAME_TIME = pd.Timedelta(days=45)
#: Fewer tows than this show no pattern over the day.
FEWEST = 30
#: Hours. Stages are coarse, so a smaller gap between the eggs and `spawning_hour` means little.
OFFSET_H = 2.5
#: Hours by which a second day's eggs may disagree with the first day's. It is a sixth of their age.
DRIFT_H = 5.0
#: The share of the richer stations whose young eggs may point to the far half of the clock. Patches and
#: errors of staging put up to 16% there in simulated surveys.
STRAYS = 0.2
#: The length of the stations' mean arrow on the clock. It is 1 if all eggs were spawned at one hour, 0 if
#: evenly round the clock, and 0.64 if evenly over 12 hours.
PEAKED = 0.5
_RADIANS_PER_HOUR = 2 * np.pi / 24


def dates(settings: Settings, frames: Frames) -> Iterator[Check]:
    times = {name: frame["time"].dropna() for name, frame in frames.items() if "time" in frame}
    times = {name: time for name, time in times.items() if len(time)}
    for table, time in times.items():
        if (year := settings.year) is not None:
            outside = ~time.between(pd.Timestamp(year, 1, 1) - SEASON, pd.Timestamp(year + 1, 1, 1) + SEASON)
            outside |= (time.dt.year != year).all()
            if outside.any():
                found = sorted(time[outside].dt.year.unique().tolist())
                yield doubt(
                    "year", table, year=year, found=found, **rows(frames[table].loc[time.index[outside]])
                )
    if {"stations", "trawls"} <= times.keys():
        tows, trawls = times["stations"], times["trawls"]
        if not tows.min() - SAME_TIME <= trawls.median() <= tows.max() + SAME_TIME:
            days = {"tows": tows.median(), "trawls": trawls.median()}
            yield doubt("trawl_dates", **{name: f"{day:%Y-%m-%d}" for name, day in days.items()})


def _votes(eggs: pd.DataFrame) -> NDArray[np.complex128]:
    """Each station's mean hour of spawning, as an arrow on the clock. So no patch outvotes the rest."""
    station, count = pd.factorize(eggs["station"])[0], eggs["count"].to_numpy(float)
    angle = _RADIANS_PER_HOUR * eggs["spawned"].to_numpy(float)
    x, y = (np.bincount(station, count * side(angle)) for side in (np.cos, np.sin))
    return np.asarray((x + 1j * y) / np.bincount(station, count), complex)


def _peak(votes: NDArray[np.complex128]) -> tuple[float, float] | None:
    """The hour that the votes point to, and its standard error; None if they show no peak."""
    if len(votes) < FEWEST or not (mean := votes.mean()):
        return None
    turned = votes * abs(mean) / mean
    if abs(mean) < CLEAR * turned.real.std() / np.sqrt(len(votes)):
        return None
    error = turned.imag.std() / np.sqrt(len(votes)) / abs(mean)
    return float(np.angle(mean) / _RADIANS_PER_HOUR % 24), float(error / _RADIANS_PER_HOUR)


def _gap(first: float, second: float) -> float:
    """Hours round the clock, the short way.

    >>> _gap(1, 22), _gap(22, 1)
    (3, -3)
    """
    return (first - second + 12) % 24 - 12


def _traced_back(ageing: Ageing, stations: pd.DataFrame, eggs: pd.DataFrame) -> pd.DataFrame:
    """The eggs, with the `age` of their stage and the hour at which they were `spawned`."""
    stations = stations.dropna(subset=["time", "temperature_c"]).set_index("station")
    ages = model_ages(ageing, stations["temperature_c"])
    if ageing.gives_ends:
        ages = (ages + ages.shift(axis=1, fill_value=0.0)) / 2
    at, stage = ages.index.get_indexer(eggs["station"]), ages.columns.get_indexer(eggs["stage"])
    known = (at >= 0) & (stage >= 0) & (eggs["count"] > 0).to_numpy()
    age = ages.to_numpy(float)[at[known], stage[known]]
    hour = (stations["time"].dt.hour + stations["time"].dt.minute / 60).to_numpy()[at[known]]
    return eggs.loc[known, ["station", "stage", "count"]].assign(age=age, spawned=hour - age)


def _spawning(ageing: Ageing, hour: float, frames: Frames) -> Iterator[Check]:
    eggs = _traced_back(ageing, frames["stations"], frames["eggs"])
    first_day = _votes(eggs[eggs["age"] <= 24])
    young, old = _peak(first_day), _peak(_votes(eggs[eggs["age"].between(24, 48, inclusive="right")]))
    if young is None:
        # A stage that lasts most of a day cannot show the hour.
        if len(first_day) >= 3 * FEWEST and len(ageing.aged_stages) > 5:
            yield doubt("spawning_hour", stated=hour, found=None, gap=None)
        return
    if abs(gap := _gap(young[0], hour)) > max(OFFSET_H, CLEAR * young[1]):
        yield doubt("spawning_hour", stated=hour, found=young[0], gap=abs(gap))
    counts = eggs[eggs["age"] <= 24].groupby("station", sort=False)["count"].sum().to_numpy()
    strays = (first_day[counts >= np.median(counts)] * np.exp(-1j * _RADIANS_PER_HOUR * young[0])).real < 0
    if strays.mean() > STRAYS and strays.sum() >= FEWEST / 2 and len(ageing.aged_stages) > 5:
        yield doubt("tow_times", share=float(strays.mean()), peak=young[0])
    if old and abs(_gap(old[0], young[0])) > max(DRIFT_H, CLEAR * np.hypot(old[1], young[1])):
        yield doubt("development", young=young[0], old=old[0])


def _round_the_clock(ageing: Ageing, frames: Frames) -> Iterator[Check]:
    """With no `spawning_hour`, the eggs should show no peak. One or two stages would only echo the tows."""
    if ageing.model == "incubation" or "time" not in frames["stations"]:
        return
    young = _traced_back(ageing, frames["stations"], frames["eggs"]).query("age <= 24")
    if young["stage"].nunique() >= 3:
        votes = _votes(young)
        if (peak := _peak(votes)) and abs(votes.mean()) > PEAKED:
            yield doubt("spawning_peak", found=peak[0])


def doubts(settings: Settings, frames: Frames) -> Iterator[Check]:
    ageing = settings.eggs and settings.eggs.ageing
    if not ageing:
        return
    if ageing.spawning_hour is None:
        yield from _round_the_clock(ageing, frames)
        return
    hours = frames["stations"]["time"].dropna().dt.hour
    if len(hours) >= FEWEST and hours.max() <= 12 and hours.nunique() >= 11:
        yield doubt("twelve_hour_clock", count=len(hours))
    elif ageing.model != "incubation":
        yield from _spawning(ageing, ageing.spawning_hour, frames)
