"""The bootstrap of the biomass (Pájaro, Hansen and Leonarduzzi)."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache

import numpy as np
import pandas as pd

from depmlib._notebook.statistics.delta import Covariances
from depmlib._notebook.statistics.draws import Bootstrap, count_copies, draw_lognormal, draw_within
from depmlib._older.methods.biomass import delta_biomass, normalised_covariance
from depmlib._older.methods.samples import TERMS, AdultSample, EggSample, FishDraws
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate, Floats, Integers
from depmlib._shared.quantities import SIGNS

#: Replicates are drawn and fitted this many at a time. Changing it changes the random numbers.
_CHUNK = 500
#: The random numbers for "samples", for "fecundity", and for each given quantity by its name.
Streams = Callable[[str], np.random.Generator]


def regional_streams(seed: int, region: str, common: Collection[str]) -> Streams:
    """Regions draw alike what they have in `common`, and apart all else, so their replicates can be added."""

    @cache
    def stream(name: str) -> np.random.Generator:
        return np.random.default_rng([seed, *f"{name}/{'' if name in common else region}".encode()])

    return stream


@dataclass
class Draws:
    """The random choices behind some replicates.

    `stations` and `fecundity` count the copies of each in each replicate. `trawl` lists every drawn
    trawl, and `unit` its place in the grid `units`, whose `transects` are set in a transect design.
    """

    size: int
    stations: Floats | None = None
    fecundity: Floats | None = None
    transects: Integers | None = None
    units: tuple[int, int] = (0, 0)
    unit: Integers = field(default_factory=lambda: np.zeros(0, np.intp))
    trawl: Integers = field(default_factory=lambda: np.zeros(0, np.intp))
    fish: FishDraws = field(default_factory=list)


def egg_lines(eggs: EggSample) -> Integers:
    """Each station's transect as a number. A station with no transect is a transect of its own."""
    stations = eggs._stations
    line = pd.factorize(stations.get("transect", pd.Series(np.nan, stations.index)))[0]
    return np.asarray(pd.factorize(np.where(line < 0, -1 - np.arange(len(line)), line))[0])


def _strata(eggs: EggSample | None, adults: AdultSample | None) -> pd.Series:
    """The stratum of each transect of either sample, in order of name. Empty on a grid."""
    listed = [s.transects["stratum"] for s in (eggs, adults) if s and s.transects is not None]
    strata = pd.concat(listed) if listed else pd.Series()
    return strata[~strata.index.duplicated()].sort_index()


def _fish_groups(adults: AdultSample) -> list[tuple[int, Integers]]:
    """Each trawl's random fish and its histology fish, as rows of `terms` in a fixed order."""
    terms = adults.terms.reset_index(drop=True).sort_values(TERMS)
    trawl = adults._sums.index.get_indexer(terms["trawl"])
    groups = terms.groupby([trawl, terms["random"]]).groups
    return [(int(t), rows.to_numpy()) for (t, _), rows in sorted(groups.items()) if t >= 0]


def draw_resamples(
    eggs: EggSample | None,
    adults: AdultSample | None,
    replicates: int,
    seed: int,
    within_trawls: bool,
    egg_unit: str,
    streams: Streams | None = None,
) -> Iterator[Draws]:
    """The resamples, a chunk at a time. They depend on the seed and the data alone."""
    rng = streams("samples") if streams else np.random.default_rng([seed, 0])
    strata = _strata(eggs, adults)
    stratum = pd.factorize(strata, use_na_sentinel=False)[0]
    groups = _fish_groups(adults) if adults and within_trawls else []
    for start in range(0, replicates, _CHUNK):
        draws = Draws(min(_CHUNK, replicates - start))
        transects = draw_within(stratum, draws.size, rng)
        if eggs and eggs.transects is not None:
            on = strata.index.get_indexer(eggs._stations["transect"])
            draws.stations = count_copies(transects, len(strata))[:, on]
        elif eggs and egg_unit == "transect":
            on = egg_lines(eggs)
            draws.stations = _draw_copies(on.max() + 1, draws.size, rng)[:, on]
        elif eggs:
            draws.stations = _draw_copies(len(eggs._stations), draws.size, rng)
        if adults and adults.transects is not None:
            # The two samples need not list the same transects, nor in the same order.
            own = adults.transects.index
            draws.transects = own.get_indexer(strata.index)[transects[:, strata.index.get_indexer(own)]]
        if adults and adults._fecundity is not None:
            of_curve = streams("fecundity") if streams else rng
            draws.fecundity = _draw_copies(len(adults._fecundity), draws.size, of_curve)
        if adults:
            _draw_adults(draws, adults, groups, rng)
        yield draws


def _draw_copies(n: int, size: int, rng: np.random.Generator) -> Floats:
    return count_copies(rng.integers(n, size=(size, n)), n)


