"""The look that all figures share."""

import io
import sys
import textwrap
import threading
import unicodedata
import warnings
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

import matplotlib as mpl
import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator, ScalarFormatter
from PIL import Image

from depmlib._notebook.plots.fonts import find_fonts
from depmlib._shared.languages import translated
from depmlib._shared.numbers import exact, locale, localised, number, unit_label
from depmlib._shared.quantities import QUANTITIES
from depmlib._shared.words import entry, has, label, word

# Okabe and Ito's palette, which stays distinct with the common kinds of colour blindness.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9"
PALETTE = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY)
GREY, INK, GRID = "#8C8C8C", "#222222", "#E6E6E6"
WIDTH_IN = 6.5
DPI = 160
#: How many letters of a tick label fit across a page-wide panel.
_LETTERS_ACROSS = 80

#: Reports are written in threads, and Matplotlib's settings and fonts are shared by them all.
_DRAWING = threading.RLock()

_RC: Any = {
    "font.size": 8.5,
    "axes.titlesize": 8.5,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    # A fixed height spares Matplotlib from measuring everything around each title.
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.axisbelow": True,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "lines.linewidth": 1.5,
    "lines.markersize": 4,
    # A user's name with two dollar signs is not mathematics.
    "text.parse_math": False,
}


def styled(draw: Callable[..., Figure]) -> Callable[..., Figure]:
    """Draw with the kit's style, and leave the user's own Matplotlib settings as they were."""

    @wraps(draw)
    def wrapper(*args: Any, **kwargs: Any) -> Figure:
        with _DRAWING, mpl.rc_context(_RC):
            return draw(*args, **kwargs)

    return wrapper


def text(key: str, /, **values: Any) -> str:
    """The words under `plots.<key>` in `reports/words/`."""
    return word(f"plots.{key}", **values)


def width_of(name: str) -> int:
    """A name's width in letters. A Chinese or Japanese character counts as two."""
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in name)


def shortened(name: object, most: int) -> str:
    """A user's name on one line, without its middle if it is too wide: similar names differ at an end.

    >>> shortened("Northern shelf, line 12, station 340", 20)
    'Northern s…ation 340'
    """
    whole = " ".join(str(translated(name)).split())
    short, keep = whole, min(len(whole), most)
    while width_of(short) > most:
        keep -= 1
        short = f"{whole[: keep - keep // 2]}…{whole[len(whole) - keep // 2 :]}"
    return short


def as_label(name: object, most: int = 40) -> str:
    """A user's name for a legend, which would hide one that starts with an underscore."""
    short = shortened(name, most)
    return f" {short}" if short.startswith("_") else short


def panels(
    alt: str, height: float, rows: int = 1, columns: int = 1, **options: Any
) -> tuple[Figure, list[Axes]]:
    """A page-wide figure and its axes, row by row."""
    figure = Figure((WIDTH_IN, height), dpi=DPI, layout="constrained")
    figure.set_label(alt)
    return figure, list(figure.subplots(rows, columns, squeeze=False, **options).flat)


def legend_below(figure: Figure, axes: Axes, columns: int = 4) -> None:
    """One legend under the figure, in place of those that seaborn puts in its panels."""
    for panel in figure.axes:
        if legend := panel.get_legend():
            legend.remove()
    entries = {name: handle for handle, name in zip(*axes.get_legend_handles_labels(), strict=True)}
    figure.legend(list(entries.values()), list(entries), loc="outside lower center", ncols=columns)


def _plot(draw: Callable[..., Any], axes: Axes, **arguments: Any) -> None:
    """Call seaborn, which would make and format every tick of an axis with no label, to see if any shows."""
    labels = axes.get_xlabel(), axes.get_ylabel()
    axes.xaxis.label.set_text(" ")
    axes.yaxis.label.set_text(" ")
    draw(ax=axes, legend=False, **arguments)
    axes.xaxis.label.set_text(labels[0])
    axes.yaxis.label.set_text(labels[1])


def bars(axes: Axes, values: Any, orient: str = "x", **look: Any) -> None:
    """A bar for each value, at 0, 1, 2 and so on, so that two of the same name are never merged."""
    heights = np.asarray(values, float)
    data = dict(zip("xy" if orient == "x" else "yx", (np.arange(len(heights)), heights), strict=True))
    look = {"color": BLUE, "width": 0.65, "saturation": 1, "errorbar": None, "native_scale": True} | look
    _plot(sns.barplot, axes, **data, orient=orient, **look)


def dots(axes: Axes, x: Any, y: Any, **look: Any) -> None:
    look = {"color": BLUE, "linewidth": 0, "zorder": 2} | look
    _plot(sns.scatterplot, axes, x=np.asarray(x, float), y=np.asarray(y, float), **look)


