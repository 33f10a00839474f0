"""Named checks of a survey. Each says what it found, and what to do if it failed."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from depmlib._notebook.geometry import along_coast, along_transects
from depmlib._notebook.statistics.line import Line
from depmlib._notebook.statistics.ratio import RatioEstimate, ratio_estimate
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import Check, finding
from depmlib._shared.languages import translatable
from depmlib._shared.numbers import day
from depmlib._shared.words import word

__all__ = [
    "Check",
    "day0_sampling",
    "eggs_at_edge",
    "enough_transects",
    "enough_trawls",
    "every_week",
    "fecundity_sample",
    "hydration_correction",
    "influence",
    "jackknife_support",
    "mortality_above_zero",
    "same_volume",
    "strata_sampled",
    "temperature_range",
    "units_by_group",
]

# Armstrong et al. (1988) advise about eight transects to a stratum. The other limits are this kit's own.
_MIN_TRANSECTS = 8
_MIN_TRAWLS = 20
_MIN_DEGREES_OF_FREEDOM = 3
_MAX_INFLUENCE = 0.10
_MAX_EDGE_SHARE = 0.02
_MAX_WEIGHT_DIFFERENCE = 0.15
_MAX_VOLUME_SHORTFALL = 0.02
_ONE_SIDED_5_PERCENT = 1.645


def mortality_above_zero(Z: Estimate) -> Check:
    """Eggs can only die, but a fitted mortality can come out negative."""
    return finding("mortality", "caveat", Z.value > 0, Z=Z.value)


def influence(change: pd.Series, unit: str) -> Check:
    """One `unit` ("tow" or "trawl") should not drive the result. `change` is ranked, largest first."""
    largest = float(change.iloc[0])
    found = {"name": change.index[0], "change": None if np.isnan(largest) else largest}
    return finding("influence", "caveat", abs(largest) <= _MAX_INFLUENCE, unit, limit=_MAX_INFLUENCE, **found)


def jackknife_support(jackknife: Estimate) -> Check:
    """The jackknife's degrees of freedom count the transects or trawls that carry the variance."""
    enough = (jackknife.df or np.inf) >= _MIN_DEGREES_OF_FREEDOM
    return finding("jackknife_support", "caveat", enough, df=jackknife.df, least=_MIN_DEGREES_OF_FREEDOM)


def day0_sampling(fish: pd.DataFrame, rule: str) -> Check:
    """As many females spawn tonight as last night, so more day-0 than day-1 females means a biased trawl."""
    mature_female = (fish["sex"] == "female") & fish["mature"].fillna(False).astype(bool)
    examined = fish[mature_female & fish["spawned"].notna()]
    return day0_scores(pd.crosstab(examined["trawl"], examined["spawned"]), rule)


def day0_scores(scores: pd.DataFrame, rule: str) -> Check:
    """`scores` counts each trawl's females by the state of their ovaries."""
    examined, days = scores.sum(axis=1), scores.reindex(columns=["day0", "day1"], fill_value=0)
    difference = ratio_estimate((days["day0"] - days["day1"]) / examined, examined).estimate
    excess = difference.se is not None and difference.value > _ONE_SIDED_5_PERCENT * difference.se
    adjusted = rule in ("day1_adjusted", "day1_day2_mean")
    return finding("day0", "caveat", adjusted or not excess, excess=excess, **(days.sum() / examined.sum()))


def enough_trawls(count: int) -> Check:
    """Few trawls give an unreliable variance, and one gives none."""
    return finding("trawls", "caveat", count >= _MIN_TRAWLS, count=count, least=_MIN_TRAWLS)


def enough_transects(counts: pd.Series, kind: str) -> Check:
    """`counts` has the transects with data of a `kind` ("eggs" or "trawls") in each stratum or group."""
    enough = (counts >= _MIN_TRANSECTS).all()
    return finding("transects", "caveat", enough, kind, counts=counts.to_dict(), least=_MIN_TRANSECTS)


def units_by_group(result: RatioEstimate, strata: pd.DataFrame) -> pd.Series:
    """The transects behind `result` in each `group` of strata, or each stratum that has no group."""
    names = strata.index.to_series()
    return result.strata["units"].groupby(strata.get("group", names).fillna(names)).sum()


def strata_sampled(results: Mapping[str, RatioEstimate]) -> Check:
    """A stratum with one transect has no variance, and one with none has no mean."""
    faults: dict[tuple[str, int], list[str]] = {}
    for parameter, result in results.items():
        for stratum, units in result.strata["units"].items():
            if units < 2:
                faults.setdefault((stratum, units), []).append(parameter)
    about = "eggs" if "P0" in results else "trawls"
    return finding("strata", "caveat", not faults, about, parameters=list(results), faults=faults)


def eggs_at_edge(stations: pd.DataFrame, eggs: pd.Series) -> Check:
    """Eggs at the seaward end of a transect, or on the outermost ones, may run on beyond the survey.

    `eggs` is each station's count of all stages.
    """
    line, place = along_transects(stations)
    order = along_coast(stations, line)
    edge = (place == place.groupby(line).transform("max")) | line.isin([order[0], order[-1]])
    abundance = eggs / stations["sampled_m2"] * stations["area_km2"]
    share = float(abundance[edge].sum() / abundance.sum())
    return finding("open_edge", "caveat", share <= _MAX_EDGE_SHARE, share=share, limit=_MAX_EDGE_SHARE)


def temperature_range(temperature_c: pd.Series, stated: tuple[float, float]) -> Check:
    """An ageing model holds only over the temperatures at which it was fitted."""
    outside = int((~temperature_c.dropna().between(*stated)).sum())
    found = {"outside": outside, "stations": temperature_c.count(), "low": stated[0], "high": stated[1]}
    return finding("temperature_range", "caveat", outside == 0, **found)


def fecundity_sample(line: Line, population_g: float) -> Check:
    """The fecundity line is most reliable near the mean ovary-free weight of the fish it was fitted to."""
    alike = abs(line.mean_x / population_g - 1) <= _MAX_WEIGHT_DIFFERENCE
    return finding(
        "fecundity_fish",
        "caveat",
        alike,
        sample=line.mean_x,
        population=population_g,
        limit=_MAX_WEIGHT_DIFFERENCE,
    )


def hydration_correction(fish: pd.DataFrame) -> Check:
    """A hydrated female whose weight could not be corrected still carries the water in her ovaries."""
    count = int(fish["uncorrected"].sum())
    return finding("hydration_correction", "caveat", count == 0, count=count)


@translatable
def _some(dates: pd.DatetimeIndex) -> str:
    some = ", ".join(day(date, short=True) for date in dates[:3])
    return word("phrases.and_more", some=some, more=len(dates) - 3) if len(dates) > 3 else some


def same_volume(volume_m3: pd.Series) -> Check:
    """Weekly production is a sum over stations, so a date that lacks some of them comes out too low."""
    short = volume_m3.index[volume_m3 < (1 - _MAX_VOLUME_SHORTFALL) * volume_m3.median()]
    return finding("same_volume", "doubt", short.empty, dates="" if short.empty else _some(short))


def every_week(notes: pd.Series) -> Check:
    """`notes` says, by date, why a biomass or its variance is missing."""
    causes = notes[notes != ""]
    dates = {cause: _some(of_cause.index) for cause, of_cause in causes.groupby(causes)}
    return finding("every_week", "caveat", causes.empty, causes=dates, count=len(notes))