def _draw_adults(
    draws: Draws, adults: AdultSample, groups: list[tuple[int, Integers]], rng: np.random.Generator
) -> None:
    n = len(adults._sums)
    if draws.transects is None:
        draws.units, draws.unit = (draws.size, 1), np.repeat(np.arange(draws.size), n)
        draws.trawl = rng.integers(n, size=draws.size * n).astype(np.intp)
    else:
        assert adults.transects is not None
        draws.units = (draws.size, draws.transects.shape[1])
        # In order of name, so that the fish drawn next do not depend on the order of the transects.
        units = (
            np.arange(draws.transects.size).reshape(draws.units)[:, adults.transects.index.argsort()].ravel()
        )
        place, draws.trawl = np.nonzero(draws.transects.reshape(-1, 1)[units] == adults._transect_of_trawl)
        draws.unit = units[place]
    by_trawl = np.split(
        np.argsort(draws.trawl, kind="stable"), np.bincount(draws.trawl, minlength=n).cumsum()
    )
    for trawl, rows in groups:
        places = by_trawl[trawl]
        draws.fish.append((rows, places, rng.integers(len(rows), size=(len(places), len(rows)))))


def _require_variances(estimates: Mapping[str, Estimate]) -> None:
    """Resampling one trawl, or a stratum's one transect, would pass an unknown variance off as zero."""
    if unknown := [name for name, estimate in estimates.items() if estimate.variance is None]:
        raise EstimationError(
            "unknown variance",
            f"the bootstrap cannot vary {', '.join(unknown)}: a given value has no uncertainty, or there is "
            "one trawl, or one transect in a stratum. Give each with a `cv`, or remove `biomass.bootstrap`",
        )


def _draw_lognormal(
    factors: Mapping[str, Estimate], covariances: Covariances | None, normal: Floats
) -> dict[str, Floats]:
    """Log-normal values with the factors' means, variances and covariances, from standard `normal` ones."""
    signs = np.array([SIGNS[name] for name in factors])
    relative = normalised_covariance(factors, covariances).to_numpy() * np.outer(signs, signs)
    draws = draw_lognormal(np.ones(len(factors)), relative, normal)
    return {name: factor.value * draws[:, i] for i, (name, factor) in enumerate(factors.items())}


def bootstrap_biomass(
    factors: Mapping[str, Estimate],
    eggs: EggSample | None,
    adults: AdultSample | None,
    given: Collection[str] = (),
    covariances: Covariances | None = None,
    *,
    replicates: int = 3000,
    seed: int = 1,
    max_z_per_day: float | None = None,
    within_trawls: bool = True,
    egg_unit: str = "station",
    streams: Streams | None = None,
) -> Bootstrap:
    """Resample the stations, the fecundity fish, the trawls and the fish within them.

    `factors` are those of `delta_biomass`. Those that are in `given`, or have no sample, are drawn from
    a log-normal distribution with their own means, variances and `covariances` with each other. A
    transect design resamples transects within strata, the same ones for eggs and adults. `streams`
    takes the place of `seed` in a survey with regions.
    """
    if egg_unit not in ("station", "transect"):
        raise ValueError(f"egg_unit is {egg_unit!r}; use 'station' or 'transect'")
    rng = np.random.default_rng([seed, 1])
    max_z = np.inf if max_z_per_day is None else max_z_per_day
    production = "P0" if "P0" in factors else "P_total"
    eggs = None if production in given else eggs
    _require_variances({**factors, **({"Z": eggs.Z} if eggs and eggs.Z else {})})
    if eggs and eggs.transects is None and egg_unit == "transect" and not egg_lines(eggs).any():
        raise EstimationError("one transect", "the eggs are all on it; use `egg_unit: station`")
    whole = eggs._whole()[0] if eggs else 1.0
    parts: list[dict[str, Floats]] = []
    for draws in draw_resamples(eggs, adults, replicates, seed, within_trawls, egg_unit, streams):
        part = {}
        if eggs and draws.stations is not None:
            of_z = streams("Z") if streams else rng
            z = None if eggs.Z is None else of_z.normal(eggs.Z.value, eggs.Z.se or 0, draws.size)
            fit = eggs._estimate(draws.stations, max_z, z)
            part = {production: factors[production].value * fit["P"] / whole, "Z": fit["Z"]}
        if adults:
            means = adults._estimate(
                draws.transects, draws.units, draws.unit, draws.trawl, draws.fish, draws.fecundity
            )
            part |= {name: means[name] for name in factors if name in means and name not in given}
        parts.append(part)
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    fixed = {name: factor for name, factor in factors.items() if name not in columns and factor.variance}
    normal = rng.standard_normal((replicates, len(fixed)))
    if streams and fixed:
        normal = np.column_stack([streams(name).standard_normal(replicates) for name in fixed])
    table = pd.DataFrame(columns | _draw_lognormal(fixed, covariances, normal), range(replicates))
    varied = [name for name in factors if name in table]
    good = table[(table[varied] > 0).all(axis=1)]
    if len(good) < 2:
        raise EstimationError("the bootstrap failed", "fewer than two replicates gave a biomass")
    change = np.prod([(good[name] / factors[name].value) ** SIGNS[name] for name in varied], axis=0)
    good = good.assign(B=delta_biomass(factors).B.value * change)
    capped = int((good["Z"] >= max_z - 1e-9).sum()) if eggs and eggs.Z is None else 0
    return Bootstrap(good, replicates - len(good), capped)
