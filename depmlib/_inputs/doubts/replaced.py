"""Given values against what the survey's own samples say."""

import math
from collections.abc import Iterator, Mapping

from depmlib._inputs.doubts.common import CLEAR, apart, doubt
from depmlib._inputs.doubts.tables import Frames
from depmlib._inputs.params.model import Settings
from depmlib._shared.findings import Check
from depmlib._shared.quantities import AREAS, QUANTITIES, SIGNS
from depmlib._shared.records import Record

#: A long-term mean differs from a year's value by less than this factor. An area is measured, not sampled.
FACTOR, AREA_FACTOR = 1.5, 1.25
#: Per day. Over an egg's mean age of about a day, a smaller difference moves P0 by less than `FACTOR`.
MORTALITY = 0.4
#: A given W within this factor of the females' own changes the biomass by no more.
SAME_WEIGHT = 1.02


def _far(name: str, given: Record, own: float, own_se: float | None) -> bool:
    if name == "Z":
        error = math.hypot(given["se"] or 0, own_se or 0)
        return bool(abs(given["value"] - own) > max(MORTALITY, CLEAR * error))
    if name in AREAS:
        return apart(given["value"], own) > AREA_FACTOR
    if own <= 0 or name not in (*SIGNS, "P0_positive", "B"):
        return False
    error = math.sqrt(math.log1p((given["cv"] or 0) ** 2) + math.log1p(((own_se or 0) / own) ** 2))
    return apart(given["value"], own) > max(FACTOR, math.exp(CLEAR * error))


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


def doubts(
    settings: Settings, frames: Frames, estimates: Mapping[str, Record], facts: Record
) -> Iterator[Check]:
    for name, (own, se) in _own_values(frames, estimates, facts).items():
        if name not in settings.given:
            continue
        given, quantity = estimates[name]["value"], QUANTITIES[name]
        if name == "W" and not {"F", "q"} & settings.given.keys() and apart(given, own) > SAME_WEIGHT:
            yield doubt("given_weight", given=given, own=own)
        if _far(name, estimates[name], own, se):
            effect = None if name == "Z" else (given / own) ** SIGNS.get(name, 1)
            found = {"given": given, "own": own, "unit": quantity.unit, "units": list(quantity.other_units)}
            yield doubt("unlike_own", name, **found, effect=effect)
