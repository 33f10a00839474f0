"""The age of each stage at each station's temperature."""

import pandas as pd

from depmlib._inputs.params.eggs import Ageing
from depmlib._notebook import checks
from depmlib._notebook.pages.common import egg_options
from depmlib._notebook.plots import figures
from depmlib._notebook.step import Step
from depmlib._older.methods.ageing import log_temperature_ages, power_ages, stage_exponential_ages
from depmlib._older.methods.incubation import fit_incubation
from depmlib._older.methods.stages import stage_ends
from depmlib._shared.words import word


def model_ages(ageing: Ageing, temperature_c: pd.Series) -> pd.DataFrame:
    """The hours that a model with coefficients gives, by station and stage."""
    if ageing.form == "power":
        assert ageing.coefficients is not None
        return power_ages(temperature_c, ageing.aged_stages, **ageing.coefficients.model_dump())
    form = log_temperature_ages if ageing.form == "stage_log_temperature" else stage_exponential_ages
    return form(temperature_c, {stage: ageing.stage_coefficients[stage] for stage in ageing.aged_stages})


def needed_values(ageing: Ageing | None) -> list[str]:
    if ageing is None:
        return ["sampled_m2"]
    return (
        ["sampled_m2", "temperature_c"]
        if ageing.spawning_hour is None
        else ["sampled_m2", "time", "temperature_c"]
    )


def _from_incubation(survey: Step, ageing: Ageing) -> dict[int, tuple[float, float]]:
    columns = ["temperature_c", "age_h", "stage", "count"]
    table = survey.usable("incubation", survey.tables["incubation"], columns, word("purposes.incubation"))
    fit = fit_incubation(table)
    stages = {stage: (a, fit.b) for stage, a in fit.a.items()}
    kept_at = [table["temperature_c"].min(), table["temperature_c"].max()]
    survey.fact(incubation={"b": fit.b, "sigma": fit.sigma, "eggs": fit.eggs, "temperatures": kept_at})
    survey.explain("development.incubation_fit", fit=fit)
    temperatures = pd.Series(*[sorted(table["temperature_c"].unique())] * 2)
    survey.draw("incubation", figures.incubation_fit, table, stage_exponential_ages(temperatures, stages))
    return {stage: pair for stage, pair in stages.items() if stage not in ageing.ignore_stages}


def age_stages(survey: Step, stations: pd.DataFrame) -> pd.DataFrame:
    """Hours, by station and stage: each stage's mean age or, under `method: stages`, the age at its end.

    Its rows are the stations that enter the estimate. It has no columns for eggs that came aged.
    """
    options, ageing = egg_options(survey), egg_options(survey).ageing
    used = stations if options.method == "stages" else stations[stations["inside"]]
    used = survey.usable("stations", used, needed_values(ageing), word("purposes.fit"))
    survey.fact(example_station=used["eggs"].idxmax() if len(used) else None)
    if ageing is None:
        survey.explain("development.none")
        return used[[]]
    temperature, stated = used["temperature_c"], ageing.temperature_range_c
    if ageing.model == "incubation":
        stages = _from_incubation(survey, ageing)
        ages, stated = (
            stage_exponential_ages(temperature, stages),
            stated or survey.facts["incubation"]["temperatures"],
        )
    else:
        stages, ages = ageing.stage_coefficients, model_ages(ageing, temperature)
    if survey.folder and len(used) and len(ages.columns):
        station, stage = survey.facts["example_station"], ages.columns[len(ages.columns) // 2]
        survey.explain(
            f"development.{'stage_exponential' if ageing.model == 'incubation' else ageing.form}",
            ends=ageing.gives_ends,
            station=station,
            stage=stage,
            T=temperature[station],
            age=ages.at[station, stage],
            pair=stages.get(stage),
            model=ageing.coefficients,
        )
        coefficients = pd.DataFrame.from_dict(stages, orient="index", columns=["a", "b"])
        survey.show("development", coefficients[coefficients.index.isin(ages.columns)].rename_axis("stage"))
    if options.method == "stages" and not ageing.gives_ends:
        survey.explain("development.halfway", last=ages.columns[-1])
        ages = stage_ends(ages)
    if stated:
        survey.check(checks.temperature_range(temperature, stated))
    shown = pd.concat([temperature, ages], axis=1)[used["eggs"] > 0]
    survey.show("stage_ages", shown, ends=options.method == "stages")
    return ages
