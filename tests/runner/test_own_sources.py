"""What a workspace adds to a run: notebooks, their defaults, modules and words."""

import shutil

import pytest
from runner.workbench import BIOMASS, TINY, depm, edit, read, write

from depmlib._shared.sources import packaged

ONE = "params/anchovy/2021.yaml"


def test_overrides_left_in_a_notebook_neither_reach_a_run_nor_change_it(bench):
    notebook = bench.notebook(BIOMASS, "assert overrides == []", TINY[BIOMASS])
    edit(notebook, '"run_folder = ', r'"overrides = []  # as --set\nrun_folder = ')
    bench.run(ONE)
    edit(notebook, "overrides = []", r"overrides = [\n  'given.S.value=0.2',  # try\n  \"a=[1, 2]\",\n]")
    assert bench.states(ONE) == {"anchovy/2021": "unchanged"}
    bench.run(ONE, "--force")
    depm("verify", bench.folder("2021"))


@pytest.mark.parametrize(
    ("cell", "owner"),
    [
        ('step = depm.open_step(\n    "01_egg_production", survey_file)', "01_egg_production"),
        ("series = depm.open_series(stock)", "07_time_series"),
        ("step = depm.open_step('mine', survey_file)", "mine"),
    ],
)
def test_a_stray_copy_of_a_notebook_is_refused(bench, cell, owner):
    bench.notebook("mine", "step = depm.open_step('mine', survey_file)\n# open_step('01_egg_production')")
    bench.notebook("mine-Copy1", cell)
    for output in (bench.run(code=2), depm("check", code=2)):
        assert f"mine-Copy1.ipynb: opens the step {owner}, and would overwrite" in output
        assert "problems" not in output


def test_only_words_that_differ_are_inputs(bench):
    words = shutil.copytree(packaged().reports / "words", bench.root / "reports/words")
    general = words / "general.yaml"
    general.write_bytes(general.read_bytes().replace(b"\n", b"\r\n"))
    edit(words / "quantities.yaml", "label: Spawning biomass", "label: Biomasa desovante")
    bench.run()
    for name in ("2021", "_series"):
        inputs = read(bench.folder(name) / "manifest.json")["inputs"]
        assert [x for x in inputs if x.startswith("words/")] == ["words/quantities.yaml"]
    page = (bench.out / "index.html").read_text("utf-8")
    assert ("Biomasa desovante" in page, "Spawning biomass" in page) == (True, False)
    write(general, "phrases: [")
    assert "general.yaml line" in bench.run(code=2)


def test_a_module_beside_the_notebooks_is_imported_kept_and_tracked(bench):
    helper = write(bench.root / "notebooks/helper.py", "FACTOR = 2")
    write(bench.root / "notebooks/tools/__init__.py", "")
    write(bench.root / "notebooks/tools/offset.txt", "10")
    bench.notebook(
        "mine",
        "import helper, importlib.resources as found",
        "offset = int(found.read_text('tools', 'offset.txt'))",
        "open('mine.csv', 'w').write(str(helper.FACTOR + offset))",
    )
    bench.run(ONE)
    write(helper, "FACTOR = 3")
    assert bench.states(ONE) == {"anchovy/2021": "executed"}
    folder = bench.folder("2021")
    assert (folder / "mine.csv").read_text("utf-8") == "13"
    assert len(read(folder / "manifest.json")["inputs"]) == 3
    shutil.rmtree(bench.root / "notebooks")
    depm("verify", folder)
    write(folder / "notebooks/helper.py", "FACTOR = 4")
    output = depm("verify", folder, code=1)
    assert "Edited input: notebooks/helper.py" in output
    assert "recomputed 14" in output
