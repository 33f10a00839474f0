"""The stations: the sea that each stands for, their eggs, and the part of the sea that holds eggs."""

import numpy as np
import pandas as pd

from depmlib._notebook import checks, plots
from depmlib._notebook.geometry import positive_area, rectangle_areas, voronoi_areas
from depmlib._notebook.pages.common import egg_options, has_positions
from depmlib._notebook.plots import figures
from depmlib._notebook.step import Step
from depmlib._shared.findings import finding
from depmlib._shared.words import word


def weigh_stations(survey: Step) -> pd.DataFrame:
    """The stations, by name, each with the `area_km2` that it stands for."""
    options, stations = egg_options(survey), survey.tables["stations"].set_index("station")
    # A region's cells end where its neighbour's begin.
    everywhere = survey.all_tables.frames["stations"].set_index("station")
    if options.station_areas == "voronoi":
        stations["area_km2"] = voronoi_areas(
            stations if survey.subject.sets("eggs", "boundary") else everywhere, options.boundary
        )
        survey.check(finding("boundary", "caveat", options.boundary is not None))
    elif options.rectangle_degrees:
        stations["area_km2"] = rectangle_areas(everywhere, options.rectangle_degrees)
    elif options.station_areas == "equal":
        stations["area_km2"] = 1.0
    needed = ["area_km2", "transect"] if options.on_transects else ["area_km2"]
    stations = survey.usable("stations", stations, needed, word("purposes.area"))
    survey.explain(
        f"areas.{options.station_areas}",
        stations=len(stations),
        total=stations["area_km2"].sum(),
        degrees=options.rectangle_degrees,
    )
    survey.show("station_areas", stations)
    if has_positions(stations) and "temperature_c" in stations and stations["temperature_c"].notna().any():
        survey.draw("temperature-map", figures.value_map, stations, stations["temperature_c"], "temperature")
    return stations


def count_eggs(survey: Step) -> pd.DataFrame:
    """The rows of `eggs`, with each `count` raised from the subsample to the whole tow."""
    eggs, staged = survey.tables["eggs"].copy(), egg_options(survey).ageing is not None
    whole_station = egg_options(survey).method == "stages"
    survey.usable("eggs", eggs, ["count"], word("purposes.station" if whole_station else "purposes.cohort"))
    eggs["counted"] = eggs["count"]
    raised = "subsample_factor" in eggs and bool((eggs["subsample_factor"].fillna(1) != 1).any())
    if raised:
        eggs["count"] *= eggs["subsample_factor"].fillna(1)
    survey.explain("counts", raised=raised, eggs=eggs["count"].sum(), rows=len(eggs))
    shown = eggs if raised else eggs.drop(columns=["counted", "subsample_factor"], errors="ignore")
    survey.show("egg_counts", shown.astype({"stage": "Int64"}) if staged else shown)
    if staged and survey.folder:
        caught = eggs[eggs["count"] > 0].astype({"stage": "Int64"}).groupby("stage")
        totals = caught.agg(eggs=("count", "sum"), stations=("station", "nunique"))
        survey.show("eggs-by-stage", totals.assign(share=totals["eggs"] / totals["eggs"].sum()))
    return eggs


def find_positive_area(survey: Step, stations: pd.DataFrame) -> pd.Series:
    """Whether each station is inside the positive area, from the stations' column `eggs`."""
    options, has_eggs = egg_options(survey), stations["eggs"] > 0
    on_lines = stations if "transect" in stations else stations.assign(transect=np.nan)
    inside = positive_area(on_lines, has_eggs, options.positive_rule, options.zero_margin)
    if options.method != "stages":
        survey.leave_out("stations", stations.loc[~inside, "row"], word("reasons.outside"))
    survey.explain(
        f"positive.{options.positive_rule}", margin=options.zero_margin, inside=inside.sum(), all=len(inside)
    )
    survey.show("stations", stations.assign(inside=inside))
    if has_positions(stations):
        density = stations["eggs"] / stations["sampled_m2"]
        survey.draw(
            "map",
            lambda: plots.survey_map(stations, density, inside=inside, trawls=survey.tables.get("trawls")),
        )
    # Untrimmed strata are the positive area by definition, and a region ends at its neighbour.
    closed = survey.subject.region or (options.on_transects and inside.all())
    if "transect" in stations and survey.screening and not closed:
        survey.check(checks.eggs_at_edge(stations, stations["eggs"]))
    times = stations["time"].dropna() if "time" in stations else pd.Series()
    survey.fact(
        stations=len(stations),
        stations_with_eggs=has_eggs.sum(),
        stations_inside=inside.sum(),
        egg_transects=stations["transect"].nunique() if "transect" in stations else None,
        eggs_counted=stations["eggs"].sum(),
        first_tow=times.min(),
        last_tow=times.max(),
    )
    return inside


def strata_of(survey: Step) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The transects and strata that can be used, each by name."""
    purpose = word("purposes.production")
    transects = survey.usable("transects", survey.tables["transects"], ["stratum", "length_km"], purpose)
    strata = survey.usable("strata", survey.tables["strata"], ["area_km2"], purpose).set_index("stratum")
    return transects[transects["stratum"].isin(strata.index)].set_index("transect"), strata
