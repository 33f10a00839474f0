"""A stock's surveys taken together: their order, their time series and its copy in the stock's folder."""

import html
import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote

from depmlib import _digests
from depmlib._compare.compare import compare_runs
from depmlib._params.load import BASE
from depmlib._params.steps import SERIES
from depmlib._plan.plan import SURVEYS, Plan, hashes_of, workspace_inputs
from depmlib._plan.request import Group
from depmlib._sources import sources_for
from depmlib._store import folders
from depmlib._store.manifest import Saved, find_run, trusted_run
from depmlib._store.names import SERIES_FOLDER, STOCK_FILES
from depmlib._workspace.notebooks import read_notebook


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


def plan_series(group: Group, runs: dict[str, Saved]) -> tuple[Plan, dict[str, Any] | None]:
    """The series of these runs, and each one's bridge from its base."""
    scenario, folder = group.scenario.name, group.stock.folder
    surveys, bridges = [], {}
    for name, run in runs.items():
        base = trusted_run(run.folder.with_name(BASE)) if scenario != BASE else None
        entry = {"survey": name, "stale": is_stale(group, name, run), "parameters": run.manifest.parameters}
        surveys.append(entry | {"results": run.results, "base_results": base.results if base else None})
        if base:
            bridges[name] = compare_runs(base, run)
    record = {"format": 1, "folder": folder.name, "scenario": scenario, "surveys": surveys}
    content = (json.dumps(record, indent=1, ensure_ascii=False) + "\n").encode()
    settings = [run.manifest.parameters for run in runs.values()]
    title = {"stock": settings[-1].get("stock"), "simulated": any(x.get("simulated") for x in settings)}
    sources, command = sources_for(folder), group.scenario.command(folder)
    notebooks = {SERIES: read_notebook(sources.notebook(SERIES))}
    inputs: dict[str, Path | bytes] = {SURVEYS: content, **workspace_inputs(sources)}
    plan = Plan(folder, None, scenario, command, title, inputs, hashes_of(inputs), notebooks)
    return plan, bridges or None


def with_links_from_above(page: str, prefix: str) -> str:
    """A page whose relative links still work when it is moved up to the stock's folder.

    >>> with_links_from_above('<a href="notebooks/a.html">a href="b"</a><a href="#top">', "_series/base/")
    '<a href="_series/base/notebooks/a.html">a href="b"</a><a href="#top">'
    """
    link = r"""(<a\s(?:[^<>]*?\s)?href=")(?![#/"]|[A-Za-z][A-Za-z0-9+.-]*:)"""
    untouched = r"<(script|style)\b.*?</\2>"
    return re.sub(
        f"{link}|{untouched}",
        lambda found: found[1] + html.escape(prefix) if found[1] else found[0],
        page,
        flags=re.DOTALL,
    )


def copy_to_stock(run: Saved, earlier: Saved | None, withdraw: bool = False) -> Path | None:
    """Copy the base series' table and reports to the stock's folder, and remove the copies that it lacks.

    `withdraw` removes them all. Returns where edited copies were kept, if there were any.
    """
    stock, kept = run.folder.parents[1], None
    manifests = [saved.manifest for saved in (run, earlier) if saved]
    for name in STOCK_FILES:
        source, target = run.folder / name, stock / name
        if target.is_file() and name != "report.html":
            known = [(manifest.files | manifest.report_files).get(name) for manifest in manifests]
            if earlier and _digests.of_file(target) not in known:
                kept = folders.keep_edits(run.folder, stock, [name])
        if withdraw or not source.is_file():
            target.unlink(missing_ok=True)
        elif name == "report.html":
            prefix = quote(f"{SERIES_FOLDER}/{BASE}/")
            folders.write_whole(target, with_links_from_above(source.read_text("utf-8"), prefix).encode())
        else:
            folders.write_whole(target, source.read_bytes())
    return kept
