"""The adult parameters without each trawl, transect or counted female, and in each resample."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from depmlib._notebook.resampling.sample import (
    Copies,
    Estimator,
    Label,
    Sample,
    random_numbers,
    replicates,
    resample,
    resample_transects,
)
from depmlib._notebook.statistics.jackknife import STRATUM
from depmlib._notebook.step import Step
from depmlib._shared.estimate import Floats


@dataclass(frozen=True)
class Adults:
    """What `estimator` gives, and what it gives without each trawl and each of the jackknife's units."""

    estimator: Estimator
    values: dict[str, float]
    without_each_trawl: pd.DataFrame
    jackknife: pd.DataFrame


class Trawls(Sample):
    """The adult samples. `copies` has `fish`, `trawls`, `batches` and, in strata, `transects`."""

    def __init__(
        self,
        survey: Step,
        fish: pd.DataFrame,
        trawls: pd.DataFrame,
        batches: pd.DataFrame,
        transects: pd.DataFrame | None = None,
    ) -> None:
        super().__init__(survey, fish=fish, trawls=trawls, batches=batches, transects=transects)
        self.fish, self.trawls, self.batches, self.transects = fish, trawls, batches, transects

    def _transect_units(self, in_sample: pd.Index) -> list[Label]:
        """One that has no trawl is not counted, but still has its part in its stratum's acoustic weight."""
        assert self.transects is not None
        echo = self.transects["length_km"] * self.transects["acoustic_density"]
        fished = set(self.trawls.loc[in_sample, "transect"]) & set(echo.index[echo > 0])
        strata = self.transects.loc[echo.notna(), "stratum"].dropna()
        return [("adults", f"{STRATUM}{stratum}", name, name in fished) for name, stratum in strata.items()]

    def estimate(self, estimator: Estimator) -> Adults:
        """The parameters that are not blank, and their replicates. A transect's trawls go with it."""
        with np.errstate(all="ignore"):
            found = estimator(self.once)
        whole = {name: float(found[name]) for name in "WFSR" if math.isfinite(found.get(name, math.nan))}
        leave_out = partial(self._jackknife, estimator, whole)
        trawls = self.trawls.index
        by_unit = by_trawl = leave_out([("adults", "trawls", name, True) for name in trawls], trawls=trawls)
        in_sample = by_trawl.index.get_level_values("unit")
        if self.transects is not None:
            units = self._transect_units(in_sample)
            by_unit = leave_out(units, trawls=self.trawls["transect"], transects=self.transects.index)
        females = [f"row {row}" for row in self.batches["row"]]
        by_female = leave_out([("adults", "fecundity", name, True) for name in females], batches=females)
        return Adults(
            estimator, whole, by_trawl.set_axis(in_sample.rename("trawl")), pd.concat([by_unit, by_female])
        )

    def _drawn_units(self, adults: Adults) -> Iterator[tuple[dict[str, Floats], Floats]]:
        """The copies of the trawls or of the transects, and how often that draws each trawl."""
        times = self._options.replicates
        if self.transects is None:
            names = self.trawls.index.to_series()
            in_sample = names.where(names.isin(adults.without_each_trawl.index))
            for drawn in resample(in_sample, random_numbers(self.survey, "trawls"), times):
                yield {"trawls": drawn}, drawn
        else:
            transect_of_trawl = self.transects.index.get_indexer(self.trawls["transect"])
            for drawn in resample_transects(self.survey, self.transects, times):
                yield {"transects": drawn}, drawn[transect_of_trawl]

    def _resamples(self, adults: Adults) -> Iterator[Copies]:
        is_common = bool(self.survey.facts.get("fecundity_common"))
        rank = pd.Series(np.argsort(_in_own_order(self.batches)))
        batches = resample(rank, random_numbers(self.survey, "batches", is_common), self._options.replicates)
        fish = _FishDraws(self.fish, self.trawls, random_numbers(self.survey, "fish"))
        for copies, times_drawn in self._drawn_units(adults):
            copies["batches"] = next(batches)
            if self._options.within_trawls:
                copies["fish"] = fish.draw(times_drawn)
            yield self._with(**copies)

    def bootstrap(self, adults: Adults) -> pd.DataFrame:
        """The parameters of each resample: of the trawls or transects, their fish, and the batches."""
        return replicates(adults.estimator, self._resamples(adults), adults.values)


class _FishDraws:
    """Each fish is replaced by one of its own trawl. Those picked for histology are drawn apart."""

    def __init__(self, fish: pd.DataFrame, trawls: pd.DataFrame, rng: np.random.Generator) -> None:
        self._rng = rng
        self._order = _in_own_order(fish)
        fish = fish.iloc[self._order]
        self._trawl = trawls.index.get_indexer(fish["trawl"])
        self._group = fish.groupby(list(fish.filter(["trawl", "sample"])), dropna=False).ngroup().to_numpy()
        self._by_group = np.argsort(self._group, kind="stable")
        self._sizes = np.bincount(self._group)
        self._starts = np.cumsum(self._sizes) - self._sizes

    def draw(self, times_drawn: Floats) -> Floats:
        """Each fish's mean number of copies, over the times that its trawl was drawn."""
        times = times_drawn[self._trawl].astype(int)
        groups = np.repeat(self._group, times)
        picks = self._by_group[self._starts[groups] + self._rng.integers(self._sizes[groups])]
        return np.bincount(self._order[picks], 1 / times[picks], len(self._order)).astype(float)


def _in_own_order(table: pd.DataFrame) -> Any:
    """The rows' places when sorted by their values, so that no draw depends on the order of a file."""
    values = table.drop(columns="row").reset_index(drop=True)
    return values.sort_values(list(values.columns)).index.to_numpy()
