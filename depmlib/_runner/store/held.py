"""Files that resist: Windows will not move what Word has open, nor delete what is read-only or syncing."""

import os
import shutil
import stat
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from depmlib._runner.store.names import DISCARDED
from depmlib._shared.errors import DepmError

#: Seconds between attempts. A virus scanner or an indexer lets go within these.
PAUSES = (0.1, 0.2, 0.4, 0.8, 1.5)


class HeldError(DepmError):
    """A file or folder that could not be replaced."""


def delete(folder: Path) -> None:
    """Delete as much of a folder as the system allows, read-only files too."""
    shutil.rmtree(folder, ignore_errors=True)
    for place, inner, files in os.walk(folder):
        for path in (Path(place, name) for name in (".", *inner, *files)):
            with suppress(OSError):
                if not path.is_symlink():
                    path.chmod(path.stat().st_mode | stat.S_IRWXU)
    shutil.rmtree(folder, ignore_errors=True)


def remove(folder: Path) -> None:
    """The folder is renamed first, so that whatever cannot be deleted is in nobody's way."""
    if folder.is_symlink():
        folder.unlink()
    elif folder.is_dir():
        with suppress(OSError):
            folder = folder.rename(folder.with_name(DISCARDED + uuid.uuid4().hex[:8]))
        delete(folder)


def _is_open(path: Path) -> bool:
    """Office and LibreOffice leave an owner file, whose name may lack the document's first two letters."""
    owners = (f"~${path.name}", f"~${path.name[1:]}", f"~${path.name[2:]}", f".~lock.{path.name}#")
    if any(path.with_name(name).exists() for name in owners):
        return True
    try:
        path.open("r+b").close()
    except OSError as error:
        return isinstance(error, PermissionError)
    return False


def patiently(replace: Callable[[], object], target: Path) -> None:
    """Try for a few seconds, and then say what to close."""
    for pause in PAUSES:
        with suppress(PermissionError):
            replace()
            return
        time.sleep(pause)
    try:
        replace()
    except PermissionError as error:
        files = (
            [x for x in target.rglob("[!.~]*") if x.is_file() and _is_open(x)]
            if target.is_dir()
            else [target]
        )
        what = ", ".join(map(str, files[:3])) or "any file or window that is open there"
        message = f"{target} cannot be replaced ({error.strerror}). Close {what}, and run the command again."
        raise HeldError(message) from None
