"""An edit is on the record: in the report, the console, the index and `depm verify`."""

import json
import shutil
from pathlib import Path

import pytest
from report.render.render_fixture import Page
from runner.workbench import BIOMASS, FISH, GIVEN, Workbench, depm, edit, read, write, write_notebook

from depmlib._inputs.params.steps import ADULTS
from depmlib._runner.workspace.changes import changes_in
from depmlib._runner.workspace.notebooks import read_notebook
from depmlib._shared.sources import packaged

FIRST_RELEASE = Path(__file__).parents[1] / "promises/workspace-1"
ONE = "params/anchovy/2021.yaml"
HTML = ("--to", "html", "--renderer", "builtin")
#: Halves a quantity in the notebook's record, however the cells before it came by that.
HALVE = """
import json, pathlib
record = json.loads(pathlib.Path("steps/{step}.json").read_text("utf-8"))
record["estimates"]["{name}"]["value"] /= 2
pathlib.Path("steps/{step}.json").write_text(json.dumps(record), "utf-8")"""


def with_cells(path, change):
    notebook = read(path)
    change(notebook["cells"])
    return write(path, json.dumps(notebook))


def append(path, source, kind="code"):
    cell = {"cell_type": kind, "source": source, "metadata": {}, "id": "added"}
    cell |= {"outputs": [], "execution_count": None} if kind == "code" else {}
    return with_cells(path, lambda cells: cells.append(cell))


def changes(path):
    return changes_in({path.stem: read_notebook(path)}, path.parent)


def changed_lines(change):
    return [line for line in change["lines"] if line[0] in "+-"]


@pytest.fixture
def real(tmp_path, monkeypatch):
    """A workspace with the kit's notebooks, and a survey of 4,000 t."""
    bench = Workbench(tmp_path.resolve())
    shutil.copytree(packaged().notebooks, bench.root / "notebooks")
    bench.survey("2021")
    monkeypatch.chdir(bench.root)
    return bench


@pytest.fixture
def notebook(real):
    return real.root / f"notebooks/{BIOMASS}.ipynb"


def test_prose_layout_and_defaults_are_no_edit(notebook):
    def reword(cells):
        for cell in (cell for cell in cells if cell["cell_type"] == "code"):
            cell["source"] = "# Our comment\n\n" + "".join(cell["source"]).replace('"base"', "'ours'  # try")
            if "parameters" not in cell["metadata"].get("tags", ()):
                cell["source"] = cell["source"].replace("'ours'  # try", '"base"') + "\n'Our docstring.'"

    with_cells(append(notebook, "Our own words.", "markdown"), reword)
    write(notebook.with_name("unused.py"), "FACTOR = 2")
    assert changes(notebook) == []


@pytest.mark.parametrize("where", ["parameters", "skip-execution"])
def test_code_among_the_parameters_and_a_skipped_cell_are_edits(notebook, where):
    def change(cells):
        first, *_, last = (cell for cell in cells if cell["cell_type"] == "code")
        if where == "parameters":
            first["source"] = "".join(first["source"]) + "\nprint = None"
        else:
            last["metadata"]["tags"] = [where]

    (found,) = changes(with_cells(notebook, change))
    assert {line[0] for line in changed_lines(found)} == {"+" if where == "parameters" else "-"}


def test_an_older_notebook_is_compared_with_its_own_release(notebook):
    shutil.copyfile(FIRST_RELEASE / f"notebooks/{BIOMASS}.ipynb", notebook)
    assert changes(notebook) == []
    (found,) = changes(append(notebook, "ours = 1"))
    assert (found["older"], changed_lines(found)) == (True, ["+ ours = 1"])


def test_the_modules_that_a_notebook_imports_are_shown(notebook):
    write(notebook.with_name("ours.py"), "from tools.rates import RATE")
    write(notebook.parent / "tools/rates.py", "RATE = 2")
    write(notebook.with_name("unused.py"), "RATE = 3")
    found = changes(append(notebook, "import math, ours as unused"))
    assert [x["name"] for x in found] == [notebook.name, "ours.py", "tools/rates.py"]
    assert found[2]["lines"] == ["+ RATE = 2"]


