"""An IPython kernel that owes nothing to the user's Jupyter or IPython set-up."""

import importlib
import os
import sys
import traceback
from pathlib import Path
from typing import Any

import zmq
from ipykernel.kernelapp import IPKernelApp
from traitlets.config import Config

#: A Unix socket's path has about 104 bytes at most.
_LONGEST_SOCKET_FOLDER = 85


def _leave_out_the_debugger() -> None:
    """Nobody can attach to this kernel, and importing debugpy is most of the time that it takes to start."""
    if "debugpy" not in sys.modules:
        sys.modules["debugpy"] = None  # type: ignore[assignment]
        try:
            importlib.import_module("ipykernel.debugger")
        finally:
            del sys.modules["debugpy"]


_leave_out_the_debugger()


class _App(IPKernelApp):
    def load_config_file(self, *args: Any, **kwargs: Any) -> None:
        """Read no configuration."""

    def init_code(self) -> None:
        """Run no start-up files."""

    def init_path(self) -> None:
        """Import nothing from the run folder."""


def _start(scratch: Path) -> Any:
    os.environ["IPYTHONDIR"] = str(scratch)
    config = Config()
    config.HistoryManager.enabled = False
    config.InteractiveShell.colors = "nocolor"
    config.IPCompleter.use_jedi = False
    app: Any = _App.instance(
        config=config, connection_file=str(scratch / "kernel.json"), log_level="CRITICAL"
    )
    if sys.platform != "win32" and zmq.has("ipc") and len(bytes(scratch)) <= _LONGEST_SOCKET_FOLDER:
        app.transport, app.ip = "ipc", str(scratch / "socket")
    app.initialize([])
    return app


def serve(channel: Any, cwd: str, scratch: str) -> None:
    """Bind the sockets, send their addresses (or why that failed) down the channel, and run cells."""
    try:
        os.chdir(cwd)
        with Path(os.devnull).open("wb") as nowhere:
            for descriptor in (1, 2):
                os.dup2(nowhere.fileno(), descriptor)
        if "numpy.random" in sys.modules:
            sys.modules["numpy.random"].seed()  # As in any new process: forks would share one state.
        app = _start(Path(scratch))
    except Exception as error:
        channel.send(traceback.format_exception_only(error)[-1].strip())
        return
    channel.send(app.get_connection_info())
    channel.close()
    app.start()
