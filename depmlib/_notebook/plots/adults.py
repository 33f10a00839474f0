"""Figures of the adult samples."""

from typing import Any, Protocol

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from depmlib._notebook.plots.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    RED,
    SKY,
    bars,
    curve,
    dots,
    histogram,
    legend_below,
    name_ticks,
    panels,
    plain_ticks,
    styled,
    text,
)
from depmlib._notebook.statistics.line import Line
from depmlib._shared.estimate import Floats
from depmlib._shared.numbers import clock, number

_BIN_H = 3


class Fitted(Protocol):
    def predict(self, x: Any, /) -> Any: ...


@styled
def female_weights(fish_g: pd.Series, trawl_means_g: pd.Series, W: float) -> Figure:
    """Histograms of mature females' weights and of the trawls' means, with W marked."""
    figure, both = panels(text("female_weights.alt", W=W), 2.5, 1, 2, sharex=True)
    for axes, values, unit in zip(both, (fish_g, trawl_means_g), ("fish", "trawls"), strict=True):
        histogram(axes, values, min(24, int(values.count() ** 0.5) + 2))
        axes.axvline(W, color=INK, linestyle="--", linewidth=1)
        axes.set(xlabel=text(f"female_weights.{unit}.x"), ylabel=text(f"female_weights.{unit}.y"))
        plain_ticks(axes.xaxis, axes.yaxis)
        axes.locator_params("y", integer=True)
    return figure


