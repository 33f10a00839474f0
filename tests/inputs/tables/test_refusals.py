"""Bad tables are refused with the file, row, column, value and remedy; doubtful ones get a warning."""

import datetime as dt

import pytest

from depmlib._inputs.columns import limits


@pytest.mark.parametrize(
    ("table", "column", "good", "bad", "cause"),
    [
        ("fish", "weight_g", "1.5", "n/a?", "is not a number"),
        ("fish", "weight_g", "1.5", "1_000", "is not a number"),
        ("fish", "weight_g", "1.5", "25%", "is not a number"),
        ("fish", "weight_g", "1.5", "0", "is not above 0"),
        ("fish", "weight_g", "1.5", "inf", "is infinite"),
        ("fish", "weight_g", "1.5", "1e999", "is infinite"),
        ("fish", "weight_g", "1.5", "1e-300", "too large or too small"),
        ("fish", "weight_g", "1.5", "2,5", "does not fit the decimal point"),
        ("fish", "weight_g", "15", "1,234", "tables.fish.decimal"),
        ("fish", "sex", "F", "2", "tables.fish.codes.sex"),
        ("fish", "mature", "yes", "2", "not a known code"),
        ("fish", "spawned", "day1", "day3", "not a known code"),
        ("fish", "trawl", "a", "", "names no trawl"),
        ("fish", "trawl", "a", "NA", "names no trawl"),
        ("fish", "trawl", "a", "b\x1b", "control character"),
        ("eggs", "count", "3", "-1", "is negative"),
        ("eggs", "stage", "II", "late", "is not a stage"),
        ("eggs", "stage", "II", "II-III", "is not a stage"),
        ("eggs", "stage", "II", "2.5", "is not a stage"),
        ("eggs", "stage", "Mac1", "Mac1b", "codes.stage"),
        ("larvae", "sorted_fraction", "0.5", "50", "is above 1"),
        ("larvae", "subsample_factor", "2", "0.5", "sorted_fraction"),
        ("larval_sizes", "retention", "0.5", "1.2", "is above 1"),
        ("larval_sizes", "length_mm", "2.5", "2.50", "also in row 2"),
        ("stations", "latitude", "34.5", "3430.5", "decimal degrees"),
        ("stations", "temperature_c", "15", "-9", "tables.stations.missing"),
        ("trawls", "time", "2021-02-03 10:00", "2021-02-30 10:00", "is not a date"),
        ("strata", "stratum", "west", "TOTAL", "row of totals"),
    ],
)
def test_a_bad_cell(folder, table, column, good, bad, cause):
    (problem,) = folder.refusal(table, f"{column};x\n{good};1\n{bad};1").problems
    assert (problem.file, problem.row, problem.column, problem.value) == (f"{table}.csv", 3, column, bad)
    assert cause in str(problem) and problem.remedy


@pytest.mark.parametrize(
    ("text", "row", "cause"),
    [
        ("trawl,wieght_g\na,1", 1, "Did you mean 'wieght_g'"),
        ("trawl,Weight\na,1", 1, "Did you mean 'Weight'"),
        ("trawl,weight_g,Weight_g\na,1,2", 1, "columns 2 and 3 have the same header"),
        ("trawl,weight_g\n", None, "no rows"),
        ("trawl,weight_g\na,17,25\nb,12,5", 2, "more cells than the header"),
        ("trawl,weight_g,x\na,17,\nb,12,5,", 3, "more cells than the header"),
        ("trawl,weight_g\na,1\nSource: the log", 3, "not split"),
        ('trawl,weight_g\na,1\n"b,2\nc,3', 3, "quotation mark"),
        ("trawl,weight_g,ovary_weight_g\na,10,10", 2, "as heavy as its fish"),
        ("trawl,weight_g,ovary_free_weight_g\na,10,11", 2, "more than the whole fish"),
        ("id,trawl,weight_g\n1,a,1\nMean,a,1", 3, "totals or means"),
    ],
)
def test_a_bad_table(folder, text, row, cause):
    (problem,) = folder.refusal("fish", text, need="trawl weight_g").problems
    assert problem.row == row and cause in str(problem)


def test_a_mapped_header_that_is_missing_is_told_once(folder):
    (problem,) = folder.refusal("fish", "Lance\n1", need="trawl", columns={"trawl": "Lanse"}).problems
    assert "Did you mean 'Lance'" in problem.remedy


