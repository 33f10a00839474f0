"""`depm init`: a new workspace, in which nothing that exists is overwritten."""

import json
import re
from pathlib import Path

from depmlib._inputs.params.schema import SCHEMA_FILE, schema_text
from depmlib._inputs.params.steps import OF_A_STOCK, READS
from depmlib._runner.workspace import originals
from depmlib._shared.digests import files_in
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.records import Record
from depmlib._shared.sources import packaged

_TEMPLATE = Path(__file__).with_name("template")
GIT_FILES = {
    ".gitignore": b"output/\n.ipynb_checkpoints/\n",
    ".gitattributes": b"# Keep line ends as they are: a run records each file's checksum.\n* -text\n",
}
_SUBJECT = re.compile(r'^(survey_file|stock) = "([^"]*)"', re.MULTILINE)


def _parameter_cells(notebook: Record) -> list[Record]:
    return [cell for cell in notebook["cells"] if "parameters" in cell.get("metadata", {}).get("tags", ())]


def subject_of(content: bytes) -> str | None:
    """The survey or stock that a notebook opens by default."""
    source = "\n".join("".join(cell["source"]) for cell in _parameter_cells(json.loads(content)))
    return found[2] if (found := _SUBJECT.search(source)) else None


def with_subject(content: bytes, survey_file: str, stock: str) -> bytes:
    notebook, defaults = json.loads(content), {"survey_file": survey_file, "stock": stock}
    for cell in _parameter_cells(notebook):
        source = _SUBJECT.sub(lambda found: f'{found[1]} = "{defaults[found[1]]}"', "".join(cell["source"]))
        cell["source"] = source.splitlines(keepends=True)
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def kit_sources() -> dict[str, bytes]:
    """The packaged notebooks, pointed at the example, and report sources, by path in a workspace."""
    sources, example = packaged(), ("params/example/2021.yaml", "params/example")
    notebooks = (sources.notebook(step) for step in (*READS, *OF_A_STOCK))
    files = {f"notebooks/{path.name}": with_subject(path.read_bytes(), *example) for path in notebooks}
    return files | {f"reports/{x}": (sources.reports / x).read_bytes() for x in files_in(sources.reports)}


def _starters() -> dict[str, bytes]:
    """The files that are the user's from the start."""
    files = {name: (_TEMPLATE / name).read_bytes() for name in files_in(_TEMPLATE)}
    files[f"params/{SCHEMA_FILE}"] = schema_text().encode()
    return files | GIT_FILES


def _create(path: Path, content: bytes) -> bool:
    """Whether the file was new. Half a file is removed, or the next `depm init` would keep it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        stream = path.open("xb")
    except FileExistsError:
        return False
    try:
        with stream:
            stream.write(content)
    except BaseException:
        path.unlink()
        raise
    return True


def start_workspace(folder: Path) -> tuple[list[str], list[str]]:
    """The files that were written, and those that were already there."""
    sources = kit_sources()
    files = sources | _starters()
    for place in sorted({parent for name in files for parent in (folder / name).parents}):
        if place.exists() and not place.is_dir():
            raise InputError([Problem(str(place), "is a file", "Move it, or choose another folder.")])
    new = {name: _create(folder / name, content) for name, content in files.items()}
    originals.record(folder, {name: content for name, content in sources.items() if new[name]})
    return [name for name in new if new[name]], [name for name in new if not new[name]]
