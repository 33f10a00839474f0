"""The steps from a season of weekly tows and trawls to the biomass on each date."""

import pandas as pd

from depmlib._notebook import checks, plots
from depmlib._notebook.pages import weekly as pages
from depmlib._notebook.step import Step
from depmlib._older.methods import weekly as method
from depmlib._older.methods.fish import correct_weights, weight_lines
from depmlib._shared.words import word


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
    stations["density"] = stations["count"] / stations["volume_m3"]
    pages.stations(survey, stations, eggs)
    return stations


def weekly_eggs(survey: Step, stations: pd.DataFrame) -> pd.DataFrame:
    """Each date's egg production P, with its variance among neighbours and between lines."""
    dates = method.weekly_production(stations).join(method.production_between_lines(stations))
    return pages.production(survey, dates)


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
    pages.draw_parameters(survey, weeks)
    return weeks


def weekly_biomasses(survey: Step, weeks: pd.DataFrame) -> pd.DataFrame:
    """`weeks` with both biomasses, Somerton's variance and bias, and the intervals to quote."""
    weeks = method.weekly_biomass(weeks)
    weeks = weeks.join(method.quoted_intervals(weeks))
    pages.biomasses(survey, weeks)
    return weeks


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
        survey.draw(
            "weekly-catch", plots.weekly_series, weeks, pages.panel_titles("catch_t", "exploitation_rate")
        )
    if "feeding_larvae" in weeks:
        survey.usable("stations", stations, ["feeding_larvae"], word("weekly.survival"))
        weeks["survival_index"] = method.larval_survival(weeks)
        weeks["larvae_per_gram"] = weeks["F"] * weeks["R"] * weeks["survival_index"]
        survey.explain("weekly_survival")
        survey.draw(
            "weekly-larvae",
            plots.weekly_series,
            weeks,
            pages.panel_titles("survival_index", "larvae_per_gram"),
        )
    rates = weeks.filter(
        ["catch_t", "exploitation_rate", "feeding_larvae", "survival_index", "larvae_per_gram"]
    )
    if rates.empty:
        survey.explain("weekly_no_rates")
    survey.show("weekly_rates", rates)
    return weeks
