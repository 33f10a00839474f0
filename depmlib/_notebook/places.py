"""From a notebook's parameters cell to the file that it reads and the folder that it writes."""

import ast
import tempfile
from contextlib import suppress
from pathlib import Path

from IPython.core.getipython import get_ipython

from depmlib._inputs.params.faults import nearest
from depmlib._shared.errors import InputError, Problem

_CELL = "the parameters cell"
#: `depm run` passes these to every notebook, whether it has them or not.
_STANDARD = ("survey_file", "stock", "scenario", "run_folder", "overrides", "region")


def _assigned(source: str) -> list[str]:
    with suppress(SyntaxError):
        nodes = ast.walk(ast.parse(source))
        return [node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]
    return []


def refuse_unknown_parameters() -> None:
    """Papermill only warns of a misspelt parameter, and the notebook would go on with its default."""
    cells = shell.user_ns.get("In", []) if (shell := get_ipython()) else []
    injected = [i for i, cell in enumerate(cells) if cell.startswith("# Parameters\n")]
    if not injected:
        return
    known = [name for cell in cells[: injected[-1]] for name in _assigned(cell)]
    passed = _assigned(cells[injected[-1]])
    # The series takes `stock` and every other notebook `survey_file`, so one is no spelling of the other.
    absent = {"survey_file": "stock", "stock": "survey_file"}
    wrong = [x for x in passed if x not in known and (x not in _STANDARD or absent.get(x) in known)]
    if wrong:
        raise InputError(
            Problem(_CELL, "is not one of its parameters", nearest(name, known or _STANDARD), value=name)
            for name in wrong
        )


def find_upwards(path: str, parameter: str) -> Path:
    """`path` from here or from the nearest folder above that has it, so a notebook runs from anywhere."""
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / path).exists():
            return folder / path
    remedy = "Give its path from the workspace, such as params/my-stock/2024.yaml."
    raise InputError([Problem(_CELL, "was not found", remedy, column=parameter, value=path)])


def output_folder(run_folder: str, source: Path, *names: str) -> Path:
    """`run_folder`, or a scratch folder under `output/`. A saved run is never written to."""
    if run_folder:
        folder = Path(run_folder).resolve()
    else:
        root = next((p for p in (Path.cwd(), *Path.cwd().parents) if (p / "params").is_dir()), Path.cwd())
        folder = root.joinpath("output", "_notebooks", *names)
    finished = any((place / "manifest.json").exists() for place in (folder, folder.parent, source))
    if finished or source.resolve() / "notebooks" in (folder, *folder.parents):
        return Path(tempfile.mkdtemp(prefix="depm-"))
    return folder
