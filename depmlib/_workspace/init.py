"""`depm init`: a new workspace, in which nothing that exists is overwritten."""

import json
import re
from pathlib import Path

from depmlib._digests import files_in
from depmlib._errors import InputError, Problem
from depmlib._params.schema import SCHEMA_FILE, schema_text
from depmlib._params.steps import READS, SERIES
from depmlib._sources import packaged

_TEMPLATE = Path(__file__).with_name("template")
_DEFAULTS = {"survey_file": "params/example/2021.yaml", "stock": "params/example"}


def _pointed_at_the_example(path: Path) -> bytes:
    notebook = json.loads(path.read_bytes())
    for cell in notebook["cells"]:
        if "parameters" in cell["metadata"].get("tags", ()):
            source = "".join(cell["source"])
            for name, default in _DEFAULTS.items():
                source = re.sub(rf'^{name} = "[^"]*"', f'{name} = "{default}"', source, flags=re.MULTILINE)
            cell["source"] = source.splitlines(keepends=True)
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def _contents() -> dict[str, bytes]:
    sources = packaged()
    files = {f"notebooks/{x}.ipynb": _pointed_at_the_example(sources.notebook(x)) for x in (*READS, SERIES)}
    for prefix, folder in (("reports/", sources.reports), ("", _TEMPLATE)):
        files |= {prefix + name: (folder / name).read_bytes() for name in files_in(folder)}
    files[f"params/{SCHEMA_FILE}"] = schema_text().encode()
    files[".gitignore"] = b"output/\n.ipynb_checkpoints/\n"
    return files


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
    files = _contents()
    for place in sorted({parent for name in files for parent in (folder / name).parents}):
        if place.exists() and not place.is_dir():
            raise InputError([Problem(str(place), "is a file", "Move it, or choose another folder.")])
    new = {name: _create(folder / name, content) for name, content in files.items()}
    return [name for name in new if new[name]], [name for name in new if not new[name]]
