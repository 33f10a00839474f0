"""The bootstrap's random draws, and the summary of its replicates."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from depmlib._shared.estimate import Floats, Integers


def draw_within(groups: Integers, size: int, rng: np.random.Generator) -> Integers:
    """`size` resamples, in which each place is filled by a random member of its own group."""
    order, members = np.argsort(groups, kind="stable"), np.bincount(groups)
    first = np.cumsum(members) - members
    return np.asarray(order[first[groups] + rng.integers(members[groups], size=(size, len(groups)))])


def count_copies(drawn: Integers, n: int) -> Floats:
    """How often each of `n` things occurs in each row of `drawn`."""
    flat = drawn + n * np.arange(len(drawn))[:, None]
    return np.bincount(flat.ravel(), minlength=n * len(drawn)).reshape(len(drawn), n).astype(float)


def draw_lognormal(means: Floats, covariance: Floats, normal: Floats) -> Floats:
    """Log-normal values with these means and covariances, from a row of standard `normal` ones for each."""
    spread = np.log1p(covariance / np.outer(means, means))
    scales, axes = np.linalg.eigh(spread)
    # The symmetric root is the same whichever signs a machine gives the axes.
    root = axes * np.sqrt(np.maximum(scales, 0)) @ axes.T
    return np.asarray(means * np.exp(normal @ root - np.diag(spread) / 2))


@dataclass(frozen=True)
class Bootstrap:
    """The `replicates` that succeeded, and how many `failed` or had Z `capped`."""

    replicates: pd.DataFrame
    failed: int
    capped: int

    def summary(self) -> pd.DataFrame:
        """Mean, CV, median, interquartile range and 95% percentile limits of each quantity."""
        draws = self.replicates
        q = draws.quantile([0.025, 0.25, 0.5, 0.75, 0.975]).T
        return pd.DataFrame(
            {
                "mean": draws.mean(),
                "cv": draws.std() / draws.mean().abs(),
                "median": q[0.5],
                "iqr": q[0.75] - q[0.25],
                "lower": q[0.025],
                "upper": q[0.975],
            }
        )
