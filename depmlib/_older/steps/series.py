"""The steps of the older notebook 07, which lines up a stock's surveys."""

import numpy as np
import pandas as pd

from depmlib._notebook.pages import hand_over as hand_over_page
from depmlib._notebook.pages import series as page
from depmlib._notebook.series import Series
from depmlib._older.methods.larval_census import adjust_for_survival
from depmlib._shared.errors import InputError, Problem


def series_table(series: Series) -> pd.DataFrame:
    """Write `time_series.csv`, with a row for each survey, and return it."""
    table = series.time_series.copy()
    series.publish("time_series", table)
    page.overview(series, table)
    return table


def series_biomass(series: Series) -> pd.DataFrame:
    """Each survey's quoted biomass, beside its published figure, its base run's and other methods'."""
    return page.biomass(series, series.time_series)


def series_parameters(series: Series, table: pd.DataFrame) -> None:
    """Draw the parameters that two or more surveys have, and list them all."""
    page.parameters(series, table)


def series_census(series: Series, table: pd.DataFrame) -> pd.DataFrame:
    """Each larval census at common egg survivals. The observed census is taken where there was one."""
    known = table.reindex(columns=["B_larval", "survival_to_hatch", "B"])
    census = pd.DataFrame({"census": series.surveys["observed_census"].fillna(known["B_larval"])})
    census = census.assign(survival=known["survival_to_hatch"], B=known["B"])
    adjusted = adjust_for_survival(census.dropna(subset=["census", "survival"]))
    return page.census(series, adjusted)


def hand_over(series: Series) -> pd.DataFrame:
    """Write `stock_synthesis.txt` and `survey.dat`, and say which surveys each leaves out and why."""
    index = hand_over_page.survey_index(series, series.time_series)
    if (index["se_rule"] != "own").any():
        message = "is from an earlier release, and would pass over `assessment.se`"
        remedy = "Bring the workspace up to date with `depm init --update DIR`."
        raise InputError([Problem("steps.hand_over", message, remedy)])
    index = index.assign(month=1 + 12 * index["timing"], se=np.sqrt(np.log1p(index["cv"] ** 2)))
    return hand_over_page.write(series, index)
