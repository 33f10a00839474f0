"""Content alone decides what runs again."""

import os
import shutil

import pytest
from runner.workbench import BIOMASS, SERIES, TINY, edit, write

from depmlib._shared import digests

EVERYTHING = {"anchovy/2021", "anchovy/2022", "anchovy/_series"}


@pytest.fixture
def done(bench):
    bench.survey_with_a_table("2022")
    assert executed(bench) == EVERYTHING
    return bench


def executed(bench, *words):
    states = bench.states(*words)
    assert states.keys() == EVERYTHING
    return {name for name, state in states.items() if state == "executed"}


def test_file_times_comments_and_unused_files_change_nothing(done):
    edit(done.root / "params/anchovy/2021.yaml", "given:", "scenarios: {a: {year: 2000}}\ngiven: # note")
    done.notebook(BIOMASS, TINY[BIOMASS])  # The same cells with new ids.
    edit(done.root / f"notebooks/{BIOMASS}.ipynb", 'run_folder = \\".', 'run_folder = \\"elsewhere')
    write(done.root / "data/notes.txt", "unused")
    for path in done.root.rglob("*"):
        os.utime(path, (1e9, 1e9))
    before = digests.of_folder(done.out)
    assert executed(done) == set()
    assert digests.of_folder(done.out) == before
    assert executed(done, "--force") == EVERYTHING


def test_each_kind_of_edit_runs_what_depends_on_it(done):
    edit(done.root / "params/anchovy/2021.yaml", "value: 20", "value: 30")
    assert executed(done) == {"anchovy/2021", "anchovy/_series"}
    assert done.biomass("2021") == 6000

    table = done.root / "data/fish.csv"
    stamp = table.stat()
    edit(table, ",18,", ",19,")
    os.utime(table, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert executed(done) == {"anchovy/2022", "anchovy/_series"}

    done.notebook("02_adult_parameters", TINY["02_adult_parameters"], "pass")
    assert executed(done) == {"anchovy/2022"}
    done.notebook(SERIES, TINY[SERIES], "pass")
    assert executed(done) == {"anchovy/_series"}
    write(done.root / "params/anchovy/stock.yaml", "species: Engraulis\n")
    assert executed(done) == EVERYTHING


def test_library_code_and_package_versions_count(done, tmp_path, monkeypatch):
    package = tmp_path / "package"
    method, report = write(package / "_methods/a.py", "1"), write(package / "_report/b.py", "1")
    monkeypatch.setattr(digests, "PACKAGE", package)
    monkeypatch.setattr(digests, "library", digests.library.__wrapped__)
    done.run()
    rendering = digests.library(rendering=True)
    write(report, "2")
    assert executed(done) == set()
    assert digests.library(rendering=True) != rendering
    write(method, "2")
    assert executed(done) == EVERYTHING
    monkeypatch.setitem(digests.versions(), "numpy", "99")
    assert executed(done) == EVERYTHING


def test_a_damaged_run_is_not_trusted_and_edits_are_kept(done):
    folder = done.folder("2021")
    (folder / "tables/biomass.csv").unlink()
    assert executed(done) == {"anchovy/2021"}
    write(folder / "manifest.json", "{")
    assert executed(done) == {"anchovy/2021"}
    (whole,) = done.out.glob("anchovy/2021/base.edited/*")
    assert {"manifest.json", "results.json", "parameters.yaml"} < {path.name for path in whole.iterdir()}
    shutil.rmtree(whole)
    edit(folder / "results.json", "4000.0", "9000.0")
    write(folder / "my notes.txt", "mine")
    write(done.out / "anchovy/time_series.csv", "edited")
    assert "are kept in" in done.run()
    assert done.biomass("2021") == 4000
    kept = {path.name for path in done.out.glob("anchovy/*/base.edited/*/*")}
    assert kept == {"results.json", "my notes.txt", "time_series.csv"}


def test_an_unchanged_run_imports_no_pandas_and_starts_no_process(done):
    heavy = "{'pandas', 'numpy', 'papermill', 'psutil'}"
    prelude = f"import atexit, sys; atexit.register(lambda: print('heavy:', {heavy} & sys.modules.keys()))"
    output = done.start("run", "--no-report", prelude=prelude).communicate()[0]
    assert output.count("unchanged") == 3
    assert "heavy: set()" in output
