"""The notebooks that a survey runs, the modules beside them, and what each notebook must wait for."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from depmlib._inputs.params.model import SHARED
from depmlib._inputs.params.steps import OF_A_REGION, OF_A_STOCK, READS, REGIONS, SERIES, step_and_region
from depmlib._shared import digests
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.sources import Sources

_ADDED_BY_PAPERMILL = {"injected-parameters", "papermill-error-cell-tag"}
_TEXT = r"""(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')"""
_OVERRIDES = re.compile(rf"^overrides = (?:\[(?:{_TEXT}|#[^\n]*\n|[\s,])*\]|{_TEXT})", re.MULTILINE)
_LITERAL = re.compile(r'(overrides|\w+ = ("[^"]*"|[-\d.]+|True|False|None))? *(#.*)?')
_OPENS = re.compile(r"""^[^#\n]*\bopen_(?:series\(|step\(\s*(?:name\s*=\s*)?["']([^"']+))""", re.MULTILINE)
_EDITION = re.compile(r"^[^#\n]*\bopen_step\((?:[^()]|\([^()]*\))*\bedition\s*=\s*(\d+)", re.MULTILINE)


@dataclass(frozen=True)
class Notebook:
    content: bytes
    #: Each cell's type, text and tags, without the defaults that Papermill replaces.
    cells: list[list[Any]]

    @property
    def digest(self) -> str:
        """Running or saving a notebook does not change this."""
        return digests.of_json(self.cells)

    @property
    def _code(self) -> str:
        return "\n".join(text for kind, text, _ in self.cells if kind == "code")

    @property
    def steps(self) -> set[str]:
        """The steps that it opens by name."""
        return {name or SERIES for name in _OPENS.findall(self._code)}

    @property
    def edition(self) -> int:
        return int(found[1]) if (found := _EDITION.search(self._code)) else 1


def _tags(cell: dict[str, Any]) -> list[str]:
    return sorted(cell.get("metadata", {}).get("tags", []))


def is_authored(cell: dict[str, Any]) -> bool:
    return _ADDED_BY_PAPERMILL.isdisjoint(_tags(cell))


def _forget_defaults(cells: list[list[Any]], subject: str) -> None:
    """Papermill replaces these values, so trying a notebook on another survey does not change it."""
    cell = next((cell for cell in cells if "parameters" in cell[2]), None)
    text = _OVERRIDES.sub("overrides", cell[1]) if cell else ""
    if cell and all(map(_LITERAL.fullmatch, text.splitlines())):
        cell[1] = re.sub(rf'^({subject}|scenario|run_folder) = "[^"]*"', r"\1", text, flags=re.MULTILINE)


def _subject(name: str) -> str:
    """The parameters that say what a notebook works on."""
    if step_and_region(name)[0] in OF_A_REGION:
        return "survey_file|region"
    return "stock" if name in OF_A_STOCK else "survey_file"


def parse_notebook(content: bytes, path: Path) -> Notebook:
    try:
        authored = filter(is_authored, json.loads(content)["cells"])
        cells = [[cell["cell_type"], "".join(cell["source"]), _tags(cell)] for cell in authored]
        _forget_defaults(cells, _subject(path.stem))
    except (ValueError, KeyError, TypeError, AttributeError):
        remedy = "Save it again from Jupyter, or move it out of the folder."
        raise InputError([Problem(str(path), "is not a Jupyter notebook", remedy)]) from None
    return Notebook(content, cells)


def read_notebook(path: Path) -> Notebook:
    try:
        return parse_notebook(path.read_bytes(), path)
    except OSError as error:
        raise InputError([Problem(str(path), f"cannot be read ({error.strerror})", "Restore it.")]) from None


def standard_among(names: Iterable[str]) -> dict[str, str]:
    """By step, one of these notebooks of a run that is the kit's: every region has the same code."""
    steps = {step_and_region(name)[0]: name for name in names}
    return {step: name for step, name in steps.items() if step in (*READS, *OF_A_STOCK)}


def _own_notebooks(folder: Path) -> dict[str, Notebook]:
    """In name order. Two notebooks that opened one step would overwrite each other's results."""
    standard = (*READS, *OF_A_STOCK)
    paths = (x for x in folder.glob("*.ipynb") if x.stem not in standard and not x.name.startswith("."))
    own = {path.stem: read_notebook(path) for path in sorted(paths, key=lambda path: path.name)}
    owners = {step: step for step in standard} | {x: x for x in own if x in own[x].steps}
    problems = []
    for name, notebook in own.items():
        for step in sorted(notebook.steps):
            if (owner := owners.setdefault(step, name)) != name:
                message = f"opens the step {step}, and would overwrite the results of {owner}.ipynb"
                rename = "" if step == SERIES else f', or give it a step of its own: open_step("{name}", …)'
                remedy = f"Every notebook here is run: move it to another folder{rename}."
                problems.append(Problem(str(folder / f"{name}.ipynb"), message, remedy))
    if problems:
        raise InputError(problems)
    return own


def notebooks_for(steps: list[str], sources: Sources) -> dict[str, Notebook]:
    """The standard notebooks of these steps, then the user's own in name order."""
    standard = {name: read_notebook(sources.notebook(step_and_region(name)[0])) for name in steps}
    return standard | _own_notebooks(sources.notebooks)


def modules_in(folder: Path) -> list[str]:
    """What a notebook in this folder can import: Python files, and packages with the data that they hold."""
    found = [path.name for path in folder.glob("[!.]*.py") if path.is_file()]
    for package in {path.parent for path in folder.glob("[!.]*/*.py")}:
        whole = (package / "__init__.py").is_file()
        found += [f"{package.name}/{x}" for x in digests.files_in(package) if whole or x.endswith(".py")]
    return sorted(found)


def prerequisites(name: str, names: list[str]) -> list[str]:
    """A standard notebook waits for those that it reads, and any other for all that come before it."""
    before, (step, region) = names[: names.index(name)], step_and_region(name)
    if step not in READS or step == REGIONS:
        return before
    parts = {other: step_and_region(other) for other in before}
    return [
        x for x, (of, at) in parts.items() if (at == region and of in READS[step]) or SHARED == at != region
    ]
