"""Whether the choice of estimator, or one tow, decides the egg production."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import pandas as pd

from depmlib._inputs.params.borrowing import without_bootstrap
from depmlib._inputs.params.model import Given
from depmlib._inputs.params.steps import EGGS
from depmlib._inputs.tables.reader import Tables
from depmlib._notebook import checks, in_process
from depmlib._notebook.pages.common import egg_options, eggs_reach_biomass
from depmlib._notebook.resampling import Estimator, Production, Tows
from depmlib._notebook.step import Step
from depmlib._shared.errors import DepmError, EstimationError
from depmlib._shared.findings import finding
from depmlib._shared.records import Record
from depmlib._shared.words import word

__all__ = ["influence", "other_estimators", "own_mortality"]

#: Two estimators of a sound survey seldom differ by this factor; docs/doubts.md has the measurement.
MAX_GAP = 2.0
#: Each tow that is left out costs a fit, and one with few eggs has little influence.
_MOST_TOWS = 300


def _as_a_grid(survey: Step, stations: pd.DataFrame) -> Tables:
    """A survey in strata, with its stations' areas scaled to add up to each stratum's."""
    frames = survey.all_tables.frames
    stratum = stations["transect"].map(frames["transects"].set_index("transect")["stratum"])
    stratum_km2 = stratum.map(frames["strata"].set_index("stratum")["area_km2"])
    scaled = stations["area_km2"] * stratum_km2 / stations["area_km2"].groupby(stratum).transform("sum")
    listed = frames["stations"].assign(area_km2=frames["stations"]["station"].map(scaled))
    return replace(survey.all_tables, frames=frames | {"stations": listed})


def _again(survey: Step, tables: Tables, **changes: Any) -> Record:
    """What this notebook, as it was last saved, gives with other settings."""
    subject = without_bootstrap(survey.subject)
    given = {name: x for name, x in subject.settings.given.items() if name == "Z"}
    given["P_total"] = Given(value=1.0)  # So that no replicates are made: only the biomass needs them.
    update = {"eggs": egg_options(survey).model_copy(update=changes), "given": given, "planning": None}
    subject = replace(subject, settings=subject.settings.model_copy(update=update))
    results = in_process.calculate(subject, [EGGS], survey.sources, tables, diagnostics=False).results
    if any(check["id"] == "stages_span" and not check["passed"] for check in results["checks"]):
        raise EstimationError(word("phrases.under_a_day"), "")
    return results


def _other_settings(survey: Step) -> dict[str, dict[str, Any]]:
    options = egg_options(survey)
    if options.method == "stages":
        first, last = survey.facts["stages_used"]
        return {"without_youngest": {"stages_used": (first + 1, last)}} if first < last else {}
    same_area = {
        "positive_area": options.positive_rule,
        "variance": "classical",
        "stratum_variance": "area_squared",
    }
    on_grid = {"design": "grid", "station_areas": "table"} if options.on_transects else {}
    others = {method: {"method": method} | same_area | on_grid for method in ("nls", "glm")}
    if options.ageing:
        design = "transects" if options.on_transects else "grid"
        others["stages"] = {"method": "stages", "design": design} | same_area
    others.pop(options.method, None)
    return others


def _row(P: float, cv: float | None, Z: Record, facts: Record) -> Record:
    cvs = {"cv": facts.get("cv_classical") or cv, "cv_clustered": facts.get("cv_clustered")}
    return {"P": P, **cvs, "Z": Z["value"], "Z_se": Z["se"]}


def other_estimators(survey: Step, production: Production, stations: pd.DataFrame, share: float) -> None:
    """Show the production by the other estimators that these eggs allow. A wide gap is a doubt."""
    used: str = egg_options(survey).method
    compared = "P0" if used == "stages" else "P0_positive"
    own = production.P0.value / (1 if used == "stages" else share)
    rows = {used: _row(own, production.P0.cv, survey.entries["Z"], survey.facts)}
    for name, changes in _other_settings(survey).items():
        regridded = used == "transect" and name != "stages"
        try:
            results = _again(
                survey, _as_a_grid(survey, stations) if regridded else survey.all_tables, **changes
            )
        except DepmError as error:
            rows[name] = {"note": getattr(error, "cause", str(error))}
            continue
        P, Z = results["estimates"][compared], results["estimates"]["Z"]
        rows[name] = _row(P["value"], P["cv"], Z, results["facts"])
    table = pd.DataFrame([{"method": name} | row for name, row in rows.items()])
    names = (word("phrases.estimator", name=word(f"estimators.{x}"), used=x == used) for x in rows)
    table["estimator"] = list(names)
    table["change"] = (table["P"] / own - 1).where(table["method"] != used)
    survey.show("egg-estimators", table, whole=used == "stages")
    other = rows.get("without_youngest" if used == "stages" else "stages", {}).get("P")
    if other and eggs_reach_biomass(survey):
        close = abs(math.log(other / own)) <= math.log(MAX_GAP)
        key = "youngest_stage" if used == "stages" else "estimator_gap"
        survey.check(finding(key, "doubt", close, method=used, own=own, other=other, limit=MAX_GAP))


def own_mortality(survey: Step, sample: Tows, egg_production: Estimator) -> None:
    """Set the Z that is used beside the one that the survey's own eggs would give."""
    with suppress(EstimationError, ValueError, TypeError):  # They may be of too few ages.
        own = sample.estimate(egg_production).Z
        survey.fact(Z_own=own.value, Z_own_se=own.se)
        survey.explain("own_mortality", own=own, given=survey.get("Z"))


def ranked(change: pd.Series) -> pd.Series:
    """Largest first, after any unit without which there is no estimate."""
    return change.rename("change").sort_values(key=abs, ascending=False, kind="stable", na_position="first")


def influence(survey: Step, sample: Tows, production: Production) -> None:
    """Show how far the production moves when each tow is left out in turn."""
    tows = sample.tows
    abundance = tows["eggs"] / tows["sampled_m2"] * tows["area_km2"]
    richest = abundance.sort_values(ascending=False, kind="stable").index[:_MOST_TOWS]
    change = ranked(sample.without_each_tow(production, richest) / production.P0.value - 1)
    survey.show("tow_influence", change.to_frame())
    if eggs_reach_biomass(survey):
        survey.check(checks.influence(change, "tow"))
        survey.keep("egg_influence", change.to_frame())
