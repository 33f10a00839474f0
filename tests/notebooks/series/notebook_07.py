"""Runs notebook 07, and writes a stock's report, in the test's own process."""

import contextlib
import io
import json
from unittest import mock

from inprocess import ROOT, quietly

from depmlib._inputs.params.load import survey_from
from depmlib._report.job import ReportJob
from depmlib._report.sources import write_sources
from depmlib._shared.records import collect_results, write_json


def stock(*surveys):
    return {"folder": "sardine", "scenario": "base", "surveys": list(surveys)}


def published(year, P0=100, given=None, **parameters):
    """A survey of printed figures, as surveys.json has it. Its biomass is 50 × P0, and P0 has a CV of 0.1."""
    exact = {name: {"value": x, "cv": 0} for name, x in {"A": 1000, "W": 20, "F": 8000, "R": 0.5}.items()}
    own = {"P0": {"value": P0, "cv": 0.1}, "S": {"value": 0.1, "cv": 0}}
    parameters |= {"year": year, "given": exact | own | (given or {})}
    saved = survey_from(parameters).settings.model_dump(mode="json", exclude_none=True)
    run = {"survey": str(year), "stale": False, "parameters": saved}
    return run | {"results": quietly(parameters), "base_results": None}


def run_notebook(folder, *surveys, edit=("", ""), notebook="07_time_series"):
    """The notebook's variables at its end. `edit` replaces one text of its code with another."""
    write_json(file := folder / "inputs" / "surveys.json", stock(*surveys))
    names = {"stock": str(file), "scenario": "base", "run_folder": str(folder), "overrides": []}
    cells = json.loads((ROOT / "notebooks" / f"{notebook}.ipynb").read_text("utf-8"))["cells"]
    not_drawing = mock.patch("depmlib._notebook.plots.style.save", return_value=b"\x89PNG")
    with contextlib.redirect_stdout(io.StringIO()), not_drawing:
        for cell in cells:
            if cell["cell_type"] == "code" and "parameters" not in cell["metadata"].get("tags", ()):
                exec("".join(cell["source"]).replace(*edit), names)
    return names


def report_of(folder, *surveys, **context):
    """The Markdown of the stock's report, on one line and without its escapes."""
    run_notebook(folder, *surveys)
    write_json(folder / "results.json", collect_results(folder))
    manifest = {"stock": "sardine", "scenario": "base", "created": "2000-01-01", "command": "depm"}
    manifest |= {"inputs": {"surveys.json": "0"}, "notebooks": {}, "versions": {}, "renderer": "builtin"}
    write_json(folder / "manifest.json", manifest)
    write_sources(folder, ReportJob("stock", ROOT / "reports", (folder / "stock.md",), context))
    text = " ".join(file.read_text("utf-8") for file in sorted((folder / "sections").glob("*.md")))
    return " ".join(text.replace("\\", "").split())
