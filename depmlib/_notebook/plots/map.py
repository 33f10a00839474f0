"""Maps of a survey."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.tri import Triangulation

from depmlib._notebook.plots.style import (
    BLUE,
    DPI,
    GREY,
    INK,
    PALETTE,
    RED,
    WIDTH_IN,
    as_label,
    plain_ticks,
    styled,
    text,
)
from depmlib._shared.estimate import Floats
from depmlib._shared.numbers import exact
from depmlib._shared.shore import land

_SPAWNING_AREA = "#D5EAF7"
#: Inches. A taller chart would leave much of a page empty whenever it did not fit there.
_TALLEST = 2.7
#: Nothing is drawn between stations that are this many times as far apart as most neighbours.
_GAP = 4


@dataclass(frozen=True)
class _Extent:
    """What a chart covers, in degrees."""

    west: float
    east: float
    south: float
    north: float

    @property
    def squeeze(self) -> float:
        """The length of a degree of longitude, in degrees of latitude."""
        return float(np.cos(np.radians((self.south + self.north) / 2)))

    @property
    def tallness(self) -> float:
        return (self.north - self.south) / ((self.east - self.west) * self.squeeze)

    def coast(self) -> list[Floats]:
        """The land that shows, without the thousands of points of each continent that lie outside."""
        low, high = np.array([self.west, self.south]), np.array([self.east, self.north])
        margin = (high - low) / 10
        shapes = []
        for shape in land(self.west, self.east, self.south, self.north):
            if ((shape > low) & (shape < high)).all(axis=1).any():
                clamped = shape.clip(low - margin, high + margin)
                moves = np.diff(clamped, axis=0, prepend=np.nan).any(axis=1)
                shapes.append(clamped[moves])
        return shapes


def _placed(frame: pd.DataFrame | None) -> pd.DataFrame:
    columns = ["longitude", "latitude"]
    return (pd.DataFrame() if frame is None else frame).reindex(columns=columns).dropna().astype(float)


def _extent(*frames: pd.DataFrame) -> _Extent:
    """The sea around these places. Their longitudes are moved, in place, to within 180° of the first."""
    first = pd.concat(frames)["longitude"].iloc[0]
    for frame in frames:
        frame["longitude"] = first + (frame["longitude"] - first + 180) % 360 - 180
    everything = pd.concat(frames)
    (west, south), (east, north) = everything.min(), everything.max()
    squeeze = _Extent(west, east, south, north).squeeze
    width, height = (east - west) * squeeze, north - south
    margin = max(0.08 * max(width, height), 0.02)
    # A narrow strip of stations gets more sea and land beside it.
    beside = max(margin, (0.8 * height - width) / 2) / squeeze
    above = max(margin, (0.3 * width - height) / 2)
    return _Extent(west - beside, east + beside, south - above, north + above)


def _degrees(positive: str, negative: str) -> FuncFormatter:
    def label(value: float, _: int) -> str:
        value = round((value + 180) % 360 - 180, 6)
        return f"{exact(abs(value))}°{positive if value > 0 else negative if value < 0 else ''}"

    return FuncFormatter(label)


def _chart(figure: Figure, inches: tuple[float, ...], extent: _Extent, coast: list[Floats]) -> Axes:
    """Axes at these inches from the left and the bottom, of this width and height, with the coast."""
    left, bottom, width, height = np.array(inches) / np.tile(figure.get_size_inches(), 2)
    axes = figure.add_axes((left, bottom, width, height))
    if coast:
        axes.add_collection(PolyCollection(coast, facecolor="#E9E4D8", edgecolor=GREY, lw=0.4, zorder=0.9))
        if len(figure.axes) == 1:
            figure.text(0.995, 0.005, text("map.coastline"), size=5.5, color=GREY, ha="right", va="bottom")
    axes.set(xlim=(extent.west, extent.east), ylim=(extent.south, extent.north), aspect=1 / extent.squeeze)
    axes.spines[:].set_visible(True)
    axes.tick_params(labelsize=7, length=2, pad=2)
    axes.locator_params(nbins=4, steps=[1, 2, 5, 10])
    axes.xaxis.set_major_formatter(_degrees(text("map.east"), text("map.west")))
    axes.yaxis.set_major_formatter(_degrees(text("map.north"), text("map.south")))
    return axes


def _single_chart(alt: str, *frames: pd.DataFrame) -> tuple[Figure, Axes]:
    """A figure of one chart, with room for a legend on its right."""
    extent, width = _extent(*frames), 4.2
    height = float(np.clip(width * extent.tallness, 2.0, _TALLEST))
    figure = Figure((WIDTH_IN, height + 0.45), dpi=DPI, label=alt)
    return figure, _chart(figure, (0.55, 0.25, width, height), extent, extent.coast())


def _mark(axes: Axes, places: pd.DataFrame, **look: Any) -> None:
    look.setdefault("linewidth", 0)
    axes.scatter(places["longitude"], places["latitude"], **look)


def _mark_trawls(axes: Axes, trawls: pd.DataFrame, **look: Any) -> None:
    if len(trawls):
        _mark(axes, trawls, marker="^", edgecolor=INK, linewidth=0.4, label=text("map.trawl"), **look)


def _legend(axes: Axes, title: str | None = None) -> None:
    axes.legend(loc="center left", bbox_to_anchor=(1.01, 0.5), labelspacing=1.2, title=title)


def _mesh(at: pd.DataFrame) -> Triangulation | None:
    """Triangles between neighbouring stations. Stations on one straight line have none."""
    try:
        mesh = Triangulation(at["longitude"], at["latitude"])
    except (RuntimeError, ValueError):
        return None
    corners = at.to_numpy()[mesh.triangles]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    mesh.set_mask(longest > _GAP * np.median(longest))
    return mesh


def _shade(axes: Axes, at: pd.DataFrame, inside: pd.Series) -> None:
    if mesh := _mesh(at):
        axes.tricontourf(mesh, inside.astype(float), levels=[0.5, 1.5], colors=[_SPAWNING_AREA], zorder=0.8)
    else:
        _mark(axes, at[inside], marker="s", color=_SPAWNING_AREA, s=80, zorder=0.8)
    axes.plot([], [], "s", color=_SPAWNING_AREA, markersize=8, label=text("map.positive"))


def _circles(
    axes: Axes, at: pd.DataFrame, values: pd.Series, largest: float, unit: str = "", colours: Any = BLUE
) -> None:
    """A circle at each station in proportion to its value, up to `largest` square points, and a key."""
    if not (top := values.max()) > 0:
        return
    sizes = largest * values.fillna(0).to_numpy(float) / top
    _mark(axes, at, s=sizes, color=colours, alpha=0.5, linewidth=np.where(sizes > 0, 0.4, 0))
    step = 10 ** np.floor(np.log10(top))
    look: Any = {"color": colours if isinstance(colours, str) else GREY, "alpha": 0.5, "linewidth": 0.4}
    for key in (top // step * step, step / 2, step / 10):
        axes.scatter([], [], s=largest * key / top, label=f"{exact(key)} {unit}".strip(), **look)


def _isotherms(axes: Axes, at: pd.DataFrame, temperatures: pd.Series) -> Any:
    """Bands of temperature between the stations, or else coloured dots. Returns their scale."""
    at = at[temperatures.notna()]
    known = temperatures.dropna().to_numpy(float)
    levels = MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(known.min() - 0.01, known.max() + 0.01)
    if mesh := _mesh(at):
        return axes.tricontourf(mesh, known, levels=levels, cmap="RdYlBu_r", zorder=0.8)
    scale = ScalarMappable(Normalize(levels[0], levels[-1]), "RdYlBu_r")
    _mark(axes, at, c=scale.to_rgba(known), s=30, edgecolor=GREY, linewidth=0.4)
    return scale


def _chart_row(alt: str, count: int, extent: _Extent, legend_in: float) -> tuple[Figure, list[Axes]]:
    """Charts of one extent side by side, with so many inches for a legend under them."""
    left, gap, bottom = 0.5, 0.2, legend_in + 0.55
    room = (WIDTH_IN - left) / count - gap
    height = min(room * extent.tallness, _TALLEST - legend_in)
    width = height / extent.tallness
    left += count * (room - width) / 2
    figure = Figure((WIDTH_IN, bottom + height + 0.38), dpi=DPI, label=alt)
    coast = extent.coast()
    starts = (left + place * (width + gap) for place in range(count))
    charts = [_chart(figure, (start, bottom, width, height), extent, coast) for start in starts]
    for axes in charts[1:]:
        axes.set_yticks([])
    return figure, charts


@styled
def survey_maps(stations: pd.DataFrame, trawls: pd.DataFrame | None = None) -> Figure:
    """Egg `density`, and `production` and `temperature_c` where known, side by side on one extent.

    `inside` marks the spawning area. With a column `region`, each has its colour, and all have one scale.
    """
    at, fished = _placed(stations), _placed(trawls)
    columns = ["density", "production", "temperature_c", "inside", "region"]
    stations = stations.reindex(index=at.index, columns=columns)
    shown = ["density", *(name for name in ("production", "temperature_c") if stations[name].notna().any())]
    regions = {name: PALETTE[i % len(PALETTE)] for i, name in enumerate(stations["region"].dropna().unique())}
    colours = [regions.get(name, GREY) for name in stations["region"]] if regions else BLUE
    titles = [text(f"maps.{name}") for name in shown]
    alt = text("maps.alt", stations=len(at), trawls=len(fished), titles=titles)
    legend_rows = 1 + (len(regions) + 2) // 5
    figure, charts = _chart_row(alt, len(shown), _extent(at, fished), 0.05 + 0.17 * legend_rows)

    for axes, name, title in zip(charts, shown, titles, strict=True):
        axes.set_title(title, size=7.5, pad=4)
        chart_height_in = axes.get_position().height * figure.get_figheight()
        below = -0.33 / chart_height_in
        if name == "temperature_c":
            scale = _isotherms(axes, at, stations[name])
            bar = axes.inset_axes((0.1, below, 0.8, 0.08 / chart_height_in))
            figure.colorbar(scale, bar, orientation="horizontal", ticks=MaxNLocator(4, steps=[1, 2, 5, 10]))
            plain_ticks(bar.xaxis, bins=4)
            bar.tick_params(labelsize=7, length=2, pad=1)
        else:
            _circles(axes, at, stations[name], float(np.clip(25_000 / len(at), 40, 90)), colours=colours)
            if axes.get_legend_handles_labels()[0]:
                tight = {"fontsize": 7, "handletextpad": 0, "columnspacing": 0.5}
                axes.legend(loc="center", bbox_to_anchor=(0.5, below), ncols=3, **tight)
        _mark(axes, at, color=INK, s=float(np.clip(300 / len(at), 0.3, 4)), zorder=0.95)

    keyed = len(charts[0].get_legend_handles_labels()[0])
    charts[0].scatter([], [], color=INK, s=2, linewidth=0, label=text("map.station"))
    for name, colour in regions.items():
        charts[0].scatter([], [], color=colour, alpha=0.6, s=30, linewidth=0, label=as_label(name, 16))
    if stations["inside"].eq(True).any():
        _shade(charts[0], at, stations["inside"].eq(True))
    handles = charts[0].get_legend_handles_labels()[0][keyed:]
    if len(fished):
        _mark_trawls(charts[-1], fished, color="white", s=11)
        handles.append(charts[-1].collections[-1])
    figure.legend(handles=handles, loc="lower center", ncols=5, fontsize=7.5, borderaxespad=0)
    return figure


@styled
def survey_map(
    stations: pd.DataFrame,
    density: pd.Series | None = None,
    unit: str = "eggs/m²",
    inside: pd.Series | None = None,
    trawls: pd.DataFrame | None = None,
) -> Figure:
    """Stations with circles whose area is their `density`, the spawning area, trawls and the coast."""
    at, fished = _placed(stations), _placed(trawls)
    figure, axes = _single_chart(text("map.alt", places=len(at) + len(fished)), at, fished)
    if inside is not None:
        _shade(axes, at, inside[at.index])
    if len(at):
        _mark(axes, at, color=GREY, s=float(np.clip(600 / len(at), 1, 4)), label=text("map.station"))
    if density is not None:
        _circles(axes, at, density.reindex(at.index), 130, text("map.eggs") if unit == "eggs/m²" else unit)
    _mark_trawls(axes, fished, color=RED, s=14)
    _legend(axes)
    return figure


@styled
def production_map(stations: pd.DataFrame, production: pd.Series) -> Figure:
    """Stations with circles whose area is their daily egg production, in eggs/m²/day."""
    figure = survey_map(stations, production, text("production_map.unit"))
    figure.set_label(text("production_map.alt", stations=production.count(), most=float(production.max())))
    return figure


@styled
def value_map(stations: pd.DataFrame, values: pd.Series, kind: Literal["temperature", "region"]) -> Figure:
    """Stations coloured by their temperature or region. One with no value is a grey cross."""
    at = _placed(stations)
    values = values.reindex(at.index).dropna()
    if kind == "temperature":
        alt = text("value_map.temperature_alt", low=float(values.min()), high=float(values.max()))
    else:
        alt = text("value_map.region_alt", regions=list(values.unique()))
    figure, axes = _single_chart(alt, at)
    size = float(np.clip(3000 / len(at), 3, 30))
    if len(blank := at.drop(values.index)):
        _mark(axes, blank, marker="x", color=GREY, s=size / 2, linewidth=0.6, label=text("value_map.blank"))
    if kind == "region":
        for place, (name, part) in enumerate(at.groupby(values, sort=False)):
            look = {"color": PALETTE[place % len(PALETTE)], "marker": "os^Dv"[place % 5]}
            _mark(axes, part, s=size, label=as_label(name, 18), **look)
        _legend(axes, text("value_map.region"))
    elif len(values):
        scale = ScalarMappable(
            Normalize(values.min(), values.max()), sns.color_palette("flare", as_cmap=True)
        )
        bar = axes.inset_axes((1.04, 0.15, 0.04, 0.7))
        figure.colorbar(scale, bar, label=text("value_map.temperature"))
        _mark(axes, at.loc[values.index], c=scale.to_rgba(values.to_numpy(float)), s=size)
        if len(blank):
            axes.legend(loc="lower left", bbox_to_anchor=(1.0, 0.0))
    return figure
