"""The results that an earlier release got wrong, so that `depm verify` can say why its runs differ."""

import re
from collections.abc import Iterator, Sequence

from depmlib._inputs.params.steps import BIOMASS, REGIONS
from depmlib._runner.store.manifest import SURVEYS, Saved
from depmlib._runner.workspace.notebooks import read_notebook, standard_among
from depmlib._shared.records import read_json

#: By the pattern of the differences that it explains.
_CORRECTED = {
    r"tables/catch-temperature\.csv": (
        "tables/catch-temperature.csv: the first release's temperature test found an effect far too often, "
        "and has been corrected. No estimate depends on it; run the survey again for the right F, df and "
        "p_value."
    ),
    r"stock_synthesis\.txt row \d+, column 2:": (
        "stock_synthesis.txt: the month is now rounded, where it was cut short. A timing of 0.583 gave 7.99, "
        "and gives 8.00. Run the stock again, and hand on the new file."
    ),
}
_BIAS = (
    "Since this run, the bias correction has been corrected: a borrowed value counts in it with the variance "
    "of its mean, s²/k. This run's notebooks make B_bias too large, and so B_corrected too low. Type "
    "`depm init --update` in the workspace, and run the survey again."
)
_CHANGE = (
    "Since this run, the test of change has been corrected: it no longer cancels the error of a borrowed "
    "value. This run's report may call a change significant that is not. No estimate depends on it; run it "
    "again for the right verdict."
)
_EDITION_THAT_CORRECTED_BIAS = 3


def _borrowed(run: Saved) -> set[str]:
    """The quantities that a survey borrows, or the latest survey of a series."""
    parameters = run.manifest.parameters
    if run.manifest.survey is None:
        parameters = read_json(run.folder / SURVEYS)["surveys"][-1]["parameters"]
    return {name for name, entry in parameters.get("given", {}).items() if entry.get("lenders")}


def _has_older_bias(run: Saved) -> bool:
    if not (_borrowed(run) - {"Z"} and "B_bias" in run.results["estimates"]):
        return False
    notebooks = standard_among(run.manifest.notebooks)
    name = notebooks.get(BIOMASS) or notebooks[REGIONS]
    return read_notebook(run.folder / "notebooks" / f"{name}.ipynb").edition < _EDITION_THAT_CORRECTED_BIAS


def _has_older_test_of_change(run: Saved) -> bool:
    """The release that corrected it is the first whose manifests have `edits`."""
    return bool(_borrowed(run) and run.manifest.formats and "edits" not in run.manifest.model_fields_set)


def corrections(run: Saved, differences: Sequence[str]) -> Iterator[str]:
    """Why these differences arise, and what is wrong in the run although it agrees with itself."""
    for pattern, correction in _CORRECTED.items():
        if any(re.match(pattern, difference) for difference in differences):
            yield correction
    if run.intact and _has_older_bias(run):
        yield _BIAS
    if run.intact and _has_older_test_of_change(run):
        yield _CHANGE
