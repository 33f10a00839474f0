"""The functions and classes that the first release exported, and that its notebooks call."""

from depmlib._notebook.geometry import positive_area, voronoi_areas
from depmlib._notebook.pages.census import size_class as nearest_size
from depmlib._notebook.statistics.delta import residual_covariances
from depmlib._notebook.statistics.line import fit_line
from depmlib._notebook.statistics.ratio import ratio_estimate
from depmlib._older.methods.adults import (
    adults_by_transect,
    adults_by_trawl,
    fecundity_by_transect,
    fecundity_by_trawl,
    transect_means,
)
from depmlib._older.methods.ageing import (
    cohorts,
    egg_densities,
    power_ages,
    spawning_nights,
    stage_exponential_ages,
)
from depmlib._older.methods.biomass import (
    biomass_sensitivity,
    delta_biomass,
    normalised_covariance,
    specific_fecundity,
    total_production,
)
from depmlib._older.methods.bootstrap import bootstrap_biomass
from depmlib._older.methods.catch_curves import (
    catch_by_tow,
    fit_catch_curve,
    fit_temperature_model,
    summed_catch,
)
from depmlib._older.methods.fish import correct_weights, fish_terms, trawl_means, weight_lines
from depmlib._older.methods.influence import tow_influence, trawl_influence
from depmlib._older.methods.jackknife import jackknife_biomass
from depmlib._older.methods.larval_census import (
    adjust_for_survival,
    beta_for_days,
    fit_production_curve,
    larval_days,
    production_from_tows,
    survival_to_hatch,
)
from depmlib._older.methods.mortality import fit_mortality, whole_area_production
from depmlib._older.methods.samples import AdultSample, EggSample
from depmlib._older.methods.transect_eggs import (
    age_classes,
    fit_age_classes,
    transect_production,
    trim_design,
)
from depmlib._older.methods.weekly import (
    hydrated_means,
    larval_survival,
    moving_means,
    segregation_tests,
    weekly_biomass,
    weekly_catch,
    weekly_production,
)

__all__ = [
    "AdultSample",
    "EggSample",
    "adjust_for_survival",
    "adults_by_transect",
    "adults_by_trawl",
    "age_classes",
    "beta_for_days",
    "biomass_sensitivity",
    "bootstrap_biomass",
    "catch_by_tow",
    "cohorts",
    "correct_weights",
    "delta_biomass",
    "egg_densities",
    "fecundity_by_transect",
    "fecundity_by_trawl",
    "fish_terms",
    "fit_age_classes",
    "fit_catch_curve",
    "fit_line",
    "fit_mortality",
    "fit_production_curve",
    "fit_temperature_model",
    "hydrated_means",
    "jackknife_biomass",
    "larval_days",
    "larval_survival",
    "moving_means",
    "nearest_size",
    "normalised_covariance",
    "positive_area",
    "power_ages",
    "production_from_tows",
    "ratio_estimate",
    "residual_covariances",
    "segregation_tests",
    "spawning_nights",
    "specific_fecundity",
    "stage_exponential_ages",
    "summed_catch",
    "survival_to_hatch",
    "total_production",
    "tow_influence",
    "transect_means",
    "transect_production",
    "trawl_influence",
    "trawl_means",
    "trim_design",
    "voronoi_areas",
    "weekly_biomass",
    "weekly_catch",
    "weekly_production",
    "weight_lines",
    "whole_area_production",
]
