"""What all kinds of doubt share. No heavy imports."""

import math
from typing import Any

from depmlib._shared.findings import Check, finding

#: A difference counts at this many standard errors: a good survey meets dozens of tests, and must pass all.
CLEAR = 3.5


def doubt(key: str, about: str = "", /, **values: Any) -> Check:
    """A failed doubt, with the words under `checks.<key>`."""
    return finding(key, "doubt", False, about, **values)


def apart(first: float, second: float) -> float:
    """How many times the smaller of two amounts the larger is.

    >>> apart(2, 8), apart(8, 2), apart(0, 1)
    (4.0, 4.0, inf)
    """
    low, high = sorted((first, second))
    return high / low if low > 0 else math.inf
