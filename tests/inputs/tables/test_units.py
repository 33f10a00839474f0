"""Other units: converted where they are declared, and told of where a header only names them."""

import pandas as pd
import pytest
from pydantic import ValidationError

from depmlib._inputs.params.sources import TableSource

STATIONS = "station,volume_m3,depth_m\na,20,100\nb,50,100\nc,,100"
BOTH = {"stations": "station", "eggs": "station count"}


@pytest.mark.parametrize(
    ("table", "column", "unit", "theirs", "ours"),
    [
        ("strata", "area_km2", "nmi2", "100", 342.9904),
        ("strata", "area_km2", "ha", "250", 2.5),
        ("strata", "area_km2", "m²", "3e6", 3),
        ("stations", "mouth_m2", "cm2", "500", 0.05),
        ("stations", "volume_m3", "litres", "3500", 3.5),
        ("stations", "depth_m", "fathoms", "10", 18.288),
        ("stations", "offshore_km", "nmi", "-10", -18.52),
        ("stations", "temperature_c", "°F", "59", 15),
        ("stations", "temperature_c", "kelvin", "288.15", 15),
        ("stations", "latitude", "ddmm.mm", "-3430.00", -34.5),
        ("stations", "latitude", "dd.mmmm", "34.45", 34.75),
        ("stations", "longitude", "degrees_west", "9.5", -9.5),
        ("stations", "longitude", "degrees_west", "9 30", -9.5),
        ("stations", "longitude", "degrees_west", "9 30 E", 9.5),
        ("eggs", "age_h", "days", "1.5", 36),
        ("eggs", "sorted_fraction", "%", "25", 0.25),
        ("eggs", "sorted_fraction", "%", "25%", 0.25),
        ("fish", "weight_g", "kg", "0.017", 17),
        ("fecundity", "subsample_weight_g", "mg", "100", 0.1),
        ("fecundity", "batch_fecundity", "thousands", "8.469", 8469),
        ("larvae", "length_mm", "cm", "2.9", 29),
        ("larval_sizes", "age_days", "h", "36", 1.5),
        ("catches", "catch_t", "kg", "1500", 1.5),
    ],
)
def test_a_declared_unit_is_converted(folder, table, column, unit, theirs, ours):
    tables = folder.table(table, f"{column}\n{theirs}", units={column: unit})
    assert (tables.frames[table][column].tolist(), tables.warnings) == ([ours], [])


def test_weights_are_compared_after_they_are_converted(folder):
    frame = folder.frame("fish", "weight_g,ovary_weight_g\n0.3,20", units={"weight_g": "kg"})
    assert frame["ovary_free_weight_g"].tolist() == [280]


@pytest.mark.parametrize(
    ("unit", "counts"), [("per 10 m2", [4, 1, 0]), ("eggs/m2", [40, 10, 0]), ("per 100 m3", [40, 10, 0])]
)
def test_densities_become_the_counts_of_the_sorted_part(folder, unit, counts):
    folder.write(stations=STATIONS, eggs="station,count,subsample_factor\na,200,1\nb,80,4\nc,0,1\nc,5,1")
    *known, unknown = folder.read(BOTH, tables={"eggs": {"units": {"count": unit}}}).frames["eggs"]["count"]
    assert known == pytest.approx(counts) and pd.isna(unknown)


def test_densities_of_larvae_and_of_eggs_in_wide_form(folder):
    units = {"units": {"count": "per 10 m2"}}
    folder.write(larval_tows="tow,standard_haul_factor\nt,5", larvae="tow,count\nt,35")
    tables = folder.read({"larval_tows": "", "larvae": ""}, tables={"larvae": units})
    assert tables.frames["larvae"]["count"].tolist() == [7]
    folder.write(stations="station,sampled_m2,II,III,IV\na,0.05,200,,600")
    assert folder.eggs({"eggs": units}).frames["eggs"]["count"].tolist() == [1, 3]


