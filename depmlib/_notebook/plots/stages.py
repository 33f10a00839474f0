"""Figures of the eggs' stages."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from depmlib._notebook.plots.style import (
    SKY,
    bars,
    curve,
    dots,
    legend_below,
    name_ticks,
    panels,
    plain_ticks,
    styled,
    text,
)

_MOST_PANELS = 9


def _stage_name(stage: object) -> str:
    return f"{stage:g}" if isinstance(stage, float) else str(stage)


@styled
def stage_fit(table: pd.DataFrame) -> Figure:
    """The `observed` and `expected` mean density of each stage."""
    worst = (table["observed"] - table["expected"]).abs().fillna(0).idxmax()
    figure, [axes] = panels(text("stage_fit.alt", stage=_stage_name(worst), **table.loc[worst]), 2.7)
    bars(axes, table["observed"], color=SKY, label=text("stage_fit.observed"))
    curve(
        axes, range(len(table)), table["expected"], marker="o", linewidth=1, label=text("stage_fit.expected")
    )
    name_ticks(axes.xaxis, map(_stage_name, table.index))
    axes.set(xlabel=text("stage"), ylabel=text("eggs_per_m2"), ylim=(0, None))
    plain_ticks(axes.yaxis)
    legend_below(figure, axes)
    return figure


@styled
def incubation_fit(table: pd.DataFrame, ends: pd.DataFrame) -> Figure:
    """The stages seen at each age, and the fitted ages at which they end, by temperature.

    `ends` has a row for each temperature and a column for each stage. Of many temperatures, an even
    spread is drawn; each sample goes with the nearest row of `ends`, if that row is drawn.
    """
    seen = table[table["count"] > 0].astype({"stage": float, "count": float})
    ends = ends.sort_index()
    temperatures = ends.index.to_numpy(float)
    nearest = np.abs(seen["temperature_c"].to_numpy(float)[:, None] - temperatures).argmin(axis=1)
    share = seen["count"] / seen.groupby(["temperature_c", "age_h"])["count"].transform("sum")
    used = np.unique(nearest)
    drawn = used[np.linspace(0, len(used) - 1, min(len(used), _MOST_PANELS)).round().astype(int)]
    columns = 2 if len(drawn) == 4 else min(len(drawn), 3)
    rows = -(-len(drawn) // columns)
    alt = text("incubation_fit.alt", drawn=len(drawn), temperatures=len(used))
    figure, grid = panels(alt, 1.0 + 0.85 * rows, rows, columns, sharey=True)
    stages = ends.columns.to_numpy(float)
    for axes, row in zip(grid, drawn, strict=False):
        here = seen[nearest == row]
        size = 22 * share[nearest == row].to_numpy()
        dots(axes, here["age_h"], here["stage"], s=size, alpha=0.6, label=text("incubation_fit.seen"))
        ages, levels = [0, *ends.iloc[row]], [stages[0], *stages]
        curve(axes, ages, levels, drawstyle="steps-pre", linewidth=1, label=text("incubation_fit.fitted"))
        axes.set(title=text("incubation_fit.title", temperature=temperatures[row]), xlim=(0, None))
        axes.locator_params("y", integer=True)
        plain_ticks(axes.xaxis, bins=4)
    for axes in grid[::columns]:
        axes.set_ylabel(text("stage"))
    for axes in grid[len(drawn) - columns : len(drawn)]:
        axes.set_xlabel(text("age_hours"))
    for axes in grid[len(drawn) :]:
        axes.remove()
    legend_below(figure, grid[0])
    return figure
