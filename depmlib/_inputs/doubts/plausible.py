"""Results that no fish could give, which mostly come of a value in another unit."""

import math
from collections.abc import Iterator, Mapping

from depmlib._inputs.doubts.common import CLEAR, apart, doubt
from depmlib._inputs.params.model import Settings
from depmlib._shared.findings import Check
from depmlib._shared.records import Record

#: Each range takes in, with room to spare, anchovies of 1 g and snapper of 10 kg, daily and weekly
#: spawners, and stocks from a gulf's snapper (0.03 t/km²) to an upwelling's anchovy (100 t/km²).
RANGES = {
    "W": (0.2, 500_000.0),
    "eggs_per_gram": (5.0, 2500.0),
    "S": (0.02, 1.0),
    "R": (0.25, 0.75),
    "q": (0.2, 1000.0),
    "P0": (0.005, 5000.0),
    "Z": (-math.inf, 4.0),
    "A": (1.0, 5e6),
    "biomass_density": (0.001, 300.0),
    "B": (0.1, 5e7),
}
#: Fish under this weight live in schools, and a survey of them needs more than this many t/km² to find any.
SMALL_FISH_G, SCHOOLING_DENSITY = 100, 0.05
#: Where less than this share of the stations have eggs, that limit falls in proportion.
OCCUPIED = 0.25
#: A sample clearly above this R has two females to each male, which points to how it was drawn.
SAMPLED_R = 0.65
#: Methods differ by a factor of two often enough, and a slip of unit is seldom less than three.
OTHER_METHOD = 3.0


def _values(estimates: Mapping[str, Record]) -> dict[str, float]:
    values = {name: entry["value"] for name, entry in estimates.items()}
    for name, top, bottom in (("eggs_per_gram", "F", "W"), ("biomass_density", "B", "A")):
        if top in values and values.get(bottom):
            values[name] = values[top] / values[bottom]
    if "W" in values:
        values.pop("q", None)  # Its factors say more.
    if "A" in values:
        values.pop("B", None)
    return values


def _other_methods(settings: Settings, B: Record) -> Iterator[Check]:
    census = settings.larval_census and settings.larval_census.observed  # It is an index, on its own scale.
    others = {name: (x.value, x.cv) for name, x in settings.other_estimates.items() if name != census}
    for name, (value, cv) in others.items():
        error = math.sqrt(math.log1p((B["cv"] or 0) ** 2) + math.log1p((cv or 0) ** 2))
        if apart(B["value"], value) > max(OTHER_METHOD, math.exp(CLEAR * error)):
            yield doubt("unlike_other_estimate", B=B["value"], method=name, other=value)
            return


def beyond(name: str, value: float, limits: tuple[float, float] | None = None) -> Iterator[Check]:
    low, high = limits or RANGES[name]
    # A part of the sea with no eggs has a production and a biomass of exactly 0.
    if value and not low <= value <= high:
        yield doubt("implausible", name, value=value, low=low, high=high)


def _ranges(values: Mapping[str, float], facts: Record, region: bool) -> dict[str, tuple[float, float]]:
    ranges = dict(RANGES)
    lowest, highest = RANGES["biomass_density"]
    if region:  # The stock may have all but left it.
        ranges |= {"P0": (0, RANGES["P0"][1]), "biomass_density": (0, highest)}
    elif values.get("W", math.inf) < SMALL_FISH_G:
        # A stock that has collapsed is as dense, but in less of the sea.
        occupied = facts["stations_with_eggs"] / facts["stations"] if facts.get("stations_with_eggs") else 1
        ranges["biomass_density"] = max(lowest, SCHOOLING_DENSITY * min(occupied / OCCUPIED, 1)), highest
    return ranges


def doubts(
    settings: Settings, estimates: Mapping[str, Record], facts: Record, region: bool
) -> Iterator[Check]:
    values = _values(estimates)
    ranges = _ranges(values, facts, region)
    sampled_R = None if "R" in settings.given else estimates.get("R")
    if sampled_R and sampled_R["value"] - CLEAR * (sampled_R["se"] or 1) > 0.5:
        ranges["R"] = RANGES["R"][0], SAMPLED_R
    for name, limits in ranges.items():
        yield from beyond(name, values.get(name, 0), limits)
    if "B" in estimates and estimates["B"]["value"]:
        yield from _other_methods(settings, estimates["B"])
