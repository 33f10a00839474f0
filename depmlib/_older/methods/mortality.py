"""Egg production and mortality on a station grid."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from depmlib._older.methods import solvers
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate, Floats


@dataclass(frozen=True)
class MortalityFit:
    """Production at age zero (eggs/m2/day) and mortality (1/day).

    `P` and `Z` carry the model's own variances. The clustered pair carries the sandwich variances by
    transect, unknown unless every row has a transect and there are two or more.
    """

    P: Estimate
    Z: Estimate
    P_clustered: Estimate
    Z_clustered: Estimate
    dispersion: float | None = None


def require_eggs(rows: pd.DataFrame) -> None:
    if not (rows["count"] > 0).any():
        raise EstimationError(
            "no eggs", "no egg in the positive area is within the age limits; check `min_age_h`, `max_age_h`"
        )


def not_converged() -> EstimationError:
    return EstimationError(
        "the mortality fit did not converge",
        "the eggs do not settle a finite Z, as when they are nearly all at one end of the age range. "
        "Widen the age limits, try another `eggs.method`, or supply `given.Z`",
    )


def weighted_curves(
    rows: pd.DataFrame,
    copies: Floats,
    method: str,
    dispersion: float | None = None,
    z: Floats | None = None,
    max_z: float = np.inf,
) -> tuple[Floats, Floats]:
    """P and Z for each row of `copies`, which counts how often each of `rows` is in a resample."""
    t, area = rows["age_h"].to_numpy(float) / 24, rows["area_km2"].to_numpy(float)
    weights = copies * (area / area.mean())
    if method == "nls":
        return solvers.least_squares(t, rows["density"].to_numpy(float), weights, z, max_z)
    counts, exposure = (rows[name].to_numpy(float) for name in ("count", "exposure_m2"))
    k, free = dispersion or solvers.POISSON, z is None
    p, z = solvers.negative_binomial(t, counts, exposure, weights, k, z)
    if free and (capped := z > max_z).any():
        z[capped] = max_z
        p[capped] = solvers.negative_binomial(t, counts, exposure, weights[capped], k, z[capped])[0]
    return p, z


def fit_mortality(rows: pd.DataFrame, method: str = "nls", Z: Estimate | None = None) -> MortalityFit:
    """Fit density = P exp(−Z t) to the rows of `egg_densities`, weighted by station area.

    `nls` is weighted least squares (Picquelle and Hewitt 1983, eq. 3); `glm` is a negative binomial
    model of the counts. A `Z` that is supplied is held fixed, and its variance passes into P's.

    >>> age = np.array([6.0, 18.0, 30.0, 42.0])
    >>> density = 500 * np.exp(-0.3 * age / 24)
    >>> rows = pd.DataFrame({"age_h": age, "density": density, "count": density, "area_km2": 1.0})
    >>> fit = fit_mortality(rows)
    >>> round(fit.P.value, 6), round(fit.Z.value, 6)
    (500.0, 0.3)
    """
    if method not in ("nls", "glm"):
        raise ValueError(f"method is {method!r}; use 'nls' or 'glm'")
    require_eggs(rows)
    t, w = rows["age_h"].to_numpy(float) / 24, rows["area_km2"].to_numpy(float)
    w = w / w.mean()
    fitted = 2 if Z is None else 1
    if len(t) <= fitted or (Z is None and np.ptp(t) == 0):
        raise EstimationError("too few ages", "the mortality fit needs 3 or more rows, at 2 or more ages")

    dispersion, fixed = None, None if Z is None else np.array([Z.value])
    y = rows["density" if method == "nls" else "count"].to_numpy(float)
    exposure = np.ones(len(t)) if method == "nls" else rows["exposure_m2"].to_numpy(float)
    if method == "glm":
        dispersion = solvers.negative_binomial_ml(t, y, exposure, w, None if Z is None else Z.value)[2]
        if math.isnan(dispersion):
            raise not_converged()
    [p], [z] = weighted_curves(rows, np.ones((1, len(t))), method, dispersion, fixed)
    if not math.isfinite(p):
        raise not_converged()
    mean = exposure * p * np.exp(-z * t)
    if dispersion is None:
        precision, scale = w, float(w @ (y - mean) ** 2) / (len(t) - fitted)
    else:
        precision, scale = w / (mean + mean**2 / dispersion), 1.0

    # Derivatives of the mean by ln P and by Z: on this scale the matrix does not depend on units.
    gradient = np.column_stack([mean, -t * mean])
    information = gradient.T @ (precision[:, None] * gradient)
    bread = np.linalg.inv(information[:fitted, :fitted])

    def estimates(covariance: Floats | None, df: int | None) -> tuple[Estimate, Estimate]:
        if covariance is None:
            return Estimate(float(p)), Z or Estimate(float(z))
        production = Estimate(1.0, float(covariance[0, 0]), df).scaled(float(p))
        if Z is None:
            return production, Estimate(float(z), float(covariance[1, 1]), df)
        return production.plus_variance(
            Z.scaled(float(p * information[0, 1] / information[0, 0])).variance
        ), Z

    scores = (precision * (y - mean))[:, None] * gradient[:, :fitted]
    return MortalityFit(
        *estimates(scale * bread, None), *estimates(*_sandwich(rows, scores, bread)), dispersion
    )


def _sandwich(rows: pd.DataFrame, scores: Floats, bread: Floats) -> tuple[Floats | None, int | None]:
    if "transect" not in rows or rows["transect"].isna().any() or rows["transect"].nunique() < 2:
        return None, None
    sums = pd.DataFrame(scores @ bread).groupby(rows["transect"].to_numpy()).sum().to_numpy()
    return len(sums) / (len(sums) - 1) * sums.T @ sums, len(sums) - 1


def whole_area_production(positive: Estimate, share: float, stations: int, rule: str) -> Estimate:
    """P0 over the whole survey, from the positive area's and its `share` u of the area.

    The variance is u² Var(P) under `area_squared`, and (1 + 1/n) u Var(P) under `jessen`, with n
    counting all `stations`. Picquelle and Hewitt (1983) eq. 4-5.

    >>> whole_area_production(Estimate(10.0, 4.0), 0.5, 100, "jessen")
    Estimate(value=5.0, variance=2.02, df=None)
    """
    factor = {"area_squared": share**2, "jessen": (1 + 1 / stations) * share}[rule]
    variance = None if positive.variance is None else factor * positive.variance
    return Estimate(share * positive.value, variance, positive.df)
