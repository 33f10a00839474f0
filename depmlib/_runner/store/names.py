"""The names of stocks, surveys and scenarios, each of which becomes a folder."""

import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from depmlib._report.render.engine import FORMATS
from depmlib._shared import digests
from depmlib._shared.errors import Problem

SERIES_FOLDER = "_series"
REPORTS = tuple(f"report.{suffix}" for suffix in FORMATS)
#: What a run has in each of its languages.
DOCUMENTS = (*REPORTS, "results.xlsx")
HAND_OVER = ("time_series.csv", "stock_synthesis.txt", "survey.dat")
#: What the base series also leaves in the stock's own folder.
STOCK_FILES = (*HAND_OVER, *REPORTS)
#: Endings of the folders that stand beside a run folder.
STAGING, PREVIOUS, FAILED, READY = ".staging", ".previous", ".failed", ".ready"
EDITED, VERSIONS = ".edited", ".versions"
ENDINGS = (STAGING, PREVIOUS, FAILED, READY, EDITED, VERSIONS)
#: Starts the name of a folder that is being deleted, or could not be.
DISCARDED = ".depm-discarded-"
#: The file that says that a staging folder is the kit's own.
UNFINISHED = ".depm-unfinished"
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_SCENARIO = re.compile(r"[^\W_]([\w .,=+-]{0,78}\w)?")


def beside(folder: Path, ending: str) -> Path:
    return folder.with_name(folder.name + ending)


def folded(name: str) -> str:
    """Names that fold alike are one folder on Windows and macOS."""
    return unicodedata.normalize("NFC", name).casefold().rstrip(". ")


def scenario_problem(name: str, place: str) -> Problem | None:
    if not _SCENARIO.fullmatch(name) or _DEVICE.fullmatch(name) or folded(name).endswith(ENDINGS):
        remedy = "Use up to 80 letters, digits, hyphens and underscores, like adjusted-spawning."
        return Problem(place, "cannot be a scenario's name, which is also a folder's", remedy, value=name)
    return None


def reserved_problem(path: Path, name: str, reserved: Sequence[str]) -> Problem | None:
    if not folded(name) or name.startswith(".") or folded(name) in reserved or not name.isprintable():
        return Problem(str(path), "cannot be the name of an output folder", "Rename it.", value=name)
    return None


def case_problem(folder: Path) -> Problem | None:
    """A saved folder whose name differs from this one only in letter case."""
    try:
        names = [entry.name for entry in folder.parent.iterdir()]
    except OSError:
        return None
    for name in names:
        if name.casefold() == folder.name.casefold() and name != folder.name:
            remedy = f"Spell the name {name!r}, or rename or remove that folder."
            return Problem(str(folder), f"differs from the saved {name!r} only in letter case", remedy)
    return None


def name_for(overrides: Sequence[str], prefix: str = "") -> str:
    """A readable name for a run with `--set`. The hash keeps different settings apart.

    >>> name_for(["adults.spawning_fraction=day1_adjusted"])[:-7], name_for(["given.S.value=0.12"])[:-7]
    ('spawning_fraction-day1_adjusted', 'S-0.12')
    """
    words = [prefix]
    for setting in overrides:
        path, _, value = setting.partition("=")
        words += [path.strip().removesuffix(".value").rpartition(".")[2], value]
    text = re.sub(r"[^A-Za-z0-9_]*[^A-Za-z0-9_.][^A-Za-z0-9_]*", "-", "-".join(words))
    return f"{text.strip('-._')[:40].rstrip('-.') or 'set'}-{digests.of_json(prefix, *overrides)[:6]}"
