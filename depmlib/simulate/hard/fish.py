"""Trawls of 6 to 100 fish, whose ages follow their weights loosely."""

from typing import Any

import numpy as np
import pandas as pd

from depmlib._shared.estimate import Floats
from depmlib.simulate.adults import WHOLE_TO_FREE, days_since_spawning, spawning_fractions
from depmlib.simulate.common import Plan, codes
from depmlib.simulate.hard.sea import (
    CELL_KM,
    LOG_WEIGHT_VARIANCE,
    SHOAL_WEIGHT_CV,
    WEIGHT_CV,
    Conditions,
    Stock,
    batch,
)

#: ln(weight / W) at which a fish is as likely as not to be past ages 1, 2 and 3, and the scatter about it.
_AGE_ENDS, _AGE_SD = np.array([-0.1, 0.15, 0.35]), 0.12
_HYDRATION, _FECUNDITY_FISH = 1.18, 70


def fish_table(plan: Plan, sea: Conditions, trawls: Any, W: Floats, S: Floats) -> pd.DataFrame:
    """The fish of trawls made where the females have these mean W and S."""
    rng, n, R = plan.rng, len(trawls), plan.truth["R"]
    trawl = np.repeat(np.arange(n), np.clip(45 * plan.effect(0.8, n), 6, 100).astype(int))
    m = len(trawl)
    female = rng.random(m) < plan.fraction(R, 15, n)[trawl]
    # Shoals are met in proportion to their biomass, so those of heavy fish are met more often.
    shoal = W * plan.effect(SHOAL_WEIGHT_CV, n) * (1 + SHOAL_WEIGHT_CV**2)
    weight = shoal[trawl] * plan.effect(WEIGHT_CV, m)
    shoal_S = spawning_fractions(plan, S, 6, n)
    day = days_since_spawning(plan, shoal_S[trawl], sea.day0_catchability)
    hydrated = female & (day == 0) & (rng.random(m) < 0.6)
    free = weight / WHOLE_TO_FREE * plan.effect(0.01, m)
    # Ages have a stream of their own, so that they change nothing else.
    size = rng.spawn(1)[0].normal(np.log(weight / plan.truth["W"]), _AGE_SD)
    return pd.DataFrame(
        {
            "trawl": trawls[trawl],
            "sex": codes(["male", "female"], female),
            "mature": pd.array(np.ones(m, dtype=bool), dtype="boolean"),
            "hydrated": pd.array(hydrated, dtype="boolean"),
            "weight_g": (weight * np.where(hydrated, _HYDRATION, 1)).round(3),
            "ovary_free_weight_g": np.where(female, np.minimum(free, 0.995 * weight).round(3), np.nan),
            "spawned": codes(["day0", "day1", "day2", "none", None], np.where(female, day, 4)),
            "age": 1.0 + np.searchsorted(_AGE_ENDS, size),
        }
    )


def fecundity_table(plan: Plan, W: float) -> pd.DataFrame:
    n = _FECUNDITY_FISH * plan.effort
    weight = W * plan.effect(0.24, n)
    eggs = batch(plan, weight) * plan.rng.gamma(14, 1 / 14, n)
    return pd.DataFrame(
        {"ovary_free_weight_g": (weight / WHOLE_TO_FREE).round(3), "batch_fecundity": eggs.round()}
    )


def numbers_by_age(plan: Plan, stock: Stock) -> dict[str, float]:
    """The true number of mature fish, of both sexes, at each age."""
    from scipy.special import ndtr

    fish = (stock.biomass / stock.W).ravel() * CELL_KM**2 * 1e6
    middle = np.log(stock.W.ravel() / plan.truth["W"]) - LOG_WEIGHT_VARIANCE / 2
    younger = ndtr((_AGE_ENDS[:, None] - middle) / np.sqrt(LOG_WEIGHT_VARIANCE + _AGE_SD**2))
    numbers = np.diff((younger * fish).sum(axis=1), prepend=0, append=fish.sum())
    return {f"numbers.{age}": float(number) for age, number in enumerate(numbers, 1)}
