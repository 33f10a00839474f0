"""A year of weekly surveys of a small bay, with a biomass that follows the seasons."""

import numpy as np
import pandas as pd

from depmlib.simulate.common import Made, Plan, codes, names, times

#: F is in eggs per gram of hydrated female, and R is their share of the mature weight.
TRUTH = {"B_weekly_mean": 3.0, "F": 540.0, "R": 0.3}
TRAWLS = 68
_WEEKS, _LINES, _STATIONS_ON_LINE, _BAY_M3 = 52, 13, 3, 1.7e8
_FISH_IN_TRAWL, _ADULT_G, _JUVENILE_G, _JUVENILE_SHARE, _HYDRATION = 60, 0.88, 0.35, 0.25, 1.12


def _fish(plan: Plan, trawls: pd.DataFrame) -> pd.DataFrame:
    rng, shoals = plan.rng, len(trawls)
    trawl = np.repeat(np.arange(shoals), _FISH_IN_TRAWL)
    n = len(trawl)
    mature = rng.random(n) >= plan.fraction(_JUVENILE_SHARE, 12, shoals)[trawl]
    hydrated = mature & (rng.random(n) < plan.fraction(plan.truth["R"], 12, shoals)[trawl])
    female = hydrated | (mature & (rng.random(n) < 0.3))
    weight = np.where(mature, _ADULT_G, _JUVENILE_G) * plan.effect(0.1, shoals)[trawl] * plan.effect(0.15, n)
    free = weight * rng.uniform(0.94, 0.98, n)
    batch = plan.truth["F"] * weight * plan.effect(0.08, shoals)[trawl] * plan.effect(0.15, n)
    return pd.DataFrame(
        {
            "trawl": trawls["trawl"].array[trawl],
            "sex": codes(["unknown", "male", "female"], mature * 1 + female),
            "mature": pd.array(mature, dtype="boolean"),
            "hydrated": pd.array(hydrated, dtype="boolean"),
            "weight_g": (weight * np.where(hydrated, _HYDRATION, 1.0)).round(3),
            "ovary_free_weight_g": np.where(female, free.round(3), np.nan),
            "batch_fecundity": np.where(hydrated & (rng.random(n) < 0.8), np.ceil(batch - 0.5), np.nan),
        }
    )


def make(plan: Plan) -> Made:
    rng, truth, lines = plan.rng, plan.truth, _LINES * plan.effort
    B = truth["B_weekly_mean"] * (1 + 0.6 * np.sin(2 * np.pi * np.arange(_WEEKS) / _WEEKS))
    P = B * 1e6 * truth["F"] * truth["R"]
    each_week = lines * _STATIONS_ON_LINE
    week, place = np.divmod(np.arange(_WEEKS * each_week), each_week)
    n = len(week)
    volume = rng.uniform(1, 3, each_week)
    stations = pd.DataFrame(
        {
            "station": names("S", n),
            "time": times("01-07", 168 * week + 7 + 5 * place / each_week),
            "volume_m3": rng.uniform(6, 13, n).round(1),
            "stratum_volume_m3": (_BAY_M3 * volume / volume.sum()).round()[place],
        }
    )
    patches = np.repeat(plan.effect(plan.transect_cv, _WEEKS * lines), _STATIONS_ON_LINE)
    density = P[week] / _BAY_M3 * patches * plan.effect(plan.station_cv, n)
    count = rng.poisson(density * stations["volume_m3"].to_numpy()) * 1.0
    fished = np.linspace(0, _WEEKS, plan.trawls, endpoint=False).astype(int)
    trawls = pd.DataFrame({"trawl": names("T", plan.trawls), "time": times("01-07", 168.0 * fished + 17)})
    tables = {
        "stations": stations,
        "eggs": pd.DataFrame({"station": stations["station"], "count": count}),
        "trawls": trawls,
        "fish": _fish(plan, trawls),
    }
    dates = times("01-07", 168.0 * np.arange(_WEEKS)).astype("datetime64[D]")
    weeks = {
        f"weekly.{date}.{name}": float(value)
        for name, values in (("P", P), ("B", B))
        for date, value in zip(dates, values, strict=True)
    }
    return tables, {"weekly": {"window_weeks": 5}}, truth | {"B_latest": float(B[-1])} | weeks
