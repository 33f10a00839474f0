"""How a run folder is replaced whole or not at all, by one command at a time."""

import errno
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from depmlib import _digests
from depmlib._errors import InputError, Problem
from depmlib._store.manifest import MANIFEST, PARAMETERS, RESULTS, find_run
from depmlib._store.names import EDITED, FAILED, PREVIOUS, STAGING

#: Holds the lock, and says that a folder is an output folder.
OWN_FOLDER = ".depm"


def beside(folder: Path, ending: str) -> Path:
    return folder.with_name(folder.name + ending)


def remove(folder: Path) -> None:
    if folder.is_symlink():
        folder.unlink()
    shutil.rmtree(folder, ignore_errors=True)


def is_ours(folder: Path) -> bool:
    """Whether a path may be replaced: it is absent, or empty, or a run folder however damaged."""
    marks = (MANIFEST, RESULTS, PARAMETERS, "steps", "inputs")
    if folder.is_dir():
        return any((folder / mark).exists() for mark in marks) or not _digests.files_in(folder)
    return not folder.exists()


def write_whole(path: Path, content: bytes) -> None:
    """Replace a file in one step, unless it already holds this."""
    if path.is_file() and path.read_bytes() == content:
        return
    draft = path.with_name(f".{path.name}{STAGING}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def _exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step, where the system can."""
    if sys.platform != "linux":
        return False
    import ctypes

    rename = getattr(ctypes.CDLL(None), "renameat2", None)
    current_folder, exchange = -100, 2
    return bool(rename and rename(current_folder, bytes(first), current_folder, bytes(second), exchange) == 0)


def keep_edits(folder: Path, source: Path, files: Iterable[str]) -> Path | None:
    """Copy files of `source` that someone edited to a dated folder beside the run folder."""
    kept = None
    for name in files:
        kept = kept or beside(folder, EDITED) / time.strftime("%Y-%m-%d_%H%M%S")
        (kept / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source / name, kept / name)
    return kept


def _edited(folder: Path) -> list[str]:
    saved = find_run(folder)
    if saved is None:
        return []
    known = saved.manifest.files | saved.manifest.report_files
    return [x for x, found in _digests.of_folder(folder).items() if x != MANIFEST and known.get(x) != found]


def publish(folder: Path) -> Path | None:
    """Put the staging folder in the run folder's place. Returns where edited files were kept, if any."""
    staging, previous = beside(folder, STAGING), beside(folder, PREVIOUS)
    kept = keep_edits(folder, folder, _edited(folder))
    if not folder.exists():
        staging.rename(folder)
    elif not _exchange(staging, folder):
        remove(previous)
        folder.rename(previous)
        try:
            staging.rename(folder)
        except OSError:
            previous.rename(folder)
            raise
    for leftover in (staging, previous, beside(folder, FAILED)):
        remove(leftover)
    return kept


def keep_failure(folder: Path) -> Path | None:
    """Turn the staging folder into the one in which the user looks for the cause."""
    staging, failed = beside(folder, STAGING), beside(folder, FAILED)
    try:
        (staging / MANIFEST).unlink(missing_ok=True)
        remove(failed)
        return staging.rename(failed)
    except OSError:
        remove(staging)
        return None


def recover(out: Path) -> None:
    """Undo what a killed run left: bring back a run that was moved aside, and drop unfinished ones."""
    for previous in out.glob(f"*/*/*{PREVIOUS}"):
        folder = previous.with_name(previous.name.removesuffix(PREVIOUS))
        if folder.exists() and find_run(folder):
            remove(previous)
        elif not folder.exists() and find_run(previous):
            previous.rename(folder)
    for staging in out.glob(f"*/*/*{STAGING}"):
        if staging.is_dir() and is_ours(staging):
            remove(staging)
            with suppress(OSError):
                staging.parent.rmdir()


@contextmanager
def locked(out: Path, on_wait: Callable[[], None]) -> Iterator[None]:
    """Hold an output folder. The system frees the lock however the process ends."""
    lock = FileLock(out / OWN_FOLDER / "lock")
    try:
        (out / OWN_FOLDER).mkdir(parents=True, exist_ok=True)
        lock.acquire(blocking=False)
    except Timeout:
        on_wait()
        lock.acquire()
    except OSError as error:
        if error.errno == errno.ENOSPC:
            raise
        message = f"cannot be used as the output folder ({error.strerror})"
        raise InputError([Problem(str(out), message, "Choose another with --out.")]) from None
    try:
        recover(out)
        yield
    finally:
        lock.release()
