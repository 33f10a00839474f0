"""The stratified ratio estimator behind every design-based mean and variance."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from depmlib._notebook.statistics.groups import Groups, usable_weights
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate, divide


@dataclass(frozen=True)
class RatioEstimate:
    """A weighted mean with what its variance is made of.

    The sum of the squared `residuals` is the variance, and the sum of the products of two
    parameters' residuals is their covariance. `strata` has each stratum's `units` and `mean`.
    """

    estimate: Estimate
    residuals: pd.Series
    strata: pd.DataFrame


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
    means = divide(np.bincount(h, w * y, len(names)), total)
    weighted = share * np.nan_to_num(means)

    g = np.arange(len(names))
    if groups is not None:
        codes = pd.factorize(groups.reindex(names))[0]
        g = np.where(codes < 0, len(names) + g, codes)
    group_mean = np.nan_to_num(divide(np.bincount(g, weighted), np.bincount(g, share)))[g]
    r = w * (y - group_mean[h])
    r -= np.bincount(h, r, len(names))[h] / n[h]
    residuals = np.zeros(len(values))
    residuals[used] = np.sqrt(n[h] / np.maximum(n[h] - 1, 1)) * share[h] * r / total[h]

    variance = None if ((n == 1) & (share > 0)).any() else float(residuals @ residuals)
    return RatioEstimate(
        Estimate(float(weighted.sum()), variance),
        pd.Series(residuals, values.index),
        pd.DataFrame({"units": n, "mean": means, "share": share}, names),
    )


class RatioMean:
    """The weighted mean of sampling units, Σ w y / Σ w: within each stratum, and then across the strata.

    Units with no value or no weight are left out. `value` is quick to find; `details` has the variance.

    >>> RatioMean([10.0, 20.0, np.nan], [3, 1, 5]).value
    12.5
    """

    def __init__(
        self, values: Any, weights: Any, by_stratum: Groups | None = None, stratum_weights: Any = None
    ) -> None:
        self.values = values
        self.weights = weights
        self.by_stratum = by_stratum
        self._stratum_weights = stratum_weights

    @property
    def value(self) -> float:
        values, weights = np.asarray(self.values, dtype=float), self.weights
        if self.by_stratum is not None:
            values, weights = self.by_stratum.mean(values, weights), self._stratum_weights
        weights = usable_weights(values, weights)
        total = weights.sum()
        return float(weights @ np.where(weights > 0, values, 0.0) / total) if total else np.nan

    @cached_property
    def details(self) -> RatioEstimate:
        """The mean with its variance, its units' residuals and its strata. See `ratio_estimate`."""
        if self.by_stratum is None:
            values = pd.Series(self.values, dtype=float)
            return ratio_estimate(values, pd.Series(np.asarray(self.weights, dtype=float), values.index))
        stratum, strata = self.by_stratum.labels, self.by_stratum.table
        return ratio_estimate(
            pd.Series(np.asarray(self.values, dtype=float), stratum.index),
            pd.Series(np.asarray(self.weights, dtype=float), stratum.index),
            stratum,
            pd.Series(np.asarray(self._stratum_weights, dtype=float), strata.index),
            strata.get("group"),
        )

    def __truediv__(self, other: "RatioMean") -> "RatioOfMeans":
        return RatioOfMeans(self, other)


@dataclass(frozen=True)
class RatioOfMeans:
    """One `RatioMean` over another of the same units."""

    top: RatioMean
    bottom: RatioMean

    @property
    def value(self) -> float:
        return self.top.value / bottom if (bottom := self.bottom.value) else np.nan

    @cached_property
    def details(self) -> RatioEstimate:
        return ratio_of(self.top.details, self.bottom.details)


def ratio_of(top: RatioEstimate, bottom: RatioEstimate) -> RatioEstimate:
    """The ratio of two means over the same units, such as the pooled spawning fraction."""
    value = top.estimate.value / bottom.estimate.value
    residuals = (top.residuals - value * bottom.residuals) / bottom.estimate.value
    variance = None if top.estimate.variance is None else float(residuals @ residuals)
    strata = top.strata.assign(mean=top.strata["mean"] / bottom.strata["mean"])
    return RatioEstimate(Estimate(value, variance), residuals, strata)
