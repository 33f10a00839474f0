"""A stock's surveys taken together: their order, and their time series."""

import json
from collections.abc import Callable
from pathlib import Path

from depmlib._inputs.params.load import BASE
from depmlib._inputs.params.steps import SERIES
from depmlib._runner.plan.plan import Plan, hashes_of, workspace_inputs
from depmlib._runner.plan.request import Group
from depmlib._runner.store.manifest import SURVEYS, Saved, find_run, trusted_run
from depmlib._runner.workspace.notebooks import read_notebook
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
        surveys.append(entry | {"results": run.results, "base_results": base.results if base else None})
    record = {"format": 1, "folder": folder.name, "scenario": scenario, "surveys": surveys}
    content = (json.dumps(record, indent=1, ensure_ascii=False) + "\n").encode()
    settings = [run.manifest.parameters for run in runs.values()]
    title = {"stock": settings[-1].get("stock"), "simulated": any(x.get("simulated") for x in settings)}
    sources, command = sources_for(folder), group.scenario.command(folder)
    notebooks = {SERIES: read_notebook(sources.notebook(SERIES))}
    inputs: dict[str, Path | bytes] = {SURVEYS: content, **workspace_inputs(sources)}
    return Plan(folder, None, scenario, command, title, inputs, hashes_of(inputs), notebooks)
