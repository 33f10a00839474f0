"""Fish in trawls, with what the fish of one shoal have in common."""

import numpy as np
import pandas as pd

from depmlib._shared.estimate import Floats, Integers
from depmlib.simulate.common import Plan, codes

#: A mature female's weight over her ovary-free weight, and what hydration multiplies her weight by.
WHOLE_TO_FREE, _HYDRATION = 1.04, 1.15
_MALE_TO_FEMALE, _JUVENILE_TO_FEMALE, _JUVENILE_SHARE = 0.95, 0.45, 0.03
_WEIGHT_CV_IN_TRAWL = 0.17
#: Fecundity rises by 1.2% for each 1% of weight, and single fish scatter about that line.
_FECUNDITY_ELASTICITY, _FECUNDITY_CV = 1.2, 0.22
_FECUNDITY_FISH = 85


def spawning_fractions(plan: Plan, mean: float | Floats, concentration: float, n: int) -> Floats:
    """Fractions below 1/3, since a female is on day 0, 1 or 2 with that chance each."""
    return plan.fraction(3 * mean, concentration, n) / 3


def days_since_spawning(plan: Plan, S: Floats, day0_catchability: float) -> Integers:
    """For each fish of a shoal with this S: 0, 1 or 2, or 3 if she has not spawned in those days."""
    draw = plan.rng.random(len(S)) * (1 + (day0_catchability - 1) * S)
    day_ends = [(day0_catchability + day) * S for day in range(3)]
    return np.asarray(np.sum([draw > end for end in day_ends], axis=0))


def fish_table(
    plan: Plan, trawls: pd.DataFrame, W: Floats, S: Floats, R: Floats, day0_catchability: float = 1.0
) -> pd.DataFrame:
    """Up to 50 fish from each of the `trawls`, whose shoals have these W, S and R."""
    rng = plan.rng
    trawl = np.repeat(np.arange(len(trawls)), np.clip(60 * plan.effect(0.6, len(trawls)), 15, 50).astype(int))
    n = len(trawl)
    female = rng.random(n) < (R / (R + (1 - R) / _MALE_TO_FEMALE))[trawl]
    mature = rng.random(n) >= _JUVENILE_SHARE
    size = np.where(mature, np.where(female, 1.0, _MALE_TO_FEMALE), _JUVENILE_TO_FEMALE)
    weight = W[trawl] * size * plan.effect(_WEIGHT_CV_IN_TRAWL, n)
    examined = female & mature
    day = days_since_spawning(plan, S[trawl], day0_catchability)
    hydrated = examined & (day == 0) & (rng.random(n) < 0.7)
    free = weight / WHOLE_TO_FREE * plan.effect(0.015, n)
    return pd.DataFrame(
        {
            "trawl": trawls["trawl"].array[trawl],
            "sex": codes(["male", "female"], female),
            "mature": pd.array(mature, dtype="boolean"),
            "hydrated": pd.array(hydrated, dtype="boolean"),
            "weight_g": (weight * np.where(hydrated, _HYDRATION, 1.0)).round(3),
            "ovary_free_weight_g": np.where(examined, np.minimum(free, 0.995 * weight).round(3), np.nan),
            "spawned": codes(["day0", "day1", "day2", "none", None], np.where(examined, day, 4)),
        }
    )


def fecundity_table(plan: Plan) -> pd.DataFrame:
    """Hydrated females, on a line that gives F at the population's mean ovary-free weight."""
    n = _FECUNDITY_FISH * plan.effort
    size = plan.effect(0.25, n)
    batch = plan.truth["F"] * (1 + _FECUNDITY_ELASTICITY * (size - 1)) * plan.effect(_FECUNDITY_CV, n)
    return pd.DataFrame(
        {
            "ovary_free_weight_g": (size * plan.truth["W"] / WHOLE_TO_FREE).round(3),
            "batch_fecundity": np.maximum(batch, 1).round(),
        }
    )


def with_production(truth: dict[str, float], area_km2: float) -> dict[str, float]:
    """The truth, with the egg production that this biomass of these fish gives."""
    q = truth["R"] * truth["F"] * truth["S"] / truth["W"]
    # Tonnes per km² are grams per m².
    return truth | {"q": q, "A": area_km2, "P0": truth["B"] * q / area_km2, "P_total": truth["B"] * 1e6 * q}
