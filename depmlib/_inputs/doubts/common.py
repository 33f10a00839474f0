"""What all kinds of doubt share. No heavy imports."""

import math
from typing import Any

from depmlib._inputs.params.model import Settings, Survey
from depmlib._shared.findings import Check, finding

#: A difference counts at this many standard errors: a good survey meets dozens of tests, and must pass all.
CLEAR = 3.5


def doubt(key: str, about: str = "", /, **values: Any) -> Check:
    """A failed doubt, with the words under `checks.<key>`."""
    return finding(key, "doubt", False, about, **values)


def as_typed(survey: Survey) -> Settings:
    """The settings without the values that are borrowed or shared, which nobody typed."""
    given, shared = survey.settings.given, survey.estimated_for_all
    typed = {name: entry for name, entry in given.items() if not entry.lenders and name not in shared}
    return survey.settings.model_copy(update={"given": typed})


def unit_stated(settings: Settings, table: str, *columns: str) -> bool:
    """Whether `units` has any of these columns. That ends a doubt which only guesses at their unit."""
    sources = (source for name, source in settings.tables.items() if name == table)
    return any(column in source.units for source in sources for column in columns)


def apart(first: float, second: float) -> float:
    """How many times the smaller of two amounts the larger is.

    >>> apart(2, 8), apart(8, 2), apart(0, 1)
    (4.0, 4.0, inf)
    """
    low, high = sorted((first, second))
    return high / low if low > 0 else math.inf
