"""`depm check`: every survey's parameters, tables and scenarios, with nothing executed."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from depmlib._errors import InputError, Problem
from depmlib._params.load import BASE, scenario_names
from depmlib._params.steps import needs_for
from depmlib._plan import request
from depmlib._plan.discover import Stock, find_stocks
from depmlib._plan.plan import Plan
from depmlib._run.reports import author_problems, template_problems
from depmlib._store import names
from depmlib._terminal import Terminal


def _check_survey(file: Path, problems: list[Problem], terminal: Terminal) -> str:
    """A line that says what the survey would run."""
    scenarios = [request.Scenario()]
    with suppress(InputError):  # The base's own check reports it.
        scenarios += [request.Scenario(name, name) for name in scenario_names(file) if name != BASE]
    plans: list[Plan] = []
    read, seen = [], dict[str, str]()
    for scenario in scenarios:
        found: list[Problem] = []
        if problem := names.scenario_problem(scenario.name, f"{file}, scenarios"):
            found.append(problem)
        if (other := seen.setdefault(names.folded(scenario.name), scenario.name)) != scenario.name:
            message = f"would share a folder with {other!r}"
            found.append(Problem(f"{file}, scenarios", message, "Rename one.", value=scenario.name))
        for plan in request.plan_group(Stock(file.parent, [file]), scenario, found).asked:
            assert plan.survey is not None
            plans.append(plan)
            found += template_problems(plan)
            # Most scenarios read the tables just as the base does.
            settings = plan.survey.settings
            reading = (needs_for(plan.survey), plan.survey.data, settings.tables, settings.eggs)
            if reading not in read:
                read.append(reading)
                request.check_tables([plan], found, terminal.warn)
        for problem in (problem for problem in found if problem not in problems):
            if scenario.name != BASE:
                problem = replace(problem, file=f"{problem.file} (scenario {scenario.name})")
            problems.append(problem)
    if problems:
        return ""
    parts = [
        ", ".join(plans[0].notebooks),
        *[f"scenarios: {', '.join(x.scenario for x in plans[1:])}"] * (len(plans) > 1),
    ]
    return "; ".join(parts)


def check(paths: Sequence[Path], terminal: Terminal) -> None:
    """Raises one `InputError` with every problem."""
    problems: list[Problem] = []
    rows = []
    for stock in find_stocks(paths):
        problems += author_problems(stock)
        for file in stock.asked:
            found: list[Problem] = []
            line = _check_survey(file, found, terminal)
            rows.append([f"{stock.name}/{file.stem}", "FAULTY" if found else "ok", line])
            problems += found
    terminal.table(["Survey", "Check", "Notebooks"], rows)
    if problems:
        raise InputError(dict.fromkeys(problems))
