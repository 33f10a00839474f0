"""Simulated surveys, analysed, by the second edition's notebooks, for the tests of its resampling."""

from functools import cache
from pathlib import Path
from types import SimpleNamespace

from depmlib import Estimate
from depmlib._inputs.params.model import Settings, Survey
from depmlib._inputs.params.steps import ADULTS, EGGS
from depmlib._notebook.in_process import as_tables, calculate
from depmlib._notebook.step import Earlier
from depmlib._older.steps.uncertainty import adult_sample, egg_sample
from depmlib._shared.sources import PACKAGE, Sources, packaged
from depmlib.simulate import simulate_survey

SECOND_EDITION = Sources(PACKAGE / "_older" / "notebooks", packaged().reports)
#: Designs and options that take different paths through the resampling.
KINDS = {
    "grid": ("stations", {}, {}),
    "glm": ("stations", {"method": "glm"}, {"weighting": "raising_factor"}),
    "transects": ("transects", {}, {}),
    "transects, adults by trawl": ("transects", {}, {"method": "trawl"}),
}


@cache
def made(kind, trawls=20):
    return simulate_survey(KINDS[kind][0], seed=3, trawls=trawls)


def analyse(tables, settings):
    """What the egg and adult notebooks estimate, and the samples that they keep for resampling."""
    survey = Survey(Path("survey.yaml"), settings, Path())
    done = calculate(survey, (EGGS, ADULTS), SECOND_EDITION, as_tables(tables), diagnostics=False)
    found = {name: Estimate(x["value"], x["variance"]) for name, x in done.results["estimates"].items()}
    earlier = Earlier(list(done.records.values()), done.frames)
    return SimpleNamespace(
        factors={name: found[name] for name in ("P0", "A", "W", "S", "R", "F")},
        Z=found["Z"],
        B=found["P_total"].value / found["q"].value / 1e6,
        eggs=egg_sample(settings, earlier, None),
        adults=adult_sample(settings, earlier),
    )


@cache
def _unchanged(kind, trawls):
    return analysed(kind, trawls, **made(kind, trawls).tables)


def analysed(kind, trawls=20, /, **tables):
    """The analysis of a survey of this kind, with any of its tables replaced."""
    if not tables:
        return _unchanged(kind, trawls)
    survey, (_, eggs, adults) = made(kind, trawls), KINDS[kind]
    sections = {"eggs": survey.parameters["eggs"] | eggs, "adults": survey.parameters["adults"] | adults}
    return analyse(survey.tables | tables, Settings(**sections))


def shuffled(kind):
    tables = made(kind).tables.items()
    return analysed(kind, **{name: t.sample(frac=1, random_state=1, ignore_index=True) for name, t in tables})
