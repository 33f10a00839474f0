"""From staged eggs to the density of each night's cohort."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from depmlib._shared.errors import EstimationError

_EPOCH = pd.Timestamp("2000-01-01")
_HOUR = pd.Timedelta(hours=1)


def stage_exponential_ages(
    temperature_c: pd.Series, stages: Mapping[int, tuple[float, float]]
) -> pd.DataFrame:
    """Mean age in hours, exp(a − b T), by station and stage. Armstrong et al. (1988) eq. 4.

    >>> stage_exponential_ages(pd.Series([18.0]), {10: (6.215, 0.1298)}).round(1).iat[0, 0].item()
    48.4
    """
    return pd.DataFrame({stage: np.exp(a - b * temperature_c) for stage, (a, b) in sorted(stages.items())})


def log_temperature_ages(temperature_c: pd.Series, stages: Mapping[int, tuple[float, float]]) -> pd.DataFrame:
    """Age in hours, exp(a − b ln T), by station and stage.

    >>> log_temperature_ages(pd.Series([10.0]), {1: (6.902, 1.313)}).round(1).iat[0, 0].item()
    48.4
    """
    if (frozen := temperature_c <= 0).any():
        raise EstimationError(
            "no age at this temperature",
            f"station {frozen.idxmax()} is at {temperature_c[frozen].iloc[0]:g} °C, and the model takes the "
            "logarithm of `temperature_c`; correct it, or leave it blank",
        )
    return stage_exponential_ages(np.log(temperature_c), stages)


def power_ages(
    temperature_c: pd.Series, stages: Sequence[int], a: float, b: float, c: float, d: float
) -> pd.DataFrame:
    """Mean age in hours, a exp(−(b T + c i)) i^d, by station and stage i.

    >>> power_ages(pd.Series([15.0]), [2], a=10, b=0, c=0, d=2).iat[0, 0].item()
    40.0
    """
    return pd.DataFrame({i: a * np.exp(-(b * temperature_c + c * i)) * i**d for i in sorted(stages)})


def spawning_nights(
    eggs: pd.DataFrame, tow_time: pd.Series, mean_ages: pd.DataFrame, earliest_spawning_hour: float
) -> pd.DataFrame:
    """Give each stage's eggs the night on which they were spawned.

    `tow_time` and `mean_ages` are indexed by station. Eggs of a stage or station that `mean_ages`
    lacks are left out. `night` is the date on which the night began.
    """
    station = mean_ages.index.get_indexer(eggs["station"])
    stage = mean_ages.columns.get_indexer(eggs["stage"])
    known = (station >= 0) & (stage >= 0)
    aged = eggs.loc[known, ["station", "stage", "count"]]
    aged["mean_age_h"] = mean_ages.to_numpy()[station[known], stage[known]]
    aged["spawned"] = tow_time.reindex(aged["station"]).to_numpy() - aged["mean_age_h"] * _HOUR
    aged["night"] = (aged["spawned"] - earliest_spawning_hour * _HOUR).dt.floor("D")
    return aged.assign(spawned=aged["spawned"].dt.floor("min"))


def cohorts(
    aged: pd.DataFrame,
    tow_time: pd.Series,
    mean_ages: pd.DataFrame,
    spawning_hour: float,
    earliest_spawning_hour: float,
) -> pd.DataFrame:
    """One row for each station and each night whose eggs could still be in the water.

    A cohort's `age_h` runs from that night's spawning hour to the tow, and is at most the mean age
    of the oldest stage. Its `count` is 0 where none of its eggs were caught, and unknown (NaN) where
    that of one of its stages is.
    """
    peak = earliest_spawning_hour + (spawning_hour - earliest_spawning_hour) % 24
    # Whole seconds keep an age that is exactly on a limit from slipping across it by rounding.
    seconds = ((tow_time.reindex(mean_ages.index) - _EPOCH).dt.total_seconds() - peak * 3600).round()
    oldest = mean_ages.iloc[:, -1].to_numpy()
    last_night, youngest = np.divmod(seconds.to_numpy(float), 86400)
    nights_back = np.arange(int(np.max(oldest, initial=0) // 24) + 1)
    age = (youngest[:, None] + 86400 * nights_back) / 3600
    station, back = np.nonzero(age <= oldest[:, None])
    night = _EPOCH + pd.to_timedelta(last_night[station] - back, unit="D")
    rows = pd.DataFrame({"station": mean_ages.index[station], "night": night, "age_h": age[station, back]})
    caught = aged.groupby(["station", "night"])["count"].sum(skipna=False)
    keys = pd.MultiIndex.from_frame(rows[["station", "night"]])
    rows["count"] = caught.reindex(keys, fill_value=0.0).to_numpy(float)
    return rows


def egg_densities(
    rows: pd.DataFrame, stations: pd.DataFrame, min_age_h: float | None = None, max_age_h: float | None = None
) -> pd.DataFrame:
    """The rows to fit: those of `stations` (indexed by station) with a count, within the age limits.

    Adds `exposure_m2`, `density` (eggs per m² per day of spawning) and the station's `area_km2`
    and `transect`. A row with a `duration_h` covers a stage, and is scaled to 24 hours.

    >>> stations = pd.DataFrame({"sampled_m2": [0.05], "area_km2": [100.0]}, ["a"])
    >>> rows = pd.DataFrame({"station": ["a"], "age_h": [10.0], "duration_h": [12.0], "count": [3.0]})
    >>> egg_densities(rows, stations)["density"].tolist()
    [120.0]
    """
    within = rows["age_h"].between(min_age_h or 0, np.inf if max_age_h is None else max_age_h)
    kept = rows[within & rows["count"].notna() & rows["station"].isin(stations.index)]
    at = stations.loc[kept["station"]]
    days = kept["duration_h"].fillna(24).to_numpy() / 24 if "duration_h" in kept else 1.0
    result = kept[["station", "age_h", "count"]].assign(
        exposure_m2=at["sampled_m2"].to_numpy() * days,
        density=lambda frame: frame["count"] / frame["exposure_m2"],
        area_km2=at["area_km2"].to_numpy(),
    )
    if "transect" in at:
        result["transect"] = at["transect"].array
    return result.sort_values(["station", "age_h", "count"], ignore_index=True)
