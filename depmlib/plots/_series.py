"""Figures over time: a stock's surveys, or the weeks of one."""

import itertools
import math
from collections.abc import Mapping

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from depmlib._methods.estimate import lognormal_spread
from depmlib.plots._style import (
    BLUE,
    GREEN,
    GREY,
    GRID,
    INK,
    ORANGE,
    PURPLE,
    RED,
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


def _points(
    axes: Axes, x: pd.Series, rows: pd.DataFrame, style: str, colour: str, label: str, scale: float = 1
) -> None:
    if len(rows):
        at = x[rows["survey"]]
        if "lower" in rows:
            axes.vlines(at, rows["lower"] / scale, rows["upper"] / scale, color=colour, linewidth=1.1)
        axes.plot(at, rows["value"] / scale, style, color=colour, linewidth=1, markersize=4.5, label=label)


@styled
def biomass_series(
    surveys: pd.DataFrame,
    biomass: pd.DataFrame,
    base: pd.DataFrame,
    published: pd.DataFrame,
    others: pd.DataFrame,
) -> Figure:
    """Biomass by survey with intervals, beside the base runs', published and other methods' figures."""
    scale, unit = tonnes(biomass["value"].max())
    figure, [axes] = panels(
        f"Spawning biomass in {len(biomass)} surveys, with 95% intervals where known.", 3.4
    )
    x = _places(surveys)
    nudge = 0.012 * (x.max() - x.min() + 1)
    _points(axes, x - nudge, base, "s--", GREY, "Base run", scale)
    _points(axes, x, biomass, "o-", BLUE, "This scenario" if len(base) else "Egg production method", scale)
    _points(axes, x, published.rename(columns={"published": "value"}), "x", INK, "Published", scale)
    looks = itertools.cycle((("^", ORANGE), ("D", GREEN), ("v", RED), ("P", PURPLE)))
    for place, (method, rows) in enumerate(others.groupby("method", sort=False), 1):
        spread = lognormal_spread(rows["cv"] ** 2)
        rows = rows.assign(lower=rows["value"] / spread, upper=rows["value"] * spread)
        # The leading space keeps Matplotlib from hiding a name that starts with an underscore.
        _points(axes, x + place * nudge, rows, *next(looks), f" {method[:40]}", scale)
    axes.set(ylabel=f"Biomass ({unit})", ylim=(0, 1.03 * axes.get_ylim()[1]))
    axes.grid(axis="y", color="#E6E6E6")
    plain_ticks(axes.yaxis)
    _time_axis(axes, x, 14)
    legend_below(figure, axes, 3)
    return figure


@styled
def quoted_series(table: pd.DataFrame) -> Figure:
    """A small figure of each survey's quoted `value`, `lower` and `upper`, by `year`. The last stands out."""
    scale, unit = tonnes(table["value"].max())
    rows = table.rename_axis("survey").reset_index().astype(dict.fromkeys(("value", "lower", "upper"), float))
    first, last = rows.iloc[0], rows.iloc[-1]
    figure, [axes] = panels(text("quoted_series.alt", surveys=len(rows), first=first, last=last), 1.9)
    x = _places(table)
    curve(axes, x, rows["value"] / scale, color=GREY, linewidth=1)
    _points(axes, x, rows.iloc[:-1], "o", BLUE, "", scale)
    _points(axes, x, rows.iloc[-1:], "D", RED, "", scale)
    axes.set(title=text("quoted_series.title", unit=unit), ylim=(0, 1.03 * axes.get_ylim()[1]))
    axes.grid(axis="y", color=GRID)
    plain_ticks(axes.yaxis, bins=4)
    _time_axis(axes, x, 14)
    return figure


@styled
def parameter_series(surveys: pd.DataFrame, estimates: pd.DataFrame, base: pd.DataFrame) -> Figure:
    """One panel for each quantity in `estimates`, with intervals, and the base runs' beside them."""
    names = list(estimates["quantity"].unique())
    columns = 2 if len(names) <= 4 else 3
    rows = math.ceil(len(names) / columns)
    figure, grid = panels(
        f"{', '.join(names)} by survey, with 95% intervals where known.", 0.4 + 1.4 * rows, rows, columns
    )
    x = _places(surveys)
    for axes, name in zip(grid, names, strict=False):
        _points(
            axes, x - 0.03 * (x.max() - x.min() + 1), base[base["quantity"] == name], "s--", GREY, "Base run"
        )
        _points(axes, x, estimates[estimates["quantity"] == name], "o-", BLUE, "This scenario")
        axes.set_title(title_of(name))
        plain_ticks(axes.yaxis, bins=3)
        _time_axis(axes, x, 4 if columns == 3 else 7)
    for axes in grid[len(names) :]:
        axes.remove()
    if len(base):
        legend_below(figure, grid[0])
    return figure


@styled
def weekly_series(
    weeks: pd.DataFrame, titles: Mapping[str, str], beside: Mapping[str, tuple[str, str]] | None = None
) -> Figure:
    """One panel by date for each column in `titles`, shaded from `<column>_lower` to `<column>_upper`.

    `beside` adds to a column's panel a second (column, label) as a dashed line.
    """
    titles = {name: title for name, title in titles.items() if name in weeks}
    figure, stack = panels(
        f"Weekly series: {'; '.join(titles.values())}.", 0.7 + 1.4 * len(titles), len(titles), sharex=True
    )
    for axes, (name, title) in zip(stack, titles.items(), strict=True):
        if f"{name}_lower" in weeks:
            axes.fill_between(
                weeks.index,
                weeks[f"{name}_lower"],
                weeks[f"{name}_upper"],
                color=BLUE,
                alpha=0.18,
                linewidth=0,
            )
        axes.plot(weeks.index, weeks[name], ".-", color=BLUE, linewidth=1.2)
        if beside and name in beside:
            axes.plot(
                weeks.index, weeks[beside[name][0]], "--", color=RED, linewidth=1.1, label=beside[name][1]
            )
            legend_below(figure, axes)
        axes.set(title=title, ylim=(0, 1.08 * axes.get_ylim()[1]))
        plain_ticks(axes.yaxis, bins=4)
    locator = AutoDateLocator(minticks=3)
    stack[-1].xaxis.set(
        major_locator=locator, major_formatter=ConciseDateFormatter(locator, show_offset=False)
    )
    return figure
