"""Executing one notebook with Papermill, and saying why it stopped if it did."""

import logging
import math
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from depmlib._shared.imports import load_nbformat

load_nbformat()

import nbformat
import papermill
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from papermill.clientwrap import PapermillNotebookClient
from papermill.engines import Engine, papermill_engines

from depmlib._runner.kernels import processes
from depmlib._runner.kernels.connection import connected, run_unseen
from depmlib._runner.workspace.notebooks import is_authored, read_notebook
from depmlib._shared.errors import DepmError, InputError
from depmlib._shared.sources import packaged

_OWN_ERRORS = ("EstimationError", "InputError", "DepmError")
_RESET = "__import__('importlib').import_module('depmlib._runner.kernels.reset')"
# Every failure is reported once, by the caller.
_log = logging.getLogger("papermill")
_log.addHandler(logging.NullHandler())


class NotebookError(DepmError):
    """A notebook that did not run to its end. The message names it, the cell and the cause."""


@dataclass
class _Job:
    """What the engine is to do, and then the `notebook` as far as it ran, and any `fault`."""

    source: Path
    cwd: Path
    timeout: float
    notebook: Any = None
    fault: str | None = None


@cache
def _packaged_digests() -> frozenset[str]:
    return frozenset(read_notebook(path).digest for path in packaged().notebooks.glob("*.ipynb"))


def _is_packaged(source: Path) -> bool:
    with suppress(InputError):
        return read_notebook(source).digest in _packaged_digests()
    return False


def _cause(cell: Any) -> str:
    error = next((output for output in cell.outputs if output.output_type == "error"), None)
    if error is None:
        return "it failed and gave no message"
    if error.ename == "SystemExit":
        return f"it called sys.exit({error.evalue}), so the rest of the notebook did not run"
    message = re.sub(r"\x1b\[[0-9;]*m", "", error.evalue)
    return message if error.ename in _OWN_ERRORS else f"{error.ename}: {message}".rstrip(": ")


def _started(notebook: Any) -> list[Any]:
    code = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]
    return [cell for cell in code if cell.metadata.papermill.get("start_time")] or code[:1]


def _fail(job: _Job, kind: str = "", cause: str = "") -> None:
    """Put the fault on the last cell that began. One that raised nothing is given a `kind` and `cause`."""
    *earlier, cell = _started(job.notebook)
    if cell.metadata.papermill.get("exception"):
        cause = _cause(cell)
    else:
        cell.execution_count = len(earlier) + 1
        cell.metadata.papermill |= {"exception": True, "status": "failed"}
        cell.outputs.append(nbformat.v4.new_output("error", ename=kind, evalue=cause, traceback=[cause]))
    first_line = cell.source.strip().splitlines()[0][:60]
    job.fault = f"{job.source.name}, cell [{len(earlier) + 1}] (`{first_line}`): {cause}"


def _run_cells(progress: Any, job: _Job) -> None:
    beside = None if _is_packaged(job.source) else str(job.source.resolve().parent)
    with processes.kernel_process() as process:
        if isinstance(address := process.address(), str):
            if processes.stopping.is_set():
                raise processes.Stopped
            raise NotebookError(f"{job.source.name}: the kernel did not start: {address}")
        with connected(process, address) as (manager, client):
            prepare = f"{_RESET}.prepare({str(job.cwd.resolve())!a}, {beside!a})"
            if error := run_unseen(client, prepare, processes.START_SECONDS):
                raise NotebookError(f"{job.source.name}: the kernel did not start: {error}")
            limits = {"timeout": math.ceil(job.timeout), "iopub_timeout": 60}
            cells = PapermillNotebookClient(progress, manager, record_timing=False, log=_log, **limits)
            cells.kc = client
            cells.execute()
            traces = run_unseen(client, f"{_RESET}.reset()", job.timeout)
        if any(cell.metadata.papermill.get("exception") for cell in job.notebook.cells):
            _fail(job)
        elif traces:
            _log.info("%s has ended its kernel: %s", job.source.name, traces)
        else:
            process.is_reset = True


class _Engine(Engine):  # type: ignore[misc]
    """Papermill's own client, on one of our kernels."""

    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, *, job: _Job, **_: Any) -> None:
        job.notebook = nb_man.nb
        try:
            _run_cells(nb_man, job)
        except (CellTimeoutError, TimeoutError):
            _fail(
                job,
                "TimeoutError",
                f"it was still running after {job.timeout:g} s; allow more with --timeout",
            )
        except DeadKernelError:
            _fail(job, "DeadKernelError", "the kernel died, as it does on exit() or when memory runs out")


papermill_engines.register("depm", _Engine)


def _read(source: Path) -> Any:
    """The notebook as its author left it, with nothing of an earlier execution."""
    try:
        notebook = nbformat.v4.upgrade(nbformat.reads(source.read_text("utf-8-sig"), as_version=4))
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise NotebookError(f"{source.name} is not a notebook: {str(error).splitlines()[0]}") from None
    notebook.cells = [cell for cell in notebook.cells if is_authored(cell)]
    notebook.metadata.papermill = {}
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return notebook


def execute_notebook(
    source: Path, target: Path, parameters: Mapping[str, Any], cwd: Path, timeout: float
) -> None:
    """Execute `source` in `cwd` and save it as `target`, allowing each cell `timeout` seconds.

    It can import the modules beside `source`. Raises `NotebookError` after saving as much as was
    executed. Several threads may call this at once.
    """
    job = _Job(source, cwd, timeout)
    # Papermill gets no paths: it takes braces in them for parameters, and changes the current folder.
    with suppress(papermill.PapermillExecutionError):
        papermill.execute_notebook(
            _read(source), None, dict(parameters), "depm", language="python", progress_bar=False, job=job
        )
    if processes.stopping.is_set():
        raise processes.Stopped
    notebook = job.notebook
    notebook.metadata.papermill |= {"input_path": source.name, "output_path": target.name}
    if not job.fault:  # Papermill also marks an error that the cell's tag `raises-exception` allows.
        notebook.cells = [x for x in notebook.cells if "papermill-error-cell-tag" not in x.metadata.tags]
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(nbformat.writes(notebook) + "\n", "utf-8")
    except OSError:
        if not job.fault:
            raise
    if job.fault:
        raise NotebookError(job.fault)
