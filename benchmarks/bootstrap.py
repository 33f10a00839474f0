"""The kit's bootstrap against a plain loop of `curve_fit` and NumPy, on the same draws.

    python benchmarks/bootstrap.py

Times are of the processor, on one thread, and the best of three. The plain loop is handed its draws,
while the kit's time includes making them.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", VECLIB_MAXIMUM_THREADS="1")

import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import curve_fit

from depmlib._inputs.params.load import load_survey
from depmlib._inputs.params.model import Settings, Survey
from depmlib._inputs.params.sections import Bootstrap
from depmlib._inputs.params.steps import ADULTS, EGGS
from depmlib._notebook.quiet import as_tables, calculate
from depmlib._notebook.step import Earlier
from depmlib._older.methods.bootstrap import bootstrap_biomass, draw_resamples
from depmlib._older.methods.samples import AdultSample, EggSample
from depmlib._older.steps.uncertainty import adult_sample, egg_sample
from depmlib._shared.estimate import Estimate, Floats, Integers
from depmlib.simulate import SimulatedSurvey, simulate_survey

SURVEY = Path(__file__).parents[1] / "params" / "simulated-stations" / "2023.yaml"
#: `curve_fit` stops when the sum of squares settles to 1.5e-8, so its answers hold to about the root of that.
SAME = 1e-3


@dataclass(frozen=True)
class Analysis:
    """The factors of the biomass, and the samples that the notebooks keep for resampling."""

    factors: dict[str, Estimate]
    eggs: EggSample
    adults: AdultSample


def analyse(source: Survey | SimulatedSurvey) -> Analysis:
    tables = None
    if isinstance(source, SimulatedSurvey):
        tables, source = as_tables(source.tables), Survey(SURVEY, Settings(**source.parameters), Path())
    done = calculate(source, (EGGS, ADULTS), tables=tables, diagnostics=False)
    earlier, found = Earlier(list(done.records.values()), done.frames), done.results["estimates"]
    eggs, adults = egg_sample(source.settings, earlier, None), adult_sample(source.settings, earlier)
    assert eggs and adults
    names = ("P0", "A", "W", "F", "S", "R")
    return Analysis({x: Estimate(found[x]["value"], found[x]["variance"]) for x in names}, eggs, adults)


@dataclass(frozen=True)
class Resample:
    """One replicate's rows of eggs, its fecundity fish, its trawls and the fish of each."""

    rows: Integers
    fecundity: Integers
    trawls: Integers
    fish: list[Integers]


def resamples(survey: Analysis, options: Bootstrap) -> Iterator[Resample]:
    """The kit's own draws, as the indices that a plain loop would draw."""
    eggs, adults = survey.eggs, survey.adults
    for draws in draw_resamples(eggs, adults, options.replicates, options.seed, True, "station"):
        assert draws.stations is not None and draws.fecundity is not None
        fish: dict[np.intp, Integers] = {}
        for members, served, drawn in draws.fish:
            fish |= zip(served, members[drawn], strict=True)
        for i in range(draws.size):
            copies = draws.stations[i, eggs._station_of_row], draws.fecundity[i]
            rows, fecundity = (np.repeat(np.arange(len(n)), n.astype(int)) for n in copies)
            places = np.flatnonzero(draws.unit == i)
            yield Resample(rows, fecundity, draws.trawl[places], [fish[place] for place in places])


