"""The figure that shows how a biomass got from one run to another."""

import io
import math
import textwrap
from pathlib import Path

from matplotlib.figure import Figure

from depmlib._notebook.plots import style
from depmlib._notebook.plots.style import BLUE, GREY, INK, PALETTE, RED
from depmlib._report.change_rows import effect, term_label, told_apart
from depmlib._runner.store.folders import write_whole
from depmlib._shared.numbers import unit_label
from depmlib._shared.records import Record
from depmlib._shared.words import word


@style.styled
def _waterfall(comparison: Record) -> Figure:
    """Each bar multiplies the level before it, so the last one ends at the new biomass."""
    (start, end), terms = comparison["biomass"], comparison["terms"]
    first, last = (f"{text} {unit_label('t')}" for text in told_apart(start, end, "t"))
    bars, level = [(0.0, start, GREY, first)], start
    for term in terms:
        factor = math.exp(term["log_change"])
        bars.append((level, level * factor, BLUE if factor > 1 else RED, effect(term["log_change"])))
        level *= factor
    bars.append((0.0, end, GREY, last))
    highest = max(top for _, top, _, _ in bars)
    scale, unit = style.tonnes(highest)
    figure, (axes,) = style.panels("", 2.7)
    for x, (bottom, top, colour, text) in enumerate(bars):
        axes.bar(x, (top - bottom) / scale, 0.66, bottom=bottom / scale, color=colour)
        axes.annotate(text, (x, max(bottom, top) / scale), (0, 3), textcoords="offset points", ha="center")
        if x < len(bars) - 1:
            axes.hlines(top / scale, x - 0.33, x + 1.33, color=INK, linewidth=0.6)
    names = [comparison["before"], *(term_label(term["name"]) for term in terms), comparison["after"]]
    width = max(10, 80 // len(bars))
    lines = (textwrap.wrap(name, width, max_lines=4, placeholder="…") for name in names)
    axes.set_xticks(range(len(bars)), ["\n".join(name) for name in lines], size=min(8, 64 / len(bars)))
    axes.set(ylim=(0, 1.1 * highest / scale), ylabel=style.text("biomass", unit=unit))
    style.plain_ticks(axes.yaxis)
    return figure


@style.styled
def _by_survey(comparisons: dict[str, Record]) -> Figure:
    """One row for each survey: the factors that raised its biomass go right, and the others left."""
    changes = [{term["name"]: term["log_change"] for term in x["terms"]} for x in comparisons.values()]
    names = list(dict.fromkeys(name for row in changes for name in row if abs(row[name]) > 1e-9))
    figure, (axes,) = style.panels("", min(8.5, 1.8 + 0.3 * len(changes)))
    axes.use_sticky_edges = False
    rows, ends = range(len(changes)), [[0.0, 0.0] for _ in changes]
    for number, name in enumerate(names):
        widths = [row.get(name, 0.0) for row in changes]
        starts = [end[width > 0] for end, width in zip(ends, widths, strict=True)]
        colour, hatch = PALETTE[number % len(PALETTE)], "///" if number >= len(PALETTE) else None
        axes.barh(rows, widths, 0.6, left=starts, color=colour, hatch=hatch, label=term_label(name))
        for end, width in zip(ends, widths, strict=True):
            end[width > 0] += width
    totals = [sum(row.values()) for row in changes]
    axes.plot(totals, rows, "D", color=INK, markersize=6, markeredgecolor="white", label=word("bridge.net"))
    labels = [f"{style.shortened(x, 30)} ({effect(y)})" for x, y in zip(comparisons, totals, strict=True)]
    axes.set_yticks(rows, labels)
    axes.invert_yaxis()
    axes.axvline(0, color=INK, linewidth=0.6)
    style.plain_ticks(axes.xaxis)
    axes.set_xlabel(word("bridge.log_change"))
    style.legend_below(figure, axes, 3)
    return figure


def draw_bridge(comparisons: dict[str, Record], path: Path, simulated: bool) -> None:
    """A waterfall for one comparison, or stacked bars for several, by survey."""
    figure = _by_survey(comparisons) if len(comparisons) > 1 else _waterfall(*comparisons.values())
    picture = style.save(figure, simulated)
    if (suffix := path.suffix[1:].lower()) != "png":
        figure.savefig(drawing := io.BytesIO(), format=suffix)
        picture = drawing.getvalue()
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, picture)
