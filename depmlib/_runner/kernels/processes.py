"""The kernels' processes, which never outlive the command that started them.

On Linux each is forked from a server that has imported the libraries and has run no notebook. Elsewhere
each must import them itself, so one that has run only the kit's own notebooks is kept for the next of those.
"""

import atexit
import multiprocessing.connection
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from functools import cache
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from depmlib._shared.system import linux_only

START_SECONDS = 300
_PRELOAD = "depmlib._runner.kernels.preload"
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
#: Sums are then taken in one order, and no module is imported from the folder that the user is in.
ENVIRONMENT = dict.fromkeys(_THREADS, "1") | {
    "PYTHONHASHSEED": "0",
    "PYTHONSAFEPATH": "1",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
}
#: Set when `depm` is itself run from a notebook. On Windows they are handles that only that kernel holds.
_NOT_INHERITED = ("JPY_PARENT_PID", "JPY_INTERRUPT_EVENT", "IPY_INTERRUPT_EVENT", "JPY_SESSION_NAME")

_lock = threading.RLock()
_alive: set["KernelProcess"] = set()
_idle: list["KernelProcess"] = []
#: Set when the user interrupts: nothing more may start or be published.
stopping = threading.Event()


class Stopped(Exception):
    """The work was abandoned because the user interrupted it."""


@contextmanager
def _kernel_environment() -> Iterator[None]:
    def apply(values: dict[str, str | None]) -> None:
        for name, value in values.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value

    wanted = dict.fromkeys(_NOT_INHERITED) | ENVIRONMENT
    saved = {name: os.environ.get(name) for name in wanted}
    apply(wanted)
    try:
        yield
    finally:
        apply(saved)


@contextmanager
def _deaf_children() -> Iterator[None]:
    """A process started in here inherits the mask, so Ctrl-C during its imports prints no traceback."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            from multiprocessing import resource_tracker

            resource_tracker.ensure_running()  # First, since it changes the mask.
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
            stack.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
        yield


@cache
def _fork_server() -> bool:
    """Start the server and return at once. False if it cannot, as when TMPDIR is too long for a socket."""
    from multiprocessing import forkserver

    forkserver.set_forkserver_preload([_PRELOAD])
    try:
        with _lock, _kernel_environment(), _deaf_children():
            forkserver.ensure_running()
    except OSError:
        return False
    return True


def _forks() -> bool:
    return linux_only() and _fork_server()


def _kill(pid: int, group: bool) -> None:
    """End a process and all that it started."""
    if sys.platform != "win32" and group:
        for send in (os.kill, os.killpg):
            with suppress(OSError):
                send(pid, signal.SIGKILL)
        return
    import psutil

    with suppress(psutil.Error):
        first = psutil.Process(pid)
        for process in (first, *first.children(recursive=True)):
            with suppress(psutil.Error):
                process.kill()


def _watch(pid: int) -> None:
    """Runs beside a spawned kernel, which cannot watch for itself while it is stuck in C code."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    _kill(pid, group=False)


def _serve(channel: Any, scratch: Path, forked: bool, preload: bool) -> None:
    """The kernel's process."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux" and forked:
        import fcntl

        # The system itself kills this process group when the main process's end of the pipe closes.
        os.setsid()
        parent = multiprocessing.parent_process()
        assert parent is not None
        fcntl.fcntl(parent.sentinel, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(parent.sentinel, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(parent.sentinel, fcntl.F_SETFL, os.O_ASYNC)
        if not parent.is_alive():
            return
    if preload:
        __import__(_PRELOAD)
    from depmlib._runner.kernels.kernel_app import serve

    serve(channel, scratch, unix_sockets=forked)


class KernelProcess:
    """A kernel that has been started, though it may still be importing. `used` once it has had a notebook."""

    def __init__(self, preload: bool) -> None:
        from depmlib._shared.scratch import scratch  # Not before the fork server has been started.

        self.forked, self.used = _forks(), False
        self._address: dict[str, Any] | str | None = None
        with ExitStack() as stack, _lock:
            self.scratch = stack.enter_context(scratch())
            context: Any = multiprocessing.get_context("forkserver" if self.forked else "spawn")
            self._channel, theirs = context.Pipe(duplex=False)
            stack.enter_context(self._channel)
            with theirs, _deaf_children(), nullcontext() if self.forked else _kernel_environment():
                arguments = (theirs, self.scratch, self.forked, preload)
                self._process = self._start(stack, context.Process(target=_serve, args=arguments))
                if not self.forked:
                    self._start(stack, context.Process(target=_watch, args=(self._process.pid,)))
            self._resources = stack.pop_all()
            _alive.add(self)

    def _start(self, stack: ExitStack, process: BaseProcess) -> BaseProcess:
        process.start()
        stack.callback(self._reap, process)
        return process

    def _reap(self, process: BaseProcess) -> None:
        assert process.pid is not None
        # The id of a spawned process that has ended may by now be another's.
        if self.forked or not _has_ended(process):
            _kill(process.pid, self.forked)
        # Starting a process polls all the others, and two polls at once can lose an exit code.
        multiprocessing.connection.wait([process.sentinel])
        with _lock:
            process.join()
            process.close()

    def address(self) -> dict[str, Any] | str:
        """Wait for the kernel's connection details, or for why it has none."""
        if self._address is None:
            try:
                self._address = self._channel.recv() if self._channel.poll(START_SECONDS) else "no answer"
            except (EOFError, BrokenPipeError):
                self._address = "its process ended"
        assert self._address is not None
        return self._address

    def has_ended(self) -> bool:
        return self not in _alive or _has_ended(self._process)

    def kill(self) -> None:
        with _lock:
            if not self.has_ended() and self._process.pid:
                _kill(self._process.pid, self.forked)

    def close(self) -> None:
        """Kill it, wait for its end, and remove its files."""
        with _lock:
            _alive.discard(self)
        self._resources.close()


def _has_ended(process: BaseProcess) -> bool:
    return bool(multiprocessing.connection.wait([process.sentinel], timeout=0))


def warm_up() -> None:
    """Start the kernels' imports and return at once, so that they overlap other work."""
    with _lock:
        if not _forks() and not _alive:
            _idle.append(KernelProcess(preload=True))


def _take(own: bool) -> KernelProcess:
    with _lock:
        fit = [process for process in _idle if (own or not process.used) and not process.has_ended()]
        if fit and not _forks():
            _idle.remove(fit[0])
            return fit[0]
    return KernelProcess(preload=own)


@contextmanager
def kernel_process(own: bool) -> Iterator[tuple[KernelProcess, bool]]:
    """A process for one notebook, and whether it will be kept if no exception is raised.

    `own` says that the notebook is one of the kit's, unedited. Any other has a process that has run
    nothing and will run nothing more.
    """
    process = _take(own)
    process.used, keep = True, own and not process.forked
    with ExitStack() as stack:
        stack.callback(process.close)
        if stopping.is_set():
            raise Stopped
        yield process, keep
        if keep:
            stack.pop_all()
            with _lock:
                _idle.append(process)


def stop_all() -> None:
    stopping.set()
    for process in list(_alive):
        process.kill()


# Registered after multiprocessing's own handler, so it runs before that one waits for the processes.
@atexit.register
def end_idle() -> None:
    """End the kernels that wait for a notebook."""
    while _idle:
        _idle.pop().close()
