"""The figures of other runs that a report quotes, and whether they have changed since."""

from pathlib import Path

from depmlib._runner.store.manifest import Figure, Saved, find_run
from depmlib._shared.records import Record, quoted_figure


def headline_of(results: Record) -> Record | None:
    """The quoted biomass or, for a survey that has none, its main estimate."""
    name = results["headline"]
    if name not in results["estimates"]:
        return None
    return {**results["estimates"][name], "quantity": name, **(quoted_figure(results) or {})}


def figure_of(results: Record | None) -> Figure:
    """The headline and its precision, without the digits that differ between computers."""
    if not (headline := results and headline_of(results)):
        return None
    numbers = (headline.get(key) for key in ("value", "cv", "lower", "upper"))
    return [None if x is None else float(f"{x:.7g}") for x in numbers]


def key_of(folder: Path) -> str:
    return f"{folder.parent.name}/{folder.name}"


def _figure_in(folder: Path) -> Figure:
    return figure_of(run.sound_results) if (run := find_run(folder)) else None


def outdated_by(run: Saved) -> list[str]:
    """The surveys whose figure is no longer the one in this run's report."""
    manifest, stock = run.manifest, run.folder.parents[1]
    if not manifest.formats:
        return []
    if manifest.quotes is None:
        # The first release kept no note of what it quoted, nor of revisions: any that is noted is later.
        year = manifest.parameters.get("year") or 0
        others = filter(None, (find_run(path / run.folder.name) for path in sorted(stock.iterdir())))
        revised = (
            x for x in others if x.manifest.revises and (x.manifest.parameters.get("year") or 0) < year
        )
        return [other.folder.parent.name for other in revised]
    changed = (key for key, figure in manifest.quotes.items() if _figure_in(stock / key) != figure)
    return list(dict.fromkeys(key.partition("/")[0] for key in changed))
