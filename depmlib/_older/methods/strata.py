"""The ratio estimator's mean, for many resamples at once."""

import numpy as np
import pandas as pd

from depmlib._notebook.statistics.groups import usable_weights
from depmlib._shared.estimate import Floats, divide


def membership(strata: pd.Series, names: pd.Index) -> Floats:
    """A row for each unit, with a 1 in the column of its stratum."""
    return np.asarray(names.get_indexer(strata)[:, None] == np.arange(len(names)), dtype=float)


def stratum_means(values: Floats, weights: Floats, member: Floats) -> Floats:
    """Σ w y / Σ w in each stratum. Units are on the last axis, and any other holds resamples."""
    weights = usable_weights(values, weights)
    return divide((weights * np.where(weights > 0, values, 0.0)) @ member, weights @ member)


def unit_shares(weights: Floats, member: Floats, stratum_weights: Floats) -> Floats:
    """Each unit's share of the survey's mean. A stratum with no units is left out."""
    totals = weights @ member
    size = np.where((totals > 0) & (stratum_weights > 0), stratum_weights, 0.0)
    per_weight = np.nan_to_num(divide(size, totals * size.sum(axis=-1, keepdims=True)))
    return np.asarray(weights * (per_weight @ member.T))


def survey_mean(values: Floats, weights: Floats, member: Floats, stratum_weights: Floats) -> Floats:
    """The mean within strata and then across them; NaN if no unit has a value and a weight."""
    shares = unit_shares(usable_weights(values, weights), member, stratum_weights)
    return divide((shares * np.where(shares > 0, values, 0.0)).sum(axis=-1), shares.sum(axis=-1))
