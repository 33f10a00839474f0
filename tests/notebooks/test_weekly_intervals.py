"""The weekly interval that is quoted."""

import numpy as np
import pandas as pd
import pytest
from inprocess import calculate, example
from scipy.stats import t

from depmlib._older.methods.weekly import production_between_lines
from depmlib._shared.records import quoted_figure


def one_date(counts, **columns):
    time = pd.date_range("2021-01-07 07:00", periods=len(counts), freq="10min")
    return pd.DataFrame({"time": time, "count": counts, "volume_m3": 1.0, "stratum_volume_m3": 1.0} | columns)


def test_unnamed_lines_are_runs_in_the_order_of_the_tows():
    stations = one_date([1, 1, 1, 2, 2, 2, 6, 6, 6])
    found = production_between_lines(stations.sample(frac=1, random_state=1)).iloc[0]
    assert found.tolist() == [3, False, pytest.approx(3 * np.var([3, 6, 18], ddof=1)), pytest.approx(2)]


def test_one_line_with_all_the_eggs_leaves_few_degrees_of_freedom():
    found = production_between_lines(one_date([100] + [0] * 9, transect=list("abcdefghij"))).iloc[0]
    assert found["P_line_df"] == pytest.approx((90**2 + 9 * 10**2) ** 2 / (90**4 + 9 * 10**4))


@pytest.mark.parametrize("names", [list("aaaa"), ["a", "b", None, "b"]])
def test_names_that_do_not_make_lines_are_not_used(names):
    found = production_between_lines(one_date([1, 2, 3, 4], transect=names)).iloc[0]
    assert (found["lines"], found["lines_named"]) == (3, False)


def test_two_stations_give_no_variance():
    assert production_between_lines(one_date([1, 5]))["P_line_variance"].isna().all()


def test_the_quoted_interval_by_hand(tmp_path):
    parameters, tables = example("simulated-weekly/2021")
    stations = tables["stations"]
    stations["transect"] = stations.index % 39 // 13
    run = calculate(tmp_path, parameters, tables, report=False)

    last = stations.tail(39).merge(tables["eggs"], how="left").fillna({"count": 0})
    last["eggs"] = last["count"] / last["volume_m3"] * last["stratum_volume_m3"]
    eggs, water = (last.groupby("transect")[x].sum() for x in ("eggs", "stratum_volume_m3"))
    trawls = run.table("tables/weekly_trawls").query("time >= '2021-12-13'")
    terms = [(3 / 2 * ((eggs / eggs.sum() - water / water.sum()) ** 2).sum(), 2)]
    terms += [((trawls[x].sem() / trawls[x].mean()) ** 2, trawls[x].count() - 1) for x in "FR"]
    cv_squared = sum(term for term, _ in terms)
    df = cv_squared**2 / sum(term**2 / df for term, df in terms)
    spread = np.exp(t.ppf(0.975, df) * np.log1p(cv_squared) ** 0.5)

    B, quoted, week = run["B_latest"], quoted_figure(run.results), run.table("weekly").iloc[-1]
    expected = pytest.approx([cv_squared**0.5, B / spread, B * spread])
    assert [quoted[x] for x in ("cv", "lower", "upper")] == expected
    assert [week[f"B_quoted_{x}"] for x in ("cv", "lower", "upper")] == expected
    assert week["B_variance"] == pytest.approx(0.199633604)
