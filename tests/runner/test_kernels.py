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


def outputs(folder, *cells):
    source = write_notebook(folder / "source.ipynb", *cells)
    execute_notebook(source, folder / "done.ipynb", {"word": "it's {x}", "words": ["a=1", "é"]}, folder, 120)
    return [output for cell in read(folder / "done.ipynb")["cells"] for output in cell.get("outputs", ())]


def printed(folder, *cells):
    return "".join("".join(output["text"]) for output in outputs(folder, *cells)).strip()


def test_a_kernel_is_this_interpreter_with_one_blas_thread_and_inline_figures(tmp_path):
    for _ in range(2):
        text, figure = outputs(
            tmp_path,
            "import os, sys; print(word, sys.executable, os.environ['OPENBLAS_NUM_THREADS'], os.getcwd())",
            "import matplotlib.pyplot as plt; plt.plot([1, 2]);",
        )
        assert "".join(text["text"]) == f"it's {{x}} {sys.executable} 1 {tmp_path.resolve()}\n"
        assert "image/png" in figure["data"]


IMPORTS = "import builtins, os, random, sys, warnings, matplotlib as mpl, numpy as np, pandas as pd"
#: What a notebook may do, and an expression that would tell the next notebook of it.
RESET = {
    "secret = 1": "'secret' in dir(), len(In)",
    "os.environ['SECRET'] = 'x'; del os.environ['MPLBACKEND']": "sorted(os.environ)",
    "sys.path.append('elsewhere')": "sys.path",
    "os.chdir('..')": "os.getcwd()",
    "warnings.simplefilter('error')": "warnings.filters[0]",
    "mpl.rcParams['lines.linewidth'] = 9": "mpl.rcParams['lines.linewidth']",
    "pd.options.display.precision = 1": "pd.Series([0.123]).to_string()",
    "np.seterr(all='raise'); np.set_printoptions(precision=1)": "np.geterr(), np.array([0.123])",
    "import helper; helper.calls.append(1)": "__import__('helper').calls",
    "import pydoc; pydoc.locate('found.calls').append(1)": "__import__('pydoc').locate('found.calls')",
}


def test_settings_and_the_workspaces_modules_are_reset_for_the_next_notebook(tmp_path):
    write(tmp_path / "helper.py", "calls = []")
    write(tmp_path / "found.py", "calls = []")
    processes.end_idle()
    probe = "\n".join(f"print({expression})" for expression in ("os.getpid()", *RESET.values()))
    clean = printed(tmp_path, IMPORTS, probe).splitlines()
    spoiled = printed(tmp_path, IMPORTS, "\n".join([*RESET, probe])).splitlines()
    assert [old == new for old, new in zip(clean, spoiled, strict=True)] == [True] + [False] * len(RESET)
    assert printed(tmp_path, IMPORTS, probe).splitlines() == clean


def test_unseeded_random_numbers_owe_nothing_to_an_earlier_seed(tmp_path):
    cells = IMPORTS, "print(np.random.random(), random.random()); np.random.seed(1); random.seed(1)"
    _, first, second = (printed(tmp_path, *cells).split() for _ in range(3))
    assert not set(first) & set(second)


#: What cannot be undone, and the name under which it is noticed.
TRACES = {
    "np.pi = 3": "numpy.pi",
    "builtins.secret = 1": "builtins.secret",
    "pd.Series.mean = pd.Series.median": "Series.mean",
    "del pd.DataFrame.kurt": "DataFrame.kurt",
    "import scipy.stats; scipy.stats.gumbel_r.cdf = abs": "gumbel_r.cdf",
    "import colorsys; colorsys.ONE_THIRD = 0.3": "colorsys.ONE_THIRD",
    "import patcher": "wave.WAVE_FORMAT_PCM",
    "from depmlib._shared import quantities; quantities.SIGNS['S'] = 1": "SIGNS",
    "from depmlib._notebook import display; display._NO_MATHS = ''": "display._NO_MATHS",
    "import scipy.constants as c; c.physical_constants['Planck constant'] = 1": "physical_constants",
    "import pytest": "pytest",
    "import threading; threading.Timer(200, print).start()": "a thread",
    "import subprocess; subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(99)'])": "a process",
    "import decimal; decimal.getcontext().prec = 2": "the decimal context",
    "%precision 2": "an IPython command",
}


def test_a_kernel_with_a_trace_that_cannot_be_undone_runs_nothing_more(tmp_path, caplog):
    write(tmp_path / "patcher.py", "import wave; wave.WAVE_FORMAT_PCM = 7")
    with caplog.at_level("INFO", "papermill"):
        kernel_id = printed(
            tmp_path, IMPORTS, *(f"{cell}\npass" for cell in TRACES), "print(os.getpid())"
        ).split()[-1]
    (message,) = [message for message in caplog.messages if "has ended its kernel" in message]
    assert [name for name in TRACES.values() if name not in message] == []
    assert not psutil.pid_exists(int(kernel_id))
    assert printed(tmp_path, IMPORTS, "print(np.pi)").startswith("3.14")


