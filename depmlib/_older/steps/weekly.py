"""The steps from a season of weekly tows and trawls to the biomass on each date."""

import math

import pandas as pd

from depmlib._notebook import checks, plots
from depmlib._notebook.step import Step
from depmlib._older.methods import weekly as method
from depmlib._older.methods.fish import correct_weights, weight_lines
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate
from depmlib._shared.words import entry, word

_FIRST_COLUMNS = ["P", "F", "R", "B", "B_variance", "B_bias", "B_commercial"]


def _titles(*columns: str) -> dict[str, str]:
    return {column: word(f"weekly.panels.{column}") for column in columns}


def _latest(weeks: pd.DataFrame) -> pd.Series:
    return weeks[weeks["B"].notna()].iloc[-1]


def weekly_stations(survey: Step) -> pd.DataFrame:
    """The stations that can be used, each with its `count` of eggs and their `density` per m³."""
    stations, eggs, purpose = survey.tables["stations"], survey.tables["eggs"], word("weekly.production")
    counted = survey.usable("eggs", eggs, ["count"], purpose)
    raised = counted["count"] * counted.get("subsample_factor", pd.Series(1.0, counted.index)).fillna(1)
    # A station with no row has no eggs; one whose count is blank is unknown.
    unknown = stations["station"].isin(eggs.loc[eggs["count"].isna(), "station"])
    count = stations["station"].map(raised.groupby(counted["station"]).sum()).fillna(0).mask(unknown)
    needed = ["time", "count", "volume_m3", "stratum_volume_m3"]
    stations = survey.usable("stations", stations.assign(count=count), needed, purpose)
    if stations.empty:
        raise EstimationError(
            "no usable stations", "each lacks its time, its count or one of its two volumes"
        )
    if not stations["count"].any():
        raise EstimationError("no eggs", "no station has an egg, so there is no production to estimate")
    stations["density"] = stations["count"] / stations["volume_m3"]
    survey.fact(stations=len(stations), eggs_counted=stations["count"].sum())
    survey.show("weekly_stations", stations.drop(columns="row"))
    if survey._folder and stations.reindex(columns=["latitude", "longitude"]).notna().all(axis=1).any():
        places = stations.groupby(["latitude", "longitude"])["density"].mean().reset_index()
        figure = plots.survey_map(
            places, places["density"], word("weekly.per_m3"), trawls=survey.tables["trawls"]
        )
        survey.figure("map", figure, word("figures.weekly-map"))
    return stations


def weekly_eggs(survey: Step, stations: pd.DataFrame) -> pd.DataFrame:
    """Each date's egg production P, with its variance among neighbours and between lines."""
    production, lines = method.weekly_production(stations), method.production_between_lines(stations)
    named = int(lines.pop("lines_named").sum())
    production = production.join(lines)
    survey.fact(dates=len(production), first_tow=production.index[0], last_tow=production.index[-1])
    survey.fact(weekly_dates_with_transects=named)
    survey.explain("weekly_eggs", dates=len(production), named=named)
    survey.show("weekly_production", production)
    survey.check(checks.same_volume(production["volume_m3"]))
    return production


def weekly_trawls(survey: Step) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The fish with their corrected weights, and each trawl's F, R, `R_commercial` and `time`."""
    fish = survey.usable("fish", survey.tables["fish"], ["trawl"], word("weekly.any_estimate"))
    log = survey.usable("trawls", survey.tables["trawls"], ["time"], word("weekly.any_week"))
    lines = weight_lines(fish)
    fish = correct_weights(fish, lines)
    hydrated = fish[fish["hydrated"].fillna(False)]
    survey.explain("weekly_hydration", line=lines and lines[0], females=len(hydrated))
    survey.check(checks.hydration_correction(fish))
    survey.usable("fish", fish, ["filled_g", "mature"], "R")
    survey.usable("fish", hydrated, ["batch_fecundity", "corrected_g"], "F")
    trawls = method.hydrated_means(fish).join(log.set_index("trawl")["time"])
    survey.fact(trawls=len(trawls), fish=len(fish))
    survey.show("weekly_trawls", trawls)
    return fish, trawls


