"""What the fork server, or a kernel that will be kept, does once. Importing this module does it."""

import gc
import importlib
import io
from contextlib import suppress

#: `depmlib._api` brings NumPy, pandas, SciPy and Matplotlib. The rest would be imported on first use.
_MODULES = (
    "depmlib._kernels.kernel_app", "depmlib._cli", "depmlib._api", "depmlib.checks", "depmlib.steps",
    "depmlib.plots", "depmlib.plots._kit", "jinja2.sandbox", "numpy.random", "pandas.io.formats.html",
    "pandas.io.formats.string", "pandas.io.formats.csvs",
)  # fmt: skip


def _draw_once() -> None:
    """Import what matplotlib leaves until the first figure is saved."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(1, 1), layout="constrained")
    figure.add_subplot().set(xticks=[], yticks=[], title="0")
    figure.savefig(io.BytesIO(), format="png")


gc.disable()
for _name in _MODULES:
    # A module that fails here fails again in the cell that imports it, where the user sees why.
    with suppress(Exception):
        importlib.import_module(_name)
with suppress(Exception):
    _draw_once()
with suppress(Exception):
    importlib.import_module("depmlib._words").entry("phrases")
# Frozen objects are never scanned again, so the forks keep sharing their memory pages.
gc.freeze()
gc.enable()
