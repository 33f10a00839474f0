"""The languages of a survey's report, and whether the workspace has words for them."""

import re
from collections.abc import Iterator
from pathlib import Path

from depmlib._inputs.params.model import Survey
from depmlib._shared import numbers, words
from depmlib._shared.catalogues import has_words, one_line, passages, reworded
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.languages import is_english, tags_in
from depmlib._shared.sources import packaged, sources_for

_LANG = re.compile(r"""^lang: *["']?([A-Za-z0-9-]+)""", re.MULTILINE)
_SHOWN = 3


def _language_of_project(reports: Path) -> str:
    path = reports / "_quarto.yml"
    found = _LANG.search(path.read_text("utf-8-sig", "replace")) if path.is_file() else None
    return found[1] if found else "en"


def _lack(tag: str, reports: Path) -> tuple[str, str] | None:
    """Why there can be no report in this language, and the remedy."""
    language = tag.partition("-")[0]
    if is_english(tag):
        return None
    try:
        numbers.locale_of(tag)
    except LookupError:
        return "is not a known language and region", "Write it like es, es-CL or es-PE."
    # A workspace may have translated the words and templates themselves, and said so in _quarto.yml.
    if words.catalogues_in(reports, tag) or _language_of_project(reports).partition("-")[0] == language:
        return None
    message = f"has no words in {reports / words.FOLDER}"
    if words.catalogues_in(packaged().reports, tag):
        return message, "Bring the workspace up to date with `depm init --update DIR`."
    known = ", ".join(["en", *sorted(path.stem for path in (reports / words.FOLDER).glob("*.po"))])
    return message, f"Use one of {known}, or translate a copy of es.po there as {language}.po."


def languages_of(survey: Survey) -> list[str]:
    """Those of `lang`, or else that of `_quarto.yml` if it has a catalogue."""
    reports = sources_for(survey.file).reports
    default = _language_of_project(reports)
    tags = tags_in(dict(survey.settings)) or [default] * bool(words.catalogues_in(reports, default))
    lacks = {tag: lack for tag in tags if (lack := _lack(tag, reports))}
    if lacks:
        raise InputError(Problem(str(survey.file), *x, column="lang", value=tag) for tag, x in lacks.items())
    return tags


def english_texts(reports: Path) -> Iterator[tuple[str, str | None, str]]:
    """The place, the context and the English of each text that a catalogue should have."""
    entries: dict[tuple[str, str], None] = {}

    def collect(key: str, text: str) -> str:
        entries[key, one_line(text)] = None
        return text

    reworded(words.words_in(reports), collect)
    yield from ((key, key, text) for key, text in entries if has_words(text))
    for path in sorted(set(reports.rglob("*.qmd")) - {reports / "report.qmd"}):
        for passage in passages(path.read_text("utf-8-sig", "replace")):
            yield f"{path.relative_to(reports).as_posix()} line {passage.start + 1}", None, passage.text


def untranslated(reports: Path, tag: str) -> str | None:
    """A warning of the workspace's texts that were edited or added, and are not in the catalogue."""
    files = words.catalogues_in(reports, tag) or words.catalogues_in(packaged().reports, tag)
    if is_english(tag) or reports == packaged().reports or not files:
        return None
    catalogue = words.language(tag, reports).catalogue
    places = [place for place, context, text in english_texts(reports) if (context, text) not in catalogue]
    if not places:
        return None
    some = "; ".join(places[:_SHOWN] + [f"{len(places) - _SHOWN:,} more"] * (len(places) > _SHOWN))
    return f"{files[-1]} has no translation of these, so the {tag} report prints them as they are: {some}"
