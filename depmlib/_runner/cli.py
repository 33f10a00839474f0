"""The `depm` command. Each subcommand imports what it needs, so that `--help` answers at once."""

import gc
import math
import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from depmlib._shared.errors import DepmError, InputError, Problem
from depmlib._shared.system import VARIABLE, start_method

if TYPE_CHECKING:
    from depmlib._runner.terminal import Terminal

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130
CELL_SECONDS = 1800

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


class RendererChoice(StrEnum):
    auto = "auto"
    quarto = "quarto"
    builtin = "builtin"


Paths = Annotated[
    list[Path] | None,
    Argument(metavar="[PATH]...", help="Survey files or stock folders. Default: all of params/."),
]
Strict = Annotated[bool, Option("--strict", help="Exit with 1 if there is a doubt that nobody has accepted.")]
Timeout = Annotated[
    int, Option(min=1, max=1_000_000, metavar="SECONDS", help="The longest that one cell may run.")
]


@contextmanager
def _command() -> Iterator["Terminal"]:
    """Turns each error that the user can act on into a message and an exit code."""
    from depmlib._runner.terminal import Terminal

    terminal = Terminal()
    try:
        yield terminal
    except InputError as error:
        terminal.fail(str(error))
        if len(error.problems) > 1:
            terminal.fail(f"{len(error.problems):,} problems.")
        raise typer.Exit(BAD_INPUT) from None
    except BrokenPipeError:
        raise
    except (DepmError, OSError) as error:
        named = isinstance(error, OSError) and error.filename and f"{error.filename}: {error.strerror}"
        terminal.fail(str(named or error))
        raise typer.Exit(FAILED) from None
    except KeyboardInterrupt:
        terminal.fail("Interrupted. Every saved run is whole.")
        raise typer.Exit(INTERRUPTED) from None


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _formats(text: str) -> list[str]:
    from depmlib._report.render.engine import FORMATS

    formats = [word.strip().lower() for word in text.split(",")]
    if not set(formats) <= set(FORMATS):
        remedy = f"Choose from {','.join(FORMATS)}."
        raise InputError([Problem("--to", "is not a list of formats", remedy, value=text)])
    return formats


def _warm_up_if_sure(out: Path | None, force: bool, kernels: int) -> None:
    """With nothing to skip, the kernels' imports can start before the parameters are even read."""
    from depmlib._runner.kernels import processes
    from depmlib._shared.sources import workspace_of

    root = workspace_of(Path.cwd())
    if force or ((folder := out or (root and root / "output")) and not folder.exists()):
        processes.warm_up(kernels)


def _version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"depmlib {version('depmlib')}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool, Option("--version", callback=_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Reproducible assessment reports for the Daily Egg Production Method.

    Exit codes: 0 success, 1 a failed run or verification, 2 bad input.
    """


@app.command()
def run(
    paths: Paths = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Where to write. Default: output/ in the workspace.")
    ] = None,
    overrides: Annotated[
        list[str] | None,
        Option("--set", metavar="KEY.PATH=VALUE", help="Change a parameter, in a scenario. Repeatable."),
    ] = None,
    scenario: Annotated[
        str | None, Option(metavar="NAME", help="Run this scenario, or name the one that --set makes.")
    ] = None,
    to: Annotated[str, Option(metavar="FORMATS", help="The report's formats.")] = "html,pdf,docx",
    no_report: Annotated[bool, Option("--no-report", help="Execute the notebooks only.")] = False,
    renderer: Annotated[
        RendererChoice, Option(help="auto is Quarto where it is installed.")
    ] = RendererChoice.auto,
    jobs: Annotated[
        int | None, Option(min=1, max=256, metavar="N", help="Notebooks at once. Default: one a core.")
    ] = None,
    force: Annotated[bool, Option("--force", help="Run even what has not changed.")] = False,
    strict: Strict = False,
    timeout: Timeout = CELL_SECONDS,
) -> None:
    """Execute surveys' notebooks and render their reports."""
    with _command() as terminal:
        if start_method() == "fork":
            terminal.warn(f"{VARIABLE}=fork no longer changes anything: no kernel is forked")
        jobs = jobs or _cores()
        is_one_survey = paths is not None and len(paths) == 1 and paths[0].is_file()
        _warm_up_if_sure(out, force, kernels=1 if is_one_survey else min(jobs, 2))
        from depmlib._runner.run import session

        formats = None if no_report else _formats(to)
        options = session.Options(formats, renderer.value, jobs, force, timeout, strict)
        if not session.run(paths or [], out, scenario, overrides or [], options, terminal):
            raise typer.Exit(FAILED)


@app.command()
def check(paths: Paths = None, strict: Strict = False) -> None:
    """Check parameters, scenarios and tables, and list any doubts. Nothing is written."""
    with _command() as terminal:
        from depmlib._runner.commands import check

        if not check.check(paths or [], strict, terminal):
            raise typer.Exit(FAILED)


@app.command()
def compare(
    runs: Annotated[
        list[str],
        Argument(
            metavar="RUN RUN | STOCK SCENARIO SCENARIO",
            help="Two run folders, or a stock's output folder and two of its scenarios.",
        ),
    ],
    figure: Annotated[
        Path | None, Option(metavar="FILE", help="Where to save the waterfall. Default: the current folder.")
    ] = None,
) -> None:
    """Show what changed between two runs, and its effect on the biomass."""
    with _command() as terminal:
        from depmlib._runner.commands.explain import explain

        explain(runs, figure, terminal)


@app.command()
def verify(
    folder: Annotated[Path, Argument(metavar="RUN", help="A run folder.")],
    tolerance: Annotated[
        float, Option(min=0, max=0.1, metavar="X", help="The relative difference allowed.")
    ] = 1e-6,
    timeout: Timeout = CELL_SECONDS,
) -> None:
    """Execute a saved run again, and confirm or refute its numbers.

    This executes the notebooks in the folder. Verify only a run whose author you trust.
    """
    with _command() as terminal:
        from depmlib._runner.run import verify

        if math.isnan(tolerance):
            raise InputError([Problem("--tolerance", "is not a number", "Write it like 1e-6.")])
        if not verify.verify(folder, tolerance, _cores(), timeout, terminal):
            raise typer.Exit(FAILED)


@app.command()
def init(
    folder: Annotated[Path, Argument(metavar="DIR", help="The workspace's folder.")],
    update: Annotated[
        bool, Option("--update", help="Replace the notebooks and report sources that you never edited.")
    ] = False,
) -> None:
    """Start a workspace with an example stock, or bring one up to date. No edit of yours is overwritten."""
    with _command() as terminal:
        from depmlib._runner.commands import init

        (init.update if update else init.start)(folder, terminal)


def main() -> None:
    # A polite kill ends the kernels and tidies up, as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Most objects are the libraries' own and last to the end. Scanning them slows imports and the exit.
    gc.set_threshold(50_000)
    # Pydantic would search every installed package for plug-ins, which the kit has no use for.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    try:
        app(prog_name="depm")
    finally:
        gc.freeze()
