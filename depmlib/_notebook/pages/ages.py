"""The ages of the eggs: of each stage, and then as cohorts or as stages with two ends."""

from collections.abc import Callable, Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from depmlib._inputs.params.eggs import MAX_AGE_H
from depmlib._notebook import checks
from depmlib._notebook.pages.common import ageing_options, egg_options, example_row, filled
from depmlib._notebook.plots import figures
from depmlib._notebook.step import Step
from depmlib._shared.errors import EstimationError
from depmlib._shared.findings import finding
from depmlib._shared.words import word

__all__ = [
    "check_incubation", "cohorts", "incubation", "nights", "of_stages", "stage_densities", "stage_ends",
]  # fmt: skip

#: Hours. A model whose stages end later has been given the wrong unit or temperature.
_LATEST_END_H = 2000
_DAY_H = 24


def check_incubation(trials: pd.DataFrame) -> None:
    conditions = np.column_stack([trials["temperature_c"], np.log(trials["age_h"])])
    if trials["stage"].nunique() < 2 or np.linalg.matrix_rank(conditions - conditions.mean(axis=0)) < 2:
        raise EstimationError(
            "too little incubation", "`incubation` needs two or more stages, temperatures and ages"
        )


def incubation(survey: Step, trials: pd.DataFrame, search: Any, b: float, sigma: float) -> None:
    # With no overlap between stages the likelihood has no peak, and σ runs to 0.
    if not (np.abs(search.jac).max() < 1e-4 and 1 / 500 < sigma < 1 and search.fun > 1e-4):
        raise EstimationError(
            "the incubation fit did not converge",
            "stages must rise with age, and some samples must hold more than one; check `incubation`",
        )
    fit = {"b": b, "sigma": sigma, "eggs": trials["count"].sum()}
    survey.fact(incubation=fit | {"temperatures": trials["temperature_c"].agg(["min", "max"]).tolist()})
    survey.explain("development.incubation_fit", fit=SimpleNamespace(**fit))


def _require_ages(tows: pd.DataFrame, ages: pd.DataFrame, takes_logarithm: bool) -> None:
    if not tows["eggs"].any():
        raise EstimationError("no eggs", "no station that can be used has an egg")
    temperature = tows["temperature_c"]
    if takes_logarithm and (frozen := temperature <= 0).any():
        raise EstimationError(
            "no age at this temperature",
            f"station {frozen.idxmax()} is at {temperature[frozen].iloc[0]:g} °C, and the model takes the "
            "logarithm of `temperature_c`; correct it, or leave it blank",
        )
    if (impossible := ~ages.le(MAX_AGE_H).all(axis="columns")).any():
        raise EstimationError(
            "impossible ages",
            f"at station {impossible.idxmax()} a stage is older than the limit of {MAX_AGE_H:,} hours; check "
            "its `temperature_c`, and that the coefficients in `eggs.ageing` give hours",
        )


