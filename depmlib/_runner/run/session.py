"""`depm run`: check everything, then execute, render and publish each run folder."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from depmlib._inputs.params.load import BASE
from depmlib._inputs.params.steps import OF_A_STOCK
from depmlib._report.render.engine import Renderer
from depmlib._runner.kernels import processes
from depmlib._runner.kernels.schedule import Task, run_tasks
from depmlib._runner.plan import request
from depmlib._runner.plan.discover import default_output, find_stocks
from depmlib._runner.plan.plan import Plan
from depmlib._runner.plan.request import Group
from depmlib._runner.run import context, copies, series
from depmlib._runner.run.build import Build
from depmlib._runner.run.doubts import conclude_doubts
from depmlib._runner.run.index import write_index
from depmlib._runner.run.reports import (
    author_problems,
    find_renderer,
    make_report,
    remember_renderer,
    template_problems,
    translation_warnings,
)
from depmlib._runner.run.summary import show_summary
from depmlib._runner.store import folders
from depmlib._runner.store.held import HeldError
from depmlib._runner.store.manifest import SURVEYS, Saved, find_run, trusted_run
from depmlib._runner.store.names import SERIES_FOLDER
from depmlib._runner.store.standing import note_stock
from depmlib._runner.terminal import Terminal
from depmlib._runner.workspace.notebooks import prerequisites, read_notebook
from depmlib._shared import words
from depmlib._shared.errors import DepmError, InputError, Problem
from depmlib._shared.records import doubts_in
from depmlib._shared.scratch import clear_abandoned
from depmlib._shared.sources import sources_for


@dataclass(frozen=True)
class Options:
    #: None for no report.
    formats: Sequence[str] | None
    renderer: str
    jobs: int
    force: bool
    timeout: float
    strict: bool = False


@dataclass
class _Session:
    out: Path
    options: Options
    renderer: Renderer | None
    terminal: Terminal
    #: By run folder, as are the tasks after which a survey has its results and is published.
    builds: dict[Path, Build] = field(default_factory=dict)
    collected: dict[Path, Task] = field(default_factory=dict)
    finished: dict[Path, Task] = field(default_factory=dict)
    saved: dict[Path, Saved | None] = field(default_factory=dict)

    def current(self, folder: Path) -> Saved | None:
        """What a folder holds or, if it is being replaced, what it is about to hold."""
        build = self.builds.get(folder)
        if build and build.run:
            return build.run
        if folder not in self.saved:
            self.saved[folder] = trusted_run(folder)
        return self.saved[folder]

    def execution(self, group: Group, plan: Plan) -> list[Task]:
        build = self.builds[plan.folder(self.out)] = Build(plan, plan.folder(self.out))
        start = Task(partial(build.attempt, partial(build.start, self.options.force)))
        notebooks: dict[str, Task] = {}
        for name in plan.notebooks:
            work = partial(build.attempt, partial(build.execute, name, self.options.timeout))
            earlier = prerequisites(name, list(plan.notebooks))
            notebooks[name] = Task(work, [start, *(notebooks[step] for step in earlier)])
        gather = partial(build.collect, group.scenario.load)
        collect = Task(partial(build.attempt, gather), list(notebooks.values()))
        self.collected[build.folder] = collect
        return [start, *notebooks.values(), collect]

    def report(self, build: Build, gather: Callable[[Saved], context.Context]) -> None:
        if self.renderer and self.options.formats and build.run:
            with words.using(sources_for(build.plan.stock).reports):
                make_report(build, gather, self.options.formats, self.renderer)

    def finish_survey(self, group: Group, build: Build, earlier: list[str]) -> None:
        base = build.folder.with_name(BASE)
        if self.renderer and base != build.folder and base.exists() and not self.current(base):
            self.terminal.warn(f"{base} is damaged or was edited, so {build.label} has no bridge")
        gather = partial(context.of_survey, group, earlier=earlier, out=self.out, find=self.current)
        build.attempt(partial(self.report, build, gather))
        build.finish()

    def publication(self, group: Group, plan: Plan) -> Task:
        """A report quotes the earlier surveys and the base, so it waits for their results too."""
        build, earlier = self.builds[plan.folder(self.out)], []
        waits = [build.folder]
        if self.renderer:
            order = series.in_order(group, self.out)
            earlier = order[: order.index(plan.name or "")]
            waits += [build.folder.with_name(BASE), *(series.folder_of(group, x, self.out) for x in earlier)]
        after = [self.collected[folder] for folder in waits if folder in self.collected]
        task = self.finished[build.folder] = Task(partial(self.finish_survey, group, build, earlier), after)
        return task

    def run_series(self, group: Group) -> None:
        folder = series.folder_of(group, SERIES_FOLDER, self.out)
        wanted = group.stock.whole or folder.exists()
        if not wanted and len(list(folder.parents[1].glob(f"*/{folder.name}"))) < 2:
            return
        runs = series.saved_surveys(group, self.out, self.terminal.warn)
        if len(runs) < (1 if wanted else 2):
            return
        plan = series.plan_series(group, runs)
        build = self.builds[folder] = Build(plan, folder)
        earlier = find_run(folder)
        untouched = copies.untouched_copies(folder) if plan.scenario == BASE else set()
        build.attempt(partial(build.start, self.options.force))
        for notebook in plan.notebooks:
            build.attempt(partial(build.execute, notebook, self.options.timeout))
        build.attempt(partial(build.collect, group.scenario.load))
        build.attempt(partial(self.report, build, lambda _: context.of_series(group, runs, trusted_run)))
        build.finish()
        if plan.scenario == BASE and build.run and not build.errors:
            build.attempt(partial(copies.copy_to_stock, build.run, untouched, build.kept))
        elif earlier and earlier.manifest.inputs.get(SURVEYS) != plan.hashes[SURVEYS]:
            # The last good series stays in its own folder, but not beside results that it does not show.
            try:
                copies.withdraw_copies(folder, untouched)
            except HeldError as error:
                build.errors.append(str(error))

    def leave_nothing_stale(self, groups: list[Group]) -> None:
        """After an interruption, what was made from a survey's earlier figure is marked or withdrawn."""
        write_index(self.out, sources_for(groups[0].stock.folder).reports)
        for group in groups:
            folder = self.out / group.stock.name / SERIES_FOLDER / BASE
            if saved := find_run(folder):
                untouched = copies.untouched_copies(folder)
                if series.behind(saved):
                    copies.withdraw_copies(folder, untouched)
                else:
                    copies.copy_to_stock(saved, untouched, [])

    def tasks(self, groups: list[Group]) -> list[Task]:
        """The stocks with most data go first, so that no long task is left to run alone at the end."""
        groups = sorted(groups, key=lambda group: -max(map(_size, group.asked)))
        executions = [
            [task for plan in group.asked for task in self.execution(group, plan)] for group in groups
        ]
        endings = [[self.publication(group, plan) for plan in group.asked] for group in groups]
        tasks = []
        for group, execution, ending in zip(groups, executions, endings, strict=True):
            stock = self.out / group.stock.name
            after = [task for folder, task in self.finished.items() if folder.parents[1] == stock]
            tasks += [*execution, *ending, Task(partial(self.run_series, group), after)]
        return tasks