def weekly_window(survey: Step, production: pd.DataFrame, trawls: pd.DataFrame) -> pd.DataFrame:
    """`production` with the means of F and R over the trawls near each date."""
    assert survey.settings.weekly
    width = survey.settings.weekly.window_weeks
    window = trawls.drop(columns="time"), trawls["time"], production.index, width
    means = method.moving_means(*window).join(method.moving_counts(*window))
    survey.explain("weekly_window", days=7 * width // 2)
    survey.show("weekly_window", means)
    weeks = production.join(means)
    bands = weeks[["P", "F", "R"]].copy()
    for name, variance in (("P", "P_line_variance"), ("F", "F_variance"), ("R", "R_variance")):
        margin = 2 * weeks[variance] ** 0.5
        bands[f"{name}_lower"], bands[f"{name}_upper"] = weeks[name] - margin, weeks[name] + margin
    bands[["P", "P_lower", "P_upper"]] /= 1e6
    survey.draw("weekly-parameters", plots.weekly_series, bands, _titles("P", "F", "R"))
    return weeks


def weekly_biomasses(survey: Step, weeks: pd.DataFrame) -> pd.DataFrame:
    """`weeks` with both biomasses, Somerton's variance and bias, and the intervals to quote."""
    weeks = method.weekly_biomass(weeks)
    survey.check(checks.every_week(weeks["note"]))
    if weeks["B"].isna().all():
        raise EstimationError(weeks["note"].mode()[0], "no date has a biomass; widen `weekly.window_weeks`")
    weeks = weeks.join(method.quoted_intervals(weeks))
    latest = _latest(weeks)
    survey.explain("weekly_biomass", date=latest.name, week=latest, known=latest["B_quoted_df"] > 0)
    notes = weeks["note"].map(lambda note: entry(f"weekly.notes.{note}", note))
    survey.show("weekly", weeks.assign(P=weeks["P"] / 1e6, note=notes))
    return weeks


def weekly_shortcut(survey: Step, weeks: pd.DataFrame, F: float, R: float) -> None:
    """Show how well the biomass from the long-term F and R follows the weekly one."""
    explained = {}
    for B in method.STOCKS:
        varies = weeks[B].nunique() > 2 and weeks.loc[weeks[B].notna(), "P"].nunique() > 1
        explained[f"{B}_explained"] = weeks[B].corr(weeks[f"{B}_long_term"]) ** 2 if varies else None
    survey.fact(**explained)
    survey.explain("weekly_shortcut", F=F, R=R, **explained)
    limits = {f"{B}_{end}": weeks[f"{B}_quoted_{end}"] for B in method.STOCKS for end in ("lower", "upper")}
    beside = {"B": ("B_long_term", word("weekly.panels.B_long_term"))}
    survey.draw(
        "weekly-biomass", plots.weekly_series, weeks.assign(**limits), _titles(*method.STOCKS), beside
    )


def weekly_segregation(survey: Step, fish: pd.DataFrame) -> pd.DataFrame:
    """The χ² tests that all trawls hold the same mix of two kinds of fish."""
    tests = method.segregation_tests(fish)
    survey.explain("weekly_segregation", tests=len(tests))
    survey.show("segregation", tests.assign(test=[word(f"weekly.mixes.{name}") for name in tests["test"]]))
    return tests


def weekly_rates(survey: Step, weeks: pd.DataFrame, stations: pd.DataFrame) -> pd.DataFrame:
    """`weeks` with the exploitation rate if there are catches, and the survival of larvae if counted."""
    weeks = weeks.copy()
    if "catches" in survey.tables:
        needed, purpose = ["date", "catch_t"], word("weekly.exploitation")
        weeks["catch_t"] = method.weekly_catch(
            survey.usable("catches", survey.tables["catches"], needed, purpose), weeks.index
        )
        weeks["exploitation_rate"] = weeks["catch_t"] / weeks["B_commercial"].where(weeks["B_commercial"] > 0)
        survey.explain("weekly_exploitation")
        survey.draw("weekly-catch", plots.weekly_series, weeks, _titles("catch_t", "exploitation_rate"))
    if "feeding_larvae" in weeks:
        survey.usable("stations", stations, ["feeding_larvae"], word("weekly.survival"))
        weeks["survival_index"] = method.larval_survival(weeks)
        weeks["larvae_per_gram"] = weeks["F"] * weeks["R"] * weeks["survival_index"]
        survey.explain("weekly_survival")
        survey.draw("weekly-larvae", plots.weekly_series, weeks, _titles("survival_index", "larvae_per_gram"))
    rates = weeks.filter(
        ["catch_t", "exploitation_rate", "feeding_larvae", "survival_index", "larvae_per_gram"]
    )
    if rates.empty:
        survey.explain("weekly_no_rates")
    survey.show("weekly_rates", rates)
    return weeks


def weekly_results(survey: Step, weeks: pd.DataFrame) -> None:
    """Record the latest biomasses and the mean over the dates, and write `weekly.csv`."""
    survey.publish("weekly", weeks[[*_FIRST_COLUMNS, *weeks.columns.drop(_FIRST_COLUMNS)]])
    known, latest = weeks[weeks["B"].notna()], _latest(weeks)
    for B in method.STOCKS:
        variance, df = (
            x if math.isfinite(x) else None for x in latest[[f"{B}_quoted_variance", f"{B}_quoted_df"]]
        )
        survey.record(f"{B}_latest", Estimate(latest[B], variance, df))
    survey.record("B_weekly_mean", Estimate(known["B"].mean()), "computed")
    variances = {"P": "P_line_variance", "F": "F_variance", "R": "R_variance"}
    terms = pd.Series({name: (known[column] / known[name] ** 2).mean() for name, column in variances.items()})
    survey.fact(
        latest_date=latest.name,
        week_before={"date": known.index[-2], "B": known["B"].iloc[-2]} if len(known) > 1 else None,
        weekly_range=[known["B"].min(), known["B"].max()],
        weekly_shares=(terms / terms.sum(skipna=False)).dropna().to_dict(),
    )
