"""The jackknife and the bootstrap of a notebook's own estimator.

An estimator is a function of `copies`, which says how often each row of each table counts. The estimate
counts each once; the jackknife gives one unit's rows 0; the bootstrap counts each as often as it is drawn.
"""

import math
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from depmlib._inputs.params.sections import Bootstrap
from depmlib._notebook.geometry import along_coast
from depmlib._notebook.statistics.draws import count_copies, draw_within
from depmlib._notebook.statistics.jackknife import LABELS, STRATUM, deviations, variance_of
from depmlib._notebook.step import Step
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate, Floats

__all__ = ["Tows", "Trawls", "within_groups"]

Copies = SimpleNamespace
Estimator = Callable[..., Mapping[str, float]]
Label = tuple[str, str, str, bool]

#: What SciPy and NumPy raise for a fit that fails.
_FAILURES = (ArithmeticError, EstimationError, RuntimeError, ValueError, np.linalg.LinAlgError)
#: A fit has run away if the youngest and oldest eggs' survival differs by more than e to this power.
_MAX_LOG_RANGE = 20.0
#: Per day: the step that gives the slope of ln P0 in Z.
_Z_STEP = 0.01
#: Resamples are drawn this many at a time.
_BATCH = 250


def replicates(estimator: Estimator, resamples: Iterable[Any], names: Collection[str]) -> pd.DataFrame:
    """A row for each resample. It is blank where the estimator fails."""
    rows = []
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        for copies in resamples:
            try:
                found = estimator(copies)
                rows.append([found[name] for name in names])
            except _FAILURES:
                rows.append([math.nan] * len(names))
    values = np.array(rows, dtype=float).reshape(len(rows), len(names))
    return pd.DataFrame(np.where(np.isfinite(values), values, np.nan), columns=list(names))


def within_groups(
    estimator: Estimator, groups: pd.Series, times: int, seed: int
) -> tuple[dict[str, Estimate], int]:
    """`estimator(copies)` with the variances of a bootstrap within groups, and the resamples fitted."""
    whole = estimator(np.ones(len(groups)))
    rng, group = np.random.default_rng(seed), pd.factorize(groups, sort=True)[0]
    batches = (draw_within(group, min(_BATCH, times - start), rng) for start in range(0, times, _BATCH))
    resamples = (copies for drawn in batches for copies in count_copies(drawn, len(groups)))
    found = replicates(estimator, resamples, whole).dropna()
    variances = found.var() if np.bincount(group).min() > 1 else found.var() * np.nan
    return {name: Estimate(float(whole[name]), float(variances[name])) for name in whole}, len(found)


def random_numbers(survey: Step, name: str, is_common: bool = False) -> np.random.Generator:
    """Regions draw alike what they have in common, and apart all else, so their replicates can be added."""
    options = survey.settings.biomass_options.bootstrap
    assert options is not None
    return np.random.default_rng([options.seed, *f"{name}/{'' if is_common else survey.region}".encode()])


def _resample(units: pd.Series, rng: np.random.Generator, times: int) -> Iterator[Floats]:
    """How often each row's unit is drawn, in each resample. A row with no unit always counts once."""
    unit_of_row, names = pd.factorize(units, sort=True)
    for _ in range(times):
        drawn = np.bincount(rng.integers(len(names) or 1, size=len(names)), minlength=len(names))
        yield np.append(drawn, 1.0)[unit_of_row]


def _resample_transects(survey: Step, transects: pd.DataFrame, times: int) -> Iterator[Floats]:
    """Within strata, and from the survey's whole list, so that the eggs and the adults get the same ones."""
    listed = survey.tables["transects"].set_index("transect")["stratum"].sort_index()
    stratum = pd.factorize(listed, use_na_sentinel=False)[0]
    place, rng = listed.index.get_indexer(transects.index), random_numbers(survey, "transects")
    for _ in range(times):
        yield count_copies(draw_within(stratum, 1, rng), len(listed))[0, place]


def changes(table: pd.DataFrame, whole: Mapping[str, float]) -> Any:
    """Whether each replicate differs from the estimate. A unit that changes nothing is not in the sample."""
    estimates = np.array([whole[name] for name in table], dtype=float)
    return ~np.isclose(table.to_numpy(), estimates, rtol=1e-12, atol=0, equal_nan=True).all(axis=1)


