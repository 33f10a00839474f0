"""What shrinking Z, even spacing, a borrowed S and the survey plan do, in simulated stocks of nine years.

    python benchmarks/years_study.py [--surveys N] [--jobs N] [--folder DIR]

Prints the figures of docs/intervals.md for grids, each beside its target. Finished stocks are kept in the
folder, so a study that was stopped goes on where it was. A change to the code starts it afresh.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", VECLIB_MAXIMUM_THREADS="1")

import argparse
import json
import math
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from coverage_study import SEEDS_IN_SETTING, fingerprint
from coverage_surveys import YEARS
from coverage_tables import bias, coverage, markdown, rmse
from years_surveys import PLANNED, SETTINGS, one_stock

#: No setting or limit was chosen on the seeds from this one on.
SEED = 200_000_000
TARGETS = """Targets
- RMSE of P0 with a shrunk Z: at most 3% above the own Z's; 15% below it at a CV of 0.3 on the harder sea
- Coverage: 93% to 98%, and from 92% where very patchy. False alarms of a change: 2.5% to 7%
- Bias with a borrowed S: within 3%. The predicted ratio of CVs: within 10% of the simulated one"""


def run_stock(task: tuple[int, int, Path]) -> pd.DataFrame:
    setting, stock, folder = task
    path = folder / f"{setting}-{stock}.json"
    if not path.exists():
        first = SEED + SEEDS_IN_SETTING * setting + YEARS * stock
        rows = list(one_stock(SETTINGS[setting], first, stock % PLANNED == 0))
        path.with_suffix(".part").write_text(json.dumps(rows), "utf-8")
        path.with_suffix(".part").replace(path)
    return pd.DataFrame(json.loads(path.read_text("utf-8"))).assign(setting=setting)


def _cv(ratios: pd.Series) -> float:
    return float(np.sqrt(np.expm1(np.log(ratios).var())))


def tables(study: pd.DataFrame) -> str:
    errors, intervals, plans = [], [], []
    for number, rows in study.groupby("setting"):
        setting, of = SETTINGS[number], dict(iter(rows.groupby("analysis")))
        named = {"Sea": setting.name, "CV of Z": f"{setting.Z_cv:g}"}
        own, shrunk = (rmse(of[analysis]["P0"]) for analysis in ("own", "shrunk"))
        errors.append(
            named
            | {"Surveys": f"{len(of['own']):,}", "Own Z": f"{own:.1f}", "Shrunk Z": f"{shrunk:.1f}"}
            | {"Change": f"{100 * (shrunk / own - 1):+.1f}"}
        )
        for analysis in ("own", "shrunk", "borrowed S") if setting.whole else ():
            if (some := of.get(analysis)) is not None:
                intervals.append(
                    named
                    | {"Analysis": analysis, "No result": str(some["value"].isna().sum())}
                    | {"Bias": bias(some["value"]), "Coverage": f"{coverage(some):.1f}"}
                    | {"Upper / lower limit": f"{(some['upper'] / some['lower']).median():.1f}"}
                    | {
                        "False alarms": f"{100 * some['changed'].mean():.1f}",
                        "Pairs": f"{some['changed'].count()}",
                    }
                )
        for effort in ("half", "double") if "predicted" in of else ():
            found, predicted = _cv(of[effort]["B"]) / _cv(of["own"]["B"]), of["predicted"][effort]
            plans.append(
                named
                | {"Effort": effort, "Simulated": f"{found:.3f}", "Predicted": f"{predicted.mean():.3f}"}
                | {"Difference": f"{100 * (predicted.mean() / found - 1):+.1f}", "Plans": str(len(predicted))}
            )
    parts = {
        "RMSE of P0, in percent": errors,
        "The biomass, in percent": intervals,
        "The ratio of CVs": plans,
    }
    return "\n\n".join(f"{title}\n\n{markdown(rows, 1)}" for title, rows in parts.items() if rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--surveys", type=int, default=1000, help="at least, in each setting (default: 1000)")
    parser.add_argument("--jobs", type=int, default=1, help="processes; the results do not depend on it")
    parser.add_argument("--folder", type=Path, default=Path(".coverage_cache"), help="default: %(default)s")
    options = parser.parse_args()
    if not 2 <= options.surveys <= SEEDS_IN_SETTING - YEARS or options.jobs < 1:
        parser.error(f"use 2 to {SEEDS_IN_SETTING - YEARS} surveys, and 1 job or more")
    folder = options.folder / f"years-{fingerprint()}"
    folder.mkdir(parents=True, exist_ok=True)
    stocks = range(math.ceil(options.surveys / YEARS))
    tasks = [(setting, stock, folder) for stock in stocks for setting in range(len(SETTINGS))]
    with ProcessPoolExecutor(options.jobs) as pool:
        study = pd.concat(pool.map(run_stock, tasks), ignore_index=True)
    print(f"{tables(study)}\n\n{TARGETS}")


if __name__ == "__main__":
    main()
