"""Files as institutes publish them. Every table here is simulated."""

import datetime as dt
import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from openpyxl.styles import PatternFill
from pydantic import ValidationError

from depmlib._inputs.doubts import reading
from depmlib._inputs.params.sources import TableSource
from depmlib._inputs.tables.reader import LeftOut
from depmlib._shared.errors import InputError

SIMULATED = Path(__file__).parent / "simulated"


def listed(frame, *columns):
    return frame[list(columns)].astype(object).where(frame.notna(), None).to_numpy().tolist()


def test_constants(folder):
    text, constants = "ovary_weight_g;oocytes_counted\n20,5;100", {"subsample_weight_g": 0.125}
    frame = folder.frame("fecundity", text, need="batch_fecundity", constants=constants, decimal="comma")
    assert frame["batch_fecundity"].tolist() == [16400]
    frame = folder.frame("trawls", "month,day,hour\n2,3,4", constants={"year": 2021})
    assert frame["time"][0] == pd.Timestamp("2021-02-03 04:00")
    assert "also under" in str(folder.refusal("fish", "weight_g\n1", constants={"weight_g": 2}))
    assert "constants.weight_g: '-2' is not above 0" in str(
        folder.refusal("fish", "trawl\na", constants={"weight_g": -2})
    )


def test_a_fallback_fills_blanks_in_order_and_a_fault_names_its_own_header(folder):
    source = {"columns": {"temperature_c": "T20"}, "fallback": {"temperature_c": ["T5", "T0"]}, "missing": -9}
    frame = folder.frame("stations", "T20,T5,T0\n9,x,1\n,12,2\n-9,NA,3\n,,-9", **source)
    assert listed(frame, "temperature_c") == [[9], [12], [3], [None]]
    assert "row 3, T5: 'x'" in str(folder.refusal("stations", "T20,T5,T0\n9,1,1\n,x,1", **source))
    assert "fallback.temperature_c" in str(folder.refusal("stations", "T20,T5\n9,1", **source))


YEARS = (
    "trawl;Year;Flag;Date\na;1991;ok;28/02/2021\nb;1992;;01/03/2021\nc;2019,0;bad;02/03/2021 23:00\nd;;ok;"
)


@pytest.mark.parametrize(
    ("where", "kept", "reason"),
    [
        ({"Year": {"min": 1992, "max": 2019}}, "bc", "Year is not from 1992 to 2019"),
        ({"Year": {"max": 1992}}, "ab", "Year is not at most 1992"),
        ({"Flag": {"not": ["BAD", "lost"]}}, "abd", "Flag is BAD or lost"),
        ({"Flag": {"not": None}}, "acd", "Flag is blank"),
        ({"Date": {"min": dt.date(2021, 3, 1), "max": "2021-03-02"}}, "bc", "Date is not from 2021-03-01"),
    ],
)
def test_ranges_and_exclusions(folder, where, kept, reason):
    tables = folder.table("fish", YEARS, where=where)
    assert ("".join(tables.frames["fish"]["trawl"]), tables.warnings) == (kept, [])
    assert tables.left_out[0].reason.startswith(reason)


def test_a_range_refuses_text_only_in_rows_that_would_be_kept_and_fails_missing_codes(folder):
    text, where = "trawl,n,ok\na,5,y\nb,<5,n\nc,999,y", {"n": {"min": 1}}
    assert "row 3, n: '<5' is not a number" in str(folder.refusal("fish", text, where=where))
    assert folder.frame("fish", where=where | {"ok": "y"}, missing=999)["trawl"].tolist() == ["a"]


def test_an_exclusion_that_looks_misspelt_is_told(folder):
    (warning,) = folder.table("fish", YEARS, where={"Flag": {"not": "badd"}}).warnings
    assert "Did you mean 'bad'" in warning.remedy


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ({"where": {"n": {}}}, "keeps every row"),
        ({"where": {"n": {"min": 3, "max": 2}}}, "the lower first"),
        ({"where": {"n": {"min": "few"}}}, "not a number or a date"),
        ({"constants": {"weight_g": "0,1"}}, "not a number"),
        ({"fallback": {"temp": "T5"}}, "not one of the kit's columns"),
    ],
)
def test_bad_settings(source, cause):
    with pytest.raises(ValidationError, match=cause):
        TableSource.model_validate(source)


