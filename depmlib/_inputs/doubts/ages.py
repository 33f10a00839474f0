"""Ages of eggs that are not in hours, or that do not fit their stages."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from depmlib._inputs.doubts.common import doubt, unit_stated
from depmlib._inputs.doubts.settings import YOUNGEST_COHORT_H
from depmlib._inputs.doubts.tables import Frames, column
from depmlib._inputs.params.eggs import Ageing, Eggs
from depmlib._inputs.params.model import Settings
from depmlib._shared.findings import Check

#: The quickest tropical eggs hatch in about 15 hours. The slowest take weeks, and seldom 14 days.
OLDEST_H = (14.0, 1500.0)
#: A model may cover the first stage alone, which is over sooner.
FIRST_STAGE_H = 5.0


def model_ages(ageing: Ageing, temperature_c: pd.Series) -> pd.DataFrame:
    """The age that the settings give each stage (columns) at each temperature; none if it must be fitted.

    The estimate uses the notebook's ages. These serve the doubts, which come first and explain a failed fit.
    """
    with np.errstate(all="ignore"):
        if ageing.model == "power" and (power := ageing.coefficients):
            warmth = np.exp(-power.b * temperature_c)
            return pd.DataFrame(
                {i: power.a * warmth * np.exp(-power.c * i) * i**power.d for i in ageing.aged_stages}
            )
        T = np.log(temperature_c) if ageing.form == "stage_log_temperature" else temperature_c
        coefficients = {stage: ageing.stage_coefficients[stage] for stage in ageing.aged_stages}
        return pd.DataFrame({stage: np.exp(a - b * T) for stage, (a, b) in coefficients.items()})


def _modelled(options: Eggs, ageing: Ageing, temperature: float) -> Iterator[Check]:
    ages = model_ages(ageing, pd.Series([temperature])).iloc[0]
    if (falling := ages.diff() <= 0).any():
        stage, before = falling.idxmax(), ages.index[int(falling.argmax()) - 1]
        found = {"stage": stage, "age": ages[stage], "before": before, "age_before": ages[before]}
        yield doubt("stage_order", **found, temperature=temperature)
    low = OLDEST_H[0] if len(ages) > 3 else FIRST_STAGE_H
    if not low <= ages.max() <= OLDEST_H[1]:
        yield doubt("age_unit", "model", oldest=float(ages.max()), temperature=temperature)
    # The first stage with an age begins at about a third of it, and a younger cohort is in no such stage.
    elif options.method != "stages" and YOUNGEST_COHORT_H <= (options.min_age_h or 0) < ages.iloc[0] / 3:
        unaged = [stage for stage in ageing.ignore_stages if stage < ages.index[0]]
        if unaged:
            yield doubt("youngest_cohort", age=options.min_age_h, needed=float(ages.iloc[0]))


def _in_other_unit(settings: Settings, table: str, age: pd.Series) -> bool:
    """One age for all eggs, as for a production per day, is not that of the oldest."""
    usual = OLDEST_H[0] <= age.max() <= OLDEST_H[1]
    return age.nunique() > 1 and not usual and not unit_stated(settings, table, "age_h")


def _already_aged(settings: Settings, eggs: pd.DataFrame) -> Iterator[Check]:
    duration = column(eggs, "duration_h")
    if _in_other_unit(settings, "eggs", eggs["age_h"]):
        yield doubt("age_unit", "eggs", oldest=float(eggs["age_h"].max()))
        return
    # A station's rows lie end to end: each covers the hours from its age to the next row's.
    ordered = eggs.sort_values(["station", "age_h"])
    steps = ordered["age_h"].diff().where(ordered["station"].duplicated())
    steps = steps[steps > 0]
    if steps.size >= 10 and not unit_stated(settings, "eggs", "duration_h"):
        step, covered = float(steps.mean()), float(duration.fillna(24).mean())
        if not (0.2 < covered / step < 5 if duration.count() else 0.75 < covered / step < 1.33):
            yield doubt("duration", step=step, covered=covered, stated=bool(duration.count()))
    if len(eggs) >= 30 and (eggs["count"] != 0).all() and eggs.groupby("station").size().nunique() > 1:
        yield doubt("zeros_missing", count=len(eggs))


def doubts(settings: Settings, frames: Frames) -> Iterator[Check]:
    assert settings.eggs
    ageing = settings.eggs.ageing
    if ageing is None:
        if len(aged := frames["eggs"].dropna(subset="age_h")):
            yield from _already_aged(settings, aged)
    elif ageing.model == "incubation":
        if _in_other_unit(settings, "incubation", age := frames["incubation"]["age_h"]):
            yield doubt("age_unit", "incubation", oldest=float(age.max()))
    elif (temperatures := frames["stations"]["temperature_c"].dropna()).size and temperatures.median() > 0:
        yield from _modelled(settings.eggs, ageing, float(temperatures.median()))
