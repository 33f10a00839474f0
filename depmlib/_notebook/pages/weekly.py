"""From a season of weekly tows and trawls to the biomass on each date."""

import math
from functools import partial

import numpy as np
import pandas as pd

from depmlib._notebook import checks, plots
from depmlib._notebook.pages.common import filled, has_positions
from depmlib._notebook.pages.fish import check_hydration
from depmlib._notebook.statistics.line import Line
from depmlib._notebook.step import Step
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate
from depmlib._shared.words import phrase, word

__all__ = [
    "biomasses", "exploitation", "fish", "production", "record", "segregation", "shortcut", "stations",
    "survival", "window",
]  # fmt: skip

#: χ², its degrees of freedom and its p-value.
Test = tuple[float, int, float] | None

_STOCKS = ("B", "B_commercial")
_FIRST_COLUMNS = ["P", "F", "R", "B", "B_variance", "B_bias", "B_commercial"]


def panel_titles(*columns: str) -> dict[str, str]:
    return {column: word(f"weekly.panels.{column}") for column in columns}


def _latest(weeks: pd.DataFrame) -> pd.Series:
    return weeks[weeks["B"].notna()].iloc[-1]


def stations(survey: Step, usable: pd.DataFrame, eggs: pd.DataFrame) -> None:
    survey.usable("eggs", eggs, ["count"], "weekly.production")
    if usable.empty:
        raise EstimationError(
            "no usable stations", "each lacks its time, its count or one of its two volumes"
        )
    if not usable["count"].any():
        raise EstimationError("no eggs", "no station has an egg, so there is no production to estimate")
    survey.fact(stations=len(usable), eggs_counted=usable["count"].sum())
    survey.show("weekly_stations", filled(usable).drop(columns="row"))
    if survey.folder and has_positions(usable):
        places = usable.groupby(["latitude", "longitude"])["density"].mean().reset_index()
        plot = partial(plots.survey_map, trawls=survey.tables["trawls"])
        survey._draw_captioned(
            "map", word("figures.weekly-map"), plot, places, places["density"], word("weekly.per_m3")
        )


def production(survey: Step, dates: pd.DataFrame) -> pd.DataFrame:
    """Returns the table with only the columns that later cells use."""
    named = int(dates["lines_named"].sum())
    unused = (
        ["lines_named"]
        if "feeding_larvae" in survey.tables["stations"]
        else ["lines_named", "feeding_larvae"]
    )
    dates = dates.drop(columns=unused, errors="ignore").rename_axis("date")
    survey.fact(dates=len(dates), first_tow=dates.index[0], last_tow=dates.index[-1])
    survey.fact(weekly_dates_with_transects=named)
    survey.explain("weekly_eggs", dates=len(dates), named=named)
    survey.show("weekly_production", dates)
    survey.check(checks.same_volume(dates["volume_m3"]))
    return dates


def fish(survey: Step, weighed: pd.DataFrame, to_whole: Line | None) -> None:
    hydrated = weighed[weighed["hydrated"].fillna(False)]
    survey.explain("weekly_hydration", line=to_whole, females=len(hydrated))
    check_hydration(survey, weighed, to_whole is not None)
    survey.usable("fish", weighed, ["filled_g", "mature"], "R")
    survey.usable("fish", hydrated, ["batch_fecundity", "corrected_g"], "F")
    survey.fact(fish=len(weighed))


def draw_parameters(survey: Step, weeks: pd.DataFrame) -> None:
    bands = weeks[["P", "F", "R"]].copy()
    for name, variance in (("P", "P_line_variance"), ("F", "F_variance"), ("R", "R_variance")):
        margin = 2 * weeks[variance] ** 0.5
        bands[f"{name}_lower"], bands[f"{name}_upper"] = weeks[name] - margin, weeks[name] + margin
    bands[["P", "P_lower", "P_upper"]] /= 1e6
    survey.draw("weekly-parameters", plots.weekly_series, bands, panel_titles("P", "F", "R"))


def window(survey: Step, trawls: pd.DataFrame, weeks: pd.DataFrame, days: int) -> None:
    survey.fact(trawls=len(trawls))
    survey.show("weekly_trawls", trawls)
    survey.explain("weekly_window", days=days)
    survey.show("weekly_window", weeks.filter(regex="^(trawls|F|R)"))
    draw_parameters(survey, weeks)


