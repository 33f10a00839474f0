"""A comparison's terms in words and figures, for the console, the report and the bridge figure."""

import math

from depmlib._shared.numbers import amount, number, percent
from depmlib._shared.quantities import QUANTITIES
from depmlib._shared.records import Record
from depmlib._shared.words import label, word

BIAS, AS_GIVEN = "bias correction", " as given"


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


def _row(name: str, before: float, after: float, log_change: float) -> list[str]:
    values = [
        amount(value, QUANTITIES[name].unit) if name in QUANTITIES else f"× {number(value, 4)}"
        for value in (before, after)
    ]
    return [term_label(name), *values, f"{log_change:+.4f}".replace("-", "−"), effect(log_change)]


def term_rows(comparison: Record) -> list[list[str]]:
    """Each term's name, its two values, its change in ln B and its effect; then the same of the biomass."""
    if not comparison["terms"]:
        return []
    old, new = comparison["biomass"]
    rows = [_row(x["name"], x["before"], x["after"], x["log_change"]) for x in comparison["terms"]]
    return [*rows, _row(comparison["quantity"], old, new, math.log(new / old))]