def plain_loop(survey: Analysis, draws: list[Resample], max_z: float) -> pd.DataFrame:
    """One replicate at a time, for trawls weighted by raising factor."""
    rows, adults = survey.eggs.rows, survey.adults
    assert adults.trawls is not None and adults._fecundity is not None
    t, y, sigma = (
        rows["age_h"].to_numpy() / 24,
        rows["density"].to_numpy(),
        rows["area_km2"].to_numpy() ** -0.5,
    )
    raising = adults.trawls["raising_factor"][adults._sums.index].to_numpy()
    terms = adults.terms[
        [f"{x}_{part}" for part in ("sum", "size") for x in ("W", "W_free", "R", "S")]
    ].to_numpy()

    def curve(age: Floats, P: float, Z: float) -> Floats:
        return P * np.exp(-Z * age)

    whole = curve_fit(curve, t, y, (y.mean(), 0.0), sigma)[0]
    share, area, results = survey.factors["P0"].value / whole[0], survey.factors["A"].value, []
    for draw in draws:
        age, density, error = t[draw.rows], y[draw.rows], sigma[draw.rows]
        P, Z = curve_fit(curve, age, density, whole, error)[0]
        if max_z < Z:
            [P], Z = curve_fit(lambda age, P: curve(age, P, max_z), age, density, [P], error)[0], max_z
        weight, batch = adults._fecundity[draw.fecundity].T
        slope, intercept = np.polyfit(weight, batch, 1)
        sums = np.array([terms[fish].sum(axis=0) for fish in draw.fish])
        weights = raising[draw.trawls, None] * (sums[:, 4:] > 0)
        W, free, R, S = (weights * sums[:, :4] / np.maximum(sums[:, 4:], 1e-300)).sum(axis=0) / weights.sum(
            axis=0
        )
        F = intercept + slope * free
        results.append((share * P, Z, W, F, S, R, share * P * area * W / (R * F * S)))
    return pd.DataFrame(results, columns=["P0", "Z", "W", "F", "S", "R", "B"])


def kit(survey: Analysis, options: Bootstrap) -> pd.DataFrame:
    # Fresh samples, so that nothing is cached from an earlier timing.
    eggs, adults = replace(survey.eggs), replace(survey.adults)
    return bootstrap_biomass(survey.factors, eggs, adults, **options.model_dump()).replicates


def seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def peak_megabytes(work: Callable[[], object]) -> float:
    """The most that the work allocates at once, arrays included."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> int:
    source = load_survey(SURVEY)
    assert source.settings.biomass and source.settings.biomass.bootstrap
    options = source.settings.biomass.bootstrap
    survey = analyse(source)
    draws, max_z = list(resamples(survey, options)), options.max_z_per_day or np.inf
    ours, theirs = kit(survey, options), plain_loop(survey, draws, max_z)
    # Z may be near 0, so its difference is per day, not relative. A failed replicate makes it NaN.
    difference = ((ours - theirs).abs() / theirs.assign(Z=1.0)).max(skipna=False)
    plain = seconds(lambda: plain_loop(survey, draws, max_z))

    more = options.model_copy(update={"replicates": 10 * options.replicates})
    made = [simulate_survey("stations", trawls=24 * effort, effort=effort) for effort in (1, 10)]
    small, large = map(analyse, made)
    work: dict[str, Callable[[], object]] = {
        f"The kit, {options.replicates:,} replicates": lambda: kit(survey, options),
        f"The kit, {more.replicates:,} replicates": lambda: kit(survey, more),
        "The kit, a simulated survey of that size": lambda: kit(small, options),
        "The kit, ten times its stations and fish": lambda: kit(large, options),
    }
    times = [seconds(job) for job in work.values()]
    print("| Work | Seconds | Peak allocation (MB) |\n|---|--:|--:|")
    print(f"| Plain loop, {options.replicates:,} replicates | {plain:.2f} | |")
    for (name, job), taken in zip(work.items(), times, strict=True):
        print(f"| {name} | {taken:.3f} | {peak_megabytes(job):.0f} |")
    print(f"\nFaster than the plain loop: {plain / times[0]:.1f} times (target: at least 10)")
    print(f"Ten times the replicates: {times[1] / times[0]:.1f} times as long (target: at most 12)")
    print(f"Ten times the stations and fish: {times[3] / times[2]:.1f} times as long (target: at most 12)")
    print("Largest difference in any replicate:", ", ".join(f"{k} {v:.0e}" for k, v in difference.items()))
    return 0 if (difference < SAME).all() else 1


if __name__ == "__main__":
    sys.exit(main())
