"""Figures over time: a stock's surveys, or the weeks of one."""

import itertools
import math
from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, num2date
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter, FuncFormatter

from depmlib._notebook.plots.style import (
    BLUE,
    GREEN,
    GREY,
    GRID,
    INK,
    ORANGE,
    PURPLE,
    RED,
    as_label,
    curve,
    legend_below,
    panels,
    plain_ticks,
    shortened,
    styled,
    text,
    title_of,
    tonnes,
    width_of,
)
from depmlib._shared.estimate import lognormal_spread
from depmlib._shared.numbers import day, locale
from depmlib._shared.quantities import AREAS
from depmlib._shared.words import label


def _places(surveys: pd.DataFrame) -> pd.Series:
    """Where each survey stands on the time axis: within its year, or in order if a year is missing."""
    if surveys["year"].isna().any():
        return pd.Series(range(len(surveys)), surveys.index, dtype=float)
    same_year = surveys.groupby("year")["year"]
    return surveys["year"].astype(float) + (same_year.cumcount() + 0.5) / same_year.transform("size") - 0.5


def _time_axis(axes: Axes, places: pd.Series, most: int) -> None:
    """Label the latest survey, and as many others as there is room for."""
    names = [shortened(survey, 16) for survey in places.index]
    room = (places.max() - places.min() + 1) / most * max(1, max(map(width_of, names)) / 5)
    shown: dict[float, str] = {}
    for place, name in sorted(zip(places, names, strict=True), reverse=True):
        if not shown or min(shown) - place >= room:
            shown[place] = name
    axes.set_xticks(list(shown), list(shown.values()))
    axes.set_xlim(places.min() - 0.5, places.max() + 0.5)


def _points(axes: Axes, x: pd.Series, rows: pd.DataFrame, scale: float = 1, **look: Any) -> None:
    """Each row's `value` at its `survey`'s place, with a line from `lower` to `upper` if it has those."""
    if len(rows):
        at, look = x[rows["survey"]], {"color": BLUE, "marker": "o", "linestyle": ""} | look
        if "lower" in rows:
            axes.vlines(at, rows["lower"] / scale, rows["upper"] / scale, color=look["color"], linewidth=1.1)
        curve(axes, at, rows["value"] / scale, linewidth=1, markersize=5, **look)


def _reference_points(axes: Axes, x: pd.Series, limits: pd.DataFrame, scale: float) -> None:
    """A line across the figure for each column of `limits`, which steps where a survey has another value."""
    edges = [x.min() - 0.5, *x.rolling(2).mean().iloc[1:], x.max() + 0.5]
    for (name, by_survey), dashes in zip(limits.items(), itertools.cycle(("--", ":", "-."))):
        heights = by_survey[x.index] / scale
        look: dict[str, Any] = {"color": INK, "linestyle": dashes, "linewidth": 1, "baseline": None}
        axes.stairs(heights, edges, **look, label=as_label(name, 32))


def _base_run() -> dict[str, Any]:
    return {"color": GREY, "marker": "s", "linestyle": "--", "label": text("series.base")}


@styled
def biomass_series(
    surveys: pd.DataFrame,
    biomass: pd.DataFrame,
    base: pd.DataFrame,
    published: pd.DataFrame,
    others: pd.DataFrame,
    limits: pd.DataFrame | None = None,
) -> Figure:
    """Biomass by survey with intervals, beside the base runs', published and other methods' figures.

    `limits` has a row for each survey and a column for each reference point. A `mark` in `biomass` is written
    beside its point.
    """
    scale, unit = tonnes(biomass["value"].max())
    figure, [axes] = panels(text("series.biomass_alt", surveys=len(biomass)), 3.0)
    x = _places(surveys)
    nudge = 0.012 * (x.max() - x.min() + 1)
    _points(axes, x - nudge, base, scale, **_base_run())
    _points(
        axes, x, biomass, scale, linestyle="-", label=text("series.scenario" if len(base) else "series.ours")
    )
    cross = {"color": INK, "marker": "x", "markeredgewidth": 1, "markeredgecolor": INK}
    printed = published.rename(columns={"published": "value"})
    _points(axes, x, printed, scale, **cross, label=text("series.published"))
    looks = itertools.cycle((("^", ORANGE), ("D", GREEN), ("v", RED), ("P", PURPLE)))
    for place, (method, rows) in enumerate(others.groupby("method", sort=False), 1):
        spread, (marker, colour) = lognormal_spread(rows["cv"] ** 2), next(looks)
        rows = rows.assign(lower=rows["value"] / spread, upper=rows["value"] * spread)
        _points(axes, x + place * nudge, rows, scale, color=colour, marker=marker, label=as_label(method, 32))
    for row in biomass.to_dict("records") if "mark" in biomass else ():
        at = (x[row["survey"]], row["value"] / scale)
        axes.annotate(row["mark"], at, (-3, 1), textcoords="offset points", ha="right", size=11)
    if limits is not None:
        _reference_points(axes, x, limits, scale)
    axes.set(ylabel=text("biomass", unit=unit), ylim=(0, 1.03 * axes.get_ylim()[1]))
    axes.grid(axis="y", color=GRID)
    plain_ticks(axes.yaxis)
    _time_axis(axes, x, 14)
    legend_below(figure, axes, 4)
    return figure


