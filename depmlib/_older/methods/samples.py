"""A survey's eggs and adults, as functions of how often each sampling unit counts.

Influence, the jackknife and the bootstrap differ only in the weights that they pass to these.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from depmlib._notebook.statistics.draws import count_copies
from depmlib._notebook.statistics.line import weighted_lines
from depmlib._older.methods import adults
from depmlib._older.methods.design import TransectDesign
from depmlib._older.methods.fish import means_of
from depmlib._older.methods.mortality import weighted_curves
from depmlib._older.methods.power import fecundity_terms, weighted_powers
from depmlib._older.methods.stages import Spread, StageModel
from depmlib._older.methods.strata import membership, survey_mean
from depmlib._older.methods.transect_eggs import at_age_zero, class_mortality, row_design
from depmlib._shared.estimate import Estimate, Floats, Integers, divide

#: The terms that every sample has. Fish are put in their order, so that no draw depends on the file's.
TERMS = [f"{name}_{part}" for name in ("W", "W_free", "R", "S") for part in ("sum", "size")]
#: Groups of fish that were resampled: their rows of `terms`, the drawn trawls that they serve, and the
#: positions in the group that were drawn for each of those.
FishDraws = list[tuple[Integers, Integers, Integers]]


@dataclass(frozen=True)
class EggSample:
    """The rows of `egg_densities`, or under `method="stages"` those of each stage, and how they are fitted.

    `transects` and `strata` belong to a survey in strata, and `dispersion` to `"glm"`, whose resamples
    keep it fixed. A `Z` that is supplied is not refitted.
    """

    rows: pd.DataFrame
    method: str = "nls"
    transects: pd.DataFrame | None = None
    strata: pd.DataFrame | None = None
    dispersion: float | None = None
    Z: Estimate | None = None
    spread: Spread | None = None

    @cached_property
    def _stations(self) -> pd.DataFrame:
        """The first row of each station, in order of name."""
        return self.rows.drop_duplicates("station").set_index("station").sort_index()

    @cached_property
    def _station_of_row(self) -> Integers:
        return np.asarray(self._stations.index.get_indexer(self.rows["station"]))

    @cached_property
    def _design(self) -> TransectDesign:
        assert self.transects is not None and self.strata is not None
        if self.method == "stages":
            return TransectDesign(self._stations, self.transects, self.strata)
        return row_design(self.rows, self.transects, self.strata)

    @cached_property
    def _model(self) -> StageModel:
        assert self.spread is not None
        return StageModel(self.rows, self.spread, self.Z.value if self.Z else 0.0)

    def _shares(self, copies: Floats) -> Floats:
        """Under `stages`: each station's share of the sea."""
        if self.transects is not None:
            return self._design.shares(copies)
        weights = copies * self._stations["area_km2"].to_numpy(float)
        return np.nan_to_num(divide(weights, weights.sum(axis=1, keepdims=True)))

    def _estimate(self, copies: Floats, max_z: float = np.inf, z: Floats | None = None) -> dict[str, Floats]:
        """P and Z of each resample: a row of `copies`, which counts how often each station is in it."""
        if z is None and self.Z is not None:
            z = np.full(len(copies), self.Z.value)
        if self.method == "stages":
            p, z = self._model.estimate(self._shares(copies), z, max_z)
            return {"P": p, "Z": z}
        # `take` keeps each resample's rows side by side in memory, which the fits need to be quick.
        copies = copies.take(self._station_of_row, axis=1)
        if self.method != "transect":
            p, z = weighted_curves(self.rows, copies, self.method, self.dispersion, z, max_z)
            return {"P": p, "Z": z}
        assert self.transects is not None and self.strata is not None
        if z is None:
            z = np.minimum(class_mortality(self.rows, self.transects, self.strata, copies), max_z)
        return {"P": (self._design.shares(copies) * at_age_zero(self.rows, z)).sum(axis=1), "Z": z}

    def _whole(self) -> tuple[float, float]:
        """P and Z of the sample itself."""
        fit = self._estimate(np.ones((1, len(self._stations))))
        return float(fit["P"][0]), float(fit["Z"][0])

    def _mortality_effect(self, z: float, step: float = 0.01) -> float:
        """The change in ln P for each unit of a Z that is held fixed: the eggs' mean age in days."""
        low, high = self._estimate(np.ones((2, len(self._stations))), z=z + np.array([-step, step]))["P"]
        return float(np.log(high / low) / (2 * step))


