"""Joins report.qmd and the files that it includes into one text, as Quarto does."""

import re
from collections.abc import Iterator
from pathlib import Path

from depmlib._report.render.places import Origins, place_of
from depmlib._shared.errors import RenderError

INCLUDE = re.compile(r"""\s*\{\{<\s*include\s+(?:"([^"]+)"|'([^']+)'|(\S+))\s*>\}\}\s*""")
_PAGE_BREAK = re.compile(r"\{\{<\s*pagebreak\s*>\}\}\s*")
_SHORTCODE = re.compile(r"\{\{<.*?(?:>\}\}|$)")
_FENCE = re.compile(r"\s*(`{3,}(?=[^`]*$)|~{3,})(.*)")
_EXECUTABLE = re.compile(r"\s*\{[A-Za-z]\w*(?:[ ,].*)?\}\s*")
_DIV = re.compile(r":{3,}\s*(.*?)[\s:]*")
_LITERAL = re.compile(r"\\.|(`+).+?\1|<!--.*?-->")


def read_report(folder: Path, origins: Origins) -> tuple[str, Origins]:
    """The whole report as Pandoc's Markdown, and the files that it is in.

    Refuses what the two renderers would treat differently.
    """
    lines = []
    fence = ""
    open_blocks: list[tuple[str, str]] = []

    def fault(place: str, text: str, message: str) -> RenderError:
        return RenderError(f"{place_of(text, origins) or place}: {message}")

    files = _Files(folder, origins)
    for place, line in files.lines("report.qmd", "The report", ()):
        marker = _FENCE.fullmatch(line)
        if fence:
            if marker and marker[1].startswith(fence) and not marker[2].strip():
                fence = ""
        elif marker:
            fence = marker[1]
            if _EXECUTABLE.fullmatch(marker[2]):
                remedy = "Move it to a notebook, or remove the braces to show it."
                code = line.strip()
                raise fault(place, code, f"{code} is code to execute, and a report executes none. {remedy}")
        elif _PAGE_BREAK.fullmatch(line):
            line = "\n::: page-break\n:::\n"
        elif shortcode := _SHORTCODE.search(_LITERAL.sub("_", line)):
            remedy = "Only include and pagebreak can be used, each on a line of its own."
            raise fault(place, shortcode[0], f"the shortcode {shortcode[0]} cannot be resolved. {remedy}")
        elif div := _DIV.fullmatch(line):
            open_blocks = [*open_blocks, (place, line.strip())] if div[1] else open_blocks[:-1]
        lines.append(line)
    if open_blocks:
        place, opening = open_blocks[-1]
        raise fault(place, opening, f"the block {opening} is unclosed. End it with a line of :::.")
    return "\n".join(lines), files.read


class _Files:
    """Reads a folder's sources, and keeps in `read` the text of each."""

    def __init__(self, folder: Path, origins: Origins) -> None:
        self._folder, self._origins = folder.resolve(), origins
        self.read: dict[str, str] = {}

    def lines(self, name: str, asked_by: str, parents: tuple[Path, ...]) -> Iterator[tuple[str, str]]:
        """Each line of a file and of those it includes, with the place that it comes from."""
        path = (self._folder / name.lstrip("/")).resolve()
        if not path.is_relative_to(self._folder):
            raise RenderError(f"{asked_by}: {name} is not beside the text, and is outside the run folder.")
        if path in parents:
            raise RenderError(f"{asked_by}: {name} includes itself.")
        try:
            text = self.read[name] = path.read_text(encoding="utf-8-sig")
        except OSError as error:
            raise RenderError(f"{asked_by}: cannot read {name} ({error.strerror}).") from error
        except UnicodeDecodeError as error:
            raise RenderError(f"{asked_by}: {name} is not UTF-8 text. Save it as UTF-8.") from error
        for number, line in enumerate(text.split("\n"), start=1):
            place = f"{name} line {number}"
            if include := INCLUDE.fullmatch(line):
                origin = place_of(line.strip(), self._origins) or place
                yield from self.lines(include[include.lastindex or 0], origin, (*parents, path))
                yield place, ""
            else:
                yield place, line
