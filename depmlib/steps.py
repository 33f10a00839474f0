"""The steps that the notebooks of the second edition take. Today's hold the calculation in their cells.

Each takes the `survey` that `open_step` returns. It applies the method that the survey's settings name,
shows the equation with the numbers put in and its table or plot, and saves what the report needs.
"""

from depmlib._notebook.pages.biomass import choose_covariances
from depmlib._notebook.pages.settings import show as settings
from depmlib._notebook.pages.weekly import record as weekly_results
from depmlib._notebook.pages.weekly import shortcut as weekly_shortcut
from depmlib._older.steps.adults import adult_covariances, average_over_trawls, fit_fecundity
from depmlib._older.steps.arithmetic import quantities, work_out
from depmlib._older.steps.biomass import correct_bias, delta_method, gather_factors
from depmlib._older.steps.catch_curves import (
    catch_curve,
    catch_groups,
    catch_over_size,
    catch_temperature,
    larval_catch,
    larval_tows,
)
from depmlib._older.steps.development import age_stages
from depmlib._older.steps.egg_checks import compare_estimators, leave_out_tows
from depmlib._older.steps.eggs import age_eggs, average_over_sea, back_to_age_zero, fit_mortality
from depmlib._older.steps.fish import average_each_trawl, inspect_trawls, read_fish, remove_water
from depmlib._older.steps.larval_census import (
    compare_census,
    eggs_to_hatching,
    larval_curve,
    larval_production,
)
from depmlib._older.steps.numbers import count_fish
from depmlib._older.steps.regions import (
    add_numbers,
    find_total_intervals,
    gather_regions,
    record_total,
    shared_errors,
)
from depmlib._older.steps.series import (
    hand_over,
    series_biomass,
    series_census,
    series_parameters,
    series_table,
)
from depmlib._older.steps.stations import count_eggs, find_positive_area, weigh_stations
from depmlib._older.steps.uncertainty import find_intervals, show_sensitivity
from depmlib._older.steps.weekly import (
    weekly_biomasses,
    weekly_eggs,
    weekly_rates,
    weekly_segregation,
    weekly_stations,
    weekly_trawls,
    weekly_window,
)

__all__ = [
    "add_numbers",
    "adult_covariances",
    "age_eggs",
    "age_stages",
    "average_each_trawl",
    "average_over_sea",
    "average_over_trawls",
    "back_to_age_zero",
    "catch_curve",
    "catch_groups",
    "catch_over_size",
    "catch_temperature",
    "choose_covariances",
    "compare_census",
    "compare_estimators",
    "correct_bias",
    "count_eggs",
    "count_fish",
    "delta_method",
    "eggs_to_hatching",
    "find_intervals",
    "find_positive_area",
    "find_total_intervals",
    "fit_fecundity",
    "fit_mortality",
    "gather_factors",
    "gather_regions",
    "hand_over",
    "inspect_trawls",
    "larval_catch",
    "larval_curve",
    "larval_production",
    "larval_tows",
    "leave_out_tows",
    "quantities",
    "read_fish",
    "record_total",
    "remove_water",
    "series_biomass",
    "series_census",
    "series_parameters",
    "series_table",
    "settings",
    "shared_errors",
    "show_sensitivity",
    "weekly_biomasses",
    "weekly_eggs",
    "weekly_rates",
    "weekly_results",
    "weekly_segregation",
    "weekly_shortcut",
    "weekly_stations",
    "weekly_trawls",
    "weekly_window",
    "weigh_stations",
    "work_out",
]
