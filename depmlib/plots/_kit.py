"""The figures of the kit's own notebooks and reports that are not part of the public API."""

from depmlib.plots._adults import fecundity_curves, numbers_by_class
from depmlib.plots._map import production_map, value_map
from depmlib.plots._series import quoted_series
from depmlib.plots._stages import incubation_fit, stage_fit
from depmlib.plots._uncertainty import region_biomass

__all__ = [
    "fecundity_curves",
    "incubation_fit",
    "numbers_by_class",
    "production_map",
    "quoted_series",
    "region_biomass",
    "stage_fit",
    "value_map",
]
