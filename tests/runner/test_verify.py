"""`depm verify` on a run that has been moved away from its workspace."""

import json
import shutil
from pathlib import Path

import pytest
from runner.workbench import BIOMASS, SERIES, TINY, depm, edit, read, write

from depmlib._runner.run.agreement import Agreement
from depmlib._runner.run.corrections import corrections
from depmlib._runner.store.manifest import holds, open_run
from depmlib._shared import digests


@pytest.fixture
def moved(bench, tmp_path, monkeypatch):
    bench.run(bench.survey_with_a_table("2021"))
    monkeypatch.chdir(tmp_path)
    folder = bench.folder("2021").rename(tmp_path / "received")
    shutil.rmtree(bench.root)
    return folder


def change_manifest(folder, change):
    manifest = read(folder / "manifest.json")
    change(manifest)
    write(folder / "manifest.json", json.dumps(manifest))


def forge(folder, name, old, new):
    """Edit a file, and its hash to match."""
    edit(folder / name, old, new)
    change_manifest(folder, lambda manifest: manifest["files"].update({name: digests.of_file(folder / name)}))


@pytest.mark.usefixtures("start_method")
def test_a_good_run_is_verified_and_left_as_it_was(moved):
    before = digests.of_folder(moved)
    output = depm("verify", moved)
    assert output.index("Now executing this folder's 2 notebook(s)") < output.index("Compared 19 numbers")
    assert output.endswith("relative tolerance of 1e-06: all agree.\nVERIFIED\n")
    assert digests.of_folder(moved) == before


@pytest.mark.parametrize(
    ("name", "old", "new", "named", "effect"),
    [
        ("inputs/fish.csv", ",18,", ",22,", "Edited input: inputs/fish.csv", "saved 19.0, recomputed 21.0"),
        ("parameters.yaml", "value: 0.5", "value: 0.25", "given.R.value was 0.5 and is 0.25", "8000"),
        (f"notebooks/{BIOMASS}.ipynb", "] / (", "] / 2 / (", ".ipynb (its cells)", "recomputed 2000"),
        (f"notebooks/{BIOMASS}.ipynb", '"completed"', '"x"', "(its outputs, not its cells)", "all agree"),
        ("results.json", "4000.0", "4100.0", "Edited result: results.json", "estimates.B.value: saved 4100"),
        ("tables/biomass.csv", "4000.0", "1", "Edited result: tables/biomass.csv", "row 2, value: saved 1"),
    ],
)  # fmt: skip
def test_each_kind_of_edit_is_named_with_its_effect(moved, name, old, new, named, effect):
    edit(moved / name, old, new)
    output = depm("verify", moved, code=1)
    assert named in output
    assert effect in output
    assert "NOT VERIFIED" in output


def test_a_forged_hash_is_caught_by_the_numbers_within_the_tolerance(moved):
    forge(moved, "results.json", "4000.0", "4000.04")
    output = depm("verify", moved, code=1)
    assert "Edited" not in output
    assert "NOT VERIFIED: the results differ." in output
    depm("verify", moved, "--tolerance", "1e-4")


def test_a_missing_input_is_named(moved):
    (moved / "inputs/fish.csv").unlink()
    assert "Missing input: inputs/fish.csv" in depm("verify", moved, code=1)


def test_other_versions_are_named_but_refute_nothing(moved):
    change_manifest(moved, lambda manifest: manifest["versions"].update(numpy="1.0"))
    assert f"numpy was 1.0 and is {digests.versions()['numpy']}" in depm("verify", moved)


def test_a_manifest_cannot_lead_outside_its_folder(moved):
    change_manifest(moved, lambda manifest: manifest["inputs"].update({"../outside.csv": "0"}))
    assert "must stay inside the run folder" in depm("verify", moved, code=2)


def test_a_time_series_can_be_verified(bench):
    bench.run()
    forge(bench.folder("_series"), "time_series.csv", "4000", "5000")
    assert "time_series.csv row 2, B: saved 5000.0" in depm("verify", bench.folder("_series"), code=1)


