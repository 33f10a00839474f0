"""Which notebooks and report sources serve a parameter file."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
#: From edition 3 on, these notebooks hand each other replicates, so that none can run with an older one.
LINKED = ("01_egg_production", "02_adult_parameters", "03_biomass_variance", "04_larval_census", "08_regions")
_FIRST_LINKED_EDITION = 3
_OPENS = re.compile(rb"\bopen_step\((?:[^()]|\([^()]*\))*\)")


def edition_of(path: Path) -> int:
    """The `edition` that a notebook's file gives `open_step`: 1 if it gives none, and 0 with no such call."""
    calls = _OPENS.findall(path.read_bytes())
    editions = (re.search(rb"\bedition\s*=\s*(\d+)", call) for call in calls)
    return max((int(found[1]) if found else 1 for found in editions), default=0)


@dataclass(frozen=True)
class Sources:
    notebooks: Path
    reports: Path

    def notebook(self, step: str, region: str = "") -> Path:
        """A standard notebook: a run's copy for that region, the workspace's, or else the packaged one.

        Beside notebooks of an earlier edition, a missing one is the kit's last of that kind.
        """
        if region and (saved := self.notebooks / f"{step}.{region}.ipynb").is_file():
            return saved
        own = self.notebooks / f"{step}.ipynb"
        if own.is_file():
            return own
        older = PACKAGE / "_older" / "notebooks" / own.name
        if step in LINKED and older.is_file() and self._has_older_notebooks():
            return older
        return packaged().notebooks / own.name

    def _has_older_notebooks(self) -> bool:
        linked = (path for path in self.notebooks.glob("*.ipynb") if path.name.partition(".")[0] in LINKED)
        return any(0 < edition_of(path) < _FIRST_LINKED_EDITION for path in linked)


@cache
def packaged() -> Sources:
    """The kit's own sources: inside the package in a wheel, beside it in a checkout."""
    root = PACKAGE / "_packaged" if (PACKAGE / "_packaged").is_dir() else PACKAGE.parent
    return Sources(root / "notebooks", root / "reports")


def sources_of_run(file: Path) -> Sources | None:
    """A run folder's own notebooks and words, if `file` is its parameters or one of its inputs."""
    folder = file.parents[1] if file.parent.name == "inputs" else file.parent
    is_run = (folder / "notebooks").is_dir() and file.name in ("parameters.yaml", "surveys.json")
    return Sources(folder / "notebooks", folder) if is_run else None


def workspace_of(path: Path) -> Path | None:
    """The nearest folder, from `path` up, that has params/ and notebooks/ or reports/."""
    start = path.resolve() if path.is_dir() else path.parent.resolve()
    for folder in (start, *start.parents):
        if (folder / "params").is_dir() and any((folder / x).is_dir() for x in ("notebooks", "reports")):
            return folder
    return None


def sources_for(path: Path) -> Sources:
    """The workspace's folders where it has them, and the packaged ones otherwise."""
    root, default = workspace_of(path), packaged()
    if root is None:
        return default
    notebooks, reports = root / "notebooks", root / "reports"
    return Sources(
        notebooks if notebooks.is_dir() else default.notebooks,
        reports if reports.is_dir() else default.reports,
    )
