"""Chooses a renderer, and turns a folder's report.qmd into documents with it."""

import re
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from depmlib._report.render import builtin
from depmlib._report.render.includes import read_report
from depmlib._report.render.places import Origins, placed
from depmlib._report.render.programs import SourceError, run
from depmlib._shared import scratch as _scratch
from depmlib._shared.errors import InputError, Problem, RenderError

_BUILTIN_WRITERS = {"html": builtin.write_html, "pdf": builtin.write_pdf, "docx": builtin.write_docx}
FORMATS = tuple(_BUILTIN_WRITERS)
#: Before this version, Quarto's Typst cannot compile the report.
_OLDEST_QUARTO = (1, 7)
_TOO_OLD = "is older than {}.{}, and cannot make the PDF".format(*_OLDEST_QUARTO)


@dataclass(frozen=True)
class Renderer:
    """Which program makes the documents: `name` is "quarto" or "builtin"."""

    name: str
    version: str

    @property
    def too_old(self) -> bool:
        found = re.match(r"(\d+)\.(\d+)", self.version)
        return self.name == "quarto" and found is not None and (int(found[1]), int(found[2])) < _OLDEST_QUARTO

    def __str__(self) -> str:
        return f"{self.name} {self.version}"


def choose_renderer(choice: str = "auto") -> Renderer:
    """The renderer for "quarto", "builtin" or "auto", which is Quarto if the PATH has one that works."""
    if choice not in ("auto", "quarto", "builtin"):
        raise InputError(
            [Problem("--renderer", "is not a renderer", "Use auto, quarto or builtin.", value=choice)]
        )
    why = ""
    if choice != "builtin":
        try:
            quarto = Renderer("quarto", run([_quarto_path(), "--version"], timeout=60).strip())
            if choice == "quarto" or not quarto.too_old:
                return quarto
            why = f", because Quarto {quarto.version} {_TOO_OLD}"
        except RenderError as error:
            if choice == "quarto":
                remedy = "Install Quarto, or use --renderer builtin."
                raise InputError([Problem("--renderer", str(error).rstrip("."), remedy)]) from error
            why = ", because the Quarto on the PATH does not start" if shutil.which("quarto") else ""
    from importlib.metadata import version

    engines = f"(pypandoc-binary {version('pypandoc-binary')}, typst {version('typst')})"
    return Renderer("builtin", engines + why)


def render(folder: Path, formats: Sequence[str], renderer: Renderer, origins: Origins | None = None) -> None:
    """Write folder/report.<format> for each format. If one fails, the folder stays as it was.

    A fault in the text is given its place in `origins`, or else in the folder's own sources.
    """
    if unknown := [name for name in formats if name not in FORMATS]:
        raise RenderError(f"{unknown[0]!r} is not a report format. Use {', '.join(FORMATS)}.")
    folder, origins = folder.resolve(), origins or {}
    markdown, sources = read_report(folder, origins)
    failures: dict[str, str] = {}
    try:
        with _scratch.scratch("render") as scratch:
            if renderer.name == "quarto":
                # Quarto works on a copy, because it leaves files of its own beside the sources.
                left_out = shutil.ignore_patterns(".quarto", "*.ipynb")
                shutil.copytree(folder, scratch, ignore=left_out, dirs_exist_ok=True)
            for name in formats:
                try:
                    if renderer.name == "quarto":
                        to = "typst" if name == "pdf" else name
                        run([_quarto_path(), "render", "report.qmd", "--to", to], scratch)
                    else:
                        _BUILTIN_WRITERS[name](folder, markdown, scratch / f"report.{name}")
                except SourceError as error:
                    failures[name] = placed(error.args, {**origins, **sources})
                except RenderError as error:
                    failures[name] = str(error)
            if failures:
                raise RenderError(_explained(failures, formats, renderer))
            for name in formats:
                shutil.copyfile(scratch / f"report.{name}", folder / f"report.{name}")
    except OSError as error:
        raise RenderError(f"The report could not be written: {error}") from error


def _explained(failures: Mapping[str, str], formats: Sequence[str], renderer: Renderer) -> str:
    """Each cause once, and how to have the formats that did not fail."""
    lines = list(dict.fromkeys(failures.values()))
    if renderer.too_old:
        lines.append(f"Quarto {renderer.version} {_TOO_OLD}. Update it, or use --renderer builtin.")
    if others := ",".join(name for name in formats if name not in failures):
        failed = " and ".join(failures)
        lines.append(f"Only {failed} failed, but no report was written. To have the rest, use --to {others}.")
    return "\n".join(lines)


def _quarto_path() -> str:
    if path := shutil.which("quarto"):
        return str(Path(path).absolute())
    raise RenderError("Quarto is not on the PATH.")
