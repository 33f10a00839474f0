"""Curves fitted to eggs and larvae."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from depmlib._notebook.plots.style import (
    BLUE,
    GREY,
    ORANGE,
    curve,
    dots,
    legend_below,
    panels,
    plain_ticks,
    styled,
    text,
)

_BIN_H = 6


@styled
def mortality_curve(
    rows: pd.DataFrame,
    P: float,
    Z: float,
    classes: pd.DataFrame | None = None,
    survival: Callable[[Any, float], Any] | None = None,
) -> Figure:
    """Every cohort's density by age, and beside it the means: `classes`, or those of six-hour bins.

    The curve is P × `survival(age_days, Z)`, which by default is exponential.
    """
    figure, [every, means] = panels(text("mortality_curve.alt", P=P, Z=Z), 3.0, columns=2, sharex=True)
    label = text("mortality_curve.bin", hours=_BIN_H) if classes is None else text("mortality_curve.class")
    if classes is None:
        area, age_bin = rows["area_km2"], rows["age_h"] // _BIN_H
        sums = rows[["age_h", "density"]].mul(area, axis=0).groupby(age_bin).sum()
        classes = sums.div(area.groupby(age_bin).sum(), axis=0)
    dots(every, rows["age_h"], rows["density"], color=GREY, alpha=0.5, s=6)
    dots(means, classes["age_h"], classes["density"], label=label)
    age = np.linspace(0, rows["age_h"].max(), 50)
    alive = survival(age / 24, Z) if survival else np.exp(-Z * age / 24)
    for axes, title in ((every, "every"), (means, "means")):
        curve(axes, age, P * alive, label=text("fitted_curve"))
        axes.set(title=text(f"mortality_curve.{title}"), xlabel=text("age_hours"))
        axes.set(xlim=(0, None), ylim=(0, None))
        plain_ticks(axes.xaxis, axes.yaxis)
    every.set_ylabel(text("eggs_per_m2"))
    legend_below(figure, means)
    return figure


@styled
def production_curve(
    sizes: pd.DataFrame,
    hatching: float,
    beta: float,
    hatch_days: float,
    max_age_days: float,
    model: Callable[[Any, float, float], Any] | None = None,
) -> Figure:
    """Larval production by age with its fitted curve, on a plain and a logarithmic scale.

    The curve is `model(age_days, hatching, beta)`, which by default is a power of age.
    """
    figure, both = panels(text("production_curve.alt", beta=beta), 2.9, 1, 2)
    age = np.geomspace(hatch_days, max_age_days, 60)
    fitted = model(age, hatching, beta) if model else hatching * (age / hatch_days) ** -beta
    both[0].fill_between(age, fitted, color=BLUE, alpha=0.15, lw=0, label=text("production_curve.stock"))
    for axes, scale in zip(both, ("linear", "log"), strict=True):
        curve(axes, age, fitted, label=text("fitted_curve"))
        dots(axes, sizes["age_days"], sizes["production"], label=text("production_curve.size"))
        axes.set(yscale=scale, title=text(f"production_curve.{scale}"))
        axes.set(xlabel=text("production_curve.x"), xlim=(0, None))
        plain_ticks(axes.xaxis, axes.yaxis)
    both[0].set(ylabel=text("production_curve.y"), ylim=(0, None))
    legend_below(figure, both[0])
    return figure


@styled
def catch_curves(totals: pd.DataFrame, points: pd.DataFrame) -> Figure:
    """The catch at every length (`totals`, by period and length) and the fitted descending limb."""
    figure, [axes] = panels(text("catch_curves.alt", periods=list(points["period"].unique())), 3.3)
    for period, colour, marker, line in (("night", BLUE, "o", "-"), ("day", ORANGE, "s", "--")):
        if (fit := points[points["period"] == period]).empty:
            continue
        caught, name = totals.loc[period].where(lambda catch: catch > 0), text(f"catch_curves.{period}")
        dots(axes, caught.index, caught, marker=marker, color="white", edgecolor=colour, linewidth=1, s=12)
        dots(axes, fit["length_mm"], fit["catch"], marker=marker, color=colour, s=22, label=name)
        fitted, label = fit["catch"].iloc[0] * np.exp(fit["fitted"]), text("catch_curves.fit", period=name)
        curve(axes, fit["length_mm"], fitted, linestyle=line, color=colour, label=label)
    axes.set(yscale="log", xlabel=text("catch_curves.x"), ylabel=text("catch_curves.y"))
    plain_ticks(axes.xaxis, axes.yaxis, bins=8)
    legend_below(figure, axes)
    return figure