@pytest.mark.parametrize(
    ("units", "cause"),
    [
        ({"area_km2": "nmi"}, "Did you mean 'nmi2'"),
        ({"weight_g": "per m2"}, "not a unit of weight_g"),
        ({"count": "thousands per m2"}, "not a unit of count"),
        ({"sex": "kg"}, "has no unit"),
        ({"weight": "kg"}, "Did you mean 'weight_g'"),
    ],
)
def test_bad_units(units, cause):
    with pytest.raises(ValidationError, match=cause):
        TableSource.model_validate({"units": units})


def test_a_unit_that_cannot_be_used_is_refused(folder):
    assert "no column is read as weight_g" in str(
        folder.refusal("fish", "trawl\na", units={"weight_g": "kg"})
    )
    folder.write(stations="station\na", eggs="station,count\na,1")
    (problem,) = folder.problems(BOTH, tables={"eggs": {"units": {"count": "per m2"}}})
    assert "need each tow's sampled_m2" in problem.message


@pytest.mark.parametrize(
    ("table", "column", "header", "unit", "said"),
    [
        ("strata", "area_km2", "area_nmi2", "nmi2", "3.429904"),
        ("strata", "area_km2", "Area (sq nm)", "nmi2", "3.429904"),
        ("strata", "area_km2", "Superficie [ha]", "ha", "0.01"),
        ("fish", "weight_g", "PesoKg", "kg", "1,000"),
        ("fecundity", "subsample_weight_g", "sub_mg", "mg", "0.001"),
        ("fecundity", "batch_fecundity", "F (x1000)", "thousands", "1,000"),
        ("eggs", "age_h", "age_d", "days", "24"),
        ("eggs", "count", "count_per_10m2", "per 10 m2", "sampled_m2 / 10"),
        ("eggs", "count", "Eggs m-2", "per m2", "sampled_m2"),
        ("eggs", "count", "N/100m³", "per 100 m3", "volume_m3 / 100"),
        ("stations", "temperature_c", "T °F", "Fahrenheit", "Celsius"),
        ("stations", "volume_m3", "Vol_l", "litres", "0.001"),
        ("stations", "longitude", "Long W", "degrees_west", "−1"),
        ("larvae", "length_mm", "SL.cm", "cm", "10"),
    ],
)
def test_a_unit_in_a_header_is_told_until_it_is_declared(folder, table, column, header, unit, said):
    source = {"columns": {column: header}}
    value = {"Fahrenheit": 59, "kg": 0.02}.get(unit, 1)
    text = f"{header}\n{value}"
    warning = folder.table(table, text, **source).warnings[0]
    assert (warning.id, warning.column) == (f"unit_{table}_{column}", header)
    assert said in warning.message and f'{{{column}: "{unit}"}}' in warning.remedy
    if "per" not in unit:
        assert folder.table(table, text, **source, units={column: unit}).warnings == []


@pytest.mark.parametrize(
    ("table", "column", "header"),
    [
        ("fish", "weight_g", "Peso_T"),
        ("fish", "weight_g", "Wt (g)"),
        ("fecundity", "batch_fecundity", "F"),
        ("stations", "temperature_c", "TempSur(5m)"),
        ("stations", "depth_m", "Sdepth"),
        ("stations", "latitude", "Lat N"),
        ("eggs", "count", "Hom2"),
        ("larvae", "length_mm", "L"),
    ],
)
def test_a_header_with_our_unit_or_none_is_not(folder, table, column, header):
    assert folder.table(table, f"{header}\n1", columns={column: header}).warnings == []


@pytest.mark.parametrize("unit", ["km2", "ha"])
def test_any_unit_that_is_stated_ends_the_doubt_about_a_header(folder, unit):
    source = {"columns": {"area_km2": "area_nmi2"}, "units": {"area_km2": unit}}
    assert folder.table("strata", "area_nmi2\n900", **source).warnings == []


