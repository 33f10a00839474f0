"""Renders with Pandoc and Typst, through the filter and templates that Quarto uses too."""

import re
import tempfile
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from depmlib._report.render.programs import pandoc_path, run
from depmlib._shared.errors import RenderError

if TYPE_CHECKING:
    import typst

_SHARED = ("--from=markdown", "--metadata-file=_quarto.yml", "--lua-filter=style/filters/report.lua")
# Typst's own fonts cover Latin, Greek, Cyrillic, punctuation and mathematics.
_OTHER_SCRIPTS = re.compile("[\u0530-\u1cff\u2c00-\ufffc\U00010000-\U0001d3ff\U0001d800-\U0010ffff]")


def write_html(folder: Path, markdown: str, target: Path) -> None:
    """One file, with its figures and styles inside it."""
    options = ("--template=style/report.html", "--mathml", "--toc", "--toc-depth=2", "--embed-resources")
    _pandoc(folder, markdown, "--to=html", "--wrap=none", *options, f"--output={target}")


def write_docx(folder: Path, markdown: str, target: Path) -> None:
    """The filter makes the reference document. On Windows it can only open a path that is ASCII."""
    with tempfile.TemporaryDirectory(prefix=".word-", dir=folder, ignore_cleanup_errors=True) as temporary:
        reference = f"{Path(temporary).name}/generated-reference.docx"
        _pandoc(folder, markdown, "--to=docx", f"--reference-doc={reference}", f"--output={target}")


def write_pdf(folder: Path, markdown: str, target: Path) -> None:
    """Typst runs in this process, and can read nothing outside the folder."""
    import typst

    source = _pandoc(folder, markdown, "--to=typst", "--wrap=none", "--template=style/report.typ")
    fonts = _fonts(system=bool(_OTHER_SCRIPTS.search(source)))
    try:
        typst.Compiler(source.encode("utf-8"), root=folder, font_paths=fonts).compile(output=target)
    except typst.TypstError as error:
        raise RenderError(f"Typst could not make the PDF:\n{error.diagnostic}") from error


def _pandoc(folder: Path, markdown: str, *options: str) -> str:
    return run([pandoc_path(), *_SHARED, *options], folder, markdown)


@cache
def _fonts(system: bool) -> "typst.Fonts":
    """Scanning the system's fonts is slow, so it is done only for text that needs them."""
    import typst

    return typst.Fonts(include_system_fonts=system)
