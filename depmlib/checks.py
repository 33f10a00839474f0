"""Named checks of a survey. Each says what it found, and what to do if it failed."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from depmlib._findings import Check
from depmlib._methods.areas import along_transects
from depmlib._methods.estimate import Estimate
from depmlib._methods.fish import is_mature_female
from depmlib._methods.line import Line
from depmlib._methods.ratio import RatioEstimate, ratio_estimate
from depmlib._numbers import amount, percent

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
    return Check(
        "Egg mortality",
        Z.value > 0,
        f"Egg mortality, {amount(Z.value, '1/day')}, is {'above' if Z.value > 0 else 'not above'} zero.",
        "A mortality that is not above zero makes the egg production too low. Check the ageing and the "
        "age limits, and compare a run with a long-term mean as given.Z.",
    )


def influence(change: pd.Series, unit: str) -> Check:
    """One `unit` ("tow" or "trawl") should not drive the result. `change` is ranked, largest first."""
    name, largest = change.index[0], float(change.iloc[0])
    effect = f"{'raises' if largest > 0 else 'lowers'} the result by {abs(largest):.1%}"
    if np.isnan(largest):
        effect = "leaves no estimate"
    return Check(
        f"Most influential {unit}",
        abs(largest) <= _MAX_INFLUENCE,
        f"Leaving out {unit} {name} {effect} (limit {percent(_MAX_INFLUENCE)}).",
        f"Confirm that {unit}'s record. If it is right, keep it, and tell the reader how much rests on it.",
    )


def jackknife_support(jackknife: Estimate) -> Check:
    """The jackknife's degrees of freedom count the transects or trawls that carry the variance."""
    df = jackknife.df or np.inf
    return Check(
        "Samples behind the interval",
        df >= _MIN_DEGREES_OF_FREEDOM,
        f"The jackknife has {df:.1f} degrees of freedom (at least {_MIN_DEGREES_OF_FREEDOM} advised).",
        "The result rests on one or two transects or trawls, which is why that interval is so wide. Confirm "
        "their records, and do not quote a narrower interval in its place.",
    )


def day0_sampling(fish: pd.DataFrame, rule: str) -> Check:
    """As many females spawn tonight as last night, so more day-0 than day-1 females means a biased trawl."""
    examined = fish[is_mature_female(fish) & fish["spawned"].notna()]
    day0, day1 = (examined["spawned"] == day for day in ("day0", "day1"))
    by_trawl = (day0.astype(float) - day1).groupby(examined["trawl"])
    excess = ratio_estimate(by_trawl.mean(), by_trawl.size()).estimate
    oversampled = excess.se is not None and excess.value > _ONE_SIDED_5_PERCENT * excess.se
    message = (
        f"Of the females examined, {percent(day0.mean())} are day 0 and {percent(day1.mean())} are day 1."
    )
    message += f" An excess of day 0 is {'significant' if oversampled else 'not shown'} at the 5% level."
    if oversampled and rule == "day1_adjusted":
        message += " The spawning fraction is adjusted for it."
    return Check(
        "Day-0 females",
        not oversampled or rule == "day1_adjusted",
        message,
        "The trawl takes too many spawning females. Set adults.spawning_fraction to day1_adjusted.",
    )


def enough_trawls(count: int) -> Check:
    """Few trawls give an unreliable variance, and one gives none."""
    found = "There is one trawl, so variances between trawls are unknown"
    return Check(
        "Number of trawls",
        count >= _MIN_TRAWLS,
        (found if count == 1 else f"{count} trawls have mature females")
        + f" (at least {_MIN_TRAWLS} advised).",
        "The adult variances are themselves uncertain. Quote the jackknife interval, which allows for that.",
    )


def enough_transects(counts: pd.Series, kind: str) -> Check:
    """`counts` has the transects with data of a `kind` ("eggs" or "trawls") in each stratum or group."""
    found = ", ".join(f"{count} in {name}" for name, count in counts.items())
    return Check(
        f"Number of transects with {kind}",
        bool((counts >= _MIN_TRANSECTS).all()),
        f"Transects with {kind}: {found} (at least {_MIN_TRANSECTS} advised).",
        "A variance from so few transects is unreliable. Quote the jackknife interval and, in a stratified "
        "survey, join small strata with the group column.",
    )


def units_by_group(result: RatioEstimate, strata: pd.DataFrame) -> pd.Series:
    """The transects behind `result` in each `group` of strata, or each stratum that has no group."""
    names = strata.index.to_series()
    return result.strata["units"].groupby(strata.get("group", names).fillna(names)).sum()


