"""Rows that are in a table twice."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from depmlib._inputs.doubts.common import doubt
from depmlib._inputs.doubts.tables import Frames, placed, rows
from depmlib._inputs.params.model import Settings
from depmlib._shared.findings import Check

#: Two fish can be alike, but this many different weights do not come twice in the same order.
RUN = 8
#: Paired nets are towed together on purpose, and then most stations have a twin.
TWINS = 0.9


def _copies(frame: pd.DataFrame) -> pd.Series:
    """Rows in a run that was pasted twice; or every repeat, where no row stands alone."""
    codes = pd.Series(pd.util.hash_pandas_object(frame.drop(columns="row"), index=False), frame.index)
    again = codes.duplicated()
    if len(frame) < 2 * RUN or not again.any():
        return again & False
    if codes.nunique() >= 2 * RUN and not (codes.value_counts() % 2).any():
        return codes.groupby(codes).cumcount() % 2 == 1
    runs = np.lib.stride_tricks.sliding_window_view(codes.to_numpy(), RUN)
    varied = (np.diff(np.sort(runs, axis=1), axis=1) != 0).all(axis=1)
    starts = varied & pd.DataFrame(runs).duplicated().to_numpy()
    return pd.Series(np.convolve(starts, np.ones(RUN)) > 0, frame.index)


def doubts(settings: Settings, frames: Frames) -> Iterator[Check]:
    for table, measure in (("fish", "weight_g"), ("fecundity", "batch_fecundity")):
        if table in frames and measure in frames[table]:
            # A trawl that was entered again under another name is a copy too.
            frame = frames[table].dropna(subset=measure).drop(columns="trawl", errors="ignore")
            if (copies := _copies(frame)).any():
                yield doubt("repeated", table, **rows(frame[copies]))
    if settings.eggs and settings.eggs.station_areas == "table" and "time" in frames.get("stations", ()):
        stations = placed(frames["stations"]).dropna(subset="time")
        keys = ["time", "latitude", "longitude"]
        if len(stations) and 0 < stations.duplicated(keys, keep=False).mean() < TWINS:
            yield doubt("repeated", "stations", **rows(stations[stations.duplicated(keys)]))
