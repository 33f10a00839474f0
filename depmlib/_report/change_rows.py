"""A comparison's terms in words and figures, for the console, the report and the bridge figure."""

import math

from depmlib._shared.numbers import amount, number, percent, unit_label
from depmlib._shared.origins import Footnotes, origin_in_words
from depmlib._shared.quantities import QUANTITIES
from depmlib._shared.records import Record
from depmlib._shared.words import label, word

BIAS, AS_GIVEN = "bias correction", " as given"
_MOST_DIGITS = 6


def term_label(name: str) -> str:
    if name.endswith(AS_GIVEN):
        return word("bridge.as_given", quantity=label(name.removesuffix(AS_GIVEN)))
    return word("bridge.bias") if name == BIAS else label(name)


def effect(log_change: float) -> str:
    """A change in the log of the biomass, as a percentage.

    >>> effect(math.log(0.5))
    '−50%'
    """
    return percent(math.expm1(log_change), signed=True)


def told_apart(before: float, after: float, unit: str = "") -> tuple[str, str]:
    """Two values without their unit, to as many figures as it takes to see that they differ.

    >>> told_apart(0.1216, 0.1224), told_apart(0.1216, 0.1216)
    (('0.1216', '0.1224'), ('0.122', '0.122'))
    """
    usual = amount(before, unit, named=False), amount(after, unit, named=False)
    longer = ((number(before, digits), number(after, digits)) for digits in range(4, _MOST_DIGITS + 1))
    return next((pair for pair in (usual, *longer) if pair[0] != pair[1]), usual)


def from_to(before: float, after: float, unit: str = "") -> str:
    """A change in words, after "from".

    >>> from_to(0.1216, 0.1224, "1/day")
    '0.1216 to 0.1224 per day'
    """
    old, new = told_apart(before, after, unit)
    return word("report.span", lower=old, upper=f"{new} {unit_label(unit)}".rstrip())


def _signed(log_change: float) -> str:
    """To four decimals, so that a column of them adds up.

    >>> _signed(0.01234), _signed(-1.5), _signed(1e-9)
    ('+0.0123', '−1.5000', '0')
    """
    rounded = round(log_change, 4)
    digits = 5 + math.floor(math.log10(abs(rounded))) if rounded else 1
    return ("+" if rounded > 0 else "") + number(rounded, digits)


def _row(term: Record, notes: Footnotes) -> list[str]:
    name, pair = term["name"], (term["before"], term["after"])
    if name in QUANTITIES:
        unit = QUANTITIES[name].unit
        values = [f"{text} {unit_label(unit)}".rstrip() for text in told_apart(*pair, unit)]
    else:
        values = [f"× {number(value, 4)}" for value in pair]
    marks = [notes.mark([origin_in_words(origin)]) for origin in term.get("origins", (None, None))]
    values = [value + mark for value, mark in zip(values, marks, strict=True)]
    return [term_label(name), *values, _signed(term["log_change"]), effect(term["log_change"])]


def term_rows(comparison: Record, notes: Footnotes) -> list[list[str]]:
    """Each term's name, its two values, its change in ln B and its effect; then the same of the biomass."""
    if not comparison["terms"]:
        return []
    old, new = comparison["biomass"]
    total = {"name": comparison["quantity"], "before": old, "after": new, "log_change": math.log(new / old)}
    return [_row(term, notes) for term in (*comparison["terms"], total)]
