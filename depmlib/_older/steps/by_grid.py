"""Mortality and production on a station grid: one curve through the cohorts of the positive area."""

from dataclasses import replace

import numpy as np
import pandas as pd

from depmlib._notebook import checks, plots
from depmlib._notebook.pages.common import egg_options
from depmlib._notebook.step import Step
from depmlib._older.methods.mortality import fit_mortality
from depmlib._older.methods.samples import EggSample
from depmlib._older.steps.cohorts import sample
from depmlib._shared.estimate import Estimate
from depmlib._shared.words import word

__all__ = ["mortality", "production", "sample"]


def _fit(survey: Step, eggs: EggSample) -> tuple[Estimate, Estimate, float | None]:
    fit = fit_mortality(eggs.rows, eggs.method, eggs.Z)
    if egg_options(survey).variance == "transect":
        return fit.P_clustered, fit.Z_clustered, fit.dispersion
    return fit.P, fit.Z, fit.dispersion


def mortality(survey: Step, eggs: EggSample) -> tuple[EggSample, Estimate]:
    P, Z, dispersion = _fit(survey, eggs)
    rows, clustered = eggs.rows, egg_options(survey).variance == "transect"
    survey.explain(
        f"mortality.{eggs.method}",
        P=P,
        Z=Z,
        rows=len(rows),
        given=bool(eggs.Z),
        k=dispersion,
        clustered=clustered,
    )
    survey.draw("mortality", plots.mortality_curve, rows, P.value, Z.value)
    if "transect" in rows:
        counts = pd.Series({word("phrases.positive_area"): rows["transect"].nunique()})
        survey.check(checks.enough_transects(counts, "eggs"))
    return replace(eggs, dispersion=dispersion), Z


def production(survey: Step, eggs: EggSample, Z: Estimate) -> Estimate:
    """The curve's height at age zero, shown as the ratio of two sums that it is once Z is known."""
    P, rows = _fit(survey, eggs)[0], eggs.rows
    if survey.folder:
        alive, weight = np.exp(-Z.value * rows["age_h"] / 24), rows["area_km2"] / rows["area_km2"].mean()
        if eggs.dispersion is None:
            top, bottom = weight * rows["density"] * alive, weight * alive**2
        else:
            weight = weight / (1 + P.value * rows["exposure_m2"] * alive / eggs.dispersion)
            top, bottom = weight * rows["count"], weight * rows["exposure_m2"] * alive
        survey.explain(
            f"production.{eggs.method}", top=top.sum(), bottom=bottom.sum(), P=P, given=bool(eggs.Z)
        )
        survey.show("cohort_sums", rows.assign(weight=weight, alive=alive, top=top, bottom=bottom))
    return P
