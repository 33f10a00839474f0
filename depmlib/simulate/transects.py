"""Stratified random transects, with an acoustic density on each and trawls where the fish are."""

from typing import Any

import numpy as np
import pandas as pd

from depmlib._shared.estimate import Floats, Integers
from depmlib.simulate import adults
from depmlib.simulate.common import Made, Plan, codes, names, times
from depmlib.simulate.eggs import SAMPLED_M2, ageing_section, staged_eggs, transect_effects

TRUTH = {"B": 1_500_000.0, "Z": 0.3, "W": 13.5, "F": 7300.0, "S": 0.13, "R": 0.52}
TRAWLS = 53
_STRATA: list[str | None] = ["west", "inshore", "east1", "east2"]
_AREA_KM2 = np.array([28_500.0, 13_800.0, 36_000.0, 31_000.0])
_TRANSECTS = np.array([11, 9, 5, 4])
_RELATIVE_DENSITY = np.array([3.0, 12.0, 1.0, 1.0])
_RELATIVE_WEIGHT = np.array([1.0, 0.92, 1.15, 1.2])
_STEP_KM, _ACOUSTIC_CV, _DAY0_CATCHABILITY = 9.3, 0.35, 1.25


def _fished(plan: Plan, stratum: Integers, biomass: Floats) -> Integers:
    """Each trawl's transect: two transects of each stratum first, then more where there is more echo."""
    rng = plan.rng
    first = np.array(
        [rng.choice(np.flatnonzero(stratum == h), 2, replace=False) for h in range(len(_STRATA))]
    )
    chance = np.sqrt(biomass) / np.sqrt(biomass).sum()
    rest = rng.choice(len(stratum), max(plan.trawls - first.size, 0), p=chance)
    return np.sort(np.concatenate([first.T.ravel(), rest])[: plan.trawls])


def _fish(plan: Plan, trawls: pd.DataFrame, on: Integers, stratum: Integers) -> pd.DataFrame:
    """Fish that differ between strata, between transects and between the shoals on a transect."""
    truth, lines, n = plan.truth, len(stratum), len(on)
    # Shoals are weighted by biomass, so the mean weight of a female is the harmonic mean over shoals.
    scale = np.average(1 / _RELATIVE_WEIGHT, weights=_AREA_KM2 * _RELATIVE_DENSITY)
    W = (truth["W"] * scale * _RELATIVE_WEIGHT[stratum] / plan.effect(0.06, lines))[on] / plan.effect(0.08, n)
    S = adults.spawning_fractions(plan, adults.spawning_fractions(plan, truth["S"], 36, lines)[on], 18, n)
    R = plan.fraction(plan.fraction(truth["R"], 120, lines)[on], 50, n)
    return adults.fish_table(plan, trawls, W, S, R, _DAY0_CATCHABILITY)


def sections() -> dict[str, Any]:
    """The settings of Armstrong et al. (1988)."""
    return {
        "eggs": {"method": "transect", "ageing": ageing_section(), "min_age_h": 5, "max_age_h": 50},
        "adults": {
            "method": "transect",
            "spawning_fraction": "day1_adjusted",
            "preserved_weight_factor": adults.WHOLE_TO_FREE,
        },
    }


def make(plan: Plan) -> Made:
    rng = plan.rng
    truth = adults.with_production(plan.truth, float(_AREA_KM2.sum()))
    stratum = np.repeat(np.arange(len(_STRATA)), _TRANSECTS * plan.effort)
    lines = len(stratum)
    stops = rng.integers(8, 15, lines)
    abundance = _RELATIVE_DENSITY[stratum] / np.average(_RELATIVE_DENSITY, weights=_AREA_KM2)
    abundance *= transect_effects(plan, lines)
    echo = truth["B"] / truth["A"] * abundance * plan.effect(_ACOUSTIC_CV, lines)
    transects = pd.DataFrame(
        {
            "transect": names("X", lines),
            "stratum": codes(_STRATA, stratum),
            "length_km": (stops * _STEP_KM).round(1),
            "acoustic_density": echo.round(4),
        }
    )
    line = np.repeat(np.arange(lines), stops)
    place = np.arange(len(line)) - (np.cumsum(stops) - stops)[line]
    steaming = rng.uniform(0.9, 1.3, len(line)) + (place == 0) * rng.uniform(1, 6, len(line))
    hours = rng.uniform(0, 24) + np.cumsum(steaming) / plan.effort**0.5
    longitude = (18.8 + 7 * (np.arange(lines) + rng.uniform(0.1, 0.9, lines)) / lines).round(4)
    stations = pd.DataFrame(
        {
            "station": names("S", len(line)),
            "transect": transects["transect"].array[line],
            "latitude": (-37 - place * _STEP_KM / 111.2).round(4),
            "longitude": longitude[line],
            "time": times("11-01", hours),
            "temperature_c": rng.normal(17.9, 0.6, len(line)).clip(16, 20).round(1),
            "sampled_m2": SAMPLED_M2,
            "area_km2": 344.0,
        }
    )
    eggs = staged_eggs(plan, stations, truth["P0"] * abundance[line])

    on = _fished(plan, stratum, stops * echo)
    trawls = pd.DataFrame(
        {
            "trawl": names("T", len(on)),
            "transect": transects["transect"].array[on],
            "latitude": (-37 - rng.uniform(0, stops[on] - 1) * _STEP_KM / 111.2).round(4),
            "longitude": longitude[on],
            "raising_factor": (160 * plan.effect(0.65, len(on))).round(1),
        }
    )
    tables = {
        "strata": pd.DataFrame({"stratum": codes(_STRATA, range(len(_STRATA))), "area_km2": _AREA_KM2}),
        "transects": transects,
        "stations": stations,
        "eggs": eggs,
        "trawls": trawls,
        "fish": _fish(plan, trawls, on, stratum),
        "fecundity": adults.fecundity_table(plan),
    }
    return tables, sections(), truth
