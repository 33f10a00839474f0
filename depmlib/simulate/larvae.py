"""Day and night tows for larvae, which avoid the net more as they grow, and more by day."""

import numpy as np
import pandas as pd

from depmlib.simulate.common import Made, Plan, codes, names, times

TRUTH = {"catch_B": 0.41, "catch_C": 0.15}
TRAWLS = 0
_LINES, _TOWS_ON_LINE, _MODAL_LARVAE_M2 = 70, 10, 12.0
_LENGTHS_MM, _MODE_MM = np.arange(2.75, 18), 6.75
#: Below the mode, larvae slip through the mesh: the catch falls at this rate for each mm.
_ESCAPE = 0.3


def make(plan: Plan) -> Made:
    rng, lines = plan.rng, _LINES * plan.effort
    line, place = np.divmod(np.arange(lines * _TOWS_ON_LINE), _TOWS_ON_LINE)
    n = len(line)
    hours = np.sort(rng.uniform(0, 24 * 360, lines))[line].round() + 3 * place
    day = (hours % 24 >= 6) & (hours % 24 < 18)
    tows = pd.DataFrame(
        {
            "tow": names("B", n),
            "time": times("01-01", hours),
            "period": codes(["night", "day"], day),
            "sampled_m2": rng.uniform(2.6, 4.4, n).round(2),
            "temperature_c": rng.normal(15.5, 1, n).round(1),
        }
    )
    x = _LENGTHS_MM - _MODE_MM
    rate = np.where(x < 0, -_ESCAPE, plan.truth["catch_B"] + plan.truth["catch_C"] * day[:, None])
    # Half of a tow's patchiness is common to all its lengths.
    patches = plan.effect(plan.transect_cv, lines)[line] * plan.effect(plan.station_cv, n, 0.5)
    at_mode = _MODAL_LARVAE_M2 * tows["sampled_m2"].to_numpy() * patches
    counts = rng.poisson(at_mode[:, None] * np.exp(-rate * x) * plan.effect(plan.station_cv, rate.shape, 0.5))
    tow, length = np.nonzero(counts)
    larvae = pd.DataFrame(
        {"tow": tows["tow"].array[tow], "length_mm": _LENGTHS_MM[length], "count": counts[tow, length] * 1.0}
    )
    sections = {"catch_curves": {"modal_length_mm": _MODE_MM, "max_length_mm": 15.75}}
    return {"larval_tows": tows, "larvae": larvae}, sections, plan.truth | {"catch_A": 1.0}