def test_a_flowmeter_gives_the_volume(folder):
    text = "tow,flowmeter_revolutions,revolutions_per_m,mouth_m2,depth_m\nt,3000,3,0.5,50"
    assert listed(folder.frame("larval_tows", text, need="sampled_m2"), "volume_m3", "sampled_m2") == [
        [500, 10]
    ]


def test_one_flat_file_serves_two_tables(folder):
    rows = "tow,sampled_m2,length_mm,count\na,2,20,5\na,2.0,21,5\nb,3,20,1"
    needs, tables = {"larval_tows": "", "larvae": ""}, {"larval_tows": {"file": "larvae.csv"}}
    read = folder.write(larvae=rows).read(needs, tables=tables)
    assert listed(read.frames["larval_tows"], "tow", "sampled_m2") == [["a", 2], ["b", 3]]
    assert read.frames["larvae"]["count"].tolist() == [5, 5, 1]
    assert read.left_out == [LeftOut("larval_tows", "it repeats an earlier tow, with the same values", (3,))]
    (problem,) = folder.write(larvae=rows.replace("2.0", "4")).problems(needs, tables=tables)
    assert "row 3, tow: 'a' is also in row 2, with another sampled_m2" in str(problem)


def test_a_flat_file_of_eggs_lists_its_empty_stations(folder):
    folder.write(stations="station,sampled_m2,stage,count\na,1,2,5\na,1,3,6\nb,1,,")
    tables = folder.eggs()
    assert tables.frames["stations"]["station"].tolist() == ["a", "b"]
    assert (listed(tables.frames["eggs"], "station", "count"), tables.warnings) == ([["a", 5], ["a", 6]], [])


def test_a_copied_row_of_counts_counts_once(folder):
    folder.write(stations="station,II,III,IV\na,1,2,\na,1,2,")
    assert folder.eggs().frames["eggs"]["count"].tolist() == [1, 2]
    tables = folder.write(stations="station,count\na,4\na,4").read({"stations": "", "eggs": "count"})
    assert tables.frames["eggs"]["count"].tolist() == [4]


def test_a_lone_stage_column_but_not_a_lone_volume(folder):
    assert listed(folder.write(stations="station,II\na,3").eggs().frames["eggs"], "stage", "count") == [
        [2, 3]
    ]
    with pytest.raises(InputError, match="no columns of egg counts"):
        folder.write(stations="station,V\na,3").eggs()


@pytest.mark.parametrize(
    ("cells", "code", "values"),
    [
        (["7.7", '"7,7"', "8"], "7,7", [7.7, None, 8]),
        (['"7,70"', '"7,7"', '"8,5"'], "7,7", [None, None, 8.5]),
        (['"99,9"', '"8,5"'], 99.9, [None, 8.5]),
    ],
)
def test_a_missing_code_is_read_with_its_columns_mark(folder, cells, code, values):
    frame = folder.frame("fish", "\n".join(["weight_g", *cells]), missing=[code])
    assert listed(frame, "weight_g") == [[value] for value in values]


def test_and_so_in_a_workbook(folder):
    folder.workbook("fish.xlsx", s=[["weight_g"], [7.7], ["7,7"]])
    assert listed(folder.frame("fish", missing=["7,7"]), "weight_g") == [[7.7], [None]]


def test_a_units_row_is_counted_but_a_row_of_codes_is_data(folder):
    tables = folder.table("stations", "station,latitude,depth,x\n,degrees_north,m,mg/l\na,33,70,1")
    assert listed(tables.frames["stations"], "station", "depth_m", "row") == [["a", 70, 3]]
    assert (tables.left_out, tables.warnings) == (
        [LeftOut("stations", "it gives the columns' units", (2,))],
        [],
    )
    assert folder.frame("fish", "trawl,weight_g\n,-\na,-\nb,1")["row"].tolist() == [3, 4]
    assert len(folder.frame("fish", "trawl,sex,mature,weight_g,line\nT1,m,t,,L1\nT2,f,t,5,L2")) == 2
    assert len(folder.frame("larval_tows", "tow,period,net\nB1,day,X\nB2,night,V")) == 2


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("station,Position,,Eggs by stage,,\n,latitude,longitude,II,III,IV", None),
        ("station,Position,,Stage,,\n,latitude,longitude,2,3,4", None),
        (",Position,,Eggs,,\nstation,latitude,longitude,II,III,IV", None),
        ("Cruise 21\nstation,latitude,longitude,Mac,,\n,,,II,III,IV\n,°,°,n,n,n", None),
        (
            "Haul,Start,,Eggs,,\n,Lat,Lon,II,III,IV",
            {"station": "Haul", "latitude": "Start Lat", "longitude": "Lon"},
        ),
    ],
)
def test_a_header_in_two_rows(folder, header, columns):
    tables = folder.write(stations=f"{header}\na,33,-120,1,2,3").eggs({"stations": {"columns": columns}})
    assert listed(tables.frames["stations"], "station", "latitude", "longitude") == [["a", 33, -120]]
    assert (listed(tables.frames["eggs"], "stage", "count"), tables.warnings) == (
        [[2, 1], [3, 2], [4, 3]],
        [],
    )


