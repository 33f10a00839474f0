"""Inside a kernel: IPython that owes nothing to the user's set-up."""

import gc
import importlib
import json
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import zmq
from ipykernel.kernelapp import IPKernelApp
from PIL import Image
from traitlets.config import Config

from depmlib._runner.kernels.processes import ADDRESS
from depmlib._shared.imports import import_without

#: What every notebook needs, imported while the command is still checking the tables.
PRELOADED = (
    "depmlib._runner.kernels.reset",
    "depmlib._api",
    "depmlib._notebook.plots",
    "scipy.integrate",
    "scipy.interpolate",
    "scipy.optimize",
    "scipy.stats",
)
#: A Unix socket's path has about 104 bytes at most.
_LONGEST_SOCKET_FOLDER = 85


class _App(IPKernelApp):
    def load_config_file(self, *args: Any, **kwargs: Any) -> None:
        """Read no configuration."""

    def init_code(self) -> None:
        """Run no start-up files."""

    def init_path(self) -> None:
        """Import nothing from the current folder."""

    def init_iopub(self, context: Any) -> None:
        """Queue any amount of output. By default ZeroMQ drops what a slow reader has not taken."""
        context.setsockopt(zmq.SNDHWM, 0)
        super().init_iopub(context)  # type: ignore[no-untyped-call]


def _start(scratch: Path) -> Any:
    # Nobody can attach to this kernel, and importing debugpy is most of the time that it takes to start.
    import_without("ipykernel.debugger", "debugpy")
    os.environ["IPYTHONDIR"] = str(scratch)
    config = Config()
    config.HistoryManager.enabled = False
    config.InteractiveShell.colors = "nocolor"
    config.IPCompleter.use_jedi = False
    app: Any = _App.instance(
        config=config, connection_file=str(scratch / "kernel.json"), log_level="CRITICAL"
    )
    if sys.platform != "win32" and len(bytes(scratch)) <= _LONGEST_SOCKET_FOLDER:
        app.transport, app.ip = "ipc", str(scratch / "socket")
    app.initialize([])
    # Now, since the first figure would switch it on for one notebook and the reset would switch it off.
    app.shell.enable_matplotlib("inline")
    return app


def serve(folder: str) -> None:
    """Import the libraries, bind the sockets, write their addresses in this scratch folder, and run cells."""
    scratch = Path(folder)
    os.chdir(scratch)
    for name in PRELOADED:
        # A module that fails here fails again in the cell that imports it, where the user sees why.
        with suppress(Exception):
            importlib.import_module(name)
    Image.preinit()  # Else the first figure to be saved would change Pillow's lists of formats.
    app = _start(scratch)
    # The libraries' objects last to the end, and a figure's many small ones need no scanning as it is drawn.
    gc.freeze()
    gc.set_threshold(50_000)
    gc.enable()
    draft = scratch / f"{ADDRESS}.draft"
    draft.write_text(json.dumps(app.get_connection_info(), default=bytes.decode), "utf-8")
    draft.replace(scratch / ADDRESS)
    app.start()
