"""Positions and temperatures that are far from their neighbours', and positions on land."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from depmlib._inputs.doubts.common import doubt, unit_stated
from depmlib._inputs.doubts.tables import Frames, column, placed, points_km, rows
from depmlib._inputs.params.model import Settings
from depmlib._shared.findings import Check
from depmlib._shared.shore import land

#: Fewer stations than this show no pattern to depart from.
FEWEST = 10
#: A position is astray at this many times the distance from the survey's middle that holds three in four.
REACH = 5
#: Or at this many times its transect's usual step from the nearest station of that transect.
STEPS = 6
#: Degrees, about 5 km. The shoreline is good to about 1 km, and leaves out harbours and river mouths.
INLAND = 0.05
#: Fronts seldom put a station this many °C from the median of its neighbours, or the second from the
#: survey's. At 5 °C, an egg's age is out by a factor of two.
NEIGHBOURS, FRONT_C, SURVEY_C = 6, 5.0, 10.0


def astray(frame: pd.DataFrame) -> pd.Series:
    """Which of these positions are far from the rest."""
    if len(frame) < FEWEST:
        return pd.Series(False, frame.index)
    points = points_km(frame)
    distance = np.linalg.norm(points - np.median(points, axis=0), axis=1)
    far = distance > max(REACH * np.quantile(distance, 0.75), 1)
    for members in frame.groupby(column(frame, "transect")).indices.values():
        if 5 <= len(members) <= 500:
            gaps = np.linalg.norm(points[members, None] - points[members], axis=2)
            nearest = np.where(gaps > 0, gaps, np.inf).min(axis=1)
            # Where a line is sampled twice, most stations have a near twin, so its length gives the step.
            length = 4 * np.median(
                np.linalg.norm(points[members] - np.median(points[members], axis=0), axis=1)
            )
            step = max(np.quantile(nearest, 0.75, method="lower"), length / len(members))
            far[members] |= nearest > max(STEPS * step, 1)
    return pd.Series(far, frame.index)


def _on_land(frame: pd.DataFrame) -> pd.Series:
    import shapely

    x, y = (frame["longitude"].to_numpy(float) + 180) % 360 - 180, frame["latitude"].to_numpy(float)
    # A position is inland if it is on land, and so are the points to its north, south, east and west.
    x = x[:, None] + INLAND * np.array([0, 1, -1, 0, 0])
    y = y[:, None] + INLAND * np.array([0, 0, 0, 1, -1])
    dry = np.zeros(x.shape, dtype=bool)
    for outline in land(x.min(), x.max(), y.min(), y.max()):
        if np.ptp(outline, axis=0).min() > 2 * INLAND:
            dry |= shapely.contains_xy(shapely.Polygon(outline), x, y)
    return pd.Series(dry.all(axis=1), frame.index)


def _in_minutes(frame: pd.DataFrame) -> bool:
    """Whether no decimal part reaches .60, which chance gives 30 places once in millions."""
    degrees = np.unique(frame[["latitude", "longitude"]].abs().to_numpy(float).round(2))
    parts = degrees % 1
    return len(np.unique(parts.round(2))) >= 30 and len(np.unique(degrees // 1)) > 3 and parts.max() < 0.605


def _example(frame: pd.DataFrame) -> dict[str, object]:
    return rows(frame) | {name: float(frame[name].iloc[0]) for name in ("latitude", "longitude")}


def _positions(settings: Settings, table: str, frame: pd.DataFrame, far: pd.Series) -> Iterator[Check]:
    by_position = settings.eggs is not None and settings.eggs.station_areas in ("voronoi", "rectangles")
    sets_area = by_position and table == "stations"
    if far.any():
        yield doubt("position", table, **_example(frame[far]), sets_area=sets_area)
    if len(frame := frame[~far]) and (dry := _on_land(frame)).any():
        yield doubt("on_land", table, **_example(frame[dry]), sets_area=sets_area)
    if _in_minutes(frame) and not unit_stated(settings, table, "latitude", "longitude"):
        yield doubt("position_minutes", table, sets_area=sets_area)


def _temperatures(stations: pd.DataFrame) -> Iterator[Check]:
    from scipy.spatial import KDTree

    stations = stations.dropna(subset="temperature_c")
    if len(stations) < FEWEST:
        return
    own = stations["temperature_c"].to_numpy(float)
    # Without positions, the stations listed beside one are its neighbours.
    points = points_km(stations) if len(placed(stations)) == len(own) else np.arange(len(own))[:, None]
    around = np.median(own[KDTree(points).query(points, NEIGHBOURS + 1)[1]], axis=1)
    around = np.where(np.abs(own - np.median(own)) > SURVEY_C, np.median(own), around)
    if (far := np.abs(own - around) > FRONT_C).any():
        yield doubt("temperature", **rows(stations[far]), own=own[far][0], around=around[far][0])


def doubts(settings: Settings, frames: Frames) -> Iterator[Check]:
    stations, eggs = placed(frames["stations"]), settings.eggs
    if len(stations):
        yield from _positions(settings, "stations", stations, astray(stations))
    if "trawls" in frames and len(trawls := placed(frames["trawls"])):
        places = pd.concat([frame[["latitude", "longitude"]] for frame in (trawls, stations) if len(frame)])
        far = astray(places.reset_index(drop=True)).iloc[: len(trawls)].set_axis(trawls.index)
        yield from _positions(settings, "trawls", trawls, far)
    if eggs and eggs.ageing:
        yield from _temperatures(frames["stations"])
