"""Named checks of a survey, for use in a notebook."""

from depmlib._notebook.checks import *  # noqa: F403
from depmlib._notebook.checks import __all__  # noqa: F401
