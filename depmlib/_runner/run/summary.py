"""What `depm run` prints at its end."""

from pathlib import Path

from depmlib._report.change_rows import effect, term_label
from depmlib._report.render.engine import Renderer
from depmlib._runner.compare.compare import compare_runs
from depmlib._runner.run.build import Build
from depmlib._runner.run.doubts import show_doubts, tally, unmatched
from depmlib._runner.run.edited import notice_of
from depmlib._runner.run.headline import Headline, headlines
from depmlib._runner.run.series import outdating
from depmlib._runner.store.manifest import Saved, runs_in
from depmlib._runner.store.names import REPORTS
from depmlib._runner.store.quotes import figure_of
from depmlib._runner.store.versions import differ
from depmlib._runner.terminal import Terminal
from depmlib._shared.records import Record, doubts_in

_SHOWN = 8


def _figures(build: Build) -> list[list[str]]:
    run = build.run
    if build.errors or run is None or run.manifest.survey is None:
        return []
    rows = [
        ["", x.quantity, x.value, x.cv, x.interval, x.published, ""]
        for x in headlines(run.results, run.manifest.parameters)
    ]
    if rows:
        failed = headlines(run.results, {})[0].jackknife_failed
        notes = ["simulated"] * bool(run.manifest.parameters.get("simulated")) + [tally(run.results)]
        notes += ["edited calculation"] * bool(run.manifest.edits)
        notes += ["the jackknife failed: CV and interval by the delta method"] * failed
        rows[0][0], rows[0][-1] = build.label, ", ".join(filter(None, notes))
    return rows


def _outcome(build: Build, reported: bool) -> str:
    """What was done, and where the report is."""
    if build.errors or build.run is None:
        return f"FAILED     {build.folder}"
    state = "executed" if build.executing else "rendered" if build.rendered else "unchanged"
    first, *others = (reported and build.run.reports) or [build.folder]
    further = build.run.in_further_languages(*REPORTS) if reported else {}
    also = f", also in {', '.join(further)}" if further else ""
    return (
        f"{'finished' if build.resumed else state:9}  {first}{''.join(f' {x.suffix}' for x in others)}{also}"
    )


def _change(difference: Record) -> str:
    kind, name = difference["kind"], difference["name"].removeprefix("inputs/")
    if kind == "parameter":
        return f"{name} from {difference['before'] or 'not set'} to {difference['after'] or 'not set'}"
    return f"the version of {name}" if kind == "version" else f"the {kind} {name}"


def _show_revision(label: str, old: Saved, new: Saved, terminal: Terminal) -> None:
    if not differ(old.manifest, new.manifest):
        lost = ", ".join(path.name for path in old.reports if path.suffix[1:] not in new.manifest.formats)
        terminal.say(
            f"{label} has the same results. The earlier run is kept, with its {lost}, in {old.folder}"
        )
        return
    if new.manifest.survey is None or not old.sound_results:
        terminal.say(f"{label} has new results. The earlier run is kept in {old.folder}")
        return
    if figure_of(old.results) == figure_of(new.results):
        terminal.say(f"{label} has new results, with the same headline. The earlier run is in {old.folder}")
        return
    then, now = ([*headlines(run.results, {}), Headline(value="no estimate")][0] for run in (old, new))
    figures = [f"{x.value} (CV {x.cv})" if x.cv else x.value for x in (then, now)]
    terminal.say(f"Revised: {label} was {figures[0]}, and is now {figures[1]}.", "bold")
    comparison = compare_runs(old, new)
    changes = list(map(_change, comparison["differences"]))
    more = [f"{len(changes) - _SHOWN} more"] * (len(changes) > _SHOWN)
    terminal.say(f"  What changed: {'; '.join(changes[:_SHOWN] + more) or 'nothing that the kit tracks'}")
    if moved := [term for term in comparison["terms"] if abs(term["log_change"]) >= 0.0005]:
        effects = (f"{term_label(term['name'])} {effect(term['log_change'])}" for term in moved)
        terminal.say(f"  Effect on the biomass: {'; '.join(effects)}")
    terminal.say(f"  The earlier run is kept in {old.folder}")


def _show_failure(build: Build, terminal: Terminal) -> None:
    for error in build.errors:
        terminal.fail(f"{build.label} failed: {error}")
    if build.waiting:
        terminal.fail(f"  The new run waits in {build.waiting}, and will not be executed again")
    elif build.failure and build.run:
        terminal.fail(f"  The results and the report's sources are in {build.failure}")
    elif build.failure:
        terminal.fail(f"  The notebooks, as far as they ran, are in {build.failure / 'notebooks'}")
    if build.folder.exists() and not (build.run and build.run.folder == build.folder):
        terminal.fail(f"  The last good run is still in {build.folder}")


def _warn_of_stock(stock: Path, builds: list[Build], terminal: Terminal) -> None:
    """What shows only beside the stock's other runs."""
    runs = runs_in(stock)
    for run in runs:
        if surveys := outdating(run):
            made = run.reports[0] if run.reports else run.folder
            terminal.warn(
                f"{made} is out of date: the figure for {', '.join(surveys)} has changed since it "
                f"was made. Make it again with: {run.manifest.command}"
            )
    for build in builds:
        if build.plan.name and build.plan.parameters.get("accept") and not build.errors:
            alike = (run for run in runs if run.folder.name == build.folder.name and run.sound_results)
            surveys_now = {run.folder.parent.name: (run.manifest.parameters, run.results) for run in alike}
            for warning in unmatched(surveys_now).get(build.plan.name, ()):
                terminal.warn(f"{build.label}, {warning}")


def show_summary(builds: list[Build], renderer: Renderer | None, terminal: Terminal) -> None:
    for build in builds:
        terminal.say(_outcome(build, renderer is not None), "red" if build.errors else "")
    terminal.say()
    if rows := [row for build in builds for row in _figures(build)]:
        terminal.table(["Survey", "", "Estimate", "CV", "95% interval", "Published", ""], rows, (2, 3, 4, 5))
        terminal.say()
    for build in builds:
        show_doubts(build.label, doubts_in({"checks": build.checks}), terminal)
    for build in builds:
        if build.run and build.run.manifest.edits and not build.errors:
            terminal.say(f"{build.label}: {notice_of(build.run.manifest.edits)}", "yellow")
    for build in builds:
        if build.replaced and build.run:
            _show_revision(build.label, build.replaced, build.run, terminal)
        for place in dict.fromkeys(build.kept):
            terminal.warn(f"files of {build.label} had been edited or added; they are kept in {place}")
    for stock in dict.fromkeys(build.folder.parents[1] for build in builds):
        _warn_of_stock(stock, [build for build in builds if build.folder.parents[1] == stock], terminal)
    for build in (build for build in builds if build.errors):
        _show_failure(build, terminal)
    if renderer:
        terminal.say(f"Renderer: {renderer}")
