"""The egg production without each transect or tow, and in each resample."""

import math
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from depmlib._notebook.geometry import along_coast
from depmlib._notebook.resampling.sample import (
    Copies,
    Estimator,
    Sample,
    random_numbers,
    replicates,
    resample,
    resample_transects,
)
from depmlib._notebook.statistics.jackknife import STRATUM, deviations, variance_of
from depmlib._notebook.step import Step
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate

#: A fit has run away if the youngest and oldest eggs' survival differs by more than e to this power.
_MAX_LOG_RANGE = 20.0
#: Per day: the step that gives the slope of ln P0 in Z.
_Z_STEP = 0.01


@dataclass(frozen=True)
class Production:
    """What `estimator` gives, and what it gives without each transect."""

    estimator: Estimator
    P0: Estimate
    Z: Estimate
    _jackknife: Callable[[], pd.DataFrame]
    #: The mortality that does not come from these eggs, and the slope of ln P0 in it.
    outside_Z: Estimate | None
    Z_effect: float
    #: What it adds to the variance of ln P0, and to that of Z.
    outside_variances: tuple[float, float]
    #: What the papers' formula found, if the variances are its.
    by_formula: Mapping[str, Any] | None
    is_formula_left_behind: bool
    #: The same estimator with Z held, where the method's covariances with the adults leave Z's error out.
    with_Z_held: "Production | None" = None

    @property
    def residuals(self) -> pd.Series:
        """Of P0 on each transect, from which its covariances with the adult parameters come."""
        if self.by_formula:
            return self.by_formula["residuals"]
        # Leaving a transect out moves the mean away from it.
        errors = -deviations((self.with_Z_held or self).jackknife["P0"])
        return errors.droplevel("source").rename_axis("transect")

    @property
    def jackknife(self) -> pd.DataFrame:
        """It is worked out when it is first needed."""
        return self._jackknife()

    @property
    def jackknife_variance(self) -> float:
        """Of ln P0, from the eggs alone. NaN if it is unknown."""
        P0 = self.jackknife["P0"]
        return float(np.sum(deviations(np.log(P0.where(P0 > 0))).to_numpy() ** 2))


