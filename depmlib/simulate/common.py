"""What the simulators of all designs share."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from depmlib._shared.estimate import Floats, Integers

YEAR = 2021
#: A survey's tables, the sections of its parameter file, and the truth by quantity.
Made = tuple[dict[str, pd.DataFrame], dict[str, Any], dict[str, float]]


@dataclass(frozen=True)
class Plan:
    """The arguments of `simulate_survey`, with every default filled in."""

    rng: np.random.Generator
    truth: dict[str, float]
    trawls: int
    transect_cv: float
    station_cv: float
    effort: int

    def effect(self, cv: float, size: int | tuple[int, ...], share: float = 1.0) -> Floats:
        """Log-normal factors with a mean of 1, and `share` of the log variance that gives this CV."""
        variance = share * math.log1p(cv**2)
        return self.rng.lognormal(-variance / 2, math.sqrt(variance), size)

    def fraction(self, mean: float | Floats, concentration: float, size: int) -> Floats:
        """Beta variates, with a variance of mean (1 − mean) / (1 + concentration)."""
        mean = np.clip(mean, 1e-9, 1 - 1e-9)
        return self.rng.beta(mean * concentration, (1 - mean) * concentration, size)


def names(prefix: str, n: int) -> Any:
    """Identifiers that sort in the order of their numbers.

    >>> list(names("T", 10))[::9]
    ['T01', 'T10']
    """
    width = len(str(n))
    return pd.array([f"{prefix}{i:0{width}}" for i in range(1, n + 1)], dtype="str")


def codes(labels: list[str | None], index: Any) -> Any:
    """A text column that has the label at each index; None is a blank."""
    return pd.array(labels, dtype="str")[np.asarray(index, dtype=np.intp)]


def order_of_visits(line: Integers, place: Integers) -> Integers:
    """Each station's turn, for a ship that goes out along one line and back along the next.

    >>> order_of_visits(np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1])).tolist()
    [0, 1, 3, 2]
    """
    on_line = place.max() + 1
    homeward = line % 2 == 1
    return np.asarray(line * on_line + np.where(homeward, on_line - 1 - place, place))


def times(first_day: str, hours: NDArray[np.number]) -> Any:
    """The times, to the minute, this many hours after midnight of a day (MM-DD) in `YEAR`."""
    return np.datetime64(f"{YEAR}-{first_day}", "us") + np.round(hours * 60).astype("timedelta64[m]")
