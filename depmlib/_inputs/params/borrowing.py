"""Quantities that a survey takes from the stock's other surveys."""

import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from depmlib._inputs.params.faults import nearest
from depmlib._inputs.params.model import Given, OwnEstimate, Settings, Survey
from depmlib._inputs.params.sections import Borrow
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.records import Record
from depmlib._shared.words import word

#: The `value` and `variance` of a lender's own estimate of a quantity, or None if it has none.
Estimator = Callable[[Survey, str], Record | None]


def borrowed(lenders: Mapping[str, float]) -> Given:
    """The lenders' mean, with the variance of a prediction for one more year: s² (1 + 1/k).

    >>> given = borrowed({"2021": 0.2, "2022": 0.4})
    >>> round(given.value, 6), round(given.variance, 6), borrowed({"2021": 0.2}).variance
    (0.3, 0.03, None)
    """
    values = list(lenders.values())
    variance = statistics.variance(values) * (1 + 1 / len(values)) if len(values) > 1 else None
    source = word("phrases.borrowed", lenders=list(lenders))
    return Given(value=statistics.fmean(values), variance=variance, source=source, lenders=dict(lenders))


def _refusal(
    survey: Survey, quantity: str, message: str, remedy: str, value: str | None = None
) -> InputError:
    return InputError([Problem(str(survey.file), message, remedy, column=f"borrow.{quantity}", value=value)])


def _lenders(
    survey: Survey, quantity: str, files: Sequence[Path], load: Callable[[Path], Survey]
) -> list[Survey]:
    rule, year = survey.settings.borrow_rules[quantity], survey.settings.year
    others = {file.stem: file for file in files if file.stem != survey.name}
    if isinstance(rule, list):
        # A list in the stock's file names this survey too.
        for name in (name for name in rule if name not in others and name != survey.name):
            remedy = nearest(name, list(others)) if others else "Add its parameter file beside this one."
            raise _refusal(survey, quantity, "is not a survey of this stock", remedy, name)
        return [load(file) for name, file in others.items() if name in rule]
    lenders = [load(file) for file in others.values()]
    if rule == "others":
        return lenders
    for undated in (x for x in (survey, *lenders) if x.settings.year is None):
        raise _refusal(survey, quantity, f"`earlier` needs the `year` of {undated.name}", "Add it.")
    return [lender for lender in lenders if (lender.settings.year or 0) < (year or 0)]


def with_borrowed(
    survey: Survey, files: Sequence[Path], load: Callable[[Path], Survey], own_estimate: Estimator
) -> Survey:
    """The survey with what it borrows from these `files` as given values. A value that is given wins.

    Under `shrink`, the lenders' Z go to `reference_years` instead, however few they are.
    """
    settings, values = survey.settings, {}
    for quantity in (name for name in settings.borrow_rules if name not in settings.given):
        is_shrunk = quantity == "Z" and settings.borrow.shrink
        if is_shrunk and (settings.eggs is None or settings.reference_years is not None):
            continue
        found = {x.name: own_estimate(x, quantity) for x in _lenders(survey, quantity, files, load)}
        lent = {name: OwnEstimate(**entry) for name, entry in found.items() if entry is not None}
        if is_shrunk:
            survey = replace(survey, settings=settings.model_copy(update={"reference_years": lent}))
        elif lent:
            values[quantity] = borrowed({name: own.value for name, own in lent.items()})
        else:
            remedy = f"Name other surveys, give {quantity}, or set `borrow: null` in this survey's file."
            message = f"no survey named has an estimate of {quantity} of its own"
            raise _refusal(survey, quantity, message, remedy)
    return survey.with_given(values) if values else survey


def without_bootstrap(survey: Survey) -> Survey:
    regions = {name: without_bootstrap(part) for name, part in survey.regions.items()}
    biomass = survey.settings.biomass and survey.settings.biomass.model_copy(update={"bootstrap": None})
    return replace(survey, settings=survey.settings.model_copy(update={"biomass": biomass}), regions=regions)


def lending(survey: Survey) -> Survey:
    """The survey with nothing borrowed, as a lender's estimates are made. They need no bootstrap."""
    survey = without_bootstrap(survey)

    def unborrowed(settings: Settings) -> Settings:
        borrowed = survey.settings.borrow_rules
        given = {name: x for name, x in settings.given.items() if not (x.lenders and name in borrowed)}
        return settings.model_copy(
            update={"borrow": Borrow(), "reference_years": None, "planning": None, "given": given}
        )

    whole = unborrowed(survey.settings)
    regions = {
        name: replace(part, settings=unborrowed(part.settings), whole=whole)
        for name, part in survey.regions.items()
    }
    return replace(survey, settings=whole, regions=regions)
