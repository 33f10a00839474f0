"""The notebooks that a survey runs, and what each must wait for."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from depmlib import _digests
from depmlib._errors import InputError, Problem
from depmlib._params.steps import READS, SERIES
from depmlib._sources import Sources

_ADDED_BY_PAPERMILL = {"injected-parameters", "papermill-error-cell-tag"}
_LITERAL = re.compile(r'(\w+ = ("[^"]*"|[-\d.]+|True|False|None))? *(#.*)?')


@dataclass(frozen=True)
class Notebook:
    content: bytes
    #: Of the cells' text and tags alone, so running or saving a notebook does not change it.
    digest: str


def _tags(cell: dict[str, Any]) -> list[str]:
    return sorted(cell.get("metadata", {}).get("tags", []))


def is_authored(cell: dict[str, Any]) -> bool:
    return _ADDED_BY_PAPERMILL.isdisjoint(_tags(cell))


def _forget_defaults(cells: list[list[Any]], subject: str) -> None:
    """Papermill replaces these values, so trying a notebook on another survey does not change it."""
    cell = next((cell for cell in cells if "parameters" in cell[2]), None)
    if cell and all(map(_LITERAL.fullmatch, cell[1].splitlines())):
        cell[1] = re.sub(rf'^({subject}|scenario|run_folder) = "[^"]*"', r"\1", cell[1], flags=re.MULTILINE)


def read_notebook(path: Path) -> Notebook:
    try:
        content = path.read_bytes()
        cells = filter(is_authored, json.loads(content)["cells"])
        source = [[cell["cell_type"], "".join(cell["source"]), _tags(cell)] for cell in cells]
        _forget_defaults(source, "stock" if path.stem == SERIES else "survey_file")
    except OSError as error:
        raise InputError([Problem(str(path), f"cannot be read ({error.strerror})", "Restore it.")]) from None
    except (ValueError, KeyError, TypeError, AttributeError):
        remedy = "Save it again from Jupyter, or move it out of the folder."
        raise InputError([Problem(str(path), "is not a Jupyter notebook", remedy)]) from None
    return Notebook(content, _digests.of_json(source))


def notebooks_for(steps: list[str], sources: Sources) -> dict[str, Notebook]:
    """The standard notebooks of these steps, then the user's own in name order."""
    paths = [sources.notebook(step) for step in steps]
    for path in sorted(sources.notebooks.glob("*.ipynb"), key=lambda path: path.name):
        if path.stem not in (*READS, SERIES) and not path.name.startswith("."):
            paths.append(path)
    return {path.stem: read_notebook(path) for path in paths}


def prerequisites(name: str, names: list[str]) -> list[str]:
    """A standard notebook waits for those that it reads, and any other for all that come before it."""
    before = names[: names.index(name)]
    return [step for step in before if step in READS[name]] if name in READS else before