def curve(axes: Axes, x: Any, y: Any, **look: Any) -> None:
    """A line through the points as they are, with no averaging and a gap at each missing value."""
    look = {"color": INK, "estimator": None, "sort": False, "markeredgewidth": 0} | look
    missing = np.isnan(values := np.asarray(y, float))
    if not missing.all():
        pieces = missing.cumsum() if missing.any() else None
        _plot(sns.lineplot, axes, x=np.asarray(x), y=values, units=pieces, **look)


def histogram(axes: Axes, values: Any, bins: int, limits: tuple[float, float] | None = None) -> None:
    look = {"element": "step", "color": SKY, "alpha": 1, "linewidth": 0}
    _plot(sns.histplot, axes, x=np.asarray(values, float), bins=bins, binrange=limits, **look)


def name_ticks(axis: Axis, names: Iterable[object], most: int = 24) -> None:
    """Label the places 0, 1, 2 and so on. Names along the bottom are turned if they would overlap."""
    labels = [shortened(name, most) for name in names]
    room = _LETTERS_ACROSS / len(axis.axes.figure.axes) / max(len(labels), 1)
    crowded = axis is axis.axes.xaxis and max(map(width_of, labels), default=0) + 1 > room
    turned: Any = {
        "rotation": 90 if room < 3 else 45,
        "ha": "right",
        "va": "center",
        "rotation_mode": "anchor",
    }
    axis.set_ticks(range(len(labels)), labels, **turned if crowded else {})


def _tick(value: float, _: int | None = None) -> str:
    if abs(value) >= 1e8:
        return number(value, 2)
    return exact(round(value, 10) + 0.0)


class _LocalTicks(ScalarFormatter):
    """Matplotlib's usual ticks, with the language's decimal mark."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return localised(super().__call__(x, pos))


def plain_ticks(*axes: Axis, bins: int = 5) -> None:
    """A few ticks, written in full with thousands separators."""
    for axis in axes:
        axis.set_major_formatter(FuncFormatter(_tick))
        if axis.get_scale() == "log":
            axis.set_major_locator(LogLocator(numticks=8))
            axis.set_minor_locator(NullLocator())
        elif axis.get_scale() == "linear":
            axis.get_major_locator().set_params(nbins=bins)  # type: ignore[call-arg]


def tonnes(largest: float) -> tuple[float, str]:
    """A divisor and its unit, so that an axis of biomass has short numbers."""
    return (1000.0, text("thousand_tonnes")) if largest >= 20_000 else (1.0, text("tonnes"))


def title_of(name: str, most: int = 80) -> str:
    """A quantity in words with its unit, on lines of at most so many letters."""
    unit = unit_label(QUANTITIES[name].unit) if name in QUANTITIES else ""
    words = label(name) if has(f"quantities.{name}") else str(entry(f"plots.terms.{name}", name))
    # A unit is never split.
    title = text("quantity", label=words, unit=unit.replace(" ", "\N{NO-BREAK SPACE}"))
    return textwrap.fill(title, most, break_on_hyphens=False).replace("\N{NO-BREAK SPACE}", " ")


def _notice(figure: Figure, words: str, line: int) -> None:
    """Write on a line of its own at the top of the figure."""
    height = 0.16 / figure.get_figheight()
    look: Any = {"ha": "right", "va": "top", "size": 7, "color": RED, "weight": "bold", "parse_math": False}
    figure.text(0.995, 0.995 - line * height, words, **look)
    if (engine := figure.get_layout_engine()) and "rect" in engine.get():
        engine.set(rect=(0, 0, 1, 1 - (line + 1) * height))  # type: ignore[call-arg]


def save(figure: Figure, simulated: bool) -> bytes:
    """The figure as a PNG, marked if its data are simulated or if no installed font has some letters."""
    if simulated:
        _notice(figure, text("simulated"), 0)
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)
    figure.set_dpi(DPI)
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if locale.get() and type(axis.get_major_formatter()) is ScalarFormatter:
            axis.set_major_formatter(_LocalTicks())
        if not axis.get_label_text():  # Else every tick is measured, three times, to place an empty label.
            axis.set_label_coords(0.5, 0.5)
    canvas = FigureCanvasAgg(figure)
    with _DRAWING, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
        canvas.draw()
        # Tick labels have their text only once they are drawn.
        needed, left = find_fonts(figure)
        if left:
            _notice(figure, text("no_font", letter=f"U+{ord(min(left)):04X}"), simulated)
        if needed:
            canvas.draw()
    picture = io.BytesIO()
    pixels = Image.frombuffer("RGBA", canvas.get_width_height(), bytes(canvas.buffer_rgba()))
    pixels.convert("RGB").save(picture, "png", dpi=(DPI, DPI), compress_level=3)
    return picture.getvalue()