def notes_on(weeks: pd.DataFrame) -> pd.Series:
    """Why a date has no biomass, or no variance."""
    causes = {
        "no trawls in the window": weeks["trawls"] == 0,
        "no hydrated females in the window": ~(weeks["R"] > 0),
        "no egg counts from hydrated females in the window": ~(weeks["F"] > 0),
        "no eggs": weeks["P"] == 0,
        "variance unknown: fewer than 3 stations": weeks["P_variance"].isna(),
        "variance unknown: one trawl with F or R in the window": weeks["B_variance"].isna(),
    }
    return pd.Series(np.select(list(causes.values()), list(causes), ""), weeks.index)


def biomasses(survey: Step, weeks: pd.DataFrame) -> pd.Series:
    """Returns each date's note."""
    notes = notes_on(weeks)
    survey.check(checks.every_week(notes))
    if weeks["B"].isna().all():
        raise EstimationError(notes.mode()[0], "no date has a biomass; widen `weekly.window_weeks`")
    latest = _latest(weeks)
    survey.explain("weekly_biomass", date=latest.name, week=latest, known=latest["B_quoted_df"] > 0)
    worded = notes.map(lambda note: phrase(f"weekly.notes.{note}", note))
    survey.show("weekly", weeks.assign(P=weeks["P"] / 1e6, note=worded))
    return notes


def shortcut(survey: Step, weeks: pd.DataFrame, F: float, R: float) -> None:
    """Show how well the biomass from the long-term F and R follows the weekly one."""
    explained = {}
    for B in _STOCKS:
        varies = weeks[B].nunique() > 2 and weeks.loc[weeks[B].notna(), "P"].nunique() > 1
        explained[f"{B}_explained"] = weeks[B].corr(weeks[f"{B}_long_term"]) ** 2 if varies else None
    survey.fact(**explained)
    survey.explain("weekly_shortcut", F=F, R=R, **explained)
    limits = {f"{B}_{end}": weeks[f"{B}_quoted_{end}"] for B in _STOCKS for end in ("lower", "upper")}
    beside = {"B": ("B_long_term", word("weekly.panels.B_long_term"))}
    survey.draw("weekly-biomass", plots.weekly_series, weeks.assign(**limits), panel_titles(*_STOCKS), beside)


def segregation(survey: Step, from_other_females: Test, from_males: Test, of_juveniles: Test) -> None:
    tests = {
        "Hydrated against other mature females": from_other_females,
        "Hydrated females against mature males": from_males,
        "Juveniles against adults": of_juveniles,
    }
    rows = [(word(f"weekly.mixes.{name}"), *test) for name, test in tests.items() if test]
    survey.explain("weekly_segregation", tests=len(rows))
    survey.show("segregation", pd.DataFrame(rows, columns=["test", "chi_squared", "df", "p_value"]))


def _show_rates(survey: Step, weeks: pd.DataFrame) -> None:
    rates = ["catch_t", "exploitation_rate", "feeding_larvae", "survival_index", "larvae_per_gram"]
    survey.show("weekly_rates", weeks.filter(rates))


def exploitation(survey: Step, weeks: pd.DataFrame) -> None:
    survey.explain("weekly_exploitation")
    survey.draw("weekly-catch", plots.weekly_series, weeks, panel_titles("catch_t", "exploitation_rate"))
    _show_rates(survey, weeks)


def survival(survey: Step, weeks: pd.DataFrame, usable: pd.DataFrame) -> None:
    survey.usable("stations", usable, ["feeding_larvae"], "weekly.survival")
    survey.explain("weekly_survival")
    survey.draw(
        "weekly-larvae", plots.weekly_series, weeks, panel_titles("survival_index", "larvae_per_gram")
    )
    _show_rates(survey, weeks)


def record(survey: Step, weeks: pd.DataFrame) -> None:
    """Record the latest biomasses and the mean over the dates, and write `weekly.csv`."""
    survey.publish("weekly", weeks[[*_FIRST_COLUMNS, *weeks.columns.drop(_FIRST_COLUMNS)]])
    known, latest = weeks[weeks["B"].notna()], _latest(weeks)
    for B in _STOCKS:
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
