"""Files that the kit did not write, or that someone edited, are copied aside before their folder goes."""

import os
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from depmlib._runner.store.manifest import MANIFEST, find_run, holds
from depmlib._runner.store.names import EDITED, UNFINISHED, beside
from depmlib._shared import digests
from depmlib._shared.records import read_json, write_json

#: What the kit left in a failed attempt, which has no manifest.
_WRITTEN = ".written.json"
#: The caches and lock files of other programs.
_CACHES = (".quarto", ".ipynb_checkpoints", "__pycache__")
_LITTER = (".DS_Store", "Thumbs.db", "~$", ".~lock.", UNFINISHED)


def every_file(folder: Path) -> list[str]:
    """With hidden files and links."""
    found = []
    for place, folders, files in os.walk(folder):
        links = [name for name in folders if Path(place, name).is_symlink()]
        folders[:] = [name for name in folders if name not in _CACHES]
        found += [Path(place, name) for name in (*files, *links) if not name.startswith(_LITTER)]
    return [path.relative_to(folder).as_posix() for path in found]


def note_written(folder: Path) -> None:
    write_json(folder / _WRITTEN, digests.of_folder(folder))


def _written(folder: Path) -> dict[str, str | None]:
    """By name, the hash of each file that the kit wrote; None for the list itself."""
    if saved := find_run(folder):
        return {**saved.manifest.files, **saved.manifest.report_files, MANIFEST: None}
    with suppress(OSError, ValueError, TypeError):
        return {**read_json(folder / _WRITTEN), _WRITTEN: None}
    return {}


def keep_files(folder: Path, source: Path, names: Sequence[str]) -> Path:
    """Copy files of `source` to a dated folder beside the run folder, over nothing that is there."""
    stamp = time.strftime("%Y-%m-%d_%H%M%S")
    places = (beside(folder, EDITED) / (f"{stamp}-{n}" if n > 1 else stamp) for n in count(1))
    kept = next(place for place in places if not any(os.path.lexists(place / name) for name in names))
    for name in names:
        (kept / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source / name, kept / name, follow_symlinks=False)
    return kept


def keep_edits(folder: Path, source: Path) -> list[Path]:
    """Keep whatever in `source` is not as the kit left it. Returns where, if there was anything."""
    written = _written(source)

    def is_as_written(name: str) -> bool:
        digest = written.get(name, "")
        return digest is None or holds(source / name, digest)

    edited = [name for name in every_file(source) if not is_as_written(name)]
    return [keep_files(folder, source, edited)] if edited else []
