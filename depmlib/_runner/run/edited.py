"""An edit is on the record: what a run's calculation changes, and what the kit's own would have given."""

import os
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

from depmlib._inputs.params.borrowing import with_borrowed, without_bootstrap
from depmlib._inputs.params.load import survey_files
from depmlib._inputs.params.model import Survey
from depmlib._runner.plan.plan import Plan
from depmlib._runner.run.agreement import BETWEEN_RELEASES
from depmlib._runner.store.quotes import headline_of
from depmlib._runner.workspace.changes import change_of, code_of
from depmlib._runner.workspace.notebooks import standard_among
from depmlib._shared import words
from depmlib._shared.errors import DepmError, InputError
from depmlib._shared.numbers import amount, percent
from depmlib._shared.quantities import QUANTITIES
from depmlib._shared.records import Record
from depmlib._shared.sources import packaged

#: A survey from its file, with nothing borrowed yet.
Loader = Callable[[Path], Survey]


def _results_of_the_kit(file: Path, load: Loader) -> Record:
    """The survey worked out with the packaged notebooks, and its lenders too."""
    from depmlib._notebook.in_process import calculate
    from depmlib._notebook.lending import own_estimate

    with warnings.catch_warnings(action="ignore"):
        lent = partial(own_estimate, sources=packaged())
        survey = with_borrowed(load(file), survey_files(file.parent), load, lent)
        return calculate(without_bootstrap(survey), diagnostics=False).results


def _figure(results: Record) -> Record | None:
    headline = headline_of(results)
    return headline and {key: headline.get(key) for key in ("quantity", "value", "unit", "cv")}


def _effect(results: Record, file: Path, load: Loader) -> Record:
    try:
        kit = _figure(_results_of_the_kit(file, load))
    except InputError as error:
        return {"failure": "; ".join(problem.message for problem in error.problems)}
    except DepmError as error:
        return {"failure": str(error).replace(f"{packaged().notebooks}{os.sep}", "").rstrip(".")}
    own = _figure(results)
    if not (own and kit and own["unit"] == kit["unit"] and kit["value"]):
        return {"own": own, "kit": kit}
    change = own["value"] / kit["value"] - 1
    return {"own": own, "kit": kit, "change": change if abs(change) > BETWEEN_RELEASES else 0.0}


def _overruling(plan: Plan, results: Record) -> list[Record]:
    """The user's own notebooks that recorded one of the kit's quantities, which then stands in its place."""
    makers = {entry.get("notebook") for name, entry in results["estimates"].items() if name in QUANTITIES}
    own = (name for name in plan.notebooks if name in makers and not standard_among([name]))
    return [change_of(f"{name}.ipynb", code_of(plan.notebooks[name])) for name in own]


def edits_of(plan: Plan, results: Record, load: Loader) -> Record | None:
    """The manifest's `edits`, which docs/run-folders.md describes. None if the calculation is the kit's."""
    if not (files := [*plan.changes, *_overruling(plan, results)]):
        return None
    record = {"files": files, "own": None, "kit": None, "change": None, "failure": None}
    return record | (_effect(results, plan.survey.file, load) if plan.survey else {})


def notice_of(edits: Record) -> str:
    """For the console, the index and `depm verify`."""
    sentences = [words.word("edits.differs", files=[file["name"] for file in edits["files"]])]
    if edits.get("failure"):
        sentences.append(words.word("edits.failed", failure=edits["failure"]))
    elif (change := edits.get("change")) is not None:
        kit = amount(edits["kit"]["value"], edits["kit"]["unit"])
        moved = percent(change, signed=True)
        sentences.append(words.word("edits.moved" if change else "edits.same", kit=kit, change=moved))
    return " ".join(sentences)
