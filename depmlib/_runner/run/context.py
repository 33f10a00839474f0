"""What a report says of other runs: the surveys before it, its base, and the version that it revises."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from depmlib._inputs.params.load import BASE
from depmlib._runner.compare.compare import compare_runs
from depmlib._runner.plan.request import Group
from depmlib._runner.run import series
from depmlib._runner.store.manifest import Figure, Saved
from depmlib._runner.store.quotes import figure_of, key_of
from depmlib._shared.records import Record, quoted_figure

#: The run that a folder holds, if it can be trusted.
Finder = Callable[[Path], Saved | None]


@dataclass
class Context:
    """`names` go to the report's job, and `quotes` to the manifest."""

    find: Finder
    names: Record = field(default_factory=dict)
    quotes: dict[str, Figure] = field(default_factory=dict)

    def quote(self, folder: Path) -> Saved | None:
        run = self.find(folder)
        self.quotes[key_of(folder)] = figure_of(run.results if run else None)
        return run


def _point(name: str, run: Saved, stale: bool) -> Record:
    year = run.manifest.parameters.get("year")
    return {"survey": name, "year": year, "stale": stale, "quoted": quoted_figure(run.results)}


def of_survey(group: Group, run: Saved, earlier: list[str], out: Path, find: Finder) -> Context:
    """`earlier` names the surveys before this one, in order."""
    context, own = Context(find), run.manifest.survey or ""
    runs = {name: context.quote(series.folder_of(group, name, out)) for name in earlier}
    history = [_point(name, x, series.is_stale(group, name, x)) for name, x in runs.items() if x]
    base = (
        context.quote(series.folder_of(group, own, out).with_name(BASE))
        if group.scenario.name != BASE
        else None
    )
    previous = runs[earlier[-1]] if earlier else None
    context.names = {
        "previous": None,
        "history": [*history, _point(own, run, stale=False)],
        "since_previous": previous and compare_runs(previous, run),
        "revises": run.manifest.revises,
        "bridge": base and compare_runs(base, run),
    }
    if earlier:
        context.names["previous"] = {
            "survey": earlier[-1],
            "year": series.year_of(group, earlier[-1], out),
            "stale": previous is not None and series.is_stale(group, earlier[-1], previous),
            "results": previous and previous.results,
            "parameters": previous and previous.manifest.parameters,
        }
    return context


def of_series(group: Group, runs: dict[str, Saved], find: Finder) -> Context:
    context, bridges = Context(find), {}
    for name, run in runs.items() if group.scenario.name != BASE else ():
        if base := context.quote(run.folder.with_name(BASE)):
            bridges[name] = compare_runs(base, run)
    pairs = list(pairwise(runs.values()))
    context.names = {
        "previous": None,
        "history": None,
        "since_previous": compare_runs(*pairs[-1]) if pairs else None,
        "revises": {name: run.manifest.revises for name, run in runs.items() if run.manifest.revises},
        "bridge": bridges or None,
    }
    return context
