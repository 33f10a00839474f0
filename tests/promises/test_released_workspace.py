"""A workspace with the first release's notebooks and reports, which workspace-1/ holds unchanged."""

import json
import shutil
from pathlib import Path

import pytest
from runner.workbench import BIOMASS, depm, edit, read, write

from depmlib._inputs.params.model import Settings
from depmlib._runner.workspace import originals, update
from depmlib._runner.workspace.changes import code_of, released_code
from depmlib._runner.workspace.init import kit_sources, subject_of, with_subject
from depmlib._runner.workspace.notebooks import read_notebook
from depmlib._runner.workspace.templates import outdated_templates
from depmlib._shared.digests import files_in, of_folder
from depmlib._shared.sources import LINKED, packaged

HERE = Path(__file__).parent
RELEASED, STORED = HERE / "workspace-1", HERE / "format-1"
SURVEY = "params/old/2021.yaml"
HTML = ("--to", "html", "--renderer", "builtin")


@pytest.fixture
def old(tmp_path, monkeypatch):
    root = shutil.copytree(RELEASED, tmp_path.resolve() / "old")
    shutil.copytree(STORED / "inputs", root / "params/old/inputs")
    shutil.copyfile(STORED / "parameters.yaml", root / SURVEY)
    monkeypatch.chdir(root)
    return root


def lines(root):
    names = (f"{home}/{name}" for home in ("notebooks", "reports") for name in files_in(root / home))
    return {name: originals.lines_of(name, (root / name).read_bytes()) for name in names}


@pytest.mark.parametrize("edition", ["1", "2"])
def test_the_kit_knows_every_released_file(edition):
    root = HERE / f"workspace-{edition}"
    assert originals.released()[edition] == {name: originals.hashed(x) for name, x in lines(root).items()}
    code = {path.stem: code_of(read_notebook(path)) for path in root.glob("notebooks/*.ipynb")}
    assert released_code()[edition] == code


def test_it_still_runs_and_renders(old):
    depm("run", *HTML)
    run = old / "output/old/2021/base"
    then, now = (read(folder / "results.json")["estimates"]["B"] for folder in (STORED, run))
    assert (now["value"], now["cv"]) == pytest.approx((then["value"], then["cv"]))
    for folder in (run, old / "output/old"):
        assert "The spawning biomass in survey 2021" in " ".join(
            (folder / "report.html").read_text("utf-8").split()
        )
    differences = depm("compare", STORED, run).splitlines()
    assert [line for line in differences if line.startswith("parameter")] == []


@pytest.mark.parametrize("command", ["run", "check"])
def test_its_notebooks_refuse_a_setting_that_they_would_pass_over(old, command):
    edit(old / SURVEY, "adults: {", "adults: {min_females: 5, ")
    output = depm(command, code=2)
    assert "02_adult_parameters.ipynb: is from an earlier release" in output
    assert "`adults.min_females: 5`" in output
    assert "depm init --update" in output
    assert not (old / "output").exists()


