"""What a plan must know from the tables themselves: the lenders' estimates, and which regions have eggs.

Each answer is remembered under a hash of all that it comes from, so an unchanged run reads no table.
"""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from depmlib._inputs.params.model import Survey
from depmlib._inputs.params.steps import ADULTS, EGGS, needs_for, part_notebook, steps_for
from depmlib._inputs.tables.locate import locate_tables
from depmlib._runner.store import folders
from depmlib._runner.workspace.notebooks import modules_in, read_notebook
from depmlib._shared import digests
from depmlib._shared.records import read_json
from depmlib._shared.sources import sources_for

_FILE = "ahead.json"
_MOST_REMEMBERED = 2000


@dataclass
class Ahead:
    _answers: dict[str, Any] = field(default_factory=dict)
    _keys: dict[tuple[Path, str, str], str] = field(default_factory=dict)
    _learnt: bool = False

    def recall(self, out: Path) -> None:
        with suppress(OSError, ValueError, TypeError):
            self._answers |= read_json(out / folders.OWN_FOLDER / _FILE)

    def save(self, out: Path) -> None:
        if self._learnt:
            latest = dict(list(self._answers.items())[-_MOST_REMEMBERED:])
            folders.write_whole(out / folders.OWN_FOLDER / _FILE, json.dumps(latest).encode())

    def _key(self, survey: Survey, question: str) -> str:
        sources, settings = sources_for(survey.file), survey.settings.model_dump_json()
        files = [place.path for place in locate_tables(survey, needs_for(survey)).values()]
        files += [sources.notebooks / name for name in modules_in(sources.notebooks)]
        notebooks = [read_notebook(sources.notebook(step)).digest for step in (EGGS, ADULTS)]
        code = digests.library(), digests.versions()
        return digests.of_json(question, settings, [*map(digests.of_file, files)], notebooks, code)

    def _answer(self, survey: Survey, question: str, work: Callable[[], Any]) -> Any:
        if (asked := (survey.file, survey.scenario, question)) not in self._keys:
            self._keys[asked] = self._key(survey, question)
        if (key := self._keys[asked]) not in self._answers:
            self._answers[key], self._learnt = work(), True
        return self._answers[key]

    def own_estimate(self, lender: Survey, quantity: str) -> float | None:
        step = EGGS if quantity == "Z" else ADULTS

        def work() -> dict[str, float]:
            from depmlib._notebook.lending import own_estimates

            return own_estimates(lender, step)

        value: float | None = self._answer(lender, step, work).get(quantity)
        return value

    def part_notebooks(self, survey: Survey) -> list[str]:
        """The notebooks that the regions of a survey run, by their names in the run folder."""

        def work() -> list[str]:
            from depmlib._notebook.parts import parts_of

            return [
                part_notebook(step, name)
                for name, part in parts_of(survey).items()
                for step in steps_for(part)
            ]

        return list(self._answer(survey, "parts", work)) if survey.regions else []
