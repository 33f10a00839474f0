"""A variance that allows for patchy eggs: the jackknife over transects, trawls and fecundity fish.

A table of deviations has a row for each `source` of error and each of its `unit`s, and a column for each
quantity: of its logarithm, but for Z. A column's squares add up to its variance, and NaN means unknown.
"""

import math
from collections.abc import Callable, Collection, Iterable, Mapping

import numpy as np
import pandas as pd

from depmlib._notebook.statistics.delta import Covariances
from depmlib._notebook.statistics.jackknife import STRATUM, with_jackknife_variance
from depmlib._older.methods.biomass import normalised_covariance
from depmlib._older.methods.bootstrap import egg_lines
from depmlib._older.methods.influence import all_but_one
from depmlib._older.methods.samples import AdultSample, EggSample
from depmlib._shared.estimate import Estimate, Floats
from depmlib._shared.quantities import SIGNS

KEYS = ["source", "unit"]


def _without_each(n: int, estimate: Callable[[Floats], Mapping[str, Floats]]) -> pd.DataFrame:
    """`estimate` without each of `n` units in turn. It takes rows that mark the units kept."""
    parts = [estimate(kept) for kept in all_but_one(n)]
    return pd.DataFrame({name: np.concatenate([part[name] for part in parts])[1:] for name in parts[0]})


def _centred(
    values: pd.DataFrame, source: Iterable[str], unit: Iterable[str], sampled: Floats
) -> pd.DataFrame:
    """e = √((n − 1)/n) (the value without the unit − the mean of those), for a source's n sampled units."""
    source, table = np.array(list(source), dtype=object), values.to_numpy(float, copy=True)
    for name in dict.fromkeys(source):
        rows = source == name
        if (n := sampled[rows].sum()) > 1:
            table[rows] = math.sqrt((n - 1) / n) * (table[rows] - table[rows].mean(axis=0))
        else:
            table[rows] = np.nan if n else 0.0
    return pd.DataFrame({"source": source, "unit": list(unit)} | dict(zip(values, table.T, strict=True)))


def _logs(values: pd.DataFrame) -> pd.DataFrame:
    return np.log(values.where(values > 0))


def egg_deviations(eggs: EggSample, log: bool = True) -> pd.DataFrame:
    """Of `P` and `Z`. A station with no transect is a unit of its own."""
    line, first = egg_lines(eggs), eggs._stations.reset_index()
    first = first.iloc[np.unique(line, return_index=True)[1]]
    unit = (
        first["transect"].fillna("station " + first["station"]) if "transect" in first else first["station"]
    )
    values = _without_each(len(first), lambda kept: eggs._estimate(kept[:, line]))
    if log:
        values["P"] = _logs(values["P"])
    source = ["eggs"] * len(unit)
    if eggs.transects is not None:
        source = [f"{STRATUM}{name}" for name in unit.map(eggs.transects["stratum"])]
    return _centred(values, source, unit, np.ones(len(unit)))


def adult_deviations(adults: AdultSample) -> pd.DataFrame:
    """Of W, F, S and R. In a transect design a transect's trawls go with it."""
    trawls = adults._sums.index
    if adults.transects is None:
        values = _logs(_without_each(len(trawls), adults._without))
        table = _centred(values, ["trawls"] * len(trawls), trawls, np.ones(len(trawls)))
    else:
        transects, on = adults.transects, adults._transect_of_trawl
        values = _logs(_without_each(len(transects), lambda kept: adults._without(kept[:, on], kept)))
        echo = (transects["length_km"] * transects["acoustic_density"]).to_numpy(float)
        # A transect with no trawl still counts in its stratum's acoustic weight.
        counted = np.isfinite(echo) & transects["stratum"].notna().to_numpy()
        fished = np.isin(np.arange(len(transects)), on) & (echo > 0)
        source = (f"{STRATUM}{name}" for name in transects["stratum"][counted])
        table = _centred(values[counted], source, transects.index[counted], fished[counted])
    if adults._fecundity is None:
        return table
    n = len(adults._fecundity)
    values = _without_each(n, lambda kept: adults._without(np.ones((len(kept), len(trawls))), None, kept))
    curve = _centred(_logs(values[["F"]]), ["fecundity"] * n, map(str, range(n)), np.ones(n))
    return pd.concat([table, curve.reindex(columns=table.columns, fill_value=0.0)], ignore_index=True)


def weighted(deviations: pd.DataFrame, weights: Mapping[str, float]) -> pd.DataFrame:
    """The deviations `e` of a weighted sum of the quantities."""
    e = deviations[list(weights)].to_numpy(float) @ np.array(list(weights.values()), dtype=float)
    return deviations[KEYS].assign(e=e)


def added(errors: Iterable[pd.DataFrame]) -> pd.Series:
    """Each unit's deviations, added up."""
    return pd.concat(errors).groupby(KEYS, sort=False)["e"].sum(skipna=False)


def biomass_errors(
    factors: Mapping[str, Estimate],
    eggs: EggSample | None,
    adults: AdultSample | None,
    given: Collection[str] = (),
    covariances: Covariances | None = None,
    may_vanish: bool = False,
) -> tuple[list[pd.DataFrame], float]:
    """The deviations of ln B, and the variance that the factors which are not resampled add to it.

    A region's eggs `may_vanish` with one transect while the total's do not. Theirs are then relative ones.
    """
    production = "P0" if "P0" in factors else "P_total"
    sampled = [] if adults is None else ["W", "S", "R"] + ["F"] * (adults.fecundity is not None)
    names = [name for name in sampled if name in factors and name not in given]
    errors, variance = [], 0.0
    if adults and names:
        errors.append(weighted(adult_deviations(adults), {name: SIGNS[name] for name in names}))
    if eggs and production not in given:
        errors.append(weighted(egg_deviations(eggs), {"P": 1}))
        if may_vanish and errors[-1]["e"].isna().any():
            errors[-1] = weighted(egg_deviations(eggs, log=False), {"P": 1 / eggs._whole()[0]})
        names.append(production)
        if (Z := eggs.Z) and Z.se != 0:
            variance = math.nan if Z.se is None else (Z.se * eggs._mortality_effect(Z.value, Z.se)) ** 2
    fixed = {name: factor for name, factor in factors.items() if name not in names}
    cv_squared = normalised_covariance(fixed, covariances).to_numpy().sum()
    return errors, variance + float(np.log1p(np.maximum(cv_squared, 0)))


def jackknife_biomass(
    B: float,
    factors: Mapping[str, Estimate],
    eggs: EggSample | None,
    adults: AdultSample | None,
    given: Collection[str] = (),
    covariances: Covariances | None = None,
) -> Estimate:
    """`B` with the jackknife's variance and degrees of freedom; its `lognormal_interval` is the interval.

    ln B is estimated again without each transect, each trawl and each fecundity fish. In a transect
    design a transect's trawls go with it, and each stratum is a source of its own. With n units and
    e = √((n − 1)/n) (ln B without the unit − the mean of those), a source has the variance v = Σe². The
    sources add up to V on V² / Σ(v²/df) degrees of freedom (Satterthwaite), and the interval is
    B exp(± t √V).

    `factors` are those of `delta_biomass`. Those that are in `given`, or have no sample, bring their own
    variances and their `covariances` with each other. The variance is unknown if one of theirs is, if
    a source has one unit, if there is no biomass without some unit, or if nothing is resampled.
    """
    errors, other_variance = biomass_errors(factors, eggs, adults, given, covariances)
    return with_jackknife_variance(B, added(errors), other_variance) if errors else Estimate(B)
