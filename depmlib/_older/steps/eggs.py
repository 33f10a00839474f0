"""From aged eggs to the survey's egg production, by whichever method its settings name."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from depmlib._notebook import checks
from depmlib._notebook.pages.common import PRODUCTIONS, egg_options
from depmlib._notebook.step import Step
from depmlib._older.methods.design import TransectDesign
from depmlib._older.methods.mortality import whole_area_production
from depmlib._older.methods.samples import EggSample
from depmlib._older.steps import by_grid, by_stage, by_transect
from depmlib._older.steps.arithmetic import Term, quantities
from depmlib._older.steps.stations import strata_of
from depmlib._shared.estimate import Estimate

#: Each has `sample`, `mortality` and `production`.
_METHODS = {"nls": by_grid, "glm": by_grid, "transect": by_transect, "stages": by_stage}


@dataclass(frozen=True)
class Mortality:
    """`Z` per day, and the eggs from which it comes."""

    Z: Estimate
    eggs: EggSample


def age_eggs(survey: Step, eggs: pd.DataFrame, stations: pd.DataFrame, ages: pd.DataFrame) -> EggSample:
    """The eggs as densities of known age, in `.rows`, with the design that weighs them."""
    found: EggSample = _METHODS[egg_options(survey).method].sample(survey, eggs, stations, ages)
    return found


def fit_mortality(survey: Step, aged: EggSample) -> Mortality:
    """Z from the decline of the eggs with age. A given Z is held fixed."""
    eggs, Z = _METHODS[aged.method].mortality(survey, aged)
    survey.record("Z", Z)
    if eggs.Z is None:
        survey.check(checks.mortality_above_zero(Z))
    survey.fact(dispersion=eggs.dispersion)
    if not PRODUCTIONS & survey.settings.given.keys():
        survey.keep("egg_rows", eggs.rows)
        survey.keep("egg_transects", eggs.transects)
        survey.keep("egg_strata", eggs.strata)
    return Mortality(Z, eggs)


def back_to_age_zero(survey: Step, mortality: Mortality) -> Estimate:
    """Eggs spawned per m² per day, in the sea that the aged eggs stand for."""
    found: Estimate = _METHODS[mortality.eggs.method].production(survey, mortality.eggs, mortality.Z)
    return found


def _area_and_share(survey: Step, stations: pd.DataFrame, eggs: EggSample) -> tuple[float | None, float]:
    """The survey's km², if it has any, and the positive area's share of them."""
    area, inside = stations["area_km2"], stations["inside"]
    if eggs.strata is not None and eggs.method == "transect":
        return eggs.strata["area_km2"].sum(), 1.0
    if eggs.strata is not None:
        transects, strata = strata_of(survey)
        listed = stations[stations["transect"].isin(transects.index)]
        [shares] = TransectDesign(listed, transects, strata).shares(np.ones((1, len(listed))))
        return strata["area_km2"].sum(), 1 - float(shares @ ~listed["inside"].to_numpy())
    share = area[inside].sum() / area.sum()
    if egg_options(survey).station_areas != "equal":
        return area.sum(), share
    if whole := survey.given("A"):
        return whole.value, share
    return (positive.value / share if (positive := survey.given("A_positive")) else None), share


def average_over_sea(survey: Step, stations: pd.DataFrame, mortality: Mortality, P: Estimate) -> list[Term]:
    """P0 and A of the whole survey, from the production `P` that `back_to_age_zero` found."""
    options, (whole, share) = egg_options(survey), _area_and_share(survey, stations, mortality.eggs)
    own_share, in_strata = share, mortality.eggs.strata is not None
    survey.explain("whole.area", whole=whole, share=share, in_strata=in_strata, stations=len(stations))
    if whole:
        A = survey.record("A", Estimate(whole, 0.0))
        A_positive = survey.record("A_positive", Estimate(whole * share, 0.0))
        share = A_positive.value / A.value if survey.given("A_positive") else share
    if options.method == "stages":
        survey.explain("whole.stages", P=P, share=own_share)
        P = P.scaled(1 / own_share)
    P0 = P = survey.record("P0_positive", P)
    if options.method != "transect" or share != 1:
        P0 = whole_area_production(P, share, len(stations), options.stratum_variance)
        if options.method != "stages" or share != own_share or survey.given("P0_positive"):
            survey.explain(f"whole.{options.stratum_variance}", P=P, P0=P0, share=share, n=len(stations))
    survey.record("P0", P0)
    survey.fact(positive_share=share)
    return quantities(survey, "P0", "A")
