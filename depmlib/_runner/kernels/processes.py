"""The kernels' processes, which never outlive the command that started them.

Each takes seconds to import the libraries, so one that could be reset is kept for the next notebook.
"""

import atexit
import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

START_SECONDS = 300
#: The file in its scratch folder by which a kernel says that it is ready, and where its sockets are.
ADDRESS = "address.json"
_ERRORS = "stderr.txt"
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
#: Sums are then taken in one order, and no module is imported from the folder that the user is in.
ENVIRONMENT = dict.fromkeys(_THREADS, "1") | {
    "PYTHONHASHSEED": "0",
    "PYTHONSAFEPATH": "1",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
}
#: Set when `depm` is itself run from a notebook. On Windows they are handles that only that kernel holds.
_NOT_INHERITED = ("JPY_PARENT_PID", "JPY_INTERRUPT_EVENT", "IPY_INTERRUPT_EVENT", "JPY_SESSION_NAME")
#: The kernel finds its modules where the command does. Scanning them for garbage would slow their import.
_PROGRAM = """
import gc, sys
gc.disable()
scratch, *sys.path = sys.argv[1:]
del sys.argv[1:]
from depmlib._runner.kernels.kernel_app import serve
serve(scratch)
"""

_lock = threading.RLock()
_alive: set["KernelProcess"] = set()
_idle: list["KernelProcess"] = []
#: Set when the user interrupts: nothing more may start or be published.
stopping = threading.Event()


class Stopped(Exception):
    """The work was abandoned because the user interrupted it."""


def _python(*arguments: str, **streams: Any) -> "subprocess.Popen[bytes]":
    """Start this interpreter where Ctrl-C does not reach it: the command answers that by ending it."""
    inherited = {name: value for name, value in os.environ.items() if name not in _NOT_INHERITED}
    return subprocess.Popen(
        [sys.executable, *arguments],
        env=inherited | ENVIRONMENT,
        stdout=subprocess.DEVNULL,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        **streams,
    )


class KernelProcess:
    """A kernel that has been started, though it may still be importing."""

    def __init__(self) -> None:
        # Not at the top: a run with nothing to execute has no use for them.
        import psutil

        from depmlib._runner.kernels import watcher
        from depmlib._shared.scratch import scratch

        #: Whether its last notebook has been undone, so that it may run another.
        self.is_reset = False
        with ExitStack() as stack, _lock:
            self.scratch = stack.enter_context(scratch())
            errors = stack.enter_context((self.scratch / _ERRORS).open("wb"))
            search_path = [str(Path(folder).absolute()) for folder in sys.path]
            arguments = ("-c", _PROGRAM, str(self.scratch), *search_path)
            self._process = _python(*arguments, stdin=subprocess.DEVNULL, stderr=errors)
            stack.callback(self._process.wait)
            self.kill = partial(watcher.kill_with_children, psutil.Process(self._process.pid))
            stack.callback(self.kill)
            # Leaving the stack closes the watcher's pipe, as the command's death would.
            watching = _python(watcher.__file__, str(self._process.pid), stdin=subprocess.PIPE, stderr=errors)
            stack.enter_context(watching)
            self._resources = stack.pop_all()
            _alive.add(self)

    def address(self) -> dict[str, Any] | str:
        """Wait for the kernel's connection details, or for why it has none."""
        deadline = time.monotonic() + START_SECONDS
        while not (self.scratch / ADDRESS).exists():
            if self.has_ended():
                errors = (self.scratch / _ERRORS).read_text("utf-8", "replace").strip()
                return errors.splitlines()[-1] if errors else "its process ended"
            if time.monotonic() > deadline:
                return "no answer"
            time.sleep(0.01)
        address: dict[str, Any] = json.loads((self.scratch / ADDRESS).read_bytes())
        return address | {"key": address["key"].encode()}

    def has_ended(self) -> bool:
        return self._process.poll() is not None

    def close(self) -> None:
        """Kill it, wait for its end, and remove its files."""
        with _lock:
            _alive.discard(self)
        self.kill()
        self._resources.close()


def warm_up(kernels: int = 1) -> None:
    """See that so many have been started, and return at once, so that their imports overlap other work."""
    with _lock:
        while len(_alive) < kernels:
            _idle.append(KernelProcess())


def _take() -> KernelProcess:
    with _lock:
        while _idle:
            process = _idle.pop(0)
            if not process.has_ended():
                return process
            process.close()
        return KernelProcess()


@contextmanager
def kernel_process() -> Iterator[KernelProcess]:
    """A process for one notebook. It is ended afterwards, unless the caller sets its `is_reset`."""
    process = _take()
    process.is_reset = False
    try:
        if stopping.is_set():
            raise Stopped
        yield process
    finally:
        if process.is_reset:
            with _lock:
                _idle.append(process)
        else:
            process.close()


def stop_all() -> None:
    stopping.set()
    for process in list(_alive):
        process.kill()
    end_idle()


@atexit.register
def end_idle() -> None:
    """End the kernels that wait for a notebook."""
    with _lock:
        while _idle:
            _idle.pop().close()
