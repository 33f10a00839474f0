"""The report's figures, for use in a notebook."""

from depmlib._notebook.plots import *  # noqa: F403
from depmlib._notebook.plots import __all__  # noqa: F401
