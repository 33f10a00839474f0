"""Whether the choice of estimator, or one tow, decides the egg production."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from depmlib._notebook import checks
from depmlib._notebook.pages.common import PRODUCTIONS, egg_options
from depmlib._notebook.pages.egg_checks import MAX_GAP
from depmlib._notebook.step import Step
from depmlib._older.methods.influence import tow_influence
from depmlib._older.methods.mortality import fit_mortality
from depmlib._older.methods.samples import EggSample
from depmlib._older.methods.stages import stage_ends
from depmlib._older.methods.transect_eggs import age_classes, fit_age_classes
from depmlib._older.steps import by_stage
from depmlib._older.steps.development import model_ages, needed_values
from depmlib._older.steps.eggs import Mortality
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import finding
from depmlib._shared.words import word

Row = dict[str, Any]


def _row(P: Estimate, Z: Estimate) -> Row:
    return {"P": P.value, "cv": P.cv, "Z": Z.value, "Z_se": Z.se}


def _curve(eggs: EggSample, method: str) -> Row:
    """In a survey with strata, the rows' weights are first scaled to add up to each stratum's area."""
    rows = eggs.rows
    if eggs.transects is not None and eggs.strata is not None:
        stratum = rows["transect"].map(eggs.transects["stratum"])
        sampled = rows.drop_duplicates("station")["area_km2"].groupby(stratum).sum()
        rows = rows.assign(area_km2=rows["area_km2"] * stratum.map(eggs.strata["area_km2"] / sampled))
    fit = fit_mortality(rows, method, eggs.Z)
    return _row(fit.P, fit.Z) | {"cv_clustered": fit.P_clustered.cv}


def _stages(eggs: EggSample, positive_share: float) -> Row:
    if by_stage.is_too_short(eggs):
        raise EstimationError(word("phrases.under_a_day"), "")
    P0, Z, _ = by_stage.fitted(eggs)
    return _row(P0.scaled(1 / positive_share), Z)


def _stages_beside_cohorts(survey: Step, eggs: pd.DataFrame, stations: pd.DataFrame, own: EggSample) -> Row:
    """`stages` averages over the whole sea, so it is scaled to the area of the survey's own estimate."""
    ageing = egg_options(survey).ageing
    assert ageing is not None
    known = stations.dropna(subset=needed_values(ageing))
    ends = stage_ends(model_ages(ageing, known["temperature_c"]))
    sample = by_stage.stage_sample(survey, eggs, stations, ends, None)
    if own.strata is not None and sample.strata is not None:
        return _stages(sample, own.strata["area_km2"].sum() / sample.strata["area_km2"].sum())
    return _stages(sample, stations.loc[stations["inside"], "area_km2"].sum() / stations["area_km2"].sum())


def _without_youngest(eggs: EggSample) -> Row:
    rows = eggs.rows[eggs.rows["stage"] > eggs.rows["stage"].min()]
    return _stages(replace(eggs, rows=rows.reset_index(drop=True)), 1.0)


def _own_mortality(eggs: EggSample) -> Estimate:
    free = replace(eggs, Z=None)
    if eggs.method == "stages":
        return by_stage.fitted(free)[1]
    if eggs.method == "transect":
        return fit_age_classes(age_classes(eggs.rows, eggs.transects, eggs.strata))
    fit = fit_mortality(eggs.rows, eggs.method)
    return fit.Z if fit.Z_clustered.se is None else fit.Z_clustered


def compare_estimators(
    survey: Step, eggs: pd.DataFrame, stations: pd.DataFrame, mortality: Mortality, P: Estimate
) -> None:
    """Show the production by the other estimators that these eggs allow. A wide gap is a doubt."""
    sample, used = mortality.eggs, mortality.eggs.method
    others: dict[str, Callable[[], Row]] = {}
    if used != "stages":
        others = {method: partial(_curve, sample, method) for method in ("nls", "glm")}
        if egg_options(survey).ageing:
            others["stages"] = partial(_stages_beside_cohorts, survey, eggs, stations, sample)
    elif sample.rows["stage"].nunique() > 1:
        others["without_youngest"] = partial(_without_youngest, sample)
    rows = {} if used in others else {used: _row(P, mortality.Z)}
    for method, estimate in others.items():
        try:
            rows[method] = estimate()
        except EstimationError as error:
            rows[method] = {"note": error.cause}
    table = pd.DataFrame([{"method": method} | row for method, row in rows.items()])
    table["estimator"] = [
        word("phrases.estimator", name=word(f"estimators.{x}"), used=x == used) for x in rows
    ]
    table["change"] = (table["P"] / P.value - 1).where(table["method"] != used)
    survey.show("egg-estimators", table, whole=used == "stages")
    other = rows.get("without_youngest" if used == "stages" else "stages", {}).get("P")
    if other and not PRODUCTIONS & survey.settings.given.keys():
        close = abs(math.log(other / P.value)) <= math.log(MAX_GAP)
        key = "youngest_stage" if used == "stages" else "estimator_gap"
        survey.check(finding(key, "doubt", close, method=used, own=P.value, other=other, limit=MAX_GAP))
    if sample.Z:
        with suppress(EstimationError):
            own = _own_mortality(sample)
            survey.fact(Z_own=own.value, Z_own_se=own.se)
            survey.explain("own_mortality", own=own, given=sample.Z)


def leave_out_tows(survey: Step, mortality: Mortality) -> None:
    """Show how far the production moves when each tow is left out in turn."""
    influence = tow_influence(mortality.eggs).to_frame()
    survey.show("tow_influence", influence)
    if not PRODUCTIONS & survey.settings.given.keys():
        survey.check(checks.influence(influence["change"], "tow"))
        survey.keep("egg_influence", influence)
