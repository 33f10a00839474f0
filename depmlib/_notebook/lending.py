"""What a survey estimates with nothing borrowed, for the stock's other surveys to borrow or compare with."""

import warnings
from collections.abc import Mapping
from dataclasses import replace

from depmlib._inputs.params.borrowing import lending
from depmlib._inputs.params.model import SHARED, Survey
from depmlib._inputs.params.steps import ADULTS, EGGS, REGIONS, needs_for
from depmlib._inputs.tables.reader import read_tables
from depmlib._notebook import in_process
from depmlib._notebook.parts import each_part, parts_of
from depmlib._notebook.step import Earlier
from depmlib._shared.errors import EstimationError, InputError
from depmlib._shared.records import Record, add_up, doubts_in
from depmlib._shared.sources import Sources, sources_for


def _summary(done: Earlier) -> Record:
    results = add_up(done.records)
    estimates = {
        name: {"value": entry["value"], "variance": entry["variance"]}
        for name, entry in results["estimates"].items()
        if entry["source"] in ("estimated", "computed")
    }
    facts = results["facts"]
    counted = facts.get("stations") and "stations_with_eggs" in facts
    return {
        "estimates": estimates,
        "share_with_eggs": facts["stations_with_eggs"] / facts["stations"] if counted else None,
        "doubts": [doubt["name"] for doubt in doubts_in(results)],
    }


def summaries(survey: Survey, parts: Mapping[str, Earlier]) -> dict[str, Record]:
    """What was found: under "" for the whole survey, and for each region that has eggs.

    Each has its `estimates` (a `value` and a `variance` by quantity), its `share_with_eggs` of the stations
    and the names of its `doubts`. A survey in regions has as a whole only what they share.
    """
    results = {name: _summary(done) for name, done in parts.items()}
    if survey.regions:
        whole = results.pop(SHARED, None) or _summary(Earlier())
        shared = {name: x for name, x in whole["estimates"].items() if name in survey.settings.shared}
        results[""] = whole | {"estimates": shared}
    return results


def own_results(survey: Survey, step: str, sources: Sources, screened: bool = False) -> dict[str, Record]:
    """The `summaries` of the egg or the adult notebook. Only the whole survey has doubts, if `screened`."""
    survey = lending(survey)
    tables = read_tables(survey, needs_for(survey, [REGIONS])) if survey.regions else None

    def calculate(part: Survey) -> Earlier:
        if not (part.settings.eggs if step == EGGS else part.settings.adults):
            return Earlier()
        whole = part.region in ("", SHARED)
        try:
            with warnings.catch_warnings(action="ignore"):  # The survey's own run shows them.
                return in_process.calculate(part, [step], sources, tables, screened and whole).earlier
        except EstimationError:
            return Earlier()

    if not survey.regions:
        return summaries(survey, {"": calculate(survey)})
    done = each_part(parts_of(survey, tables), calculate)
    return summaries(survey, {name: earlier for name, (_, earlier) in done.items()})


def lent_results(lender: Survey, step: str, sources: Sources | None = None) -> dict[str, Record]:
    """`own_results`, by default from its workspace's notebook. An error says whose table it is about."""
    try:
        return own_results(lender, step, sources or sources_for(lender.file))
    except InputError as error:
        placed = (replace(x, file=f"{x.file} (of the lender {lender.file})") for x in error.problems)
        raise InputError(placed) from None


def own_estimates(lender: Survey, step: str, sources: Sources | None = None) -> dict[str, Record]:
    """The `value` and `variance` of each quantity that a survey can lend."""
    estimates: dict[str, Record] = lent_results(lender, step, sources)[""]["estimates"]
    return estimates


def own_estimate(lender: Survey, quantity: str, sources: Sources | None = None) -> Record | None:
    return own_estimates(lender, EGGS if quantity == "Z" else ADULTS, sources).get(quantity)
