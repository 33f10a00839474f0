"""Figures of how well the biomass is known."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter

from depmlib._notebook.plots.style import (
    BLUE,
    GREY,
    GRID,
    INK,
    ORANGE,
    RED,
    SKY,
    bars,
    dots,
    histogram,
    legend_below,
    name_ticks,
    panels,
    plain_ticks,
    styled,
    text,
    title_of,
    tonnes,
)
from depmlib._shared.numbers import number, percent
from depmlib._shared.words import entry, label

#: The small histograms in each row of the bootstrap's figure.
_ACROSS = 4


def _signed_bars(axes: Axes, values: pd.Series, below: str, **look: Any) -> None:
    """Bars across, in blue above zero and in the colour `below` under it."""
    bars(axes, values, "y", **look)
    for bar in axes.patches:
        if isinstance(bar, Rectangle) and bar.get_width() < 0:
            bar.set_facecolor(below)


def _write_at_ends(axes: Axes, ends: pd.Series, start: float, words: Iterable[str]) -> None:
    for y, (end, written) in enumerate(zip(ends, words, strict=True)):
        if math.isnan(end):
            continue
        side, away = ("left", 3) if end >= start else ("right", -3)
        axes.annotate(
            written, (end, y), (away, 0), textcoords="offset points", ha=side, va="center", size=7.5
        )


def _share_bars(axes: Axes, shares: pd.Series) -> None:
    _signed_bars(axes, shares, GREY)
    _write_at_ends(axes, shares, 0, map(percent, shares))
    axes.axvline(0, color=GREY, linewidth=0.8)
    reach = shares.max() - min(shares.min(), 0)
    axes.set_xlim(shares.min() - 0.5 * reach if shares.min() < 0 else 0, shares.max() + 0.4 * reach)
    axes.set(title=text("variance_budget.shares"), xticks=[])
    axes.spines[["bottom", "left"]].set_visible(False)


def _range_bars(axes: Axes, sensitivity: pd.DataFrame, B: float) -> None:
    scale, unit = tonnes(B)
    for end, colour in (("low", ORANGE), ("high", BLUE)):
        at = sensitivity[f"B_at_{end}"] / scale
        bars(axes, at - B / scale, "y", left=B / scale, color=colour, label=text(f"variance_budget.{end}"))
        _write_at_ends(axes, at, B / scale, map(number, sensitivity[end]))
    axes.axvline(B / scale, color=INK, linewidth=0.8)
    axes.use_sticky_edges = False
    axes.margins(x=0.25)
    axes.set(title=text("variance_budget.ranges"), xlabel=text("biomass", unit=unit))
    axes.spines["left"].set_visible(False)
    plain_ticks(axes.xaxis)


@styled
def variance_budget(shares: pd.Series, sensitivity: pd.DataFrame, B: float) -> Figure:
    """Each term's share of the variance, where known, and the biomass over each factor's range."""
    shares = shares[shares != 0].dropna()
    largest = title_of(shares.idxmax()) if len(shares) else None
    alt = text("variance_budget.alt", largest=largest, share=shares.max())
    names = shares.index if len(shares) else sensitivity.index
    widths = [1, 1.9] if len(shares) else [1]
    figure, both = panels(alt, 1.2 + 0.32 * len(names), 1, len(widths), sharey=True, width_ratios=widths)
    if len(shares):
        _share_bars(both[0], shares)
    _range_bars(both[-1], sensitivity.reindex(names), B)
    both[0].set_yticks(range(len(names)), [title_of(name, 26) for name in names])
    both[0].set_ylim(len(names) - 0.5, -0.5)
    for axes in both:
        axes.tick_params("y", length=0)
    legend_below(figure, both[-1])
    return figure


@styled
def intervals(table: pd.DataFrame) -> Figure:
    """A `value` with `lower` and `upper` limits, in tonnes, for each `method`; `ours` ones stand out."""
    scale, unit = tonnes(table["value"].max())
    alt = text("intervals.alt", estimates=list(zip(table["method"], table["value"], strict=True)))
    figure, [axes] = panels(alt, 0.8 + 0.27 * len(table))
    rows = table[["value", "lower", "upper"]].astype(float).div(scale).reset_index(drop=True)
    ours = table["ours"].to_numpy(bool)
    for part, colour, marker in ((rows[ours], BLUE, "o"), (rows[~ours], ORANGE, "s")):
        axes.hlines(part.index, part["lower"], part["upper"], color=colour, linewidth=2)
        dots(axes, part["value"], part.index, color=colour, marker=marker, s=36)
    name_ticks(axes.yaxis, table["method"], 44)
    axes.set(xlabel=text("biomass", unit=unit), ylim=(len(table) - 0.5, -0.5))
    axes.set_xlim(min(0, axes.get_xlim()[0]), None)
    axes.grid(axis="x", color=GRID)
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
    kinds = {kind: entry(f"plots.influence.units.{kind.lower()}", kind) for kind in changes}
    first = [(kinds[kind], change.index[0], change.iloc[0]) for kind, change in changes.items()]
    alt = text("influence.alt", first=first)
    figure, both = panels(alt, max(2.4, 0.8 + 0.2 * top), 1, len(changes), sharex=True)
    for axes, (kind, change) in zip(both, changes.items(), strict=True):
        largest = change.dropna().head(top)
        _signed_bars(axes, largest, ORANGE, width=0.8)
        name_ticks(axes.yaxis, largest.index, 40 // len(changes))
        axes.axvline(0, color=INK, linewidth=0.8)
        axes.set(title=text("influence.title", unit=kinds[kind]), xlabel=text("influence.x"))
        axes.set_ylim(top - 0.4, -0.6)
        axes.locator_params("x", nbins=4)
        axes.xaxis.set_major_formatter(FuncFormatter(lambda share, _: percent(share)))
    return figure


@styled
def bootstrap_distributions(
    replicates: pd.DataFrame, delta: Mapping[str, tuple[float, float] | None]
) -> Figure:
    """A histogram of each column, with its percentile limits and the `delta` method's interval."""
    names = ["B", *replicates.columns.drop("B")]
    rows = 1 + math.ceil((len(names) - 1) / _ACROSS)
    alt = text("bootstrap.alt", replicates=len(replicates), names=[label(name) for name in names])
    figure, [unused] = panels(alt, 0.5 + 0.95 * rows)
    unused.remove()
    grid = figure.add_gridspec(rows, _ACROSS, height_ratios=[1.3, *[1] * (rows - 1)])
    for place, name in enumerate(names):
        axes = figure.add_subplot(grid[0, :] if name == "B" else grid[place + _ACROSS - 1])
        scale, unit = tonnes(replicates["B"].median()) if name == "B" else (1.0, "")
        values = replicates[name] / scale
        histogram(axes, values, 50 if name == "B" else 25, tuple(values.quantile([0.001, 0.999])))
        top = axes.dataLim.y1
        own = values.quantile([0.025, 0.975])
        axes.plot(own, [1.1 * top] * 2, "|-", color=BLUE, label=text("bootstrap.own"))
        if limits := delta.get(name):
            axes.plot(
                np.array(limits) / scale, [1.25 * top] * 2, "|--", color=RED, label=text("bootstrap.delta")
            )
        title = text("biomass", unit=unit) if name == "B" else title_of(name, 20)
        axes.set_title(title, size=7.5)
        axes.set(yticks=[], ylim=(0, 1.35 * top))
        axes.spines["left"].set_visible(False)
        plain_ticks(axes.xaxis, bins=8 if name == "B" else 2)
        if name == "B":
            legend_below(figure, axes)
    return figure
