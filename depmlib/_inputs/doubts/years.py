"""Doubts that take a stock's other surveys to see. Imports neither pandas nor NumPy."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from statistics import median

from depmlib._inputs.columns.schema import LISTED_IN, TABLES
from depmlib._inputs.doubts.common import apart, doubt
from depmlib._inputs.params.model import Survey
from depmlib._inputs.params.steps import needs_for
from depmlib._inputs.tables.locate import search_tables, source_of
from depmlib._shared.digests import of_file
from depmlib._shared.errors import InputError
from depmlib._shared.findings import Check
from depmlib._shared.quantities import QUANTITIES

#: The tables that are new in every survey. Strata, or a fecundity sample, may serve several.
_SAMPLES = ("eggs", "fish", "tallies", "larvae")
#: How many times another year's value a given one may be. Each is wider than the published examples
#: need, and narrower than the nearest slip of unit: 10 for a density, 3.4 for an area, 2.2 for a weight.
FACTORS = {
    **dict.fromkeys(("P0", "P0_positive", "P_total", "B"), 6.0),
    "A": 2.5, "A_positive": 3.0, "W": 2.0, "F": 2.5, "S": 2.5, "R": 1.5, "q": 3.0,
}  # fmt: skip
#: No two surveys find the same value of these.
_NEW_EACH_YEAR = ("P0", "P0_positive", "P_total")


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


def _given(surveys: Mapping[str, Survey], quantity: str, region: str) -> Iterator[tuple[str, Check]]:
    """Of a value that is given for the whole survey, or by one `region` for itself."""
    if region:
        parts = {name: survey.regions.get(region) for name, survey in surveys.items()}
        surveys = {name: part for name, part in parts.items() if part and part.sets("given", quantity)}
    about = f"{region}_{quantity}" if region else quantity
    key = f"regions.{region}.given.{quantity}" if region else f"given.{quantity}"
    given = {name: survey.settings.given.get(quantity) for name, survey in surveys.items()}
    values = {name: entry.converted(quantity)[0] for name, entry in given.items() if entry}
    for name, value in values.items():
        others = {other: theirs for other, theirs in values.items() if other != name}
        found = {"key": key, "given": value, "unit": QUANTITIES[quantity].unit}
        if 2 * sum(apart(value, theirs) > FACTORS[quantity] for theirs in others.values()) > len(others):
            usual, units = median(others.values()), list(QUANTITIES[quantity].other_units)
            yield name, doubt("unlike_other_years", about, **found, usual=usual, units=units)
        year = surveys[name].settings.year
        twins = [x for x, theirs in others.items() if theirs == value and surveys[x].settings.year != year]
        if twins and quantity in _NEW_EACH_YEAR:
            yield name, doubt("same_given", about, **found, surveys=twins)


def across(surveys: Mapping[str, Survey]) -> dict[str, list[Check]]:
    """The doubts of each of a stock's surveys, by name, that come of comparing it with the others."""
    found: dict[str, list[Check]] = {name: [] for name in surveys}
    if len(surveys) > 1:
        regions = dict.fromkeys(["", *(region for survey in surveys.values() for region in survey.regions)])
        given = (x for region in regions for quantity in FACTORS for x in _given(surveys, quantity, region))
        for name, check in (*_same_tables(surveys), *given):
            found[name].append(check)
    return found
