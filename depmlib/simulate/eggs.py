"""Staged eggs in plankton tows."""

from typing import Any

import numpy as np
import pandas as pd

from depmlib._inputs.params.development import PUBLISHED
from depmlib._shared.estimate import Floats
from depmlib.simulate.common import Plan

#: a and b of each stage's mean age, exp(a − b T) hours: Armstrong et al. (1988), Table 1.
STAGES = PUBLISHED["armstrong_1988"].stages
SPAWNING_HOUR = 22
SPAWNING_SD_H = 1.0
SAMPLED_M2 = 0.05
#: Each egg is simulated, and this many take about 1 GB.
_MAX_EGGS = 2e7
#: Stage 1 ends at this share of stage 2's mean age, and eggs hatch at this multiple of stage 10's.
_FIRST_DIVISION, _HATCHING = 0.3, 1.08
#: Tonight's spawning, which may have begun, and the four before it.
_NIGHTS_BACK = np.arange(-1, 4)
#: The share of each scale's log variance that is the same every night. The rest is new each night.
_LASTING_ON_TRANSECT, _LASTING_AT_STATION = 0.8, 0.5


def ageing_section() -> dict[str, Any]:
    return {
        "stages": {stage: {"a": a, "b": b} for stage, (a, b) in STAGES.items()},
        "ignore_stages": [1],
        "spawning_hour": SPAWNING_HOUR,
        "earliest_spawning_hour": 17,
    }


def refuse_too_many(expected: Floats) -> None:
    if expected.sum() > _MAX_EGGS:
        raise ValueError(f"the tows would hold {expected.sum():.0e} eggs; lower B, F or `effort`")


def transect_effects(plan: Plan, n: int) -> Floats:
    """The part of each transect's patchiness that lasts, and so follows the fish."""
    return plan.effect(plan.transect_cv, n, _LASTING_ON_TRANSECT)


def staged_eggs(plan: Plan, stations: pd.DataFrame, production: Floats) -> pd.DataFrame:
    """The `eggs` table, where `production` (eggs/m2/day) includes the `transect_effects`.

    Each egg has its own spawning time and takes the stage whose mean age is nearest its own, so the
    ageing of the kit puts some in the wrong night, as it does at sea.
    """
    rng, n, nights = plan.rng, len(stations), len(_NIGHTS_BACK)
    line, lines = pd.factorize(stations["transect"])
    patches = (
        plan.effect(plan.transect_cv, (len(lines), nights), 1 - _LASTING_ON_TRANSECT)[line]
        * plan.effect(plan.station_cv, (n, 1), _LASTING_AT_STATION)
        * plan.effect(plan.station_cv, (n, nights), 1 - _LASTING_AT_STATION)
    )
    hour = stations["time"].to_numpy().astype("datetime64[m]").astype(np.int64) / 60
    cohort_age = ((hour - SPAWNING_HOUR) % 24)[:, None] + 24 * _NIGHTS_BACK
    # Survival, exp(−Z age), shifts the normal distribution of the survivors' ages and scales their number.
    z = plan.truth["Z"] / 24
    survival = np.exp(-z * cohort_age + (z * SPAWNING_SD_H) ** 2 / 2)
    expected = SAMPLED_M2 * production[:, None] * patches * survival
    refuse_too_many(expected)
    count = rng.poisson(expected)
    station = np.repeat(np.arange(n), count.sum(axis=1))
    age = rng.normal(np.repeat(cohort_age.ravel(), count.ravel()) - z * SPAWNING_SD_H**2, SPAWNING_SD_H)

    a, b = np.array(list(STAGES.values())).T
    mean = np.exp(a - np.outer(stations["temperature_c"], b))
    between = (mean[:, 1:] + mean[:, :-1]) / 2
    edges = [np.zeros(n), _FIRST_DIVISION * mean[:, 0], *between.T, _HATCHING * mean[:, -1]]
    stage = sum(age > edge[station] for edge in edges)
    # Stage 0 is not yet spawned, and the last has hatched.
    width = len(edges) + 1
    counts = np.bincount(station * width + stage, minlength=n * width).reshape(n, width)[:, 1:-1]
    row, column = np.nonzero(counts)
    return pd.DataFrame(
        {"station": stations["station"].array[row], "stage": column + 1.0, "count": counts[row, column] * 1.0}
    )
