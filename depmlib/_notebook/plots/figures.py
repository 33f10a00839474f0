"""The figures of the kit's own notebooks and reports that are not part of the public API."""

from depmlib._notebook.plots.adults import fecundity_curves, length_frequencies, numbers_by_class
from depmlib._notebook.plots.map import production_map, survey_maps, value_map
from depmlib._notebook.plots.planning import effort_curves
from depmlib._notebook.plots.series import quoted_series
from depmlib._notebook.plots.stages import incubation_fit, stage_fit
from depmlib._notebook.plots.uncertainty import region_biomass

__all__ = [
    "effort_curves",
    "fecundity_curves",
    "incubation_fit",
    "length_frequencies",
    "numbers_by_class",
    "production_map",
    "quoted_series",
    "region_biomass",
    "stage_fit",
    "survey_maps",
    "value_map",
]