def _size(plan: Plan) -> int:
    return sum(source.stat().st_size for source in plan.inputs.values() if isinstance(source, Path))


def _prepare(
    groups: list[Group], out: Path, force: bool, problems: list[Problem], terminal: Terminal
) -> None:
    """Check whatever will be executed, while a kernel does its imports."""
    plans = [plan for group in groups for plan in group.asked]
    due = [plan for plan in plans if force or request.will_execute(plan, out)]
    if due and not problems:
        processes.warm_up()
    for plan in plans:
        problems += request.folder_problems(plan, out)
    for folder in dict.fromkeys(group.stock.folder for group in groups):
        try:
            with words.using(sources_for(folder).reports):
                for step in OF_A_STOCK:
                    read_notebook(sources_for(folder).notebook(step))
        except InputError as error:
            problems += error.problems
    warnings: list[Problem] = []
    request.check_tables(due, problems, warnings.append)
    # In a run that goes ahead, each of these is raised as a doubt.
    for warning in warnings if problems else ():
        terminal.warn(warning)


def run(
    paths: Sequence[Path],
    out: Path | None,
    scenario_option: str | None,
    overrides: Sequence[str],
    options: Options,
    terminal: Terminal,
) -> bool:
    """Whether the command succeeds. Raises `InputError` before anything is written."""
    found = find_stocks(paths)
    out = (out or default_output(found)).resolve()
    scenario, stocks = request.choose_scenario(found, scenario_option, overrides)
    for stock in (stock for stock in found if stock not in stocks):
        terminal.say(f"Skipping {stock.name}, which does not define the scenario {scenario_option}.", "dim")
    problems: list[Problem] = []
    if not options.force:
        scenario.ahead.recall(out)
    groups = [request.plan_group(stock, scenario, problems) for stock in stocks]
    request.check_overrides(stocks, scenario, problems, terminal.warn)
    _prepare(groups, out, options.force, problems, terminal)
    if options.formats:
        problems += [problem for stock in stocks for problem in author_problems(stock)]
        problems += [x for group in groups for plan in group.asked for x in template_problems(plan)]
    try:
        renderer = find_renderer(options.renderer, out, options.force) if options.formats else None
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(dict.fromkeys(problems))
    for warning in translation_warnings([plan for x in groups for plan in x.asked]) if renderer else ():
        terminal.warn(warning)

    with folders.locked(out, lambda: terminal.warn(f"another depm run is using {out}; waiting for it")):
        clear_abandoned()
        if renderer:
            remember_renderer(renderer, out)
        if renderer and scenario.name != BASE:
            bases = [request.missing_bases(group, out, terminal.warn) for group in groups]
            groups = [group for group in bases if group.asked] + groups
        session = _Session(out, options, renderer, terminal)
        for group in groups:
            note_stock(out, group.stock.folder, series.due_fingerprints(group, out))
        tasks = session.tasks(groups)
        try:
            with terminal.progress(len(tasks)) as advance:
                run_tasks(tasks, options.jobs, advance)
        except BaseException:
            folders.recover(out)
            with suppress(OSError, DepmError), words.using(sources_for(stocks[0].folder).reports):
                session.leave_nothing_stale(groups)
            raise
        scenario.ahead.save(out)
        builds = sorted(session.builds.values(), key=_listing_order)
        with words.using(sources_for(stocks[0].folder).reports):
            try:
                index, kept = write_index(out, sources_for(stocks[0].folder).reports)
            finally:
                show_summary(builds, renderer, terminal)
    if kept:
        terminal.warn(f"{index} was not as the kit left it; it is kept in {kept}")
    terminal.say(f"Index: {index}")
    doubts = sum(len(doubts_in({"checks": build.checks})) for build in builds)
    return conclude_doubts(doubts, options.strict, terminal) and not any(build.errors for build in builds)


def _listing_order(build: Build) -> tuple[Any, ...]:
    plan = build.plan
    place = series.series_order(plan.parameters.get("year"), plan.name or "")
    return plan.stock.name, plan.scenario != BASE, plan.name is None, place
