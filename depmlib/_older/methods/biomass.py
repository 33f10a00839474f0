"""Biomass, and its variance and bias by the delta method."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from depmlib._notebook.pages.biomass import ZERO_FACTORS
from depmlib._notebook.statistics.delta import Covariances
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate
from depmlib._shared.quantities import GRAMS_PER_TONNE, M2_PER_KM2, SIGNS


def normalised_covariance(
    factors: Mapping[str, Estimate], covariances: Covariances | None = None
) -> pd.DataFrame:
    """The matrix N: each covariance over the two means, times the two signs in the biomass equation.

    An unknown variance is NaN. Covariances of quantities that are not among `factors` are ignored.

    >>> normalised_covariance({"W": Estimate(20, 4), "F": Estimate(100, 25)}, {("W", "F"): 8})
           W       F
    W  0.010 -0.0040
    F -0.004  0.0025
    """
    for name, factor in factors.items():
        if factor.value <= 0:
            raise EstimationError(*ZERO_FACTORS.get(name, (f"{name} not above zero", "check its inputs")))
    names = list(factors)
    matrix = np.diag(
        [np.nan if factor.variance is None else float(factor.variance) for factor in factors.values()]
    )
    for (first, second), covariance in (covariances or {}).items():
        if first in factors and second in factors:
            i, j = names.index(first), names.index(second)
            if covariance**2 > matrix[i, i] * matrix[j, j] * (1 + 1e-9):
                raise EstimationError(
                    "impossible covariance",
                    f"that of {first} and {second} implies a correlation beyond 1; check its units",
                )
            matrix[i, j] = matrix[j, i] = covariance
    scale = np.array([SIGNS.get(name, 1) / factor.value for name, factor in factors.items()])
    return pd.DataFrame(matrix * np.outer(scale, scale), names, names)


def _off_diagonal(N: pd.DataFrame, covariance_term: float | None) -> float:
    return 2 * float(np.triu(N.to_numpy(), 1).sum()) if covariance_term is None else covariance_term


def product_of(
    factors: Mapping[str, Estimate],
    powers: Mapping[str, float],
    constant: float,
    covariances: Covariances | None = None,
    covariance_term: float | None = None,
) -> Estimate:
    """A constant times each factor to its power, with the variance by the delta method."""
    factors = {name: factors[name] for name, power in powers.items() if power}
    exponents = np.array([powers[name] * SIGNS.get(name, 1) for name in factors])
    N = normalised_covariance(factors, covariances) * np.outer(exponents, exponents)
    value = constant * math.prod(factor.value ** powers[name] for name, factor in factors.items())
    cv_squared = float(np.trace(N)) + _off_diagonal(N, covariance_term)
    if cv_squared < -1e-12:
        raise EstimationError(
            "negative variance",
            "the covariances outweigh the variances; check `given_covariances` and the `biomass` section",
        )
    df = min((factor.df for factor in factors.values() if factor.df is not None), default=None)
    return Estimate(value, None if math.isnan(cv_squared) else value**2 * max(cv_squared, 0.0), df)


def total_production(P0: Estimate, A: Estimate) -> Estimate:
    """Eggs a day, from P0 in eggs/m2/day and A in km2.

    >>> total_production(Estimate(50.0, 25.0), Estimate(1000.0, 0.0)).value
    50000000000.0
    """
    return product_of({"P0": P0, "A": A}, {"P0": 1, "A": 1}, M2_PER_KM2)


def specific_fecundity(factors: Mapping[str, Estimate], covariances: Covariances | None = None) -> Estimate:
    """q = R F S / W, in eggs per gram of the population a day."""
    return product_of(factors, {"W": -1, "F": 1, "S": 1, "R": 1}, 1.0, covariances)


@dataclass(frozen=True)
class Biomass:
    """`B` in tonnes, its small-sample `bias` (None if unknown), and each term's share of its variance."""

    B: Estimate
    bias: float | None
    shares: pd.Series


def delta_biomass(
    factors: Mapping[str, Estimate],
    covariances: Covariances | None = None,
    covariance_term: float | None = None,
) -> Biomass:
    """B = P0 A W / (R F S). `P_total` may stand for P0 and A, and `q` for the four adult parameters.

    Picquelle and Hewitt (1983) eq. 1-2; the bias extends Armstrong et al. (1988) eq. 3 to F.
    `covariance_term` replaces the sum of N off its diagonal.

    >>> result = delta_biomass({"P_total": Estimate(3e12, 9e22), "q": Estimate(30.0, 9.0)})
    >>> round(result.B.value), round(result.B.cv, 4), round(result.bias)
    (100000, 0.1414, 1000)
    """
    sides = [{*eggs, *adults} for eggs in (["P0", "A"], ["P_total"]) for adults in ("WFSR", "q")]
    if set(factors) not in sides:
        raise ValueError(f"factors are {list(factors)}; give P0 and A (or P_total), and W, F, S and R (or q)")
    N = normalised_covariance(factors, covariances)
    unit = (M2_PER_KM2 if "A" in factors else 1.0) / GRAMS_PER_TONNE
    B = product_of(factors, {name: SIGNS[name] for name in factors}, unit, covariances, covariance_term)
    terms = pd.Series(np.diag(N), N.index)
    divisors = terms[[name for name in factors if SIGNS[name] < 0]].sum(skipna=False)
    terms["covariances"] = _off_diagonal(N, covariance_term)
    bias = B.value * float(divisors + terms["covariances"] / 2)
    return Biomass(B, None if math.isnan(bias) else bias, terms / (terms.sum(skipna=False) or np.nan))


def biomass_sensitivity(
    B: float, factors: Mapping[str, Estimate], unknown_range: float = 0.2
) -> pd.DataFrame:
    """Biomass with each factor in turn at the two ends of its 95% interval, and the others fixed.

    A factor of unknown variance is moved by ± `unknown_range` of itself. Exact factors are omitted.
    """
    rows = {}
    for name, factor in factors.items():
        if factor.variance != 0:
            interval = factor.lognormal_interval()
            low, high = interval or (factor.value * (1 - unknown_range), factor.value * (1 + unknown_range))
            high = min(high, 1.0) if name in ("S", "R") else high
            ends = [B * (end / factor.value) ** SIGNS[name] for end in (low, high)]
            rows[name] = (factor.value, low, high, *ends, interval is not None)
    columns = ["value", "low", "high", "B_at_low", "B_at_high", "from_variance"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns)
