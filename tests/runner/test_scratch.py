"""A killed command's temporary folders are cleared, and no others."""

import subprocess
import tempfile
from pathlib import Path

from runner.workbench import write

from depmlib._shared.scratch import scratch

HOLD = """\
import sys
from depmlib._shared.scratch import scratch
with scratch("render") as folder:
    print(folder, flush=True)
    sys.stdin.read()"""


def test_the_next_run_clears_what_a_killed_one_left(bench, tmp_path, monkeypatch):
    bench.run()
    theirs = write(tmp_path / "temporary/depm-notes/mine.txt", "mine")
    monkeypatch.setenv("TMPDIR", str(theirs.parents[1]))
    monkeypatch.setattr(tempfile, "tempdir", str(theirs.parents[1]))
    killed, live = (bench.start(prelude=HOLD, stdin=subprocess.PIPE) for _ in range(2))
    abandoned, busy = (Path(process.stdout.readline().strip()) for process in (killed, live))
    killed.kill()
    killed.wait()
    with scratch() as ours:
        assert abandoned.is_dir()
        bench.run()
        assert [path.exists() for path in (abandoned, busy, ours, theirs)] == [False, True, True, True]
    assert not ours.exists()
    for process in (killed, live):
        process.stdin.close()