def of_stages(
    survey: Step,
    tows: pd.DataFrame,
    ages: pd.DataFrame,
    coefficients: Mapping[int, tuple[float, float]],
    stage_age: Callable[[int, Any], Any],
) -> None:
    ageing, temperature = ageing_options(survey), tows["temperature_c"]
    _require_ages(tows, ages, ageing.form == "stage_log_temperature")
    station, is_fitted = tows["eggs"].idxmax(), ageing.model == "incubation"
    survey.fact(example_station=station)
    if stated := ageing.temperature_range_c or (is_fitted and survey.facts["incubation"]["temperatures"]):
        survey.check(checks.temperature_range(temperature, stated))
    if not survey.folder or ages.columns.empty:
        return
    if is_fitted:
        trials = survey.tables["incubation"].dropna(subset=["temperature_c", "age_h", "stage", "count"])
        kept_at = np.unique(trials["temperature_c"])
        fitted = pd.DataFrame({stage: stage_age(stage, kept_at) for stage in coefficients}, kept_at)
        survey.draw("incubation", figures.incubation_fit, trials, fitted)
    stage = ages.columns[len(ages.columns) // 2]
    survey.explain(
        f"development.{'stage_exponential' if is_fitted else ageing.form}",
        ends=ageing.gives_ends,
        station=station,
        stage=stage,
        T=temperature[station],
        age=ages.at[station, stage],
        pair=coefficients.get(stage),
        model=ageing.coefficients,
    )
    table = pd.DataFrame.from_dict(dict(coefficients), orient="index", columns=["a", "b"])
    survey.show("development", table[table.index.isin(ages.columns)].rename_axis("stage"))
    if egg_options(survey).method != "stages":
        survey.show("stage_ages", pd.concat([temperature, ages], axis=1)[tows["eggs"] > 0], ends=False)


def nights(survey: Step, caught: pd.DataFrame, aged: pd.DataFrame, tows: pd.DataFrame) -> None:
    ageing = ageing_options(survey)
    survey.usable("eggs", caught, ["stage"], "fit")
    ignored = caught["stage"].isin(ageing.ignore_stages) & (caught["count"] > 0)
    survey.leave_out("eggs", caught.loc[ignored, "row"], word("reasons.ignored"))
    if survey.folder and aged["count"].notna().any():
        row = example_row(survey, aged)
        times = {"tow": tows.at[row["station"], "time"], "spawned": row["spawned"]}
        written = {name: f"{time:%Y-%m-%d %H:%M}" for name, time in times.items()}
        survey.explain("nights", row=row, night=f"{row['night']:%Y-%m-%d}", ageing=ageing, **written)
        survey.show("aged_eggs", aged.astype({"stage": int}).assign(spawned=aged["spawned"].dt.floor("min")))


def cohorts(survey: Step, rows: pd.DataFrame, aged: pd.DataFrame, by_age: pd.DataFrame) -> None:
    """`rows` are the cohorts that are fitted, `by_age` all of them, and `aged` the eggs that make them up."""
    options = egg_options(survey)
    if options.ageing:
        aged = aged.merge(by_age[["station", "night", "age_h"]], how="left")
    beyond = ~aged["age_h"].between(options.min_age_h or 0, options.max_age_h or np.inf)
    survey.leave_out("eggs", aged.loc[beyond, "row"], word("reasons.beyond_ages"))
    if not (rows["count"] > 0).any():
        raise EstimationError(
            "no eggs", "no egg in the positive area is within the age limits; check `min_age_h`, `max_age_h`"
        )
    span_h = float(np.ptp(rows["age_h"]))
    too_few = len(rows) < 2 if survey.given("Z") else len(rows) < 3 or span_h == 0
    if too_few and options.method != "transect":
        raise EstimationError("too few ages", "the mortality fit needs 3 or more rows, at 2 or more ages")
    survey.fact(cohort_rows=len(rows), egg_age_span_h=span_h)
    if survey.folder:
        has_durations = bool(rows["duration_h"].ne(_DAY_H).any())
        survey.explain("cohorts", row=example_row(survey, rows), options=options, durations=has_durations)
        survey.show("cohorts", filled(rows))


def require_stage_order(eggs: pd.DataFrame, ends: pd.DataFrame, used: tuple[int, int] | None) -> None:
    stages = list(ends.columns)
    if not stages:
        raise EstimationError("no stage has an end", "mean ages need two or more stages; or set `ages: end`")
    if used and not set(used) <= set(stages):
        raise EstimationError(
            "a stage with no end",
            f"`eggs.stages_used` is {list(used)}, but only stages {stages[0]} to {stages[-1]} have one",
        )
    first, last = used or (stages[0], stages[-1])
    # The stage after a missing one would start too early.
    low = max((stage for stage in stages if stage < first), default=first)
    caught = eggs.loc[(eggs["count"] > 0) & eggs["stage"].between(low, last), "stage"]
    if skipped := sorted(set(caught) - set(stages)):
        raise EstimationError(
            "a stage is skipped",
            f"stage {skipped[0]:g} has eggs but no age; it needs coefficients, and cannot be ignored",
        )
    hours = ends.to_numpy(float)
    if (wrong := (np.diff(hours, prepend=0.0) <= 0).any(axis=1) | (hours[:, -1] > _LATEST_END_H)).any():
        raise EstimationError(
            "ages out of order",
            f"at station {ends.index[wrong][0]} a stage ends before the one before it, or after "
            f"{_LATEST_END_H} hours; check its `temperature_c`, and the coefficients in `eggs.ageing`",
        )


def stage_ends(survey: Step, caught: pd.DataFrame, tows: pd.DataFrame, ends: pd.DataFrame) -> None:
    require_stage_order(caught, ends, egg_options(survey).stages_used)
    if survey.folder:
        ageing = ageing_options(survey)
        if not ageing.gives_ends:
            survey.explain("development.halfway", last=ageing.aged_stages[-1])
        table = pd.concat([tows["temperature_c"], ends], axis=1)
        survey.show("stage_ages", table[tows["eggs"] > 0], ends=True)


def _check_span(survey: Step, hours: pd.Series, first: int, last: int) -> None:
    """Where fish spawn at one hour, stages that last under a day hold no eggs for part of it."""
    short = int((hours < _DAY_H).sum())
    found = {"short": short, "station": hours.idxmin(), "hours": hours.min(), "first": first, "last": last}
    survey.check(finding("stages_span", "doubt", not short, **found))


def stage_densities(
    survey: Step,
    caught: pd.DataFrame,
    stations: pd.DataFrame,
    counts: pd.DataFrame,
    density: pd.DataFrame,
    starts: pd.DataFrame,
    ends: pd.DataFrame,
) -> None:
    options, ageing = egg_options(survey), ageing_options(survey)
    first, last = int(counts.columns[0]), int(counts.columns[-1])
    survey.usable("eggs", caught, ["stage"], "station")
    if not counts.to_numpy().any():
        raise EstimationError("no eggs", "no station that can be used has an egg of the stages used")
    is_used = caught["stage"].clip(lower=ends.columns[0]).between(first, last)
    unused = (caught["count"] > 0) & caught["stage"].notna() & ~is_used
    survey.leave_out("eggs", caught.loc[unused, "row"], word("reasons.stage_unused"))
    unknown = ends.index.difference(counts.index)
    survey.leave_out("stations", stations.loc[unknown, "row"], word("reasons.unknown_eggs"))
    if ageing.spawning_hour is not None:
        _check_span(survey, (ends[last] - starts[first]).loc[counts.index], first, last)
    if first == last and not survey.given("Z"):
        raise EstimationError("one stage", "it cannot show mortality; supply `given.Z`, or `borrow` it")
    survey.fact(stages_used=[first, last], stations_used=len(counts), egg_age_span_h=ends[last].median())
    if not survey.folder:
        return
    tables = {"count": counts, "density": density, "start_h": starts, "end_h": ends}
    rows = pd.DataFrame({name: table.stack() for name, table in tables.items()}).query("count > 0")
    rows = rows.rename_axis(["station", "stage"]).reset_index().join(stations["sampled_m2"], on="station")
    rows = rows.astype({"stage": int})
    idle = {"min_age_h": options.min_age_h, "max_age_h": options.max_age_h}
    idle["earliest_spawning_hour"] = ageing.earliest_spawning_hour
    survey.explain(
        "stage_densities",
        row=example_row(survey, rows),
        first=first,
        last=last,
        from_zero=first == ends.columns[0],
        idle=[name for name, value in idle.items() if value is not None],
    )
    survey.show("stage_densities", rows)
