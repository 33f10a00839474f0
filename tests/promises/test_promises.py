"""What was released keeps working. Nothing in public_api.txt or format-1/ may be changed or removed."""

import json
import runpy
from pathlib import Path

import pytest
from inprocess import depm_command

from depmlib._runner.run.agreement import Agreement

HERE = Path(__file__).parent
STORED = HERE / "format-1"


def test_the_public_api_is_the_released_one():
    released = set((HERE / "public_api.txt").read_text("utf-8").splitlines())
    current = set(runpy.run_path(str(HERE / "public_api.py"))["current"]())
    assert released - current == set(), "a released name or argument has changed"
    assert current - released == set(), "if these are meant to be public for good, run public_api.py"


def test_a_stored_run_verifies_with_its_own_notebooks():
    done = depm_command("verify", STORED)
    assert done.returncode == 0, done.stdout + done.stderr


def test_stored_parameters_and_tables_run_again_and_compare_with_the_stored_run(tmp_path):
    done = depm_command("run", STORED / "parameters.yaml", "--no-report", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    again = tmp_path / "format-1/parameters/base"
    old, new = (json.loads((run / "results.json").read_text("utf-8"))["estimates"] for run in (STORED, again))
    assert {name: new[name]["value"] for name in old} == pytest.approx(
        {name: old[name]["value"] for name in old}
    )
    assert depm_command("compare", STORED, again, cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(("other_release", "faults"), [(False, 3), (True, 1)])
def test_a_later_release_may_reword_a_run_but_not_change_its_findings(other_release, faults):
    saved = {"checks": [{"message": "Old words.", "passed": True}]}
    fresh = {"checks": [{"message": "New words.", "passed": False}], "new_field": 1}
    agreement = Agreement(1e-6, other_release)
    agreement.values("results.json ", saved, fresh)
    assert len(agreement.faults) == faults


def test_the_labels_that_released_notebooks_saved_in_their_tables_stay_the_same():
    from depmlib._notebook.step import Step

    assert [Step.label(name) for name in ("P0", "Z", "R")] == ["P0 (eggs/m²/day)", "Z (per day)", "R"]
