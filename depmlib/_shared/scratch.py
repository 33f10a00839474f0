"""Temporary folders that a later command can clear if their own was killed."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

_PREFIX = "depm-"
#: The owner holds the lock for as long as it lives, and leaves the mark only once it has the lock.
_LOCK, _MARK = ".depm-lock", ".depm-scratch"


@contextmanager
def scratch(kind: str = "") -> Iterator[Path]:
    """A private folder, removed on leaving."""
    prefix = f"{_PREFIX}{kind}-" if kind else _PREFIX
    with (
        tempfile.TemporaryDirectory(prefix=prefix, ignore_cleanup_errors=True) as name,
        FileLock(Path(name, _LOCK), thread_local=False),
    ):
        Path(name, _MARK).touch()
        yield Path(name)


def clear_abandoned() -> None:
    """Remove this user's scratch folders whose lock the system has freed."""
    for mark in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*/{_MARK}"):
        folder = mark.parent
        with suppress(OSError):  # A lock that is held is one, too.
            if folder.is_symlink() or (sys.platform != "win32" and folder.stat().st_uid != os.getuid()):
                continue
            with FileLock(folder / _LOCK, blocking=False):
                pass
            shutil.rmtree(folder, ignore_errors=True)
