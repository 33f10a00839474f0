import pandas as pd
import pytest
from inprocess import example
from scipy.stats import chi2_contingency

import depmlib as depm


def test_neighbours_are_the_nearest_by_position_in_any_order():
    stations = pd.DataFrame(
        {"station": list("abcde"), "count": [1.0, 2.0, 6.0, 50.0, 90.0], "latitude": 21.0}
    )
    stations = stations.assign(longitude=[0, 0.01, 0.02, 0.5, 0.51], volume_m3=1.0, stratum_volume_m3=1.0)
    stations["time"] = pd.Timestamp("2021-01-07")
    expected = 3 * pd.Series([1, 2, 6]).var() + 2 * pd.Series([6, 50, 90]).var()
    for order in ([0, 1, 2, 3, 4], [3, 0, 4, 2, 1]):
        assert depm.weekly_production(stations.iloc[order])["P_variance"].item() == pytest.approx(expected)


def test_segregation_is_a_chi_squared_test_of_homogeneity():
    fish = example("simulated-weekly/2021")[1]["fish"]
    found = depm.segregation_tests(fish).set_index("test").loc["Juveniles against adults"]
    expected = chi2_contingency(pd.crosstab(fish["trawl"], fish["mature"]))
    assert found.tolist() == pytest.approx([expected.statistic, expected.dof, expected.pvalue])


def test_each_landing_counts_once_and_a_week_without_records_is_unknown():
    dates = pd.DatetimeIndex(["2021-01-07", "2021-01-12", "2021-01-28"])
    catches = pd.DataFrame({"date": pd.to_datetime(["2021-01-04", "2021-01-09", "2021-01-10", "2021-01-20"])})
    found = depm.weekly_catch(catches.assign(catch_t=[1.0, 2.0, 4.0, 8.0]), dates)
    assert found.fillna(-1).tolist() == [3, 4, -1]


def test_survival_needs_the_eggs_of_the_week_before():
    weeks = pd.DataFrame({"P": [100.0, 200.0, 50.0], "feeding_larvae": 10.0})
    weeks.index = pd.DatetimeIndex(["2021-01-07", "2021-01-14", "2021-01-28"])
    assert depm.larval_survival(weeks).fillna(-1).tolist() == [-1, 0.1, -1]