@pytest.mark.parametrize(
    ("latitude", "longitude"),
    [
        ("34°30'S", "9°45'W"),
        ("34º 30,0´ S", "009º 45,0´ O"),
        ("S 34 30", "W 9 45 00"),
        ("-34:30:00", "-9 45"),
        ("34.5 south", "9.75W"),
        ("3430.00S", "00945.00W"),
        ("34-30S", "9°45′0″W"),
    ],
)
def test_positions_in_degrees_and_minutes(folder, latitude, longitude):
    frame = folder.frame("trawls", f"latitude;longitude\n{latitude};{longitude}")
    assert listed(frame, "latitude", "longitude") == [[-34.5, -9.75]]


@pytest.mark.parametrize("text", ["34 60 S", "34 30 W", "-34 30 N", "34.5 30", "N 34 30 S", "95 30 N"])
def test_what_is_no_latitude(folder, text):
    assert folder.refusal("trawls", f"latitude\n{text}").problems[0].value == text


def test_a_position_in_several_columns(folder):
    columns = {"latitude": ["LatDeg", "LatMin"], "longitude": ["LonDeg", "LonMin", "E/W"]}
    tables = folder.table(
        "trawls", "LatDeg,LatMin,LonDeg,LonMin,E/W\n56,15,0,45,W\n-0,30,1,,E", columns=columns
    )
    assert listed(tables.frames["trawls"], "latitude", "longitude") == [[56.25, -0.75], [-0.5, None]]
    assert tables.warnings == []


@pytest.mark.parametrize(
    "text",
    [
        "time\n44240.8958333",
        "time;x\n44240,8958333;1",
        "date,time\n44240,21:30",
        "date,time\n44240,0.8958333",
        "date,time\n2021-02-13,0.8958333",
    ],
)
def test_date_serials(folder, text):
    assert folder.frame("trawls", text)["time"][0] == pd.Timestamp("2021-02-13 21:30")


def test_numbers_that_only_look_like_serials(folder):
    frame = folder.frame("trawls", "date,time\n2021-02-13,43000")
    assert frame["time"][0] == pd.Timestamp("2021-02-13 04:30")
    assert "is not a date" in str(folder.refusal("catches", "date\n30221", year=2021))
    assert folder.frame("catches", "date\n40221", year=2010)["date"][0] == pd.Timestamp("2010-02-12")


def test_merged_cells_a_read_me_and_formats_far_below(folder, monkeypatch):
    rows = [
        ["Cruise 21"],
        ["trawl", "Weights"],
        [None, "weight_g", "ovary_weight_g"],
        ["a", 10, 1],
        [None, 12, 2],
    ]
    folder.workbook("fish.xlsx", **{"Read me": [["Simulated"]], "Peces": rows, "Hoja3": []})
    book = openpyxl.load_workbook(folder.path / "fish.xlsx")
    for cells in ("A1:C1", "A2:A3", "B2:C2", "A4:A5"):
        book["Peces"].merge_cells(cells)
    book["Peces"]["XFD2000"].fill = PatternFill("solid", fgColor="FFFF00")
    book.save(folder.path / "fish.xlsx")
    monkeypatch.setattr("depmlib._inputs.columns.limits.MAX_ROWS", 1000)
    tables = folder.table("fish")
    assert listed(tables.frames["fish"], "trawl", "ovary_free_weight_g", "row") == [["a", 9, 4], ["a", 10, 5]]
    assert tables.warnings == []


