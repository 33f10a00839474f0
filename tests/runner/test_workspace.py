"""`depm init`, and where notebooks and report sources are found."""

import os
import shutil
import subprocess
import sys
import zipfile

from runner.workbench import BIOMASS, depm, edit, read, write, write_notebook

from depmlib._inputs.params.model import Settings
from depmlib._runner.workspace.notebooks import read_notebook
from depmlib._runner.workspace.templates import SUBJECTS, edition_of_template, outdated_templates
from depmlib._shared import digests
from depmlib._shared.sources import PACKAGE, packaged, sources_for


def test_the_nearest_workspace_serves_and_the_package_fills_its_gaps(bench, tmp_path):
    sources = sources_for(bench.root / "params/anchovy/2021.yaml")
    assert sources.notebook(BIOMASS).parent == bench.root / "notebooks"
    assert sources.notebook("01_egg_production").parent == packaged().notebooks
    assert sources.reports == packaged().reports
    assert sources_for(write(tmp_path / "loose/2021.yaml", "")) == packaged()


def test_init_never_overwrites_and_restores_what_is_missing(tmp_path):
    depm("init", tmp_path)
    write(tmp_path / "params/example/stock.yaml", "mine")
    before = digests.of_folder(tmp_path)
    (tmp_path / "reports/survey.qmd").unlink()
    assert "Wrote 1 file" in depm("init", tmp_path)
    assert digests.of_folder(tmp_path) == before
    assert "is a file" in depm("init", tmp_path / "params/example/stock.yaml", code=2)


def test_the_files_of_a_new_workspace_point_at_one_another(tmp_path):
    depm("init", tmp_path)
    for file in tmp_path.glob("params/example/*.yaml"):
        schema = file.read_text("utf-8").splitlines()[0].partition("$schema=")[2]
        assert "eggs" in read(file.parent / schema)["properties"]
    notebooks = list(tmp_path.glob("notebooks/*.ipynb"))
    assert len(notebooks) == len(list(packaged().notebooks.glob("*.ipynb")))
    for notebook in notebooks:
        (cell,) = (x for x in read(notebook)["cells"] if "parameters" in x["metadata"].get("tags", ()))
        assert (tmp_path / cell["source"][0].split('"')[1]).exists()
        assert read_notebook(notebook).digest == read_notebook(packaged().notebook(notebook.stem)).digest
    assert "* -text" in (tmp_path / ".gitattributes").read_text("utf-8").splitlines()
    assert "scenarios: adjusted" in depm("check", tmp_path)


def test_from_a_wheel_an_edited_and_an_added_notebook_reach_the_report(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, PACKAGE.parent]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}

    def installed(*words):
        command = [sys.executable, "-m", "depmlib", *words]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, check=False)
        assert done.returncode == 0, done.stderr

    installed("init", "mine")
    notebooks = tmp_path / "mine/notebooks"
    addition = "import pandas; survey.table('mine', pandas.DataFrame({'a': [1]}), 'A table of my own')"
    edit(notebooks / f"{BIOMASS}.ipynb", "pages.biomass.conclude(", f"{addition}; pages.biomass.conclude(")
    cell = "import depmlib, pathlib; print('Taken from', pathlib.Path(depmlib.__file__).parents[1].name)"
    write_notebook(notebooks / "08_mine.ipynb", cell)
    installed("run", "mine/params/example/2021.yaml", "--to", "html", "--renderer", "builtin")
    report = (tmp_path / "mine/output/example/2021/base/report.html").read_text("utf-8")
    for text in ("A table of my own", "Taken from site", "The 2021 survey of the example anchovy"):
        assert text in report


def test_the_real_notebooks_give_the_same_numbers_for_any_jobs_and_verify(tmp_path):
    depm("init", tmp_path)
    edit(tmp_path / "params/example/2021.yaml", "year:", "biomass: {bootstrap: {replicates: 50}}\nyear:")
    depm("run", tmp_path / "params/example/2021.yaml", "--no-report", "--jobs", 1, "--out", tmp_path / "a")
    depm("run", tmp_path, "--no-report", "--jobs", 3, "--out", tmp_path / "b")
    alone, together = (tmp_path / out / "example/2021/base" for out in "ab")
    assert "B_bootstrap" in read(alone / "results.json")["estimates"]
    assert read(alone / "results.json") == read(together / "results.json")
    assert depm("verify", together, "--tolerance", 0).endswith("\nVERIFIED\n")


def test_an_edited_copy_of_todays_templates_takes_every_setting(tmp_path):
    reports = shutil.copytree(packaged().reports, tmp_path / "reports")
    for template in reports.rglob("*.qmd"):
        write(template, template.read_text("utf-8") + "Our own words.\n")
    for edition, templates in SUBJECTS.items():
        texts = {name: (reports / f"{name}.qmd").read_text("utf-8") for name in templates}
        assert [name for name, text in texts.items() if edition_of_template(text) < edition] == []
    assert outdated_templates(reports, Settings(accept={"edge": "Land."}, borrow={"Z": "others"})) == []
