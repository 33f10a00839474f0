"""The bias of the biomass, the coverage of its interval and the false alarms, in simulated surveys.

    python benchmarks/coverage_study.py [--surveys N] [--jobs N] [--folder DIR] [--seed N] [--only N ...]

Prints docs/intervals.md's comparison of methods. Finished stocks are kept in the folder, so a study that was
stopped goes on where it was. A change to the library, the notebooks or the study starts it afresh.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", VECLIB_MAXIMUM_THREADS="1")

import argparse
import gzip
import hashlib
import json
import math
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pandas as pd
from coverage_surveys import SETTINGS, YEARS, one_stock, with_changes
from coverage_tables import tables
from rich.console import Console
from rich.progress import track

HERE = Path(__file__).parent
#: No setting or limit was chosen on the seeds from this one on.
SEED = 100_000_000
SEEDS_IN_SETTING = 1_000_000
#: One stock in this many is also screened for doubts and broken, which triples its cost.
CLOSELY = 9


def run_stock(task: tuple[int, int, int, Path]) -> pd.DataFrame:
    setting, stock, seed, folder = task
    first = seed + SEEDS_IN_SETTING * setting + YEARS * stock
    path = folder / f"{setting}-{first}.json.gz"
    if not path.exists():
        start = time.process_time()
        rows = list(one_stock(SETTINGS[setting], first, stock % CLOSELY == 0))
        text = json.dumps({"rows": rows, "seconds": (time.process_time() - start) / len(rows)})
        path.with_suffix(".part").write_bytes(gzip.compress(text.encode(), 1))
        path.with_suffix(".part").replace(path)
    saved = json.loads(gzip.decompress(path.read_bytes()))
    return pd.DataFrame(with_changes(saved["rows"])).assign(
        setting=SETTINGS[setting].name, seconds=saved["seconds"]
    )


def fingerprint() -> str:
    root = HERE.parent
    files = [*HERE.glob("*_surveys.py"), *root.glob("depmlib/**/*.py"), *root.glob("notebooks/*.ipynb")]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(files))).hexdigest()[:12]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--surveys", type=int, default=1000, help="at least, in each setting (default: 1000)")
    parser.add_argument("--jobs", type=int, default=1, help="processes; the results do not depend on it")
    parser.add_argument("--folder", type=Path, default=Path(".coverage_cache"), help="default: %(default)s")
    parser.add_argument("--seed", type=int, default=SEED, help="of the first survey (default: %(default)s)")
    numbers = range(len(SETTINGS))
    parser.add_argument("--only", type=int, nargs="+", choices=numbers, default=numbers, help="settings")
    options = parser.parse_args()
    if not 2 <= options.surveys <= SEEDS_IN_SETTING - YEARS or options.jobs < 1 or options.seed < 0:
        parser.error(f"use 2 to {SEEDS_IN_SETTING - YEARS} surveys, 1 job or more, and a seed from 0")
    folder = options.folder / fingerprint()
    folder.mkdir(parents=True, exist_ok=True)
    tasks = [
        (setting, stock, options.seed, folder)
        for stock in range(math.ceil(options.surveys / YEARS))
        for setting in options.only
    ]
    with ProcessPoolExecutor(options.jobs) as pool:
        stocks = track(pool.map(run_stock, tasks), "Simulating", len(tasks), console=Console(stderr=True))
        study = pd.concat(list(stocks), ignore_index=True)
    print(f"{tables(study)}\n\nProcessor time: {study['seconds'].sum() / 60:.0f} minutes\n", flush=True)
    if options.only is numbers:
        others = [sys.executable, str(HERE / "weekly_and_larvae_study.py"), "--surveys", str(options.surveys)]
        sys.exit(subprocess.run(others, check=False).returncode)


if __name__ == "__main__":
    main()
