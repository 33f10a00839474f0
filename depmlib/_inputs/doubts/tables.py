"""Views of the tables that several kinds of doubt need."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from depmlib._shared.estimate import Floats

Frames = Mapping[str, pd.DataFrame]
_EARTH_KM = 6371.0


def column(frame: pd.DataFrame, name: str) -> pd.Series:
    """A column, which is blank if the table lacks it."""
    return frame[name] if name in frame else pd.Series(np.nan, frame.index)


def says(frame: pd.DataFrame, name: str, answer: bool = True) -> pd.Series:
    """Where a yes-or-no column has this answer. A blank has neither."""
    if name not in frame:
        return pd.Series(False, frame.index)
    return pd.Series(frame[name].to_numpy(bool, na_value=not answer) == answer, frame.index)


def mature_females(fish: pd.DataFrame) -> pd.Series:
    return (fish["sex"] == "female") & says(fish, "mature")


def counted(frame: pd.DataFrame) -> pd.Series:
    """The eggs or larvae of each row, raised to the whole sample."""
    return (frame["count"] * column(frame, "subsample_factor").fillna(1)).fillna(0)


def eggs_by_station(frames: Frames) -> pd.Series:
    """The eggs in each row of `stations`."""
    eggs = frames["eggs"]
    return frames["stations"]["station"].map(counted(eggs).groupby(eggs["station"]).sum()).fillna(0)


def share(amounts: pd.Series, chosen: pd.Series) -> float:
    total = amounts.sum()
    return float(amounts[chosen].sum() / total) if total > 0 else 0.0


def rows(frame: pd.DataFrame) -> dict[str, object]:
    """How many rows are in doubt, and the first few of their numbers, for a message."""
    numbers = frame["row"].unique()
    return {"count": len(numbers), "rows": ", ".join(map(str, numbers[:5])) + ", …" * (len(numbers) > 5)}


def placed(frame: pd.DataFrame) -> pd.DataFrame:
    """The rows that have a position."""
    return frame[column(frame, "latitude").notna() & column(frame, "longitude").notna()]


def points_km(frame: pd.DataFrame) -> Floats:
    """Positions as points in space, so that distances hold across 180° and between hemispheres."""
    north, east = np.radians(frame[["latitude", "longitude"]].to_numpy(float)).T
    towards = [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    return np.asarray(_EARTH_KM * np.column_stack(towards))
