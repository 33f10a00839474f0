"""The public API as lines of text. `python tests/promises/public_api.py` adds new ones to public_api.txt."""

import dataclasses
import inspect
from pathlib import Path

import typer

import depmlib
from depmlib import checks, plots, simulate, statistics, steps
from depmlib._notebook.series import Series
from depmlib._notebook.step import Step
from depmlib._runner import cli

RELEASED = Path(__file__).with_name("public_api.txt")


def _arguments(name, function):
    """One line for each argument, so that adding an optional one at the end changes no existing line."""
    yield name
    for position, argument in enumerate(inspect.signature(function).parameters.values()):
        place = "keyword" if argument.kind == argument.KEYWORD_ONLY else position
        default = "" if argument.default is argument.empty else f" = {argument.default!r}"
        yield f"{name}({place}: {argument.name}{default})"


def _members(name, kind):
    for member, value in inspect.getmembers(kind):
        if member[0] != "_" and inspect.isfunction(value):
            yield from _arguments(f"{name}.{member}", value)
        elif member[0] != "_" and isinstance(value, property):
            yield f"{name}.{member}"


def current():
    pages = [getattr(depmlib.pages, name) for name in depmlib.pages.__all__]
    for module in (
        depmlib,
        checks,
        plots,
        simulate,
        steps,
        statistics,
        depmlib.geometry,
        depmlib.resampling,
        *pages,
    ):
        for name in module.__all__:
            value, label = getattr(module, name), f"{module.__name__.replace('._notebook', '')}.{name}"
            if inspect.isfunction(value) or dataclasses.is_dataclass(value):
                yield from _arguments(label, value)
            else:
                yield label
            if inspect.isclass(value):
                yield from _members(label, value)
    yield from _members("step", Step)
    yield from _members("series", Series)
    for name, command in typer.main.get_command(cli.app).commands.items():
        yield from (f"depm {name} {option}" for parameter in command.params for option in parameter.opts)


if __name__ == "__main__":
    known = RELEASED.read_text("utf-8").splitlines() if RELEASED.exists() else []
    RELEASED.write_text("\n".join(dict.fromkeys([*known, *current()])) + "\n", "utf-8")
