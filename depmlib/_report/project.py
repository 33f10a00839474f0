"""Copies the files of `reports/` that make a run folder a Quarto project."""

import re
import shutil
from pathlib import Path

from depmlib._inputs.params.yaml_text import read_text
from depmlib._shared import words
from depmlib._shared.digests import files_in
from depmlib._shared.errors import RenderError

_SETTINGS = "_quarto.yml"
#: The filter writes this file from the agency's, with the banner in its headers.
_GENERATED = ".quarto/generated-reference.docx"
_REFERENCE = re.compile(
    r"""^([^#\n]*?\breference-doc: *)("[^"\n]+"|'[^'\n]+'|[^#,}\r\n]*[^#,}\s])""", re.MULTILINE
)


def agency_document(sources: Path) -> Path | None:
    """The Word file that `_quarto.yml` names as its `reference-doc`, if that is one of the user's."""
    file = sources / _SETTINGS
    text = read_text(file) if file.is_file() else ""
    for found in _REFERENCE.finditer(text):
        if (name := found[2].strip("\"'").replace("\\", "/")) != _GENERATED:
            if not (sources / name).is_file():
                place = f"{file} line {len(text[: found.end()].splitlines())}"
                raise RenderError(f"{place}: {name} was not found. Give its path from {sources}.")
            return sources / name
    return None


def copy_project(sources: Path, folder: Path, reference: Path | None) -> None:
    """`reference` is the author's Word file, which wins over that of `_quarto.yml`."""
    for name in ("sections", "style"):
        (folder / name).mkdir(exist_ok=True)
    for name in files_in(sources):
        if not name.endswith(".qmd") and not name.startswith(f"{words.FOLDER}/"):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(sources / name, folder / name)
    if agency := agency_document(sources):
        text = _REFERENCE.sub(rf"\1{_GENERATED}", read_text(sources / _SETTINGS))
        (folder / _SETTINGS).write_bytes(text.encode())
    if reference := reference or agency:
        shutil.copyfile(reference, folder / "style" / "reference.docx")
