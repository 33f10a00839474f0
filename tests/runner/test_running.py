"""What `depm run` writes and prints, and how it fails."""

import shutil
from pathlib import Path

import pytest
from runner.workbench import BIOMASS, FISH, SERIES, TINY, depm, edit, read, write

from depmlib._inputs.params.load import load_survey
from depmlib._runner.run import build
from depmlib._shared import digests

ONE = "params/anchovy/2021.yaml"


@pytest.mark.usefixtures("start_method")
def test_a_run_folder_is_complete_and_names_no_path_of_the_machine(bench):
    bench.survey_with_a_table("2021")
    bench.run(ONE)
    folder = bench.folder("2021")
    manifest = read(folder / "manifest.json")
    assert (folder / "inputs/fish.csv").read_text("utf-8") == FISH
    assert manifest["inputs"] == {"inputs/fish.csv": digests.of_file(bench.root / "data/fish.csv")}
    assert list(manifest["notebooks"]) == ["02_adult_parameters", BIOMASS]
    assert manifest["command"] == f"depm run {ONE}"
    assert {"python", "depmlib", "numpy"} <= manifest["versions"].keys()
    assert manifest["files"].keys() == set(digests.files_in(folder)) - {"manifest.json"}
    assert read(folder / "results.json")["estimates"]["mean_weight"]["value"] == 19
    assert load_survey(folder / "parameters.yaml").data == folder / "inputs"
    assert read(folder / f"notebooks/{BIOMASS}.ipynb")["metadata"]["papermill"]["end_time"]
    for name in digests.files_in(folder):
        assert bench.root.name not in (folder / name).read_text("utf-8"), name


def test_the_summary_has_the_headline_the_published_figure_and_doubts(bench):
    bench.survey("2021", "published: {B: 510}\nsimulated: true\n", S=0.8)
    output = bench.run(ONE)
    assert "anchovy/2021 Spawning biomass 500 t 0.250 510 t simulated, 1 DOUBT" in " ".join(output.split())
    assert "Doubt in anchovy/2021: S\n  S is [bold]high[/bold]." in output


def test_it_works_from_any_folder(bench, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    bench.run(bench.root / ONE)
    bench.run(bench.root, "--out", "elsewhere")
    assert bench.biomass("2021") == 4000
    assert (tmp_path / "elsewhere/anchovy/time_series.csv").is_file()


def test_every_fault_of_every_survey_is_named_before_anything_runs(bench):
    bench.survey_with_a_table("2022")
    edit(bench.root / "data/fish.csv", ",18,", ",heavy,")
    bench.survey("2023", "adult: {}\n")
    for output in (bench.run(code=2), depm("check", code=2)):
        assert f"{Path('data/fish.csv')} row 3, weight_g: 'heavy'" in output
        assert "2023.yaml line 9, adult: unknown key. Did you mean `adults`?" in output
    assert not bench.out.exists()


def test_a_missing_table_is_named_once_with_the_faults_of_the_others(bench):
    edit(bench.survey_with_a_table("2021"), "  F: {value: 10000}\n", "")
    edit(bench.root / "data/fish.csv", ",18,", ",heavy,")
    output = bench.run(code=2)
    assert (output.count("the table fecundity is missing"), output.count("'heavy'")) == (1, 1)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("1 / 0", "ZeroDivisionError: division by zero"),
        ("raise EstimationError('no eggs', 'none was caught')", "`): no eggs: none was caught"),
        ("sys.exit(0)", "it called sys.exit(0)"),
        ("os._exit(0)", "the kernel died"),
    ],
)
def test_a_failed_cell_stops_its_own_survey_and_loses_nothing(bench, cell, cause):
    bench.run(ONE)
    before = bench.snapshot("2021")
    bench.survey("2022", P0=200, A=500)
    imports = "import os, sys\nfrom depmlib._shared.errors import EstimationError"
    bench.notebook(BIOMASS, imports, TINY[BIOMASS], f"if settings.year == 2021: {cell}", "print('after')")
    output = bench.run(code=1)
    assert f"anchovy/2021 failed: {BIOMASS}.ipynb, cell [5]" in output
    assert cause in output
    assert "Traceback" not in output
    assert bench.snapshot("2021") == before
    assert bench.biomass("2022") == 4000
    *_, failed, unreached = read(bench.folder("2021", f"base.failed/notebooks/{BIOMASS}.ipynb"))["cells"]
    assert (failed["execution_count"], failed["outputs"][0]["output_type"]) == (5, "error")
    assert unreached["outputs"] == []
    assert "the last attempt failed" in (bench.out / "index.html").read_text("utf-8")

    bench.notebook(BIOMASS, TINY[BIOMASS])
    bench.run(ONE)
    assert [path.name for path in bench.folder("2021").parent.iterdir()] == ["base"]


@pytest.mark.usefixtures("start_method")
def test_a_kernel_that_dies_loses_nothing(bench):
    bench.run(ONE)
    before = bench.snapshot("2021")
    bench.notebook(BIOMASS, "import os; os._exit(0)")
    assert "the kernel died" in bench.run(ONE, code=1)
    assert bench.snapshot("2021") == before


