"""What resampling the tows and resampling the trawls have in common."""

import math
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from depmlib._inputs.params.sections import Bootstrap
from depmlib._notebook.statistics.draws import count_copies, draw_within
from depmlib._notebook.statistics.jackknife import LABELS
from depmlib._notebook.step import Step
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate, Floats

Copies = SimpleNamespace
Estimator = Callable[..., Mapping[str, float]]
Label = tuple[str, str, str, bool]

#: What SciPy and NumPy raise for a fit that fails.
_FAILURES = (ArithmeticError, EstimationError, RuntimeError, ValueError, np.linalg.LinAlgError)
#: Resamples are drawn this many at a time.
_BATCH = 250


def replicates(estimator: Estimator, resamples: Iterable[Any], names: Collection[str]) -> pd.DataFrame:
    """A row for each resample. It is blank where the estimator fails."""
    rows = []
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        for copies in resamples:
            try:
                found = estimator(copies)
                rows.append([found[name] for name in names])
            except _FAILURES:
                rows.append([math.nan] * len(names))
    values = np.array(rows, dtype=float).reshape(len(rows), len(names))
    return pd.DataFrame(np.where(np.isfinite(values), values, np.nan), columns=list(names))


def within_groups(
    estimator: Estimator, groups: pd.Series, times: int, seed: int
) -> tuple[dict[str, Estimate], int]:
    """`estimator(copies)` with the variances of a bootstrap within groups, and the resamples fitted."""
    whole = estimator(np.ones(len(groups)))
    rng, group = np.random.default_rng(seed), pd.factorize(groups, sort=True)[0]
    batches = (draw_within(group, min(_BATCH, times - start), rng) for start in range(0, times, _BATCH))
    resamples = (copies for drawn in batches for copies in count_copies(drawn, len(groups)))
    found = replicates(estimator, resamples, whole).dropna()
    variances = found.var() if np.bincount(group).min() > 1 else found.var() * np.nan
    return {name: Estimate(float(whole[name]), float(variances[name])) for name in whole}, len(found)


def random_numbers(survey: Step, name: str, is_common: bool = False) -> np.random.Generator:
    """Regions draw alike what they have in common, and apart all else, so their replicates can be added."""
    options = survey.settings.biomass_options.bootstrap
    assert options is not None
    return np.random.default_rng([options.seed, *f"{name}/{'' if is_common else survey.region}".encode()])


def resample(units: pd.Series, rng: np.random.Generator, times: int) -> Iterator[Floats]:
    """How often each row's unit is drawn, in each resample. A row with no unit always counts once."""
    unit_of_row, names = pd.factorize(units, sort=True)
    for _ in range(times):
        drawn = np.bincount(rng.integers(len(names) or 1, size=len(names)), minlength=len(names))
        yield np.append(drawn, 1.0)[unit_of_row]


def resample_transects(survey: Step, transects: pd.DataFrame, times: int) -> Iterator[Floats]:
    """Within strata, and from the survey's whole list, so that the eggs and the adults get the same ones."""
    listed = survey.tables["transects"].set_index("transect")["stratum"].sort_index()
    stratum = pd.factorize(listed, use_na_sentinel=False)[0]
    place, rng = listed.index.get_indexer(transects.index), random_numbers(survey, "transects")
    for _ in range(times):
        yield count_copies(draw_within(stratum, 1, rng), len(listed))[0, place]


def changes(table: pd.DataFrame, whole: Mapping[str, float]) -> Any:
    """Whether each replicate differs from the estimate. A unit that changes nothing is not in the sample."""
    estimates = np.array([whole[name] for name in table], dtype=float)
    return ~np.isclose(table.to_numpy(), estimates, rtol=1e-12, atol=0, equal_nan=True).all(axis=1)


class Sample:
    def __init__(self, survey: Step, **tables: pd.DataFrame | None) -> None:
        self.survey = survey
        #: Every row counts once.
        self.once = Copies(**{name: np.ones(len(x)) for name, x in tables.items() if x is not None})

    def _with(self, **copies: Any) -> Copies:
        return Copies(**vars(self.once) | {name: np.asarray(x, dtype=float) for name, x in copies.items()})

    def _jackknife(
        self, estimator: Estimator, whole: Mapping[str, float], units: Sequence[Label], **unit_of_row: Any
    ) -> pd.DataFrame:
        """The estimates without each unit. `unit_of_row` names the unit of each row, by table."""
        labels = {table: np.asarray(names, dtype=object) for table, names in unit_of_row.items()}
        subsets = (
            self._with(**{table: names != unit for table, names in labels.items()}) for _, _, unit, _ in units
        )
        table = replicates(estimator, subsets, whole)
        table.index = pd.MultiIndex.from_tuples(list(units), names=LABELS)
        return table[changes(table, whole)]

    @property
    def _options(self) -> Bootstrap:
        options = self.survey.settings.biomass_options.bootstrap
        assert options is not None
        return options
