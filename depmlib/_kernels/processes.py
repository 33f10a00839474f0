"""A fresh process for each kernel, which never outlives the command that started it.

On Linux it is forked from a server that has imported the libraries and has run no notebook.
"""

import multiprocessing.connection
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from multiprocessing.process import BaseProcess
from typing import Any

START_METHOD = "forkserver" if sys.platform == "linux" else "spawn"
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
#: Sums are then taken in one order, and no module is imported from the folder that the user is in.
ENVIRONMENT = dict.fromkeys(_THREADS, "1") | {
    "PYTHONHASHSEED": "0",
    "PYTHONSAFEPATH": "1",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
}

_lock = threading.Lock()
_alive: set[int] = set()
#: Set when the user interrupts: nothing more may start or be published.
stopping = threading.Event()


class Stopped(Exception):
    """The work was abandoned because the user interrupted it."""


@contextmanager
def _kernel_environment() -> Iterator[None]:
    saved = {name: os.environ.get(name) for name in ENVIRONMENT}
    os.environ.update(ENVIRONMENT)
    try:
        yield
    finally:
        for name, value in saved.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value


@cache
def warm_up() -> None:
    """Start the fork server and return at once, so that its imports overlap other work."""
    global START_METHOD
    if sys.platform == "linux" and START_METHOD == "forkserver":
        from multiprocessing import forkserver, resource_tracker

        forkserver.set_forkserver_preload(["depmlib._kernels.preload"])
        with _lock, _kernel_environment():
            resource_tracker.ensure_running()
            # The server inherits the mask, so Ctrl-C during its imports prints no traceback.
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
            try:
                forkserver.ensure_running()
            except OSError:  # As when the temporary folder's path is too long for a socket.
                START_METHOD = "spawn"
            finally:
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _kill(pid: int) -> None:
    """End a kernel and, where the system has process groups, all that it started."""
    if sys.platform == "win32":
        with suppress(OSError):
            os.kill(pid, signal.SIGTERM)
    else:
        for send in (os.kill, os.killpg):
            with suppress(OSError):
                send(pid, signal.SIGKILL)


def stop_all() -> None:
    stopping.set()
    for pid in list(_alive):
        _kill(pid)


def _watch(pid: int) -> None:
    """Runs beside a spawned kernel, which cannot watch for itself while it is stuck in C code."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    _kill(pid)


def _serve(channel: Any, cwd: str, scratch: str, watched: bool) -> None:
    """The kernel's process."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.setsid()
    if sys.platform == "linux" and not watched:
        import fcntl

        # The system itself kills this process group when the main process's end of the pipe closes.
        parent = multiprocessing.parent_process()
        assert parent is not None
        fcntl.fcntl(parent.sentinel, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(parent.sentinel, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(parent.sentinel, fcntl.F_SETFL, os.O_ASYNC)
        if not parent.is_alive():
            return
    from depmlib._kernels.kernel_app import serve

    serve(channel, cwd, scratch)


@contextmanager
def kernel_process(cwd: str, scratch: str) -> Iterator[tuple[BaseProcess, Any]]:
    """A kernel's process, and the pipe on which it says how to connect. It is killed on leaving."""
    warm_up()
    context: Any = multiprocessing.get_context(START_METHOD)
    watched = START_METHOD == "spawn"
    ours, theirs = context.Pipe(duplex=False)
    kernel, watcher = context.Process(target=_serve, args=(theirs, cwd, scratch, watched)), None
    try:
        with _lock, theirs:
            if watched:
                with _kernel_environment():
                    kernel.start()
                    watcher = context.Process(target=_watch, args=(kernel.pid,), daemon=True)
                    watcher.start()
            else:
                kernel.start()
            _alive.add(kernel.pid)
        if stopping.is_set():
            raise Stopped
        yield kernel, ours
    finally:
        _alive.discard(kernel.pid)
        ours.close()
        for process in (watcher, kernel):
            if process is not None and process.pid:
                _kill(process.pid)
                # Starting a process polls all the others, and two polls at once can lose an exit code.
                multiprocessing.connection.wait([process.sentinel])
                with _lock:
                    process.join()
                    process.close()


def has_ended(process: BaseProcess) -> bool:
    return bool(multiprocessing.connection.wait([process.sentinel], timeout=0))