class _Sample:
    def __init__(self, survey: Step, **tables: pd.DataFrame | None) -> None:
        self.survey = survey
        #: Every row counts once.
        self.once = Copies(**{name: np.ones(len(x)) for name, x in tables.items() if x is not None})

    def _with(self, **copies: Any) -> Copies:
        return Copies(**vars(self.once) | {name: np.asarray(x, dtype=float) for name, x in copies.items()})

    def _jackknife(
        self, estimator: Estimator, whole: Mapping[str, float], units: Sequence[Label], **unit_of_row: Any
    ) -> pd.DataFrame:
        """The estimates without each unit. `unit_of_row` names the unit of each row, by table."""
        labels = {table: np.asarray(names, dtype=object) for table, names in unit_of_row.items()}
        subsets = (
            self._with(**{table: names != unit for table, names in labels.items()}) for _, _, unit, _ in units
        )
        table = replicates(estimator, subsets, whole)
        table.index = pd.MultiIndex.from_tuples(list(units), names=LABELS)
        return table[changes(table, whole)]

    @property
    def _options(self) -> Bootstrap:
        options = self.survey.settings.biomass_options.bootstrap
        assert options is not None
        return options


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


class Tows(_Sample):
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
            for drawn in _resample_transects(self.survey, self.transects, times):
                yield self._with(tows=drawn[transect_of_tow], transects=drawn)
            return
        in_sample = self.unit.isin(production.jackknife.index.get_level_values("unit"))
        units = self.unit if self._options.egg_unit == "transect" else self.tows.index.to_series()
        for drawn in _resample(units.where(in_sample), random_numbers(self.survey, "tows"), times):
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


@dataclass(frozen=True)
class Adults:
    """What `estimator` gives, and what it gives without each trawl and each of the jackknife's units."""

    estimator: Estimator
    values: dict[str, float]
    without_each_trawl: pd.DataFrame
    jackknife: pd.DataFrame


class Trawls(_Sample):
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

    def _resample_trawls(self, adults: Adults) -> Iterator[dict[str, Floats]]:
        times = self._options.replicates
        if self.transects is None:
            names = self.trawls.index.to_series()
            in_sample = names.where(names.isin(adults.without_each_trawl.index))
            rng = random_numbers(self.survey, "trawls")
            return ({"trawls": drawn} for drawn in _resample(in_sample, rng, times))
        drawn = _resample_transects(self.survey, self.transects, times)
        return ({"trawls": self.once.trawls, "transects": copies} for copies in drawn)

    def _resamples(self, adults: Adults) -> Iterator[Copies]:
        rng = random_numbers(self.survey, "fish")
        is_common = bool(self.survey.facts.get("fecundity_common"))
        batch = pd.Series(np.argsort(_in_own_order(self.batches)))
        batches = _resample(
            batch, random_numbers(self.survey, "batches", is_common), self._options.replicates
        )
        order = _in_own_order(self.fish)
        fish = self.fish.iloc[order]
        trawl_of_fish = self.trawls.index.get_indexer(fish["trawl"])
        # Females that were picked for histology are drawn apart from the random fish of their trawl.
        picked = fish["sample"].eq("histology").to_numpy() if "sample" in fish else 0
        group = pd.factorize(2 * trawl_of_fish + picked)[0]
        by_group, sizes = np.argsort(group, kind="stable"), np.bincount(group)
        starts = np.cumsum(sizes) - sizes
        if self.transects is not None:
            transect_of_trawl = self.transects.index.get_indexer(self.trawls["transect"])
        for drawn in self._resample_trawls(adults):
            if len(self.batches):
                drawn["batches"] = next(batches)
            if self._options.within_trawls:
                times = drawn["trawls"] if self.transects is None else drawn["transects"][transect_of_trawl]
                times = times[trawl_of_fish].astype(int)
                places = np.repeat(group, times)
                picks = by_group[starts[places] + rng.integers(sizes[places])]
                drawn["fish"] = np.bincount(order[picks], 1 / times[picks], len(order)).astype(float)
            yield self._with(**drawn)

    def bootstrap(self, adults: Adults) -> pd.DataFrame:
        """The parameters of each resample: of the trawls or transects, their fish, and the batches."""
        return replicates(adults.estimator, self._resamples(adults), adults.values)


def _in_own_order(table: pd.DataFrame) -> Any:
    """The rows' places when sorted by their values, so that no draw depends on the order of a file."""
    values = table.drop(columns="row").reset_index(drop=True)
    return values.sort_values(list(values.columns)).index.to_numpy()
