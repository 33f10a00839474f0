"""The notebooks' own cells, run in this process with nothing shown, drawn or written.

So `depm check`, the simulation studies and a notebook that is run by itself all use the one calculation.
"""

import json
import sys
from collections.abc import Iterable, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from types import CodeType
from typing import Any

import numpy as np
import pandas as pd

from depmlib._inputs.params.model import Survey
from depmlib._inputs.params.steps import READS, REGIONS, steps_for
from depmlib._inputs.tables.reader import Tables
from depmlib._notebook.parts import each_part, parts_of
from depmlib._notebook.step import Earlier, Step
from depmlib._shared.errors import DepmError
from depmlib._shared.records import Record, add_up
from depmlib._shared.sources import Sources, packaged

#: The tag of a cell that looks at an estimate, and changes none.
DIAGNOSTIC = "diagnostic"


@dataclass
class Calculation:
    """One survey's records so far, by step, and the frames that they kept."""

    survey: Survey
    tables: Tables | None = None
    diagnostics: bool = True
    records: dict[str, Record] = field(default_factory=dict)
    frames: dict[str, pd.DataFrame] = field(default_factory=dict)
    parts: dict[str, tuple[Survey, Earlier]] = field(default_factory=dict)
    sources: Sources = field(default_factory=packaged)
    #: What each notebook's cells defined, by its step.
    names: dict[str, dict[str, Any]] = field(default_factory=dict)

    def open(self, name: str, edition: int) -> Step:
        records = [self.records[step] for step in READS.get(name, self.records) if step in self.records]
        earlier = Earlier(records, self.frames, parts=self.parts)
        step = Step(name, self.survey, None, earlier, self.tables, self.diagnostics, self.sources, edition)
        self.records[name] = step.saved
        return step

    def take(self, steps: Iterable[str] | None = None, sources: Sources | None = None) -> None:
        """If a step fails, the records keep what was found before."""
        self.sources = sources or self.sources
        survey, tables = self.survey, self.tables
        for step in steps_for(survey) if steps is None else steps:
            if step == REGIONS:
                self.parts = each_part(
                    parts_of(survey, tables, self.sources),
                    lambda part: calculate(part, None, self.sources, tables, self.diagnostics).earlier,
                )
            _execute(self.sources.notebook(step, survey.region), self)

    @property
    def earlier(self) -> Earlier:
        return Earlier(list(self.records.values()), self.frames)

    @property
    def results(self) -> Record:
        """What `results.json` would hold."""
        return add_up(self.records.values())


#: `open_step` joins this calculation, while there is one.
current: ContextVar[Calculation | None] = ContextVar("calculation", default=None)


def _without_magics(source: str) -> str:
    if not any(line.lstrip().startswith(("%", "!")) for line in source.splitlines()):
        return source
    from IPython.core.inputtransformer2 import TransformerManager

    return str(TransformerManager().transform_cell(source))


def _shell() -> Any:
    from IPython.core.interactiveshell import InteractiveShell

    return InteractiveShell.instance()


def code_cells(notebook: bytes) -> list[tuple[str, list[str]]]:
    """Each code cell's Python, and its tags."""
    code = (cell for cell in json.loads(notebook)["cells"] if cell["cell_type"] == "code")
    return [(_without_magics("".join(cell["source"])), cell["metadata"].get("tags", [])) for cell in code]


@lru_cache(maxsize=16)
def _cells(name: str, notebook: bytes) -> list[tuple[CodeType, list[str]]]:
    return [(compile(source, name, "exec"), tags) for source, tags in code_cells(notebook)]


def _execute(path: Path, calculation: Calculation) -> None:
    def nothing(*_: Any, **__: Any) -> None:
        """Stands for `print` and `display`."""

    names: dict[str, Any] = {"print": nothing, "display": nothing, "get_ipython": _shell}
    calculation.names[path.name.partition(".")[0]] = names
    token = current.set(calculation)
    sys.path.append(str(path.parent))  # A notebook may import a module beside it.
    try:
        for code, tags in _cells(path.name, path.read_bytes()):
            if calculation.diagnostics or DIAGNOSTIC not in tags:
                exec(code, names)
    except DepmError:
        raise
    except (Exception, SystemExit) as error:
        raise DepmError(f"{path} failed: {type(error).__name__}: {error}") from error
    finally:
        sys.path.remove(str(path.parent))
        current.reset(token)


def as_tables(frames: Mapping[str, pd.DataFrame]) -> Tables:
    """Frames that already have the kit's columns and types, as if each had been read from a file."""
    return Tables({name: frame.assign(row=np.arange(len(frame)) + 2) for name, frame in frames.items()})


def calculate(
    survey: Survey,
    steps: Iterable[str] | None = None,
    sources: Sources | None = None,
    tables: Tables | None = None,
    diagnostics: bool = True,
) -> Calculation:
    """Work out these `steps` of a survey (default: all), with the notebooks of `sources` or the kit's.

    `tables` takes the place of the survey's files. Without `diagnostics`, there are no doubts, and the
    cells with that tag are skipped.
    """
    calculation = Calculation(survey, tables, diagnostics)
    calculation.take(steps, sources)
    return calculation
