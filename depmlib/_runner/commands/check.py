"""`depm check`: every survey's parameters, tables, scenarios and doubts, with nothing written."""

import io
import json
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import chdir, contextmanager, redirect_stdout, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from depmlib._inputs.params.borrowing import without_bootstrap
from depmlib._inputs.params.load import BASE, scenario_names
from depmlib._inputs.params.model import Survey
from depmlib._inputs.params.steps import needs_for
from depmlib._runner.plan import request
from depmlib._runner.plan.discover import Stock, find_stocks
from depmlib._runner.plan.plan import Plan
from depmlib._runner.run.doubts import conclude_doubts, counted, show_doubts, unmatched
from depmlib._runner.run.reports import author_problems, template_problems
from depmlib._runner.store import names
from depmlib._runner.store.manifest import DOUBTS
from depmlib._runner.terminal import Terminal
from depmlib._runner.workspace.notebooks import modules_in, standard_among
from depmlib._shared import words
from depmlib._shared.errors import DepmError, InputError, Problem
from depmlib._shared.records import Record, doubts_in
from depmlib._shared.scratch import scratch
from depmlib._shared.sources import sources_for


@contextmanager
def _as_in_a_kernel(notebooks: Path) -> Iterator[None]:
    """What cells print or write is thrown away, and so are the modules that they import from beside them."""
    dont_write_bytecode = sys.dont_write_bytecode
    sys.dont_write_bytecode = True
    try:
        with (
            scratch("check") as folder,
            chdir(folder),
            redirect_stdout(io.StringIO()),
            warnings.catch_warnings(action="ignore"),
        ):
            yield
    finally:
        sys.dont_write_bytecode = dont_write_bytecode
        # Another workspace may have modules of the same names.
        for name in modules_in(notebooks):
            sys.modules.pop(name.removesuffix(".py").removesuffix("/__init__").replace("/", "."), None)


def _calculated_checks(survey: Survey, found: list[Problem]) -> list[Record]:
    """From the cells of the workspace's standard notebooks, edited or not.

    If they fail, the fault is added to `found`; the checks made before it often give its cause.
    """
    from depmlib._notebook.in_process import Calculation

    calculation, sources = Calculation(survey), sources_for(survey.file)
    try:
        with _as_in_a_kernel(sources.notebooks):
            calculation.take(sources=sources)
    except InputError as error:
        found += error.problems
    except DepmError as error:
        found.append(Problem(str(survey.file), str(error).rstrip("."), "A run would fail here."))
    checks: list[Record] = calculation.results["checks"]
    return checks


def _has_own_notebooks(plan: Plan) -> bool:
    return not all(standard_among([name]) for name in plan.notebooks)