@dataclass(frozen=True)
class AdultSample:
    """The rows of `fish_terms`, the `fecundity` fish (None if F is given) and how trawls are weighted.

    `trawls` is indexed by trawl; leave it out to weight by sample size. It has `raising_factor`, and
    `transect` where `transects` and `strata` are given. S is pooled if `terms` has `S_examined`.
    """

    terms: pd.DataFrame
    fecundity: pd.DataFrame | None = None
    trawls: pd.DataFrame | None = None
    transects: pd.DataFrame | None = None
    strata: pd.DataFrame | None = None
    preserved_weight_factor: float = 1.0
    fecundity_model: str = "line"

    @cached_property
    def _sums(self) -> pd.DataFrame:
        """The totals of each trawl that counts, in order of name."""
        sums = self.terms.groupby("trawl")[TERMS + list(self.terms.filter(["S_examined"]))].sum()
        counts = sums.any(axis=1)
        if self.trawls is not None:
            counts &= self.trawls["raising_factor"].reindex(sums.index) > 0
        if self.trawls is not None and self.transects is not None:
            counts &= self.trawls["transect"].reindex(sums.index).isin(self.transects.index)
        return sums[counts]

    @cached_property
    def _terms(self) -> Floats:
        return np.ascontiguousarray(self.terms[self._sums.columns].to_numpy(float))

    @cached_property
    def _trawl_of_fish(self) -> Integers:
        return np.asarray(self._sums.index.get_indexer(self.terms["trawl"]))

    @cached_property
    def _fecundity(self) -> Floats | None:
        """Ovary-free weight and batch fecundity, in an order that does not depend on the file's."""
        if self.fecundity is None:
            return None
        columns = ["ovary_free_weight_g", "batch_fecundity"]
        return np.asarray(self.fecundity[columns].dropna().sort_values(columns).to_numpy(float))

    @cached_property
    def _raising_factors(self) -> Floats | None:
        if self.trawls is None:
            return None
        return np.asarray(self.trawls["raising_factor"][self._sums.index].to_numpy(float))

    @cached_property
    def _transect_of_trawl(self) -> Integers:
        assert self.trawls is not None and self.transects is not None
        return np.asarray(self.transects.index.get_indexer(self.trawls["transect"][self._sums.index]))

    def _totals(self, trawl: Integers, fish: FishDraws) -> dict[str, Floats]:
        """The sums of the terms in each drawn trawl."""
        sums = np.zeros((len(trawl), self._sums.shape[1])) if fish else self._sums.to_numpy(float)[trawl]
        for rows, places, drawn in fish:
            sums[places] += count_copies(drawn, len(rows)) @ self._terms[rows]
        return dict(zip(self._sums.columns, sums.T, strict=True))

    def _power_totals(self, copies: Floats, resample: Integers, trawl: Integers, fish: FishDraws) -> Floats:
        """The sum of its females' fecundities in each drawn trawl, on the curve of its own resample."""
        assert self._fecundity is not None
        x, y = self._fecundity.T
        level, exponent = (fit[:, None] for fit in weighted_powers(x, y, copies))
        free, totals = self.terms["W_free_sum"].to_numpy(float), np.zeros(len(trawl))
        curve = resample if len(copies) > 1 else 0 * resample
        if not fish:
            member = self._trawl_of_fish[:, None] == np.arange(len(self._sums))
            return np.asarray((fecundity_terms(free, np.exp(level), exponent) @ member)[curve, trawl])
        for rows, places, drawn in fish:
            each = fecundity_terms(free[rows], np.exp(level[curve[places]]), exponent[curve[places]])
            totals[places] += (count_copies(drawn, len(rows)) * each).sum(axis=1)
        return totals

    def _estimate(
        self,
        unit_transects: Integers | None,
        units: tuple[int, int],
        unit: Integers,
        trawl: Integers,
        fish: FishDraws,
        fecundity_copies: Floats | None = None,
    ) -> dict[str, Floats]:
        """W, F, S and R of each resample, from a list of drawn trawls and any draws of their `fish`.

        `units` is (resamples, sampling units in each), and `unit` is each drawn trawl's flat position
        in that grid. In a transect design, `unit_transects` gives each unit's transect, or −1 for none;
        in a trawl design there is one unit for each resample.
        """
        totals = self._totals(trawl, fish)
        if self._fecundity is not None and fecundity_copies is None:
            fecundity_copies = np.ones((1, len(self._fecundity)))
        if fecundity_copies is not None and self.fecundity_model == "power":
            totals["F_sum"] = self._power_totals(fecundity_copies, unit // units[1], trawl, fish)
        values = means_of(totals)
        k = None if self._raising_factors is None else self._raising_factors[trawl]
        means = {}
        for name, value in values.items():
            weights = adults.trawl_weights(values | totals, name, k, unit_transects is not None)
            means[name] = adults.unit_means(value, weights, unit, units[0] * units[1]).reshape(units)
        if unit_transects is None:
            survey = {name: mean[:, 0] for name, mean in means.items()}
        else:
            survey = self._across_transects(means, unit_transects)
        result: dict[str, Floats] = {name: survey[name] for name in ("W", "R", "S", "F") if name in survey}
        if "S_top" in survey:
            result["S"] = divide(survey["S_top"], survey["S_bottom"])
        if self._fecundity is not None and fecundity_copies is not None and "F" not in result:
            intercept, slope = weighted_lines(self._fecundity[:, 0], self._fecundity[:, 1], fecundity_copies)
            result["F"] = intercept + slope * survey["W_free"]
        return result

    def _across_transects(self, means: dict[str, Floats], drawn: Integers) -> dict[str, Floats]:
        assert self.transects is not None and self.strata is not None
        length, density = (
            self.transects[name].to_numpy(float)[drawn] for name in ("length_km", "acoustic_density")
        )
        # Units stay in their stratum, so the transects' own membership serves every resample.
        member = membership(self.transects["stratum"], self.strata.index)
        area, length = self.strata["area_km2"].to_numpy(float), np.where(drawn < 0, 0.0, length)
        weights = adults.acoustic_weights(means["R"], means["W"], length, density, member, area)
        result = {}
        for name, values in means.items():
            of_transects, of_strata = weights[adults.of_females(name)]
            result[name] = survey_mean(values, of_transects, member, of_strata)
        return result | {"W_free": result["W"] / self.preserved_weight_factor}

    def _without(
        self, trawl_kept: Floats, transect_kept: Floats | None = None, fecundity_kept: Floats | None = None
    ) -> dict[str, Floats]:
        """The estimates from subsets: each row of the arrays marks the trawls, transects and fish kept."""
        resample, trawl = np.nonzero(trawl_kept)
        if self.transects is None:
            return self._estimate(None, (len(trawl_kept), 1), resample, trawl, [], fecundity_kept)
        units = (len(trawl_kept), len(self.transects))
        drawn = np.where(np.ones(units) if transect_kept is None else transect_kept, np.arange(units[1]), -1)
        unit = resample * units[1] + self._transect_of_trawl[trawl]
        return self._estimate(drawn, units, unit, trawl, [], fecundity_kept)
