"""The ages at which stages end, from eggs that were kept at known temperatures."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import ndtr, ndtri

from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Floats


@dataclass(frozen=True)
class Incubation:
    """Stage i ends at exp(`a`[i] − `b` T) hours, and eggs differ in their pace by the CV `sigma`."""

    a: dict[int, float]
    b: float
    sigma: float
    eggs: float


def fit_incubation(table: pd.DataFrame) -> Incubation:
    """Pr(stage ≤ i) = Φ((a_i − b T − ln age) / σ), by maximum likelihood. The highest stage has no end."""
    table = table[(table["count"] > 0) & (table["age_h"] > 0)]
    stage, stages = pd.factorize(table["stage"], sort=True)
    x = np.column_stack([table["temperature_c"], np.log(table["age_h"])])
    if len(stages) < 2 or np.linalg.matrix_rank(x - x.mean(axis=0)) < 2:
        raise EstimationError(
            "too little incubation", "`incubation` needs two or more stages, temperatures and ages"
        )
    weight, centre = table["count"].to_numpy(float) / table["count"].sum(), x.mean(axis=0)
    x = x - centre

    def misfit(values: Floats) -> tuple[float, Floats]:
        """In a / σ, b / σ and 1 / σ the likelihood has one peak. The cuts rise by positive steps."""
        rises = np.exp(values[3:])
        cuts = np.concatenate([[-np.inf], values[2] + np.cumsum([0, *rises]), [np.inf]])
        low, high = cuts[stage] - x @ values[:2], cuts[stage + 1] - x @ values[:2]
        chance = np.maximum(np.where(low > 0, ndtr(-low) - ndtr(-high), ndtr(high) - ndtr(low)), 1e-300)
        below, above = (weight * np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi) / chance for u in (low, high))
        by_cut = (np.bincount(stage + 1, above, len(cuts)) - np.bincount(stage, below, len(cuts)))[1:-1]
        onwards = np.cumsum(by_cut[::-1])[::-1]
        slope = np.concatenate([(below - above) @ x, onwards[:1], onwards[1:] * rises])
        return -float(weight @ np.log(chance)), -slope

    start = ndtri(np.cumsum(np.bincount(stage, weight))[:-1])
    fit = minimize(misfit, [0, 0, start[0], *np.log(np.diff(start))], jac=True, options={"gtol": 1e-8})
    warmer, older, first, *rises = fit.x
    # With no overlap between stages the likelihood has no peak, and σ runs to 0.
    if not (np.abs(fit.jac).max() < 1e-5 and 1 < older < 500 and fit.fun > 1e-4):
        raise EstimationError(
            "the incubation fit did not converge",
            "stages must rise with age, and some samples must hold more than one; check `incubation`",
        )
    cuts = first + np.cumsum([0, *np.exp(rises)]) + centre @ [warmer, older]
    a = {int(name): float(cut / older) for name, cut in zip(stages, cuts, strict=False)}
    return Incubation(a, float(warmer / older), float(1 / older), float(table["count"].sum()))
