"""Results as the report's prose quotes them."""

import math
from dataclasses import dataclass

from depmlib._numbers import UNKNOWN, amount, percent
from depmlib._quantities import QUANTITIES
from depmlib._records import Record
from depmlib._words import label


class Amount(float):
    """A number that prints with its unit."""

    unit: str

    def __new__(cls, value: float, unit: str = "") -> "Amount":
        self = super().__new__(cls, value)
        self.unit = unit
        return self

    def __str__(self) -> str:
        return amount(float(self), self.unit)


class Result:
    """One estimate. `{{ B }}` prints its value and unit; `B.cv`, `B.lower` and so on are its fields."""

    def __init__(self, name: str, entry: Record) -> None:
        self.name, self.label = name, label(name)
        self.unit, self.source = entry["unit"], entry["source"]
        self.given = self.source.startswith("given")
        self.value = Amount(entry["value"], self.unit)
        self.cv, self.variance = entry["cv"], entry["variance"]
        self.se, self.lower, self.upper, self.median, self.iqr = (
            None if entry.get(field) is None else Amount(entry[field], self.unit)
            for field in ("se", "lower", "upper", "median", "iqr")
        )

    @property
    def interval(self) -> str:
        return UNKNOWN if self.lower is None else span(self.lower, self.upper, self.unit)

    def __str__(self) -> str:
        return str(self.value)


def results_of(results: Record) -> dict[str, Result]:
    """The estimates by name: the kit's quantities in their usual order, then the user's own."""
    names = [name for name in QUANTITIES if name in results["estimates"]] + list(results["estimates"])
    return {name: Result(name, results["estimates"][name]) for name in names}


def span(lower: float, upper: float | None, unit: str = "") -> str:
    """An interval in words.

    >>> span(229_800, 617_500, "t")
    '230,000 to 618,000 t'
    """
    return f"{amount(lower, unit, named=False)} to {amount(upper, unit)}"


def compared(new: float, old: float) -> str:
    """How one figure stands to another, in words that are followed by the other.

    >>> compared(110, 100), compared(50, 100), compared(100, 100), compared(350, 100)
    ('10% higher than', '50% lower than', 'the same as', '3.5 times')
    """
    if old <= 0 or new < 0:
        return "the same as" if new == old else "higher than" if new > old else "lower than"
    if new / old >= 2:
        return f"{new / old:.1f} times"
    if (size := percent(abs(new / old - 1))) == "0.0%":
        return "the same as" if new == old else "within 0.1% of"
    return f"{size} {'higher' if new > old else 'lower'} than"


@dataclass(frozen=True)
class Change:
    """A result beside the same quantity in an earlier survey.

    `significant` says whether the two differ at the 5% level, and is None without both intervals.
    """

    survey: str
    before: Result
    after: Result
    significant: bool | None


def _log_margin(results: Record, name: str) -> float | None:
    """Half the width of the 95% interval on the log scale: the jackknife's, where there is one."""
    facts, entry = results["facts"], results["estimates"][name]
    lower, upper = entry["lower"], entry["upper"]
    if name in ("B", "B_corrected") and "jackknife_lower" in facts:
        lower, upper = facts["jackknife_lower"], facts["jackknife_upper"]
    return math.log(upper / lower) / 2 if lower is not None and lower > 0 else None


def change_between(survey: str, before: Record | None, after: Record) -> Change | None:
    """The change in the headline figure, if the earlier survey has that quantity."""
    name = after["headline"]
    if before is None or name not in before["estimates"]:
        return None
    old, new = (Result(name, results["estimates"][name]) for results in (before, after))
    first, second = _log_margin(before, name), _log_margin(after, name)
    if first is None or second is None:
        return Change(survey, old, new, None)
    return Change(survey, old, new, abs(math.log(new.value / old.value)) > math.hypot(first, second))
