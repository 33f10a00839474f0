"""Sums and means by group, quick enough to be repeated for every resample."""

from typing import Any

import numpy as np
import pandas as pd

from depmlib._shared.estimate import Floats, divide


def usable_weights(values: Floats, weights: Any) -> Floats:
    """0 wherever the value or the weight is blank."""
    weights = np.asarray(weights, dtype=float)
    return np.where(np.isfinite(values) & (weights > 0), weights, 0.0)


class Groups:
    """What `groupby(labels)` does, on arrays. Results are in the order of the rows of `table`.

    A row whose label is not in the table's index belongs to no group.

    >>> by_trawl = Groups(pd.Series(["a", "a", "b"]), pd.DataFrame(index=["a", "b", "c"]))
    >>> by_trawl.mean([10, 20, 5], weights=[3, 1, 1]).tolist()
    [12.5, 5.0, nan]
    """

    def __init__(self, labels: pd.Series, table: pd.DataFrame) -> None:
        self.labels = labels
        self.table = table
        #: The place in the table of each row's group, or −1.
        self.places = table.index.get_indexer(labels)
        self._bins = self.places + 1

    def sum(self, values: Any) -> Floats:
        sums = np.bincount(self._bins, np.asarray(values, dtype=float), len(self.table) + 1)
        return np.asarray(sums[1:], dtype=float)

    def mean(self, values: Any, weights: Any = 1.0) -> Floats:
        """Σ w y / Σ w, over the rows that have both. A group with none has NaN."""
        values = np.asarray(values, dtype=float)
        weights = usable_weights(values, weights)
        return divide(self.sum(weights * np.where(weights > 0, values, 0.0)), self.sum(weights))