class Tows(Sample):
    """The plankton tows that enter the estimate. `copies` has `tows`, and in strata `transects`."""

    def __init__(self, survey: Step, tows: pd.DataFrame, transects: pd.DataFrame | None = None) -> None:
        super().__init__(survey, tows=tows, transects=transects)
        self.tows, self.transects = tows, transects
        #: A tow with no transect is a unit of its own.
        self.unit = tows["transect"].astype(object).fillna("station " + tows.index.to_series())

    def _without_each_transect(self, estimator: Estimator, whole: Mapping[str, float]) -> pd.DataFrame:
        if self.transects is None:
            as_listed = self.tows["row"].to_numpy().argsort(kind="stable")
            names = along_coast(self.tows.iloc[as_listed], self.unit.iloc[as_listed])
            return self._jackknife(
                estimator, whole, [("eggs", "eggs", x, True) for x in names], tows=self.unit
            )
        stratum = self.transects["stratum"]
        units = [("eggs", f"{STRATUM}{stratum[name]}", name, True) for name in sorted(set(self.unit))]
        return self._jackknife(estimator, whole, units, tows=self.unit, transects=self.transects.index)

    def _checked(self, estimator: Estimator, is_fitted: bool) -> Estimator:
        span_days = self.survey.facts["egg_age_span_h"] / 24

        def checked(copies: Copies, **keywords: float) -> Mapping[str, float]:
            found = estimator(copies, **keywords)
            if not math.isfinite(found["P0"]) or (is_fitted and abs(found["Z"]) * span_days > _MAX_LOG_RANGE):
                raise RuntimeError("the fit ran away")
            return found

        return checked

    def _outside_effects(self, estimator: Estimator, Z: float, step: float) -> tuple[float, float]:
        """The slopes of ln P0 and of Z in the mortality that comes from outside."""
        low, high = (
            replicates(lambda copies, Z=moved: estimator(copies, outside=Z), [self.once], ["P0", "Z"]).iloc[0]
            for moved in (Z - step, Z + step)
        )
        return math.log(high["P0"] / low["P0"]) / (2 * step), (high["Z"] - low["Z"]) / (2 * step)

    def estimate(
        self,
        estimator: Estimator,
        outside_Z: Estimate | None = None,
        formula: Callable[..., Mapping[str, Any] | None] | None = None,
    ) -> Production:
        """P0 and Z, with the variances of `formula(P0, Z, outside_Z)`, or else with the jackknife's.

        The jackknife leaves out each transect in turn, and adds the error of `outside_Z`, which the estimator
        takes as `outside`.
        """
        estimator = self._checked(estimator, is_fitted=not (outside_Z and self.survey.given("Z")))
        try:
            with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
                found = estimator(self.once)
        except (RuntimeError, np.linalg.LinAlgError):
            raise EstimationError(
                "the mortality fit did not converge",
                "the eggs do not settle a finite Z, as when they are nearly all at one end of the age range. "
                "Widen the age limits, try another `eggs.method`, or supply `given.Z`",
            ) from None
        whole = {name: float(found[name]) for name in ("P0", "Z")}
        jackknife = cache(partial(self._without_each_transect, estimator, whole))
        effect, carried, outside_variances = 0.0, 0.0, (0.0, 0.0)
        if outside_Z:
            effect, carried = self._outside_effects(estimator, outside_Z.value, _Z_STEP)
            outside_variances = (math.nan, math.nan)
            if (se := outside_Z.se) is not None:
                across_its_error = self._outside_effects(estimator, outside_Z.value, se or _Z_STEP)[0]
                outside_variances = ((se * across_its_error) ** 2, (se * carried) ** 2)
        by_formula = formula(whole["P0"], whole["Z"], outside_Z) if formula else None
        if by_formula:
            P0, Z = (replace(by_formula[name], value=value) for name, value in whole.items())
        else:
            P0, Z = (Estimate(value, variance_of(deviations(jackknife()[x]))) for x, value in whole.items())
        if outside_Z and not by_formula:
            P0 = P0.plus_variance(outside_Z.scaled(P0.value * effect).variance)
            Z = Z.plus_variance(outside_Z.scaled(carried).variance)
        left_behind = bool(formula) and not by_formula
        return Production(
            estimator, P0, Z, jackknife, outside_Z, effect, outside_variances, by_formula, left_behind
        )

    def without_each_tow(self, production: Production, names: pd.Index | None = None) -> pd.Series:
        """P0 without each of these tows, or of all. The areas stay as they are."""
        names = self.tows.index if names is None else names
        places = np.arange(len(self.tows))
        without = (self._with(tows=places != place) for place in self.tows.index.get_indexer(names))
        return replicates(production.estimator, without, ["P0"])["P0"].set_axis(names)

    def _resamples(self, production: Production) -> Iterator[Copies]:
        times = self._options.replicates
        if self.transects is not None:
            transect_of_tow = self.transects.index.get_indexer(self.tows["transect"])
            for drawn in resample_transects(self.survey, self.transects, times):
                yield self._with(tows=drawn[transect_of_tow], transects=drawn)
            return
        in_sample = self.unit.isin(production.jackknife.index.get_level_values("unit"))
        units = self.unit if self._options.egg_unit == "transect" else self.tows.index.to_series()
        for drawn in resample(units.where(in_sample), random_numbers(self.survey, "tows"), times):
            yield self._with(tows=drawn)

    def bootstrap(self, production: Production) -> pd.DataFrame:
        """P0 and Z of each resample. An outside Z is drawn from a normal curve, and a fitted one capped."""
        outside, cap = production.outside_Z, self._options.max_z_per_day
        rng = random_numbers(self.survey, "Z", "Z" in self.survey.subject.common)

        def estimator(copies: Copies) -> Mapping[str, float]:
            keywords = {"max_Z": cap} if cap else {}
            if outside:
                keywords["outside"] = rng.normal(outside.value, outside.se or 0)
            return production.estimator(copies, **keywords)

        return replicates(estimator, self._resamples(production), ["P0", "Z"])
