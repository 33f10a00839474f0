"""A stock's surveys taken together: their order, and their time series."""

import json
from collections.abc import Callable
from pathlib import Path

from depmlib._inputs.params.load import BASE
from depmlib._inputs.params.steps import PLANNING, SERIES
from depmlib._runner.plan.plan import Plan, hashes_of, workspace_inputs
from depmlib._runner.plan.request import Group
from depmlib._runner.run.wording import texts_of_checks
from depmlib._runner.store.manifest import SURVEYS, Saved, find_run, runs_in, trusted_run
from depmlib._runner.store.quotes import figure_of, outdated_by
from depmlib._runner.store.standing import standing_of
from depmlib._runner.workspace.changes import changes_in
from depmlib._runner.workspace.notebooks import read_notebook
from depmlib._shared.languages import languages_of_series, tags_in
from depmlib._shared.records import read_json
from depmlib._shared.sources import sources_for


def folder_of(group: Group, survey: str, out: Path) -> Path:
    return out / group.stock.name / survey / group.scenario.name


def series_order(year: int | None, name: str) -> tuple[bool, int, str]:
    return year is None, year or 0, name


def year_of(group: Group, survey: str, out: Path) -> int | None:
    source = group.siblings[survey] or getattr(find_run(folder_of(group, survey, out)), "manifest", None)
    return source.parameters.get("year") if source else None


def in_order(group: Group, out: Path) -> list[str]:
    return sorted(group.siblings, key=lambda name: series_order(year_of(group, name, out), name))


def is_stale(group: Group, survey: str, run: Saved) -> bool:
    plan = group.siblings[survey]
    return plan is None or plan.fingerprint != run.manifest.execution_fingerprint


def due_fingerprints(group: Group, out: Path) -> dict[str, str | None]:
    """By `<survey>/<scenario>`, what each saved run must be made from to be up to date."""
    plans: dict[str | None, Plan | None] = {plan.name: plan for plan in group.asked}
    saved = runs_in(out / group.stock.name, group.scenario.name)
    if {run.manifest.survey for run in saved} - {None, *plans}:
        plans |= group.siblings.items()
    return {
        f"{name}/{group.scenario.name}": plan.fingerprint if plan else None for name, plan in plans.items()
    }


def behind(series: Saved) -> list[str]:
    """The surveys that were revised, added or removed since a time series was made."""
    if not series.intact:
        return []
    stock, scenario = series.folder.parents[1], series.folder.name
    standing = standing_of(stock)
    then = {x["survey"]: figure_of(x["results"]) for x in read_json(series.folder / SURVEYS)["surveys"]}
    runs = (x for x in runs_in(stock, scenario) if x.manifest.survey and x.intact)
    now = {run.folder.parent.name: figure_of(run.results) for run in runs}
    now = {name: figure for name, figure in now.items() if not standing.has_no_file(name)}
    return [name for name in then | now if then.get(name, "absent") != now.get(name, "absent")]


def outdating(run: Saved) -> list[str]:
    """The surveys whose figure is not the one that this run's series or report gives."""
    return (behind(run) if run.manifest.survey is None else []) or outdated_by(run)


def saved_surveys(group: Group, out: Path, note: Callable[[str], None]) -> dict[str, Saved]:
    """The stock's runs that can be trusted, in the order of the series."""
    found = {}
    for name in group.siblings:
        folder = folder_of(group, name, out)
        if run := trusted_run(folder):
            found[name] = run
            if is_stale(group, name, run):
                note(f"{folder} no longer matches its inputs, and is marked as stale in the time series")
        elif folder.exists():
            note(f"{folder} is damaged or was edited, and is left out of the time series; run it again")
    order = sorted(found, key=lambda name: series_order(found[name].manifest.parameters.get("year"), name))
    return {name: found[name] for name in order}


def plan_series(group: Group, runs: dict[str, Saved]) -> Plan:
    scenario, folder = group.scenario.name, group.stock.folder
    surveys = []
    for name, run in runs.items():
        base = trusted_run(run.folder.with_name(BASE)) if scenario != BASE else None
        entry = {"survey": name, "stale": is_stale(group, name, run), "parameters": run.manifest.parameters}
        entry["edited"] = run.manifest.edits is not None
        if texts := texts_of_checks(run):
            entry["texts"] = texts
        surveys.append(entry | {"results": run.results, "base_results": base.results if base else None})
    record = {"format": 1, "folder": folder.name, "scenario": scenario, "surveys": surveys}
    content = (json.dumps(record, indent=1, ensure_ascii=False) + "\n").encode()
    settings = [run.manifest.parameters for run in runs.values()]
    title = {"stock": settings[-1].get("stock"), "simulated": any(x.get("simulated") for x in settings)}
    title |= languages_of_series(settings)
    sources, command = sources_for(folder), group.scenario.command(folder)
    steps = [SERIES, PLANNING] if any(x.get("planning") for x in settings) else [SERIES]
    notebooks = {step: read_notebook(sources.notebook(step)) for step in steps}
    inputs: dict[str, Path | bytes] = {SURVEYS: content, **workspace_inputs(sources, tags_in(title))}
    changes = changes_in(notebooks, sources.notebooks)
    return Plan(folder, None, scenario, command, title, inputs, hashes_of(inputs), notebooks, changes)
