"""The precision that a survey's effort buys."""

import pandas as pd
from matplotlib.figure import Figure

from depmlib._notebook.plots.style import (
    BLUE,
    INK,
    ORANGE,
    RED,
    curve,
    dots,
    legend_below,
    panels,
    plain_ticks,
    styled,
    text,
)


@styled
def effort_curves(table: pd.DataFrame, target_cv: float) -> Figure:
    """A panel for each `kind` of effort: the `cv` by its `number`, for each multiple of the other kind."""
    kinds = list(table["kind"].unique())
    figure, both = panels(text("effort_curves.alt", target=target_cv), 2.8, 1, len(kinds), sharey=True)
    for axes, kind in zip(both, kinds, strict=True):
        of_kind = table[table["kind"] == kind]
        for times, rows in of_kind.groupby("times_the_other"):
            look = {"color": BLUE} if times == 1 else {"color": ORANGE, "linestyle": "--"}
            label = text("effort_curves.present" if times == 1 else "effort_curves.doubled")
            curve(axes, rows["number"], rows["cv"], label=label, **look)
        now = of_kind[
            (of_kind["times_the_other"] == 1) & ((of_kind["number"] - of_kind["present"]).abs() < 1e-6)
        ]
        dots(axes, now["number"], now["cv"], color=INK, zorder=3, label=text("effort_curves.now"))
        axes.axhline(target_cv, color=RED, linestyle=":", linewidth=1.2, label=text("effort_curves.target"))
        axes.set(xlabel=text(f"effort_curves.{kind}"), ylim=(0, 1.1 * max(table["cv"].max(), target_cv)))
        plain_ticks(axes.xaxis, axes.yaxis)
    both[0].set_ylabel(text("effort_curves.cv"))
    legend_below(figure, both[0])
    return figure