@pytest.mark.parametrize(
    ("owner", "table", "column"),
    [
        ("stations", "eggs", "station"),
        ("trawls", "fish", "trawl"),
        ("larval_tows", "larvae", "tow"),
        ("transects", "stations", "transect"),
        ("transects", "trawls", "transect"),
        ("strata", "transects", "stratum"),
    ],
)
def test_a_name_must_be_in_its_own_table(folder, owner, table, column):
    folder.write(**{owner: f"{column}\n007\nnorth", table: f"{column}\n7\nnorht\nnorth"})
    zeros, slip = folder.problems({owner: "", table: ""})
    assert (zeros.row, zeros.value, slip.row) == (2, "7", 3)
    assert "'007'" in zeros.remedy and "Did you mean 'north'" in slip.remedy


def test_every_problem_comes_in_one_pass(folder):
    folder.write(trawls="trawl,raising_factor\na,1\na,2", fish="trawl,sex,weight_g\nb,x,-1")
    problems = folder.problems({"trawls": "", "fish": "mature", "fecundity": ""})
    assert {(problem.column, problem.row) for problem in problems} == {
        (None, None), ("trawl", 3), ("mature", 1), ("trawl", 2), ("sex", 2), ("weight_g", 2),
    }  # fmt: skip


def test_a_columns_problems_are_capped_and_each_kind_is_shown(folder):
    *listed, more = folder.refusal("fish", "weight_g\n" + "x\n" * 500 + "-1").problems
    assert len(listed) == limits.MAX_LISTED and listed[-1].value == "-1"
    assert more.message.startswith("491 more")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (["a", "=1+1"], "formula with no saved value"),
        (["a", "#DIV/0!"], "is not a number"),
        (["a", dt.date(2021, 5, 12)], "is not a number"),
        ([dt.date(2021, 3, 1), 1], "is a date or a time, not a name"),
    ],
)
def test_a_bad_workbook_cell(folder, row, cause):
    (problem,) = folder.workbook("c.xlsx", fish=[["trawl", "weight_g"], [], row]).refusal("fish").problems
    assert (problem.file, problem.row) == ("c.xlsx [fish]", 3) and cause in problem.message


@pytest.mark.parametrize(
    ("table", "text", "row", "cause"),
    [
        ("stations", "temperature_c\n16\n61", 3, "Fahrenheit"),
        ("stations", "date,time\n2021-02-03,25:30", 2, "hour above 24"),
        ("stations", "station,depth_m,area_km2\na,1,2\nChecked in May,,", 3, "only value"),
        ("fish", "weight_g\n12\n15\n17\n14\n130", 6, "far heavier"),
        ("fish", "trawl\nT1\nt1", 3, "letter case"),
        ("fish", "trawl,ovary_wieght_g\na,1", 1, "as ovary_weight_g"),
        ("stations", "station,temperatura_c\na,1", 1, "like temperature_c"),
        ("fish", "trawl,weight_g,sex\na,1", 2, "fewer cells"),
        ("fish", "trawl,weight_g,\na,1,5", 2, "right of the last header"),
        ("fish", 'trawl,weight_g,x\na,1,"6\nb,2,7"', 2, "take in the rows after it"),
        ("fish", "a,12,F\ntrawl,weight_g,sex\nz,13,F", 1, "above the header"),
        ("eggs", "station,stage,count\na,2,1\na,2,1", 3, "twice"),
        ("larvae", "count,subsample_factor\n1,2\n1,", 3, "is read as 1"),
        ("larvae", "species\nhake\nsardine", None, "several species"),
    ],
)
def test_a_warning(folder, table, text, row, cause):
    (warning,) = folder.table(table, text, year=2021).warnings
    assert warning.row == row and cause in warning.message and f"_{table}" in warning.id


def test_a_needed_column_with_no_values_is_told(folder):
    (warning,) = folder.table("fish", "trawl,spawned\na,", need="spawned").warnings
    assert (warning.column, warning.message) == ("spawned", "the column has no values")


def test_numbers_that_a_spreadsheet_half_converted_are_told(folder):
    (warning,) = folder.workbook("c.xlsx", strata=[["area_km2"], ["16.2"], [16235]]).table("strata").warnings
    assert "decimal mark" in warning.remedy


@pytest.mark.parametrize(("good", "told"), [(27, False), (26, True)])
def test_dropping_over_a_tenth_of_the_rows_is_told(folder, good, told):
    warnings = folder.table("fish", "weight_g\nx\n0\n0" + "\n1" * good, invalid_rows="drop").warnings
    assert ["most often, weight_g is not above 0" in warning.message for warning in warnings] == [True] * told


def test_a_note_in_the_margin_is_no_slip(folder):
    assert folder.table("fish", "trawl,weight_g,x,notes,\na,1,,,242").warnings == []
