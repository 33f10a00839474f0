"""Windows will not move or replace what a program, such as Word, has open."""

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from depmlib._shared.errors import DepmError

#: Seconds between attempts. A virus scanner or an indexer lets go within these.
PAUSES = (0.1, 0.2, 0.4, 0.8, 1.5)


class HeldError(DepmError):
    """A file or folder that could not be replaced."""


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
