"""Counts of eggs that have been scaled already, or that stand for a missing value."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from depmlib._inputs.doubts.common import doubt, unit_stated
from depmlib._inputs.doubts.tables import Frames, column, rows
from depmlib._inputs.params.model import Settings
from depmlib._shared.findings import Check

#: Chance makes this many counts all even once in a million.
FEWEST = 20
MISSING_CODES = (99, 999, 9999, 99999)
#: A row of nines is a code if it comes this often, and more often than all counts within a tenth of it.
CODE_ROWS = 3
#: Small samples are sorted whole, so factors that are all in this range are percentages.
PERCENTAGES = (10, 100)


def _whole(values: pd.Series) -> pd.Series:
    return (values - values.round()).abs() < 0.01


def _scaled(eggs: pd.DataFrame, sampled: pd.Series) -> Iterator[Check]:
    count, factor = eggs["count"], column(eggs, "subsample_factor")
    raised = factor >= 2
    if raised.sum() >= FEWEST and _whole((count / factor)[raised]).all():
        yield doubt("counts_raised", count=int(raised.sum()))
    if len(count) < FEWEST or sampled.isna().all() or sampled.median() in (1, 10):
        return
    for per_m2 in (1, 10, 100):
        # Densities are rounded, so the counts behind them come back only nearly whole.
        caught = count * sampled / per_m2
        near = ((caught - caught.round()).abs() < 0.1) & (caught > 0.5)
        if near.mean() > 0.95 and caught.min() < 1.5 and not np.allclose(caught, count, rtol=0.3):
            yield doubt("counts_per_area", per_m2=per_m2, effect=float((count / caught).median()))
            return
    if _whole(count).mean() < 0.5:
        yield doubt("counts_per_area", per_m2=None, effect=None)


def doubts(settings: Settings, frames: Frames) -> Iterator[Check]:
    eggs, stations = frames["eggs"], frames["stations"]
    eggs = eggs[eggs["count"] > 0]
    factor = column(eggs, "subsample_factor")
    as_fraction = "sorted_fraction" in eggs or "sorted_fraction" in stations
    if len(eggs) >= FEWEST and factor.between(*PERCENTAGES).all() and not as_fraction:
        yield doubt("subsample_percent", factor=float(factor.median()))
    if not unit_stated(settings, "eggs", "count"):
        yield from _scaled(eggs, eggs["station"].map(stations.set_index("station")["sampled_m2"]))
    count = eggs["count"]
    for code in MISSING_CODES:
        if (nines := count == code).any():
            others = count[~nines]
            alone = (
                nines.sum() >= CODE_ROWS and others.between(0.9 * code, 1.1 * code).sum() * 2 < nines.sum()
            )
            if (alone and (code > 99 or nines.sum() > 2 * CODE_ROWS)) or code > 3 * others.max():
                yield doubt("missing_code", code=code, **rows(eggs[nines]))
                return
