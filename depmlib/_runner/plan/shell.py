"""A command that can be pasted into cmd.exe or a POSIX shell."""

import re
import shlex
import sys
from collections.abc import Iterable

_PLAIN = re.compile(r"[\w+=:./-]+")
#: What a POSIX shell acts on even between double quotes, and cmd.exe does not.
_UNSHARED = re.compile(r"[$`!\n]|\\\\")


def _quoted(word: str) -> str:
    if _PLAIN.fullmatch(word):
        return word
    if _UNSHARED.search(word) and sys.platform != "win32":
        return shlex.quote(word)
    # Both read a quotation mark after a backslash, and halve the backslashes that come before one.
    escaped = re.sub(r'(\\*)("|\Z)', lambda found: found[1] * 2 + ('\\"' if found[2] else ""), word)
    return f'"{escaped}"'


def command_line(words: Iterable[str]) -> str:
    """A word that no quoting serves in both shells is quoted for this system's.

    >>> print(command_line(["depm", "run", "params/my stock", "--set", "eggs.ageing.ignore_stages=[1,2]"]))
    depm run "params/my stock" --set "eggs.ageing.ignore_stages=[1,2]"
    """
    return " ".join(map(_quoted, words))
