"""The steps from a day's eggs to the larval census that they would have made."""

import pandas as pd

from depmlib._notebook import plots
from depmlib._notebook.pages.census import census_options, size_class
from depmlib._notebook.pages.common import known
from depmlib._notebook.step import Step
from depmlib._older.methods import larval_census as census
from depmlib._older.methods.biomass import total_production
from depmlib._shared.estimate import Estimate
from depmlib._shared.words import word

_SIZE_COLUMNS = ["length_mm", "retention", "duration_days", "age_days"]


def _from_tows(survey: Step, purpose: str) -> pd.DataFrame:
    sizes = survey.usable("larval_sizes", survey.tables["larval_sizes"], _SIZE_COLUMNS, purpose)
    tows = survey.usable("larval_tows", survey.tables["larval_tows"], ["sampled_m2"], purpose)
    larvae = survey.usable("larvae", survey.tables["larvae"], ["count"], purpose)
    unclassed = size_class(larvae["length_mm"], sizes["length_mm"]).isna()
    survey.leave_out("larvae", larvae.loc[unclassed, "row"], word("larvae.in_no_class"))
    survey.explain("larval_production_from_tows", tows=len(tows))
    return census.production_from_tows(sizes.drop(columns="adjustment", errors="ignore"), tows, larvae)


def larval_production(survey: Step) -> pd.DataFrame | None:
    """The size classes with their `production` in larvae/m²/day, or None if the survey has no such table."""
    purpose = word("larvae.production_curve")
    if "larval_sizes" not in survey.tables:
        survey.explain("larval_production_not_needed")
        return None
    if census_options(survey).production == "tows":
        sizes = _from_tows(survey, purpose)
    else:
        needed = [*_SIZE_COLUMNS, "adjustment", "mean_catch"]
        sizes = survey.usable("larval_sizes", survey.tables["larval_sizes"], needed, purpose)
        exposure = sizes["retention"] * sizes["adjustment"] * sizes["duration_days"]
        sizes["production"] = sizes["mean_catch"] / exposure
        if len(sizes):
            survey.explain("larval_production", **sizes.loc[sizes["length_mm"].idxmin()])
    survey.show("larval-sizes", sizes.sort_values("length_mm"))
    return sizes


def larval_curve(survey: Step, sizes: pd.DataFrame | None) -> tuple[Estimate, Estimate]:
    """The larval mortality coefficient β and the net's overall retention, fitted or as given."""
    options = census_options(survey)
    if sizes is None:
        beta, retention = known(survey, "beta"), known(survey, "retention")
        survey.explain("larval_curve_given", beta=beta.value, retention=retention.value)
        return beta, retention
    hatching, fitted = census.fit_production_curve(sizes, options.hatch_days)
    survey.explain("larval_curve", hatching=hatching, beta=fitted.value, t_h=options.hatch_days, n=len(sizes))
    ages = options.hatch_days, options.max_age_days
    survey.draw("larval-production", plots.production_curve, sizes, hatching, fitted.value, *ages)
    beta = survey.record("beta", fitted)
    caught, entered = sizes["mean_catch"].sum(), (sizes["mean_catch"] / sizes["retention"]).sum()
    survey.explain("larval_retention", caught=caught, entered=entered)
    return beta, survey.record("retention", Estimate(caught / entered))


def eggs_to_hatching(survey: Step) -> tuple[Estimate, Estimate]:
    """The eggs spawned in a day, and the share of them that hatch."""
    if (eggs := survey.get("P_total")) is None:
        P0, A = known(survey, "P0"), known(survey, "A")
        eggs = total_production(P0, A)
        survey.explain("larval_eggs", P0=P0.value, A=A.value, eggs=eggs.value)
        survey.record("P_total", eggs, "computed")
    if survival := survey.given("survival_to_hatch"):
        survey.explain("larval_survival_given", eggs=eggs.value, s=survival.value)
    else:
        Z, t_h = known(survey, "Z"), census_options(survey).hatch_days
        survival = census.survival_to_hatch(Z, t_h)
        survey.explain("larval_survival", eggs=eggs.value, Z=Z.value, t_h=t_h, s=survival.value)
    return eggs, survey.record("survival_to_hatch", survival, "computed")


def compare_census(survey: Step, days: float) -> None:
    """Set the result beside an observed census, and find the β that a published figure implies."""
    options, B = census_options(survey), known(survey, "B_larval").value
    observed = survey.settings.other_estimates.get(options.observed)
    survey.fact(observed_census=observed and observed.value)
    printed, beta = survey.settings.published.get("B_larval"), None
    if printed and not survey.given("B_larval"):
        beta = census.beta_for_days(days * printed.value / B, options.hatch_days, options.max_age_days)
        survey.fact(beta_for_published=beta)
    survey.explain("larval_comparison", B=B, observed=observed, printed=printed, beta=beta)
