"""What a command line asks for, as plans whose parameters and tables have been checked."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from depmlib._inputs.params.borrowing import with_borrowed
from depmlib._inputs.params.faults import nearest
from depmlib._inputs.params.load import BASE, load_survey, scenario_names, survey_files
from depmlib._inputs.params.model import Survey
from depmlib._inputs.params.steps import needs_for
from depmlib._inputs.tables.locate import search_tables
from depmlib._runner.plan.ahead import Precalculated
from depmlib._runner.plan.discover import Stock
from depmlib._runner.plan.languages import languages_of
from depmlib._runner.plan.plan import Plan, plan_survey
from depmlib._runner.plan.shell import command_line
from depmlib._runner.store import folders, names
from depmlib._runner.store.manifest import find_run
from depmlib._shared import words as _words
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.findings import Check
from depmlib._shared.languages import is_english, speaking
from depmlib._shared.quantities import ADULT_PARAMETERS
from depmlib._shared.sources import sources_for, workspace_of

#: What must be given for a step to have no bearing on the biomass.
_RESULTS = {"eggs": ({"P0", "A"}, {"P_total"}), "adults": (set(ADULT_PARAMETERS), {"q"})}


@dataclass(frozen=True)
class Scenario:
    """`name` is the run folders'. `defined` is the scenario of the parameter files, if one is applied."""

    name: str = BASE
    defined: str | None = None
    overrides: tuple[str, ...] = ()
    #: What followed --scenario.
    option: str | None = None
    #: So that each file is read once for a command.
    _surveys: dict[Path, Survey] = field(default_factory=dict, compare=False, repr=False)
    ahead: Precalculated = field(default_factory=Precalculated, compare=False, repr=False)

    def _load(self, file: Path, without: Sequence[str]) -> Survey:
        defined = self.defined if self.defined and self.defined in scenario_names(file) else BASE
        return load_survey(file, defined, [x for x in self.overrides if x not in without])

    def idle(self, file: Path) -> list[str]:
        """The overrides that tune a step which this survey does not run, because its results are given."""
        found = []
        for section, alternatives in _RESULTS.items():
            if tuning := [setting for setting in self.overrides if setting.startswith(f"{section}.")]:
                with suppress(InputError):
                    settings = self._load(file, tuning).settings
                    if not (getattr(settings, section) or settings.regions) and any(
                        x <= settings.given.keys() for x in alternatives
                    ):
                        found += tuning
        return found

    def load(self, file: Path) -> Survey:
        if file not in self._surveys:
            self._surveys[file] = replace(self._load(file, self.idle(file)), scenario=self.name)
        return self._surveys[file]

    def command(self, path: Path) -> str:
        """The command that repeats a run, from its workspace or else from beside its stock's folder."""
        root = workspace_of(path) or (path if path.is_dir() else path.parent).parent
        words = ["depm", "run", path.relative_to(root).as_posix()]
        words += ["--scenario", self.option] if self.option else []
        return command_line(words + [word for setting in self.overrides for word in ("--set", setting)])

    def plan(self, file: Path) -> Plan:
        with _words.using(sources_for(file).reports):
            survey = with_borrowed(
                self.load(file), survey_files(file.parent), self.load, self.ahead.own_estimate
            )
            doubts = self.ahead.doubts(survey, self.load)
            parts = self.ahead.part_notebooks(survey)
        tags = [tag for tag in languages_of(survey) if doubts and not is_english(tag)]
        texts = {tag: self._doubts_in(tag, survey, doubts) for tag in tags}
        return plan_survey(survey, self.command(file), doubts, parts, texts)

    def _doubts_in(self, tag: str, survey: Survey, doubts: list[Check]) -> dict[str, str]:
        """The texts of these doubts in another language. Earlier answers are in English, so none serves."""
        language = _words.language(tag, sources_for(survey.file).reports)
        with speaking(language):
            again = Precalculated().doubts(survey, self.load)
        language.remember([vars(x) for x in doubts], [vars(x) for x in again])
        return language.known


@dataclass
class Group:
    """The surveys of one stock under one scenario."""

    stock: Stock
    scenario: Scenario
    asked: list[Plan] = field(default_factory=list)

    @cached_property
    def siblings(self) -> dict[str, Plan | None]:
        """Every survey of the stock. One that was not asked for and cannot be used has no plan."""
        plans: dict[str, Plan | None] = {plan.name: plan for plan in self.asked if plan.name}
        for file in survey_files(self.stock.folder):
            if file.stem not in plans:
                try:
                    plans[file.stem] = self.scenario.plan(file)
                except InputError:
                    plans[file.stem] = None
        return plans


def _defined_in(stock: Stock, problems: list[Problem]) -> list[str]:
    found = []
    for file in survey_files(stock.folder):
        try:
            found += scenario_names(file)
        except InputError as error:
            problems += error.problems if file in stock.asked else ()
    return found


