"""The steps that the notebooks take, in their order.

Each takes the `survey` that `open_step` returns. It applies the method that the survey's settings name,
shows the equation with the numbers put in and its table or plot, and saves what the report needs.
"""

from depmlib._steps.adults import adult_covariances, average_over_trawls, fit_fecundity
from depmlib._steps.arithmetic import quantities, work_out
from depmlib._steps.biomass import choose_covariances, correct_bias, delta_method, gather_factors
from depmlib._steps.choices import settings
from depmlib._steps.development import age_stages
from depmlib._steps.egg_checks import compare_estimators, leave_out_tows
from depmlib._steps.eggs import age_eggs, average_over_sea, back_to_age_zero, fit_mortality
from depmlib._steps.fish import average_each_trawl, inspect_trawls, read_fish, remove_water
from depmlib._steps.numbers import count_fish
from depmlib._steps.stations import count_eggs, find_positive_area, weigh_stations
from depmlib._steps.uncertainty import find_intervals, show_sensitivity

__all__ = [
    "adult_covariances",
    "age_eggs",
    "age_stages",
    "average_each_trawl",
    "average_over_sea",
    "average_over_trawls",
    "back_to_age_zero",
    "choose_covariances",
    "compare_estimators",
    "correct_bias",
    "count_eggs",
    "count_fish",
    "delta_method",
    "find_intervals",
    "find_positive_area",
    "fit_fecundity",
    "fit_mortality",
    "gather_factors",
    "inspect_trawls",
    "leave_out_tows",
    "quantities",
    "read_fish",
    "remove_water",
    "settings",
    "show_sensitivity",
    "weigh_stations",
    "work_out",
]
