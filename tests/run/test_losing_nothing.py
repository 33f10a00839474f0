"""A kill, Ctrl-C, a full disk, a hang or a second run leaves the last good run whole, and no kernel."""

import errno
import os
import signal
import sys
from pathlib import Path

import psutil
import pytest
from run.workbench import BIOMASS, TINY, has_ended, wait_until, write

from depmlib._store import folders

ONE = "params/anchovy/2021.yaml"
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")
SPAWN = "from depmlib._kernels import processes; processes.START_METHOD = 'spawn'"


@pytest.fixture
def good(bench):
    """The hashes of a good run, whose parameters have since changed."""
    bench.run(ONE)
    bench.survey("2021", S=0.2)
    return bench.snapshot("2021")


def stick(bench):
    """Add a cell that starts a child, says who it is, then holds the interpreter's lock in C code."""
    flag = bench.root / "stuck"
    cell = f"""\
import os, subprocess, sys
subprocess.Popen([sys.executable, "-c", "import time; time.sleep(120)"])
open({str(flag)!r}, "w").write(str(os.getpid()))
sum(range(10**11))"""
    bench.notebook(BIOMASS, TINY[BIOMASS], cell)
    return lambda: int((flag.exists() and flag.read_text("utf-8")) or 0)


def leftovers(bench):
    return sorted(path.name for path in bench.folder("2021").parent.iterdir() if path.name != "base")


@posix
@pytest.mark.parametrize(
    ("name", "prelude"), [("SIGKILL", ""), ("SIGKILL", SPAWN), ("SIGINT", ""), ("SIGTERM", "")]
)
def test_a_kill_or_ctrl_c(bench, good, name, prelude):
    kernel = stick(bench)
    prelude += "\nimport signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    process = bench.start("run", ONE, "--no-report", prelude=prelude, start_new_session=True)
    wait_until(kernel)
    family = psutil.Process(process.pid).children(recursive=True)
    assert kernel() in [member.pid for member in family]
    # A terminal sends Ctrl-C to the whole group.
    (os.killpg if name == "SIGINT" else os.kill)(process.pid, getattr(signal, name))
    output = process.communicate(timeout=60)[0]
    wait_until(lambda: all(map(has_ended, family)), seconds=20)
    assert bench.snapshot("2021") == good
    if name == "SIGKILL":
        assert leftovers(bench) == ["base.staging"]
    else:
        assert (process.returncode, leftovers(bench)) == (130, [])
        assert output == "Interrupted. Every saved run is whole.\n"

    bench.notebook(BIOMASS, TINY[BIOMASS])
    bench.run(ONE)
    assert (bench.biomass("2021"), leftovers(bench)) == (2000, [])


def test_a_cell_that_hangs(bench, good):
    kernel = stick(bench)
    assert "cell [4] (`import os, subprocess, sys`): it was still running after 3 s" in bench.run(
        ONE, "--timeout", 3, code=1
    )
    assert not psutil.pid_exists(kernel())
    assert (bench.snapshot("2021"), leftovers(bench)) == (good, ["base.failed"])


def test_a_kill_between_the_two_renames_of_a_system_with_no_swap(bench, good):
    prelude = """\
import os, pathlib
from depmlib._store import folders
folders._exchange = lambda *paths: False
rename = pathlib.Path.rename
pathlib.Path.rename = lambda old, new: os._exit(9) if old.name == "base.staging" else rename(old, new)"""
    assert bench.start("run", ONE, "--no-report", prelude=prelude).wait() == 9
    assert leftovers(bench) == ["base.previous", "base.staging"]
    bench.survey("2021")
    assert bench.states(ONE) == {"anchovy/2021": "unchanged"}
    assert (bench.snapshot("2021"), leftovers(bench)) == (good, [])


def test_a_refused_rename_puts_the_old_run_back(bench, good, monkeypatch):
    """As on Windows, while a program has a file open."""
    rename = Path.rename

    def refuse(old, new):
        if old.name == "base.staging":
            raise PermissionError(errno.EACCES, "Access is denied", str(old))
        return rename(old, new)

    monkeypatch.setattr(folders, "_exchange", lambda *paths: False)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", refuse)
        assert "Access is denied" in bench.run(ONE, code=1)
    assert (bench.snapshot("2021"), leftovers(bench)) == (good, [])
    bench.run(ONE)
    assert (bench.biomass("2021"), leftovers(bench)) == (2000, [])


@pytest.mark.parametrize("name", ["parameters.yaml", f"{BIOMASS}.ipynb", "results.json", "manifest.json"])
def test_a_disk_that_fills_while_this_file_is_written(bench, good, monkeypatch, name):
    opened = Path.open

    def fill(path, mode="r", *args, **kwargs):
        stream = opened(path, mode, *args, **kwargs)
        if path.name == name and "w" in mode:
            stream.close()
            raise OSError(errno.ENOSPC, "No space left on device", str(path))
        return stream

    monkeypatch.setattr(Path, "open", fill)
    assert "No space left on device" in bench.run(ONE, code=1)
    assert (bench.snapshot("2021"), leftovers(bench)) == (good, [])


@posix
def test_a_system_that_refuses_a_write_inside_a_notebook(bench, good):
    bench.notebook(BIOMASS, TINY[BIOMASS], "Path('large').write_bytes(bytes(3_000_000))")
    prelude = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2_000_000, 2_000_000))"
    process = bench.start("run", ONE, "--no-report", prelude=prelude)
    assert "File too large" in process.communicate()[0]
    assert (process.returncode, bench.snapshot("2021")) == (1, good)


def test_a_second_run_waits_for_the_first_and_then_has_nothing_to_do(bench, good):
    begun, release = bench.root / "begun", bench.root / "release"
    hold = f"import time\nwhile not Path({str(release)!r}).exists(): time.sleep(0.02)"
    bench.notebook(BIOMASS, TINY[BIOMASS], f"Path({str(begun)!r}).touch()", hold)
    first = bench.start("run", ONE, "--no-report")
    wait_until(begun.exists)
    second = bench.start("run", ONE, "--no-report")
    assert "another depm run is using output; waiting" in second.stdout.readline()
    assert bench.snapshot("2021") == good
    write(release, "")
    assert "executed" in first.stdout.read()
    assert "unchanged" in second.stdout.read()
    assert (first.wait(), second.wait(), bench.biomass("2021"), leftovers(bench)) == (0, 0, 2000, [])
