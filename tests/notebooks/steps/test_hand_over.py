"""The series' table, and the files for Stock Synthesis and SAM."""

import math

import pandas as pd
import pytest

from depmlib import InputError, open_series, steps
from depmlib._notebook.series import Series
from depmlib._shared.records import collect_results, write_json

APRIL = {"first_tow": "2021-04-01T06:00:00", "last_tow": "2021-04-03T06:00:00"}


def survey(name, year, B=1000.0, cv=0.2, facts=None, checks=(), headline="B", **parameters):
    """A survey as the release saved it, with no `quoted`. Its tows centre on a quarter of the year."""
    tows = {key: time.replace("2021", str(year or 2021)) for key, time in APRIL.items()}
    entry = {"value": B, "cv": cv, "se": cv and cv * B, "lower": B / 2, "upper": 2 * B, "unit": "t"}
    results = {"headline": headline, "estimates": {headline: entry}, "checks": list(checks)}
    results["facts"] = tows if facts is None else facts
    record = {"survey": name, "stale": False, "parameters": {"year": year} | parameters}
    return record | {"results": results, "base_results": None}


def stock(*surveys):
    return {"folder": "sardine", "scenario": "base", "surveys": list(surveys)}


def handed_over(folder, *surveys):
    """The rows of the first file, the lines of the second, and the failed checks' messages by id."""
    steps.hand_over(Series(stock(*surveys), folder))
    index, sam = (
        file.read_text("utf-8").splitlines() if file.exists() else []
        for file in (folder / "stock_synthesis.txt", folder / "survey.dat")
    )
    failed = {x["id"]: x["message"] for x in collect_results(folder)["checks"] if not x["passed"]}
    return [[float(x) for x in row.split()] for row in index if not row.startswith("#")], sam, failed


def test_both_files_have_the_quoted_series(tmp_path):
    jackknife = {"jackknife_cv": 0.5, "jackknife_lower": 500, "jackknife_upper": 3000}
    later = survey("b", 2023, 1234.5, facts=jackknife, assessment={"timing": 0.5, "fleet": 3})
    index, sam, failed = handed_over(tmp_path, survey("a", 2021, assessment={"fleet": 3}), later)
    assert index == [
        [2021, 4.0, 3, 1000, pytest.approx(math.log(1.04) ** 0.5, rel=1e-5)],
        [2023, 7.0, 3, 1234.5, pytest.approx(math.log(1.25) ** 0.5, rel=1e-5)],
    ]
    assert sam[1:] == [
        "101",
        "DEPM-SSB-3",
        "2021 2023",
        "1 1 0.2500 0.5000",
        "-1 -1",
        "1 1000",
        "1 -1",
        "1 1234.5",
    ]
    assert not failed


@pytest.mark.parametrize(
    ("cause", "faulty", "in_sam"),
    [
        ("no_cv", [survey("x", 2022, cv=None)], True),
        ("no_cv", [survey("x", 2022, cv=0.0)], True),
        ("no_year", [survey("x", None), survey("y", None)], False),
        ("no_timing", [survey("x", 2022, facts={})], False),
        ("other_year", [survey("x", 2022, facts=APRIL)], False),
        ("same_year", [survey("x", 2022), survey("y", 2022)], False),
        ("no_biomass", [survey("x", 2022, B=0.0)], False),
    ],
)
def test_a_survey_that_lacks_something_is_named_and_gets_no_made_up_value(tmp_path, cause, faulty, in_sam):
    index, sam, failed = handed_over(tmp_path, survey("a", 2021), *faulty, survey("b", 2023))
    assert [row[0] for row in index] == [2021, 2023]
    assert sam[-3:] == ["1 1000", "1 1000" if in_sam else "1 -1", "1 1000"]
    assert list(failed) == [f"hand_over_{cause}"]
    assert failed[f"hand_over_{cause}"].endswith((": x.", ": x and y."))


def test_a_second_survey_in_a_year_can_have_its_own_fleet(tmp_path):
    index, sam, failed = handed_over(tmp_path, survey("a", 2021), survey("b", 2021, assessment={"fleet": 2}))
    assert [row[2] for row in index] == [1, 2]
    assert [line for line in sam if line.startswith(("10", "DEPM"))] == ["102", "DEPM-SSB-1", "DEPM-SSB-2"]
    assert not failed


def test_a_weekly_survey_is_timed_by_the_date_that_it_quotes(tmp_path):
    facts = {"first_tow": "2021-01-07", "last_tow": "2021-12-31", "latest_date": "2021-12-31T23:59:00"}
    [row], _, _ = handed_over(tmp_path, survey("a", 2021, facts=facts, headline="B_latest"))
    assert row[1] == 12.99


def test_no_file_is_written_with_nothing_in_it(tmp_path):
    handed_over(tmp_path, survey("a", 2021))
    assert handed_over(tmp_path, survey("a", 2021, facts={}))[:2] == ([], [])


def test_names_stay_in_comments_and_simulated_data_is_marked(tmp_path):
    odd = survey("no\n2022 1 1 5 5", 2022, facts={}, stock="Sardine\n1990 1 1 9 9", simulated=True)
    index, sam, _ = handed_over(tmp_path, survey("a", 2021), odd)
    assert len(index) == 1
    assert sam[0].startswith("SIMULATED DATA. Sardine 1990")
    assert sam[2] == "SIMULATED-DEPM-SSB-1"
    assert (tmp_path / "stock_synthesis.txt").read_text("utf-8").startswith("#C SIMULATED DATA")


def test_the_table_adds_the_quoted_figure_and_counts_doubts(tmp_path):
    jackknife = {"jackknife_cv": 0.5, "jackknife_lower": 400, "jackknife_upper": 3000}
    kinds = [{"kind": "doubt"}, {"kind": "caveat"}, {"kind": "doubt", "accepted": "Checked"}]
    checks = [kind | {"passed": False} for kind in kinds]
    series = Series(stock(survey("a", 2021), survey("b", 2022, facts=jackknife, checks=checks)), tmp_path)
    steps.series_table(series)
    columns = [
        "biomass_cv",
        "quoted",
        "quoted_cv",
        "quoted_lower",
        "quoted_method",
        "failed_checks",
        "doubts",
    ]
    assert pd.read_csv(tmp_path / "time_series.csv")[columns].to_numpy().tolist() == [
        [0.2, 1000, 0.2, 500, "delta", 0, 0],
        [0.2, 1000, 0.5, 400, "jackknife", 3, 1],
    ]
    assert steps.series_biomass(series)["upper"].tolist() == [2000, 3000]


def test_saved_results_refuse_overrides(tmp_path):
    write_json(file := tmp_path / "inputs" / "surveys.json", stock(survey("a", 2021)))
    with pytest.raises(InputError, match="cannot change"):
        open_series(str(file), overrides=["assessment.fleet=2"])
