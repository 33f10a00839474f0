"""The stratified ratio estimator behind every design-based mean and variance."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate, Floats, ratio


@dataclass(frozen=True)
class RatioEstimate:
    """A weighted mean with what its variance is made of.

    The sum of the squared `residuals` is the variance, and the sum of the products of two
    parameters' residuals is their covariance. `strata` has each stratum's `units` and `mean`.
    """

    estimate: Estimate
    residuals: pd.Series
    strata: pd.DataFrame


def membership(strata: pd.Series, names: pd.Index) -> Floats:
    """A row for each unit, with a 1 in the column of its stratum."""
    return np.asarray(names.get_indexer(strata)[:, None] == np.arange(len(names)), dtype=float)


def _usable(values: Floats, weights: Floats) -> Floats:
    return np.where(np.isfinite(values) & (weights > 0), weights, 0.0)


def stratum_means(values: Floats, weights: Floats, member: Floats) -> Floats:
    """Σ w y / Σ w in each stratum. Units are on the last axis, and any other holds resamples."""
    weights = _usable(values, weights)
    return ratio((weights * np.where(weights > 0, values, 0.0)) @ member, weights @ member)


def unit_shares(weights: Floats, member: Floats, stratum_weights: Floats) -> Floats:
    """Each unit's share of the survey's mean. A stratum with no units is left out."""
    totals = weights @ member
    size = np.where((totals > 0) & (stratum_weights > 0), stratum_weights, 0.0)
    per_weight = np.nan_to_num(ratio(size, totals * size.sum(axis=-1, keepdims=True)))
    return np.asarray(weights * (per_weight @ member.T))


def survey_mean(values: Floats, weights: Floats, member: Floats, stratum_weights: Floats) -> Floats:
    """The mean within strata and then across them; NaN if no unit has a value and a weight."""
    shares = unit_shares(_usable(values, weights), member, stratum_weights)
    return ratio((shares * np.where(shares > 0, values, 0.0)).sum(axis=-1), shares.sum(axis=-1))


def ratio_estimate(
    values: pd.Series,
    weights: pd.Series,
    strata: pd.Series | None = None,
    stratum_weights: pd.Series | None = None,
    groups: pd.Series | None = None,
) -> RatioEstimate:
    """The weighted mean of units (trawls or transects), within strata and then across them.

    Picquelle and Hewitt (1983) eq. 6-7; Armstrong et al. (1988) eq. 6-9, 12-15 and Appendix 2.
    `values`, `weights` and `strata` are indexed by unit; `stratum_weights` and `groups` by stratum.
    Units with no value or no weight are left out. A stratum with one unit makes the variance unknown.

    >>> mean = ratio_estimate(pd.Series([10.0, 20.0]), pd.Series([3.0, 1.0])).estimate
    >>> mean.value, round(mean.variance, 4)
    (12.5, 14.0625)
    """
    if strata is None or stratum_weights is None:
        names, size, h = pd.Index(["all"]), np.ones(1), np.zeros(len(values), dtype=int)
    else:
        names, size = stratum_weights.index, stratum_weights.to_numpy(float)
        h = names.get_indexer(strata.reindex(values.index))
    y, w = values.to_numpy(float), weights.reindex(values.index).to_numpy(float)
    used = np.isfinite(y) & (w > 0) & (h >= 0)
    y, w, h = y[used], w[used], h[used]
    n = np.bincount(h, minlength=len(names))
    size = np.where((n > 0) & (size > 0), size, 0.0)
    if not size.any():
        raise EstimationError("no sampling units", "no trawl or transect has both a value and a weight")
    share = size / size.sum()
    total = np.bincount(h, w, len(names))
    member = np.eye(len(names))[h]
    means = stratum_means(y, w, member)
    weighted = share * np.nan_to_num(means)

    g = np.arange(len(names))
    if groups is not None:
        codes = pd.factorize(groups.reindex(names))[0]
        g = np.where(codes < 0, len(names) + g, codes)
    group_mean = np.nan_to_num(ratio(np.bincount(g, weighted), np.bincount(g, share)))[g]
    r = w * (y - group_mean[h])
    r -= np.bincount(h, r, len(names))[h] / n[h]
    residuals = np.zeros(len(values))
    residuals[used] = np.sqrt(n[h] / np.maximum(n[h] - 1, 1)) * share[h] * r / total[h]

    variance = None if ((n == 1) & (share > 0)).any() else float(residuals @ residuals)
    return RatioEstimate(
        Estimate(float(survey_mean(y, w, member, size)), variance),
        pd.Series(residuals, values.index),
        pd.DataFrame({"units": n, "mean": means, "share": share}, names),
    )
