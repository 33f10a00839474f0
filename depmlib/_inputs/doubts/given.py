"""Given values that are at odds with their own uncertainty, or with each other."""

import math
from collections.abc import Iterator

from depmlib._inputs.doubts.common import apart, doubt
from depmlib._inputs.params.model import ANY_SIGN, Given, Settings
from depmlib._shared.findings import Check
from depmlib._shared.quantities import GRAMS_PER_TONNE, M2_PER_KM2

#: The CVs that a survey can give. The lowest would take ten times the samples of a large survey, and the
#: highest are above any in the published examples. An SE taken for a variance mostly falls outside.
CV_RANGES = {
    **dict.fromkeys(("P0", "P0_positive", "P_total", "B"), (0.04, 1.5)),
    "W": (0.002, 0.5), "F": (0.005, 0.5), "S": (0.01, 0.75), "R": (0.004, 0.25), "q": (0.01, 1.0),
}  # fmt: skip
#: The CV of a quantity that can be near 0 is large at times, but one above this is a percentage.
SIGNED_CV = 5
#: Less than this is 4% a day. Rates per hour are below it, and those per day seldom are.
HOURLY_Z = 0.04
#: Rounding explains less than this between a product and its factors.
ROUNDING = 1.05
#: Each product, what it is multiplied by, and the exponents of its factors.
_PRODUCTS = {
    "P_total": (M2_PER_KM2, {"P0": 1, "A": 1}),
    "q": (1.0, {"R": 1, "F": 1, "S": 1, "W": -1}),
    "B": (1 / GRAMS_PER_TONNE, {"P_total": 1, "q": -1}),
}


def _uncertainty(name: str, entry: Given) -> Iterator[Check]:
    low, high = CV_RANGES.get(name, (0, SIGNED_CV if name in ANY_SIGN else 1.5))
    if entry.cv is not None:
        if entry.cv > max(high, 1):
            yield doubt("given_cv", name, cv=entry.cv)
        return
    value, variance = entry.converted(name)
    if variance and name in CV_RANGES and not low <= (cv := math.sqrt(variance) / value) <= high:
        field = "variance" if entry.se is None else "se"
        yield doubt("given_error", name, field=field, stated=getattr(entry, field), cv=cv, low=low, high=high)


def doubts(settings: Settings) -> Iterator[Check]:
    values = {name: entry.converted(name)[0] for name, entry in settings.given.items()}
    for name, entry in settings.given.items():
        yield from _uncertainty(name, entry)
    if values.get("Z", 0) < 0 or (0 < values.get("Z", 0) < HOURLY_Z and settings.given["Z"].unit is None):
        yield doubt("given_mortality", Z=values["Z"])
    for name, (scale, powers) in _PRODUCTS.items():
        if {name, *powers} <= values.keys():
            product = scale * math.prod(values[factor] ** power for factor, power in powers.items())
            if apart(product, values[name]) > ROUNDING:
                yield doubt("given_product", name, given=values[name], product=product, factors=list(powers))