@dataclass
class _Checked:
    """What was found in one survey, under its base and each of its scenarios."""

    file: Path
    terminal: Terminal
    problems: list[Problem] = field(default_factory=list)
    plans: list[Plan] = field(default_factory=list)
    #: By scenario. One whose tables cannot be read has none.
    checks: dict[str, list[Record]] = field(default_factory=dict)
    #: Most scenarios read the tables as the base does, and some calculate as it does.
    _read: list[object] = field(default_factory=list)
    _calculated: list[tuple[object, list[Record]]] = field(default_factory=list)

    def label(self, scenario: str = BASE) -> str:
        return f"{self.file.parent.name}/{self.file.stem}{f' ({scenario})' * (scenario != BASE)}"

    def _screen(self, plan: Plan, found: list[Problem]) -> None:
        assert plan.survey is not None
        survey, unsaid = without_bootstrap(plan.survey), list[Problem]()
        reading = (needs_for(plan.survey), survey.data, survey.settings.tables, survey.settings.eggs)
        if reading not in self._read:
            request.check_tables([plan], found, unsaid.append)
            self._read += [] if found else [reading]
        key = (survey.settings, survey.data)
        checks = next((checks for known, checks in self._calculated if known == key), None)
        if checks is None and not found:
            checks = _calculated_checks(survey, found)
            self._calculated += [] if found else [(key, checks)]
        if checks is None:
            for warning in unsaid:
                self.terminal.warn(warning)
        else:
            across = plan.inputs.get(DOUBTS)
            self.checks[plan.scenario] = checks + (
                json.loads(across)["checks"] if isinstance(across, bytes) else []
            )

    def check(self, scenario: request.Scenario) -> None:
        found: list[Problem] = []
        place, name = f"{self.file}, scenarios", scenario.name
        if problem := names.scenario_problem(name, place):
            found.append(problem)
        for other in (x.scenario for x in self.plans if names.folded(x.scenario) == names.folded(name)):
            found.append(Problem(place, f"would share a folder with {other!r}", "Rename one.", value=name))
        for plan in request.plan_group(Stock(self.file.parent, [self.file]), scenario, found).asked:
            self.plans.append(plan)
            self._screen(plan, found)
            found += template_problems(plan)
        for problem in (problem for problem in found if problem not in self.problems):
            self.problems.append(replace(problem, file=problem.file + f" (scenario {name})" * (name != BASE)))

    @property
    def doubts(self) -> dict[str, list[Record]]:
        """By scenario. A doubt that the base has too is listed only there."""
        found = {scenario: doubts_in({"checks": checks}) for scenario, checks in self.checks.items()}
        in_base = [doubt["id"] for doubt in found.get(BASE, ())]
        return {name: [x for x in found[name] if name == BASE or x["id"] not in in_base] for name in found}

    @property
    def row(self) -> list[str]:
        if self.problems:
            return [self.label(), "FAULTY", ""]
        base, *scenarios = self.plans
        parts = [", ".join(base.notebooks)]
        parts += [f"edited: {', '.join(change['name'] for change in base.changes)}"] * bool(base.changes)
        parts += [f"scenarios: {', '.join(plan.scenario for plan in scenarios)}"] * bool(scenarios)
        doubts = sum(map(len, self.doubts.values()))
        return [self.label(), counted(doubts, "doubt").upper() if doubts else "ok", "; ".join(parts)]


def _check_stock(stock: Stock, terminal: Terminal) -> list[_Checked]:
    surveys, scenarios = [_Checked(file, terminal) for file in stock.asked], {BASE: request.Scenario()}
    for survey in surveys:
        defined = []
        with suppress(InputError):  # The base's own check reports it.
            defined = scenario_names(survey.file)
        for name in dict.fromkeys([BASE, *defined]):
            new = request.Scenario(name, name, ahead=scenarios[BASE].ahead)
            survey.check(scenarios.setdefault(name, new))
    plans = {x.label(plan.scenario): (x, plan) for x in surveys for plan in x.plans if not x.problems}
    runs = {
        label: (plan.parameters, {"checks": x.checks[plan.scenario]}) for label, (x, plan) in plans.items()
    }
    for label, found in unmatched(runs).items():
        survey, plan = plans[label]
        unseen = " (The checks of a bootstrap, and of your own notebooks, are made only by `depm run`.)"
        partly = found and (_has_own_notebooks(plan) or plan.parameters.get("biomass", {}).get("bootstrap"))
        for warning in found:
            terminal.warn(f"{survey.label()}, {warning}{unseen if partly else ''}")
    return surveys


def check(paths: Sequence[Path], strict: bool, terminal: Terminal) -> bool:
    """Whether the command succeeds. Raises one `InputError` with every problem."""
    problems: list[Problem] = []
    surveys = []
    for stock in find_stocks(paths):
        problems += author_problems(stock)
        with words.using(sources_for(stock.folder).reports):
            surveys += _check_stock(stock, terminal)
    terminal.table(["Survey", "Check", "Notebooks"], [survey.row for survey in surveys])
    doubts = {
        survey.label(name): found for survey in surveys for name, found in survey.doubts.items() if found
    }
    if doubts:
        terminal.say()
    for label, found in doubts.items():
        show_doubts(label, found, terminal)
    if problems := problems + [problem for survey in surveys for problem in survey.problems]:
        raise InputError(dict.fromkeys(problems))
    return conclude_doubts(sum(map(len, doubts.values())), strict, terminal)
