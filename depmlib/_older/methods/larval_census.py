"""The larval census equivalent of an egg production (Picquelle and Hewitt 1983, eq. 11-15)."""

import math

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from depmlib._notebook.pages.census import size_class as nearest_size
from depmlib._older.methods import solvers
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate


def production_from_tows(sizes: pd.DataFrame, tows: pd.DataFrame, larvae: pd.DataFrame) -> pd.DataFrame:
    """`sizes` with `production` (larvae/m2/day) as the mean of a negative binomial, and `mean_catch`.

    A tow's exposure is retention × duration × its own adjustment: `sampled_m2` over the subsample
    factor. A larva belongs to the nearest size class; see `nearest_size`.
    """
    sizes = sizes.sort_values("length_mm", ignore_index=True)
    area = tows.set_index("tow")["sampled_m2"].sort_index()
    raised = larvae["count"] * larvae.get("subsample_factor", pd.Series(1.0, larvae.index)).fillna(1.0)
    size = nearest_size(larvae["length_mm"], sizes["length_mm"])
    totals = pd.DataFrame({"count": larvae["count"], "raised": raised})
    by_tow = totals.groupby(larvae["tow"]).sum().reindex(area.index)
    fits = []
    for index, row in sizes.iterrows():
        caught = totals[size == index].groupby(larvae["tow"]).sum().reindex(area.index, fill_value=0.0)
        # A tow with none of this size was sorted like the rest of its larvae.
        factor = (caught["raised"] / caught["count"]).fillna(by_tow["raised"] / by_tow["count"]).fillna(1.0)
        exposure = (row["retention"] * row["duration_days"] * area / factor).to_numpy(float)
        counts, ones = caught["count"].to_numpy(float), np.ones(len(area))
        mean, _, k = (
            solvers.negative_binomial_ml(ones, counts, exposure, ones, 0.0)
            if counts.any()
            else (0, 0, np.nan)
        )
        if math.isnan(mean):
            raise EstimationError(
                "the production fit did not converge", f"check the {row['length_mm']:g} mm counts"
            )
        fits.append((counts.mean(), mean, k))
    return sizes.assign(**pd.DataFrame(fits, columns=["mean_catch", "production", "dispersion"]))


def fit_production_curve(sizes: pd.DataFrame, hatch_days: float) -> tuple[float, Estimate]:
    """P_h and β of `production` = P_h (t / t_h)^(−β), by least squares on the values themselves. Eq. 12.

    >>> sizes = pd.DataFrame({"age_days": [3.0, 6.0, 12.0], "production": [16.0, 4.0, 1.0]})
    >>> hatching, beta = fit_production_curve(sizes, hatch_days=3)
    >>> round(hatching, 6), round(beta.value, 6)
    (16.0, 2.0)
    """
    x, y = np.log(sizes["age_days"].to_numpy(float) / hatch_days), sizes["production"].to_numpy(float)
    if len(x) < 3 or np.ptp(x) == 0 or not y.any():
        raise EstimationError("too few size classes", "the production curve needs larvae and 3 or more ages")
    # In x = ln(t / t_h) the curve is the egg mortality curve, with β in the place of Z.
    [hatching], [beta] = solvers.least_squares(x, y, np.ones((1, len(x))))
    if math.isnan(beta):
        raise EstimationError(
            "the production fit did not converge", "check `age_days`, or supply `given.beta`"
        )
    mean = hatching * np.exp(-beta * x)
    gradient = np.column_stack([mean, -x * mean])
    variance = np.sum((y - mean) ** 2) / (len(x) - 2) * np.linalg.inv(gradient.T @ gradient)[1, 1]
    return float(hatching), Estimate(float(beta), float(variance))


def survival_to_hatch(Z: Estimate, hatch_days: float) -> Estimate:
    """s = exp(−Z t_h), with its variance by the delta method.

    >>> round(survival_to_hatch(Estimate(0.453), 2.71).value, 3)
    0.293
    """
    survival = math.exp(-Z.value * hatch_days)
    return Estimate(survival, Z.scaled(survival * hatch_days).variance)


def larval_days(beta: float, hatch_days: float, max_age_days: float) -> float:
    """The area under the production curve for one larva hatched a day: the standing stock. Eq. 13.

    >>> round(larval_days(2.0, 3.0, 30.0), 6), round(larval_days(1.0, 3.0, 30.0), 4)
    (2.7, 6.9078)
    """
    span = math.log(max_age_days / hatch_days)
    return hatch_days * (span if beta == 1 else -math.expm1(-(beta - 1) * span) / (beta - 1))


def beta_for_days(days: float, hatch_days: float, max_age_days: float) -> float | None:
    """The β at which `larval_days` is `days`, if there is one from 0 to 10."""

    def excess(beta: float) -> float:
        return larval_days(beta, hatch_days, max_age_days) - days

    return float(brentq(excess, 0, 10)) if excess(0) > 0 > excess(10) else None


def adjust_for_survival(
    surveys: pd.DataFrame, survivals: tuple[float, ...] = (0.30, 0.65, 1.0)
) -> pd.DataFrame:
    """Each survey's `census` biomass had its egg `survival` been a common one, and its ratio to `B`. Table 4.

    >>> surveys = pd.DataFrame({"census": [1000.0], "survival": [0.5], "B": [400.0]})
    >>> adjust_for_survival(surveys, (1.0,))[["adjusted", "ratio"]].values.tolist()
    [[2000.0, 5.0]]
    """
    table = pd.concat([surveys.assign(common_survival=common) for common in survivals])
    table["factor"] = table["common_survival"] / table["survival"]
    table["adjusted"] = table["census"] * table["factor"]
    return table.assign(ratio=table["adjusted"] / table["B"])
