"""The notebooks as files, and under a bare `papermill` command."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from inprocess import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_is_committed_clean_with_one_parameters_cell(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code)
    assert code[0].metadata["tags"] == ["parameters"]
    assert all(cell.metadata.get("tags") in (None, ["diagnostic"]) for cell in code[1:])


@pytest.fixture
def workspace(tmp_path):
    for folder in ("params", "data", "notebooks"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    return tmp_path


def papermill(workspace, name, *arguments, cwd="notebooks"):
    # As in an activated environment, `python` is this interpreter.
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    command = [
        sys.executable,
        "-m",
        "papermill",
        workspace / "notebooks" / name,
        workspace / "done.ipynb",
        *arguments,
    ]
    return subprocess.run(
        command, cwd=workspace / cwd, env=environment, capture_output=True, text=True, check=False
    )


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_alone_with_its_defaults(workspace, path):
    done = papermill(workspace, path.name)
    assert done.returncode == 0, done.stderr[-2000:]
    records = [
        r for r in (workspace / "output/_notebooks").rglob(f"{path.stem}.json") if "_runs" not in r.parts
    ]
    assert len(records) == 1
    assert json.loads(records[0].read_text("utf-8"))["items"]


def test_the_biomass_notebook_alone_first_executes_the_two_before_it(workspace, examples):
    survey = "simulated-stations/2022"
    done = papermill(
        workspace, "03_biomass_variance.ipynb", "-p", "survey_file", f"params/{survey}.yaml", cwd="."
    )
    assert done.returncode == 0, done.stderr[-2000:]
    alone = workspace / "output/_notebooks" / survey / "base/steps/03_biomass_variance.json"
    found, expected = (
        json.loads(path.read_text("utf-8"))["estimates"]["B"]
        for path in (alone, examples / survey / "base/results.json")
    )
    assert found == pytest.approx(expected)
