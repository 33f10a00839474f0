"""The series' table, and the files for Stock Synthesis and SAM."""

import math

import pandas as pd
import pytest
from notebooks.series.notebook_07 import published, run_notebook, stock
from scipy import stats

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


def handed_over(folder, *surveys):
    """The rows of the first file, the lines of the second, and the failed checks' messages by id."""
    run_notebook(folder, *surveys)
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


@pytest.mark.parametrize(("timing", "month"), [(0.583, 8), (0.083, 2), (0.58, 7.96), (0.9999, 12.99)])
def test_a_timing_typed_for_the_start_of_a_month_gives_that_month(tmp_path, timing, month):
    [row], _, _ = handed_over(tmp_path, survey("a", 2021, assessment={"timing": timing}))
    assert row[1] == month


def test_a_common_error_is_that_of_the_fleet_and_admits_a_survey_with_no_cv(tmp_path):
    common = {"se": "common"}
    surveys = [survey(str(year), year, cv=cv, assessment=common) for year, cv in ((2020, 0.1), (2021, 0.5))]
    surveys += [survey("c", 2022, cv=None, assessment=common)]
    surveys += [survey("d", 2022, cv=0.9, assessment={"fleet": 2, "se": 0.3})]
    index, _, failed = handed_over(tmp_path, *surveys)
    expected = math.sqrt((math.log(1.01) + math.log(1.25)) / 2)
    assert [row[4] for row in index] == pytest.approx([expected] * 3 + [0.3], rel=1e-5)
    assert not failed


def test_the_table_has_the_degrees_of_freedom_and_the_p_value_of_each_change(tmp_path):
    jackknife = {"jackknife_cv": 0.2, "jackknife_lower": 1, "jackknife_upper": 9000, "jackknife_df": 8}
    surveys = survey("a", 2021, facts=jackknife), survey("b", 2022, 2000.0, facts=jackknife)
    run_notebook(tmp_path, *surveys, survey("c", 2023, cv=None))
    table = pd.read_csv(tmp_path / "time_series.csv")
    p = 2 * stats.t.sf(math.log(2) / math.sqrt(2 * math.log(1.04)), 16)
    assert table["change_p"].tolist() == pytest.approx([math.nan, p, math.nan], nan_ok=True)
    assert table["quoted_df"].tolist() == pytest.approx([8, 8, math.nan], nan_ok=True)


def test_an_edit_to_the_notebook_reaches_the_files(tmp_path):
    run_notebook(tmp_path, survey("a", 2021), edit=("np.sqrt(log_variance)", "np.sqrt(log_variance) + 0.1"))
    assert (tmp_path / "stock_synthesis.txt").read_text("utf-8").split()[-1] == "0.298042"


def test_the_older_steps_write_what_the_notebook_does(tmp_path):
    surveys = [published(year, P0, assessment={"timing": 0.3}) for year, P0 in ((2021, 100), (2022, 70))]
    run_notebook(tmp_path / "new", *surveys)
    (tmp_path / "old").mkdir()
    steps.hand_over(Series(stock(*surveys), tmp_path / "old"))
    for name in ("stock_synthesis.txt", "survey.dat"):
        assert (tmp_path / "old" / name).read_bytes() == (tmp_path / "new" / name).read_bytes()


@pytest.mark.parametrize(
    ("key", "setting"),
    [
        ("assessment.se", {"assessment": {"se": 0.3}}),
        ("catch_t", {"catch_t": 0}),
        ("reference_points", {"reference_points": {"Blim": 5}}),
    ],
)
def test_an_older_notebook_refuses_a_setting_that_it_would_pass_over(tmp_path, key, setting):
    with pytest.raises(InputError, match=f"would pass over `{key}`"):
        run_notebook(tmp_path, survey("a", 2021, **setting), edit=(", edition=3", ""))
