"""Each kind of slip raises its own doubt, with the right figures, and a good survey raises none."""

import numpy as np
import pandas as pd
import pytest
from inputs.doubts.spoil import Case

from depmlib._inputs.doubts import screen_inputs
from depmlib._shared.errors import Problem

HOUR = pd.Timedelta(hours=1)


def on_lines(case, first, last):
    return case.stations["transect"].between(first, last)


def hydrated(case):
    return case.fish["hydrated"].astype(bool)


def richest(case):
    return case.stations["station"] == case.eggs.groupby("station")["count"].sum().idxmax()


def round_the_clock(case):
    case.set("eggs.method", "stages")
    for key in ("spawning_hour", "earliest_spawning_hour"):
        del case.parameters["eggs"]["ageing"][key]
    for key in ("min_age_h", "max_age_h"):
        case.parameters["eggs"].pop(key, None)
    return case


def twice(table, rows):
    return lambda c: setattr(c, table, pd.concat([getattr(c, table), getattr(c, table).iloc[rows]]))


def aged(ages, **columns):
    """Eggs that come with their ages, the same at every station."""

    def spoil(case):
        case.parameters["eggs"] = {"method": "nls"}
        rows = case.stations[["station"]].merge(pd.DataFrame({"age_h": ages} | columns), how="cross")
        case.eggs = rows.assign(count=np.random.default_rng(1).poisson(1, len(rows)) * 1.0)

    return spoil


def without_zeros(case):
    aged([10.0, 34.0, 58.0])(case)
    case.eggs = case.eggs[case.eggs["count"] > 0]


def in_minutes(case):
    for name in ("latitude", "longitude"):
        part, whole = np.modf(case.stations[name])
        case.stations[name] = whole + 0.6 * part


def stages_in_days(case):
    for pair in case.parameters["eggs"]["ageing"]["stages"].values():
        pair["a"] -= np.log(24)


def without_eggs(first, last, transects=True):
    def spoil(case):
        case.eggs = case.eggs[
            ~case.eggs["station"].isin(case.stations[on_lines(case, first, last)]["station"])
        ]
        case.stations = case.stations.drop(columns=[] if transects else "transect")

    return spoil


def sampled_twice(case):
    """By a second ship, 400 m away and a week later, which also goes one station further."""
    again = case.stations.assign(
        station=case.stations["station"] + "b", time=case.stations["time"] + 168 * HOUR
    )
    again["latitude"] += 0.004
    case.stations = pd.concat([case.stations[case.stations["offshore_km"] < 185], again])
    case.eggs = pd.concat([case.eggs, case.eggs.assign(station=case.eggs["station"] + "b")])
    case.set("eggs.station_areas", "voronoi")


def production_per_day(case):
    aged([12.0], duration_h=24.0)(case)
    case.set("given.Z", {"value": 0, "cv": 0})


def given(name, **entry):
    return lambda c: c.set(f"given.{name}", entry)


