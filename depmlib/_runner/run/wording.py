"""A saved run's texts in the languages of its report."""

from pathlib import Path

from depmlib._runner.store.manifest import DOUBTS, SURVEYS, Saved
from depmlib._shared import words
from depmlib._shared.languages import Language, is_english, saved_in, tags_in
from depmlib._shared.records import read_json


def texts_of(run: Saved, tag: str) -> dict[str, str]:
    """By their English, the texts that its notebooks worded, and those of the checks among its inputs."""
    inputs = [read_json(run.folder / x) for x in (DOUBTS, SURVEYS) if x in run.manifest.inputs]
    texts: dict[str, str] = {}
    for record in (part for found in inputs for part in found.get("surveys", [found])):
        texts |= record.get("texts", {}).get(tag, {})
    for folder in (*sorted(run.folder.glob("regions/*")), run.folder):
        for record in saved_in(folder, tag):
            texts |= record["texts"]
    return texts


def texts_of_checks(run: Saved) -> dict[str, dict[str, str]]:
    """By language, the names of the checks that failed, for the stock's report."""
    names = [check["name"] for check in run.results["checks"] if not check["passed"]]
    found = {tag: texts_of(run, tag) for tag in tags_in(run.manifest.parameters) if not is_english(tag)}
    return {tag: {x: texts[x] for x in names if x in texts} for tag, texts in found.items()}


def language_of(run: Saved, tag: str | None, reports: Path) -> Language | None:
    if tag is None or is_english(tag):
        return None
    language = words.language(tag, reports, run.manifest.parameters.get("translations"))
    language.known.update(texts_of(run, tag))
    return language