def test_a_fault_of_the_kit_stops_one_survey_only(bench, monkeypatch):
    bench.survey("2022")
    save = build.save_results
    monkeypatch.setattr(build, "save_results", lambda x: 1 / 0 if x.parent.name == "2021" else save(x))
    assert "anchovy/2021 failed: ZeroDivisionError" in bench.run(code=1)
    assert "Traceback" in (bench.folder("2021", "base.failed") / "traceback.txt").read_text("utf-8")
    assert bench.biomass("2022") == 4000


def test_a_notebook_may_not_change_its_inputs(bench):
    bench.notebook("tamper", "open('parameters.yaml', 'a').write('# more')")
    assert "a notebook changed parameters.yaml" in bench.run(ONE, code=1)


def test_own_notebooks_run_after_the_standard_ones_in_name_order(bench):
    bench.notebook("00_first", f"open('order', 'w').write(open('steps/{BIOMASS}.json').read()[0])")
    bench.notebook("second", "open('order', 'a').write('2')")
    bench.run(ONE, "--jobs", 4)
    assert (bench.folder("2021") / "order").read_text("utf-8") == "{2"


def test_a_broken_notebook_is_bad_input(bench):
    write(bench.root / "notebooks/mine.ipynb", "<<<<<<< HEAD")
    assert "mine.ipynb: is not a Jupyter notebook" in bench.run(code=2)


def test_the_series_takes_in_saved_siblings_and_marks_stale_ones(bench):
    series = bench.out / "anchovy/time_series.csv"
    bench.run(ONE)
    assert not series.exists()
    later = bench.survey("1999", S=0.2)
    bench.survey("2021", S=0.4)
    assert "marked as stale" in bench.run(later)
    assert series.read_text("utf-8").split() == ["survey,B,stale", "1999,2000.0,False", "2021,4000.0,True"]
    later.unlink()
    bench.run(ONE)
    assert series.read_text("utf-8").split() == ["survey,B,stale", "2021,1000.0,False"]


def test_a_series_that_failed_leaves_no_old_copy_beside_new_results(bench):
    bench.run()
    bench.survey("2021", S=0.2)
    bench.notebook(SERIES, "1 / 0")
    assert "anchovy/time series failed" in bench.run(code=1)
    assert not (bench.out / "anchovy/time_series.csv").exists()
    assert "4000" in (bench.folder("_series") / "time_series.csv").read_text("utf-8")


def test_an_edited_sibling_is_left_out_of_the_series(bench):
    other = bench.survey("2022")
    bench.run()
    edit(bench.folder("2021") / "results.json", "4000.0", "9000.0")
    assert "is damaged or was edited" in bench.run(other)
    assert "2021" not in (bench.out / "anchovy/time_series.csv").read_text("utf-8")
    assert "9,000" not in (bench.out / "index.html").read_text("utf-8")


def test_the_index_escapes_text_and_marks_simulated_stocks(bench):
    bench.survey("a #1 & b", "stock: <script>alert(1)</script>\nsimulated: true\n", stock="odd")
    bench.run()
    page = (bench.out / "index.html").read_text("utf-8")
    assert "<script>" not in page
    assert "&lt;script&gt;alert(1)&lt;/script&gt; <mark>Simulated data</mark>" in page
    assert page.count("Simulated data") == 1
    assert 'href="odd/a%20%231%20%26%20b/base/results.json"' in page
    assert "4,000 t" in page


@pytest.mark.parametrize("name", ["_series", "report.html", ".."])
def test_a_survey_cannot_take_a_reserved_name(bench, name):
    assert "cannot be the name of an output folder" in bench.run(bench.survey(name), code=2)


def test_two_stocks_or_surveys_cannot_share_a_folder(bench):
    shutil.copytree(bench.root / "params/anchovy", bench.root / "more/Anchovy")
    assert "would share an output folder" in bench.run("params", "more", code=2)
    shutil.copy(ONE, "params/anchovy/2021.yml")
    assert "would share an output folder" in bench.run(ONE, code=2)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["run", "nowhere"], "there is no such file or folder"),
        (["run", "notebooks"], "there are no survey files here"),
        (["run", "--to", "html,odt"], "is not a list of formats"),
        (["run", "--no-report", "--out", ONE], "cannot be used as the output folder"),
        (["verify", "params"], "is not a finished run folder"),
        (["compare", "params"], "Give two run folders"),
    ],
)
def test_a_bad_command_line_is_explained(bench, words, message):
    assert message in depm(*words, code=2)


def test_help_imports_no_library(bench):
    heavy = "{'pandas', 'numpy', 'pydantic', 'papermill'}"
    prelude = f"import atexit, sys; atexit.register(lambda: print('heavy:', {heavy} & sys.modules.keys()))"
    output = bench.start("--help", prelude=prelude).communicate()[0]
    assert "verify" in output
    assert "heavy: set()" in output
