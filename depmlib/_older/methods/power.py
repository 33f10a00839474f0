"""Batch fecundity as a power of weight: a gamma model with a log link."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from depmlib._notebook.statistics.line import weighted_lines
from depmlib._older.methods.solvers import MAX_ITERATIONS, TOLERANCE
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Floats


@dataclass(frozen=True)
class Power:
    """y = `scale` x^`exponent`, fitted to `n` points. `covariance` is that of ln(scale) and the exponent."""

    scale: float
    exponent: float
    n: int
    covariance: Floats

    def predict(self, x: Any) -> Any:
        return self.scale * x**self.exponent


def weighted_powers(x: Floats, y: Floats, copies: Floats) -> tuple[Floats, Floats]:
    """ln(scale) and the exponent for each row of `copies`, by Fisher scoring. NaN where it fails."""
    log_x = np.log(x)
    level, exponent = weighted_lines(log_x, np.log(np.maximum(y, y.mean() / 100)), copies)
    for _ in range(MAX_ITERATIONS):
        misfit = y * np.exp(-level[:, None] - np.outer(exponent, log_x)) - 1
        up, steeper = weighted_lines(log_x, misfit, copies)
        level, exponent = level + up, exponent + steeper
        if not (moving := np.abs(up) + np.abs(steeper) > TOLERANCE).any():
            break
    return np.where(moving, np.nan, level), np.where(moving, np.nan, exponent)


def fit_power(x: pd.Series, y: pd.Series) -> Power:
    """Fit the rows that have both, with the Pearson dispersion and the expected information.

    >>> power = fit_power(pd.Series([1.0, 2.0, 4.0]), pd.Series([3.0, 12.0, 48.0]))
    >>> round(power.scale, 6), round(power.exponent, 6)
    (3.0, 2.0)
    """
    both = x.notna() & y.notna()
    xs, ys = x[both].to_numpy(float), y[both].to_numpy(float)
    if len(xs) < 3 or np.ptp(xs) == 0 or not ys.any():
        raise EstimationError("too few fish for a regression", "3 of different weights need a fecundity")
    [level], [exponent] = weighted_powers(xs, ys, np.ones((1, len(xs))))
    if not np.isfinite(level):
        raise EstimationError("the fecundity fit did not converge", "use `adults.fecundity_model: line`")
    design = np.column_stack([np.ones(len(xs)), np.log(xs)])
    dispersion = np.sum((ys / np.exp(design @ [level, exponent]) - 1) ** 2) / (len(xs) - 2)
    return Power(
        float(np.exp(level)), float(exponent), len(xs), dispersion * np.linalg.inv(design.T @ design)
    )


def fecundity_terms(free_g: Floats, scale: Any, exponent: Any) -> Floats:
    """What each female adds to her trawl's total of F. A fish whose `free_g` is 0 does not count."""
    return np.asarray(np.where(free_g > 0, scale * np.where(free_g > 0, free_g, 1.0) ** exponent, 0.0))
