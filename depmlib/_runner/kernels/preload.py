"""What the fork server, or a kernel that will be kept, does once. Importing this module does it."""

import gc
import importlib
import pkgutil
from contextlib import suppress

from depmlib._inputs import doubts

#: The kit, with NumPy, pandas, SciPy, Matplotlib and seaborn; then what would be imported on first use.
MODULES = (
    "depmlib._runner.kernels.kernel_app", "depmlib._runner.cli", "depmlib._api", "depmlib.checks",
    "depmlib._notebook.plots", "depmlib._notebook.plots._kit",
    "jinja2.sandbox", "numpy.random", "shapely", "pandas.io.formats.html", "pandas.io.formats.string",
    "pandas.io.formats.csvs", "IPython.core.oinspect", "IPython.core.completerlib",
    "tornado.platform.asyncio", "pandas.core.reshape.reshape", "pandas.core.methods.to_dict",
    "matplotlib._tri", "matplotlib._qhull",
    *(f"depmlib._inputs.doubts.{module.name}" for module in pkgutil.iter_modules(doubts.__path__)),
)  # fmt: skip


def draw_once() -> None:
    """Read the words, find the fonts, and import what is left until the first figure is saved."""
    from matplotlib.figure import Figure

    from depmlib._notebook.plots.style import panels, save, styled

    @styled
    def draw() -> Figure:
        figure, (axes,) = panels("", 1)
        axes.set(xticks=[0], yticks=[], title="0", xlabel="0")
        return figure

    save(draw(), simulated=True)


gc.disable()
for _name in MODULES:
    # A module that fails here fails again in the cell that imports it, where the user sees why.
    with suppress(Exception):
        importlib.import_module(_name)
with suppress(Exception):
    draw_once()
# Frozen objects are never scanned again, so the forks keep sharing their memory pages.
gc.freeze()
gc.enable()
