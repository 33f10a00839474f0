"""`DEPM_START_METHOD`, which once chose how kernels start. Every system now starts them in one way."""

import os

from depmlib._shared.errors import InputError, Problem

VARIABLE = "DEPM_START_METHOD"


def start_method() -> str:
    """Its value, which is empty if it is not set."""
    method = os.environ.get(VARIABLE, "").strip()
    if method not in ("", "fork", "spawn"):
        raise InputError([Problem(VARIABLE, "is not a start method", "Unset it.", value=method)])
    return method


def linux_only() -> bool:
    """Whether Linux may exchange two folders in one step. Under `spawn` it does as Windows and macOS must."""
    return start_method() != "spawn"
