"""How the errors of a survey's regions combine: those that they have in common, and each one's own."""

import itertools
import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from depmlib._inputs.params.model import SHARED, Survey
from depmlib._notebook.step import Earlier, Step
from depmlib._older.methods.jackknife import adult_deviations, egg_deviations, weighted
from depmlib._older.steps.uncertainty import adult_sample, egg_sample
from depmlib._shared.quantities import SIGNS
from depmlib._shared.records import Record, add_up


@dataclass(frozen=True)
class Region:
    """One region's `survey`, and what its notebooks left. `amount` is any multiple of its B."""

    survey: Survey
    earlier: Earlier
    amount: float = 0.0

    @cached_property
    def results(self) -> Record:
        return add_up(self.earlier.records)

    def value(self, name: str | None) -> float:
        return self.amount if name is None else float(self.results["estimates"][name]["value"])

    @cached_property
    def slopes(self) -> dict[str, float]:
        """The change in ln B for a unit of each quantity that is given to the region, or shared with it."""
        given, facts = self.survey.settings.given, self.results["facts"]
        if "B" in given:
            return {"B": 1 / self.value("B")}
        slopes = {name: SIGNS[name] / self.value(name) for name in facts["factors"] if name in given}
        if "P0_positive" in given and "P0" in facts["factors"] and "P0" not in given:
            slopes["P0_positive"] = 1 / self.value("P0_positive")
        return slopes | ({"Z": facts["Z_effect"]} if "Z_effect" in facts else {})

    @cached_property
    def common(self) -> dict[str, float]:
        """The slopes of what other regions have too. Each term of the fecundity curve has a variance of 1."""
        slopes, facts = (
            {x: slope for x, slope in self.slopes.items() if x in self.survey.common},
            self.results["facts"],
        )
        adults = self.survey.settings.adults
        if adults and facts.get("fecundity_common") and "F" in facts["factors"] and "B" not in self.slopes:
            errors = enumerate(facts["fecundity_errors"], 1)
            slopes |= {f"curve {adults.fecundity_model} {i}": -error for i, error in errors}
        return slopes

    def covariance(self, first: str, second: str) -> float:
        """NaN if it is unknown."""
        if first != second:
            return float(
                sum(x["value"] for x in self.results["covariances"] if {*x["between"]} == {first, second})
            )
        variance = 1.0 if first.startswith("curve") else self.results["estimates"][first]["variance"]
        return math.nan if variance is None else variance


def regions_of(survey: Step) -> dict[str, Region]:
    """Those that have eggs."""
    return {name: Region(*part) for name, part in survey.earlier.parts.items() if name != SHARED}


def common_errors(regions: dict[str, Region]) -> dict[str, dict[str, float]]:
    """For each common error, and each region: the tonnes by which one standard error of it moves B."""
    errors: dict[str, dict[str, float]] = {}
    for name, region in regions.items():
        for error, slope in region.common.items():
            errors.setdefault(error, {})[name] = (
                region.value("B") * slope * region.covariance(error, error) ** 0.5
            )
    return errors


def _covariance(one: Region, first: dict[str, float], other: Region, second: dict[str, float]) -> float:
    """Of the logarithms of two regions' biomasses, through the quantities with these slopes."""
    return sum(
        first[x] * second[y] * (one if y in one.common or one is other else other).covariance(x, y)
        for x, y in itertools.product(first, second)
    )


def cross_variance(regions: dict[str, Region], name: str | None, without: Collection[str] = ()) -> float:
    """Twice the sum of the covariances of each two regions' `name`, which lacks the errors of `without`."""
    slopes = {
        key: {x: slope for x, slope in region.common.items() if x.split()[0] not in without}
        for key, region in regions.items()
    }
    return sum(
        regions[a].value(name)
        * regions[b].value(name)
        * _covariance(regions[a], slopes[a], regions[b], slopes[b])
        for a, b in itertools.permutations(regions, 2)
    )


def total_errors(survey: Step, regions: dict[str, Region]) -> tuple[list[pd.DataFrame], float]:
    """The jackknife's deviations of the total's logarithm, and the variance that given values add to it.

    A transect or trawl moves its own region's biomass and, through what is shared, every region's.
    """
    total = sum(region.value("B") for region in regions.values())
    shares = {name: region.value("B") / total for name, region in regions.items()}
    errors, of_shared, given = [], dict[str, float](), {}
    for name, region in regions.items():
        if (own := region.earlier.kept("biomass_errors")) is not None:
            if not region.results["facts"].get("fecundity_common"):
                own["source"] = own["source"].replace("fecundity", f"fecundity {name}")
            errors.append(own.assign(e=shares[name] * own["e"]))
        estimated = region.survey.estimated_for_all
        given[name] = {x: slope for x, slope in region.slopes.items() if x not in estimated}
        for x in (x for x in region.slopes if x in estimated):
            # The deviations are of Z itself, and of the others' logarithms.
            effect = shares[name] * region.slopes[x] * (1.0 if x == "Z" else region.value(x))
            of_shared[x] = of_shared.get(x, 0.0) + effect
    if of_shared:
        part, earlier = survey.earlier.parts[SHARED]
        if "Z" in of_shared and (eggs := egg_sample(part.settings, earlier, None)):
            errors.append(weighted(egg_deviations(eggs), {"Z": of_shared.pop("Z")}))
        if of_shared and (adults := adult_sample(part.settings, earlier)):
            errors.append(weighted(adult_deviations(adults), of_shared))
    cv_squared = 0.0
    for a, b in itertools.product(regions, repeat=2):
        first, second = (
            {x: s for x, s in given[k].items() if a == b or x in regions[k].common} for k in (a, b)
        )
        cv_squared += shares[a] * shares[b] * _covariance(regions[a], first, regions[b], second)
    return errors, math.log1p(max(cv_squared, 0.0))