def test_edited_notebooks_share_one_kernel(tmp_path, monkeypatch):
    """If a library's own doings were taken for traces, every notebook would pay for a new process."""
    monkeypatch.setattr(kernel, "_is_packaged", lambda _: False)
    started, start = [], processes.KernelProcess
    monkeypatch.setattr(processes, "KernelProcess", lambda: started.append(1) or start())
    processes.end_idle()
    depm("run", ROOT / "params/simulated-stations/2021.yaml", "--no-report", "--jobs", 1, "--out", tmp_path)
    assert len(started) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere, workers cannot find a cell's function")
def test_a_notebook_can_use_multiprocessing(tmp_path):
    cell = """import concurrent.futures, multiprocessing
def square(x):
    return x * x
if sys.version_info >= (3, 14):
    multiprocessing.set_start_method("fork")
with multiprocessing.Pool(2) as pool:
    print(pool.map(square, [1, 2]))
with concurrent.futures.ProcessPoolExecutor(2) as pool:
    print(list(pool.map(square, [3, 4])))"""
    assert printed(tmp_path, "import sys", cell) == "[1, 4]\n[9, 16]"


def test_no_printed_text_is_lost_while_the_command_is_busy(tmp_path, monkeypatch):
    """The command reads nothing until the cell has printed more than ZeroMQ and the system would queue."""
    process_message = kernel.PapermillNotebookClient.process_message

    def late(client, message, *arguments):
        if message["msg_type"] == "stream":
            wait_until((tmp_path / "printed").exists)
        return process_message(client, message, *arguments)

    monkeypatch.setattr(kernel.PapermillNotebookClient, "process_message", late)
    cell = "for line in range(4000): print(line, 'x' * 4000, flush=True)\nopen('printed', 'w').close()"
    assert printed(tmp_path, cell).split()[::2] == [str(line) for line in range(4000)]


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


def test_a_notebook_gets_lists_and_imports_only_what_is_beside_it(tmp_path):
    write(tmp_path / "notebooks/helper.py", "value = 7")
    write(tmp_path / "stray.py", "")
    cell = "import helper, importlib.util; print(helper.value, words, importlib.util.find_spec('stray'))"
    source = write_notebook(tmp_path / "notebooks/mine.ipynb", cell)
    execute_notebook(source, source, {"words": ["a=1", "é"]}, tmp_path, 120)
    assert read(source)["cells"][-1]["outputs"][0]["text"] == ["7 ['a=1', 'é'] None\n"]
    assert not list(tmp_path.rglob("__pycache__"))


def test_nothing_that_is_preloaded_fails_unseen(tmp_path):
    cell = "from depmlib._runner.kernels.kernel_app import PRELOADED; print(set(PRELOADED) - {*sys.modules})"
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


def test_a_kernel_inherits_no_handles_and_leaves_no_child(tmp_path, monkeypatch):
    processes.end_idle()
    monkeypatch.setenv("JPY_PARENT_PID", "1")
    monkeypatch.setenv("JPY_INTERRUPT_EVENT", "4")
    *seen, child = printed(
        tmp_path,
        "import os, subprocess, sys",
        "print([name for name in os.environ if name.startswith('JPY_')])",
        "print(subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(200)']).pid)",
    ).split()
    assert seen == ["[]"]
    wait_until(lambda: not psutil.pid_exists(int(child)) or has_ended(psutil.Process(int(child))), 20)


def test_an_unknown_start_method_is_refused(bench, monkeypatch):
    monkeypatch.setenv("DEPM_START_METHOD", "spwan")
    assert "DEPM_START_METHOD: 'spwan' is not a start method" in bench.run(code=2)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_the_released_start_methods_are_accepted(bench, monkeypatch, method):
    monkeypatch.setenv("DEPM_START_METHOD", method)
    assert ("no longer" in bench.run()) == (method == "fork")
    assert bench.biomass("2021") == 4000


def test_a_kernel_leaves_the_runs_folder_and_ends_with_a_failure(tmp_path):
    processes.end_idle()
    kernel_id = int(printed(tmp_path, "import os; print(os.getpid())"))
    assert tmp_path not in [Path(cwd := psutil.Process(kernel_id).cwd()), *Path(cwd).parents]
    with pytest.raises(NotebookError, match=r"cell \[3\].*ZeroDivisionError"):
        printed(tmp_path, "1 / 0")
    assert not psutil.pid_exists(kernel_id)


def test_every_example_is_the_same_from_one_kept_kernel(examples, tmp_path):
    """The `examples` had several kernels, which took the notebooks in another order."""
    processes.end_idle()
    depm("run", ROOT / "params", "--no-report", "--jobs", 1, "--out", tmp_path)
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
