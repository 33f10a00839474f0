"""The headline of a run, and what `depm run` prints at its end."""

from dataclasses import dataclass

from depmlib._numbers import amount, number
from depmlib._render.engine import Renderer
from depmlib._run.build import Build
from depmlib._store.manifest import Saved
from depmlib._terminal import Terminal


@dataclass(frozen=True)
class Headline:
    quantity: str = ""
    value: str = ""
    cv: str = ""
    published: str = ""


def headline(run: Saved, name: str | None = None) -> Headline:
    name = name or run.results["headline"]
    if run.manifest.survey is None or name not in run.results["estimates"]:
        return Headline()
    estimate, printed = run.results["estimates"][name], run.manifest.parameters.get("published", {})
    unit = estimate["unit"] or ""
    published = amount(printed[name]["value"], unit) if name in printed else ""
    return Headline(name, amount(estimate["value"], unit), number(estimate["cv"]), published)


def failed_checks(run: Saved) -> list[dict[str, str]]:
    return [check for check in run.results["checks"] if not check["passed"]]


def _figures(build: Build) -> list[list[str]]:
    """The headline, and below it any other biomass that has a published figure."""
    run = build.run
    if build.errors or run is None or not (first := headline(run)).quantity:
        return []
    printed = run.manifest.parameters.get("published", {})
    others = [headline(run, name) for name in printed if name.startswith("B") and name != first.quantity]
    mark = "simulated" if run.manifest.parameters.get("simulated") else ""
    return [
        [build.label if x is first else "", x.quantity, x.value, x.cv, x.published, mark]
        for x in (first, *others)
        if x.quantity
    ]


def _outcome(build: Build, reported: bool) -> str:
    """What was done, and where the report is."""
    if build.errors or build.run is None:
        return f"FAILED     {build.folder}"
    state = "executed" if build.executing else "rendered" if build.rendered else "unchanged"
    first, *others = (reported and build.run.reports) or [build.folder]
    return f"{state:9}  {first}{''.join(f' {other.suffix}' for other in others)}"


def show_summary(builds: list[Build], renderer: Renderer | None, terminal: Terminal) -> None:
    for build in builds:
        terminal.say(_outcome(build, renderer is not None), "red" if build.errors else "")
    terminal.say()
    if rows := [row for build in builds for row in _figures(build)]:
        terminal.table(["Survey", "", "Estimate", "CV", "Published", ""], rows, right=(2, 3, 4))
        terminal.say()
    for build in builds:
        for check in failed_checks(build.run) if build.run and not build.errors else ():
            terminal.say(f"Failed check in {build.label}: {check['message']}", "yellow")
        if build.edits:
            terminal.warn(f"files of {build.label} had been edited or added; they are kept in {build.edits}")
    for build in (build for build in builds if build.errors):
        for error in build.errors:
            terminal.fail(f"{build.label} failed: {error}")
        if build.failure and build.run:
            terminal.fail(f"  The results and the report's sources are in {build.failure}")
        elif build.failure:
            terminal.fail(f"  The notebooks, as far as they ran, are in {build.failure / 'notebooks'}")
        if build.folder.exists() and not (build.run and build.run.folder == build.folder):
            terminal.fail(f"  The last good run is still in {build.folder}")
    if renderer:
        terminal.say(f"Renderer: {renderer}")
