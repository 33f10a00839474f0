"""The figure that shows how a biomass got from one run to another."""

import io
import math
import textwrap
import threading
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from depmlib._numbers import amount, percent
from depmlib._records import Record
from depmlib._store.folders import write_whole

#: Okabe and Ito's palette.
_BLUE, _VERMILION, _GREY = "#0072B2", "#D55E00", "#999999"
_PALETTE = (_BLUE, "#56B4E9", "#009E73", "#E69F00", _VERMILION, "#CC79A7", "#F0E442", _GREY)
_MATPLOTLIB = threading.Lock()


def _wrapped(label: str) -> str:
    return "\n".join(
        textwrap.wrap(label.replace("_", "_ ") if len(label) > 12 else label, 12, max_lines=4)
    ).replace("_ ", "_")


def _waterfall(axes: Axes, comparison: Record) -> None:
    """Each bar multiplies the level before it, so the last one ends at the new biomass."""
    (start, end), terms = comparison["biomass"], comparison["terms"]
    bars, level = [(0.0, start, _GREY, amount(start, "t"))], start
    for term in terms:
        factor = math.exp(term["log_change"])
        colour = _BLUE if factor > 1 else _VERMILION
        bars.append((level, level * factor, colour, percent(factor - 1, signed=True)))
        level *= factor
    bars.append((0.0, end, _GREY, amount(end, "t")))
    for x, (bottom, top, colour, text) in enumerate(bars):
        axes.bar(x, top - bottom, 0.66, bottom=bottom, color=colour)
        axes.annotate(text, (x, max(bottom, top)), (0, 3), textcoords="offset points", ha="center", size=8)
        if x < len(bars) - 1:
            axes.hlines(top, x - 0.33, x + 1.33, color="#444444", linewidth=0.6)
    labels = [comparison["before"], *(term["name"] for term in terms), comparison["after"]]
    axes.set_xticks(range(len(bars)), [_wrapped(label) for label in labels], parse_math=False, size=8)
    axes.set_ylim(0, 1.1 * max(top for _, top, _, _ in bars))
    axes.set_ylabel("Spawning biomass (t)")
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))


def _by_survey(axes: Axes, comparisons: dict[str, Record]) -> None:
    """One row for each survey: the factors that raised its biomass go right, and the others left."""
    changes = [{term["name"]: term["log_change"] for term in x["terms"]} for x in comparisons.values()]
    names = list(dict.fromkeys(name for row in changes for name in row if abs(row[name]) > 1e-9))
    axes.use_sticky_edges = False
    rows, ends = range(len(changes)), [[0.0, 0.0] for _ in changes]
    for number, name in enumerate(names):
        widths = [row.get(name, 0.0) for row in changes]
        starts = [end[width > 0] for end, width in zip(ends, widths, strict=True)]
        hatch = "///" if number >= len(_PALETTE) else None
        axes.barh(
            rows, widths, 0.6, left=starts, color=_PALETTE[number % len(_PALETTE)], hatch=hatch, label=name
        )
        for end, width in zip(ends, widths, strict=True):
            end[width > 0] += width
    totals = [sum(row.values()) for row in changes]
    axes.plot(totals, rows, "D", color="black", markeredgecolor="white", label="Net change")
    labels = [
        f"{textwrap.shorten(name, 30, placeholder='…')} ({percent(math.expm1(total), signed=True)})"
        for name, total in zip(comparisons, totals, strict=True)
    ]
    axes.set_yticks(rows, labels, parse_math=False)
    axes.invert_yaxis()
    axes.axvline(0, color="#444444", linewidth=0.6)
    axes.set_xlabel("Change in the natural log of the spawning biomass")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def draw_bridge(comparisons: dict[str, Record], path: Path, simulated: bool) -> None:
    """A waterfall for one comparison, or stacked bars for several, by survey."""
    image, several = io.BytesIO(), len(comparisons) > 1
    with _MATPLOTLIB:
        height = min(8.5, 1.8 + 0.3 * len(comparisons)) if several else 3.8
        figure = Figure(figsize=(7.2, height), layout="constrained")
        axes = figure.add_subplot()
        axes.spines[["top", "right"]].set_visible(False)
        if several:
            _by_survey(axes, comparisons)
        else:
            _waterfall(axes, *comparisons.values())
        if simulated:
            axes.set_title("Simulated data", loc="right", color=_VERMILION, size=9)
        figure.savefig(image, format=path.suffix[1:].lower(), dpi=180)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, image.getvalue())
