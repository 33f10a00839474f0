"""The survey's adult parameters: their means, variances and covariances, and the fish by class."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from depmlib._inputs.params.model import SHARED
from depmlib._notebook import checks, plots
from depmlib._notebook.output import titled
from depmlib._notebook.pages.common import adult_options, filled, has_positions, known, tex_of
from depmlib._notebook.pages.eggs import say_left_behind
from depmlib._notebook.pages.fish import STATES
from depmlib._notebook.plots import figures
from depmlib._notebook.resampling import Adults, Trawls
from depmlib._notebook.statistics.delta import residual_covariances
from depmlib._notebook.statistics.jackknife import deviations, variance_of
from depmlib._notebook.statistics.line import Line
from depmlib._notebook.statistics.ratio import RatioMean, RatioOfMeans
from depmlib._notebook.step import SAME, Step
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate, Floats
from depmlib._shared.findings import finding
from depmlib._shared.languages import translatable
from depmlib._shared.numbers import localised
from depmlib._shared.quantities import ADULT_PARAMETERS

__all__ = ["by_class", "classes_of", "inspect", "means", "record"]

Means = Mapping[str, RatioMean | RatioOfMeans]
SurveyMean = Callable[[pd.DataFrame, str, Any], RatioMean]

_LACKING = {
    "W": ("no mature females", "no trawl has a weighed mature female; supply `given.W`"),
    "S": ("no ovaries examined", "`spawned` is blank for every mature female; supply `given.S`"),
    "R": ("no sexed fish", "no trawl has weighed fish of known sex; supply `given.R`"),
    "F": ("no ovary-free weights", "no mature female has one, so F is unknown; supply `given.F`"),
}


def _parts(found: Means) -> dict[str, RatioMean]:
    """Each mean that has a value, with a pooled S as its two."""
    parts: dict[str, RatioMean] = {}
    for name in (name for name in ADULT_PARAMETERS if math.isfinite(found[name].value)):
        mean = found[name]
        parts |= {name: mean} if isinstance(mean, RatioMean) else {"S_top": mean.top, "S_bottom": mean.bottom}
    return parts


def _show_trawls(survey: Step, sample: Trawls, parts: Mapping[str, RatioMean]) -> None:
    """Each trawl's weight in each mean, and the two sums whose ratio is that mean."""
    table = pd.DataFrame(index=sample.trawls.index)
    for name, mean in parts.items():
        table[name] = mean.values
        weights = table[f"{name}_weight"] = pd.Series(mean.weights, table.index).where(table[name].notna())
        sums = {"top": (table[name] * weights).sum(), "bottom": weights.sum()}
        survey.explain("mean.ratio", name=tex_of(name), mean=mean, **sums)
    survey.show("trawl_weights", table)


def _show_transects(survey: Step, sample: Trawls, trawls: pd.DataFrame, found: Means) -> None:
    assert sample.transects is not None
    parts = _parts(found)
    survey.show("trawl_weights", sample.trawls[["transect", "raising_factor"]].join(trawls[list(parts)]))
    of_transects = {name: mean.values for name, mean in parts.items()}
    survey.show("transect_means", sample.transects.drop(columns="row").assign(**of_transects))
    survey.explain("mean.over_strata")
    for name, mean in parts.items():
        strata = mean.details.strata.query("share > 0")
        survey.explain(
            "mean.strata", name=tex_of(name), mean=mean, shares=strata["share"], means=strata["mean"]
        )
    of_strata = {name: x.details.strata["mean"] for name, x in found.items() if math.isfinite(x.value)}
    survey.show("adult-strata", pd.DataFrame({"transects": found["W"].details.strata["units"]} | of_strata))


def means(survey: Step, sample: Trawls, trawls: pd.DataFrame, found: Means) -> None:
    options = adult_options(survey)
    for name, (cause, explanation) in _LACKING.items():
        weighs_others = options.method == "transect" and name in ("W", "R")
        if not math.isfinite(found[name].value) and (weighs_others or not survey.given(name)):
            if trawls[name].notna().any() and not (options.method == "transect" and trawls["R"].isna().all()):
                raise EstimationError(
                    "no sampling units", "no trawl or transect has both a value and a weight"
                )
            raise EstimationError(*(_LACKING["R"] if trawls[name].notna().any() else (cause, explanation)))
    survey.explain("mean.transect" if options.method == "transect" else "mean.trawl", options=options)
    if survey.folder and sample.transects is None:
        _show_trawls(survey, sample, _parts(found))
    elif survey.folder:
        _show_transects(survey, sample, trawls, found)
    if isinstance(S := found["S"], RatioOfMeans) and math.isfinite(S.value):
        survey.explain("mean.pooled", top=S.top.value, bottom=S.bottom.value, S=S)
    if sample.transects is not None:
        strata = survey.tables["strata"].set_index("stratum")
        survey.usable("transects", sample.transects, ["stratum", "length_km", "acoustic_density"], "adults")
        survey.usable("strata", strata, ["area_km2"], "adults")
        sampled = {name: found[name].details for name in "WSR" if math.isfinite(found[name].value)}
        survey.check(checks.strata_sampled(sampled))
        survey.check(checks.enough_transects(checks.units_by_group(sampled["W"], strata), "trawls"))


