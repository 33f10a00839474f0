"""A notebook's kernel owes nothing to other notebooks or to the user's set-up."""

import sys
from pathlib import Path

import nbformat
import psutil
import pytest
from inprocess import ROOT
from runner.workbench import BIOMASS, TINY, depm, has_ended, read, wait_until, write, write_notebook

from depmlib._runner.kernels import kernel, processes
from depmlib._runner.kernels.kernel import NotebookError, execute_notebook
from depmlib._runner.workspace.notebooks import read_notebook


@pytest.fixture
def spawn(monkeypatch):
    monkeypatch.setenv("DEPM_START_METHOD", "spawn")
    yield
    processes.end_idle()


def outputs(folder, *cells):
    source = write_notebook(folder / "source.ipynb", *cells)
    execute_notebook(source, folder / "done.ipynb", {"word": "it's {x}", "words": ["a=1", "é"]}, folder, 120)
    return [output for cell in read(folder / "done.ipynb")["cells"] for output in cell.get("outputs", ())]


def printed(folder, *cells):
    return "".join("".join(output["text"]) for output in outputs(folder, *cells)).strip()


def test_a_kernel_is_this_interpreter_with_one_blas_thread_and_inline_figures(tmp_path, start_method):
    text, figure = outputs(
        tmp_path,
        "import os, sys; print(word, sys.executable, os.environ['OPENBLAS_NUM_THREADS'], os.getcwd())",
        "import matplotlib.pyplot as plt; plt.plot([1, 2]);",
    )
    assert "".join(text["text"]) == f"it's {{x}} {sys.executable} 1 {tmp_path.resolve()}\n"
    assert "image/png" in figure["data"]


def test_nothing_leaks_from_one_notebook_to_the_next(tmp_path):
    imports = "import os, builtins, numpy as np, pandas as pd, matplotlib as mpl"
    probe = """print("secret" in dir(), hasattr(builtins, "secret"), os.environ.get("SECRET"), np.pi,
        pd.get_option("display.precision"), mpl.rcParams["lines.linewidth"], hash("a"))"""
    spoil = """secret = builtins.secret = os.environ["SECRET"] = "x"; np.pi = 3
pd.set_option("display.precision", 1); mpl.rcParams["lines.linewidth"] = 9"""
    clean = printed(tmp_path, imports, probe)
    assert printed(tmp_path, imports, spoil, probe).startswith("True True x 3 1 9")
    assert printed(tmp_path, imports, probe) == clean


def test_unseeded_random_numbers_differ_as_in_any_new_process(tmp_path):
    draw = "import numpy as np; print(np.random.random())"
    assert printed(tmp_path, draw) != printed(tmp_path, draw)


def test_the_users_profile_and_current_folder_are_ignored(bench, tmp_path, monkeypatch):
    profile = tmp_path / "ipython/profile_default"
    write(profile / "startup/spoil.py", "spoiled = True")
    write(profile / "ipython_config.py", "c.InteractiveShellApp.exec_lines = ['spoiled = True']")
    write(bench.root / "scipy.py", "spoiled = True")
    monkeypatch.setenv("IPYTHONDIR", str(profile.parent))
    bench.notebook("mine", "import scipy; assert 'spoiled' not in [*dir(), *dir(scipy)]")
    process = bench.start("run", "--no-report", prelude="import sys; sys.path.remove('')")
    output = process.communicate()[0]
    assert process.returncode == 0, output
    assert not list(profile.glob("history*"))


def test_a_temporary_folder_too_deep_for_sockets(bench, tmp_path, monkeypatch):
    deep = tmp_path / ("deep" * 25)
    deep.mkdir()
    monkeypatch.setenv("TMPDIR", str(deep))
    process = bench.start("run", "params/anchovy/2021.yaml", "--no-report")
    output = process.communicate()[0]
    assert process.returncode == 0, output
    assert (bench.biomass("2021"), list(deep.iterdir())) == (4000, [])


def test_results_depend_neither_on_jobs_nor_on_what_ran_before(bench):
    bench.notebook(BIOMASS, "import math; math.pi += 1", TINY[BIOMASS].replace('x["P0"]', "math.pi"))
    files = [bench.survey(str(year), W=year) for year in (2021, 2022, 2023)]
    bench.run(files[-1], "--out", "alone")
    bench.run("--jobs", 1, "--out", "serial")
    bench.run("--jobs", 3, "--out", "parallel")
    found = [read(bench.root / x / "anchovy/2023/base/results.json") for x in ("alone", "serial", "parallel")]
    assert found[0] == found[1] == found[2]


