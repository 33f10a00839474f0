"""The survey's adult parameters, from the means of its trawls.

The functions of arrays hold the weights. Those of data frames call them for the whole sample and add the
variances; `AdultSample` calls them for resamples.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from depmlib._notebook.statistics.line import Line
from depmlib._notebook.statistics.ratio import RatioEstimate, ratio_estimate
from depmlib._older.methods.strata import membership, stratum_means
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate, Floats, Integers, divide

_LACKING = {
    "W": ("no mature females", "no trawl has a weighed mature female; supply `given.W`"),
    "W_free": ("no ovary-free weights", "no mature female has one, so F is unknown; supply `given.F`"),
    "R": ("no sexed fish", "no trawl has weighed fish of known sex; supply `given.R`"),
    "S": ("no ovaries examined", "`spawned` is blank for every mature female; supply `given.S`"),
}
#: The trawls' sample size for each mean. Any other mean is one per gram of fish, and weighs as R does.
_SIZES = {
    **dict.fromkeys(("W", "W_free", "F", "F_slope"), "W_size"),
    **dict.fromkeys(("S_top", "S_bottom"), "S_examined"),
    "S": "S_size",
}


def require(trawls: pd.DataFrame, name: str) -> None:
    if name in _LACKING and trawls[name].isna().all():
        raise EstimationError(*_LACKING[name])


def trawl_weights(trawls: Any, name: str, raising_factor: Any = None, into_transects: bool = False) -> Any:
    """Each trawl's weight in a mean: its sample size, its raising factor, or the females that it stands for.

    `trawls` maps each column of `trawl_means` to its values.
    """
    if raising_factor is None:
        return trawls[_SIZES.get(name, "R_size")]
    if into_transects and name in _SIZES:
        return raising_factor * trawls["R"] / trawls["W"]
    return raising_factor


def unit_means(values: Floats, weights: Floats, unit: Integers, units: int) -> Floats:
    """The weighted mean of the trawls in each unit, which is a transect or a whole resample."""
    product = weights * values
    known = np.isfinite(product)
    top, bottom = (np.bincount(unit, np.where(known, x, 0.0), units) for x in (product, weights))
    return divide(top, bottom)


def acoustic_weights(
    R: Floats, W: Floats, length: Floats, density: Floats, member: Floats, area: Floats
) -> dict[bool, tuple[Floats, Floats]]:
    """The weights of transects and of strata: by their females (under True) and by their biomass.

    Armstrong et al. (1988) eq. 12-15. Each row of the arrays is one resample of the transects.
    """
    biomass = length * density
    females = biomass * R / W
    in_strata = area * stratum_means(density, length, member)
    females_per_gram = stratum_means(R, biomass, member) / stratum_means(W, females, member)
    return {True: (females, in_strata * females_per_gram), False: (biomass, in_strata)}


def of_females(name: str) -> bool:
    return name in _SIZES


def adults_by_trawl(
    trawls: pd.DataFrame, names: Sequence[str] = ("W", "S", "R"), raising_factor: pd.Series | None = None
) -> dict[str, RatioEstimate]:
    """The named columns of `trawl_means` over the survey, with the trawl as the sampling unit.

    Trawls weigh as their sample size (Picquelle and Hewitt 1983, eq. 6-7), or as their
    `raising_factor` where that is given (Pájaro et al., eq. 6-8).
    """
    for name in names:
        require(trawls, name)
    return {name: ratio_estimate(trawls[name], trawl_weights(trawls, name, raising_factor)) for name in names}


def transect_means(
    trawls: pd.DataFrame,
    raising_factor: pd.Series,
    transect: pd.Series,
    names: Sequence[str] = ("R", "W", "S"),
) -> pd.DataFrame:
    """R, W and S of each transect: R weighted by biomass, W and S by the number of females."""
    trawls = trawls[transect.reindex(trawls.index).notna()]
    unit, index = pd.factorize(transect.reindex(trawls.index), sort=True)
    columns = {}
    for name in names:
        weights = trawl_weights(trawls, name, raising_factor.reindex(trawls.index), into_transects=True)
        columns[name] = unit_means(trawls[name].to_numpy(float), weights.to_numpy(float), unit, len(index))
    return pd.DataFrame(columns, index.rename(transect.name))


def adults_by_transect(
    means: pd.DataFrame, transects: pd.DataFrame, strata: pd.DataFrame, names: Sequence[str] = ("W", "S", "R")
) -> dict[str, RatioEstimate]:
    """The survey's W, S and R from `transect_means`, with acoustic weights.

    `transects` has `stratum`, `length_km` and `acoustic_density`.
    """
    for name in ("R", "W", *names):
        require(means, name)
    means, stratum = means.reindex(transects.index), transects["stratum"]
    R, W, length, density = (
        column.to_numpy(float)
        for column in (means["R"], means["W"], transects["length_km"], transects["acoustic_density"])
    )
    area = strata["area_km2"].to_numpy(float)
    weights = acoustic_weights(R, W, length, density, membership(stratum, strata.index), area)
    estimates = {}
    for name in names:
        w, V = weights[of_females(name)]
        design = (pd.Series(w, means.index), stratum, pd.Series(V, strata.index), strata.get("group"))
        estimates[name] = ratio_estimate(means[name], *design)
    return estimates


def _through_line(weight: RatioEstimate, line: Line, error: float, divisor: float = 1.0) -> RatioEstimate:
    slope = line.slope / divisor
    variance = weight.estimate.scaled(slope).plus_variance(error).variance
    strata = weight.strata.assign(mean=line.predict(weight.strata["mean"] / divisor))
    F = Estimate(line.predict(weight.estimate.value / divisor), variance)
    return RatioEstimate(F, slope * weight.residuals, strata)


def fecundity_by_trawl(
    trawls: pd.DataFrame, line: Line, variance: str = "at_mean", raising_factor: pd.Series | None = None
) -> RatioEstimate:
    """F from each trawl's mean ovary-free weight, with W's weights and the line's own error added.

    The error is taken `at_mean` ovary-free weight, or `per_trawl` (Picquelle and Hewitt 1983, eq. 10).
    """
    free = adults_by_trawl(trawls, ["W_free"], raising_factor)["W_free"]
    weights = trawl_weights(trawls, "W_free", raising_factor).reindex(trawls.index)
    weights = weights.where(trawls["W_free"].notna() & (weights > 0))
    errors: Mapping[str, float] = {
        "at_mean": line.error(free.estimate.value),
        "per_trawl": ((weights / weights.mean()) ** 2 * line.error(trawls["W_free"])).mean(),
    }
    return _through_line(free, line, float(errors[variance]))


def fecundity_by_transect(
    W: RatioEstimate, line: Line, preserved_weight_factor: float = 1.0
) -> RatioEstimate:
    """F = a + b W / c, with W's residuals scaled and the line's error added. Armstrong eq. 16-17."""
    error = line.error(W.estimate.value / preserved_weight_factor)
    return _through_line(W, line, error, preserved_weight_factor)