def choose_scenario(
    stocks: list[Stock], option: str | None, overrides: Sequence[str]
) -> tuple[Scenario, list[Stock]]:
    """The scenario that --scenario and --set mean, and the stocks that it concerns."""
    if option == BASE and not overrides:
        option = None
    if option is None:
        return Scenario(names.name_for(overrides) if overrides else BASE, None, tuple(overrides)), stocks
    if names.folded(option) == BASE:
        message = "is the run with no scenario and no --set"
        raise InputError([Problem("--scenario", message, "Choose another name.", value=option)])
    if problem := names.scenario_problem(option, "--scenario"):
        raise InputError([problem])
    problems: list[Problem] = []
    defined = [(stock, _defined_in(stock, problems)) for stock in stocks]
    if problems:
        raise InputError(dict.fromkeys(problems))
    if concerned := [stock for stock, known in defined if option in known]:
        name = names.name_for(overrides, option) if overrides else option
        return Scenario(name, option, tuple(overrides), option), concerned
    if overrides:
        return Scenario(option, None, tuple(overrides), option), stocks
    known = sorted({name for _, found in defined for name in found})
    remedy = nearest(option, known) if known else "Define it under `scenarios`, or add --set."
    raise InputError([Problem("--scenario", "is not defined for these stocks", remedy, value=option)])


def plan_group(stock: Stock, scenario: Scenario, problems: list[Problem]) -> Group:
    group = Group(stock, scenario)
    for file in stock.asked:
        try:
            group.asked.append(scenario.plan(file))
        except InputError as error:
            # If a table is missing, the others may have faults too: the reader gives them all at once.
            try:
                read_all(scenario.load(file))
                problems += error.problems
            except InputError as fuller:
                problems += fuller.problems
    return group


def check_overrides(
    stocks: list[Stock], scenario: Scenario, problems: list[Problem], warn: Callable[[str], None]
) -> None:
    """An old year that has only given values runs unchanged, but a setting must apply somewhere."""
    idle = {file: scenario.idle(file) for stock in stocks for file in stock.asked}
    for setting in scenario.overrides:
        files = [file for file in idle if setting in idle[file]]
        if len(files) == len(idle):
            message = "tunes a step that none of these surveys runs"
            remedy = "Their values are given: change one with --set given.<name>.value=…."
            problems.append(Problem("--set", message, remedy, value=setting))
        elif files:
            surveys = ", ".join(f"{file.parent.name}/{file.stem}" for file in files)
            warn(f"{setting} has no effect on {surveys}, where that step's results are given")


def read_all(survey: Survey) -> list[Problem]:
    """Read a survey's tables as its notebooks will, for the reader's warnings or its `InputError`."""
    if not (needs := needs_for(survey)):
        return []
    from depmlib._inputs.tables.reader import read_tables

    try:
        return _placed(survey, read_tables(survey, needs).warnings)
    except InputError as error:
        raise InputError(_placed(survey, error.problems)) from None


def _placed(survey: Survey, problems: Iterable[Problem]) -> list[Problem]:
    """The reader names a file alone, but every year has a stations.csv."""
    homes = {x.label: x.path.parent for x in search_tables(survey, needs_for(survey))[0].values()}
    default = survey.data.parent if survey.data.is_file() else survey.data
    return [replace(x, file=str(homes.get(x.file, default) / x.file)) for x in problems]


def check_tables(plans: Iterable[Plan], problems: list[Problem], warn: Callable[[Problem], None]) -> None:
    for plan in plans:
        try:
            for warning in read_all(plan.survey) if plan.survey else ():
                warn(warning)
        except InputError as error:
            problems += error.problems


def will_execute(plan: Plan, out: Path) -> bool:
    saved = (find_run(names.beside(plan.folder(out), ending)) for ending in ("", names.READY))
    return not any(run and run.manifest.execution_fingerprint == plan.fingerprint for run in saved)


def folder_problems(plan: Plan, out: Path) -> list[Problem]:
    folder = plan.folder(out)
    problems = [names.case_problem(path) for path in (folder, folder.parent, folder.parent.parent)]
    if not folders.is_ours(folder):
        problems.append(
            Problem(str(folder), "is not a run folder", "Move it, or choose another --scenario or --out.")
        )
    return [problem for problem in problems if problem]


def missing_bases(group: Group, out: Path, note: Callable[[str], None]) -> Group:
    """The base runs that a scenario's reports need for their bridge, and that were never made."""
    bases = Group(replace(group.stock, whole=False), Scenario(ahead=group.scenario.ahead))
    for plan in group.asked:
        if plan.survey and not plan.folder(out).with_name(BASE).exists():
            try:
                base = bases.scenario.plan(plan.survey.file)
                read_all(base.survey or plan.survey)
                if problems := folder_problems(base, out):
                    raise InputError(problems)
                bases.asked.append(base)
            except InputError as error:
                note(f"{group.stock.name}/{plan.name} has no bridge, as its base cannot run: {error}")
    return bases
