"""Egg production on stratified random transects (Armstrong et al. 1988).

`transects` is indexed by transect and has `stratum` and `length_km`; `strata` is indexed by stratum
and has `area_km2` and, optionally, `group`.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from depmlib._notebook.statistics.ratio import RatioEstimate, ratio_estimate
from depmlib._older.methods import solvers
from depmlib._older.methods.design import TransectDesign
from depmlib._older.methods.mortality import not_converged, require_eggs
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate, Floats, divide


def trim_design(
    stations: pd.DataFrame, inside: pd.Series, transects: pd.DataFrame, strata: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Scale each transect's length and each stratum's area by the share of station area kept."""

    def share(by: pd.Series, index: pd.Index) -> pd.Series:
        area = stations["area_km2"]
        return ((area * inside).groupby(by).sum() / area.groupby(by).sum()).reindex(index).fillna(1.0)

    stratum = stations["transect"].map(transects["stratum"])
    return (
        transects.assign(length_km=transects["length_km"] * share(stations["transect"], transects.index)),
        strata.assign(area_km2=strata["area_km2"] * share(stratum, strata.index)),
    )


def class_arrays(
    rows: pd.DataFrame, transects: pd.DataFrame, strata: pd.DataFrame, copies: Floats
) -> tuple[Floats, Floats, Floats]:
    """Age in days, density and row count of each class, for each resample (a row of `copies`).

    A class that was merged away, or that a resample lacks, has a count of 0.
    """
    hour, classes = pd.factorize(np.floor(rows["age_h"]), sort=True)
    stratum = strata.index.get_indexer(rows["transect"].map(transects["stratum"]))
    cell = (np.arange(len(rows)), hour * len(strata) + stratum)
    area = rows["area_km2"].to_numpy(float)
    columns = (area * rows["density"].to_numpy(), area, rows["age_h"].to_numpy() / 24, np.ones(len(rows)))
    shape = (len(rows), len(classes) * len(strata))
    sums = np.stack([copies @ csr_array((column, cell), shape) for column in columns], axis=-1)
    sums = sums.reshape(len(copies), len(classes), len(strata), 4)
    # Empty classes move to the next older one; what reaches the oldest moves back to the last with eggs.
    older = [(k, k + 1) for k in range(len(classes) - 1)]
    for source, target in older + [(b, a) for a, b in reversed(older)]:
        empty = sums[:, source, :, 0].sum(axis=1) == 0
        sums[empty, target] += sums[empty, source]
        sums[empty, source] = 0
    eggs, sampled, ages, n = np.moveaxis(sums, -1, 0)
    size = (sampled > 0) * strata["area_km2"].to_numpy(float)
    density = divide((size * np.nan_to_num(divide(eggs, sampled))).sum(axis=2), size.sum(axis=2))
    age = np.nan_to_num(divide(ages.sum(axis=2), n.sum(axis=2)))
    return age, np.where(density > 0, density, 1.0), np.where(density > 0, n.sum(axis=2), 0.0)


def class_mortality(
    rows: pd.DataFrame, transects: pd.DataFrame, strata: pd.DataFrame, copies: Floats
) -> Floats:
    """`fit_age_classes` of `age_classes`, for each resample."""
    age, density, n = class_arrays(rows, transects, strata, copies)
    return solvers.iterated_slope(age, np.log(density), n)[0]


def age_classes(rows: pd.DataFrame, transects: pd.DataFrame, strata: pd.DataFrame) -> pd.DataFrame:
    """Hourly age classes: mean `age_h`, stratum-weighted `density` and the number of `rows`."""
    require_eggs(rows)
    [age], [density], [n] = class_arrays(rows, transects, strata, np.ones((1, len(rows))))
    classes = pd.DataFrame({"age_h": age * 24, "density": density, "rows": n.astype(int)})
    return classes[n > 0].reset_index(drop=True)


def fit_age_classes(classes: pd.DataFrame) -> Estimate:
    """Z per day: minus the slope of ln(density) on age, with iterated weights n exp(−Z t). Appendix 1.

    >>> age = np.array([6.0, 18.0, 30.0])
    >>> classes = pd.DataFrame({"age_h": age, "density": np.exp(-0.4 * age / 24), "rows": 5})
    >>> round(fit_age_classes(classes).value, 6)
    0.4
    """
    if len(classes) < 3:
        raise EstimationError("too few ages", f"only {len(classes)} hourly classes have eggs; 3 are needed")
    age, density, n = (classes[name].to_numpy(float)[None] for name in ("age_h", "density", "rows"))
    [z], [variance] = solvers.iterated_slope(age / 24, np.log(density), n)
    if not math.isfinite(z):
        raise not_converged()
    return Estimate(float(z), float(variance))


def row_design(rows: pd.DataFrame, transects: pd.DataFrame, strata: pd.DataFrame) -> TransectDesign:
    """A station's rows share its area equally."""
    area = rows["area_km2"] / rows.groupby("station")["station"].transform("size")
    return TransectDesign(rows.assign(area_km2=area), transects, strata)


def at_age_zero(rows: pd.DataFrame, z: Floats) -> Floats:
    """Each row's density × exp(Z t), for each of these mortalities."""
    days = rows["age_h"].to_numpy(float) / 24
    return np.asarray(rows["density"].to_numpy(float) * np.exp(np.outer(z, days)))


@dataclass(frozen=True)
class TransectProduction:
    """`P0` with Z's error added, the estimate `between` transects alone, and each transect's P0."""

    P0: Estimate
    between: RatioEstimate
    transects: pd.Series
    mean_age_days: float


def transect_production(
    rows: pd.DataFrame, Z: Estimate, transects: pd.DataFrame, strata: pd.DataFrame
) -> TransectProduction:
    """Raise each row to age zero, then average by station, transect and stratum. Eq. 6-10."""
    require_eggs(rows)
    rows = rows[rows["transect"].isin(transects.index)]
    days, lines = rows["age_h"].to_numpy(float) / 24, row_design(rows, transects, strata)
    [production] = at_age_zero(rows, np.array([Z.value]))

    def by_transect(values: Floats) -> pd.Series:
        return pd.Series(lines.transect_means(values), transects.index)

    design = (transects["length_km"], transects["stratum"], strata["area_km2"], strata.get("group"))
    between = ratio_estimate(by_transect(production), *design)
    derivative = ratio_estimate(by_transect(production * days), *design).estimate.value
    P0 = between.estimate.plus_variance(Z.scaled(derivative).variance)
    return TransectProduction(P0, between, by_transect(production), derivative / P0.value)
