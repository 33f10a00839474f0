"""Inside a kernel: IPython that owes nothing to the user's set-up, or to the notebook before."""

import gc
import os
import sys
import sysconfig
import traceback
import warnings
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import zmq
from ipykernel.ipkernel import IPythonKernel
from ipykernel.kernelapp import IPKernelApp
from traitlets.config import Config

from depmlib._shared.imports import import_without

#: A Unix socket's path has about 104 bytes at most.
_LONGEST_SOCKET_FOLDER = 85
#: What `reset` undoes.
_changes = ExitStack()

# Nobody can attach to this kernel, and importing debugpy is most of the time that it takes to start.
import_without("ipykernel.debugger", "debugpy")


class _Kernel(IPythonKernel):
    def pre_handler_hook(self) -> None:
        """Stay deaf to Ctrl-C, which the command answers by ending its kernels."""

    def post_handler_hook(self) -> None:
        """There is no handler to put back."""


class _App(IPKernelApp):
    def load_config_file(self, *args: Any, **kwargs: Any) -> None:
        """Read no configuration."""

    def init_code(self) -> None:
        """Run no start-up files."""

    def init_path(self) -> None:
        """Import nothing from the current folder."""


def _start(scratch: Path, unix_sockets: bool) -> Any:
    gc.set_threshold(50_000)  # A figure is many small objects, which need no scanning as it is drawn.
    os.environ["IPYTHONDIR"] = str(scratch)
    config = Config()
    config.HistoryManager.enabled = False
    config.InteractiveShell.colors = "nocolor"
    config.IPCompleter.use_jedi = False
    app: Any = _App.instance(
        config=config,
        kernel_class=_Kernel,
        connection_file=str(scratch / "kernel.json"),
        log_level="CRITICAL",
    )
    if unix_sockets and zmq.has("ipc") and len(bytes(scratch)) <= _LONGEST_SOCKET_FOLDER:
        app.transport, app.ip = "ipc", str(scratch / "socket")
    app.initialize([])
    return app


def serve(channel: Any, scratch: Path, unix_sockets: bool) -> None:
    """Bind the sockets, send their addresses (or why that failed) down the channel, and run cells."""
    try:
        os.chdir(scratch)
        with Path(os.devnull).open("wb") as nowhere:
            for descriptor in (1, 2):
                os.dup2(nowhere.fileno(), descriptor)
        if "numpy.random" in sys.modules:
            sys.modules["numpy.random"].seed()  # As in any new process: forks would share one state.
        app = _start(scratch, unix_sockets)
    except Exception as error:
        channel.send(traceback.format_exception_only(error)[-1].strip())
        return
    channel.send(app.get_connection_info())
    channel.close()
    app.start()


def prepare(cwd: str, helpers: str | None) -> None:
    """Make ready for a notebook that runs in `cwd` and may import the modules in `helpers`."""
    # Windows cannot move a folder that a process is in.
    _changes.callback(os.chdir, Path.cwd())
    os.chdir(cwd)
    if helpers is not None:
        # Where Jupyter puts a notebook's folder: after the standard library, before the packages.
        packages = sysconfig.get_path("purelib")
        sys.path.insert(sys.path.index(packages) if packages in sys.path else len(sys.path), helpers)
        sys.dont_write_bytecode, os.environ["PYTHONDONTWRITEBYTECODE"] = True, "1"
    else:
        import matplotlib

        _changes.enter_context(matplotlib.rc_context())
        _changes.enter_context(warnings.catch_warnings())  # One that is given once is given in each.


def reset() -> None:
    """Forget one of the kit's notebooks: its variables, history, cell numbers and settings."""
    app: Any = _App.instance()
    app.shell.reset(new_session=True)
    _changes.close()
