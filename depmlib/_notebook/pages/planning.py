"""The plan for a stock's next survey."""

import math
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from depmlib._inputs.params.sections import Planning
from depmlib._notebook.plots import figures
from depmlib._notebook.series import Series
from depmlib._notebook.statistics.jackknife import STRATUM
from depmlib._notebook.step import Step
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.records import Record
from depmlib._shared.words import word

__all__ = ["curves", "days", "latest_surveys", "of_eggs", "sources", "target"]

#: The CV, or the days at sea, for the multiples `L`, `s` and `T` of the latest effort.
OfEffort = Callable[..., float]


def of_eggs(survey: Step, between_stations: float, of_own_Z: float) -> None:
    """Record the parts of one survey's variance that only its egg notebook can find."""
    survey.fact(planning={"between_stations": between_stations, "of_own_Z": of_own_Z})
    survey.explain("planning.of_eggs", between_stations=between_stations, of_own_Z=of_own_Z)


def _of_the_eggs(results: Record) -> dict[str, float]:
    """With regions, each counts by the square of its share. A Z that they share moves all of them at once."""
    facts = results["facts"]
    regions = {name: region["facts"] for name, region in results.get("regions", {}).items()}
    shares = [(facts["region_shares"][name], of_region) for name, of_region in regions.items()] or [
        (1, facts)
    ]
    found = {
        name: sum(share**2 * (part.get("planning", {}).get(name) or 0) for share, part in shares)
        for name in ("between_stations", "of_own_Z")
    }
    if not regions:
        return found | {"of_outside_Z": facts.get("outside_Z_variances", [0])[0]}
    effect = sum(share * part.get("Z_effect", 0) for share, part in shares)
    Z = results["estimates"].get("Z", {})
    from_outside = facts.get("shared_outside_Z_variance", Z.get("variance")) or 0
    found["of_own_Z"] += effect**2 * max((Z.get("variance") or 0) - from_outside, 0)
    return found | {"of_outside_Z": effect**2 * from_outside}


def _row(run: Record) -> dict[str, float]:
    results = run["results"]
    facts, variances = results["facts"], results["facts"]["jackknife_variances"]

    def of_sources(start: str) -> float:
        return float(sum(variance for source, variance in variances.items() if source.startswith(start)))

    row = {f"of_{name}": of_sources(name) for name in ("eggs", "trawls", "fecundity", "given")}
    row |= {
        "of_strata": of_sources(STRATUM),
        "transects": facts.get("egg_transects") or facts.get("stations"),
    }
    row |= {name: facts.get(name) for name in ("stations", "trawls", "females_examined", "fish_sexed")}
    row["trawls_follow_transects"] = run["parameters"].get("adults", {}).get("method") == "transect"
    for name in "SR":  # The fish of the trawls say nothing of a value that is given.
        own = facts.get("whole_stock", {}).get(name) or results["estimates"].get(name, {}).get("value")
        row[name] = math.nan if name in run["parameters"].get("given", {}) else own
    return row | _of_the_eggs(results)


def latest_surveys(series: Series, most: int) -> tuple[Planning, pd.DataFrame]:
    """The latest `planning` settings, and a row for each of the latest surveys that can inform the plan."""
    planned = {name: run for name, run in series.runs.items() if run["parameters"].get("planning")}
    if not planned:
        raise InputError([Problem(series.title, "has no `planning`", "Add `planning: {target_cv: 0.2}`.")])
    plan = Planning(**list(planned.values())[-1]["parameters"]["planning"])
    usable = {name: run for name, run in planned.items() if "jackknife_variances" in run["results"]["facts"]}
    rows = {name: _row(run) for name, run in usable.items()}
    surveys = pd.DataFrame.from_dict(rows, orient="index", dtype=float).rename_axis("survey").tail(most)
    series.fact(planning_surveys=list(surveys.index), target_cv=plan.target_cv)
    series.show("planning_surveys", surveys)
    if surveys.empty:
        series.explain("planning.none")
    return plan, surveys


