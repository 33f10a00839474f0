"""The settings that a report template of an earlier release would describe wrongly, or leave out.

A template states its edition in a comment, which an edited copy keeps. Those of the first release state none.
"""

import re
from pathlib import Path

from depmlib._inputs.params.editions import newer_settings
from depmlib._inputs.params.model import Settings
from depmlib._inputs.params.steps import ADULTS, EGGS
from depmlib._shared.errors import Problem
from depmlib._shared.sources import packaged

_EDITION_MARK = re.compile(r"<!--#(?:(?!#-->).)*\bedition (\d+)", re.DOTALL | re.IGNORECASE)
_SECTION = re.compile(r"""\bsection\(\s*["']([^"']+)["']""")
#: For each template, the settings that came with an edition and bear on what it says.
_SINCE_2 = {
    "survey": ("regions",),
    "stock": ("accept",),
    "survey/1-summary": ("accept", "borrow", "regions"),
    "survey/2-data": ("borrow", "regions"),
    "survey/3-methods": ("regions",),
    "survey/4-results": (EGGS, "regions"),
    "survey/5-uncertainty": ("regions",),
    "survey/6-checks": ("accept",),
    "survey/methods-adults": (ADULTS, "borrow", "regions"),
    "survey/methods-biomass": ("regions",),
    "survey/methods-eggs": (EGGS, "borrow", "regions"),
}
_SINCE_3 = {
    "survey": ("cruise",),
    "stock": ("planning",),
    "shared/headline": ("reference_points", "catch_t"),
    "survey/1-summary": ("borrow.shrink",),
    "survey/methods-borrowing": ("borrow.shrink",),
    "survey/methods-biomass": ("eggs.spacing",),
    "survey/methods-regions": ("eggs.spacing",),
}
SUBJECTS = {2: _SINCE_2, 3: _SINCE_3}


def _text(reports: Path, name: str) -> str:
    path = reports / f"{name}.qmd"
    return path.read_text("utf-8-sig", "replace") if path.is_file() else ""


def _in_use(reports: Path) -> dict[str, str]:
    texts, names = dict[str, str](), ["survey", "stock"]
    while names:
        if (name := names.pop(0)) not in texts:
            texts[name] = _text(reports, name)
            names += _SECTION.findall(texts[name])
    return texts


def edition_of_template(text: str) -> int:
    return int(found[1]) if (found := _EDITION_MARK.search(text)) else 1


def _in_force(settings: Settings, subject: str) -> list[str]:
    if subject in (EGGS, ADULTS):
        return newer_settings(settings, subject, edition=1)
    section, _, key = subject.partition(".")
    value = settings.model_dump(include={section}, exclude_defaults=True).get(section)
    is_set = (value or {}).get(key) if key else value is not None
    return [subject] if is_set else []


def outdated_templates(reports: Path, settings: Settings) -> list[Problem]:
    """One problem that names every template in use which is too old for these settings."""
    if reports == packaged().reports:
        return []
    old: dict[str, list[str]] = {}
    for name, text in _in_use(reports).items():
        later = (x for edition, x in SUBJECTS.items() if text and edition > edition_of_template(text))
        subjects = (subject for templates in later for subject in templates.get(name, ()))
        if missed := [key for subject in subjects for key in _in_force(settings, subject)]:
            old[name] = missed
    if not old:
        return []
    keys = "`, `".join(dict.fromkeys(key for missed in old.values() for key in missed))
    files = ", ".join(f"{name}.qmd" for name in old)
    message = f"has templates from an earlier release ({files}), which would misreport `{keys}`"
    remedy = (
        "Bring the workspace up to date with `depm init --update DIR`. "
        "If it keeps one that you edited, make your edits again in the new version, and use that."
    )
    return [Problem(str(reports), message, remedy)]
