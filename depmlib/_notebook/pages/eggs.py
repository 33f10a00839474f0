"""The mortality fit of the cohorts, and the survey's egg production by any method."""

import math
from collections.abc import Callable
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import pandas as pd

from depmlib._inputs.params.model import SHARED
from depmlib._notebook import checks, plots
from depmlib._notebook.pages.common import egg_options, eggs_reach_biomass, example_row, filled, known
from depmlib._notebook.pages.stations import draw_maps
from depmlib._notebook.resampling import Production, Tows
from depmlib._notebook.statistics.ratio import RatioMean
from depmlib._notebook.step import Step
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate, Floats
from depmlib._shared.findings import finding
from depmlib._shared.words import symbol, word

__all__ = ["age_classes", "curve", "line", "raised", "record", "reference_years", "shrinking"]

Survival = Callable[[Any, float], Any]


def check_transects(survey: Step, transects: pd.Series) -> None:
    if transects.notna().any():
        counts = pd.Series({word("phrases.positive_area"): transects.nunique()})
        survey.check(checks.enough_transects(counts, "eggs"))


def say_left_behind(survey: Step, names: list[str], about: str) -> None:
    """These quantities have the jackknife's variance, as the notebook no longer fits the papers' formula."""
    survey.check(finding("formula_left_behind", "caveat", False, about, symbols=list(map(symbol, names))))
    survey.fact(**{f"{about}_variance_from_jackknife": names})


def curve(
    survey: Step,
    production: Production,
    cohorts: pd.DataFrame,
    positive_share: float,
    survival: Survival,
    dispersion: float | None,
) -> None:
    """The curve on a grid, and its height as the ratio of two sums that it is once Z is known."""
    options, Z = egg_options(survey), production.Z
    check_transects(survey, cohorts["transect"])
    by_formula = production.by_formula or {}
    survey.fact(dispersion=dispersion, **{x: by_formula.get(x) for x in ("cv_classical", "cv_clustered")})
    if not survey.folder:
        return
    P, given = production.P0.scaled(1 / positive_share), bool(survey.given("Z"))
    found = {"P": P, "Z": Z, "rows": len(cohorts), "given": given, "k": dispersion}
    survey.explain(f"mortality.{options.method}", clustered=options.variance == "transect", **found)
    survey.draw("mortality", plots.mortality_curve, cohorts, P.value, Z.value, None, survival)
    if production.is_formula_left_behind:
        return
    alive = survival(cohorts["age_h"].to_numpy() / 24, Z.value)
    weight = cohorts["area_km2"] / cohorts["area_km2"].mean()
    if dispersion is None:
        top, bottom = weight * cohorts["density"] * alive, weight * alive**2
    else:
        weight = weight / (1 + P.value * cohorts["exposure_m2"] * alive / dispersion)
        top, bottom = weight * cohorts["count"], weight * cohorts["exposure_m2"] * alive
    survey.explain(f"production.{options.method}", top=top.sum(), bottom=bottom.sum(), P=P, given=given)
    survey.show("cohort_sums", filled(cohorts).assign(weight=weight, alive=alive, top=top, bottom=bottom))


def _classes(age_days: Floats, density: Floats, n: Floats) -> pd.DataFrame:
    return pd.DataFrame({"age_h": 24 * age_days, "density": density, "rows": n.round().astype(int)})


def age_classes(survey: Step, age_days: Floats, density: Floats, n: Floats) -> None:
    if len(n) < 3 and not survey.given("Z"):
        raise EstimationError("too few ages", f"only {len(n)} hourly classes have eggs; 3 are needed")
    survey.show("age_classes", _classes(age_days, density, n))


def line(
    survey: Step,
    production: Production,
    cohorts: pd.DataFrame,
    classes: tuple[Floats, Floats, Floats],
    survival: Survival,
) -> None:
    P0, Z = production.P0, production.Z
    survey.explain("mortality.transect", Z=Z, classes=len(classes[0]), given=bool(survey.given("Z")))
    survey.draw("mortality", plots.mortality_curve, cohorts, P0.value, Z.value, _classes(*classes), survival)


def show_strata(survey: Step, sample: Tows, mean: RatioMean) -> None:
    assert sample.transects is not None and mean.by_stratum is not None
    strata = mean.by_stratum.table
    survey.show("transect_production", filled(sample.transects).assign(P0=mean.values))
    survey.show("egg-strata", filled(strata).join(mean.details.strata))
    survey.check(checks.strata_sampled({"P0": mean.details}))
    survey.check(checks.enough_transects(checks.units_by_group(mean.details, strata), "eggs"))


