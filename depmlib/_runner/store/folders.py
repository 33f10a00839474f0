"""How a run folder is replaced whole or not at all, by one command at a time."""

import errno
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from depmlib._runner.store.edits import every_file, keep_edits, note_written
from depmlib._runner.store.held import HeldError, delete, patiently, remove
from depmlib._runner.store.manifest import MANIFEST, RESULTS, Saved, find_run
from depmlib._runner.store.names import DISCARDED, FAILED, PREVIOUS, STAGING, UNFINISHED, beside
from depmlib._runner.store.versions import drop_spare_version, is_worth_keeping, keep_version
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.system import linux_only

#: Holds the lock, and says that a folder is an output folder.
OWN_FOLDER = ".depm"


def _is_laid_out(folder: Path) -> bool:
    return all((folder / name).is_dir() for name in ("inputs", "notebooks"))


def is_ours(folder: Path) -> bool:
    """Whether a path may be replaced: it is absent, or empty, or a run folder however damaged."""
    if not folder.is_dir():
        return not folder.exists()
    finished = any((folder / name).is_file() for name in (MANIFEST, RESULTS))
    return (_is_laid_out(folder) and finished) or find_run(folder) is not None or not every_file(folder)


def _vacated(folder: Path, ending: str) -> Path:
    """The place beside a run folder, without what an earlier command left there."""
    leftover = beside(folder, ending)
    if leftover.is_dir():
        discard(folder, ending)
    if leftover.exists():
        raise HeldError(
            f"{leftover} is in the way, and can be neither removed nor renamed. Remove it, and run again."
        )
    return leftover


def new_staging(folder: Path) -> Path:
    staging = _vacated(folder, STAGING)
    staging.mkdir(parents=True)
    (staging / UNFINISHED).touch()
    for name in ("inputs", "notebooks"):
        (staging / name).mkdir()
    return staging


def write_whole(path: Path, content: bytes) -> None:
    """Replace a file in one step, unless it already holds this."""
    if path.is_file() and path.read_bytes() == content:
        return
    draft = path.with_name(f".{path.name}{STAGING}")
    try:
        draft.write_bytes(content)
        patiently(lambda: draft.replace(path), path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def _exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step, where the system can."""
    if sys.platform != "linux" or not linux_only():
        return False
    import ctypes

    rename = getattr(ctypes.CDLL(None), "renameat2", None)
    current_folder, exchange = -100, 2
    return bool(rename and rename(current_folder, bytes(first), current_folder, bytes(second), exchange) == 0)


def discard(folder: Path, ending: str) -> list[Path]:
    """Remove a folder that stands beside a run folder. Returns where edited files were kept, if any."""
    leftover = beside(folder, ending)
    kept = keep_edits(folder, leftover)
    remove(leftover)
    return kept


def _swap(new: Path, folder: Path) -> None:
    if not folder.exists():
        new.rename(folder)
    elif _exchange(new, folder):
        remove(new)
    else:
        previous = folder.rename(_vacated(folder, PREVIOUS))
        try:
            new.rename(folder)
        except OSError:
            previous.rename(folder)
            raise
        remove(previous)


def publish(folder: Path, run: Saved) -> tuple[Saved | None, list[Path]]:
    """Put a finished run in the run folder's place.

    Returns the run that it replaced, if that was kept as a version, and where edited files were kept.
    """
    old = find_run(folder)
    version = keep_version(folder, old) if old and is_worth_keeping(old.manifest, run.manifest) else None
    try:
        kept = keep_edits(folder, folder)
        patiently(lambda: _swap(run.folder, folder), folder)
    except (OSError, HeldError):
        drop_spare_version(folder)
        raise
    (folder / UNFINISHED).unlink(missing_ok=True)
    return version, kept


def set_aside(folder: Path, ending: str) -> Path | None:
    """Keep the staging folder: as `FAILED` to look for the cause in, or as `READY` to publish later."""
    staging = beside(folder, STAGING)
    try:
        if ending == FAILED:
            (staging / MANIFEST).unlink(missing_ok=True)
            note_written(staging)
        place = staging.rename(beside(folder, ending))
        (place / UNFINISHED).unlink(missing_ok=True)
    except OSError:
        remove(staging)
        return None
    return place


def recover(out: Path) -> None:
    """Undo what a killed run left: bring back a run that was moved aside, and drop unfinished ones."""
    for discarded in out.glob(f"*/*/{DISCARDED}*"):
        delete(discarded)
    for previous in out.glob(f"*/*/*{PREVIOUS}"):
        folder = previous.with_name(previous.name.removesuffix(PREVIOUS))
        old, new = find_run(previous), find_run(folder)
        if old and not folder.exists():
            previous.rename(folder)
        elif new:
            if old and is_worth_keeping(old.manifest, new.manifest):
                keep_version(folder, old)
            discard(folder, PREVIOUS)
    for staging in out.glob(f"*/*/*{STAGING}"):
        folder = staging.with_name(staging.name.removesuffix(STAGING))
        drop_spare_version(folder)
        if (staging / UNFINISHED).exists():
            remove(staging)
        elif _is_laid_out(staging) or (staging.is_dir() and is_ours(staging)):
            discard(folder, STAGING)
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
