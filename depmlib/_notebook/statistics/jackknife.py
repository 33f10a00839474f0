"""The jackknife: from estimates without each unit in turn to a variance and its degrees of freedom.

Replicates are labelled by `sample`, `source` and `unit`, and by whether the unit is `counted` in its
source's n. A source is a set of like units, such as the trawls, or the transects of one stratum.
"""

import math

import numpy as np
import pandas as pd

from depmlib._shared.estimate import Estimate

LABELS = ["sample", "source", "unit", "counted"]
STRATUM = "stratum "
#: Beyond this variance of a logarithm the limits are more than 10^8 times the estimate, and say nothing.
_MAX_LOG_VARIANCE = 100.0


def deviations(replicates: pd.Series) -> pd.Series:
    """e = √((n − 1)/n) (the value without a unit − the mean of those), by source and unit.

    A source's Σe² is its variance. Where two samples share a unit, as eggs and adults share a transect,
    its deviations are added. NaN means unknown, as in a source of one unit.

    >>> labels = [("eggs", "lines", unit, True) for unit in "ab"]
    >>> e = deviations(pd.Series([1.0, 3.0], pd.MultiIndex.from_tuples(labels, names=LABELS)))
    >>> e.round(4).tolist()
    [-0.7071, 0.7071]
    """
    by_source: dict[tuple[str, str], list[tuple[str, bool, float]]] = {}
    for (sample, source, unit, counted), value in zip(replicates.index, replicates.tolist(), strict=True):
        finite = value if math.isfinite(value) else math.nan
        by_source.setdefault((sample, source), []).append((unit, counted, finite))
    found: dict[tuple[str, str], float] = {}
    for (_, source), rows in by_source.items():
        n = sum(counted for _, counted, _ in rows)
        mean = math.fsum(value for _, _, value in rows) / len(rows)
        scale = math.sqrt((n - 1) / n) if n > 1 else math.nan
        for unit, _, value in rows:
            e = scale * (value - mean) if n else 0.0
            found[source, unit] = found.get((source, unit), 0.0) + e
    index = pd.MultiIndex.from_tuples(list(found), names=["source", "unit"])
    return pd.Series(list(found.values()), index, dtype=float, name="e")


def variance_of(errors: pd.Series) -> float | None:
    """Σe², or None if it is unknown."""
    variance = float(np.sum(errors.to_numpy() ** 2))
    return None if math.isnan(variance) else variance


def sources(errors: pd.Series) -> pd.DataFrame:
    """The `units`, `variance` and `df` of each source of these deviations.

    A stratum has n − 1 degrees of freedom, and any other source (Σe²)² / Σe⁴ if that is fewer: few, where
    a few patches rule. A stratum has too few transects to tell how unevenly they carry its variance.
    """
    source_of_unit = errors.index.get_level_values("source").to_numpy()
    rows = {}
    for source in dict.fromkeys(source_of_unit):
        squares = errors.to_numpy()[source_of_unit == source] ** 2
        variance = float(squares.sum())
        df = max(len(squares) - 1.0, 1.0)
        if variance > 0 and not source.startswith(STRATUM):
            df = min(variance**2 / float(squares @ squares), df)
        rows[source] = (len(squares), variance, df)
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="source"), ["units", "variance", "df"])


def pooled_df(variances: pd.Series, freedoms: pd.Series, other_variance: float) -> float | None:
    """Satterthwaite's degrees of freedom of a sum of variances, of which the other is known exactly."""
    spread = float(np.sum(variances.to_numpy() ** 2 / freedoms.to_numpy()))
    return float(variances.sum() + other_variance) ** 2 / spread if spread > 0 else None


def with_jackknife_variance(value: float, errors: pd.Series, other_variance: float = 0.0) -> Estimate:
    """A value whose logarithm has the variance V = Σe² + `other_variance`.

    Its `lognormal_interval` is value × exp(± t √V), on Satterthwaite's degrees of freedom.
    """
    parts = sources(errors)
    variance = other_variance + float(parts["variance"].sum(skipna=False))
    if not variance < _MAX_LOG_VARIANCE:
        return Estimate(value)
    df = pooled_df(parts["variance"], parts["df"], other_variance)
    return Estimate(value, value**2 * math.expm1(variance), df)