def _by_jackknife(adults: Adults, name: str) -> tuple[Estimate, pd.Series, float]:
    """The estimate, its trawls' or transects' residuals, and the fecundity curve's part of its variance."""
    errors = deviations(adults.jackknife[name])
    of_curve = errors.index.get_level_values("source") == "fecundity"
    # Leaving a unit out moves the mean away from it.
    residuals = -errors[~of_curve].droplevel("source")
    return Estimate(adults.values[name], variance_of(errors)), residuals, float((errors[of_curve] ** 2).sum())


def _independent_parts(slopes: Floats, covariance: Floats) -> list[float]:
    """How far one standard error of the curve's level, and of its slope about its centre, moves a value."""
    if not covariance.any():
        return [0.0, 0.0]
    of_slope, of_level = slopes[::-1] @ np.linalg.cholesky(covariance[::-1, ::-1])
    return [float(of_level), float(of_slope)]


def record(
    survey: Step,
    sample: Trawls,
    adults: Adults,
    found: Means,
    curve_error: float | None,
    curve_slopes: Floats | None,
    curve_covariance: Floats | None,
) -> None:
    """Record each parameter and keep its replicates. `curve_slopes` are F's, in the curve's coefficients."""
    if lacking := [name for name in ADULT_PARAMETERS if name not in adults.values and not survey.given(name)]:
        raise EstimationError(
            f"no value of {lacking[0]}", "`adult_parameters` gives none; return it, or give it"
        )
    residuals, left_behind = {}, []
    for name, value in adults.values.items():
        holds = math.isclose(value, found[name].value, rel_tol=SAME)
        if holds and (name != "F" or curve_error is not None):
            estimate, residuals[name] = found[name].details.estimate, found[name].details.residuals
            estimate = Estimate(value, estimate.variance)
            if name == "F":
                assert curve_slopes is not None and curve_covariance is not None
                survey.explain("fecundity_error", between=estimate.variance, curve=curve_error)
                estimate = estimate.plus_variance(curve_error)
                survey.fact(fecundity_errors=_independent_parts(curve_slopes / value, curve_covariance))
        else:
            estimate, residuals[name], of_curve = _by_jackknife(adults, name)
            left_behind += [] if survey.given(name) else [name]
            if name == "F":
                survey.fact(fecundity_errors=[math.sqrt(of_curve) / value, 0.0])
        survey.record(name, estimate)
    if left_behind:
        say_left_behind(survey, left_behind, "adults")
    S = known(survey, "S").value
    survey.check(finding("spawning_females", "doubt", S > 0, S=S))
    _keep_covariances(survey, {name: x for name, x in residuals.items() if not survey.given(name)})
    survey.note_resampled(**adults.values)
    survey.keep("adult_jackknife", adults.jackknife)
    survey.keep("adult_influence", adults.without_each_trawl)
    if survey.settings.biomass_options.bootstrap and survey.region != SHARED:
        survey.keep("adult_bootstrap", sample.bootstrap(adults))


def _keep_covariances(survey: Step, residuals: Mapping[str, pd.Series]) -> None:
    table = pd.DataFrame(residuals).fillna(0.0).rename_axis(adult_options(survey).method)
    survey.keep("adult_residuals", table)
    if survey.folder or survey.region == SHARED:
        pairs = residual_covariances(table)
        survey.explain("residual_products")
        survey.show("adult_residuals", table)
        survey.show("adult_covariances", pairs)
    if survey.region == SHARED:
        survey.fact(adult_covariances=pairs[["first", "second", "covariance", "p_value"]].to_numpy().tolist())


@translatable
def _class_names(bins: Sequence[float]) -> list[str]:
    inner = [f"{low:g}–{high:g}" for low, high in pairwise(bins)]
    return [localised(name) for name in (f"< {bins[0]:g}", *inner, f"≥ {bins[-1]:g}")]


def weight_classes(weight_g: pd.Series, bins: Sequence[float]) -> pd.Series:
    """Each weight's class. One that is on a limit belongs to the heavier class.

    >>> weight_classes(pd.Series([9.0, 10.0, 25.0]), [10, 20]).tolist()
    ['< 10', '10–20', '≥ 20']
    """
    return pd.cut(weight_g, [0, *bins, np.inf], right=False, labels=_class_names(bins))


def age_classes_of(age: pd.Series) -> pd.Series:
    ages = sorted(age.dropna().unique())
    return age.astype(pd.CategoricalDtype(ages)).cat.rename_categories([f"{x:g}" for x in ages])


