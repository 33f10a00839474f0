"""A station grid that reaches beyond the spawning habitat, with trawls inside it."""

from typing import Any

import numpy as np
import pandas as pd

from depmlib.simulate.adults import fecundity_table, fish_table, spawning_fractions, with_production
from depmlib.simulate.common import Made, Plan, names, order_of_visits, times
from depmlib.simulate.eggs import SAMPLED_M2, ageing_section, staged_eggs, transect_effects

TRUTH = {"B": 300_000.0, "Z": 0.3, "W": 17.0, "F": 9200.0, "S": 0.12, "R": 0.52}
TRAWLS = 60
_LINES, _STATIONS_ON_LINE, _STEP_KM, _COAST_KM = 36, 26, 7.4, 930.0
_EMPTY_ENDS_KM = (18.0, 37.0)
_KM_PER_DEGREE = 111.2


def _position(alongshore_km: np.ndarray, offshore_km: np.ndarray) -> dict[str, np.ndarray]:
    """Positions in the open Pacific, so that no map suggests a real stock."""
    latitude = 34 - alongshore_km / _KM_PER_DEGREE
    longitude = -126 - offshore_km / (_KM_PER_DEGREE * np.cos(np.radians(latitude)))
    return {"latitude": latitude.round(4), "longitude": longitude.round(4)}


def _habitat_km(alongshore_km: np.ndarray) -> np.ndarray:
    """How far offshore the fish spawn."""
    return np.asarray(35 + 70 * np.sin(np.pi * (alongshore_km / _COAST_KM) ** 0.7))


def sections() -> dict[str, Any]:
    """The settings of Picquelle and Hewitt (1983)."""
    return {
        "eggs": {"method": "nls", "ageing": ageing_section(), "min_age_h": 4, "max_age_h": 60},
        "adults": {"method": "trawl", "spawning_fraction": "day1"},
    }


def make(plan: Plan) -> Made:
    rng, lines = plan.rng, _LINES * plan.effort
    line, place = np.divmod(np.arange(lines * _STATIONS_ON_LINE), _STATIONS_ON_LINE)
    # The last two fifths of the lines are twice as far apart.
    width = np.where(np.arange(lines) < 0.6 * lines, 1.0, 2.0)
    width *= _COAST_KM / width.sum()
    alongshore, offshore = (np.cumsum(width) - width / 2)[line], _STEP_KM * (place + 0.5)
    # The ship works day and night.
    hours = rng.uniform(0, 24) + np.cumsum(rng.uniform(0.7, 1.2, len(line))) / plan.effort**0.5
    temperature = 15 + 1.5 * alongshore / _COAST_KM + rng.normal(0, 0.4, len(line))
    stations = pd.DataFrame(
        {
            "station": names("S", len(line)),
            "transect": names("L", lines)[line],
            "offshore_km": offshore.round(1),
            **_position(alongshore, offshore),
            "time": times("02-03", hours[order_of_visits(line, place)]),
            "temperature_c": temperature.clip(14, 18).round(1),
            "sampled_m2": SAMPLED_M2,
            "area_km2": (width[line] * _STEP_KM).round(2),
        }
    )
    area = stations["area_km2"].to_numpy()
    truth = with_production(plan.truth, float(area.sum()))
    habitat = np.maximum(1 - (offshore / _habitat_km(alongshore)) ** 4, 0)
    # No fish spawn at the two ends of the coast, so the survey's edge is closed.
    habitat *= (alongshore > _EMPTY_ENDS_KM[0]) & (alongshore < _COAST_KM - _EMPTY_ENDS_KM[1])
    production = truth["P0"] * habitat / np.average(habitat, weights=area)
    eggs = staged_eggs(plan, stations, production * transect_effects(plan, lines)[line])

    n = plan.trawls
    at = np.sort(rng.uniform(0, _COAST_KM, n))
    night = 24 * (at / _COAST_KM * hours[-1] / 24).round() + rng.uniform(19, 29, n)
    trawls = pd.DataFrame(
        {
            "trawl": names("T", n),
            "time": times("02-03", night),
            **_position(at, rng.uniform(0.05, 0.9, n) * _habitat_km(at)),
            "raising_factor": (160 * plan.effect(0.75, n)).round(1),
        }
    )
    W, S = truth["W"] * plan.effect(0.2, n), spawning_fractions(plan, truth["S"], 12, n)
    fish = fish_table(plan, trawls, W, S, plan.fraction(truth["R"], 28, n))
    tables = {"stations": stations, "eggs": eggs, "trawls": trawls, "fish": fish}
    return tables | {"fecundity": fecundity_table(plan)}, sections(), truth
