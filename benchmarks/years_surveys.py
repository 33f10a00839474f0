"""Stocks of nine simulated years on a grid, under the recommended settings, for years_study.py."""

import json
import math
import tempfile
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass, field, replace
from io import StringIO
from pathlib import Path
from typing import Any, Literal
from unittest import mock

import numpy as np
import pandas as pd
from coverage_surveys import YEARS, Row, analyse, outcome, recommended

from depmlib._inputs.params.borrowing import borrowed
from depmlib._inputs.params.load import survey_from
from depmlib._inputs.params.steps import ADULTS, BIOMASS, EGGS, PLANNING
from depmlib._notebook import in_process, resampling
from depmlib._notebook.in_process import Calculation
from depmlib._notebook.resampling.sample import Sample
from depmlib._notebook.statistics.jackknife import LABELS
from depmlib._shared.change import assess_change
from depmlib._shared.sources import packaged
from depmlib.simulate import SimulatedSurvey, simulate_survey

#: The true S differs between years by this CV wherever it is borrowed.
S_CV = 0.2
#: One stock in this many also runs the planning notebook, which costs more than all the rest.
PLANNED = 14
_PLAN = {"planning": {"target_cv": 0.2}}


@dataclass(frozen=True)
class Setting:
    """A sea, and how much the true Z differs between years. Without `whole`, only P0 is studied."""

    name: str
    sea: Literal["plain", "hard"]
    Z_cv: float
    whole: bool = False
    #: Whether S is also borrowed, and the effort halved and doubled.
    extras: bool = False
    conditions: dict[str, float] = field(default_factory=dict)


SETTINGS = [
    Setting("Harder", "hard", 0.3, whole=True, extras=True),
    Setting("Plain", "plain", 0.0, whole=True, extras=True),
    Setting("Very patchy", "hard", 0.3, whole=True, conditions={"patchiness": 1.5, "young_shape": 0.08}),
    Setting("Harder", "hard", 0.0),
    Setting("Harder", "hard", 0.5),
    Setting("Plain", "plain", 0.5),
]


def _usual(setting: Setting) -> dict[str, float]:
    return simulate_survey("stations", sea=setting.sea).truth


def simulated(setting: Setting, seed: int, usual: dict[str, float], effort: int = 1) -> SimulatedSurvey:
    """Every year has the same biomass. Z and S vary about their usual values, log-normally."""
    rng, truth = np.random.default_rng([seed, 1]), {}
    for name, cv in (("Z", setting.Z_cv), ("S", S_CV * setting.extras)):
        spread = math.sqrt(math.log1p(cv**2))
        truth[name] = usual[name] * math.exp(rng.normal(-(spread**2) / 2, spread))
    truth["S"] = min(truth["S"], 0.3)
    return simulate_survey(
        "stations", seed, truth=truth, effort=effort, sea=setting.sea, conditions=setting.conditions
    )


def settings_of(made: SimulatedSurvey, **more: Any) -> dict[str, Any]:
    parameters = recommended(made)
    return parameters | {"eggs": parameters["eggs"] | {"spacing": "systematic"}} | more


def _shrunk(made: SimulatedSurvey, earlier: dict[str, Row]) -> dict[str, Any]:
    return settings_of(made, borrow={"Z": "earlier", "shrink": True}, reference_years=dict(earlier))


def _own_Z(calculation: Calculation) -> Row:
    results = calculation.results
    if shrunk := results["facts"].get("Z_shrunk"):
        return {"value": shrunk["own"], "variance": shrunk["own_se"] and shrunk["own_se"] ** 2}
    return {key: results["estimates"]["Z"][key] for key in ("value", "variance")}


def _production_alone(made: list[SimulatedSurvey]) -> Iterator[Row]:
    """One run of the egg notebook gives the shrunk P0, and its `egg_production` the survey's own."""
    earlier: dict[str, Row] = {}
    for year, survey in enumerate(made):
        errors = {}
        if done := analyse(survey, _shrunk(survey, earlier), (EGGS,)):
            earlier[str(year)] = _own_Z(done)
            cells = done.names[EGGS]
            own = cells["egg_production"](cells["sample"].once)["P0"]
            errors = {"own": own, "shrunk": done.results["estimates"]["P0"]["value"]}
        for analysis in ("own", "shrunk"):
            yield {
                "analysis": analysis,
                "year": year,
                "P0": errors.get(analysis, math.nan) / survey.truth["P0"],
            }


def _rows(analysis: str, made: list[SimulatedSurvey], done: list[Calculation | None]) -> Iterator[Row]:
    """Each survey against the truth, and against the year before, from which in truth it does not differ."""
    results = [calculation.results if calculation else None for calculation in done]
    for year, (survey, now) in enumerate(zip(made, results, strict=True)):
        before = results[year - 1] if year else None
        change = assess_change(before, now) if before and now else None
        row = {"analysis": analysis, "year": year, "changed": float(change.p < 0.05) if change else math.nan}
        yield row | outcome(survey, now, screened=False)


