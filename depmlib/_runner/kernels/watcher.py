"""Ends a kernel once the command has gone. A kernel that is stuck in C code could not watch for itself.

This file is run as a script, with the kernel's process id, and a pipe from the command as its input.
"""

import sys
from contextlib import suppress

import psutil


def kill_with_children(process: psutil.Process) -> None:
    """psutil never signals another process that has since been given the same id."""
    with suppress(psutil.Error):
        for member in (process, *process.children(recursive=True)):
            with suppress(psutil.Error):
                member.kill()


if __name__ == "__main__":
    kernel = psutil.Process(int(sys.argv[1]))
    sys.stdin.read()
    kill_with_children(kernel)
