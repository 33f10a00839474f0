"""Joins report.qmd and the files that it includes into one text, as Quarto does."""

from collections.abc import Iterator
from pathlib import Path

from depmlib._report.render.faults import INCLUDE, PAGE_BREAK, faults_in, outside_code, unclosed_blocks
from depmlib._report.render.places import Origins, place_of
from depmlib._shared.errors import RenderError


def read_report(folder: Path, origins: Origins) -> tuple[str, Origins]:
    """The whole report as Pandoc's Markdown, and the files that it is in.

    Refuses what the two renderers would treat differently.
    """
    files = _Files(folder, origins)
    places, lines = map(list, zip(*files.lines("report.qmd", "The report", ()), strict=True))
    for fault in (*faults_in(lines), *unclosed_blocks(lines)):
        place = place_of(fault.text, origins) or places[fault.line]
        raise RenderError(f"{place}: {fault.message}. {fault.remedy}")
    breaks = {number for number, line in outside_code(lines) if PAGE_BREAK.fullmatch(line)}
    text = ("\n::: page-break\n:::\n" if number in breaks else line for number, line in enumerate(lines))
    return "\n".join(text), files.read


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
