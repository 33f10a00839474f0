"""Biomass week by week, from eggs per volume and hydrated females (Somerton)."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import chdtrc, stdtrit

from depmlib._notebook.geometry import nearest_three
from depmlib._notebook.pages.weekly import notes_on
from depmlib._notebook.statistics.ratio import ratio_estimate
from depmlib._older.methods.fish import flag, is_mature_female, is_random
from depmlib._shared.estimate import lognormal_spread
from depmlib._shared.quantities import GRAMS_PER_TONNE

#: Each biomass, with the spawning proportion that gives it.
STOCKS = {"B": "R", "B_commercial": "R_commercial"}


def weekly_production(stations: pd.DataFrame) -> pd.DataFrame:
    """P = Σ D V and its variance for each date, from stations with an egg `count`. Eq. 2 and 7.

    With fewer than three stations the variance is unknown. `feeding_larvae` are summed the same way.

    >>> stations = pd.DataFrame({"time": pd.Timestamp("2021-01-07"), "count": [1.0, 2.0, 3.0]})
    >>> stations[["volume_m3", "stratum_volume_m3"]] = 1.0, 10.0
    >>> weekly_production(stations)[["P", "P_variance"]].values.tolist()
    [[60.0, 300.0]]
    """
    rows = {}
    for date, day in stations.groupby(stations["time"].dt.floor("D")):
        sampled, volume = day["volume_m3"].to_numpy(float), day["stratum_volume_m3"].to_numpy(float)
        density = day["count"].to_numpy(float) / sampled
        variance = volume**2 @ density[nearest_three(day)].var(axis=1, ddof=1) if len(day) >= 3 else np.nan
        rows[date] = {
            "stations": len(day),
            "volume_m3": volume.sum(),
            "P": volume @ density,
            "P_variance": variance,
        }
        if "feeding_larvae" in day:
            rows[date]["feeding_larvae"] = volume @ (day["feeding_larvae"].to_numpy(float) / sampled)
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("date")


def production_between_lines(stations: pd.DataFrame) -> pd.DataFrame:
    """Each date's `lines` of stations, and the variance of P among them, `P_line_variance`.

    Neighbours share a patch of eggs, so they differ less than the bay does. The lines are the stations'
    `transect`s if all have one and there are two or more (`lines_named`); otherwise the n stations are cut,
    in the order of the tows, into √n runs and at least three. With fewer stations the variance is unknown.
    `P_line_df` is one less than the lines, or (Σe²)² / Σe⁴ of their residuals if a few carry the variance.

    >>> stations = pd.DataFrame({"time": pd.Timestamp("2021-01-07"), "count": [1.0, 1.0, 3.0, 3.0]})
    >>> stations = stations.assign(volume_m3=1.0, stratum_volume_m3=10.0, transect=list("aabb"))
    >>> production_between_lines(stations).round(6).values.tolist()
    [[2, True, 1600.0, 1.0]]
    """
    rows, ordered = {}, stations.sort_values("time", kind="stable")
    for date, day in ordered.groupby(ordered["time"].dt.floor("D")):
        n = len(day)
        line = pd.factorize(day["transect"])[0] if "transect" in day else np.full(n, -1)
        if not (named := bool(line.min() == 0 < line.max())):
            line = np.arange(n) * max(round(n**0.5), min(n, 3)) // n
        count, sampled, volume = (day[x].to_numpy(float) for x in ("count", "volume_m3", "stratum_volume_m3"))
        eggs, water = (pd.Series(np.bincount(line, x)) for x in (count / sampled * volume, volume))
        mean = ratio_estimate(eggs / water, water)
        squares = mean.residuals.to_numpy() ** 2
        carrying = squares.sum() ** 2 / (squares @ squares) if squares.any() else np.inf
        variance = mean.estimate.scaled(volume.sum()).variance if n >= 3 else None
        rows[date] = (len(water), named, variance, float(min(len(water) - 1, carrying)))
    columns = ["lines", "lines_named", "P_line_variance", "P_line_df"]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=columns)
    return table.astype({"P_line_variance": float}).rename_axis("date")


def hydrated_means(fish: pd.DataFrame) -> pd.DataFrame:
    """Each trawl's F (eggs per gram of hydrated female), R and `R_commercial`. Eq. 3-4.

    `fish` comes from `correct_weights`.
    """
    fish = fish[is_random(fish)]
    hydrated = is_mature_female(fish) & flag(fish["hydrated"])
    counted = hydrated & fish["batch_fecundity"].notna() & fish["corrected_g"].notna()

    def total(column: str, rows: pd.Series) -> pd.Series:
        return fish[column].where(rows).groupby(fish["trawl"]).sum()

    spawning = total("filled_g", hydrated)
    return pd.DataFrame(
        {
            "F": total("batch_fecundity", counted) / total("corrected_g", counted),
            "R": spawning / total("filled_g", flag(fish["mature"])),
            "R_commercial": spawning / fish.groupby("trawl")["filled_g"].sum(),
        }
    )


def _in_window(time: pd.Series, dates: pd.DatetimeIndex, window_weeks: int) -> NDArray[np.bool_]:
    """Whether each trawl (columns) is near each date (rows)."""
    apart = np.abs(dates.to_numpy()[:, None] - time.dt.floor("D").to_numpy())
    return np.asarray(apart <= np.timedelta64(7 * window_weeks // 2, "D"))


def moving_counts(
    trawls: pd.DataFrame, time: pd.Series, dates: pd.DatetimeIndex, window_weeks: int
) -> pd.DataFrame:
    """How many trawls are behind each of `moving_means`, as `F_trawls` and so on."""
    near = _in_window(time.reindex(trawls.index), dates, window_weeks)
    return pd.DataFrame(near @ trawls.notna().to_numpy(int), dates, trawls.columns).add_suffix("_trawls")


def moving_means(
    trawls: pd.DataFrame, time: pd.Series, dates: pd.DatetimeIndex, window_weeks: int
) -> pd.DataFrame:
    """The mean of each column over the trawls near each date, and the variance of that mean. Eq. 8."""
    near = _in_window(time.reindex(trawls.index), dates, window_weeks)
    result = pd.DataFrame({"trawls": near.sum(axis=1)}, dates)
    for name, values in trawls.items():
        window = pd.DataFrame(np.where(near, values.to_numpy(float), np.nan), dates)
        result[name], result[f"{name}_variance"] = window.mean(axis=1), window.sem(axis=1) ** 2
    return result


def weekly_biomass(weeks: pd.DataFrame) -> pd.DataFrame:
    """Add B = P / (F R) in tonnes, its variance, bias and 95% limits, for both stocks. Eq. 1, 5-6.

    `weeks` joins `weekly_production` and `moving_means`. Where a figure is missing, `note` says why.
    """
    weeks = weeks.copy()
    for B, R in STOCKS.items():
        fecundity = weeks["F"] * weeks[R] * GRAMS_PER_TONNE
        fecundity = fecundity.where(fecundity > 0)
        adult = weeks["F_variance"] / weeks["F"] ** 2 + weeks[f"{R}_variance"] / weeks[R] ** 2
        weeks[B] = weeks["P"] / fecundity
        weeks[f"{B}_variance"] = weeks["P_variance"] / fecundity**2 + weeks[B] ** 2 * adult
        weeks[f"{B}_bias"] = weeks[B] * adult
        spread = lognormal_spread(weeks[f"{B}_variance"] / weeks[B] ** 2)
        weeks[f"{B}_lower"], weeks[f"{B}_upper"] = weeks[B] / spread, weeks[B] * spread
    return weeks.assign(note=notes_on(weeks))


def quoted_intervals(weeks: pd.DataFrame) -> pd.DataFrame:
    """Each biomass's `_quoted_variance`, `_cv`, `_df`, `_lower` and `_upper`: the interval that covers.

    P's variance is the one between lines, and the log-normal limits take Student's t with Satterthwaite's
    degrees of freedom. `weeks` is `weekly_biomass` with `production_between_lines` and `moving_counts`.
    """
    weeks = weekly_biomass(weeks.assign(P_variance=weeks["P_line_variance"]))
    quoted: dict[str, pd.Series] = {}
    for B, R in STOCKS.items():
        dfs = {"P": weeks["P_line_df"], "F": weeks["F_trawls"] - 1, R: weeks[f"{R}_trawls"] - 1}
        terms = {name: weeks[f"{name}_variance"] / weeks[name] ** 2 for name in dfs}
        cv_squared = weeks[f"{B}_variance"] / weeks[B] ** 2
        df = cv_squared**2 / sum(terms[name] ** 2 / own for name, own in dfs.items())
        spread = lognormal_spread(cv_squared, stdtrit(df, 0.975)).mask(cv_squared == 0, 1.0)
        fields = {"variance": weeks[f"{B}_variance"], "cv": cv_squared**0.5, "df": df}
        fields |= {"lower": weeks[B] / spread, "upper": weeks[B] * spread}
        quoted |= {f"{B}_quoted_{field}": column for field, column in fields.items()}
    return pd.DataFrame(quoted)


def segregation_tests(fish: pd.DataFrame) -> pd.DataFrame:
    """χ² tests that trawls hold the same mix of two kinds of fish. An impossible test is left out."""
    fish = fish[is_random(fish)]
    female = is_mature_female(fish)
    hydrated = female & flag(fish["hydrated"])
    pairs = {
        "Hydrated against other mature females": (hydrated, female & flag(~fish["hydrated"])),
        "Hydrated females against mature males": (hydrated, (fish["sex"] == "male") & flag(fish["mature"])),
        "Juveniles against adults": (flag(~fish["mature"]), flag(fish["mature"])),
    }
    rows = []
    for name, kinds in pairs.items():
        counts = np.column_stack([kind.groupby(fish["trawl"]).sum() for kind in kinds])
        counts = counts[counts.any(axis=1)]
        if len(counts) > 1 and counts.any(axis=0).all():
            expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
            statistic, df = float(((counts - expected) ** 2 / expected).sum()), len(counts) - 1
            rows.append((name, statistic, df, float(chdtrc(df, statistic))))
    return pd.DataFrame(rows, columns=["test", "chi_squared", "df", "p_value"])


def weekly_catch(catches: pd.DataFrame, dates: pd.DatetimeIndex) -> pd.Series:
    """Tonnes landed within three days of each date. Each landing counts once, for the nearest date."""
    catches = catches.dropna(subset=["date", "catch_t"])
    landed = catches["date"].dt.floor("D").astype(dates.dtype)
    week = dates.get_indexer(landed, method="nearest", tolerance=pd.Timedelta(days=3))
    return pd.Series(catches["catch_t"].groupby(week).sum().reindex(range(len(dates))).to_numpy(), dates)


def larval_survival(weeks: pd.DataFrame) -> pd.Series:
    """Feeding larvae over the eggs of the survey a week (4 to 10 days) before."""
    gap = weeks.index.to_series().diff().dt.days
    return weeks["feeding_larvae"] / weeks["P"].shift().where(lambda eggs: (eggs > 0) & gap.between(4, 10))
