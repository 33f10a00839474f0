"""Doubts that take a stock's other surveys to see. Imports neither pandas nor NumPy."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from statistics import median

from depmlib._inputs.columns.schema import LISTED_IN, TABLES
from depmlib._inputs.doubts.common import CLEAR, doubt
from depmlib._inputs.doubts.measures import SPAWNING_AREA, Measure, OwnResults, measures_of
from depmlib._inputs.params.model import Settings, Survey
from depmlib._inputs.params.steps import needs_for
from depmlib._inputs.tables.locate import search_tables, source_of
from depmlib._shared.digests import of_file
from depmlib._shared.errors import InputError
from depmlib._shared.findings import Check
from depmlib._shared.quantities import QUANTITIES
from depmlib._shared.words import label

#: The tables that are new in every survey. Strata, or a fecundity sample, may serve several.
_SAMPLES = ("eggs", "fish", "tallies", "larvae")
#: How many times another year's value a survey's may be. Each is wider than the published examples need, and
#: narrower than the nearest slip: 10 for a density, 3.4 for an area, 2.2 for a weight, 2 for half a batch.
#: A biomass alone has nothing to tell a collapse by, so only a slip of unit shows.
FACTORS = {"P_total": 5.0, "B": 30.0, "A": 2.5, "W": 2.0, "F": 1.6, "S": 2.5, "R": 1.5, "q": 3.0}
#: A stock drifts over the decades, so a survey is compared with the nearest years. One other is too few
#: to tell which of the two is wrong.
FEWEST_YEARS, MOST_YEARS = 2, 4
#: No two surveys find the same value of these.
_NEW_EACH_YEAR = ("P_total", "P0", "P0_positive")


def _same_tables(surveys: Mapping[str, Survey]) -> Iterator[tuple[str, Check]]:
    digest = cache(of_file)
    samples: dict[str, dict[str, object]] = {name: {} for name in surveys}
    for name, survey in surveys.items():
        with suppress(InputError, OSError):  # The survey's own run says what is wrong.
            for table, place in search_tables(survey, needs_for(survey))[0].items():
                if table in _SAMPLES:
                    # One file can hold many surveys, or the eggs of many species.
                    parent = LISTED_IN.get(TABLES[table].parent or "trawl", table)
                    own, rows = source_of(survey, table), source_of(survey, parent).where
                    samples[name][table] = digest(place.path), place.sheet, own.where, own.codes, rows
    for name, own_samples in samples.items():
        shared = {
            other: [table for table, sample in own_samples.items() if theirs.get(table) == sample]
            for other, theirs in samples.items()
            if other != name
        }
        if others := [other for other, tables in shared.items() if tables]:
            tables = dict.fromkeys(table for other in others for table in shared[other])
            yield name, doubt("same_tables", tables=list(tables), surveys=others)


def _other_years(name: str, surveys: Mapping[str, Survey]) -> list[str]:
    """The nearest first. Surveys of one year are of different parts of its season, and rightly differ."""
    year = surveys[name].settings.year
    years = {other: survey.settings.year for other, survey in surveys.items() if other != name}
    if year is None:
        return list(years)
    distances = {other: abs(theirs - year) if theirs else math.inf for other, theirs in years.items()}
    return sorted((other for other in distances if distances[other]), key=distances.__getitem__)


def _naming(region: str, quantity: str, given: bool) -> tuple[str, str]:
    """What a doubt's id ends in, and the value's key in the parameters."""
    key = f"given.{quantity}" if given else quantity
    return (f"{region}_{quantity}", f"regions.{region}.{key}") if region else (quantity, key)


def _same_given(name: str, surveys: Mapping[str, Survey]) -> Iterator[Check]:
    def given(survey: Survey) -> dict[tuple[str, str], float]:
        return {
            (part.region, quantity): entry.converted(quantity)[0]
            for part in (survey, *survey.regions.values())
            for quantity, entry in part.settings.given.items()
            if quantity in _NEW_EACH_YEAR and quantity not in part.common
        }

    year = surveys[name].settings.year
    others = {other: given(survey) for other, survey in surveys.items() if survey.settings.year != year}
    for (region, quantity), value in given(surveys[name]).items():
        if twins := [other for other, theirs in others.items() if theirs.get((region, quantity)) == value]:
            about, key = _naming(region, quantity, given=True)
            yield doubt(
                "same_given", about, key=key, given=value, unit=QUANTITIES[quantity].unit, surveys=twins
            )


def _unexplained(own: Measure, other: Measure) -> float:
    """The logarithm of their ratio, less what a true change in the stock accounts for."""
    change = math.log(own.value / other.value)
    guide = next((name for name in own.guides if name in other.guides), None)
    if guide is None:
        return change
    low, high = sorted((0.0, change))
    explained = min(max(math.log(own.guides[guide] / other.guides[guide]), low), high)
    return change - explained


def _is_unlike(own: Measure, others: list[Measure], factor: float) -> bool:
    """Whether it is clearly above most of the others, or below most of them."""
    limit = max(math.log(factor), CLEAR * math.sqrt(math.log1p(own.cv**2)))
    changes = [_unexplained(own, other) for other in others]
    above, below = sum(x > limit for x in changes), sum(x < -limit for x in changes)
    return len(others) >= FEWEST_YEARS and 2 * max(above, below) > len(others)


def _unlike_others(
    name: str, surveys: Mapping[str, Survey], measured: Callable[[str], dict[tuple[str, str], Measure]]
) -> Iterator[Check]:
    years = _other_years(name, surveys)
    if len(years) < FEWEST_YEARS:
        return
    for (region, quantity), own in measured(name).items():
        nearest = sorted([year for year in years if (region, quantity) in measured(year)][:MOST_YEARS])
        others = [measured(year)[region, quantity] for year in nearest]
        given = surveys[name].regions.get(region, surveys[name]).settings.given
        if not _is_unlike(own, others, FACTORS[quantity]):
            continue
        typed = next((x for x in _NEW_EACH_YEAR if x in given), "P0") if quantity == "P_total" else quantity
        about, key = _naming(region, typed, typed in given)
        yield doubt(
            "unlike_other_years",
            about,
            key=key,
            quantity=quantity,
            label=label(quantity),
            region=region,
            is_given=typed in given,
            given=own.value,
            usual=median(other.value for other in others),
            unit="eggs/g" if quantity == "F" else QUANTITIES[quantity].unit,
            units=list(QUANTITIES[typed].other_units),
            surveys=nearest,
            area_known=all(SPAWNING_AREA in x.guides for x in (own, *others)),
        )


def across(surveys: Mapping[str, Survey], estimate: Callable[[Survey], OwnResults]) -> dict[str, list[Check]]:
    """The doubts of each of a stock's surveys, by name, that come of comparing it with the others.

    `estimate` is called once for a survey, and only if there are enough years to compare.
    """

    @cache
    def measured(name: str) -> dict[tuple[str, str], Measure]:
        return measures_of(surveys[name], estimate(surveys[name]))

    found = {
        name: [*_unlike_others(name, surveys, measured), *_same_given(name, surveys)] for name in surveys
    }
    for name, check in _same_tables(surveys) if len(surveys) > 1 else ():
        found[name].insert(0, check)
    return found


def of_lenders(settings: Settings, doubts_of: Callable[[str, str], list[str]]) -> Iterator[Check]:
    """A borrowed value shares its lenders' doubts. `doubts_of` names a lender's that bear on a quantity."""
    for quantity in settings.borrow_rules:
        given = settings.given.get(quantity)
        lenders = given.lenders if given else settings.reference_years
        found = {name: doubts_of(name, quantity) for name in lenders or ()}
        if doubted := {name: doubts for name, doubts in found.items() if doubts}:
            yield doubt("lender", quantity, lenders=doubted)
