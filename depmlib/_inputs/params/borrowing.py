"""Quantities that a survey takes from the stock's other surveys."""

import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from depmlib._inputs.params.faults import nearest
from depmlib._inputs.params.model import Given, Settings, Survey
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.words import word

#: A lender's own estimate of a quantity, or None if it has none.
Estimator = Callable[[Survey, str], float | None]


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
    rule, year = survey.settings.borrow[quantity], survey.settings.year  # type: ignore[index]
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
    """The survey with what it borrows from these `files` as given values. A value that is given wins."""
    values = {}
    for quantity in (name for name in survey.settings.borrow if name not in survey.settings.given):
        found = {x.name: own_estimate(x, quantity) for x in _lenders(survey, quantity, files, load)}
        if not (lent := {name: value for name, value in found.items() if value is not None}):
            remedy = f"Name other surveys, give {quantity}, or set `borrow: null` in this survey's file."
            raise _refusal(
                survey, quantity, f"no survey named has an estimate of {quantity} of its own", remedy
            )
        values[str(quantity)] = borrowed(lent)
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
        return settings.model_copy(update={"borrow": {}, "reference_years": None, "given": given})

    whole = unborrowed(survey.settings)
    regions = {
        name: replace(part, settings=unborrowed(part.settings), whole=whole)
        for name, part in survey.regions.items()
    }
    return replace(survey, settings=whole, regions=regions)
