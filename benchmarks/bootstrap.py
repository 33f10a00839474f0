"""The processor time that a bootstrap of 3,000 replicates adds to a survey. The target is 10 s at most.

python benchmarks/bootstrap.py
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", VECLIB_MAXIMUM_THREADS="1")

import time
from pathlib import Path

from depmlib._inputs.params.load import load_survey
from depmlib._notebook.in_process import calculate

PARAMS = Path(__file__).parents[1] / "params"
SURVEYS = {
    "Least squares on a grid": ("simulated-stations/2021", []),
    "Negative binomial on a grid": ("simulated-stations/2022", []),
    "Stage method on a grid": ("simulated-recommended/2021", ["borrow=null", "planning=null"]),
    "Hourly classes on transects": ("simulated-transects/2021", []),
}


def seconds(name: str, overrides: list[str]) -> float:
    survey = load_survey(PARAMS / f"{name}.yaml", "base", overrides)
    start = time.process_time()
    calculate(survey, diagnostics=False)
    return time.process_time() - start


def main() -> None:
    print("| Method | Seconds for 3,000 replicates |\n|---|--:|")
    for method, (name, overrides) in SURVEYS.items():
        without = min(seconds(name, overrides) for _ in range(2))
        print(
            f"| {method} | {seconds(name, [*overrides, 'biomass.bootstrap.replicates=3000']) - without:.1f} |"
        )


if __name__ == "__main__":
    main()
