"""From a day's eggs to the larval census that they would have made."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from depmlib._inputs.params.sections import LarvalCensus
from depmlib._notebook import plots
from depmlib._notebook.pages.common import filled, known
from depmlib._notebook.step import Step
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate
from depmlib._shared.words import word

__all__ = ["compare", "curve", "nearest_size", "record", "retention", "sizes", "survival"]

#: The range in which a published figure's β is sought.
_BETAS = (0.0, 10.0)


def census_options(survey: Step) -> LarvalCensus:
    assert survey.settings.larval_census
    return survey.settings.larval_census


def size_class(length_mm: pd.Series, classes_mm: pd.Series) -> pd.Series:
    """The position, in ascending order, of each length's nearest class; NaN beyond the end classes.

    The end classes reach as far outwards as inwards.

    >>> size_class(pd.Series([2.6, 3.5, 9.0]), pd.Series([2.5, 3.75, 4.75])).tolist()
    [0.0, 1.0, nan]
    """
    centres = np.sort(classes_mm.to_numpy(float))
    if len(centres) < 2 or not np.diff(centres).all():
        raise EstimationError("too few size classes", "`larval_sizes` needs two or more different lengths")
    inner = (centres[1:] + centres[:-1]) / 2
    edges = [2 * centres[0] - inner[0], *inner, 2 * centres[-1] - inner[-1]]
    return pd.cut(length_mm.where(length_mm > 0), edges, labels=False, right=False).astype(float)


def nearest_size(survey: Step, larvae: pd.DataFrame, classes: pd.DataFrame) -> pd.Series:
    place = size_class(larvae["length_mm"], classes["length_mm"])
    survey.leave_out("larvae", larvae.loc[place.isna(), "row"], word("larvae.in_no_class"))
    return place


def sizes(survey: Step, classes: pd.DataFrame, tows: pd.DataFrame | None = None) -> None:
    if len(classes) < 3 or classes["age_days"].nunique() < 2 or not classes["production"].any():
        raise EstimationError("too few size classes", "the production curve needs larvae and 3 or more ages")
    if tows is None:
        survey.explain("larval_production", **classes.iloc[0])
    else:
        survey.explain("larval_production_from_tows", tows=len(tows))
    survey.show("larval-sizes", filled(classes))


def curve(
    survey: Step, classes: pd.DataFrame, model: Callable[..., Any], hatching: float, beta: Estimate
) -> None:
    options = census_options(survey)
    if beta.variance is None or not np.isfinite(beta.variance):
        raise EstimationError(
            "the production fit did not converge", "check `age_days`, or supply `given.beta`"
        )
    survey.explain("larval_curve", hatching=hatching, beta=beta.value, t_h=options.hatch_days, n=len(classes))
    ages = options.hatch_days, options.max_age_days
    survey.draw("larval-production", plots.production_curve, classes, hatching, beta.value, *ages, model)
    survey.record("beta", beta)


def retention(survey: Step, caught: float, entered: float, estimate: Estimate) -> None:
    survey.explain("larval_retention", caught=caught, entered=entered)
    survey.record("retention", estimate)


def survival(survey: Step) -> None:
    found = {"eggs": known(survey, "P_total").value, "s": known(survey, "survival_to_hatch").value}
    if survey.given("survival_to_hatch"):
        survey.explain("larval_survival_given", **found)
    else:
        survey.explain(
            "larval_survival", Z=known(survey, "Z").value, t_h=census_options(survey).hatch_days, **found
        )


def record(survey: Step, N: float, census: float, B: float) -> None:
    r, options = known(survey, "retention"), census_options(survey)
    survey.explain("larval_biomass", N=N, r=r, census=census, B=B, options=options)
    survey.fact(standing_stock=N, annual_census=census)
    survey.record("B_larval", Estimate(B), "computed")


def compare(survey: Step, larval_days: Callable[[float], float]) -> None:
    """Set the result beside an observed census, and find the β that a published figure implies."""
    B = known(survey, "B_larval").value
    observed = survey.settings.other_estimates.get(census_options(survey).observed)
    survey.fact(observed_census=observed and observed.value)
    printed, implied = survey.settings.published.get("B_larval"), None
    if printed and not survey.given("B_larval"):
        wanted = larval_days(known(survey, "beta").value) * printed.value / B
        if larval_days(_BETAS[0]) > wanted > larval_days(_BETAS[1]):
            implied = brentq(lambda beta: larval_days(beta) - wanted, *_BETAS)
        survey.fact(beta_for_published=implied)
    survey.explain("larval_comparison", B=B, observed=observed, printed=printed, beta=implied)
