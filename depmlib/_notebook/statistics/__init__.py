"""Statistics that know nothing of fish: weighted means, the delta method and the jackknife."""

from depmlib._notebook.statistics.delta import Factors, curvature, slope
from depmlib._notebook.statistics.groups import Groups
from depmlib._notebook.statistics.jackknife import deviations, with_jackknife_variance
from depmlib._notebook.statistics.line import fit_line
from depmlib._notebook.statistics.ratio import RatioMean
from depmlib._shared.estimate import divide

__all__ = [
    "Factors",
    "Groups",
    "RatioMean",
    "curvature",
    "deviations",
    "divide",
    "fit_line",
    "slope",
    "with_jackknife_variance",
]