def sources(series: Series, surveys: pd.DataFrame, parts: pd.DataFrame, of_own_Z: float) -> None:
    """Show the mean variance by source, with Z's share apart from the rest of the eggs'."""
    series.show("planning_parts", parts)
    mean, of_outside_Z = parts.mean(), surveys["of_outside_Z"].mean()
    of_eggs = mean["transects"] + mean["stations"]
    of_own_Z = min(of_own_Z, of_eggs)
    variances = {
        "Z": of_own_Z + of_outside_Z,
        "strata" if surveys["trawls_follow_transects"].iloc[-1] else "eggs": of_eggs - of_own_Z,
        "trawls": mean["trawls"],
        "fish": mean["fish"],
        "fecundity": surveys["of_fecundity"].mean(),
        "given": max(surveys["of_given"].mean() - of_outside_Z, 0),
    }
    table = pd.DataFrame({"variance": variances}).rename_axis("source")
    table["share"] = table["variance"] / table["variance"].sum()
    table = table[table["share"] > 1e-3]
    table["name"] = [word(f"planning.sources.{source}") for source in table.index]
    series.show("planning-sources", table)
    series.fact(planning_shares=table["share"].to_dict())


def curves(series: Series, plan: Planning, latest: pd.Series, cv: OfEffort) -> None:
    """Draw the CV against the transects and against the trawls, with the other as now and doubled."""
    kinds = {"transects": ("L", "T"), "trawls": ("T", "L")}
    matters = {"transects": cv(L=2.0) < cv(), "trawls": cv(T=2.0) < cv()}
    rows = [
        (kind, latest[kind], latest[kind] * times, others, cv(**{own: times, other: others}))
        for kind, (own, other) in kinds.items()
        if matters[kind] and latest[kind] > 0
        for others in ((1, 2) if all(matters.values()) else (1,))
        for times in np.linspace(0.5, 3, 26)
    ]
    table = pd.DataFrame(rows, columns=["kind", "present", "number", "times_the_other", "cv"])
    series.fact(present_cv=cv(), least_cv=cv(L=1e9, T=1e9), doubled_cv=cv(L=2.0, T=2.0))
    if len(table):
        series.draw("planning", figures.effort_curves, series.save("planning_curves", table), plan.target_cv)


def _samples(latest: pd.Series, L: float = 1.0, s: float = 1.0, T: float | None = None) -> dict[str, float]:
    T = (L if latest["trawls_follow_transects"] else 1.0) if T is None else T
    numbers = {"transects": latest["transects"] * L, "stations": latest["stations"] * L * s}
    numbers["trawls"] = latest["trawls"] * T
    return {name: float(np.ceil(round(number, 6))) for name, number in numbers.items()}


def target(series: Series, plan: Planning, latest: pd.Series, effort: float, of_each: pd.Series) -> None:
    """`effort` is a multiple of the latest survey's, and infinite if none is enough."""
    found = {"times": effort, "least": of_each.min(), "most": of_each.max()}
    series.fact(effort=found | _samples(latest, effort, T=effort), present_effort=_samples(latest))
    series.explain("planning.target", target=plan.target_cv, reached=math.isfinite(effort), **found)


def days(
    series: Series,
    latest: pd.Series,
    cost: OfEffort,
    cv: OfEffort,
    removed_by_a_day: Mapping[str, float],
    effort: float,
    cheapest: Mapping[str, float] | None,
) -> None:
    plans: dict[str, Mapping[str, float]] = {"present": {}}
    if cheapest:
        plans["alike"] = {name: effort for name in ("L", "T") if name in cheapest}
        plans["cheapest"] = cheapest
    rows = [
        {
            "plan": key,
            "name": word(f"planning.plans.{key}"),
            **_samples(latest, **x),
            "days": cost(**x),
            "cv": cv(**x),
        }
        for key, x in plans.items()
    ]
    series.show("planning-days", pd.DataFrame(rows))
    best = max(removed_by_a_day, key=lambda name: removed_by_a_day[name], default=None)
    series.fact(
        next_day=best, removed_by_a_day=removed_by_a_day, planned_days={x["plan"]: x["days"] for x in rows}
    )
    uses = [{"name": word(f"planning.uses.{name}"), "removed": x} for name, x in removed_by_a_day.items()]
    series.show("planning_next_day", pd.DataFrame(uses))