def test_a_notebook_gets_lists_and_imports_only_what_is_beside_it(tmp_path, start_method):
    write(tmp_path / "notebooks/helper.py", "value = 7")
    write(tmp_path / "stray.py", "")
    cell = "import helper, importlib.util; print(helper.value, words, importlib.util.find_spec('stray'))"
    source = write_notebook(tmp_path / "notebooks/mine.ipynb", cell)
    execute_notebook(source, source, {"words": ["a=1", "é"]}, tmp_path, 120)
    assert read(source)["cells"][-1]["outputs"][0]["text"] == ["7 ['a=1', 'é'] None\n"]
    assert not list(tmp_path.rglob("__pycache__"))


def test_nothing_that_is_preloaded_fails_unseen(tmp_path):
    cell = "from depmlib._runner.kernels.preload import *; draw_once(); print(set(MODULES) - {*sys.modules})"
    assert printed(tmp_path, "import sys", cell) == "set()"


def test_a_cell_that_asks_for_input_fails_at_once(tmp_path):
    with pytest.raises(NotebookError, match="StdinNotImplementedError"):
        outputs(tmp_path, "input()")


def test_an_error_that_its_cell_allows_is_no_failure(tmp_path):
    notebook = nbformat.read(source := write_notebook(tmp_path / "a.ipynb", "1 / 0", "print(2)"), 4)
    notebook.cells[1].metadata.tags = ["raises-exception"]
    nbformat.write(notebook, source)
    execute_notebook(source, source, {}, tmp_path, 120)
    assert [cell["execution_count"] for cell in read(source)["cells"]] == [1, 2, 3]


def test_spawn_uses_tcp_and_no_group_and_inherits_no_handles_and_leaves_no_child(
    tmp_path, monkeypatch, spawn
):
    monkeypatch.setenv("JPY_PARENT_PID", "1")
    monkeypatch.setenv("JPY_INTERRUPT_EVENT", "4")
    *seen, child = printed(
        tmp_path,
        "import os, subprocess, sys, ipykernel",
        "print(ipykernel.get_connection_info(unpack=True)['transport'])",
        "print([name for name in os.environ if name.startswith('JPY_')])",
        "print(hasattr(os, 'getpgrp') and os.getpgrp() == os.getpid())",
        "print(subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(200)']).pid)",
    ).split()
    assert seen == ["tcp", "[]", "False"]
    wait_until(lambda: not psutil.pid_exists(int(child)) or has_ended(psutil.Process(int(child))), 20)


def test_an_unknown_start_method_is_refused(bench, monkeypatch):
    monkeypatch.setenv("DEPM_START_METHOD", "spwan")
    assert "DEPM_START_METHOD: 'spwan' is not a start method" in bench.run(code=2)


def test_only_a_packaged_notebook_that_ended_well_leaves_its_kernel_and_only_to_another(
    tmp_path, monkeypatch, spawn
):
    cells = (
        "import os, warnings, matplotlib as mpl; assert not os.path.exists('fail'); print(os.getpid())",
        "print('secret' in dir(), len(In), mpl.rcParams['lines.linewidth'], os.path.basename(os.getcwd()))",
        "secret = mpl.rcParams['lines.linewidth'] = 9; warnings.simplefilter('error')",
    )
    digest = read_notebook(write_notebook(tmp_path / "packaged.ipynb", *cells)).digest
    monkeypatch.setattr(kernel, "_packaged_digests", lambda: {digest})
    first, *seen = printed(tmp_path / "a", *cells).split()
    assert seen == ["False", "5", "1.5", "a"]
    assert tmp_path not in Path(psutil.Process(int(first)).cwd()).parents
    edited = printed(tmp_path / "b", *cells, "pass").split()[0]
    assert edited != first and not psutil.pid_exists(int(edited))
    assert printed(tmp_path / "c", *cells).split() == [first, "False", "5", "1.5", "c"]
    write(tmp_path / "d/fail", "")
    with pytest.raises(NotebookError, match=r"cell \[3\].*AssertionError"):
        printed(tmp_path / "d", *cells)
    assert not psutil.pid_exists(int(first))


def test_every_example_is_the_same_from_one_kept_kernel(examples, tmp_path, spawn):
    """The `examples` had a fresh process for each notebook, or kept kernels in another order."""
    before = set(psutil.Process().children())
    depm("run", ROOT / "params", "--no-report", "--jobs", 1, "--out", tmp_path)
    assert not [x for x in set(psutil.Process().children()) - before if "spawn_main" in " ".join(x.cmdline())]
    compared = 0
    for manifest in examples.glob("*/*/base/manifest.json"):
        again = tmp_path / manifest.relative_to(examples)
        theirs, ours = read(manifest)["files"], read(again)["files"]
        assert ours.keys() == theirs.keys()
        for name in theirs:
            if name.endswith(".ipynb"):
                shown = [
                    [
                        (cell.get("execution_count"), cell.get("outputs"))
                        for cell in read(x.parent / name)["cells"]
                    ]
                    for x in (manifest, again)
                ]
                assert shown[0] == shown[1], again.parent / name
                compared += 1
            elif not name.startswith("inputs/"):
                assert ours[name] == theirs[name], again.parent / name
    assert compared > 20
