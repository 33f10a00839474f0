"""Maps of a survey."""

from typing import Literal

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from depmlib._notebook.plots.style import BLUE, GREY, INK, PALETTE, RED, as_label, panels, styled, text
from depmlib._shared.shore import land

_POSITIVE = "#D5EAF7"
#: The area, in square points, of the largest circle.
_LARGEST = 220


def _placed(frame: pd.DataFrame | None) -> pd.DataFrame:
    columns = ["longitude", "latitude"]
    return (pd.DataFrame() if frame is None else frame).reindex(columns=columns).dropna()


def _degrees(positive: str, negative: str) -> FuncFormatter:
    def label(value: float, _: int) -> str:
        value = (value + 180) % 360 - 180
        return f"{abs(value):g}°{positive if value > 0 else negative if value < 0 else ''}"

    return FuncFormatter(label)


def _chart(alt: str, *frames: pd.DataFrame) -> tuple[Figure, Axes]:
    """The coast around these places. Their longitudes are moved, in place, to within 180° of the first."""
    first = pd.concat(frames)["longitude"].iloc[0]
    for frame in frames:
        frame["longitude"] = first + (frame["longitude"] - first + 180) % 360 - 180
    everything = pd.concat(frames)
    (west, south), (east, north) = everything.min(), everything.max()
    squeeze = float(np.cos(np.radians((south + north) / 2)))
    margin = max(0.12 * max((east - west) * squeeze, north - south), 0.02)
    box = (west - margin / squeeze, east + margin / squeeze, south - margin, north + margin)
    height = float(np.clip(4.35 * (box[3] - box[2]) / ((box[1] - box[0]) * squeeze), 2.0, 4.35)) + 0.5
    figure, [axes] = panels(alt, height)

    # An automatic layout cuts the labels of axes that have a fixed aspect.
    figure.set_layout_engine("none")
    axes.set_position((0.08, 0.3 / height, 0.65, 1 - 0.5 / height))
    coast = PolyCollection(land(*box), facecolor="#E9E4D8", edgecolor=GREY, linewidth=0.5, zorder=0.9)
    axes.add_collection(coast)
    axes.set(xlim=box[:2], ylim=box[2:], aspect=1 / squeeze)
    axes.spines[:].set_visible(True)
    axes.locator_params(nbins=5)
    axes.xaxis.set_major_formatter(_degrees(text("map.east"), text("map.west")))
    axes.yaxis.set_major_formatter(_degrees(text("map.north"), text("map.south")))
    return figure, axes


def _mark(axes: Axes, places: pd.DataFrame, **look: object) -> None:
    x, y = places["longitude"].to_numpy(), places["latitude"].to_numpy()
    sns.scatterplot(x=x, y=y, ax=axes, legend=False, **{"linewidth": 0} | look)


def _legend(axes: Axes, title: str | None = None) -> None:
    axes.legend(loc="center left", bbox_to_anchor=(1.01, 0.5), labelspacing=1.2, title=title)


def _shade(axes: Axes, at: pd.DataFrame, inside: pd.Series) -> None:
    x, y = at["longitude"], at["latitude"]
    try:
        axes.tricontourf(x, y, inside.astype(float), levels=[0.5, 1.5], colors=[_POSITIVE], zorder=0.8)
    except (RuntimeError, ValueError):  # stations on one straight line enclose nothing
        axes.plot(x[inside], y[inside], "s", color=_POSITIVE, markersize=9, zorder=0.8)
    axes.plot([], [], "s", color=_POSITIVE, markersize=10, label=text("map.positive"))


def _circles(axes: Axes, at: pd.DataFrame, values: pd.Series, unit: str) -> None:
    """A circle at each station whose area is in proportion to its value, and three in the legend."""
    if not (top := values.max()) > 0:
        return
    ring = {"facecolor": f"{BLUE}59", "edgecolor": BLUE, "linewidth": 0.5}
    _mark(axes, at, s=_LARGEST * values.fillna(0).to_numpy(float) / top, **ring)
    step = 10 ** np.floor(np.log10(top))
    for key in (top // step * step, step / 2, step / 10):
        axes.scatter([], [], s=_LARGEST * key / top, label=f"{key:,.10g} {unit}", **ring)  # type: ignore[arg-type]


@styled
def survey_map(
    stations: pd.DataFrame,
    density: pd.Series | None = None,
    unit: str = "eggs/m²",
    inside: pd.Series | None = None,
    trawls: pd.DataFrame | None = None,
) -> Figure:
    """Stations with circles whose area is their `density`, the positive area, trawls and the coast."""
    at, fished = _placed(stations), _placed(trawls)
    figure, axes = _chart(text("map.alt", places=len(at) + len(fished)), at, fished)
    if inside is not None:
        _shade(axes, at, inside[at.index])
    if len(at):
        _mark(axes, at, color=GREY, s=2, label=text("map.station"))
    if density is not None:
        _circles(axes, at, density.reindex(at.index), text("map.eggs") if unit == "eggs/m²" else unit)
    if len(fished):
        _mark(axes, fished, marker="^", color=RED, edgecolor=INK, linewidth=0.4, label=text("map.trawl"))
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
    figure, axes = _chart(alt, at)
    size = float(np.clip(9000 / len(at), 6, 30))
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
