"""Figures of how well the biomass is known."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from depmlib._numbers import amount, number, percent
from depmlib.plots._style import (
    BLUE,
    GREY,
    GRID,
    INK,
    ORANGE,
    RED,
    SKY,
    bars,
    legend_below,
    name_ticks,
    panels,
    plain_ticks,
    styled,
    text,
    title_of,
    tonnes,
)


def _share_bars(axes: Axes, shares: pd.Series) -> None:
    drawn = axes.barh(range(len(shares)), shares, color=[BLUE if x > 0 else GREY for x in shares], height=0.6)
    axes.bar_label(drawn, [percent(x) for x in shares], padding=3)
    axes.axvline(0, color=GREY, linewidth=0.8)
    reach = shares.max() - min(shares.min(), 0)
    axes.set_xlim(shares.min() - 0.35 * reach if shares.min() < 0 else 0, shares.max() + 0.3 * reach)
    axes.set(title="Share of the variance", xticks=[])
    axes.spines[["bottom", "left"]].set_visible(False)


def _range_bars(axes: Axes, sensitivity: pd.DataFrame, B: float) -> None:
    scale, unit = tonnes(B)
    for end, colour in (("low", ORANGE), ("high", BLUE)):
        at = sensitivity[f"B_at_{end}"] / scale
        label = f"Parameter at the {end} end of its range"
        drawn = axes.barh(
            range(len(at)), at - B / scale, left=B / scale, color=colour, height=0.6, label=label
        )
        axes.bar_label(drawn, [number(value) for value in sensitivity[end]], padding=3, size=7.5)
    axes.axvline(B / scale, color=INK, linewidth=0.8)
    axes.use_sticky_edges = False
    axes.margins(x=0.25)
    axes.set(title="Biomass over each parameter's range", xlabel=f"Biomass ({unit})")
    axes.spines["left"].set_visible(False)
    plain_ticks(axes.xaxis)


@styled
def variance_budget(shares: pd.Series, sensitivity: pd.DataFrame, B: float) -> Figure:
    """Each term's share of the variance, where known, and the biomass over each factor's range."""
    shares = shares[shares != 0].dropna()
    alt = "Bars of the biomass over each parameter's range."
    if len(shares):
        alt += f" The largest share of the variance, {percent(shares.max())}, is that of {shares.idxmax()}."
    names = shares.index if len(shares) else sensitivity.index
    widths = [1, 1.7] if len(shares) else [1]
    figure, both = panels(alt, 1.2 + 0.27 * len(names), 1, len(widths), sharey=True, width_ratios=widths)
    if len(shares):
        _share_bars(both[0], shares)
    _range_bars(both[-1], sensitivity, B)
    both[0].set_yticks(range(len(names)), [title_of(name) for name in names])
    both[0].set_ylim(len(names) - 0.5, -0.5)
    for axes in both:
        axes.tick_params("y", length=0)
    legend_below(figure, both[-1])
    return figure


@styled
def intervals(table: pd.DataFrame) -> Figure:
    """A `value` with `lower` and `upper` limits, in tonnes, for each `method`; `ours` ones stand out."""
    scale, unit = tonnes(table["value"].max())
    alt = "; ".join(f"{row.method}: {amount(row.value, 't')}" for row in table.itertuples())
    figure, [axes] = panels(f"Estimates of biomass with their intervals. {alt}.", 0.8 + 0.27 * len(table))
    for y, row in enumerate(table.itertuples()):
        colour = BLUE if row.ours else ORANGE
        axes.plot([row.lower / scale, row.upper / scale], [y, y], color=colour, linewidth=2)
        axes.plot(row.value / scale, y, "o" if row.ours else "s", color=colour, markersize=5.5)
    axes.set_yticks(
        range(len(table)),
        [name if len(name) < 45 else name[:42] + "…" for name in table["method"]],
        parse_math=False,
    )
    axes.set(
        xlabel=f"Biomass ({unit})", ylim=(len(table) - 0.5, -0.5), xlim=(min(0, axes.get_xlim()[0]), None)
    )
    axes.grid(axis="x", color="#E6E6E6")
    plain_ticks(axes.xaxis, bins=6)
    return figure


@styled
def region_biomass(table: pd.DataFrame) -> Figure:
    """Each region's biomass (`value`) in tonnes, with its `lower` and `upper` limits where known."""
    table = table[["value", "lower", "upper"]].astype(float)
    scale, unit = tonnes(table["value"].max())
    alt = text("region_biomass.alt", regions=list(table["value"].items()))
    figure, [axes] = panels(alt, 0.8 + 0.3 * len(table))
    bars(axes, table["value"] / scale, "y", color=SKY)
    axes.hlines(range(len(table)), table["lower"] / scale, table["upper"] / scale, color=INK, linewidth=1.1)
    name_ticks(axes.yaxis, table.index, 30)
    axes.set(xlabel=text("biomass", unit=unit), xlim=(0, None), ylim=(len(table) - 0.5, -0.5))
    axes.grid(axis="x", color=GRID)
    plain_ticks(axes.xaxis, bins=6)
    return figure


