"""What several pages need."""

import pandas as pd

from depmlib._inputs.params.eggs import Ageing, Eggs
from depmlib._inputs.params.sections import Adults
from depmlib._notebook.step import Step
from depmlib._shared.estimate import Estimate
from depmlib._shared.words import Verbatim, entry

#: Once one of these is given, the survey's own eggs have no bearing on the biomass.
PRODUCTIONS = {"P0", "P0_positive", "P_total"}


def egg_options(survey: Step) -> Eggs:
    assert survey.settings.eggs is not None
    return survey.settings.eggs


def has_positions(table: pd.DataFrame | None) -> bool:
    if table is None or not {"latitude", "longitude"} <= set(table):
        return False
    return bool((table["latitude"].notna() & table["longitude"].notna()).any())


def example_row(survey: Step, rows: pd.DataFrame) -> pd.Series:
    """The row that a working takes as its example: the largest catch of one station, the same in each."""
    station = survey.facts.get("example_station")
    if not rows.loc[rows["station"] == station, "count"].any():
        station = rows.groupby("station")["count"].sum().idxmax()
    return rows.loc[rows.loc[rows["station"] == station, "count"].fillna(0).idxmax()]


def adult_options(survey: Step) -> Adults:
    assert survey.settings.adults is not None
    return survey.settings.adults


def ageing_options(survey: Step) -> Ageing:
    ageing = egg_options(survey).ageing
    assert ageing is not None
    return ageing


def known(survey: Step, name: str) -> Estimate:
    """A quantity that the survey is sure to have by now."""
    estimate = survey.get(name)
    assert estimate is not None
    return estimate


def eggs_reach_biomass(survey: Step) -> bool:
    return not PRODUCTIONS & survey.settings.given.keys()


def filled(table: pd.DataFrame) -> pd.DataFrame:
    """Without the columns that are blank throughout."""
    return table.dropna(axis="columns", how="all")


def tex_of(name: str) -> Verbatim:
    return Verbatim(entry(f"quantities.{name}.tex", rf"\text{{{name}}}"))
