"""Statistics that know nothing of fish, for use in a notebook."""

from depmlib._notebook.statistics import *  # noqa: F403
from depmlib._notebook.statistics import __all__  # noqa: F401
