"""A straight line by ordinary least squares."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Floats, divide
from depmlib._shared.numbers import number


@dataclass(frozen=True)
class Line:
    """y = `intercept` + `slope` x, fitted to `n` points whose mean x is `mean_x`."""

    intercept: float
    slope: float
    n: int
    mean_x: float
    residual_mean_square: float
    slope_variance: float
    r_squared: float

    def predict(self, x: Any) -> Any:
        return self.intercept + self.slope * x

    def error(self, x: Any) -> Any:
        """The variance of the line at x: s²/n + (x − mean x)² Var(slope)."""
        return self.residual_mean_square / self.n + (x - self.mean_x) ** 2 * self.slope_variance

    def __str__(self) -> str:
        line = f"y = {number(self.intercept, 4)} + {number(self.slope, 4)} x"
        return f"{line} (n = {self.n}, r² = {self.r_squared:.3f})"


def weighted_lines(x: Floats, y: Floats, copies: Floats) -> tuple[Floats, Floats]:
    """Intercept and slope for each row of `copies`, which counts how often each point is in a resample."""
    shares = copies / copies.sum(axis=1, keepdims=True)
    mean_x, mean_y = shares @ x, (shares * y).sum(axis=1)
    dx = x - mean_x[:, None]
    spread = (shares * dx**2).sum(axis=1)
    slope = divide((shares * dx * y).sum(axis=1), np.where(spread > 1e-12 * x.var(), spread, 0.0))
    return mean_y - slope * mean_x, slope


def fit_line(x: pd.Series, y: pd.Series) -> Line:
    """Regress y on x, over the rows that have both.

    >>> round(fit_line(pd.Series([1.0, 2.0, 3.0]), pd.Series([3.0, 5.0, 7.0])).predict(10), 6)
    21.0
    """
    both = x.notna() & y.notna()
    xs, ys = x[both].to_numpy(float), y[both].to_numpy(float)
    if len(xs) < 3 or np.ptp(xs) == 0:
        raise EstimationError(
            "too few fish for a regression",
            f"{len(xs)} rows have both {x.name} and {y.name}; at least 3, of different weights, are needed",
        )
    dx, dy = xs - xs.mean(), ys - ys.mean()
    [intercept], [slope] = weighted_lines(xs, ys, np.ones((1, len(xs))))
    squares = float(np.sum((dy - slope * dx) ** 2))
    mean_square = squares / (len(xs) - 2)
    return Line(
        intercept=float(intercept),
        slope=float(slope),
        n=len(xs),
        mean_x=float(xs.mean()),
        residual_mean_square=mean_square,
        slope_variance=mean_square / float(dx @ dx),
        r_squared=1 - squares / float(dy @ dy) if dy.any() else 1.0,
    )
