"""Dates, times of day, time zones, and day or night by the sun."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

from depmlib._inputs.tables.sun import sun_height

EVENING = "2021-02-13 21:30:00"


def times(folder, text=None, **options):
    return [str(time) for time in folder.frame("stations", text, **options)["time"]]


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"time;x\n{cell};"
            for cell in (
                "2021-02-13T21:30", "2021/2/13 21:30:00.000", "13/02/2021 21:30", "2/13/2021 9:30 PM",
                "13.02.2021 21h30", "13-Feb-21 2130", "February 13th, 2021 9:30 p.m.", "13FEB2021:21:30:00",
                "13 de febrero de 2021, 21:30", "Sat 13 Feb 2021 21:30", "202102132130", "13/02/21 21:30",
                "2021-02-13T21:30:00-03:00",
            )
        ),
        "date,time\n2021-02-13,21:30",
        "date,time\n20210213,2130",
        "date,time\n2021-02-13 00:00:00,213000",
        "date,hour\n2021-02-13,21.5",
        "date,hour\n2021-02-13,2130",
        "date\n2021-02-13 21:30",
        "time,hour,minute\n2021-02-13,21,30",
        "Day,Month,Year,Hour,Minute\n13,2,2021,21,30",
        "day,month,year,time\n13.0,feb,21,2130",
    ],
)  # fmt: skip
def test_spellings(folder, text):
    assert times(folder, text, year=2021) == [EVENING]


def test_times_that_lost_their_zeros_and_times_past_midnight(folder):
    text = "date,time\n" + "".join(f"2021-02-13,{clock}\n" for clock in (930, 5, 2400, 2530, ""))
    assert [time[8:16] for time in times(folder, text)] == [
        "13 09:30", "13 00:05", "14 00:00", "14 01:30", "13 00:00",
    ]  # fmt: skip


@pytest.mark.parametrize(
    "row",
    [
        [dt.date(2021, 2, 13), dt.time(21, 30)],
        [dt.datetime(2021, 2, 13), 2130],
        [20210213, dt.time(21, 29, 59, 999_000)],
        [dt.date(2021, 2, 12), dt.timedelta(hours=45.5)],
        [dt.date(2021, 2, 12), (45.5 / 24, "h:mm")],
        [None, dt.datetime(2021, 2, 13, 21, 30)],
    ],
)
def test_workbook_cells(folder, row):
    assert times(folder.workbook("stations.xlsx", s=[["date", "time"], row])) == [EVENING]


@pytest.mark.parametrize(
    ("cells", "source", "first"),
    [
        ("01/02/2021 13/02/2021", {}, "2021-02-01"),
        ("01/02/2021 01/13/2021", {}, "2021-01-02"),
        ("02/02/2021", {}, "2021-02-02"),
        ("01/02/2021", {"date_order": "mdy"}, "2021-01-02"),
        ("01/02/82", {"date_order": "dmy"}, "1982-02-01"),
        ("21/02/03", {"year": 2021}, "2021-02-03"),
    ],
)
def test_the_column_or_the_setting_settles_the_order(folder, cells, source, first):
    assert times(folder, "\n".join(["time", *cells.split()]), **source)[0][:10] == first


@pytest.mark.parametrize(
    ("text", "source", "cause"),
    [
        ("time\n01/02/2021\n03/02/2021", {}, "`tables.stations.date_order` to dmy or mdy"),
        ("time\n13/02/21", {}, "`tables.stations.date_order` to dmy or ymd"),
        (
            "time\n13/02/21\n14/02/21\n31/02/21",
            {"year": 2021},
            "'31/02/21' is not a date in the column's order",
        ),
        ("time\n13/02/2021\n14/02/2021\n02/15/2021", {}, "row 4"),
        ("time\n13/02/2021", {"date_order": "mdy"}, "not a date in the column's order"),
        ("time\n4424.9", {}, "date format"),
        ("time\n21:30", {}, "is not a date"),
        ("year,month,day\n2021,2,30", {}, "year + month + day: '2021-2-30' is not a date"),
        ("date,time\n2021-02-13,21.30", {}, "not a time of day"),
        ("date,time\n2021-02-13,2175", {}, "not a time of day"),
        ("date,time\n2021-02-13,21", {}, "an hour or minutes"),
        ("date,time\n2021-02-13,213000\n2021-02-13,1500", {}, "with or without seconds"),
        ("date,hour,minute\n2021-02-13,21,60", {}, "not a minute"),
        ("time\n2021-02-13T21:30Z", {}, "tables.stations.time_zone"),
        ("time\n2021-02-13 21:30", {"time_zone": "UTC-3"}, "tables.stations.utc"),
    ],
)
def test_refusals(folder, text, source, cause):
    assert cause in str(folder.refusal("stations", text, **source))


def test_dates_that_a_spreadsheet_half_converted_are_refused(folder):
    folder.workbook("stations.xlsx", s=[["time"], [dt.date(2021, 12, 2)], ["13/02/2021"]])
    assert "swapped" in str(folder.refusal("stations"))


def test_hours_that_may_be_hours_and_minutes_are_told(folder):
    (warning,) = folder.table("stations", "date,hour\n2021-02-13,21.30\n2021-02-13,22.45").warnings
    assert "decimal hours" in warning.message


def test_ageing_needs_the_time_of_day(folder, ageing):
    settings = {"needs": {"stations": "time"}, "eggs": {"ageing": ageing}}
    (problem,) = folder.write(stations=f"time\n{EVENING}\n2021-02-14").problems(**settings)
    assert problem.row == 3 and "no time of day" in problem.message
    tables = folder.write(stations="date,time\n2021-02-13,2130\n2021-02-14,").read(**settings)
    assert tables.frames["stations"]["time"].isna().tolist() == [False, True]
    tables = folder.write(stations="time\n2021-02-13 00:00\n2021-02-14 00:00").read(**settings)
    assert "midnight" in tables.warnings[0].message


def test_a_trawl_with_only_a_date_has_no_hour(folder):
    assert "time" not in folder.frame("trawls", "trawl,date\na,2021-02-13")


@pytest.mark.parametrize(
    ("cell", "zone", "utc", "local"),
    [
        ("2021-02-14 02:30", "America/Lima", True, EVENING),
        ("2021-02-14 00:30", "UTC-3", True, EVENING),
        ("2021-02-13T19:30Z", "+02:00", None, EVENING),
        ("2021-02-13T23:30-03:00", "America/Lima", None, EVENING),
        ("2021-02-13 20:30", "Europe/Madrid", True, EVENING),
        ("2021-07-13 19:30", "Europe/Madrid", True, "2021-07-13 21:30:00"),
        ("2021-10-31 02:30", "Europe/Madrid", False, "2021-10-31 02:30:00"),
        ("2021-02-13", "America/Lima", True, "2021-02-13 00:00:00"),
    ],
)
def test_time_zones(folder, cell, zone, utc, local):
    assert times(folder, f"time\n{cell}\nNA", time_zone=zone, utc=utc) == [local, "NaT"]


def test_the_suns_height_at_the_solstices():
    days = ["2021-06-21 12:02", "2021-12-21 11:58", "2021-06-21 00:02", "2021-06-21 18:02"]
    seconds = np.array(days, dtype="datetime64[s]").astype(float)
    height = sun_height(seconds, np.array([50, 50, 70, 50.0]), np.array([0, 0, 0, -90.0]))
    assert height == pytest.approx([40 + 23.44, 40 - 23.44, 23.44 - 20, 40 + 23.44], abs=0.05)


def test_period_comes_from_the_sun_where_it_is_not_given(folder):
    # On the equator at 90° W, the equinox's sun rises just after 06:00 at UTC-6: 07:04 at UTC-5.
    rows = [("06:55", ""), ("07:15", ""), ("19:05", ""), ("19:20", ""), ("12:00", "night")]
    text = "time,latitude,longitude,period\n" + "".join(f"2021-03-20 {t},0,-90,{p}\n" for t, p in rows)
    tables = folder.table(
        "larval_tows", text + "2021-03-20,0,-90,", need="period", time_zone="UTC-5", utc=False
    )
    period = tables.frames["larval_tows"]["period"]
    assert period[:5].tolist() == ["night", "day", "day", "night", "night"] and pd.isna(period[5])
    assert tables.warnings == []


def test_period_with_no_time_zone_tells_of_the_tows_in_doubt(folder):
    text = "time,latitude,longitude\n2021-03-20 12:00,0,270\n2021-03-20 23:00,0,-90\n2021-03-20 07:00,0,-90"
    tables = folder.table("larval_tows", text, need="period")
    assert tables.frames["larval_tows"]["period"].tolist() == ["day", "night", "day"]
    assert "(1)" in tables.warnings[0].message and "time_zone" in tables.warnings[0].remedy
