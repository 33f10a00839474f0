"""How the errors of a survey's regions are tied together: by the values and the samples that they share."""

import itertools
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from depmlib._inputs.params.model import SHARED, Survey
from depmlib._notebook.geometry import along_coast
from depmlib._notebook.statistics import jackknife
from depmlib._notebook.step import Earlier, Step
from depmlib._shared.records import Record, add_up
from depmlib._shared.words import label, word

__all__ = ["common", "deviations", "of_given_values"]


@dataclass(frozen=True)
class Region:
    """One region's `survey`, and what its notebooks left."""

    survey: Survey
    earlier: Earlier

    @cached_property
    def results(self) -> Record:
        return add_up(self.earlier.records)

    def value(self, name: str) -> float:
        return float(self.results["estimates"][name]["value"])

    @cached_property
    def slopes(self) -> dict[str, float]:
        """The change in ln B for a unit of each quantity that is given to the region, or shared with it."""
        given, facts = self.survey.settings.given, self.results["facts"]
        if "B" in given:
            return {"B": 1 / self.value("B")}
        slopes = {name: slope for name, slope in facts["slopes"].items() if name in given}
        if "P0_positive" in given and "P0" in facts["slopes"] and "P0" not in given:
            slopes["P0_positive"] = facts["slopes"]["P0"] * self.value("P0") / self.value("P0_positive")
        return slopes | ({"Z": facts["Z_effect"]} if "Z_effect" in facts else {})

    @cached_property
    def common(self) -> dict[str, float]:
        """The slopes of what other regions have too. Each term of the fecundity curve has a variance of 1."""
        facts, adults = self.results["facts"], self.survey.settings.adults
        slopes = {name: slope for name, slope in self.slopes.items() if name in self.survey.common}
        takes_own_F = "F" in facts.get("slopes", ()) and not {"B", "F"} & self.slopes.keys()
        if adults and facts.get("fecundity_common") and takes_own_F:
            elasticity = facts["slopes"]["F"] * self.value("F")
            for term, error in enumerate(facts["fecundity_errors"], 1):
                slopes[f"curve {adults.fecundity_model} {term}"] = elasticity * error
        return slopes

    def covariance(self, first: str, second: str) -> float:
        """NaN if it is unknown."""
        if first != second:
            pairs = self.results["covariances"]
            return float(sum(pair["value"] for pair in pairs if {*pair["between"]} == {first, second}))
        variance = 1.0 if first.startswith("curve") else self.results["estimates"][first]["variance"]
        return math.nan if variance is None else variance


def regions_of(survey: Step) -> dict[str, Region]:
    """Those that have eggs."""
    return {name: Region(*part) for name, part in survey.earlier.parts.items() if name != SHARED}


def common(survey: Step) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The share by which one SE of each common value moves each region's biomass; their correlations."""
    regions = regions_of(survey)
    errors = list(dict.fromkeys(error for region in regions.values() for error in region.common))
    moves = pd.DataFrame(0.0, pd.Index(errors, dtype=object), list(survey.settings.regions))
    correlation = pd.DataFrame(np.eye(len(errors)), moves.index, moves.index)
    for name, region in regions.items():
        se = {error: math.sqrt(region.covariance(error, error)) for error in region.common}
        for error, slope in region.common.items():
            moves.at[error, name] = slope * se[error]
        for first, second in itertools.permutations(se, 2):
            if covariance := region.covariance(first, second):
                correlation.at[first, second] = covariance / (se[first] * se[second])
    tonnes = moves[list(regions)] * [region.value("B") for region in regions.values()]
    survey.fact(common_errors=tonnes.to_dict("index"))
    names = [
        word("phrases.curve_error", term=x.split()[-1]) if x.startswith("curve") else label(x) for x in errors
    ]
    survey.show("common_errors", tonnes.set_axis(pd.Index(names, name="error")))
    return moves, correlation


def _of_shared(survey: Step, name: str) -> pd.Series:
    """The deviations of a quantity that was estimated from the rows of all regions, in its own unit."""
    shared = survey.earlier.parts[SHARED][1]
    table = shared.kept("egg_jackknife" if name == "Z" else "adult_jackknife")
    assert table is not None
    if name == "Z":
        return jackknife.deviations(table["Z"])
    value = add_up(shared.records)["estimates"][name]["value"]
    errors = value * jackknife.deviations(np.log(table[name].where(table[name] > 0)))
    return errors if name == "F" else errors[errors.index.get_level_values("source") != "fecundity"]


def kept_stations(survey: Step) -> pd.DataFrame | None:
    """Those of all regions, as each one's notebook had them. A region with no eggs has its table's."""
    if "stations" not in survey.tables:
        return None
    kept = {name: region.earlier.kept("region_stations") for name, region in regions_of(survey).items()}
    listed = survey.read("stations").set_index("station")
    empty = listed[~listed["region"].isin(list(kept))].assign(eggs=0.0, inside=False)
    tables = [table for table in (*kept.values(), empty) if table is not None and len(table)]
    return pd.concat(tables).sort_values("row", kind="stable") if tables else None


def deviations(survey: Step) -> pd.DataFrame:
    """The jackknife's deviations of each region's ln B, by source and unit. Transects follow the coast."""
    columns: dict[str, dict[tuple[str, str], float]] = {name: {} for name in survey.settings.regions}
    for name, region in regions_of(survey).items():
        own = region.earlier.kept("biomass_errors")
        parts = [] if own is None else [own["e"]]
        if not region.results["facts"].get("fecundity_common"):
            parts = [part.rename(index={"fecundity": f"fecundity {name}"}, level="source") for part in parts]
        shared = region.survey.estimated_for_all
        parts += [slope * _of_shared(survey, x) for x, slope in region.slopes.items() if x in shared]
        for unit, e in (pair for part in parts for pair in part.items()):
            columns[name][unit] = columns[name].get(unit, 0.0) + e
    units = list(dict.fromkeys(unit for column in columns.values() for unit in column))
    if (stations := kept_stations(survey)) is not None:
        lines = stations["transect"].astype(object).fillna("station " + stations.index.to_series())
        place = {("eggs", line): i for i, line in enumerate(along_coast(stations, lines))}
        units.sort(key=lambda unit: place.get(unit, len(place)))
    table = {name: [column.get(unit, 0.0) for unit in units] for name, column in columns.items()}
    return pd.DataFrame(table, pd.MultiIndex.from_tuples(units, names=["source", "unit"]))


def of_given_values(survey: Step) -> pd.DataFrame:
    """The covariance of each two regions' ln B, through the values that were not resampled."""
    regions, names = regions_of(survey), list(survey.settings.regions)
    matrix = pd.DataFrame(0.0, names, names)
    shared = survey.earlier.parts[SHARED][1].facts if SHARED in survey.earlier.parts else {}
    for (a, one), (b, other) in itertools.product(regions.items(), repeat=2):
        tied = one.slopes.keys() if a == b else one.common.keys() & other.common.keys() & one.slopes.keys()
        given = sorted(tied - one.survey.estimated_for_all)
        for first, second in itertools.product(given, repeat=2):
            matrix.at[a, b] += one.slopes[first] * other.slopes[second] * one.covariance(first, second)
        if "Z" in tied and "Z" in one.survey.estimated_for_all:  # The part of it that other years bring.
            matrix.at[a, b] += one.slopes["Z"] * other.slopes["Z"] * shared["outside_Z_variances"][1]
    return matrix
