"""A kill, Ctrl-C, a full disk, a hang or a second run leaves the last good run whole, and no kernel."""

import errno
import os
import signal
import stat
import sys
from collections import Counter
from pathlib import Path

import psutil
import pytest
from runner.workbench import BIOMASS, SERIES, TINY, has_ended, wait_until, write

from depmlib._runner.store import folders, held

ONE = "params/anchovy/2021.yaml"
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")
BOTH_WAYS = pytest.mark.usefixtures("start_method")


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
@BOTH_WAYS
@pytest.mark.parametrize("name", ["SIGKILL", "SIGINT", "SIGTERM"])
def test_a_kill_or_ctrl_c(bench, good, name):
    kernel = stick(bench)
    prelude = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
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
    assert (bench.biomass("2021"), leftovers(bench)) == (2000, ["base.versions"])


@BOTH_WAYS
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
from depmlib._runner.store import folders, held
folders._exchange = lambda *paths: False
rename = pathlib.Path.rename
pathlib.Path.rename = lambda old, new: os._exit(9) if old.name == "base.staging" else rename(old, new)"""
    assert bench.start("run", ONE, "--no-report", prelude=prelude).wait() == 9
    assert leftovers(bench) == ["base.previous", "base.staging", "base.versions"]
    bench.survey("2021")
    assert bench.states(ONE) == {"anchovy/2021": "unchanged"}
    assert (bench.snapshot("2021"), leftovers(bench)) == (good, [])


@pytest.fixture
def word(monkeypatch):
    """As on Windows: the first `refusals` moves of a folder or file with this name are refused."""
    monkeypatch.setattr(folders, "_exchange", lambda *paths: False)
    monkeypatch.setattr(held, "PAUSES", (0.01, 0.01))
    refusals = Counter()

    def guarded(move):
        def refuse(old, new):
            for name in (old.name, Path(new).name):
                if refusals[name] > 0:
                    refusals[name] -= 1
                    raise PermissionError(errno.EACCES, "Access is denied", str(old))
            return move(old, new)

        return refuse

    for move in ("rename", "replace"):
        monkeypatch.setattr(Path, move, guarded(getattr(Path, move)))
    return refusals


@pytest.mark.parametrize("name", ["base", "base.staging"])
def test_a_file_held_for_a_moment_is_waited_for(bench, good, word, name):
    word[name] = 2
    bench.run(ONE)
    assert (bench.biomass("2021"), leftovers(bench), word[name]) == (2000, ["base.versions"], 0)


def test_a_file_left_open_is_named_and_the_work_is_kept(bench, good, word):
    write(bench.folder("2021") / "tables/~$biomass.csv", "")
    word["base"] = 99
    for _ in range(2):
        output = bench.run(ONE, code=1)
        assert f"Close {Path('output/anchovy/2021/base/tables/biomass.csv')}, and run" in output
        assert (bench.snapshot("2021"), leftovers(bench)) == (good, ["base.ready"])
    waiting = bench.snapshot("2021", "base.ready")
    word.clear()
    assert "was 4,000 t (CV 0.250), and is now 2,000 t" in bench.run(ONE)
    assert (bench.snapshot("2021"), leftovers(bench)) == (waiting, ["base.versions"])


def test_work_that_waits_is_dropped_when_its_inputs_change(bench, good, word):
    word["base"] = 3
    bench.run(ONE, code=1)
    bench.survey("2021", S=0.4)
    bench.run(ONE)
    assert (bench.biomass("2021"), leftovers(bench)) == (1000, ["base.versions"])


def test_the_stocks_copy_left_open_is_named_and_later_replaced(bench, word):
    bench.run()
    bench.survey("2021", S=0.2)
    word["time_series.csv"] = 3
    assert f"Close {Path('output/anchovy/time_series.csv')}, and run" in bench.run(code=1)
    assert set(bench.states().values()) == {"unchanged"}
    assert "2000" in (bench.out / "anchovy/time_series.csv").read_text("utf-8")
    assert not list(bench.out.rglob("*.edited"))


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


@BOTH_WAYS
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
    assert (first.wait(), second.wait(), bench.biomass("2021"), leftovers(bench)) == (
        0,
        0,
        2000,
        ["base.versions"],
    )


@posix
def test_ctrl_c_during_the_series_leaves_no_old_figure_unmarked(bench):
    flag = bench.root / "stuck"
    wait = f"import os, time\nif '2000' in rows[0]: open({str(flag)!r}, 'w').close(); time.sleep(120)"
    bench.notebook(SERIES, TINY[SERIES], wait)
    bench.run()
    bench.survey("2021", S=0.2)
    prelude = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    process = bench.start("run", "--no-report", prelude=prelude, start_new_session=True)
    wait_until(flag.exists)
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait(timeout=60) == 130
    index = (bench.out / "index.html").read_text("utf-8")
    assert '<td class="estimate">2,000 t' in index
    assert "<mark>out of date</mark> The figure for 2021 has changed" in index
    assert not (bench.out / "anchovy/time_series.csv").exists()


@pytest.fixture
def undeletable(monkeypatch):
    """As on Windows: a read-only file cannot be deleted, and nor can one named "syncing"."""
    unlink = os.unlink

    def guarded(path, *, dir_fd=None):
        status = os.stat(path, dir_fd=dir_fd, follow_symlinks=False)
        if Path(path).name == "syncing" or not status.st_mode & stat.S_IWUSR:
            raise PermissionError(errno.EACCES, "Access is denied", str(path))
        unlink(path, dir_fd=dir_fd)

    monkeypatch.setattr(os, "unlink", guarded)


@pytest.mark.usefixtures("start_method", "undeletable")
def test_a_folder_that_cannot_be_deleted_blocks_nothing(bench, good):
    write(bench.folder("2021") / "syncing", "")
    write(bench.folder("2021", "base.staging") / "tables/syncing", "")
    (bench.folder("2021") / "results.json").chmod(stat.S_IRUSR)
    for spawning, biomass in ((0.2, 2000), (0.4, 1000)):
        bench.run(bench.survey("2021", S=spawning))
        assert bench.biomass("2021") == biomass
    left = bench.folder("2021").parent.glob(".depm-discarded-*/**/*")
    assert {path.name for path in left if path.is_file()} == {"syncing"}


@pytest.mark.usefixtures("undeletable")
def test_a_folder_that_cannot_even_be_renamed_is_named(bench, good, word):
    write(bench.folder("2021", "base.previous") / "syncing", "")
    word["base.previous"] = 99
    assert "base.previous is in the way, and can be neither removed nor renamed" in bench.run(ONE, code=1)
    assert bench.snapshot("2021") == good
