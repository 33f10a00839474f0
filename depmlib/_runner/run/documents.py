"""Whether a report's document, rendered again by Quarto in its run folder, still gives the run's numbers."""

import html
import re
import zipfile
from pathlib import Path

from depmlib._runner.store.manifest import Saved
from depmlib._runner.store.names import REPORTS

_SOURCES = (".qmd", ".md", ".bib", ".yml")
#: A measurement, as opposed to the number of a section, a figure or a page.
_NUMBER = re.compile(r"\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+[.,]\d{2,}|\d+(?:[.,]\d)?\xa0?%|\d{3,}(?:\.\d+)?")


def _text(path: Path) -> str:
    if path.suffix == ".html":
        markup = re.sub(r"<(script|style)\b.*?</\1>", "", path.read_text("utf-8"), flags=re.DOTALL)
    else:
        with zipfile.ZipFile(path) as document:
            markup = document.read("word/document.xml").decode()
    return html.unescape(re.sub(r"<[^>]*>", " ", markup))


def rendered_again(run: Saved, name: str) -> str | None:
    """What can be said for a document that has changed, or None if the change counts as an edit."""
    path, files = run.folder / name, run.manifest.report_files
    # The kit runs Quarto in a copy, so this cache is left only by someone's own `quarto render`.
    if name not in REPORTS or not path.is_file() or not (run.folder / ".quarto").is_dir():
        return None
    if path.suffix == ".pdf":
        return "its text cannot be read here, so nothing vouches for it"
    try:
        sources = " ".join((run.folder / x).read_text("utf-8") for x in files if x.endswith(_SOURCES))
        shown = set(_NUMBER.findall(_text(path)))
    except (OSError, ValueError, KeyError, zipfile.BadZipFile):
        return None
    plain = re.sub(r"[\\{}]", "", sources)
    known = {*_NUMBER.findall(plain), *_NUMBER.findall(plain.replace(",", " "))}
    return "each of its numbers is in the report's sources" if shown and shown <= known else None
