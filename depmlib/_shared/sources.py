"""Which notebooks and report sources serve a parameter file."""

from dataclasses import dataclass
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Sources:
    notebooks: Path
    reports: Path

    def notebook(self, step: str, region: str = "") -> Path:
        """A standard notebook: a run's copy for that region, the workspace's, or else the packaged one."""
        if region and (saved := self.notebooks / f"{step}.{region}.ipynb").is_file():
            return saved
        own = self.notebooks / f"{step}.ipynb"
        return own if own.is_file() else packaged().notebooks / own.name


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
