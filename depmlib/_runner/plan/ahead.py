"""What a plan must know from the tables themselves: each survey's own estimates, and which regions have eggs.

Each answer is remembered under a hash of all that it comes from, so an unchanged run reads no table.
"""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from depmlib._inputs.doubts import across, of_lenders
from depmlib._inputs.params.load import survey_files
from depmlib._inputs.params.model import Survey
from depmlib._inputs.params.steps import ADULTS, EGGS, REGIONS, needs_for, part_notebook, steps_for
from depmlib._inputs.tables.locate import search_tables
from depmlib._runner.store import folders
from depmlib._runner.workspace.notebooks import modules_in, read_notebook
from depmlib._shared import digests
from depmlib._shared.errors import DepmError, InputError
from depmlib._shared.findings import Check
from depmlib._shared.records import Record, read_json
from depmlib._shared.sources import sources_for
from depmlib._shared.words import FOLDER as WORDS

_FILE = "ahead.json"
_MOST_REMEMBERED = 2000
_SECTIONS = {EGGS: "eggs", ADULTS: "adults"}


def _step_of(quantity: str) -> str:
    return EGGS if quantity == "Z" else ADULTS


def _steps_that_estimate(survey: Survey) -> Iterator[str]:
    for step, section in _SECTIONS.items():
        if any(getattr(part.settings, section) for part in (survey, *survey.regions.values())):
            yield step


@dataclass
class Precalculated:
    """The answers of one command, and those that earlier ones left in the output folder."""

    _answers: dict[str, Any] = field(default_factory=dict)
    _has_new_answers: bool = False
    #: By survey file or stock folder, and scenario.
    _files: dict[tuple[Path, str], list[str]] = field(default_factory=dict)
    _across: dict[tuple[Path, str], dict[str, list[Check]]] = field(default_factory=dict)

    def recall(self, out: Path) -> None:
        with suppress(OSError, ValueError, TypeError):
            self._answers |= read_json(out / folders.OWN_FOLDER / _FILE)

    def save(self, out: Path) -> None:
        if self._has_new_answers:
            latest = dict(list(self._answers.items())[-_MOST_REMEMBERED:])
            folders.write_whole(out / folders.OWN_FOLDER / _FILE, json.dumps(latest).encode())

    def _files_of(self, survey: Survey) -> list[str]:
        """The hashes of its tables of eggs and adults, and of the words that name its doubts."""
        if (survey.file, survey.scenario) not in self._files:
            steps = [REGIONS] if survey.regions else list(_steps_that_estimate(survey))
            places, _ = search_tables(survey, needs_for(survey, steps))
            words = sorted((sources_for(survey.file).reports / WORDS).glob("*.yaml"))
            files = [*(place.path for place in places.values()), *words]
            self._files[survey.file, survey.scenario] = [digests.of_file(file) for file in files]
        return self._files[survey.file, survey.scenario]

    def _answer(self, survey: Survey, question: list[Any], work: Callable[[], Any]) -> Any:
        settings = survey.settings.model_dump_json(exclude={"scenarios"})
        key = digests.of_json(
            question, settings, self._files_of(survey), digests.library(), digests.versions()
        )
        if key not in self._answers:
            self._answers[key] = work()
            self._has_new_answers = True
        return self._answers[key]

    def _own_results(self, survey: Survey, step: str, screened: bool) -> dict[str, Record]:
        """Nothing if they cannot be had; the survey's own run says why."""
        sources = sources_for(survey.file)

        def work() -> dict[str, Record]:
            from depmlib._notebook.lending import own_results

            try:
                return own_results(survey, step, sources, screened)
            except DepmError:
                return {}

        modules = [digests.of_file(sources.notebooks / name) for name in modules_in(sources.notebooks)]
        question = [read_notebook(sources.notebook(step)).digest, modules, screened]
        results: dict[str, Record] = self._answer(survey, question, work)
        return results

    def _lent(self, lender: Survey, quantity: str) -> Record:
        """A lender's own results as a whole, with its doubts."""
        step = _step_of(quantity)
        if not (results := self._own_results(lender, step, screened=True)):
            from depmlib._notebook.lending import lent_results

            results = lent_results(lender, step)  # To raise its error.
        return results[""]

    def own_estimate(self, lender: Survey, quantity: str) -> Record | None:
        """The `value` and `variance` of a lender's own estimate."""
        entry: Record | None = self._lent(lender, quantity)["estimates"].get(quantity)
        return entry

    def _compared(self, survey: Survey, lent_steps: set[str]) -> list[dict[str, Record]]:
        """Each step's own results. One that lends is screened, so that one calculation serves both ends."""
        found = []
        for step in _steps_that_estimate(survey):
            with suppress(InputError, OSError):
                found.append(self._own_results(survey, step, screened=step in lent_steps))
        return found

    def _doubts_across(self, survey: Survey, load: Callable[[Path], Survey]) -> Mapping[str, list[Check]]:
        stock = survey.file.parent, survey.scenario
        if stock not in self._across:
            surveys = {}
            for file in survey_files(survey.file.parent):
                with suppress(InputError):
                    surveys[file.stem] = load(file)
            lent_steps = {_step_of(name) for x in surveys.values() for name in x.settings.borrow_rules}
            self._across[stock] = across(surveys, partial(self._compared, lent_steps=lent_steps))
        return self._across[stock]

    def doubts(self, survey: Survey, load: Callable[[Path], Survey]) -> list[Check]:
        """Those that only the stock's other surveys can raise. `survey` has been given what it borrows."""
        found = self._doubts_across(survey, load)
        files = {file.stem: file for file in survey_files(survey.file.parent)}

        def doubts_of_lender(name: str, quantity: str) -> list[str]:
            if name not in found:  # Lenders that are typed under `given` need not be of this stock.
                return []
            lender = load(files[name])
            bearing = {"same_tables", f"unlike_other_years_{quantity}"} - lender.settings.accept.keys()
            beside_others = [doubt.name for doubt in found[name] if doubt.id in bearing]
            return [*self._lent(lender, quantity)["doubts"], *beside_others]

        return [*found.get(survey.name, ()), *of_lenders(survey.settings, doubts_of_lender)]

    def part_notebooks(self, survey: Survey) -> list[str]:
        """The notebooks that the regions of a survey run, by their names in the run folder."""

        def work() -> list[str]:
            from depmlib._notebook.parts import parts_of

            return [
                part_notebook(step, name)
                for name, part in parts_of(survey).items()
                for step in steps_for(part)
            ]

        return list(self._answer(survey, ["parts"], work)) if survey.regions else []