@styled
def length_frequencies(fish: pd.DataFrame) -> Figure:
    """The `share` of the stock in each class of `length_mm`, stacked by `sex`."""
    fish = fish.dropna(subset=["length_mm", "share"])
    lengths, shares = fish["length_mm"].to_numpy(float), fish["share"].to_numpy(float)
    width = _class_width(lengths)
    edges = width * np.arange(lengths.min() // width, lengths.max() // width + 2)
    mean = float(np.average(lengths, weights=shares))
    figure, [axes] = panels(text("length_frequencies.alt", fish=len(fish), mean=mean), 2.4)
    sexes = fish["sex"].astype(object).fillna("unknown").to_numpy()
    below = np.zeros(len(edges) - 1)
    for sex, colour in (("female", BLUE), ("male", ORANGE), ("unknown", GREY)):
        if (of_sex := sexes == sex).any():
            top = below + 100 * np.histogram(lengths[of_sex], edges, weights=shares[of_sex])[0] / shares.sum()
            label = text(f"length_frequencies.{sex}")
            axes.stairs(top, edges, baseline=below, fill=True, color=colour, label=label)
            below = top
    axes.set(xlabel=text("length_frequencies.x", width=width), ylabel=text("length_frequencies.y"))
    axes.set_ylim(0, 1.05 * below.max())
    plain_ticks(axes.xaxis, axes.yaxis, bins=6)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def _class_width(lengths_mm: Floats) -> float:
    """A round width that gives 30 classes at most, and is no finer than the fish were measured."""
    steps = np.diff(np.unique(lengths_mm))
    least = max(np.ptp(lengths_mm) / 30, steps.min() if len(steps) else 0)
    return next((width for width in (1.0, 5.0, 10.0, 20.0, 50.0) if width >= least - 1e-9), 100.0)


@styled
def regression(x: pd.Series, y: pd.Series, line: Line, x_label: str, y_label: str) -> Figure:
    """Points, their fitted line, and two standard errors of the line on each side."""
    equation = f"y = {number(line.intercept, 4)} + {number(line.slope, 4)} x"
    figure, [axes] = panels(text("regression.alt", x=x_label, y=y_label, line=equation), 2.8)
    used = x[y.notna()]
    grid = np.linspace(used.min(), used.max(), 40)
    fitted, margin = line.predict(grid), 2 * np.sqrt(line.error(grid))
    axes.fill_between(grid, fitted - margin, fitted + margin, color=GREY, alpha=0.25, linewidth=0)
    dots(axes, x, y, alpha=0.7)
    curve(axes, grid, fitted)
    axes.set(xlabel=x_label, ylabel=y_label)
    plain_ticks(axes.xaxis, axes.yaxis)
    return figure


@styled
def by_hour(time: pd.Series, trawls: pd.DataFrame) -> Figure:
    """Each trawl's `day0` and `day1` fractions and its `R` by hour, with means over three hours."""
    figure, [spawning, sex] = panels(text("by_hour.alt"), 2.9, 1, 2)
    # The axis runs from noon to noon, so that the night is in one piece.
    hour = ((time.dt.hour + time.dt.minute / 60 - 12) % 24 + 12).reindex(trawls.index)
    lines = (
        (spawning, "day0", text("by_hour.day0"), ORANGE, "s", "--"),
        (spawning, "day1", text("by_hour.day1"), BLUE, "o", "-"),
        (sex, "R", "", INK, "o", "-"),
    )
    for axes, column, label, colour, marker, line in lines:
        points = pd.DataFrame({"hour": hour, "value": trawls.get(column)}).dropna()
        means = points.groupby(points["hour"] // _BIN_H).mean()
        dots(axes, points["hour"], points["value"], color=colour, marker=marker, alpha=0.3, s=6)
        curve(axes, means["hour"], means["value"], color=colour, marker=marker, linestyle=line, label=label)
    for axes, title, top in ((spawning, "spawning", None), (sex, "sex", 1)):
        axes.set(title=text(f"by_hour.{title}"), xlabel=text("by_hour.x"), xlim=(12, 36), ylim=(0, top))
        axes.set_xticks(range(12, 37, 6), [clock(hour) for hour in range(12, 37, 6)])
    legend_below(figure, spawning)
    return figure


@styled
def fecundity_curves(x: pd.Series, y: pd.Series, line: Fitted, power: Fitted) -> Figure:
    """Batch fecundity against ovary-free weight, with the straight line and the power curve."""
    used = x[y.notna()].dropna()
    figure, [axes] = panels(text("fecundity_curves.alt", females=len(used)), 3.0)
    grid = np.linspace(used.min(), used.max(), 60)
    dots(axes, x, y, alpha=0.7, label=text("fecundity_curves.female"))
    curve(axes, grid, line.predict(grid), linestyle="--", label=text("fecundity_curves.line"))
    curve(axes, grid, power.predict(grid), color=RED, label=text("fecundity_curves.power"))
    axes.set(xlabel=text("fecundity_curves.x"), ylabel=text("fecundity_curves.y"))
    plain_ticks(axes.xaxis, axes.yaxis)
    legend_below(figure, axes)
    return figure


@styled
def numbers_by_class(table: pd.DataFrame, by: str) -> Figure:
    """Each class's `number`, with two `number_se` on each side, and its `mean_weight_g`."""
    largest = table["number"].fillna(0).idxmax()
    figure, [numbers, weights] = panels(text("numbers_by_class.alt", by=by, largest=largest), 2.7, 1, 2)
    millions = bool(table["number"].max() >= 1e6)
    count, se = (table[name].astype(float) / (1e6 if millions else 1) for name in ("number", "number_se"))
    places = np.arange(len(table))
    bars(numbers, count, color=SKY)
    numbers.vlines(places, (count - 2 * se).clip(lower=0), count + 2 * se, color=INK, linewidth=1)
    curve(weights, places, table["mean_weight_g"], color=BLUE, marker="o", linewidth=1)
    numbers.set_title(text("numbers_by_class.number", millions=millions))
    weights.set_title(text("numbers_by_class.mean_weight"))
    for axes in (numbers, weights):
        axes.set(xlabel=text(f"numbers_by_class.{by}"), xlim=(-0.6, len(table) - 0.4), ylim=(0, None))
        name_ticks(axes.xaxis, table.index, 14)
        plain_ticks(axes.yaxis)
    return figure
