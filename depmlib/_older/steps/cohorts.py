"""The papers' ageing: each stage is put in one night, and a night's eggs are a cohort."""

import numpy as np
import pandas as pd

from depmlib._notebook.pages.common import egg_options, example_row
from depmlib._notebook.step import Step
from depmlib._older.methods.ageing import cohorts, egg_densities, spawning_nights
from depmlib._older.methods.samples import EggSample
from depmlib._older.methods.transect_eggs import trim_design
from depmlib._older.steps.stations import strata_of
from depmlib._shared.words import word


def _nights(
    survey: Step, eggs: pd.DataFrame, stations: pd.DataFrame, ages: pd.DataFrame
) -> tuple[pd.DataFrame, pd.Series]:
    """Each station's cohorts, and the age of the cohort to which each row of `eggs` belongs."""
    ageing = egg_options(survey).ageing
    assert ageing and ageing.spawning_hour is not None and ageing.earliest_spawning_hour is not None
    ignored = eggs["stage"].isin(ageing.ignore_stages) & (eggs["count"] > 0)
    survey.leave_out("eggs", eggs.loc[ignored, "row"], word("reasons.ignored"))
    aged = spawning_nights(eggs, stations["time"], ages, ageing.earliest_spawning_hour)
    nightly = cohorts(aged, stations["time"], ages, ageing.spawning_hour, ageing.earliest_spawning_hour)
    age_h = aged[["station", "night"]].merge(nightly, how="left")["age_h"].set_axis(aged.index)
    if survey.folder and aged["count"].notna().any():
        row = example_row(survey, aged)
        times = {"tow": stations.at[row["station"], "time"], "spawned": row["spawned"]}
        survey.explain(
            "nights",
            row=row,
            night=f"{row['night']:%Y-%m-%d}",
            ageing=ageing,
            **{name: f"{time:%Y-%m-%d %H:%M}" for name, time in times.items()},
        )
    survey.show("aged_eggs", aged.astype({"stage": int}))
    return nightly, age_h


def sample(survey: Step, eggs: pd.DataFrame, stations: pd.DataFrame, ages: pd.DataFrame) -> EggSample:
    options, fitted = egg_options(survey), stations.loc[ages.index]
    eggs = survey.usable("eggs", eggs, ["stage" if options.ageing else "age_h"], word("purposes.fit"))
    if options.ageing:
        nightly, age_h = _nights(survey, eggs, fitted, ages)
    else:
        nightly, age_h = eggs, eggs.loc[eggs["station"].isin(fitted.index), "age_h"]
    rows = egg_densities(nightly, fitted, options.min_age_h, options.max_age_h)
    beyond = age_h.index[~age_h.between(options.min_age_h or 0, options.max_age_h or np.inf)]
    survey.leave_out("eggs", eggs.loc[beyond, "row"], word("reasons.beyond_ages"))
    if survey.folder and len(rows):
        survey.explain(
            "cohorts", row=example_row(survey, rows), options=options, durations="duration_h" in nightly
        )
    survey.show("cohorts", rows)
    transects = strata = None
    if options.method == "transect":
        transects, strata = trim_design(stations, stations["inside"], *strata_of(survey))
        rows = rows[rows["transect"].isin(transects.index)]
    survey.fact(cohort_rows=len(rows))
    return EggSample(rows, options.method, transects, strata, Z=survey.given("Z"))
