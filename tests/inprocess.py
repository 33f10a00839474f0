"""Runs the notebooks' cells in the test's own process: the same calculation, without starting kernels."""

import contextlib
import io
import json
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from unittest import mock

import pandas as pd
import yaml

from depmlib._inputs.params.load import load_survey, survey_from
from depmlib._inputs.params.steps import needs_for, steps_for
from depmlib._inputs.tables.reader import read_tables
from depmlib._notebook import in_process
from depmlib._notebook.output import Output
from depmlib._report.job import ReportJob
from depmlib._report.render.engine import choose_renderer, render
from depmlib._report.sources import write_sources
from depmlib._shared.records import collect_results, write_json
from depmlib._shared.words import word

ROOT = Path(__file__).resolve().parents[1]


def depm_command(*arguments, cwd=None):
    command = [sys.executable, "-X", "utf8", "-m", "depmlib", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd, check=False)


def example(name):
    """An example's merged parameters and its tables, for a test to alter."""
    survey = load_survey(ROOT / "params" / f"{name}.yaml")
    parameters = survey.settings.model_dump(mode="json", exclude_unset=True, exclude={"data"})
    files = survey.data.glob("*.csv") if survey.settings.data else ()
    return parameters, {file.stem: pd.read_csv(file) for file in files}


def quietly(parameters, tables=None, diagnostics=False):
    """What results.json would hold, with no file read or written. Tables must have the kit's own types."""
    supplied = in_process.as_tables(tables or {})
    return in_process.calculate(survey_from(parameters), tables=supplied, diagnostics=diagnostics).results


@cache
def _read(name):
    survey = load_survey(ROOT / "params" / f"{name}.yaml")
    frames = read_tables(survey, needs_for(survey)).frames
    return survey, {table: frame.drop(columns="row") for table, frame in frames.items()}


def as_read(name):
    """An example's merged parameters, and its tables as the reader gives them, for `quietly`."""
    survey, frames = _read(name)
    parameters = survey.settings.model_dump(mode="json", exclude_unset=True, exclude={"data"})
    return parameters, {table: frame.copy() for table, frame in frames.items()}


def values(results, field="value"):
    return {name: entry[field] for name, entry in results["estimates"].items()}


def write_survey(folder, parameters, tables, name="survey"):
    (folder / name).mkdir(parents=True)
    for table, frame in tables.items():
        frame.to_csv(folder / name / f"{table}.csv", index=False)
    file = folder / f"{name}.yaml"
    file.write_text(yaml.safe_dump(parameters | {"data": name}), "utf-8")
    return file


class Run:
    def __init__(self, folder):
        self.folder = folder
        self.results = collect_results(folder)
        self.estimates, self.facts = self.results["estimates"], self.results["facts"]
        self.failed = {
            check["name"]: check["message"] for check in self.results["checks"] if not check["passed"]
        }

    def __getitem__(self, name):
        return self.estimates[name]["value"]

    def table(self, name):
        return pd.read_csv(self.folder / f"{name}.csv")


def _render(file, folder):
    """Fill the templates and render them, which fails on any unresolved name or reference."""
    (folder / "parameters.yaml").write_bytes(file.read_bytes())
    write_json(folder / "results.json", collect_results(folder))
    manifest = {
        "stock": "stock",
        "survey": "survey",
        "scenario": "base",
        "created": "2000-01-01",
        "command": "depm",
    }
    manifest |= {"inputs": {"table.csv": "0"}, "notebooks": {}, "versions": {}, "renderer": "builtin"}
    write_json(folder / "manifest.json", manifest)
    write_sources(folder, ReportJob("survey", ROOT / "reports", (file.with_suffix(".md"),), {}))
    render(folder, ["html"], choose_renderer("builtin"))
    assert "Further results" not in (folder / "report.html").read_text("utf-8")


def _draw_nothing(output, name, _plot, /, *_arguments, **values):
    output.figure(name, None, word(f"figures.{name}", **values), "Not drawn")


@contextlib.contextmanager
def drawing_nothing():
    with (
        mock.patch("depmlib._notebook.plots.style.save", return_value=b"\x89PNG"),
        mock.patch.object(Output, "draw", _draw_nothing),
    ):
        yield


def calculate(folder, parameters, tables, draw=False, report=True):
    """Run every step of a survey. Figures are drawn only if `draw`, since that is most of the work."""
    folder = Path(tempfile.mkdtemp(dir=folder))
    file = write_survey(folder, parameters, tables)
    with contextlib.redirect_stdout(io.StringIO()), contextlib.nullcontext() if draw else drawing_nothing():
        for step in steps_for(load_survey(file)):
            names = {"survey_file": str(file), "scenario": "base", "run_folder": str(folder / "run")}
            names |= {"overrides": [], "region": ""}
            for cell in json.loads((ROOT / "notebooks" / f"{step}.ipynb").read_text("utf-8"))["cells"]:
                if cell["cell_type"] == "code" and "parameters" not in cell["metadata"].get("tags", ()):
                    exec(compile("".join(cell["source"]), f"{step} {cell['id']}", "exec"), names)
    if report:
        _render(file, folder / "run")
    return Run(folder / "run")
