"""The earlier versions of a run: each one whose results or documents would have been lost, whole."""

import re
import shutil
from contextlib import suppress
from itertools import count
from pathlib import Path

from depmlib._runner.store.edits import keep_edits
from depmlib._runner.store.held import remove
from depmlib._runner.store.manifest import MANIFEST, RESULTS, SURVEYS, Manifest, Saved, find_run, trusted_run
from depmlib._runner.store.names import STAGING, VERSIONS, beside


def _outcome(manifest: Manifest) -> dict[str, str]:
    """A series counts its surveys' results among its own, since its report gives them."""
    made = (x for x in manifest.files if x not in manifest.inputs and x.endswith((".csv", ".txt", ".dat")))
    return {name: manifest.files.get(name, "") for name in (RESULTS, SURVEYS, *made)}


def differ(old: Manifest, new: Manifest) -> bool:
    return _outcome(old) != _outcome(new)


def is_worth_keeping(old: Manifest, new: Manifest) -> bool:
    """Whether the new run has other results, or lacks a document that may have been handed in."""
    return differ(old, new) or not set(old.formats) <= set(new.formats)


def versions_of(folder: Path) -> list[Saved]:
    """Oldest first."""
    found = (find_run(path) for path in beside(folder, VERSIONS).glob("[!.]*"))
    return sorted(filter(None, found), key=lambda run: (run.manifest.created, run.folder.name))


def home_of(run: Saved) -> Path:
    """The run folder that a run is in, or was in before it was replaced."""
    above = run.folder.parent
    return above.with_name(above.name.removesuffix(VERSIONS)) if above.name.endswith(VERSIONS) else run.folder


def keep_version(folder: Path, run: Saved) -> Saved:
    """Copy a run among the versions of `folder`, under the time at which it was made."""
    if kept := next((x for x in versions_of(folder) if x.manifest == run.manifest), None):
        return kept
    home, manifest = beside(folder, VERSIONS), run.manifest
    stamp = re.sub(r"[^\d_-]", "", manifest.created[:19].replace("T", "_")) or "undated"
    places = (home / (f"{stamp}-{n}" if n > 1 else stamp) for n in count(1))
    place, draft = next(x for x in places if not x.exists()), home / STAGING
    remove(draft)
    try:
        for name in (*manifest.files, *manifest.report_files, MANIFEST):
            if (run.folder / name).is_file():
                (draft / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(run.folder / name, draft / name)
        return Saved(draft.rename(place), manifest)
    finally:
        remove(draft)


def drop_spare_version(folder: Path) -> None:
    """Remove the copy of a run that was about to be replaced, and was not."""
    current = trusted_run(folder)
    for version in versions_of(folder):
        if current and version.manifest == current.manifest:
            keep_edits(folder, version.folder)
            remove(version.folder)
    with suppress(OSError):
        beside(folder, VERSIONS).rmdir()