@pytest.mark.parametrize(
    ("table", "column", "text"),
    [
        ("eggs", "sorted_fraction", "percent_sorted\n1.0\n0.5"),
        ("eggs", "sorted_fraction", "percent_sorted\n%/100\n1.0\n0.5"),
        ("eggs", "sorted_fraction", "percent_sorted (%/100)\n0.01"),
        ("stations", "temperature_c", "Temp_F\n15.2"),
        ("fish", "weight_g", "Peso (mg)\n17.3"),
    ],
)
def test_values_count_for_more_than_a_header(folder, table, column, text):
    read = folder.table(table, text, columns={column: text.splitlines()[0]})
    assert read.warnings == []
    assert read.frames[table][column].iloc[-1] == float(text.splitlines()[-1])


def test_fractions_that_are_stated_to_be_percentages_are_told(folder):
    source = {"columns": {"sorted_fraction": "percent_sorted"}, "units": {"sorted_fraction": "%"}}
    (warning,) = folder.table("eggs", "percent_sorted\n1.0\n0.5", **source).warnings
    assert warning.id == "stated_unit_eggs_sorted_fraction" and "usual only in fraction" in warning.message
    read = folder.table("eggs", "percent_sorted\n100\n50", **source)
    assert (read.warnings, read.frames["eggs"]["subsample_factor"].tolist()) == ([], [1, 2])


@pytest.mark.parametrize(("values", "needs_unit"), [(("1.0", "0.5"), False), (("100", "50"), True)])
def test_an_unread_column_is_offered_in_the_unit_of_its_values(folder, values, needs_unit):
    (warning,) = folder.table("eggs", "station,count,percent_sorted\na,3,{}\nb,4,{}".format(*values)).warnings
    assert warning.id == "unread_eggs_sorted_fraction"
    assert ('{sorted_fraction: "%"}' in warning.remedy) == needs_unit


def test_a_density_over_its_own_area_and_a_signed_west_are_right_as_they_stand(folder):
    folder.write(stations="station,sampled_m2,lon W\na,10,-9", eggs="station,n/10m2\na,3")
    tables = {
        "stations": {"columns": {"station": "station", "sampled_m2": "sampled_m2", "longitude": "lon W"}},
        "eggs": {"columns": {"station": "station", "count": "n/10m2"}},
    }
    assert folder.read(BOTH, tables=tables).warnings == []


@pytest.mark.parametrize(
    "source", [{}, {"columns": {"stratum": "stratum"}}, {"columns": {"area_km2": "area_km2"}}]
)
def test_a_header_in_another_unit_is_never_offered_without_saying_so(folder, source):
    (problem,) = folder.refusal("strata", "stratum,area_nmi2\na,1", need="area_km2", **source).problems
    assert "Did you mean 'area_nmi2'? If it is in nmi2, not km2 (a factor of 3.429904)" in problem.remedy


def test_nor_is_one_for_an_optional_column(folder):
    (warning,) = folder.table("fish", "trawl,ovary_weight_mg\na,1").warnings
    assert "If it is in mg" in warning.remedy


def test_units_in_a_row_or_above_the_stages_are_told(folder):
    (warning,) = folder.table("fish", "trawl,weight_g\n,kg\na,1").warnings
    assert "“kg” says kg, but the column is read as g" in warning.message
    folder.write(stations=",,Eggs per 10 m2,,\nstation,sampled_m2,II,III,IV\na,0.05,200,200,600")
    assert [warning.id for warning in folder.eggs().warnings] == ["unit_eggs_count"]


def test_times_that_a_header_says_are_utc(folder, ageing):
    folder.write(stations="station,time\n,UTC\na,2021-02-03 21:30")

    def read(**source):
        return folder.read({"stations": "time"}, eggs={"ageing": ageing}, tables={"stations": source})

    assert [warning.id for warning in read().warnings] == ["utc_stations"]
    assert read(utc=True, time_zone="UTC-3").warnings == []