def test_an_update_replaces_whatever_was_only_run_saved_or_pointed_elsewhere(old):
    notebook = old / f"notebooks/{BIOMASS}.ipynb"
    saved = json.loads(with_subject(notebook.read_bytes(), SURVEY, ""))
    saved["cells"][-1] |= {"execution_count": 9, "outputs": [{"output_type": "stream", "text": "B"}]}
    saved["cells"].append({"cell_type": "code", "source": [], "metadata": {}, "outputs": []})
    write(notebook, json.dumps(saved))
    for path in (old / "reports").rglob("*.qmd"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    before = of_folder(old / "params")
    assert "0 kept with your edits" in depm("init", "--update", old)
    assert lines(old) == {name: originals.lines_of(name, x) for name, x in kit_sources().items()}
    assert subject_of(notebook.read_bytes()) == SURVEY
    assert of_folder(old / "params").keys() - before.keys() == {"parameters.schema.json"}
    assert of_folder(old / "params").items() >= before.items()
    assert "0 replaced, 0 added, 0 removed" in depm("init", "--update", old)


def test_an_update_keeps_edits_and_whatever_they_need(old, monkeypatch):
    later = dict.fromkeys(("reports/survey.qmd", "reports/stock.qmd", "reports/new.qmd"), b"New words.\n")
    monkeypatch.setattr(update, "kit_sources", lambda: later)
    shutil.rmtree(old / "notebooks")
    edit(old / "reports/survey.qmd", "# References", "# Our references")
    mine = (old / "reports/survey.qmd").read_bytes()
    output = depm("init", "--update", old)
    assert "- 1 line(s) of the kit's\n    + # Our references {.unnumbered}\n" in output
    assert (old / "reports/survey.qmd").read_bytes() == mine
    for name in ("new-versions/reports/survey.qmd", "reports/stock.qmd", "reports/new.qmd"):
        assert (old / name).read_bytes() == b"New words.\n"
    assert (old / "reports/survey/methods-eggs.qmd").exists()
    assert not (old / "reports/style/report.css").exists()
    assert not (old / "notebooks").exists()

    merging = write(old / "new-versions/reports/survey.qmd", "Half merged.")
    later["reports/stock.qmd"] = b"Newer still.\n"
    assert "Replaced reports/stock.qmd" in depm("init", "--update", old)
    assert merging.read_text("utf-8") == "Half merged."


@pytest.mark.parametrize(
    ("setting", "template"),
    [({"cruise": {"Vessel": "A"}}, "survey.qmd"), ({"catch_t": 0}, "shared/headline.qmd")],
)
def test_the_second_editions_reports_refuse_only_what_came_after_them(setting, template):
    reports, known = HERE / "workspace-2/reports", {"borrow": {"Z": "others"}}
    assert outdated_templates(reports, Settings(**known)) == []
    (problem,) = outdated_templates(reports, Settings(**known, **setting))
    assert f"({template}), which would misreport `{next(iter(setting))}`" in problem.message


def test_linked_notebooks_are_updated_together_or_not_at_all(old):
    edited = old / f"notebooks/{BIOMASS}.ipynb"
    edit(edited, '"source": [\n    "import', '"source": [\n    "ours = 1\\n",\n    "import')
    before = of_folder(old / "notebooks")
    assert "and so were not updated" in depm("init", "--update", old)
    after = of_folder(old / "notebooks")
    for name in (f"{step}.ipynb" for step in LINKED):
        assert after.get(name) == before.get(name)
        assert (old / "new-versions/notebooks" / name).is_file()
    assert after["06_weekly_biomass.ipynb"] != before["06_weekly_biomass.ipynb"]
    (old / "new-versions/notebooks" / edited.name).replace(edited)
    assert "not updated" not in depm("init", "--update", old)
    assert lines(old) == {name: originals.lines_of(name, x) for name, x in kit_sources().items()}


def test_only_a_workspace_is_updated(tmp_path):
    assert "is not a workspace" in depm("init", "--update", tmp_path, code=2)
    assert not any(tmp_path.iterdir())


def test_its_reports_refuse_a_setting_that_they_would_leave_out(old):
    shutil.rmtree(old / "notebooks")
    write(old / SURVEY, (old / SURVEY).read_text("utf-8").replace("format: 1", "accept: {edge: Land}"))
    for name in ("survey/1-summary", "shared/discussion"):
        path = old / f"reports/{name}.qmd"
        write(path, path.read_text("utf-8") + "Our own words.\n")
    for command in ("run", "check"):
        output = depm(command, code=2)
        assert "survey/1-summary.qmd" in output
        assert "would misreport `accept`. Bring the workspace up to date" in output
    depm("init", "--update", old)
    assert "(survey/1-summary.qmd)" in depm("check", code=2)
    summary = packaged().reports / "survey/1-summary.qmd"
    write(old / "reports/survey/1-summary.qmd", summary.read_text("utf-8"))
    depm("check")