def classes_of(survey: Step, fish: pd.DataFrame) -> pd.Series:
    """Each fish's class of age or of weight, or a blank."""
    bins = adult_options(survey).weight_bins_g
    column = "corrected_g" if bins else "age"
    if survey.usable("fish", fish, [column], "classes").empty:
        raise EstimationError("no fish has a class", f"`adults.numbers_by` needs mature fish with {column}")
    return weight_classes(fish[column], bins) if bins else age_classes_of(fish[column])


def by_class(
    survey: Step,
    classes: pd.Series,
    in_trawls: pd.DataFrame,
    per_gram: Mapping[str, RatioMean],
    weight_share: Mapping[str, RatioMean],
) -> None:
    """Keep each class's fish per gram of the stock, and its mean weight, for the biomass notebook."""
    rows = {}
    for name, mean in per_gram.items():
        rows[name] = {"per_gram": mean.value, "per_gram_se": mean.details.estimate.se}
        rows[name] |= {"share": weight_share[name].value, "classed": int((classes == name).sum())}
        if mean.value > 0:
            weight = (weight_share[name] / mean).details.estimate
            rows[name] |= {"mean_weight_g": weight.value, "mean_weight_se": weight.se}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("class").astype({"per_gram_se": float})
    survey.explain("classes.per_gram", by_age=adult_options(survey).numbers_by == "age")
    survey.show("trawl_classes", in_trawls.set_axis(list(per_gram), axis="columns"))
    survey.show("class_means", table)
    survey.keep("adult_classes", table)
    survey.keep(
        "adult_class_residuals", pd.DataFrame({name: x.details.residuals for name, x in per_gram.items()})
    )


def _show_plain_means(survey: Step, trawls: pd.DataFrame) -> None:
    """The means without the weights for abundance."""
    rows = []
    for name in (name for name in "WSR" if not survey.given(name)):
        used, plain = known(survey, name), RatioMean(trawls[name], trawls[f"{name}_size"]).details.estimate
        rows.append((titled(name), used.value, used.cv, plain.value, plain.cv))
    survey.show(
        "adult-weighting",
        pd.DataFrame(rows, columns=["parameter", "weighted", "weighted_cv", "plain", "plain_cv"]),
    )


def _draw_lengths(survey: Step, fish: pd.DataFrame, mean_of: Callable[[pd.Series], float]) -> None:
    """Each trawl counts for the number of fish that it stands for."""
    fish = fish[fish["random"]]
    fish_per_gram = 1 / fish.groupby("trawl")["filled_g"].mean()
    fish = fish[["trawl", "sex"]].assign(length_mm=fish.get("length_mm", np.nan)).query("length_mm > 0")
    measured = fish.groupby("trawl").size()
    only = pd.DataFrame(np.eye(len(measured)), measured.index, measured.index)
    numbers = pd.Series({name: mean_of(only[name]) for name in only}, dtype=float) * fish_per_gram
    share = fish["trawl"].map(numbers / measured)
    if share.sum() > 0:
        survey.draw("lengths", figures.length_frequencies, fish.assign(share=share / share.sum()))


def inspect(
    survey: Step, sample: Trawls, fish: pd.DataFrame, trawls: pd.DataFrame, survey_mean: SurveyMean
) -> None:
    """Show the sizes of the fish, whether trawls took too many spawners, and whether the hour mattered."""
    options, log = adult_options(survey), sample.trawls
    if not survey.given("F"):
        population_g = survey_mean(trawls, "W_free", sample.once).value
        survey.check(checks.fecundity_sample(Line(**survey.facts["fecundity_line"]), population_g))
    scores = sample.fish.groupby("trawl")[STATES].sum().astype(int)
    scores = scores[scores.any(axis="columns")]
    if len(scores):
        survey.check(checks.day0_scores(scores, options.spawning_fraction))
    if not survey.folder:
        return
    if options.method == "transect" or options.weighting == "raising_factor":
        _show_plain_means(survey, trawls)
    if options.samples == "fish" and trawls["W"].notna().any():
        fish = fish.loc[sample.fish.index]
        weighed = fish.loc[sample.fish["females"] > 0, "corrected_g"]
        W = survey_mean(trawls, "W", sample.once).value if survey.given("W") else known(survey, "W").value
        survey.draw("weights", plots.female_weights, weighed, trawls["W"], W)
        _draw_lengths(survey, fish, lambda x: survey_mean(trawls.assign(x=x), "x", sample.once).value)
    if len(scores) and log["time"].notna().any():
        shares = scores[["day0", "day1"]].div(scores.sum(axis=1), axis=0)
        survey.save("trawl_hours", scores.assign(hour=log["time"].dt.hour + log["time"].dt.minute / 60))
        survey.draw("by-hour", plots.by_hour, log["time"], trawls.join(shares))
    if not survey.settings.eggs and has_positions(log):
        survey.draw("map", lambda: plots.survey_map(log.head(0), trawls=filled(log)), trawls_only=True)
