"""A notebook's kernel owes nothing to other notebooks or to the user's set-up."""

import sys

import pytest
from run.workbench import BIOMASS, TINY, read, write, write_notebook

from depmlib._kernels import processes
from depmlib._kernels.kernel import execute_notebook


def outputs(folder, *cells):
    source = write_notebook(folder / "source.ipynb", *cells)
    execute_notebook(source, folder / "done.ipynb", {"word": "it's {x}"}, folder, 120)
    return [output for cell in read(folder / "done.ipynb")["cells"] for output in cell["outputs"]]


def printed(folder, *cells):
    return "".join("".join(output["text"]) for output in outputs(folder, *cells)).strip()


@pytest.mark.parametrize("method", sorted({processes.START_METHOD, "spawn"}))
def test_a_kernel_is_this_interpreter_with_one_blas_thread_and_inline_figures(tmp_path, monkeypatch, method):
    monkeypatch.setattr(processes, "START_METHOD", method)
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
