"""Given, borrowed and shared values against what the survey's own samples say."""

import math
from collections.abc import Iterator, Mapping

from depmlib._inputs.doubts.common import CLEAR, apart, as_typed, doubt
from depmlib._inputs.doubts.plausible import RANGES
from depmlib._inputs.doubts.tables import Frames, column, eggs_by_station
from depmlib._inputs.params.model import Survey
from depmlib._shared.findings import Check
from depmlib._shared.quantities import AREAS, QUANTITIES, SIGNS
from depmlib._shared.records import Record

#: A long-term mean differs from a year's value by less than this factor. An area is measured, not sampled.
FACTOR, AREA_FACTOR = 1.5, 1.25
#: Per day. Over an egg's mean age of about a day, a smaller difference moves P0 by less than `FACTOR`.
MORTALITY = 0.4
#: A given W within this factor of the females' own changes the biomass by no more.
SAME_WEIGHT = 1.02
#: The spread of a few lenders is a rough guide, so no more than this CV is allowed for it.
BETWEEN_YEARS = 0.2
#: With fewer trawls, or transects and stations that have eggs, the standard error is too rough to judge by.
#: A value from elsewhere is meant for just such samples.
FEWEST_UNITS, FEWEST_STATIONS = 5, 20


def _allowed_se(name: str, entry: Record, origin: str) -> float:
    """How far the value in use may be from this survey's truth.

    A shared value's error grows with the very difference that is looked for, and so counts for nothing.
    """
    se = 0.0 if origin == "shared" else entry["se"] or 0.0
    return float(min(se, BETWEEN_YEARS * entry["value"]) if origin == "borrowed" and name != "Z" else se)


def _far(name: str, given: float, given_se: float, own: float, own_se: float) -> bool:
    if name == "Z":
        return abs(given - own) > max(MORTALITY, CLEAR * math.hypot(given_se, own_se))
    if name in AREAS:
        return apart(given, own) > AREA_FACTOR
    if min(given, own) <= 0 or name not in (*SIGNS, "P0_positive", "B"):
        return False
    error = math.sqrt(math.log1p((given_se / given) ** 2) + math.log1p((own_se / own) ** 2))
    return apart(given, own) > max(FACTOR, math.exp(CLEAR * error))


def _own_values(frames: Frames, estimates: Mapping[str, Record], facts: Record) -> Record:
    """The survey's own value and standard error of each quantity that a given one replaced."""
    own = {
        name: (facts[f"{name}_{kind}"], facts.get(f"{name}_{kind}_se"))
        for kind in ("replaced", "own")
        for name in estimates
        if facts.get(f"{name}_{kind}") is not None
    }
    if "F" not in own and "W" in estimates and "fecundity" in frames:
        # No line is fitted where F is given, but eggs per gram come near enough to it.
        fish = frames["fecundity"][["batch_fecundity", "ovary_free_weight_g"]].dropna()
        if len(fish) >= 10:
            per_gram = fish["batch_fecundity"].sum() / fish["ovary_free_weight_g"].sum()
            own["F"] = float(per_gram * estimates["W"]["value"]), None
    return own


def _too_few_eggs(frames: Frames) -> bool:
    if "eggs" not in frames:
        return True
    with_eggs = frames["stations"][eggs_by_station(frames) > 0]
    transects = column(with_eggs, "transect").nunique()
    return len(with_eggs) < FEWEST_STATIONS or 0 < transects < FEWEST_UNITS


def _too_few_trawls(frames: Frames) -> bool:
    samples = frames.get("fish", frames.get("tallies"))
    return samples is None or samples["trawl"].nunique() < FEWEST_UNITS


def doubts(survey: Survey, frames: Frames, estimates: Mapping[str, Record], facts: Record) -> Iterator[Check]:
    settings, typed = survey.settings, as_typed(survey).given
    for name, (own, se) in _own_values(frames, estimates, facts).items():
        thin = _too_few_eggs(frames) if name == "Z" else name not in typed and _too_few_trawls(frames)
        if name not in settings.given or thin:
            continue
        # R is given just where the fish were picked by sex, as in a file of females only.
        if name == "R" and not RANGES["R"][0] <= own <= RANGES["R"][1]:
            continue
        given, quantity = estimates[name]["value"], QUANTITIES[name]
        alone = name == "W" and name in typed and not {"F", "q"} & settings.given.keys()
        if alone and apart(given, own) > SAME_WEIGHT:
            yield doubt("given_weight", given=given, own=own)
        origin = "given" if name in typed else "borrowed" if settings.given[name].lenders else "shared"
        if _far(name, given, _allowed_se(name, estimates[name], origin), own, se or 0):
            effect = None if name == "Z" else (given / own) ** SIGNS.get(name, 1)
            found = {"given": given, "own": own, "unit": quantity.unit, "units": list(quantity.other_units)}
            yield doubt("unlike_own", name, **found, effect=effect, origin=origin, region=survey.region)