@pytest.mark.parametrize(
    ("fresh", "agrees"),
    [
        ("new,value,name\n1,4000,B\n", True),
        ("new,value,name\n4000,4001,B\n", False),
        ("name,other\nB,4000\n", False),
        ("name,value\nB,4000\nW,20\n", False),
        (None, False),
    ],
)
def test_a_later_release_may_add_a_table_or_a_column_and_nothing_else(tmp_path, fresh, agrees):
    saved, again = write(tmp_path / "saved.csv", "name,value\nB,4000\n"), tmp_path / "fresh.csv"
    if fresh:
        write(again, fresh)
    later, same = Agreement(1e-6, other_release=True), Agreement(1e-6)
    for agreement in (later, same):
        agreement.files("added.csv", tmp_path / "absent.csv", saved)
        agreement.files("biomass.csv", saved, again)
    assert (not later.faults) == agrees
    assert {fault.split()[0].rstrip(":") for fault in same.faults} == {"added.csv", "biomass.csv"}


def test_the_files_for_assessment_models_are_handed_on_and_verified(bench):
    cell = "open('survey.dat', 'w').write('Eggs\\n2021 2021\\n1 4000.0  # t\\n')"
    bench.notebook(SERIES, TINY[SERIES], cell)
    bench.run()
    series = bench.folder("_series")
    assert (bench.out / "anchovy/survey.dat").read_bytes() == (series / "survey.dat").read_bytes()
    assert '_series/base/survey.dat">SAM</a>' in (bench.out / "index.html").read_text("utf-8")
    forge(series, "survey.dat", "4000", "5000")
    assert "survey.dat row 3, column 2: saved 5000.0" in depm("verify", series, code=1)


@pytest.mark.parametrize("line_end", [b"\r\n", b"\n"])
def test_line_ends_that_git_converted_are_named_and_are_no_edit(bench, line_end):
    file = bench.survey_with_a_table("2021")
    fish = bench.root / "data/fish.csv"
    fish.write_bytes(b"\r\n".join(fish.read_bytes().splitlines()))
    bench.run(file)
    folder = bench.folder("2021")
    for path in (folder / name for name in digests.files_in(folder)):
        path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", line_end))
    output = depm("verify", folder)
    assert ("Only the line ends differ" in output, "Edited" in output) == (True, False)
    assert bench.states(file) == {"anchovy/2021": "unchanged"}


def test_converted_line_ends_damage_a_file_that_is_not_text(tmp_path):
    for start in (b"%PDF-1.7", b"\x89PNG\0"):
        (tmp_path / "file").write_bytes(start + b"\r\n")
        assert not holds(tmp_path / "file", digests.of_bytes(start + b"\n"))


def test_another_depmlib_is_allowed_more_and_says_so(moved):
    forge(moved, "results.json", "4000.0", "4000.3")
    depm("verify", moved, code=1)
    change_manifest(moved, lambda manifest: manifest.update(library="another"))
    assert "may differ by 0.0001 of its column's largest value" in depm("verify", moved)
    depm("verify", moved, "--tolerance", "1e-7", code=1)


@pytest.mark.parametrize(("off", "faults"), [(0.09, 0), (0.11, 2)])
def test_a_column_and_an_estimate_set_the_scale_of_a_small_number(tmp_path, off, faults):
    agreement = Agreement(1e-4)
    tables = [write(tmp_path / f"{x}.csv", f"effect\n-1000\n{x}\n") for x in (0.0, off)]
    agreement.files("influence.csv", *tables)
    agreement.values("B", {"value": 1000, "lower": 0.0}, {"value": 1000, "lower": off})
    assert len(agreement.faults) == faults
    agreement.values("B", {"value": 1000, "cv": 0.2}, {"value": 1000, "cv": 0.2001})
    assert len(agreement.faults) == faults + 1


def test_what_was_corrected_since_an_older_run_is_said():
    runs = Path(__file__).parents[1] / "promises/workspace-2/runs"
    series, survey = open_run(runs / "series"), open_run(runs / "2024")
    (month,) = corrections(series, ["stock_synthesis.txt row 1, column 2: saved 7.99, recomputed 8.0"])
    assert "gives 8.00" in month
    assert not list(corrections(survey, ["stock_synthesis.txt row 1, column 4: saved 1.0, recomputed 2.0"]))
    survey.manifest.formats = ["html"]
    (change,) = corrections(survey, [])
    assert "the test of change has been corrected" in change
    given = survey.manifest.parameters["given"]
    given["S"] = given.pop("Z")
    survey.results["estimates"]["B_bias"] = {}
    assert "s²/k" in next(corrections(survey, []))
