"""Mortality and production on stratified transects: hourly classes, then each cohort raised to age zero."""

import numpy as np
import pandas as pd

from depmlib._notebook import checks, plots
from depmlib._notebook.pages.common import example_row
from depmlib._notebook.statistics.ratio import RatioEstimate
from depmlib._notebook.step import Step
from depmlib._older.methods.samples import EggSample
from depmlib._older.methods.transect_eggs import (
    age_classes,
    at_age_zero,
    fit_age_classes,
    transect_production,
)
from depmlib._older.steps.cohorts import sample
from depmlib._shared.estimate import Estimate

__all__ = ["mortality", "production", "sample", "show_strata"]


def mortality(survey: Step, eggs: EggSample) -> tuple[EggSample, Estimate]:
    classes = age_classes(eggs.rows, eggs.transects, eggs.strata)
    Z = eggs.Z or fit_age_classes(classes)
    survey.explain("mortality.transect", Z=Z, classes=len(classes), given=bool(eggs.Z))
    survey.show("age_classes", classes)
    survey.draw("mortality", lambda: plots.mortality_curve(eggs.rows, eggs._whole()[0], Z.value, classes))
    return eggs, Z


def show_strata(survey: Step, eggs: EggSample, of_transects: pd.Series, between: RatioEstimate) -> None:
    assert eggs.transects is not None and eggs.strata is not None
    survey.show("transect_production", eggs.transects.assign(P0=of_transects))
    survey.show("egg-strata", eggs.strata.join(between.strata))
    survey.check(checks.strata_sampled({"P0": between}))
    survey.check(checks.enough_transects(checks.units_by_group(between, eggs.strata), "eggs"))


def production(survey: Step, eggs: EggSample, Z: Estimate) -> Estimate:
    result = transect_production(eggs.rows, Z, eggs.transects, eggs.strata)
    rows = eggs.rows.assign(production=at_age_zero(eggs.rows, np.array([Z.value]))[0])
    survey.explain("production.transect", row=example_row(survey, rows), Z=Z)
    survey.show("cohort_production", rows)
    show_strata(survey, eggs, result.transects, result.between)
    strata = result.between.strata.query("share > 0")
    survey.explain(
        "production.strata", shares=strata["share"], means=strata["mean"], P=result.P0, result=result, Z=Z
    )
    survey.keep("egg_residuals", result.between.residuals.to_frame("P0"))
    return result.P0