def raised(
    survey: Step,
    sample: Tows,
    production: Production,
    cohorts: pd.DataFrame,
    at_age_zero: Floats,
    mean: RatioMean,
) -> None:
    """Each cohort at age zero, and their means by transect and by stratum."""
    if survey.folder:
        rows = cohorts.assign(production=at_age_zero)
        survey.explain("production.transect", row=example_row(survey, rows), Z=production.Z)
        survey.show("cohort_production", filled(rows))
    show_strata(survey, sample, mean)
    if survey.folder and production.by_formula:
        strata = mean.details.strata.query("share > 0")
        result = SimpleNamespace(between=mean.details, mean_age_days=production.by_formula["mean_age_days"])
        found = {"P": production.P0, "Z": production.Z, "result": result}
        survey.explain("production.strata", shares=strata["share"], means=strata["mean"], **found)


def reference_years(survey: Step) -> pd.DataFrame:
    """The `Z` and its `variance` that each of the other years estimated by itself."""
    years = survey.settings.reference_years or {}
    rows = {name: (own.value, own.variance) for name, own in years.items()}
    return pd.DataFrame.from_dict(rows, orient="index", columns=["Z", "variance"], dtype=float)


def shrinking(
    survey: Step, own: Estimate, outside: Estimate, weight: float, v: float, between_years: float
) -> None:
    if not math.isfinite(weight):
        raise EstimationError(
            "nothing to weigh Z by", "no year's own Z has a variance above zero; remove `borrow.shrink`"
        )
    years = reference_years(survey)
    found = {"own": own.value, "own_se": own.se, "mean": outside.value, "weight": weight}
    survey.fact(Z_shrunk=found | {"lenders": list(years.index)}, Z_own=own.value, Z_own_se=own.se)
    survey.view("reference_years", years.rename_axis("survey").reset_index())
    survey.explain(
        "shrinking", v=v, between=between_years, prediction=outside.variance, k=len(years), **found
    )


def _keep_replicates(survey: Step, sample: Tows, production: Production, stretch: float) -> None:
    """Only these pass to the biomass notebook."""
    jackknife = production.jackknife
    survey.keep("egg_jackknife", jackknife.assign(P0=stretch * jackknife["P0"]))
    survey.fact(outside_Z_variances=production.outside_variances, P0_slope_in_Z=production.Z_effect)
    if sample.transects is not None:
        survey.keep("egg_residuals", (stretch * production.residuals).to_frame("P0"))
    if survey.settings.biomass_options.bootstrap and survey.region != SHARED:
        resamples = sample.bootstrap(production)
        survey.keep("egg_bootstrap", resamples.assign(P0=stretch * resamples["P0"]))


def record(
    survey: Step,
    sample: Tows,
    production: Production,
    stations: pd.DataFrame,
    positive_share: float,
    whole_area_variance: Callable[[float, float], float],
) -> None:
    """Record Z and the production, and keep their replicates. A given positive area replaces their own."""
    options, share = egg_options(survey), positive_share
    if production.is_formula_left_behind:
        say_left_behind(survey, ["P0"] if survey.given("Z") else ["P0", "Z"], "eggs")
    if not survey.given("Z"):
        survey.record("Z", production.Z)
        survey.check(checks.mortality_above_zero(production.Z))
    if survey.given("A_positive"):
        share = known(survey, "A_positive").value / known(survey, "A").value
    if options.method == "stages":
        survey.explain("whole.stages", P=production.P0, share=positive_share)
    P = survey.record("P0_positive", production.P0.scaled(1 / positive_share))
    variance = None if P.variance is None else whole_area_variance(P.variance, share)
    P0 = replace(P, value=share * P.value, variance=variance)
    is_new = options.method in ("nls", "glm") or share != positive_share or survey.given("P0_positive")
    if is_new:
        survey.explain(f"whole.{options.stratum_variance}", P=P, P0=P0, share=share, n=len(stations))
    survey.record("P0", P0)
    survey.fact(positive_share=share)
    if eggs_reach_biomass(survey):
        survey.note_resampled(P0=P0.value, Z=production.Z.value)
        _keep_replicates(survey, sample, production, share / positive_share)
    if not survey.region:
        draw_maps(survey, stations)
    elif survey.region != SHARED:
        survey.keep("region_stations", stations)
