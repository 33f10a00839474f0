import sys

import pytest
from runner.workbench import TINY, Workbench


@pytest.fixture
def bench(tmp_path, monkeypatch):
    """A workspace with one survey, as the current folder. Its name has what trips up careless code."""
    bench = Workbench(tmp_path.resolve() / "my {work} [1]")
    for name, source in TINY.items():
        bench.notebook(name, source)
    bench.survey("2021")
    monkeypatch.chdir(bench.root)
    yield bench
    for process in bench.started:
        process.kill()
        process.wait()
        process.stdout.close()


@pytest.fixture(params=["", "spawn"] if sys.platform == "linux" else ["spawn"])
def start_method(request, monkeypatch):
    """Both Linux's way of replacing folders, and that of the other systems."""
    monkeypatch.setenv("DEPM_START_METHOD", request.param)