#: The id, the slip, and what its doubt must say. The survey covers 179,000 km², and its fish weigh 17 g.
SLIPS = [
    ("area_stations", lambda c: c.scale("stations", "area_km2", 1 / 3.429904), "up to 52,200 km²"),
    ("area_stations", lambda c: c.scale("stations", "area_km2", 100), "up to 17,900,000 km²"),
    ("area_given", given("A", value=52_200), "nautical"),
    ("sampled_area", lambda c: c.scale("stations", "sampled_m2", 1e4), "sampled_m2 is 500"),
    ("odd_value_sampled_m2", lambda c: c.scale("stations", "sampled_m2", 0.1, richest(c)), "0.00500"),
    ("odd_value_area_km2", lambda c: c.scale("stations", "area_km2", 100, richest(c)), "In 1 row"),
    ("counts_per_area", lambda c: c.scale("eggs", "count", 200), "per 10 m², not eggs in the tow"),
    ("counts_per_area", lambda c: c.scale("eggs", "count", 20), "biomass 20.0 times"),
    ("counts_per_area", lambda c: c.scale("eggs", "count", 0.37), "not whole numbers"),
    ("counts_raised", lambda c: c.scale("eggs", "count", 4).put("eggs", "subsample_factor", 4.0), "twice"),
    ("eggs_gap", without_eggs("L12", "L14"), "transects L12 to L14 (78 stations)"),
    ("eggs_gap", without_eggs("L12", "L18", transects=False), "stations from S"),
    ("missing_code", lambda c: c.put("eggs", "count", 9999, [3]), "9999 in 1 row of eggs (5)"),
    ("age_unit_eggs", aged([0.5, 1.5, 2.5]), "is 2.50, which looks like days"),
    ("age_unit_model", stages_in_days, "looks like days"),
    ("duration", aged([6.0, 18.0, 30.0]), "about 0.500 times"),
    ("duration", aged([6.0, 18.0, 30.0], duration_h=0.5), "about 24.0 times"),
    ("zeros_missing", without_zeros, "count of 0"),
    ("weight_units_fecundity", lambda c: c.scale("fecundity", "ovary_free_weight_g", 1e-3), "is 0.016"),
    ("weight_units_males", lambda c: c.scale("fish", "weight_g", 1e-3, c.fish["sex"] == "male"), "R and"),
    ("odd_value_weight_g", lambda c: c.scale("fish", "weight_g", 10, c.fish["trawl"] == "T01"), "(2, 3,"),
    ("ovary_weight", lambda c: c.scale("fish", "ovary_free_weight_g", 0.052), "ovary is 95%"),
    ("odd_batch", lambda c: c.put("fecundity", "batch_fecundity", 0, slice(0, 9)), "In 10 rows"),
    (
        "batch_and_weight",
        lambda c: c.scale("fecundity", "batch_fecundity", 1 / c.fecundity["ovary_free_weight_g"]),
        "not eggs per gram",
    ),
    (
        "blank_stations_area_km2",
        lambda c: c.put("stations", "area_km2", np.nan, on_lines(c, "L11", "L16")),
        "17% of the stations (limit 2.0%). What they hold is lost",
    ),
    (
        "blank_stations_temperature_c",
        lambda c: c.put("stations", "temperature_c", np.nan, c.stations["station"].isin(c.eggs["station"])),
        "100% of the eggs",
    ),
    ("blank_eggs_stage", lambda c: c.put("eggs", "stage", np.nan, slice(0, 99)), "100 rows"),
    (
        "blank_fish_mature",
        lambda c: c.put("fish", "mature", pd.NA, c.fish["sex"] == "male"),
        "100% of the males",
    ),
    (
        "blank_trawls_raising_factor",
        lambda c: c.set("adults.weighting", "raising_factor").put(
            "trawls", "raising_factor", np.nan, slice(0, 19)
        ),
        "20 rows",
    ),
    ("repeated_fish", twice("fish", slice(0, 40)), "40 rows"),
    (
        "repeated_fecundity",
        lambda c: setattr(c, "fecundity", c.fecundity.iloc[np.arange(170) // 2]),
        "85 rows",
    ),
    (
        "repeated_stations",
        lambda c: setattr(c, "stations", pd.concat([c.stations, c.stations.head(1).assign(station="again")])),
        "1 row of stations (938)",
    ),
    ("position_stations", lambda c: c.scale("stations", "longitude", -1, [40]), "(42)"),
    (
        "position_stations",
        lambda c: c.scale("stations", "latitude", -1, on_lines(c, "L03", "L04")),
        "52 rows",
    ),
    ("position_stations", lambda c: c.put("stations", "latitude", 32.72, [40]), "latitude 32.72"),
    ("position_trawls", lambda c: c.scale("trawls", "longitude", -1, [0]), "1 row of trawls (2)"),
    ("on_land_stations", lambda c: c.put("stations", "longitude", c.stations["longitude"] + 20), "936 rows"),
    ("position_minutes_stations", in_minutes, "degrees and minutes"),
    ("temperature", lambda c: c.put("stations", "temperature_c", 1.5, [40]), "(42)"),
    ("temperature", lambda c: c.put("stations", "temperature_c", 0, on_lines(c, "L03", "L05")), "78 rows"),
    ("spawning_hour", lambda c: c.put("stations", "time", c.stations["time"] + 8 * HOUR), "around 05:45"),
    ("spawning_hour", lambda c: c.set("eggs.ageing.spawning_hour", 2), "02:00, but"),
    (
        "twelve_hour_clock",
        lambda c: c.put("stations", "time", c.stations["time"] - 12 * HOUR, c.stations["time"].dt.hour > 12),
        "am and pm",
    ),
    (
        "development",
        lambda c: c.put("stations", "temperature_c", c.stations["temperature_c"] + 3),
        "too fast",
    ),
    ("year_stations", lambda c: c.set("year", 2022), "year is 2022, but time is in 2021 in 936 rows"),
    ("year_stations", lambda c: c.put("stations", "time", pd.Timestamp("2012-02-03 12:00"), [0]), "in 1 row"),
    ("trawl_dates", lambda c: c.put("trawls", "time", c.trawls["time"] + 24 * 120 * HOUR), "2021-06"),
    ("sexes", lambda c: c.recode("fish", "sex", {"male": "female", "female": "male"}), "swapped"),
    ("maturity", lambda c: c.put("fish", "mature", ~c.fish["mature"]), "immature fish are heavier"),
    ("maturity", lambda c: c.put("fish", "mature", False, hydrated(c)), "not mature are hydrated"),
    ("hydration_codes", lambda c: c.put("fish", "hydrated", ~c.fish["hydrated"]), "the others 16%"),
    ("class_missing_none", lambda c: c.recode("fish", "spawned", {"none": np.nan}), "S is too high"),
    (
        "class_missing_day0",
        lambda c: c.set("adults.spawning_fraction", "day0_day1_mean").recode(
            "fish", "spawned", {"day0": "none"}
        ),
        "day0_day1_mean needs",
    ),
    (
        "none_left_blank",
        lambda c: c.put("fish", "spawned", np.nan, (c.fish["spawned"] == "none") & (c.fish["trawl"] < "T20")),
        "T01",
    ),
    (
        "hydrated_not_day0",
        lambda c: c.set("adults.spawning_fraction", "day1_adjusted").put(
            "fish", "spawned", "none", hydrated(c)
        ),
        "spawned = none",
    ),
    ("hydrated_not_day0", lambda c: c.put("fish", "spawned", np.nan, hydrated(c)), "spawned blank"),
    ("hydrated_not_day0", lambda c: c.recode("fish", "spawned", {"day0": "day1"}), "spawned = day1"),
    ("youngest_cohort", lambda c: c.set("eggs.min_age_h", None), "min_age_h is not set"),
    ("youngest_cohort", lambda c: c.set("eggs.ageing.ignore_stages", [1, 2, 3]), "ignored stage"),
    ("oldest_cohort", lambda c: c.set("eggs.min_age_h", 0.2).set("eggs.max_age_h", 2.5), "hours (60)"),
    ("spawning_peak", round_the_clock, "were spawned around 21:"),
    ("spawning_night", lambda c: c.set("eggs.ageing.earliest_spawning_hour", 23), "23 hours before"),
    ("stage_ignored", lambda c: c.set("eggs.ageing.ignore_stages", [1, 5]), "has 5, between"),
    ("ageing_slope", lambda c: c.parameters["eggs"]["ageing"]["stages"][4].update(b=-0.1586), "stages.4"),
    ("stage_order", lambda c: c.parameters["eggs"]["ageing"]["stages"][4].update(a=4.559), "stage 4 ("),
    (
        "no_effect_preserved_weight_factor",
        lambda c: c.set("adults.preserved_weight_factor", 1.04),
        "transect",
    ),
    (
        "no_effect_zero_margin",
        lambda c: c.set("eggs.positive_area", "all").set("eggs.zero_margin", 2),
        "bounded",
    ),
    ("no_effect_boundary", lambda c: c.set("eggs.boundary", [[0, 0], [0, 1], [1, 1]]), "voronoi"),
    ("given_cv_S", given("S", value=0.1, cv=25), "fraction: 0.25 for 25%"),
    ("given_error_F", given("F", value=9000, variance=400), "CV of 0.00222"),
    ("given_error_S", given("S", value=0.12, se=1e-4), "too narrow"),
    ("given_mortality", given("Z", value=-0.3), "negative"),
    ("given_mortality", given("Z", value=0.0125), "per hour"),
    (
        "given_product_P_total",
        lambda c: c.set("given", {"P0": {"value": 50}, "A": {"value": 1e5}, "P_total": {"value": 5e6}}),
        "make it 5.00 × 10¹²",
    ),
]
ON_TRANSECTS = [
    ("area_strata", lambda c: c.scale("strata", "area_km2", 1e6), "tables.strata.units"),
    ("blank_strata_area_km2", lambda c: c.put("strata", "area_km2", np.nan, [0]), "25% of the strata"),
    (
        "blank_transects_acoustic_density",
        lambda c: c.put("transects", "acoustic_density", np.nan, slice(0, 9)),
        "34%",
    ),
    ("no_effect_weighting", lambda c: c.set("adults.weighting", "raising_factor"), "adults.method: trawl"),
    ("no_effect_variance", lambda c: c.set("eggs.variance", "transect"), "eggs.variance is set"),
    ("preserved_weight", lambda c: c.set("adults.preserved_weight_factor", 4), "is 4, outside"),
]


@pytest.mark.parametrize(
    ("design", "id", "slip", "text"),
    [pytest.param("stations", *row, id=row[0]) for row in SLIPS]
    + [pytest.param("transects", *row, id=row[0]) for row in ON_TRANSECTS],
)
def test_a_slip_in_the_inputs_raises_its_doubt(design, id, slip, text):
    slip(case := Case(design))
    assert text in case.screened().get(id, "")


@pytest.mark.parametrize("design", ["stations", "transects", "weekly", "larvae"])
def test_a_good_survey_raises_none(design):
    assert Case(design).screened() == {}


@pytest.mark.parametrize(
    "harmless",
    [
        lambda c: c.put("stations", "temperature_c", np.nan, [935]),
        lambda c: c.put("fish", "spawned", "none", hydrated(c)),
        lambda c: c.put("fish", "weight_g", c.fish["weight_g"].round()),
        lambda c: c.put("stations", "longitude", (c.stations["longitude"] + 127) % 360 - 180).put(
            "trawls", "longitude", np.nan
        ),
        lambda c: c.scale("eggs", "count", 20).put("stations", "sampled_m2", 1.0),
        aged([6.0, 18.0, 30.0], duration_h=12.0),
        given("Z", value=0.0125, unit="1/h"),
        sampled_twice,
        production_per_day,
        without_eggs("L12", "L12"),
        lambda c: c.put("eggs", "sorted_fraction", 1 / 16).put("eggs", "subsample_factor", 16.0),
    ],
    ids=[
        "one blank", "day1 needs no day 0", "whole grams", "across 180°", "per m²", "stages", "Z per hour",
        "lines sampled twice", "production per day", "one empty line", "a sixteenth sorted",
    ],
)  # fmt: skip
def test_what_changes_nothing_raises_none(harmless):
    harmless(case := Case())
    assert case.screened() == {}


@pytest.mark.parametrize(
    ("id", "units"),
    [
        ("sampled_area", {"stations": {"sampled_m2": "m2"}}),
        ("counts_per_area", {"eggs": {"count": "number"}}),
        ("counts_raised", {"eggs": {"count": "number"}}),
        ("age_unit_eggs", {"eggs": {"age_h": "hours"}}),
        ("duration", {"eggs": {"duration_h": "hours"}}),
        ("position_minutes_stations", {"stations": {"latitude": "degrees"}}),
        ("weight_units_fecundity", {"fecundity": {"ovary_free_weight_g": "g"}, "fish": {"weight_g": "g"}}),
    ],
)
def test_stating_the_unit_ends_a_doubt_about_it(id, units):
    next(slip for name, slip, _ in SLIPS if name == id)(case := Case())
    for table, stated in units.items():
        assert id in case.screened()
        case.set(f"tables.{table}.units", stated)
    assert id not in case.screened()


def test_a_count_of_na_closes_a_gap_only_where_other_stations_stand_in():
    case = Case().set("eggs.method", "stages")
    unsorted = case.stations.loc[on_lines(case, "L10", "L18"), ["station"]]
    without_eggs("L10", "L18")(case)
    as_zeros = case.run()[0]
    case.eggs = pd.concat([case.eggs, unsorted.assign(stage=2.0, count=np.nan)])
    biomass, doubts = case.run()
    assert biomass > 1.15 * as_zeros and "eggs_gap" not in doubts
    assert "eggs_gap" in case.set("eggs.method", "nls").screened()


@pytest.mark.parametrize("design", ["stations", "transects", "weekly", "larvae"])
def test_tables_with_next_to_nothing_in_them_can_be_screened(design):
    for table in Case(design)._tables:
        for rows in (0, 1):
            setattr(case := Case(design), table, getattr(case, table).head(rows))
            assert isinstance(case.screened(), dict)
        frame = getattr(case := Case(design), table)
        values = frame.select_dtypes(exclude="str").columns
        frame[values] = frame[values].where(pd.Series(False, frame.index), axis=0)
        assert table in ("fecundity", "trawls") or any(x.startswith("blank") for x in case.screened())


@pytest.mark.parametrize("hours", [24, 6], ids=["tows at all hours", "tows in one part of the day"])
def test_spawning_round_the_clock_raises_none(hours):
    case = round_the_clock(Case())
    # With new times, the stages that a station has no longer depend on the hour of its tow.
    offsets = np.random.default_rng(1).uniform(0, hours, len(case.stations))
    case.put("stations", "time", case.stations["time"].dt.normalize() + (offsets * HOUR).astype("m8[s]"))
    assert case.screened() == {}


def test_the_readers_warnings_of_one_kind_are_one_doubt():
    warnings = [Problem("fish.csv", "is heavy", "Check it.", row, "Wt", "999") for row in (4, 9, 12)]
    [doubt] = screen_inputs("03_biomass_variance", Case()._inputs()[0], {}, warnings)
    assert doubt.message == "fish.csv row 4, Wt: '999' is heavy. Likewise in rows 9 and 12."
    assert (doubt.kind, doubt.passed, doubt.advice) == ("doubt", False, "Check it.")
