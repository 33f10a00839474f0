"""How often good simulated surveys raise a doubt, in stocks of nine years that vary as a real anchovy does.

    python benchmarks/false_doubts.py [--stocks N] [--first-seed N]

Each year's true values are drawn with the spread of the Argentine anchovy's published series. That spread
includes the surveys' own errors, so these stocks vary more than that one. Every other stock also collapses.
"""

import argparse
import statistics
import time
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from depmlib._inputs.doubts import across
from depmlib._inputs.params.borrowing import borrowed
from depmlib._inputs.params.load import load_survey, survey_files, survey_from
from depmlib._notebook.in_process import Calculation, as_tables, calculate
from depmlib._notebook.lending import summaries
from depmlib._shared.records import doubts_in
from depmlib.simulate import SimulatedSurvey, simulate_survey

PUBLISHED = Path(__file__).resolve().parents[1] / "params" / "argentine-anchovy"
FIRST_YEAR, YEARS = 2021, 9
USUAL = {"B": 400_000.0, "Z": 0.3, "W": 15.0, "eggs_per_gram": 530.0, "S": 0.12, "R": 0.52}
#: For two years the biomass falls to this share, on a share of the coast that is drawn from this range.
COLLAPSE, COAST_LEFT = 0.1, (0.2, 0.5)


class Setting(NamedTuple):
    name: str
    design: Literal["stations", "transects"]
    sea: Literal["plain", "hard"]
    method: Literal["stages", "papers"]
    regions: int = 1
    borrows: bool = False


SETTINGS = [
    Setting("Harder sea, grid, `stages`, Z and S borrowed", "stations", "hard", "stages", borrows=True),
    Setting("Harder sea, transects, `stages`", "transects", "hard", "stages"),
    Setting("Harder sea, two regions that share Z and S", "stations", "hard", "stages", regions=2),
    Setting("Harder sea, grid, the papers' method", "stations", "hard", "papers"),
    Setting("Plain sea, grid, the papers' method", "stations", "plain", "papers"),
]


def published_spread() -> dict[str, float]:
    """The standard deviation between years of the logarithm of each true value."""
    years = []
    for file in survey_files(PUBLISHED):
        given = {name: entry.converted(name)[0] for name, entry in load_survey(file).settings.given.items()}
        given["eggs_per_gram"] = given["F"] / given["W"]
        given["B"] = given["P0"] * given["A"] / (given["R"] * given["eggs_per_gram"] * given["S"])
        years.append(given)
    return {name: statistics.stdev(np.log([year[name] for year in years]).tolist()) for name in USUAL}


def retreated(made: SimulatedSurvey, coast_left: float, rng: np.random.Generator) -> SimulatedSurvey:
    """The survey if the fish had kept to one stretch of the coast, and thinned out towards its ends."""
    stations, eggs = made.tables["stations"], made.tables["eggs"]
    line = pd.factorize(stations["transect"])[0]
    distance = (line / line.max() - rng.uniform(0.25, 0.75)) / coast_left
    kept = pd.Series(np.exp(-np.pi * distance**2), stations["station"])
    count = rng.binomial(eggs["count"].astype(int), eggs["station"].map(kept)).astype(float)
    return replace(made, tables=made.tables | {"eggs": eggs.assign(count=count)[count > 0]})


def simulated_years(setting: Setting, seed: int, spread: dict[str, float]) -> Iterator[SimulatedSurvey]:
    rng = np.random.default_rng(seed)
    first_poor_year = rng.integers(YEARS - 1)
    for year in range(YEARS):
        truth = {name: usual * rng.lognormal(0, spread[name]) for name, usual in USUAL.items()}
        truth["F"] = truth.pop("eggs_per_gram") * truth["W"]
        collapsed = seed % 2 and year in (first_poor_year, first_poor_year + 1)
        coast_left = rng.uniform(*COAST_LEFT)
        truth["B"] *= COLLAPSE / coast_left if collapsed else 1
        conditions = {"regions": setting.regions} if setting.sea == "hard" else None
        made = simulate_survey(
            setting.design, YEARS * seed + year, truth=truth, sea=setting.sea, conditions=conditions
        )
        yield retreated(made, coast_left, rng) if collapsed else made


def analysed(setting: Setting, made: SimulatedSurvey, given: dict[str, Any], screened: bool) -> Calculation:
    # No doubt may see the truth, which the simulator lists under `other_estimates`.
    parameters = made.parameters | {"other_estimates": {}, "given": given}
    if setting.method == "stages":
        ageing = {"model": "armstrong_1988", "ignore_stages": [1], "spawning_hour": 22}
        design = "grid" if setting.design == "stations" else "transects"
        parameters["eggs"] = {"method": "stages", "design": design, "ageing": ageing}
    return calculate(survey_from(parameters), tables=as_tables(made.tables), diagnostics=screened)


def doubts_by_year(setting: Setting, seed: int, spread: dict[str, float]) -> list[set[str]]:
    """The ids of each survey's doubts. Those that a lender would pass on are counted in the lender."""
    made = dict(zip(map(str, range(YEARS)), simulated_years(setting, seed, spread), strict=True))
    own = {name: analysed(setting, made[name], {}, screened=not setting.borrows) for name in made}
    surveys, results = {}, {}
    for name, done in own.items():
        settings = done.survey.settings.model_copy(update={"year": FIRST_YEAR + int(name)})
        surveys[name] = replace(done.survey, file=Path(f"{name}.yaml"), settings=settings)
        parts = {part: earlier for part, (_, earlier) in done.parts.items()} or {"": done.earlier}
        results[name] = summaries(done.survey, parts)
    beside_others = across(surveys, lambda survey: [results[survey.name]])
    found = []
    for name, done in own.items():
        if setting.borrows:
            lent = {
                x: {year: results[year][""]["estimates"][x]["value"] for year in own if year != name}
                for x in "ZS"
            }
            given = {x: borrowed(values).model_dump(exclude_none=True) for x, values in lent.items()}
            done = analysed(setting, made[name], given, screened=True)
        found.append({doubt["id"] for doubt in doubts_in(done.results)} | {x.id for x in beside_others[name]})
    return found


def table_row(name: str, surveys: list[set[str]]) -> str:
    raised = Counter(doubt for doubts in surveys for doubt in doubts)
    doubted = sum(map(bool, surveys))
    named = ", ".join(f"`{doubt}` {count}" for doubt, count in raised.most_common())
    return f"| {name} | {len(surveys)} | {doubted} ({doubted / len(surveys):.1%}) | {named} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--stocks", type=int, default=8, help="for each setting")
    parser.add_argument("--first-seed", type=int, default=1000)
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    spread = published_spread()
    print("SD of the logarithm between years:", ", ".join(f"{name} {sd:.2f}" for name, sd in spread.items()))
    print("\n| Setting | Surveys | With a doubt | Doubts |\n|---|--:|--:|---|")
    everything = []
    for number, setting in enumerate(SETTINGS):
        first = options.first_seed + number * options.stocks
        seeds = range(first, first + options.stocks)
        surveys = [doubts for seed in seeds for doubts in doubts_by_year(setting, seed, spread)]
        print(table_row(setting.name, surveys), flush=True)
        everything += surveys
    print(table_row("All", everything))
    print(f"\n{time.process_time():.0f} s of CPU")


if __name__ == "__main__":
    main()