@styled
def quoted_series(table: pd.DataFrame, limits: Mapping[str, float] | None = None) -> Figure:
    """A small figure of each survey's quoted `value`, `lower` and `upper`, by `year`. The last stands out."""
    scale, unit = tonnes(table["value"].max())
    rows = table.rename_axis("survey").reset_index().astype(dict.fromkeys(("value", "lower", "upper"), float))
    first, last = rows.iloc[0], rows.iloc[-1]
    figure, [axes] = panels(text("quoted_series.alt", surveys=len(rows), first=first, last=last), 2.1)
    x = _places(table)
    curve(axes, x, rows["value"] / scale, color=GREY, linewidth=1)
    _points(axes, x, rows.iloc[:-1], scale)
    _points(axes, x, rows.iloc[-1:], scale, color=RED, marker="D")
    written = text("quoted_series.value", value=last["value"])
    at = (x.iloc[-1], last["value"] / scale)
    axes.annotate(written, at, (6, 0), textcoords="offset points", va="center", color=RED, weight="bold")
    if limits:
        _reference_points(axes, x, pd.DataFrame(dict(limits), x.index), scale)
        axes.legend(loc="upper right", borderaxespad=0, handlelength=1.6)
    axes.set(title=text("quoted_series.title", unit=unit), ylim=(0, 1.03 * axes.get_ylim()[1]))
    axes.grid(axis="y", color=GRID)
    plain_ticks(axes.yaxis, bins=4)
    _time_axis(axes, x, 12)
    axes.set_xlim(right=x.max() + 0.17 * (x.max() - x.min() + 1))
    return figure


@styled
def parameter_series(surveys: pd.DataFrame, estimates: pd.DataFrame, base: pd.DataFrame) -> Figure:
    """One panel for each quantity in `estimates`, with intervals, and the base runs' beside them.

    Where `estimates` has a column `own`, the values that are not their survey's own are drawn open.
    """
    names = list(estimates["quantity"].unique())
    columns = 2 if len(names) <= 4 else 3
    rows = math.ceil(len(names) / columns)
    alt = text("series.parameters_alt", names=[label(name) for name in names])
    figure, grid = panels(alt, 0.45 + 1.1 * rows, rows, columns)
    x = _places(surveys)
    for axes, name in zip(grid, names, strict=False):
        _points(axes, x - 0.03 * (x.max() - x.min() + 1), base[base["quantity"] == name], **_base_run())
        values = estimates[estimates["quantity"] == name]
        _points(axes, x, values, linestyle="-", label=text("series.scenario"))
        if "own" in values:
            not_own = values[~values["own"]]
            axes.plot(x[not_own["survey"]], not_own["value"], "o", color=BLUE, markerfacecolor="white", ms=5)
        if name in AREAS:
            axes.set_ylim(0, 1.1 * axes.get_ylim()[1])
        axes.set_title(title_of(name, 66 // columns))
        plain_ticks(axes.yaxis, bins=3)
        _time_axis(axes, x, 4 if columns == 3 else 7)
    for axes in grid[len(names) :]:
        axes.remove()
    if len(base):
        legend_below(figure, grid[0])
    return figure


def _dates(locator: AutoDateLocator) -> Formatter:
    """Matplotlib knows the months in English only."""
    if locale.get():
        return FuncFormatter(lambda x, _: day(num2date(x), short=True))
    return ConciseDateFormatter(locator, show_offset=False)


@styled
def weekly_series(
    weeks: pd.DataFrame, titles: Mapping[str, str], beside: Mapping[str, tuple[str, str]] | None = None
) -> Figure:
    """One panel by date for each column in `titles`, shaded from `<column>_lower` to `<column>_upper`.

    `beside` adds to a column's panel a second (column, label) as a dashed line.
    """
    titles = {name: title for name, title in titles.items() if name in weeks}
    alt = text("series.weekly_alt", titles=list(titles.values()))
    figure, stack = panels(alt, 0.7 + 1.4 * len(titles), len(titles), sharex=True)
    for axes, (name, title) in zip(stack, titles.items(), strict=True):
        if f"{name}_lower" in weeks:
            band = weeks[f"{name}_lower"], weeks[f"{name}_upper"]
            axes.fill_between(weeks.index, *band, color=BLUE, alpha=0.18, linewidth=0)
        curve(axes, weeks.index, weeks[name], color=BLUE, marker="o", markersize=3, linewidth=1.2)
        if beside and name in beside:
            column, words = beside[name]
            curve(axes, weeks.index, weeks[column], color=RED, linestyle="--", linewidth=1.1, label=words)
            legend_below(figure, axes)
        axes.set(title=title, ylim=(0, 1.08 * axes.get_ylim()[1]))
        plain_ticks(axes.yaxis, bins=4)
    locator = AutoDateLocator(minticks=3)
    stack[-1].xaxis.set(major_locator=locator, major_formatter=_dates(locator))
    return figure
