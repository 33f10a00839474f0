"""The delta method for any formula, whose derivatives are found by small steps."""

import inspect
import itertools
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtr

from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate

Covariances = Mapping[tuple[str, str], float]
Formula = Callable[..., Any]

#: As a share of the value.
_STEP = 1e-3
#: A curvature below this, relative to the values, is the rounding of one that is 0.
_FLAT = 1e-7


def slope(formula: Formula, values: Mapping[str, Any], name: str) -> Any:
    """The derivative of `formula(**values)` by one of the values, which may be numbers or columns.

    >>> round(slope(lambda x, y: x / y, {"x": 6.0, "y": 2.0}, "y"), 9)
    -1.5
    """
    step = _STEP * (abs(values[name]) + (values[name] == 0))

    def rise(steps: int) -> Any:
        above = formula(**{**values, name: values[name] + steps * step})
        below = formula(**{**values, name: values[name] - steps * step})
        return above - below

    return (8 * rise(1) - rise(2)) / (12 * step)


def curvature(formula: Formula, values: Mapping[str, Any], first: str, second: str) -> Any:
    """The second derivative of `formula(**values)` by two of the values, or twice by one."""
    return slope(lambda **moved: slope(formula, moved, first), values, second)


@dataclass(frozen=True)
class Factors:
    """Estimates by name, with the covariances between them. Any other covariance is 0.

    >>> factors = Factors({"x": Estimate(6.0, 0.36), "y": Estimate(2.0, 0.04)})
    >>> round(factors.delta(lambda x, y: x / y).cv, 4)
    0.1414
    """

    estimates: Mapping[str, Estimate]
    covariances: Covariances = field(default_factory=dict)

    @property
    def values(self) -> dict[str, float]:
        return {name: estimate.value for name, estimate in self.estimates.items()}

    @property
    def covariance(self) -> pd.DataFrame:
        """The matrix of variances and covariances. An unknown variance is NaN."""
        names = list(self.estimates)
        matrix = np.diag([math.nan if x.variance is None else x.variance for x in self.estimates.values()])
        matrix = matrix.astype(float)
        for (first, second), value in self.covariances.items():
            if first in names and second in names:
                i, j = names.index(first), names.index(second)
                matrix[i, j] = matrix[j, i] = value
        return pd.DataFrame(matrix, names, names)

    def has(self, *names: str) -> bool:
        """Whether each of these has a value above zero."""
        return all(name in self.estimates and self.estimates[name].value > 0 for name in names)

    def arguments(self, formula: Formula) -> dict[str, float]:
        """The values that the formula takes."""
        parameters = inspect.signature(formula).parameters
        takes_any = any(x.kind == x.VAR_KEYWORD for x in parameters.values())
        return {name: value for name, value in self.values.items() if takes_any or name in parameters}

    def slopes(self, formula: Formula) -> pd.Series:
        """The formula's derivative by each estimate on which it depends."""
        values = self.arguments(formula)
        slopes = {name: slope(formula, values, name) for name in values}
        return pd.Series({name: x for name, x in slopes.items() if x != 0}, dtype=float)

    def curvatures(self, formula: Formula) -> pd.DataFrame:
        """The formula's second derivative by each two estimates on which it depends."""
        values = self.arguments(formula)
        names = list(self.slopes(formula).index)
        matrix = np.zeros((len(names), len(names)))
        for (i, first), (j, second) in itertools.combinations_with_replacement(enumerate(names), 2):
            found = curvature(formula, values, first, second)
            if abs(found * values[first] * values[second]) > _FLAT * abs(formula(**values)):
                matrix[i, j] = matrix[j, i] = found
        return pd.DataFrame(matrix, names, names)

    def normalised(self, formula: Formula) -> pd.DataFrame:
        """The matrix N, whose sum is the squared CV of the formula's value."""
        effects = self.slopes(formula) / formula(**self.arguments(formula))
        names = effects.index
        places = [list(self.estimates).index(name) for name in names]
        covariance = self.covariance.to_numpy()[np.ix_(places, places)]
        return pd.DataFrame(covariance * np.outer(effects, effects), names, names)

    def delta(self, formula: Formula, off_diagonal: float | None = None) -> Estimate:
        """The formula's value and its variance. `off_diagonal` replaces the sum of N off its diagonal."""
        value = float(formula(**self.arguments(formula)))
        N = self.normalised(formula)
        cv_squared = float(N.to_numpy().sum() if off_diagonal is None else np.trace(N) + off_diagonal)
        if cv_squared < -1e-9:
            raise EstimationError(
                "negative variance",
                "the covariances outweigh the variances; check `given_covariances` and the `biomass` section",
            )
        freedoms = [self.estimates[name].df for name in N.index]
        df = min((df for df in freedoms if df is not None), default=None)
        return Estimate(value, None if math.isnan(cv_squared) else value**2 * max(cv_squared, 0.0), df)


def residual_covariances(residuals: pd.DataFrame) -> pd.DataFrame:
    """The `covariance`, `correlation` and `p_value` of each pair of columns of ratio residuals.

    The p-value is from a t test of the correlation on n − 2 degrees of freedom, for the n units that
    count for either of the pair.
    """
    e = {name: np.nan_to_num(residuals[name].to_numpy(float)) for name in residuals}
    rows = []
    for first, second in itertools.combinations(e, 2):
        df = int(((e[first] != 0) | (e[second] != 0)).sum()) - 2
        covariance = float(e[first] @ e[second])
        scale = math.sqrt((e[first] @ e[first]) * (e[second] @ e[second]))
        r = covariance / scale if scale else 0.0
        t = abs(r) * math.sqrt(max(df, 0) / max(1 - r * r, 1e-300))
        rows.append((first, second, covariance, r, float(2 * stdtr(df, -t)) if df > 0 else 1.0))
    return pd.DataFrame(rows, columns=["first", "second", "covariance", "correlation", "p_value"])
