"""Settings that mislead, and settings that have no effect."""

from collections.abc import Iterator
from itertools import pairwise

from depmlib._inputs.doubts.common import doubt
from depmlib._inputs.params.eggs import Ageing, Eggs
from depmlib._inputs.params.model import Settings
from depmlib._shared.findings import Check

#: Spawning lasts some hours, so a younger cohort is not yet all in the water.
YOUNGEST_COHORT_H = 2
#: No fit is made to less than half a day of cohorts, and few eggs live 12 days.
OLDEST_COHORT_H = 12
#: A night must begin before most of its spawning, and after most of the last night's.
NIGHT_LEAD_H = (2, 16)
#: An ovary is a few percent of its fish, and preserving changes a weight by a few more.
PRESERVED_WEIGHT_FACTOR = (0.8, 1.3)


def _cohorts(eggs: Eggs, ageing: Ageing) -> Iterator[Check]:
    if (eggs.min_age_h or 0) < YOUNGEST_COHORT_H:
        yield doubt("youngest_cohort", age=eggs.min_age_h, needed=None)
    peak, start = ageing.spawning_hour, ageing.earliest_spawning_hour
    if peak is not None and start is not None:
        lead = (peak - start) % 24
        if not NIGHT_LEAD_H[0] <= lead <= NIGHT_LEAD_H[1]:
            yield doubt("spawning_night", peak=peak, start=start, lead=lead)


def _ageing(ageing: Ageing, by_cohort: bool) -> Iterator[Check]:
    if ageing.model == "power" and ageing.coefficients:
        slopes = {"coefficients": ageing.coefficients.b}
    else:
        slopes = {f"stages.{i}": b for i, (_, b) in ageing.stage_coefficients.items()}
    if negative := [key for key, b in slopes.items() if b < 0]:
        yield doubt("ageing_slope", key=negative[0], b=slopes[negative[0]], others=len(negative) - 1)
    gaps = [
        i for first, last in pairwise(ageing.aged_stages) for i in ageing.ignore_stages if first < i < last
    ]
    if gaps and by_cohort:
        yield doubt("stage_ignored", stages=gaps)


def _idle(settings: Settings) -> Iterator[tuple[str, object, str]]:
    """Each setting that can be idle, whether it is, and what it needs. A default is never idle."""
    if eggs := settings.eggs:
        on_transects = eggs.method == "transect"
        yield "eggs.variance", on_transects and eggs.variance != "classical", "eggs.method: nls | glm"
        idle = on_transects and eggs.stratum_variance != "area_squared"
        yield "eggs.stratum_variance", idle, "eggs.method: nls | glm"
        yield (
            "eggs.boundary",
            eggs.boundary and eggs.station_areas != "voronoi",
            "eggs.station_areas: voronoi",
        )
        idle = bool(eggs.zero_margin) and eggs.positive_rule == "all"
        yield "eggs.zero_margin", idle, "eggs.positive_area: shoreward | bounded"
    if eggs and (ageing := eggs.ageing):
        power = ageing.model == "power"
        yield "eggs.ageing.stages", power and ageing.stages, "eggs.ageing.model: stage_exponential"
        yield "eggs.ageing.coefficients", not power and ageing.coefficients, "eggs.ageing.model: power"
        yield "eggs.ageing.oldest_stage", not power and ageing.oldest_stage, "eggs.ageing.model: power"
    if adults := settings.adults:
        by_trawl = adults.method == "trawl"
        yield "adults.weighting", not by_trawl and adults.weighting != "sample_size", "adults.method: trawl"
        idle = not by_trawl and adults.fecundity_variance != "at_mean"
        yield "adults.fecundity_variance", idle, "adults.method: trawl"
        idle = by_trawl and adults.preserved_weight_factor != 1
        yield "adults.preserved_weight_factor", idle, "adults.method: transect"
    biomass = settings.biomass_options
    if biomass.covariances == "none":
        yield "biomass.covariance_term", biomass.covariance_term, "biomass.covariances: all"
        yield "given_covariances", settings.given_covariances, "biomass.covariances: all"
    if curves := settings.catch_curves:
        idle = bool(curves.species) and "species" not in curves.by
        yield "catch_curves.species", idle, "catch_curves.by: [species]"


def doubts(settings: Settings) -> Iterator[Check]:
    if (eggs := settings.eggs) and eggs.method != "stages":
        if eggs.ageing:
            yield from _cohorts(eggs, eggs.ageing)
        if eggs.max_age_h is not None and eggs.max_age_h < OLDEST_COHORT_H:
            yield doubt("oldest_cohort", age=eggs.max_age_h)
    if eggs and eggs.ageing:
        yield from _ageing(eggs.ageing, eggs.method != "stages")
    if (adults := settings.adults) and adults.method == "transect":
        low, high = PRESERVED_WEIGHT_FACTOR
        if not low <= adults.preserved_weight_factor <= high:
            yield doubt("preserved_weight", factor=adults.preserved_weight_factor, low=low, high=high)
    for key, idle, needs in _idle(settings):
        if idle:
            yield doubt("no_effect", key.rpartition(".")[2], setting=key, needs=needs)
