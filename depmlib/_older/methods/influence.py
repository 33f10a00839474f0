"""How far the biomass moves when one tow or one trawl is left out."""

from collections.abc import Collection, Iterator

import numpy as np
import pandas as pd

from depmlib._older.methods.samples import AdultSample, EggSample
from depmlib._shared.estimate import Floats
from depmlib._shared.quantities import SIGNS

_CHUNK = 128


def all_but_one(n: int) -> Iterator[Floats]:
    """The whole sample, then each subset that lacks one unit, a few at a time."""
    for start in range(-1, n, _CHUNK):
        yield (np.arange(start, min(start + _CHUNK, n))[:, None] != np.arange(n)).astype(float)


def _ranked(values: Floats, index: pd.Index) -> pd.Series:
    change = pd.Series(values[1:] / values[0] - 1, index, name="change")
    return change.sort_values(key=abs, ascending=False, kind="stable", na_position="first")


def tow_influence(sample: EggSample) -> pd.Series:
    """The relative change in production, and so in biomass, without each station; largest first.

    The areas stay as they are. NaN marks a station without which there is no estimate.
    """
    stations = sample._stations.index
    return _ranked(
        np.concatenate([sample._estimate(kept)["P"] for kept in all_but_one(len(stations))]), stations
    )


def trawl_influence(sample: AdultSample, given: Collection[str] = ()) -> pd.Series:
    """The relative change in biomass without each trawl; largest first.

    Parameters named in `given` stay as they are. NaN marks a trawl without which there is no estimate.
    """
    parts = []
    for kept in all_but_one(len(sample._sums)):
        means = {name: value for name, value in sample._without(kept).items() if name not in given}
        powers = [np.where(value > 0, value, np.nan) ** SIGNS[name] for name, value in means.items()]
        parts.append(np.prod([np.ones(len(kept)), *powers], axis=0))
    return _ranked(np.concatenate(parts), sample._sums.index)
