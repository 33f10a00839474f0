"""Measure, on simulated surveys, the weekly intervals' coverage and the tests' false alarms.

    python benchmarks/weekly_and_larvae_study.py [--surveys 1000]

It runs the cells of notebooks 05 and 06, and prints two Markdown tables.
"""

import argparse
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from depmlib._inputs.params.load import survey_from
from depmlib._notebook.in_process import as_tables, calculate
from depmlib.simulate import SimulatedSurvey, simulate_survey

Change = Callable[[pd.DataFrame, np.random.Generator], pd.DataFrame]


def as_simulated(stations: pd.DataFrame, _: np.random.Generator) -> pd.DataFrame:
    """The simulator's 39 stations share patches in lines of three, which its table does not name."""
    return stations


def lines_named(stations: pd.DataFrame, _: np.random.Generator) -> pd.DataFrame:
    return stations.assign(transect=np.arange(len(stations)) // 3)


def wide_patches(stations: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """One more patch effect, of CV 0.5, on each third of the bay."""
    third, variance = np.arange(len(stations)) // 13, np.log1p(0.5**2)
    effect = rng.lognormal(-variance / 2, variance**0.5, third.max() + 1)
    return stations.assign(count=stations["count"] * effect[third])


def wide_patches_named(stations: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    return wide_patches(stations, rng).assign(transect=np.arange(len(stations)) // 13)


#: Each sea, the simulator's arguments, and its share of `--surveys`.
SEAS: dict[str, tuple[Change, dict[str, Any], float]] = {
    "Lines of 3 stations, not named": (as_simulated, {}, 0.3),
    "Lines of 3 stations, named": (lines_named, {}, 0.2),
    "Patchier lines (CV 1), not named": (as_simulated, {"transect_cv": 1.0}, 0.1),
    "Also patches over 13 stations, named as lines": (wide_patches_named, {}, 0.1),
    "Also patches over 13 stations, not named": (wide_patches, {}, 0.1),
}


def cells_of(
    parameters: dict[str, Any], tables: dict[str, pd.DataFrame], tests: bool = False
) -> dict[str, Any]:
    """What the cells of a survey's one notebook define. The `tests` are in its diagnostic cells."""
    [names] = calculate(survey_from(parameters), tables=as_tables(tables), diagnostics=tests).names.values()
    return names


def coverage(survey: SimulatedSurvey, change: Change, rng: np.random.Generator) -> pd.Series:
    """The share of one survey's dates on which each interval holds the true biomass."""
    stations = change(survey.tables["stations"].merge(survey.tables["eggs"]), rng)
    tables = {"stations": stations.drop(columns="count"), "eggs": stations[["station", "count"]]}
    weeks = cells_of(survey.parameters, survey.tables | tables)["weeks"]
    truth = pd.Series([survey.truth[f"weekly.{date:%Y-%m-%d}.B"] for date in weeks.index], weeks.index)
    quoted, own = (truth.between(weeks[f"{x}_lower"], weeks[f"{x}_upper"]) for x in ("B_quoted", "B"))
    return pd.Series(
        {"dates": len(weeks), "quoted": quoted.mean(), "own": own.mean(), "last": quoted.iloc[-1]}
    )


def segregation_p(seed: int) -> dict[str, float]:
    """The tests' p-values when the fish are dealt out among the trawls at random."""
    survey = simulate_survey("weekly", seed)
    fish = survey.tables["fish"]
    fish["trawl"] = np.random.default_rng([seed, 1]).permutation(fish["trawl"].to_numpy())
    tests = cells_of(survey.parameters, survey.tables, tests=True)["segregation"]
    return {f"Segregation, {name.replace('_', ' ')}": test[2] for name, test in tests.items() if test}


def temperature_p(seed: int) -> dict[str, float]:
    """The test's p-values for rates that do not follow the temperature, by groups of months."""
    survey = simulate_survey("larvae", seed)
    tows = survey.tables["larval_tows"]
    month = tows["time"].dt.month
    by_month = tows.assign(region=month.astype(str))
    # The simulator's groups differ in temperature by chance alone, so the smallest lie furthest out.
    with_seasons = by_month.assign(temperature_c=tows["temperature_c"] + 2 * np.sin(2 * np.pi * month / 12))
    seas = {
        "by month": by_month,
        "by month, with seasons of ± 2 °C": with_seasons,
        "by quarter": tows.assign(region=((month - 1) // 3).astype(str)),
        "by month, night tows only": by_month.query("period == 'night'"),
        "by month, night tows only, with seasons of ± 2 °C": with_seasons.query("period == 'night'"),
    }
    curves = survey.parameters["catch_curves"] | {"by": ["region"], "replicates": 10}
    found: dict[str, float] = {}
    for sea, used in seas.items():
        cells = cells_of(
            survey.parameters | {"catch_curves": curves}, survey.tables | {"larval_tows": used}, True
        )
        found |= {f"Temperature, {sea}": model["p_value"] for model in cells["models"]}
    return found


def with_error(shares: pd.Series) -> str:
    """A mean over independent surveys, with its standard error."""
    return f"{shares.mean():.1%} ± {shares.sem():.1%}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "--surveys", type=int, default=1000, help="for each test; the weekly seas take a share"
    )
    surveys, start = parser.parse_args().surveys, time.process_time()
    print(
        "| Weekly sea | Surveys | Dates | Quoted interval covers | On the latest date | Somerton's covers |"
    )
    print("|---|--:|--:|--:|--:|--:|")
    for sea, (change, arguments, share) in SEAS.items():
        seeds, rng = range(max(2, round(share * surveys))), np.random.default_rng(0)
        rows = pd.DataFrame(coverage(simulate_survey("weekly", x, **arguments), change, rng) for x in seeds)
        shares = " | ".join(with_error(rows[x].astype(float)) for x in ("quoted", "last", "own"))
        print(f"| {sea} | {len(rows):,} | {rows['dates'].sum():,.0f} | {shares} |", flush=True)

    print("\n| Test, with nothing to find | Surveys | False alarms at 5% |\n|---|--:|--:|")
    for p_values in (segregation_p, temperature_p):
        for test, p in pd.DataFrame(p_values(seed) for seed in range(surveys)).items():
            print(f"| {test} | {p.count():,} | {with_error(p.dropna() < 0.05)} |", flush=True)
    print(f"\n{time.process_time() - start:.0f} s of CPU")


if __name__ == "__main__":
    main()
