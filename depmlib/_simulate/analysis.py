"""The chain of notebooks 01 to 03 with no kernel, files or figures, for studies of thousands of surveys.

It covers staged eggs, station areas from the table and no `given` values. A test holds it to the
notebooks' results.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from depmlib._methods import adults, ageing, areas, fish, transect_eggs
from depmlib._methods.biomass import Biomass, delta_biomass, residual_covariances
from depmlib._methods.estimate import Estimate
from depmlib._methods.line import fit_line
from depmlib._methods.mortality import fit_mortality
from depmlib._methods.ratio import RatioEstimate
from depmlib._methods.samples import AdultSample, EggSample
from depmlib._params.eggs import Eggs
from depmlib._params.model import Settings
from depmlib._params.sections import Adults

Tables = Mapping[str, pd.DataFrame]


@dataclass(frozen=True)
class EggResult:
    """`P0_clustered` belongs to a grid, and `residuals` to a transect design."""

    sample: EggSample
    P0: Estimate
    Z: Estimate
    A: Estimate
    P0_clustered: Estimate | None = None
    residuals: pd.Series | None = None


@dataclass(frozen=True)
class Analysis:
    """`clustered` is the biomass with P0's variance clustered by transect, on a grid."""

    factors: dict[str, Estimate]
    Z: Estimate
    eggs: EggSample
    adults: AdultSample
    biomass: Biomass
    clustered: Estimate | None


def _design(tables: Tables) -> tuple[pd.DataFrame, pd.DataFrame]:
    return tables["transects"].set_index("transect"), tables["strata"].set_index("stratum")


def estimate_eggs(tables: Tables, options: Eggs) -> EggResult:
    model, eggs, stations = options.ageing, tables["eggs"], tables["stations"].set_index("station")
    assert model and model.spawning_hour is not None and model.earliest_spawning_hour is not None
    coefficients = {stage: (c.a, c.b) for stage, c in model.stages.items()}
    ages = ageing.stage_exponential_ages(stations["temperature_c"], coefficients)
    aged = ageing.spawning_nights(eggs, stations["time"], ages, model.earliest_spawning_hour)
    cohorts = ageing.cohorts(aged, stations["time"], ages, model.spawning_hour, model.earliest_spawning_hour)
    has_eggs = pd.Series(stations.index.isin(eggs["station"][eggs["count"] > 0]), stations.index)
    inside = areas.positive_area(stations, has_eggs, options.positive_rule, options.zero_margin)
    rows = ageing.egg_densities(cohorts, stations[inside], options.min_age_h, options.max_age_h)
    if options.method == "transect":
        design = transect_eggs.trim_design(stations, inside, *_design(tables))
        Z = transect_eggs.fit_age_classes(transect_eggs.age_classes(rows, *design))
        result = transect_eggs.transect_production(rows, Z, *design)
        A = Estimate(float(design[1]["area_km2"].sum()), 0.0)
        return EggResult(
            EggSample(rows, "transect", *design), result.P0, Z, A, None, result.between.residuals
        )
    fit, area = fit_mortality(rows, options.method), stations["area_km2"]
    P0, clustered = (
        areas.whole_area_production(P, area[inside].sum() / area.sum(), len(area), options.stratum_variance)
        for P in (fit.P, fit.P_clustered)
    )
    sample = EggSample(rows, options.method, dispersion=fit.dispersion)
    return EggResult(sample, P0, fit.Z, Estimate(float(area.sum()), 0.0), clustered)


def estimate_adults(tables: Tables, options: Adults) -> tuple[AdultSample, dict[str, RatioEstimate]]:
    corrected = fish.correct_weights(tables["fish"], fish.weight_lines(tables["fish"]))
    terms = fish.fish_terms(corrected, options.spawning_fraction, options.sex_ratio)
    means, fecundity, trawls = (
        fish.trawl_means(terms),
        tables["fecundity"],
        tables["trawls"].set_index("trawl"),
    )
    line = fit_line(fecundity["ovary_free_weight_g"], fecundity["batch_fecundity"])
    if options.method == "transect":
        design, factor = _design(tables), options.preserved_weight_factor
        by_transect = adults.transect_means(means, trawls["raising_factor"], trawls["transect"])
        estimates = adults.adults_by_transect(by_transect, *design)
        estimates["F"] = adults.fecundity_by_transect(estimates["W"], line, factor)
        return AdultSample(terms, fecundity, trawls, *design, factor), estimates
    raised = trawls["raising_factor"] if options.weighting == "raising_factor" else None
    estimates = adults.adults_by_trawl(means, raising_factor=raised)
    estimates["F"] = adults.fecundity_by_trawl(means, line, options.fecundity_variance, raised)
    return AdultSample(terms, fecundity, None if raised is None else trawls), estimates


def analyse(tables: Tables, settings: Settings) -> Analysis:
    """The biomass of one survey, with all covariances, and what resampling needs."""
    assert settings.eggs and settings.adults and not settings.given
    eggs = estimate_eggs(tables, settings.eggs)
    sample, means = estimate_adults(tables, settings.adults)
    factors = {"P0": eggs.P0, "A": eggs.A} | {name: mean.estimate for name, mean in means.items()}
    residuals = {name: mean.residuals for name, mean in means.items()}
    if eggs.residuals is not None and sample.transects is not None:
        residuals["P0"] = eggs.residuals
    pairs = residual_covariances(pd.DataFrame(residuals))
    covariances = {(a, b): c for a, b, c in pairs[["first", "second", "covariance"]].itertuples(index=False)}
    clustered = eggs.P0_clustered and delta_biomass(factors | {"P0": eggs.P0_clustered}, covariances).B
    return Analysis(factors, eggs.Z, eggs.sample, sample, delta_biomass(factors, covariances), clustered)
