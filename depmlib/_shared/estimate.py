"""The one type that every estimator returns."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from depmlib._shared.numbers import number

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
#: Standard errors on each side of a 95% interval.
NORMAL_95 = 1.96


@dataclass(frozen=True)
class Estimate:
    """A value and its variance. An unknown variance is `None`, never 0.

    `df` is set where intervals take Student's t in place of the normal distribution.

    >>> Estimate(200.0, 100.0).cv
    0.05
    >>> Estimate(200.0).cv is None
    True
    """

    value: float
    variance: float | None = None
    df: float | None = None

    def __post_init__(self) -> None:
        if self.variance is not None and math.isnan(self.variance):
            object.__setattr__(self, "variance", None)

    @property
    def se(self) -> float | None:
        return None if self.variance is None else math.sqrt(self.variance)

    @property
    def cv(self) -> float | None:
        return None if self.se is None or self.value == 0 else self.se / abs(self.value)

    def scaled(self, factor: float) -> "Estimate":
        """This estimate times an exact number."""
        variance = None if self.variance is None else self.variance * factor**2
        return replace(self, value=self.value * factor, variance=variance)

    def plus_variance(self, extra: float | None) -> "Estimate":
        """The same value with one more independent source of error."""
        unknown = self.variance is None or extra is None
        return replace(self, variance=None if unknown else (self.variance or 0) + (extra or 0))

    def interval(self) -> tuple[float, float] | None:
        """The symmetric 95% interval, for a quantity that may be of either sign."""
        if self.se is None:
            return None
        return self.value - self.quantile * self.se, self.value + self.quantile * self.se

    def lognormal_interval(self) -> tuple[float, float] | None:
        """The 95% interval value × exp(± 1.96 √ln(1 + CV²)), which cannot be negative.

        >>> [round(limit) for limit in Estimate(100.0, 625.0).lognormal_interval()]
        [62, 162]
        """
        if self.cv is None or self.value < 0:
            return None
        spread = float(lognormal_spread(self.cv**2, self.quantile))
        return self.value / spread, self.value * spread

    @property
    def quantile(self) -> float:
        return NORMAL_95 if self.df is None else float(stdtrit(self.df, 0.975))

    def __str__(self) -> str:
        return f"{number(self.value, 5)} (SE {number(self.se)}, CV {number(self.cv)})"


def lognormal_spread(cv_squared: Any, quantile: float = NORMAL_95) -> Any:
    """The factor between a value and each of its log-normal limits, for one CV² or a column of them."""
    return np.exp(quantile * np.sqrt(np.log1p(cv_squared)))


def divide(numerator: Any, denominator: Any) -> Floats:
    """Element by element, with NaN and no warning where the denominator is 0."""
    return np.asarray(numerator / np.where(denominator == 0, np.nan, denominator), dtype=float)