@pytest.mark.parametrize("reports", [packaged().reports, FIRST_RELEASE / "reports"], ids=["today", "older"])
def test_an_edit_and_its_effect_show_everywhere(real, notebook, reports):
    shutil.copytree(reports, real.root / "reports")
    append(notebook, HALVE.format(step=BIOMASS, name="B"))
    notice = f"in {notebook.name}. The kit's own gives 4,000 t, so the edits move the estimate by −50%."
    assert notice in depm("run", ONE, *HTML)
    assert notice in " ".join(Page(real.out / "index.html").text.split())
    report = " ".join(Page(real.folder("2021") / "report.html").text.split())
    assert report.count("The biomass is 50% lower than the 4,000 t that the kit’s own calculation gives") == 1
    assert report.count('+ record["estimates"]["B"]["value"] /= 2') == 1
    assert notice in depm("verify", real.folder("2021"))


def test_an_unedited_run_says_nothing_and_an_edit_of_no_effect_says_so(real, notebook):
    assert "kit's" not in real.run()
    assert read(real.folder("2021") / "manifest.json")["edits"] is None
    append(notebook, "ours = 1")
    assert "The kit's own gives the same estimate, 4,000 t." in real.run()
    assert read(real.folder("_series") / "inputs/surveys.json")["surveys"][0]["edited"] is True


def test_verify_finds_an_edit_that_the_manifest_does_not_name(bench):
    bench.run(ONE)
    manifest = bench.folder("2021") / "manifest.json"
    write(manifest, json.dumps(read(manifest) | {"edits": None}))
    assert f"differs from the kit's, in {BIOMASS}.ipynb.\n" in depm("verify", bench.folder("2021"))


def test_a_notebook_of_the_users_that_overrules_the_kits_is_an_edit(real):
    opening = "import depmlib; step = depmlib.open_step('mine', survey_file, scenario, run_folder)"
    write_notebook(
        real.root / "notebooks/mine.ipynb", opening, "step.record('ours', depmlib.Estimate(1.0, 0.0))"
    )
    assert "kit's" not in real.run(ONE)
    edit(real.root / "notebooks/mine.ipynb", "'ours'", "'B'")
    assert "in mine.ipynb. The kit's own gives 4,000 t" in real.run(ONE)


def test_it_is_said_when_the_kits_calculation_fails(bench):
    edit(bench.survey_with_a_table("2021"), f"  F: {{value: {GIVEN['F']}}}\n", "")
    edit(bench.root / f"notebooks/{BIOMASS}.ipynb", r"x[\"F\"]", "10000")
    write(bench.root / "data/fecundity.csv", "ovary_free_weight_g,batch_fecundity\n19,9000\n")
    write(
        bench.root / "data/fish.csv",
        FISH.replace("spawned", "spawned,ovary_weight_g").replace("day1", "day1,1"),
    )
    assert "The kit's own cannot be worked out for this survey: " in bench.run(ONE)
    assert str(packaged().notebooks) not in (bench.folder("2021") / "manifest.json").read_text("utf-8")


def test_an_edit_that_reaches_a_survey_only_through_its_lenders(real):
    tables = packaged().notebooks.parent / "data/simulated-stations/2021"
    write(real.root / "params/anchovy/2020.yaml", f"year: 2020\nadults: {{}}\ndata: {tables.as_posix()}\n")
    edit(real.survey("2021", "borrow: {S: earlier}\n"), f"  S: {{value: {GIVEN['S']}}}\n", "")
    real.run(ONE)
    unedited = real.biomass("2021")

    def drop_trawls(cells):
        cell = next(
            x for x in cells if x["cell_type"] == "code" and "\nfish = " in "\n" + "".join(x["source"])
        )
        cell["source"] = "".join(cell["source"]) + '\nfish = fish[fish["trawl"] <= "T008"]'

    with_cells(real.root / f"notebooks/{ADULTS}.ipynb", drop_trawls)
    real.run(ONE)
    manifest = read(real.folder("2021") / "manifest.json")
    assert ADULTS not in manifest["notebooks"]
    assert [x["name"] for x in manifest["edits"]["files"]] == [f"{ADULTS}.ipynb"]
    assert manifest["edits"]["kit"]["value"] == pytest.approx(unedited)
    assert real.biomass("2021") != pytest.approx(unedited)


def test_check_executes_the_workspaces_cells_and_leaves_nothing(real, notebook):
    write(notebook.with_name("ours.py"), "LIMIT = 0")
    append(notebook, "import ours\nopen('litter.txt', 'w').close()\n1 / ours.LIMIT")
    assert "ZeroDivisionError" in depm("check", code=2)
    write(notebook.with_name("ours.py"), "LIMIT = 1.0")
    assert f"edited: {notebook.name}, ours.py" in depm("check")
    assert sorted(path.name for path in real.root.iterdir()) == ["notebooks", "params"]
    assert not (notebook.parent / "__pycache__").exists()
