"""A grid, or stratified random transects, laid over the harder sea."""

from typing import Any

import numpy as np
import pandas as pd

from depmlib._shared.estimate import Floats, Integers
from depmlib.simulate import grid, transects
from depmlib.simulate.common import Made, Plan, codes, names, order_of_visits, times
from depmlib.simulate.eggs import SAMPLED_M2
from depmlib.simulate.hard import fish
from depmlib.simulate.hard.eggs import stage_counts
from depmlib.simulate.hard.sea import AREA_KM2, CELL_KM, COLUMNS, ROWS, Conditions, make_stock, true_values

#: W, F and S are those of a middling place. The stock's own differ by a few percent.
TRUTH = {"B": 400_000.0, "Z": 0.3, "W": 15.0, "F": 8000.0, "S": 0.12, "R": 0.52}
TRAWLS = 40
#: With more, two transects would share a column of the sea.
MAX_EFFORT = 7
_GRID_LINES, _STATIONS_ON_LINE = 30, 20
_STRATA, _LINES_IN_STRATUM, _ALWAYS_FISHED = 4, 8, 3
_REGIONS: list[str | None] = ["north", "south"]


def _columns(plan: Plan, on_grid: bool) -> Integers:
    """The column of the sea that each transect runs along."""
    if on_grid:
        lines = _GRID_LINES * plan.effort
        return np.arange(lines) * COLUMNS // lines + plan.rng.integers(COLUMNS // lines)
    width, lines = COLUMNS // _STRATA, _LINES_IN_STRATUM * plan.effort
    drawn = [np.sort(plan.rng.choice(width, lines, replace=False)) for _ in range(_STRATA)]
    return np.concatenate([width * h + columns for h, columns in enumerate(drawn)])


def _place(sea: Conditions, column: Integers, row: Integers) -> dict[str, Any]:
    """Positions in the open Pacific, so that no map suggests a real stock."""
    place = {
        "latitude": (-30 - column * CELL_KM / 111.2).round(4),
        "longitude": (-100 - row * CELL_KM / 93).round(4),
    }
    return place | ({"region": codes(_REGIONS, column >= COLUMNS // 2)} if sea.regions == 2 else {})


def _fished(plan: Plan, under: Floats, on_grid: bool) -> tuple[Integers, Integers]:
    """Each trawl's transect and row. Trawls go where the fish are, but to some lines of every stratum."""
    rng, echo = plan.rng, under.mean(axis=1)
    each = len(under) // _STRATA
    line = rng.choice(len(under), plan.trawls, p=echo / echo.sum())
    if not on_grid:
        sure = [each * h + rng.choice(each, _ALWAYS_FISHED, replace=False) for h in range(_STRATA)]
        line[: _STRATA * _ALWAYS_FISHED] = np.concatenate(sure)[: plan.trawls]
    reach = rng.random((plan.trawls, 1)) * ROWS * echo[line, None]
    return line, (under.cumsum(axis=1)[line] < reach).sum(axis=1)


def _design(plan: Plan, lines: Any, echo: Floats) -> dict[str, pd.DataFrame]:
    strata = names("H", _STRATA)
    return {
        "strata": pd.DataFrame({"stratum": strata, "area_km2": AREA_KM2 / _STRATA}),
        "transects": pd.DataFrame(
            {
                "transect": lines,
                "stratum": strata.repeat(len(lines) // _STRATA),
                "length_km": ROWS * CELL_KM,
                "acoustic_density": (echo * plan.effect(0.35, len(lines))).round(5),
            }
        ),
    }


def make(plan: Plan, sea: Conditions, on_grid: bool) -> Made:
    rng, stock = plan.rng, make_stock(plan, sea)
    truth = true_values(stock, plan.truth["R"]) | fish.numbers_by_age(plan, stock)
    truth |= {"B": plan.truth["B"], "Z": plan.truth["Z"] * float(plan.effect(sea.Z_cv, 1)[0])}
    column = _columns(plan, on_grid)
    lines = names("L", len(column))
    line, place = np.divmod(np.arange(len(lines) * _STATIONS_ON_LINE), _STATIONS_ON_LINE)
    step = ROWS // _STATIONS_ON_LINE
    at = column[line], step * place + rng.integers(step, size=len(lines))[line]
    # The ship works day and night.
    start = rng.uniform(0, 24)
    steaming = rng.uniform(0.6, 1.1, len(line)) + 1.5 * (place == 0)
    hours = start + np.cumsum(steaming)[order_of_visits(line, place)]
    hours = np.round(hours * 60) / 60
    temperature = stock.temperature_c[at]
    recorded = rng.normal(temperature + sea.temperature_bias_c, sea.temperature_error_c)
    stations = pd.DataFrame(
        {
            "station": names("S", len(line)),
            "transect": lines[line],
            "offshore_km": (at[1] + 0.5) * CELL_KM,
            **_place(sea, *at),
            "time": times("09-01", hours),
            "temperature_c": recorded.round(1),
            "sampled_m2": SAMPLED_M2,
            "area_km2": AREA_KM2 / len(line),
        }
    )
    counts = stage_counts(plan, sea, truth["Z"], hours, line, temperature, stock.production[at])
    row, stage = np.nonzero(counts)
    eggs = {
        "station": stations["station"].array[row],
        "stage": stage + 1.0,
        "count": counts[row, stage] * 1.0,
    }

    fished, offshore = _fished(plan, stock.biomass[column], on_grid)
    where, trawls = (column[fished], offshore), names("T", plan.trawls)
    raising = (100 * plan.effect(0.7, plan.trawls)).round(1)
    tables = {
        "stations": stations,
        "eggs": pd.DataFrame(eggs),
        "trawls": pd.DataFrame(
            {"trawl": trawls, "transect": lines[fished], **_place(sea, *where), "raising_factor": raising}
        ),
        "fish": fish.fish_table(plan, sea, trawls, stock.W[where], stock.S[where]),
        "fecundity": fish.fecundity_table(plan, truth["W"]),
    }
    if not on_grid:
        tables |= _design(plan, lines, stock.biomass[column].mean(axis=1))
    sections = grid.sections() if on_grid else transects.sections()
    if sea.regions == 2:
        sections |= {"regions": {name: {} for name in _REGIONS}, "shared": ["Z", "S"]}
        for name, half in zip(_REGIONS, (slice(COLUMNS // 2), slice(COLUMNS // 2, None)), strict=True):
            truth |= {f"{name}.{key}": x for key, x in true_values(stock, truth["R"], half).items()}
    return tables, sections, truth
