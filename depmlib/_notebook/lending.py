"""A survey's own estimate of a quantity, for another survey to borrow."""

from dataclasses import replace

from depmlib._inputs.params.borrowing import lending
from depmlib._inputs.params.model import Survey
from depmlib._inputs.params.steps import ADULTS, EGGS
from depmlib._notebook import quiet
from depmlib._shared.errors import EstimationError, InputError
from depmlib._shared.sources import sources_for


def own_estimates(survey: Survey, step: str) -> dict[str, float]:
    """What its workspace's notebook for this step estimates. A survey with regions lends what they share."""
    survey = lending(survey)
    lender = survey.shared_part if survey.regions else survey
    if lender is None or not (lender.settings.eggs if step == EGGS else lender.settings.adults):
        return {}
    try:
        results = quiet.calculate(lender, [step], sources_for(survey.file), diagnostics=False).results
    except EstimationError:
        return {}
    except InputError as error:
        placed = (replace(x, file=f"{x.file} (of the lender {survey.file})") for x in error.problems)
        raise InputError(placed) from None
    own = {
        name: entry["value"] for name, entry in results["estimates"].items() if entry["source"] == "estimated"
    }
    return {name: own[name] for name in own if not survey.regions or name in survey.settings.shared}


def own_estimate(survey: Survey, quantity: str) -> float | None:
    return own_estimates(survey, EGGS if quantity == "Z" else ADULTS).get(quantity)
