"""workspace-2/ holds a workspace of the second edition, and three of its runs, unchanged."""

import shutil
from pathlib import Path

import pytest
from inprocess import depm_command
from runner.workbench import BIOMASS, depm, read

from depmlib._shared.sources import packaged

STORED = Path(__file__).parent / "workspace-2"


@pytest.mark.parametrize("run", ["2021", "2024", "series"])
def test_a_stored_run_verifies_with_its_own_notebooks(run):
    """2021 has a bootstrap; 2024 also has regions and a borrowed Z."""
    done = depm_command("verify", STORED / "runs" / run)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture
def old(tmp_path, monkeypatch):
    root = shutil.copytree(STORED, tmp_path.resolve() / "old", ignore=shutil.ignore_patterns("runs"))
    monkeypatch.chdir(root)
    return root


def quoted(run):
    return {name: read(run / "results.json")["quoted"][name] for name in ("value", "lower", "upper")}


def test_the_workspace_runs_and_renders_though_it_lacks_a_notebook_and_after_an_update(old):
    (old / "notebooks/02_adult_parameters.ipynb").unlink()
    depm("run", "params/old/2024.yaml", "--to", "html", "--renderer", "builtin")
    run, stored = old / "output/old/2024/base", quoted(STORED / "runs/2024")
    assert quoted(run) == pytest.approx(stored)
    assert read(run / "manifest.json").get("edits") is None
    depm("init", "--update", old)
    depm("run", "params/old/2024.yaml", "--no-report")
    assert read(run / "steps/08_regions.json")["edition"] == 3
    assert quoted(run) == pytest.approx(stored, rel=1e-4)


def test_notebooks_of_two_editions_are_refused_together(old):
    shutil.copyfile(packaged().notebook(BIOMASS), old / f"notebooks/{BIOMASS}.ipynb")
    assert "cannot work with today's 03_biomass_variance.ipynb" in depm("check", code=2)