@pytest.mark.parametrize("name", ["trawls.xls", "trawls.ods"])
def test_older_and_open_workbooks(folder, name):
    """Saved by LibreOffice: a read-me, an empty sheet, a title, merged cells, formulas and an error."""
    shutil.copy(SIMULATED / name, folder.path)
    frame = folder.frame("trawls", where={"trawl": {"not": "d"}})
    assert listed(frame, "trawl", "time", "raising_factor", "latitude", "row") == [
        ["007", pd.Timestamp("2021-02-13 21:30"), 1.5, -34.5, 4],
        ["b", pd.Timestamp("2021-02-14 00:00"), 1.5, -34.25, 5],
        ["c", pd.Timestamp("2021-02-14 01:00"), 3, -34, 6],
    ]
    assert "'#DIV/0!' is not a number" in str(folder.refusal("trawls", columns={"raising_factor": "note"}))
    # The copy that an earlier release asked for is still the one that is read.
    assert folder.frame("trawls", "trawl\nz")["trawl"].tolist() == ["z"]


def test_ages_and_regions_are_passed_over_unless_they_are_needed(folder):
    tables = folder.table("fish", "trawl,age,region,Region\na,old,N,n\nb,-1,n,N")
    assert (list(tables.frames["fish"]), tables.warnings) == (["trawl", "row"], [])
    assert "'old' is not a number" in str(folder.refusal("fish", need="age"))
    assert folder.frame("fish", "age\n4\n5+", need="age")["age"].tolist() == [4, 5]


def test_a_tally_of_no_males_may_give_their_mean_as_zero(folder):
    frame = folder.frame("tallies", "trawl,males,mean_male_g\na,0,0\nb,2,15")
    assert listed(frame, "mean_male_g") == [[None], [15]]
    assert "is not above 0" in str(folder.refusal("tallies", "trawl,males,mean_male_g\na,2,0"))


@pytest.mark.parametrize(
    ("table", "text", "need", "cause"),
    [
        ("larval_tows", "tow,volume_m3,depth_m\na,,50", "sampled_m2", "of sampled_m2, or of volume_m3"),
        ("stations", "station,temperature_c\na,NA", "temperature_c", "tables.stations.fallback"),
        ("eggs", "station,stage,count\na,,4", "stage", "Unstaged eggs"),
        ("eggs", "station,count\na,4", "stage", "Unstaged eggs"),
        ("eggs", "station,stage,count\na,2,4", "age_h", "add `eggs.ageing`"),
    ],
)
def test_a_message_names_the_true_cause(folder, table, text, need, cause):
    assert cause in str(folder.refusal(table, text, need=need))


@pytest.mark.parametrize(
    ("name", "source"), [("fish.RData", {}), ("all.rds", {}), ("a.rda", {"file": "a.rda"})]
)
def test_an_r_data_file_gets_its_remedy(folder, name, source):
    (folder.path / name).write_bytes(b"\x1f\x8b\x08\0")
    assert "write.csv" in str(folder.refusal("fish", **source))


@pytest.mark.parametrize(
    ("cells", "source", "lengths"),
    [
        ("5-6\n6 – 7\n8", {}, [5.5, 6.5, 8]),
        ('"5,0-5,9"\n"6,5"', {}, [5.45, 6.5]),
        ("1.0-1.5", {"units": {"length_mm": "cm"}}, [12.5]),
    ],
)
def test_a_length_written_as_a_range_is_its_midpoint_and_the_report_says_so(folder, cells, source, lengths):
    read = folder.table("larvae", "length_mm,count\n" + cells.replace("\n", ",1\n") + ",1", **source)
    assert read.frames["larvae"]["length_mm"].tolist() == lengths
    [check] = reading.doubts(read.warnings)
    assert check.kind == "caveat" and f"read as its midpoint, {lengths[0]} mm" in check.message


def test_no_other_column_takes_a_range_and_a_fish_may_have_a_length(folder):
    assert "is not a number" in str(folder.refusal("larvae", "length_mm,count\n6-5,1"))
    assert "is not a number" in str(folder.refusal("larvae", "length_mm,count\n5,1-2"))
    assert folder.frame("fish", "trawl,length_mm\na,120-125")["length_mm"].tolist() == [122.5]
    assert "length_mm" not in folder.frame("fish", "trawl,length_mm\na,large")
