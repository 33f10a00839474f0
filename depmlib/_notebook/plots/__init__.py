"""The report's figures. Each function returns a Matplotlib figure whose label is its alt text."""

from depmlib._notebook.plots.adults import by_hour, female_weights, regression
from depmlib._notebook.plots.eggs import catch_curves, mortality_curve, production_curve
from depmlib._notebook.plots.map import survey_map
from depmlib._notebook.plots.series import biomass_series, parameter_series, weekly_series
from depmlib._notebook.plots.uncertainty import bootstrap_distributions, influence, intervals, variance_budget

__all__ = [
    "biomass_series",
    "bootstrap_distributions",
    "by_hour",
    "catch_curves",
    "female_weights",
    "influence",
    "intervals",
    "mortality_curve",
    "parameter_series",
    "production_curve",
    "regression",
    "survey_map",
    "variance_budget",
    "weekly_series",
]
