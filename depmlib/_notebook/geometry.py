"""The area that each station stands for, and the part of it that holds eggs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Floats, Integers

__all__ = [
    "along_coast",
    "along_transects",
    "nearest_three",
    "positive_area",
    "rectangle_areas",
    "voronoi_areas",
]

EARTH_RADIUS_KM = 6371.0


def along_transects(stations: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Each station's transect as a number, and its place on it, counted from the shore.

    The order is by `offshore_km` where the whole transect has it, else as listed. A station with no
    transect is a transect of its own.
    """
    codes = pd.factorize(stations["transect"])[0]
    line = pd.Series(np.where(codes < 0, -1 - np.arange(len(codes)), codes), stations.index)
    listed = line.groupby(line).cumcount()
    if "offshore_km" not in stations:
        return line, listed
    by_name = stations["offshore_km"].sort_index()
    measured = by_name.groupby(line).rank(method="first").reindex(stations.index) - 1
    return line, listed.where(measured.isna().groupby(line).transform("any"), measured)


def along_coast(stations: pd.DataFrame, transect: pd.Series) -> list[Any]:
    """The transects in the order of their centres along the line that fits them best, or else as listed.

    >>> stations = pd.DataFrame({"longitude": [0.0, 0.1, 0.0], "latitude": [1.0, 3.0, 2.0]})
    >>> along_coast(stations, pd.Series(["a", "b", "c"]))
    ['a', 'c', 'b']
    """
    positions = stations.reindex(columns=["longitude", "latitude"])
    # A survey may cross the 180th meridian.
    first_longitude = positions["longitude"].dropna().head(1).sum()
    positions["longitude"] = (positions["longitude"] - first_longitude + 180) % 360
    centres = positions.groupby(transect.to_numpy(), sort=False).mean()
    if len(centres) < 2 or centres.isna().any(axis=None):
        return list(centres.index)
    centred = (centres - centres.mean()).to_numpy() * [np.cos(np.radians(centres["latitude"].mean())), 1]
    direction = np.linalg.svd(centred, full_matrices=False)[2][0]
    direction *= np.sign(direction[np.abs(direction).argmax()])
    return list(centres.index[np.argsort(centred @ direction, kind="stable")])


def nearest_three(stations: pd.DataFrame) -> Integers:
    """The places of each station and the two nearest it, or without positions the two listed beside it."""
    n = len(stations)
    if {"latitude", "longitude"} <= set(stations) and stations[["latitude", "longitude"]].notna().all(
        axis=None
    ):
        lat, lon = (np.radians(stations[name].to_numpy(float)) for name in ("latitude", "longitude"))
        haversine = np.sin((lat[:, None] - lat) / 2) ** 2
        haversine += np.outer(np.cos(lat), np.cos(lat)) * np.sin((lon[:, None] - lon) / 2) ** 2
        np.fill_diagonal(haversine, -1)
        # Equal distances are settled by name, so the order of the rows does not matter.
        by_name = np.argsort(stations["station"].to_numpy(object))
        return np.asarray(by_name[np.argsort(haversine[:, by_name].round(18), axis=1, kind="stable")[:, :3]])
    return np.clip(np.arange(n) - 1, 0, n - 3)[:, None] + np.arange(3)


def positive_area(stations: pd.DataFrame, has_eggs: pd.Series, rule: str, zero_margin: int = 0) -> pd.Series:
    """Whether each station is inside the positive area.

    `shoreward` keeps a transect up to its last station with eggs (Picquelle and Hewitt 1983),
    `bounded` from the first to the last, and `all` keeps every station.

    >>> line = pd.DataFrame({"transect": ["L1"] * 5})
    >>> positive_area(line, pd.Series([False, True, False, True, False]), "shoreward").tolist()
    [True, True, True, True, False]
    """
    if rule not in ("shoreward", "bounded", "all"):
        raise ValueError(f"rule is {rule!r}; use 'shoreward', 'bounded' or 'all'")
    if not has_eggs.any():
        raise EstimationError("no eggs", "no station has an egg, so there is no production to estimate")
    if rule == "all":
        return pd.Series(True, stations.index)
    line, place = along_transects(stations)
    with_eggs = place.where(has_eggs).groupby(line)
    inside = place <= with_eggs.transform("max") + zero_margin
    return inside & (place >= with_eggs.transform("min") - zero_margin) if rule == "bounded" else inside