def strata_sampled(results: Mapping[str, RatioEstimate]) -> Check:
    """A stratum with one transect has no variance, and one with none has no mean."""
    faults: dict[str, list[str]] = {}
    for parameter, result in results.items():
        for stratum, units in result.strata["units"].items():
            if units < 2:
                effect = (
                    "one transect, so the variance is unknown" if units else "no transect, so it is left out"
                )
                faults.setdefault(f"Stratum {stratum} has {effect}", []).append(parameter)
    found = " ".join(f"{fault} ({', '.join(parameters)})." for fault, parameters in faults.items())
    return Check(
        f"Strata sampled for {', '.join(results)}",
        not faults,
        found or "Every stratum has two or more transects.",
        "Merge that stratum with a neighbour in the strata and transects tables.",
    )


def eggs_at_edge(stations: pd.DataFrame, eggs: pd.Series) -> Check:
    """Eggs at the seaward end of a transect, or on the outermost ones, may run on beyond the survey.

    `eggs` is each station's count of all stages.
    """
    line, place = along_transects(stations)
    order = pd.Series(line.unique(), line.unique())
    if {"latitude", "longitude"} <= set(stations):
        centres = stations[["longitude", "latitude"]].groupby(line).mean().dropna()
        if len(centres) > 1:
            centred = (centres - centres.mean()) * [np.cos(np.radians(centres["latitude"].mean())), 1]
            order = centred @ np.linalg.svd(centred, full_matrices=False)[2][0]
    edge = (place == place.groupby(line).transform("max")) | line.isin([order.idxmin(), order.idxmax()])
    abundance = eggs / stations["sampled_m2"] * stations["area_km2"]
    share = float(abundance[edge].sum() / abundance.sum())
    return Check(
        "Eggs at the survey's open edge",
        share <= _MAX_EDGE_SHARE,
        f"{percent(share)} of the eggs are at the seaward ends of transects or on the two outermost "
        f"transects (limit {percent(_MAX_EDGE_SHARE)}).",
        "Spawning may go on outside the survey, and then the biomass is too low. Report it as that of the "
        "area surveyed.",
    )


def temperature_range(temperature_c: pd.Series, stated: tuple[float, float]) -> Check:
    """An ageing model holds only over the temperatures at which it was fitted."""
    outside = int((~temperature_c.dropna().between(*stated)).sum())
    return Check(
        "Temperature range of the ageing model",
        outside == 0,
        f"{outside} of {temperature_c.count()} fitted stations have a temperature outside "
        f"{stated[0]:g} to {stated[1]:g} °C.",
        "Their eggs' ages are extrapolated. Check the temperatures, or use a model that covers them.",
    )


def fecundity_sample(line: Line, population_g: float) -> Check:
    """The fecundity line is most reliable near the mean ovary-free weight of the fish it was fitted to."""
    return Check(
        "Size of the fecundity fish",
        abs(line.mean_x / population_g - 1) <= _MAX_WEIGHT_DIFFERENCE,
        f"The fecundity fish's mean ovary-free weight is {amount(line.mean_x, 'g')}, against "
        f"{amount(population_g, 'g')} for all females (limit {percent(_MAX_WEIGHT_DIFFERENCE)} apart).",
        "F leans on the line far from its centre. Count the eggs of more females of the usual size.",
    )


def hydration_correction(fish: pd.DataFrame) -> Check:
    """A hydrated female whose weight could not be corrected still carries the water in her ovaries."""
    count = int(fish["uncorrected"].sum())
    return Check(
        "Hydration correction",
        count == 0,
        f"{count} hydrated females keep their measured weight."
        if count
        else "No hydrated female keeps her measured weight.",
        "Their weights are too high. Record ovary-free weights for them, and for at least three mature "
        "females that are not hydrated.",
    )


def _some(dates: pd.Index) -> str:
    more = f" and {len(dates) - 3} more" if len(dates) > 3 else ""
    return ", ".join(dates[:3].strftime("%Y-%m-%d")) + more


def same_volume(volume_m3: pd.Series) -> Check:
    """Weekly production is a sum over stations, so a date that lacks some of them comes out too low."""
    short = volume_m3.index[volume_m3 < (1 - _MAX_VOLUME_SHORTFALL) * volume_m3.median()]
    found = "the usual volume on every date" if short.empty else f"too little water on {_some(short)}"
    return Check(
        "Water sampled on each date",
        short.empty,
        f"The stations stand for {found}.",
        "Production on those dates is too low. Share a missed station's volume among its neighbours.",
    )


def every_week(notes: pd.Series) -> Check:
    """`notes` says, by date, why a biomass or its variance is missing."""
    causes = notes[notes != ""]
    found = " ".join(
        f"{cause.capitalize()}: {_some(dates.index)}." for cause, dates in causes.groupby(causes)
    )
    return Check(
        "Biomass on each date",
        causes.empty,
        found or f"All {len(notes)} dates have a biomass and an interval.",
        "Widen weekly.window_weeks, or use B_long_term in weekly.csv for those dates.",
    )
