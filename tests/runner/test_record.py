"""A run whose results are replaced is kept, and so is every file that the kit did not write."""

import shutil

import pytest
from runner.workbench import BIOMASS, TINY, depm, read, write

from depmlib._shared import digests

ONE = "params/anchovy/2021.yaml"


def versions(bench, survey="2021"):
    return sorted(bench.folder(survey, "base.versions").glob("*"))


def kept(bench):
    files = (path for path in bench.out.glob("**/*.edited/*/**/*") if path.is_file())
    return {path.name: path.read_text("utf-8") for path in files}


def test_a_revised_run_is_kept_whole_with_the_series_of_its_time(bench):
    bench.run()
    before = [bench.snapshot(name) for name in ("2021", "_series")]
    bench.survey("2021", S=0.2)
    output = bench.run()
    assert "Revised: anchovy/2021 was 4,000 t (CV 0.250), and is now 2,000 t (CV 0.250)." in output
    assert (
        "What changed: given.S.value from 0.1 to 0.2\n  Effect on the biomass: Spawning fraction −50%"
        in output
    )
    (old,), (old_series,) = versions(bench), versions(bench, "_series")
    assert [digests.of_folder(folder) for folder in (old, old_series)] == before
    depm("verify", old)
    for pair in ((old, bench.folder("2021")), (old_series, bench.folder("_series"))):
        assert "Spawning biomass 4,000 t 2,000 t −0.6931" in " ".join(depm("compare", *pair).split())
    page = (bench.out / "index.html").read_text("utf-8")
    assert f'4,000 t, CV 0.250 <a href="anchovy/2021/base.versions/{old.name}/results.json"' in page
    assert "This figure revises the 4,000 t of" in page


def test_only_other_results_make_a_version_and_only_another_headline_a_revision(bench):
    def revised():
        earlier = read(bench.folder("2021") / "manifest.json")["revises"]
        return len(versions(bench)), earlier and earlier["quoted"]["value"]

    bench.run(ONE)
    bench.run(ONE, "--force")
    assert revised() == (0, None)
    bench.run(bench.survey("2021", S=0.2))
    bench.run(ONE, "--force")
    assert revised() == (1, 4000)
    assert "with the same headline" in bench.run(bench.survey("2021", S=0.4, W=40))
    assert revised() == (2, 4000)
    bench.run(bench.survey("2021"))
    assert revised() == (3, 2000)


@pytest.mark.parametrize("name", ["notes.txt", "results.json", "inputs/fish.csv", "manifest.json", ".hidden"])
def test_a_folder_of_the_users_is_never_replaced(bench, name):
    theirs = write(bench.folder("2021", "final") / name, "mine")
    assert "is not a run folder" in bench.run("--scenario", "final", "--set", "year=2020", code=2)
    assert theirs.read_text("utf-8") == "mine"


def test_the_users_files_survive_wherever_they_were_put(bench):
    write(bench.out / "index.html", "our page")
    write(bench.out / "anchovy/time_series.csv", "our series")
    untouched = write(bench.out / "anchovy/survey.dat", "our index")
    bench.run()
    write(bench.folder("2021") / ".notes/hidden", "hidden")
    bench.notebook(BIOMASS, "1 / 0")
    bench.run(ONE, code=1)
    write(bench.folder("2021", f"base.failed/notebooks/{BIOMASS}.ipynb"), "mended")
    backup = shutil.copytree(bench.folder("2021"), bench.folder("2021", "base.previous"))
    write(backup / "why.txt", "backup")
    bench.notebook(BIOMASS, TINY[BIOMASS])
    bench.run(bench.survey("2021", S=0.2))
    assert set(kept(bench).values()) == {"our page", "our series", "hidden", "mended", "backup"}
    assert untouched.read_text("utf-8") == "our index"
