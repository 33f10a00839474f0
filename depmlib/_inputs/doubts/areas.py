"""Areas that do not fit the stations' positions, a net, or the other rows."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from depmlib._inputs.columns.units import USUAL
from depmlib._inputs.doubts.common import doubt, unit_stated
from depmlib._inputs.doubts.places import FEWEST, astray
from depmlib._inputs.doubts.tables import Frames, column, eggs_by_station, placed, points_km, rows, share
from depmlib._inputs.params.model import Settings
from depmlib._shared.findings import Check

#: The nearest slip, square nautical miles, is a factor of 3.43. Strata reach beyond their stations.
GRID_FACTOR, STRATA_FACTOR = 2.0, 2.5
SAMPLED_M2 = USUAL["sampled_m2"]
#: Just under a misplaced decimal mark, beyond the middle eight in ten of the rows.
ODD = 8
#: Odd rows are worth a word if they hold this share of the eggs or the area.
ODD_SHARE = 0.02


def _covered_km2(stations: pd.DataFrame) -> tuple[float, float] | None:
    """The least and the most sea that the stations can stand for: without the gaps among them, and with."""
    from scipy.spatial import Delaunay, QhullError

    at = placed(stations)
    if len(at) < max(FEWEST, 0.9 * len(stations)):
        return None
    points = np.unique(points_km(at[~astray(at)]).round(1), axis=0)
    points -= points.mean(axis=0)
    _, spread, axes = np.linalg.svd(points, full_matrices=False)
    if len(points) < FEWEST or spread[1] < 0.02 * spread[0]:  # One line of stations encloses nothing.
        return None
    flat = points @ axes[:2].T
    try:
        corners = flat[Delaunay(flat).simplices]
    except QhullError:
        return None
    area = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 2
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    # A station inside a grid has two triangles to itself.
    least = float(2 * len(points) * area[longest <= 3 * np.median(longest)].mean())
    return least, max(least, float(area.sum()))


def _total(settings: Settings, frames: Frames) -> Iterator[Check]:
    assert settings.eggs
    if "A" in settings.given:
        about, area, factor = "given", settings.given["A"].converted("A")[0], STRATA_FACTOR
    elif settings.eggs.on_transects:
        about, area, factor = "strata", frames["strata"]["area_km2"].sum(), STRATA_FACTOR
    elif settings.eggs.station_areas == "table":
        about, area, factor = "stations", frames["stations"]["area_km2"].mean(), GRID_FACTOR
        area *= len(frames["stations"])
    else:
        return
    if area > 0 and (covered := _covered_km2(frames["stations"])):
        nearest = float(np.clip(area, *covered))
        if not 1 / factor <= area / nearest <= factor:
            yield doubt("area", about, area=float(area), covered=nearest)


def _odd(stations: pd.DataFrame, name: str, eggs: pd.Series) -> Iterator[Check]:
    values = column(stations, name)
    if values.count() >= FEWEST:
        low, usual, high = values[values > 0].quantile([0.1, 0.5, 0.9])
        odd = (values < low / ODD) | (values > high * ODD)
        # Whether a value is too small or too large, its station must matter under one of the two readings.
        scale = values / usual if name == "area_km2" else usual / values
        if odd.any() and max(share(eggs, odd), share(eggs * scale, odd)) > ODD_SHARE:
            found = {"value": float(values[odd].iloc[0]), "usual": float(usual)}
            yield doubt("odd_value", name, table="stations", **found, **rows(stations[odd]))


def doubts(settings: Settings, frames: Frames) -> Iterator[Check]:
    stations, eggs = frames["stations"], eggs_by_station(frames)
    yield from _total(settings, frames)
    sampled = float(stations["sampled_m2"].median()) if stations["sampled_m2"].count() else 1.0
    stated = unit_stated(settings, "stations", "sampled_m2", "volume_m3")
    if not (stated or SAMPLED_M2[0] <= sampled <= SAMPLED_M2[1]):
        yield doubt("sampled_area", value=sampled, low=SAMPLED_M2[0], high=SAMPLED_M2[1])
    yield from _odd(stations, "sampled_m2", eggs)
    if settings.eggs and settings.eggs.station_areas == "table":
        yield from _odd(stations, "area_km2", eggs)
