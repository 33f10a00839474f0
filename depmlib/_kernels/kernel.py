"""Executing one notebook with Papermill, in a kernel of its own."""

import asyncio
import logging
import math
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.process import BaseProcess
from pathlib import Path
from queue import Empty
from typing import Any

import nbformat
import zmq.asyncio
from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_core.utils import ensure_event_loop
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from papermill.engines import NBClientEngine
from papermill.exceptions import PapermillExecutionError
from papermill.execute import raise_for_execution_errors
from papermill.parameterize import parameterize_notebook

from depmlib._errors import DepmError
from depmlib._kernels import processes
from depmlib._workspace.notebooks import is_authored

START_SECONDS = 300
_OWN_ERRORS = ("EstimationError", "InputError", "DepmError")
# Every failure is reported once, by the caller.
logging.getLogger("papermill").addHandler(logging.NullHandler())


class NotebookError(DepmError):
    """A notebook that did not run to its end. The message names it, the cell and the cause."""


class _Client(AsyncKernelClient):
    """Asks the system whether the kernel lives, and has none of the usual pauses at the start."""

    process: BaseProcess

    def start_channels(self, *args: Any, **kwargs: Any) -> None:
        super().start_channels(stdin=False, hb=False, control=False)

    async def is_alive(self) -> bool:
        return not processes.has_ended(self.process)

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        """Output is lost until the subscription holds, which its first message proves."""
        async with asyncio.timeout(timeout):
            while await self.is_alive():
                self.kernel_info()
                with suppress(Empty):
                    await self.get_iopub_msg(timeout=0.2)
                    return
        raise DeadKernelError("Kernel died")


class _Manager:
    """The part of a kernel manager that Papermill uses when the kernel is already running."""

    has_kernel = True

    def __init__(self, client: _Client) -> None:
        self._client = client

    def client(self) -> _Client:
        return self._client

    def is_alive(self) -> bool:
        return False  # So that Papermill leaves the shutdown to `kernel_process`.

    def cleanup_resources(self) -> None:
        """The owner of the process does that too."""


@contextmanager
def _kernel(name: str, cwd: Path) -> Iterator[_Client]:
    scratch = tempfile.mkdtemp(prefix="depm-")
    loop, context = ensure_event_loop(prefer_selector_loop=True), zmq.asyncio.Context()
    try:
        with processes.kernel_process(str(cwd.resolve()), scratch) as (process, channel):
            try:
                address = channel.recv() if channel.poll(START_SECONDS) else "no answer"
            except EOFError:
                address = "its process ended"
            if isinstance(address, str):
                raise NotebookError(f"{name}: the kernel did not start: {address}")
            client = _Client(context=context)
            client.process = process
            client.load_connection_info(address)
            yield client
    finally:
        if tasks := asyncio.all_tasks(loop):
            for task in tasks:
                task.cancel()
            loop.run_until_complete(asyncio.gather(*tasks, return_exceptions=True))
        context.destroy(linger=0)
        loop.close()
        shutil.rmtree(scratch, ignore_errors=True)


def _prepare(source: Path, parameters: dict[str, str]) -> Any:
    try:
        notebook = nbformat.v4.upgrade(nbformat.reads(source.read_text("utf-8-sig"), as_version=4))
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise NotebookError(f"{source.name} is not a notebook: {str(error).splitlines()[0]}") from None
    notebook.cells = [cell for cell in notebook.cells if is_authored(cell)]
    notebook.metadata.papermill = {}
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
    for cell in notebook.cells:
        cell.metadata.setdefault("tags", [])
    return parameterize_notebook(notebook, parameters)


def _cause(cell: Any) -> str:
    error = next((output for output in cell.outputs if output.output_type == "error"), None)
    if error is None:
        return "it failed and gave no message"
    if error.ename == "SystemExit":
        return f"it called sys.exit({error.evalue}), so the rest of the notebook did not run"
    message = re.sub(r"\x1b\[[0-9;]*m", "", error.evalue)
    return message if error.ename in _OWN_ERRORS else f"{error.ename}: {message}".rstrip(": ")


def _mark(cell: Any, number: int, kind: str, cause: str) -> None:
    """Show in the notebook why a cell that raised nothing did not end."""
    cell.execution_count = number
    cell.metadata.papermill |= {"exception": True, "status": "failed"}
    cell.outputs.append(nbformat.v4.new_output("error", ename=kind, evalue=cause, traceback=[cause]))


def _execute(notebook: Any, name: str, cwd: Path, timeout: float) -> tuple[str, str] | None:
    """Run the cells. If the kernel hung or died, the kind of error and its cause."""
    with _kernel(name, cwd) as client:
        try:
            NBClientEngine.execute_notebook(
                notebook, "python3", km=_Manager(client), progress_bar=False, start_timeout=START_SECONDS,
                execution_timeout=math.ceil(timeout), iopub_timeout=60, record_timing=False,
            )  # fmt: skip
            # The kernel is about to be killed: this closes any file that a cell left open.
            closing = client.execute("globals().clear()", silent=True, reply=True, timeout=timeout)
            ensure_event_loop().run_until_complete(closing)
        except (CellTimeoutError, TimeoutError):
            return "TimeoutError", f"it was still running after {timeout:g} s; allow more with --timeout"
        except DeadKernelError:
            return "DeadKernelError", "the kernel died, as it does on exit() or when memory runs out"
    return None


def execute_notebook(
    source: Path, target: Path, parameters: dict[str, str], cwd: Path, timeout: float
) -> None:
    """Execute `source` in `cwd` and save it as `target`, allowing each cell `timeout` seconds.

    Raises `NotebookError` after saving as much as was executed. Several threads may call this at once.
    """
    notebook = _prepare(source, parameters)
    halt = _execute(notebook, source.name, cwd, timeout)
    if processes.stopping.is_set():
        raise processes.Stopped
    code = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]
    started = [cell for cell in code if cell.metadata.papermill.get("start_time")] or code[:1]
    last, fault = started[-1], None
    if last.metadata.papermill.get("exception"):
        fault = _cause(last)
    elif halt:
        fault = halt[1]
        _mark(last, len(started), *halt)
    if fault:
        with suppress(PapermillExecutionError):
            raise_for_execution_errors(notebook, None)  # It puts a link to the failed cell at the top.
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(nbformat.writes(notebook) + "\n", "utf-8")
    except OSError:
        if not fault:
            raise
    if fault:
        first_line = last.source.strip().splitlines()[0][:60]
        raise NotebookError(f"{source.name}, cell [{len(started)}] (`{first_line}`): {fault}")
