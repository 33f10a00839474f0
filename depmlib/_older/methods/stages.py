"""Egg production and mortality from the count of each stage, with no nights and no cohorts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import ndtr

from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Floats, divide

STEP_H = 0.5
#: Z is sought where the oldest and youngest eggs' survival differs by at most e to this power.
_LOG_RANGE, _NODES = 15.0, 151
_STATIONS_AT_ONCE = 500


@dataclass(frozen=True)
class Spread:
    """How much eggs differ in the pace of their development (a CV), and in their hour of spawning."""

    development_cv: float
    spawning_sd_h: float


def stage_ends(mean_ages: pd.DataFrame) -> pd.DataFrame:
    """Each stage ends halfway between its mean age and the next one's, so the last has no end.

    >>> stage_ends(pd.DataFrame({2: [10.0], 3: [20.0], 4: [40.0]})).to_dict("records")
    [{2: 15.0, 3: 30.0}]
    """
    return (mean_ages.iloc[:, :-1] + mean_ages.iloc[:, 1:].to_numpy()) / 2


def stage_rows(
    eggs: pd.DataFrame,
    stations: pd.DataFrame,
    ends: pd.DataFrame,
    spawning_hour: float | None,
    used: tuple[int, int] | None = None,
) -> pd.DataFrame:
    """One row for each of `stations` and each stage that is `used`, zeros included.

    The first stage of `ends` starts at age 0, and takes the eggs of any earlier one. A station with an
    unknown count of one of these stages has NaN there. `since_peak_h` is the time from the last peak of
    spawning to the tow, and NaN for fish that spawn round the clock.
    """
    ends, stages = ends.loc[stations.index], list(ends.columns)
    starts = ends.shift(axis=1, fill_value=0.0)
    first, last = used or (stages[0], stages[-1])
    kept = [stage for stage in stages if first <= stage <= last]
    caught = eggs.groupby([eggs["station"], eggs["stage"].clip(lower=stages[0])])["count"].sum(skipna=False)
    counts = caught.unstack(fill_value=0.0).reindex(index=stations.index, columns=kept, fill_value=0.0)
    since_peak = np.nan
    if spawning_hour is not None:
        hour = (stations["time"] - stations["time"].dt.floor("D")) / pd.Timedelta(hours=1)
        since_peak = (hour - spawning_hour) % 24
    by_station = stations.filter(["sampled_m2", "area_km2", "transect"]).assign(since_peak_h=since_peak)
    rows = (
        by_station.iloc[np.repeat(np.arange(len(stations)), len(kept))].rename_axis("station").reset_index()
    )
    rows.insert(1, "stage", np.tile(kept, len(stations)))
    for name, table in (("start_h", starts[kept]), ("end_h", ends[kept]), ("count", counts)):
        rows[name] = table.to_numpy(float).ravel()
    rows["density"] = rows["count"] / rows["sampled_m2"]
    return rows.sort_values(["station", "stage"], ignore_index=True)


def _younger(ends: Floats, age: Floats, cv: float) -> Floats:
    """The chance that an egg of each `age` has yet to pass each of `ends`."""
    distinct, which = np.unique(ends, return_inverse=True)
    if cv == 0:  # The share of each step of age that lies before the end.
        chance = np.clip((distinct[:, None] - age) / STEP_H + 0.5, 0, 1)
    else:
        chance = ndtr(np.log(np.maximum(distinct, 1e-300)[:, None] / age) / cv)
    return np.asarray(chance[which.reshape(ends.shape)])


def _spawning(since_peak_h: Floats, age: Floats, sd_h: float) -> Floats:
    """The share of a day's eggs that is spawned in each hour: a normal curve wrapped round the clock."""
    if np.isnan(since_peak_h).all():
        return np.full((len(since_peak_h), len(age)), 1 / 24)
    off_peak = (since_peak_h[:, None] - age + 12) % 24 - 12
    turns = int(sd_h // 3) + 1 if sd_h > 1.5 else 0
    curve = sum(np.exp(-0.5 * ((off_peak + 24 * k) / sd_h) ** 2) for k in range(-turns, turns + 1))
    return np.asarray(np.maximum(curve / (sd_h * np.sqrt(2 * np.pi)), 1e-100))


def _between(table: Floats, place: Floats) -> Floats:
    """Each row of `table` at a fractional column, by the cubic through the four nearest."""
    left = np.clip(np.floor(np.nan_to_num(place)).astype(np.intp) - 1, 0, table.shape[1] - 4)
    a, b, c, d = np.take_along_axis(table, left[:, None] + np.arange(4), axis=1).T
    x = place - left
    return np.asarray(a + x * (b - a + (x - 1) / 2 * (c - 2 * b + a + (x - 2) / 3 * (d - 3 * (c - b) - a))))


class StageModel:
    """The eggs of each stage that one egg spawned a day would leave, at the stations of `stage_rows`.

    Stations with no eggs add nothing to either sum, so only those `with_eggs` are modelled.
    """

    def __init__(self, rows: pd.DataFrame, spread: Spread, near_z: float = 0.0) -> None:
        def by_stage(name: str) -> Floats:
            return np.asarray(rows[name].to_numpy(float).reshape(-1, rows["stage"].nunique()))

        self.with_eggs = by_stage("density").sum(axis=1) > 0
        self.density, self._start, self._end, since_peak = (
            by_stage(name)[self.with_eggs] for name in ("density", "start_h", "end_h", "since_peak_h")
        )
        if not self.with_eggs.any():
            raise EstimationError("no eggs", "no station has an egg of the stages used")
        self._since_peak, self._spread = since_peak[:, 0], spread
        oldest = self._end.max()
        self._age = np.arange(STEP_H / 2, oldest * np.exp(5 * spread.development_cv) + STEP_H, STEP_H)
        reach = _LOG_RANGE / (np.median(self._end[:, -1]) / 24)
        self._nodes = near_z + np.linspace(-reach, reach, _NODES)

    def expected(self, z: Floats) -> tuple[Floats, Floats]:
        """E and M (E times the mean age in hours) by station, stage and mortality."""
        age, cv = self._age, self._spread.development_cv
        alive = STEP_H * np.exp(-np.outer(age, z) / 24)
        weights, parts = np.hstack([alive, age[:, None] * alive]), []
        for first in range(0, len(self.density), _STATIONS_AT_ONCE):
            some = slice(first, first + _STATIONS_AT_ONCE)
            in_stage = _younger(self._end[some], age, cv) - _younger(self._start[some], age, cv)
            in_stage *= _spawning(self._since_peak[some], age, self._spread.spawning_sd_h)[:, None, :]
            parts.append((in_stage.reshape(-1, len(age)) @ weights).reshape(*in_stage.shape[:2], -1))
        sums = np.concatenate(parts)
        return sums[..., : len(z)], sums[..., len(z) :]

    def at(self, z: Floats) -> tuple[Floats, Floats]:
        """By station and mortality: the production, and how much older the eggs are than expected."""
        E, M = self.expected(z)
        older = np.nan_to_num(divide(M, E) - divide(M.sum(axis=1), E.sum(axis=1))[:, None])
        production = self.density.sum(axis=1)[:, None] / E.sum(axis=1)
        return production, np.einsum("ji,jiz->jz", self.density, older)

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        """Both sums are linear in the stations' weights, so one table serves every resample."""
        return self.at(self._nodes)

    def estimate(self, shares: Floats, z: Floats | None, max_z: float = np.inf) -> tuple[Floats, Floats]:
        """P0 and Z for each row of the stations' `shares` of the sea. NaN where no Z fits."""
        shares, step = shares[:, self.with_eggs], self._nodes[1] - self._nodes[0]
        if z is None:
            older = shares @ self._table[1]
            crossed = (older > 0).argmax(axis=1)
            low, high = crossed - 1.0, crossed + 0.0
            for _ in range(36):
                middle = (low + high) / 2
                above = _between(older, middle) > 0
                low, high = np.where(above, low, middle), np.where(above, middle, high)
            z = np.minimum(np.where(crossed > 0, self._nodes[0] + step * low, np.nan), max_z)
        production = shares @ self._table[0]
        place = (z - self._nodes[0]) / step
        place = np.where((place >= 0) & (place <= _NODES - 1), place, np.nan)
        found = np.exp(_between(np.log(np.where(production > 0, production, np.nan)), place))
        return np.where(production.any(axis=1), found, 0.0), z
