"""The notebooks as files, and under a bare `papermill` command."""

import ast
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from inprocess import ROOT, drawing_nothing

from depmlib._report.render.pages import write_notebook_page
from depmlib._shared import digests

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_is_committed_clean_with_one_parameters_cell(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code)
    assert code[0].metadata["tags"] == ["parameters"]
    assert all(cell.metadata.get("tags") in (None, ["diagnostic"]) for cell in code[1:])


def code_of(path):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


def test_the_first_three_notebooks_default_to_one_survey():
    assert len({code_of(path)[0] for path in NOTEBOOKS[:3]}) == 1


@pytest.fixture
def workspace(tmp_path):
    for folder in ("params", "data", "notebooks"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    return tmp_path


def papermill(workspace, name, *arguments, cwd="notebooks"):
    # As in an activated environment, `python` is this interpreter.
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    command = [sys.executable, "-m", "papermill", workspace / "notebooks" / name, workspace / "done.ipynb"]
    return subprocess.run(
        [*command, *arguments],
        cwd=workspace / cwd,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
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


def test_the_executed_page_has_only_what_the_survey_did_and_marks_an_edit(workspace):
    path = workspace / "notebooks" / NOTEBOOKS[0].name
    path.write_text(path.read_text("utf-8").replace("np.exp(-Z * age_days)", "(1 + age_days) ** -Z"), "utf-8")
    done = papermill(workspace, path.name)
    assert done.returncode == 0, done.stderr[-2000:]
    page = write_notebook_page(workspace / "done.ipynb", None).read_text("utf-8")
    assert (
        "curve_fit" in page
        and page.count("This cell is not the kit") == 1
        and "may not follow from it" in page
    )
    for unused in (
        "negative binomial, with",
        "fit_counts",
        "age_classes",
        "expected_eggs",
        "does not use this cell",
    ):
        assert unused not in page


def test_a_misspelt_parameter_stops_the_notebook(workspace):
    done = papermill(workspace, NOTEBOOKS[1].name, "-p", "survey_fle", "params/simulated-stations/2022.yaml")
    assert done.returncode != 0
    assert "'survey_fle' is not one of its parameters. Did you mean `survey_file`?" in done.stderr


def run_all(path, change=("", ""), **parameters):
    """The names that a notebook leaves, with any of its text changed and any parameters replaced."""
    first, *cells = code_of(path)
    names = {}
    with drawing_nothing():
        exec(first, names)
        names |= parameters
        for cell in cells:
            exec(cell.replace(*change), names)
    return names


def test_an_experiment_in_one_notebook_does_not_reach_another(workspace, monkeypatch, examples):
    monkeypatch.chdir(workspace / "notebooks")
    saved = json.loads((examples / "simulated-stations/2021/base/results.json").read_text("utf-8"))[
        "estimates"
    ]
    doubled = ('survey.read("eggs")', 'survey.read("eggs").eval("count = 2 * count")')
    assert run_all(NOTEBOOKS[0], doubled)["survey"].get("P0").value == pytest.approx(2 * saved["P0"]["value"])
    run_all(NOTEBOOKS[1])
    assert run_all(NOTEBOOKS[2])["B"].value == pytest.approx(saved["B"]["value"])


@pytest.mark.parametrize("overrides", [["given.S.value=0.25"], "given.S.value=0.25"])
def test_overrides_do_what_set_does(workspace, monkeypatch, overrides):
    monkeypatch.chdir(workspace)
    survey = "params/california-anchovy/1982.yaml"
    base, changed = (run_all(NOTEBOOKS[2], survey_file=survey, overrides=x) for x in ([], overrides))
    assert changed["B"].value == pytest.approx(base["B"].value * base["factors"].values["S"] / 0.25)


@pytest.mark.parametrize(
    ("run", "notebook", "name"),
    [("simulated-stations/2021", 2, "B"), ("california-anchovy/1982", 3, "B_larval")],
)
def test_a_saved_notebook_runs_again_in_its_folder_and_changes_nothing(
    examples, monkeypatch, run, notebook, name
):
    folder = examples / run / "base"
    monkeypatch.chdir(folder / "notebooks")
    before, saved = digests.of_folder(folder), json.loads((folder / "results.json").read_text("utf-8"))
    survey = run_all(folder / "notebooks" / NOTEBOOKS[notebook].name)["survey"]
    assert survey.get(name).value == pytest.approx(saved["estimates"][name]["value"])
    assert digests.of_folder(folder) == before


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_text_about_one_kind_of_survey_is_not_kept_on_the_page_by_another_cell(path):
    """The page keeps a text while any cell under it is used, so a cell that always runs needs its own."""
    sections = []
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "markdown":
            sections.append((cell.source, []))
        else:
            body = ast.parse(cell.source).body
            sections[-1][1].append(len(body) == 1 and isinstance(body[0], ast.If))
    mixed = [text for text, conditional in sections if conditional[:1] == [True] and not all(conditional)]
    assert [text for text in mixed if not text.startswith(("#", "Each station stands"))] == []
