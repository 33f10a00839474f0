"""The settings that a report template of the first release would describe wrongly, or leave out.

Every later template has the words "edition 2" in a comment, which an edited copy keeps.
"""

import re
from pathlib import Path

from depmlib._inputs.params.editions import newer_settings
from depmlib._inputs.params.model import Settings
from depmlib._inputs.params.steps import ADULTS, EGGS
from depmlib._shared.errors import Problem
from depmlib._shared.sources import packaged

EDITION_MARK = re.compile(r"<!--#(?:(?!#-->).)*\bedition \d", re.DOTALL | re.IGNORECASE)
_SECTION = re.compile(r"""\bsection\(\s*["']([^"']+)["']""")
#: For each template of the first release, the newer settings that bear on what it says.
SUBJECTS = {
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


def _in_force(settings: Settings, subject: str) -> list[str]:
    if subject in (EGGS, ADULTS):
        return newer_settings(settings, subject, edition=1)
    return [subject] if getattr(settings, subject, None) else []


def outdated_templates(reports: Path, settings: Settings) -> list[Problem]:
    """One problem that names every template in use which is too old for these settings."""
    newer = {
        name: [x for y in subjects for x in _in_force(settings, y)] for name, subjects in SUBJECTS.items()
    }
    if not any(newer.values()):
        return []
    old = [
        name
        for name, text in _in_use(reports).items()
        if newer.get(name) and text not in ("", _text(packaged().reports, name))
        if not EDITION_MARK.search(text)
    ]
    if not old:
        return []
    keys = "`, `".join(dict.fromkeys(key for name in old for key in newer[name]))
    files = ", ".join(f"{name}.qmd" for name in old)
    message = f"has templates from an earlier release ({files}), which would misreport `{keys}`"
    remedy = (
        "Bring the workspace up to date with `depm init --update DIR`. "
        "If it keeps one that you edited, make your edits again in the new version, and use that."
    )
    return [Problem(str(reports), message, remedy)]
