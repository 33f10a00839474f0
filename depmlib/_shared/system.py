"""Whether the kit uses what only Linux offers, or does as it must on Windows and macOS."""

import os
import sys

from depmlib._shared.errors import InputError, Problem

VARIABLE = "DEPM_START_METHOD"


def linux_only() -> bool:
    """Whether to use forks, Unix sockets, process groups and the exchange of folders in one step.

    `DEPM_START_METHOD=spawn` turns them all off, so that Linux can test what the other systems do.
    """
    methods = ("fork", "spawn") if sys.platform == "linux" else ("spawn",)
    if (method := os.environ.get(VARIABLE, "").strip() or methods[0]) not in methods:
        remedy = f"Set it to {' or '.join(methods)}, or unset it."
        raise InputError([Problem(VARIABLE, "is not a start method of this system", remedy, value=method)])
    return method == "fork"