@styled
def influence(changes: Mapping[str, pd.Series], top: int = 8) -> Figure:
    """The change in biomass without each of the `top` units of each kind, such as "Tow" and "Trawl"."""
    alt = " ".join(
        f"{kind} {change.index[0]}: {percent(change.iloc[0], True)}." for kind, change in changes.items()
    )
    figure, axes_list = panels(
        f"Largest changes when one unit is left out. {alt}", 2.4, 1, len(changes), sharex=True
    )
    for axes, (kind, change) in zip(axes_list, changes.items(), strict=True):
        largest = change.dropna().head(top)
        axes.barh(range(len(largest)), largest, color=[BLUE if x > 0 else ORANGE for x in largest])
        axes.set_yticks(range(len(largest)), [name[:24] for name in largest.index], parse_math=False)
        axes.axvline(0, color=INK, linewidth=0.8)
        axes.set(title=f"{kind} left out", xlabel="Change in biomass", ylim=(top - 0.4, -0.6))
        axes.locator_params("x", nbins=5)
        axes.xaxis.set_major_formatter(PercentFormatter(1))
    return figure


@styled
def bootstrap_distributions(
    replicates: pd.DataFrame, delta: Mapping[str, tuple[float, float] | None]
) -> Figure:
    """A histogram of each column, with its percentile limits and the `delta` method's interval."""
    names = ["B", *replicates.columns.drop("B")]
    rows = 1 + math.ceil((len(names) - 1) / 3)
    alt = f"Histograms of {len(replicates):,} bootstrap replicates of {', '.join(names)}."
    figure, [unused] = panels(alt, 0.9 + 1.25 * rows)
    unused.remove()
    grid = figure.add_gridspec(rows, 3, height_ratios=[1.4, *[1] * (rows - 1)])
    for place, name in enumerate(names):
        axes = figure.add_subplot(grid[0, :] if name == "B" else grid[place + 2])
        scale, unit = tonnes(replicates["B"].median()) if name == "B" else (1.0, "")
        values = replicates[name] / scale
        counts, edges = np.histogram(
            values, 50 if name == "B" else 25, tuple(values.quantile([0.001, 0.999]))
        )
        axes.stairs(counts, edges, fill=True, color=SKY)
        top = counts.max()
        axes.plot(
            values.quantile([0.025, 0.975]), [1.1 * top] * 2, "|-", color=BLUE, label="Bootstrap 95% interval"
        )
        if limits := delta.get(name):
            axes.plot(
                np.array(limits) / scale,
                [1.25 * top] * 2,
                "|--",
                color=RED,
                label="Delta method's 95% interval",
            )
        axes.set(
            title=f"Biomass ({unit})" if name == "B" else title_of(name), yticks=[], ylim=(0, 1.35 * top)
        )
        axes.spines["left"].set_visible(False)
        plain_ticks(axes.xaxis, bins=8 if name == "B" else 3)
        if name == "B":
            legend_below(figure, axes)
    return figure