def _with_half_the_effort(survey: SimulatedSurvey, cells: dict[str, dict[str, Any]]) -> float:
    """The biomass from every second transect and trawl, by the notebooks' own functions."""
    tows, trawls = cells[EGGS]["sample"], cells[ADULTS]["sample"]
    kept_tows = tows.unit.isin(tows.unit.unique()[::2]).to_numpy(float)
    kept_trawls = (np.arange(len(trawls.trawls)) % 2 == 0).astype(float)
    eggs = cells[EGGS]["egg_production"](resampling.Copies(tows=kept_tows))
    adults = cells[ADULTS]["adult_parameters"](
        resampling.Copies(**vars(trawls.once) | {"trawls": kept_trawls})
    )
    return float(
        cells[BIOMASS]["biomass"](eggs["P0"], cells[EGGS]["survey_km2"], **adults) / survey.truth["B"]
    )


def _shrink(calculation: Calculation, parameters: dict[str, Any]) -> None:
    """Run the egg notebook's cells again from where Z is chosen, so that its model is worked out once."""
    names = calculation.names[EGGS]
    calculation.survey = survey_from(parameters)
    names["survey"].settings = calculation.survey.settings
    cells = in_process.code_cells(packaged().notebook(EGGS).read_bytes())
    first = next(place for place, (source, _) in enumerate(cells) if source.startswith("own_weight ="))
    for source, tags in cells[first:]:
        if in_process.DIAGNOSTIC not in tags:
            exec(source, names)
    calculation.take([BIOMASS])


def _biomass_alone(survey: SimulatedSurvey) -> float:
    """As a multiple of the truth. No unit is left out in turn, since that is most of the work."""

    def no_units(
        sample: Any, estimator: Any, whole: dict[str, float], *units: Any, **rows: Any
    ) -> pd.DataFrame:
        return pd.DataFrame(
            index=pd.MultiIndex.from_tuples([], names=LABELS), columns=list(whole), dtype=float
        )

    with mock.patch.object(Sample, "_jackknife", no_units):
        done = analyse(survey, settings_of(survey))
    return done.results["estimates"]["B"]["value"] / survey.truth["B"] if done else math.nan


def _predicted_ratios(made: list[SimulatedSurvey]) -> Row:
    """What the planning notebook, from the last five years, expects of half and of double the effort."""
    runs = []
    for year, survey in list(enumerate(made))[-5:]:
        if done := analyse(survey, parameters := settings_of(survey, **_PLAN)):
            run = {"survey": str(year), "stale": False, "parameters": parameters, "base_results": None}
            runs.append(run | {"results": done.results})
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(StringIO()):
        file = Path(folder, "run", "inputs", "surveys.json")
        file.parent.mkdir(parents=True)
        file.write_text(json.dumps({"folder": "stock", "scenario": "base", "surveys": runs}), "utf-8")
        names: dict[str, Any] = {
            "stock": str(file),
            "scenario": "base",
            "run_folder": folder,
            "overrides": [],
        }
        for source, tags in in_process.code_cells(packaged().notebook(PLANNING).read_bytes()):
            if "parameters" not in tags:
                exec(source, names)
    cv, parts = names["cv"], names["mean"]
    return {name: cv(parts, L=x, T=x) / cv(parts) for name, x in (("half", 0.5), ("double", 2.0))}


def _with_borrowed_S(made: list[SimulatedSurvey], own: list[Calculation | None]) -> Iterator[Row]:
    done = []
    for year, (survey, first) in enumerate(zip(made, own, strict=True)):
        S = {str(i): x.results["estimates"]["S"]["value"] for i, x in enumerate(own) if x and i != year}
        given = {"S": borrowed(S).model_dump(exclude_none=True)}
        done.append(first and analyse(survey, settings_of(survey, given=given), (BIOMASS,), first))
    return _rows("borrowed S", made, done)


def one_stock(setting: Setting, first_seed: int, is_planned: bool) -> Iterator[Row]:
    usual = _usual(setting)
    made = [simulated(setting, first_seed + year, usual) for year in range(YEARS)]
    if not setting.whole:
        yield from _production_alone(made)
        return
    own = [analyse(survey, settings_of(survey)) for survey in made]
    yield from _rows("own", made, own)
    if setting.extras:
        yield from _with_borrowed_S(made, own)
        for year, (survey, done) in enumerate(zip(made, own, strict=True)):
            half = _with_half_the_effort(survey, done.names) if done else math.nan
            yield {"analysis": "half", "year": year, "B": half}
            doubled = simulated(setting, first_seed + year, usual, effort=2)
            fecundity = doubled.tables["fecundity"].head(len(survey.tables["fecundity"]))
            doubled = replace(doubled, tables=doubled.tables | {"fecundity": fecundity})
            yield {"analysis": "double", "year": year, "B": _biomass_alone(doubled)}
    if setting.extras and is_planned:
        yield {"analysis": "predicted"} | _predicted_ratios(made)

    earlier: dict[str, Row] = {}
    for year, (survey, done) in enumerate(zip(made, own, strict=True)):
        if done:
            own_Z = _own_Z(done)
            if len(earlier) >= 2:
                _shrink(done, _shrunk(survey, earlier))
            earlier[str(year)] = own_Z
    yield from _rows("shrunk", made, own)
