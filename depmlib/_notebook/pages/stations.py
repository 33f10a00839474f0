"""The stations: the sea that each stands for, their eggs, and the part of the sea that holds eggs."""

import pandas as pd

from depmlib._notebook import checks
from depmlib._notebook.pages.common import egg_options, filled, has_positions
from depmlib._notebook.plots import figures
from depmlib._notebook.step import Step
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import finding
from depmlib._shared.words import word

__all__ = ["areas", "counts", "positive_area", "record_areas"]


def areas(survey: Step, stations: pd.DataFrame) -> None:
    options = egg_options(survey)
    if options.station_areas == "voronoi":
        survey.check(finding("boundary", "caveat", options.boundary is not None))
    if survey.folder:
        found = {"stations": len(stations), "total": stations["area_km2"].sum()}
        survey.explain(f"areas.{options.station_areas}", degrees=options.rectangle_degrees, **found)
        survey.show("station_areas", filled(stations))


def counts(survey: Step, caught: pd.DataFrame) -> None:
    options = egg_options(survey)
    survey.usable("eggs", caught, ["count"], "station" if options.method == "stages" else "cohort")
    if not survey.folder:
        return
    raised = bool(caught["subsample_factor"].fillna(1).ne(1).any())
    survey.explain("counts", raised=raised, eggs=caught["count"].sum(), rows=len(caught))
    caught = caught.astype({"stage": "Int64"})
    survey.show(
        "egg_counts", filled(caught if raised else caught.drop(columns=["counted", "subsample_factor"]))
    )
    if options.ageing:
        by_stage = caught[caught["count"] > 0].groupby("stage")
        totals = by_stage.agg(eggs=("count", "sum"), stations=("station", "nunique"))
        survey.show("eggs-by-stage", totals.assign(share=totals["eggs"] / totals["eggs"].sum()))


def record_facts(survey: Step, stations: pd.DataFrame) -> None:
    """The sizes and dates of the sample, and the temperature in which the average egg was caught."""
    abundance = stations["eggs"] / stations["sampled_m2"] * stations["area_km2"]
    abundance = abundance.where(stations["temperature_c"].notna())
    total = abundance.sum()
    survey.fact(
        stations=len(stations),
        stations_with_eggs=(stations["eggs"] > 0).sum(),
        stations_inside=stations["inside"].sum(),
        egg_transects=stations["transect"].nunique() or None,
        eggs_counted=stations["eggs"].sum(),
        egg_weighted_temperature_c=(abundance * stations["temperature_c"]).sum() / total if total else None,
        first_tow=stations["time"].min(),
        last_tow=stations["time"].max(),
    )


def positive_area(survey: Step, stations: pd.DataFrame) -> None:
    options, inside = egg_options(survey), stations["inside"]
    if options.method != "stages":
        survey.leave_out("stations", stations.loc[~inside, "row"], word("reasons.outside"))
    found = {"margin": options.zero_margin, "inside": inside.sum(), "all": len(inside)}
    survey.explain(f"positive.{options.positive_rule}", **found)
    if survey.folder:
        survey.show("stations", filled(stations))
    # Untrimmed strata are the positive area by definition, and a region ends at its neighbour.
    is_closed = survey.region or (options.on_transects and inside.all())
    if survey.screening and stations["transect"].notna().any() and not is_closed:
        survey.check(checks.eggs_at_edge(stations, stations["eggs"]))
    record_facts(survey, stations)


def record_areas(survey: Step, stations: pd.DataFrame, survey_km2: float, positive_share: float) -> None:
    """Record A and the positive area. Stations of equal weight measure neither, so one must be given."""
    options, whole = egg_options(survey), survey_km2
    if options.station_areas == "equal" and not options.on_transects:
        given, positive = survey.given("A"), survey.given("A_positive")
        whole = given.value if given else positive.value / positive_share if positive else 0.0
    found = {"share": positive_share, "in_strata": options.on_transects, "stations": len(stations)}
    survey.explain("whole.area", whole=whole or None, **found)
    if whole:
        survey.record("A", Estimate(whole, 0.0))
        survey.record("A_positive", Estimate(whole * positive_share, 0.0))


def draw_maps(survey: Step, stations: pd.DataFrame) -> None:
    if survey.folder and has_positions(stations):
        density = stations["eggs"] / stations["sampled_m2"]
        survey.draw(
            "maps", figures.survey_maps, stations.assign(density=density), survey.tables.get("trawls")
        )
