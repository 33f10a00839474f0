"""How much each station counts in a survey of transects in strata, in the whole sample or any resample."""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from depmlib._older.methods.strata import membership, unit_shares
from depmlib._shared.estimate import Floats, divide


class TransectDesign:
    """Stations weigh as their area in their transect, transects as their length, and strata as their area.

    `stations` has `transect` and `area_km2`. Each row of `copies` counts how often each is in a resample.
    """

    def __init__(self, stations: pd.DataFrame, transects: pd.DataFrame, strata: pd.DataFrame) -> None:
        self._on = transects.index.get_indexer(stations["transect"])
        places = (np.arange(len(stations)), self._on)
        self._sum = csr_array((np.ones(len(stations)), places), (len(stations), len(transects)))
        self._area = stations["area_km2"].to_numpy(float)
        self._length = transects["length_km"].fillna(0).to_numpy(float)
        self._member = membership(transects["stratum"], strata.index)
        self._stratum_area = strata["area_km2"].to_numpy(float)

    def _within(self, copies: Floats) -> Floats:
        weights = copies * self._area
        return divide(weights, (weights @ self._sum)[:, self._on])

    def transect_means(self, values: Floats) -> Floats:
        """Each transect's mean of its stations' values; NaN for one with no stations."""
        [means] = (self._within(np.ones((1, len(values)))) * values) @ self._sum
        return np.asarray(np.where(self._sum.sum(axis=0) > 0, means, np.nan))

    def shares(self, copies: Floats) -> Floats:
        """Each station's share of the survey's mean."""
        # A transect is in a resample as often as its remaining stations are.
        times = np.nan_to_num(divide(copies @ self._sum, (copies * self._area > 0) @ self._sum))
        of_transects = unit_shares(times * self._length, self._member, self._stratum_area)
        return np.asarray(np.nan_to_num(self._within(copies)) * of_transects[:, self._on])