def rectangle_areas(stations: pd.DataFrame, degrees: tuple[float, float]) -> pd.Series:
    """Each sampled cell of [longitude, latitude] `degrees` shares its km² equally among its tows.

    Cells start at 0°, and a tow on a line belongs to the cell to its north or east.

    >>> tows = pd.DataFrame({"longitude": [0.2, 0.7], "latitude": [0.0, 0.9]})
    >>> rectangle_areas(tows, (1, 1)).round().tolist()
    [6182.0, 6182.0]
    """
    position = pd.DataFrame({"x": (stations["longitude"] + 180) % 360 - 180, "y": stations["latitude"]})
    # Without the rounding, 0.3 / 0.1 would fall short of its line.
    cell = np.floor((position.dropna() / np.array(degrees)).round(9))
    south, north = (np.sin(np.radians(((cell["y"] + side) * degrees[1]).clip(-90, 90))) for side in (0, 1))
    area = EARTH_RADIUS_KM**2 * np.radians(degrees[0]) * (north - south)
    return (area / cell.groupby(["x", "y"])["x"].transform("size")).reindex(stations.index)


def _equal_area_km(longitude: Floats, latitude: Floats, centre: tuple[float, float]) -> Floats:
    from pyproj import Proj

    project = Proj(proj="laea", lon_0=centre[0], lat_0=centre[1], ellps="WGS84", units="km")
    return np.column_stack(project(longitude, latitude))


def voronoi_areas(stations: pd.DataFrame, boundary: Sequence[tuple[float, float]] | None = None) -> pd.Series:
    """The km² nearer to each station than to any other, in an equal-area projection.

    Cells are clipped to `boundary` ([longitude, latitude] corners). With none, it is the stations'
    convex hull, widened by half the median distance to the nearest neighbour. Stations at one
    position share a cell.
    """
    import shapely
    from scipy.spatial import KDTree

    placed = stations[["longitude", "latitude"]].dropna()
    sites, site, sharing = np.unique(placed.to_numpy(float), axis=0, return_inverse=True, return_counts=True)
    if len(sites) < 3:
        raise EstimationError("too few positions", "Voronoi areas need stations at 3 or more positions")
    mean_longitude = np.degrees(np.angle(np.exp(1j * np.radians(sites[:, 0])).mean()))
    centre = (float(mean_longitude), float(sites[:, 1].mean()))
    xy = _equal_area_km(sites[:, 0], sites[:, 1], centre)
    points = shapely.MultiPoint(xy)
    if boundary is None:
        spacing = float(np.median(KDTree(xy).query(xy, k=2)[0][:, 1]))
        outline = points.convex_hull.buffer(spacing / 2, cap_style="square", join_style="mitre")
    else:
        drawn = shapely.Polygon(boundary)
        if not drawn.is_valid:
            raise EstimationError("boundary crosses itself", "list the corners of `eggs.boundary` in order")
        # Edges are straight in degrees, so they are cut short before they are projected.
        corners = shapely.get_coordinates(drawn.segmentize(0.05))
        outline = shapely.Polygon(_equal_area_km(corners[:, 0], corners[:, 1], centre))
    cells = shapely.get_parts(shapely.voronoi_polygons(points, extend_to=outline, ordered=True))
    areas = pd.Series((shapely.area(shapely.intersection(cells, outline)) / sharing)[site], placed.index)
    if (areas == 0).any():
        raise EstimationError(
            "stations outside the boundary",
            f"{(areas == 0).sum()} stations, such as {areas.idxmin()}, have no area inside `eggs.boundary`",
        )
    return areas.reindex(stations.index)
