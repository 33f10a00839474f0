"""Catch curves of one period, and the test of temperature."""

import math

import numpy as np
import pandas as pd
import pytest
from inprocess import calculate, example
from scipy.stats import linregress
from statsmodels.multivariate.manova import MANOVA

import depmlib as depm
from depmlib._older.methods.catch_curves import fit_one_period

X = np.arange(8.0)


def curves(temperatures, fit=depm.fit_catch_curve, periods=("night", "day")):
    rng = np.random.default_rng(2)
    rates = np.array([0.4, 0.55][: len(periods)])
    catches = (
        np.exp(rng.normal(0, 0.2, (len(rates), 8)) - np.outer(rates + T / 100, X)) for T in temperatures
    )
    fitted = [fit(pd.DataFrame(catch, columns=5 + X), pd.Series(periods), 5, 12, 10) for catch in catches]
    return dict(enumerate(fitted)), dict(enumerate(temperatures))


def test_the_temperature_test_is_hotellings_on_the_groups_own_rates():
    fitted, T = curves([13.0, 14.0, 14.5, 16.0, 17.0, 19.0, 19.5, 20.0])
    model = depm.fit_temperature_model(fitted, T)
    own = pd.DataFrame({"B": x.B.value, "C": x.C.value, "T": T[k]} for k, x in fitted.items())
    expected = MANOVA.from_formula("B + C ~ T", own).mv_test()["T"]["stat"].loc["Wilks' lambda"]
    assert model.df == (2, 5)
    assert (model.F, model.p_value) == pytest.approx((expected["F Value"], expected["Pr > F"]))


def test_with_one_period_it_is_the_t_test_of_a_slope():
    fitted, T = curves([13.0, 14.0, 16.0, 17.0, 19.0], fit_one_period, ["night"])
    model = depm.fit_temperature_model(fitted, T)
    expected = linregress(list(T.values()), [x.rate.value for x in fitted.values()])
    assert model.p_value == pytest.approx(expected.pvalue)
    assert model.df == (1, 3)
    assert math.isnan(model.C1)


def test_three_groups_give_the_lines_and_no_test():
    model = depm.fit_temperature_model(*curves([13.0, 15.0, 19.0]))
    assert math.isfinite(model.B1)
    assert math.isnan(model.p_value)


@pytest.mark.parametrize(
    ("period", "name", "truth"), [("night", "catch_B", 0.41), ("day", "catch_day_rate", 0.56)]
)
def test_a_survey_of_one_period_has_that_rate_and_no_other(tmp_path, period, name, truth):
    parameters, tables = example("simulated-larvae/2021")
    parameters["catch_curves"]["replicates"] = 50
    tows = tables["larval_tows"] = tables["larval_tows"].query("period == @period")
    tables["larvae"] = tables["larvae"][tables["larvae"]["tow"].isin(tows["tow"])]
    run = calculate(tmp_path, parameters, tables)
    assert set(run.estimates) == {"catch_A", name, "catch_R"}
    assert run.results["headline"] == name
    assert run[name] == pytest.approx(truth, abs=0.03)
    assert 0 < run.estimates[name]["se"] < 0.03
    assert run.facts["summed_catch"] == pytest.approx(np.exp(-run[name] * np.arange(10)).sum())
    assert run.table("tables/catch-temperature")["C1"].isna().all()


def test_the_released_fit_names_the_missing_period_and_the_remedy():
    catch = pd.DataFrame([[8.0, 4.0, 2.0]], columns=[5.0, 6.0, 7.0])
    with pytest.raises(depm.EstimationError, match=r"^no day tows.*depm init --update"):
        depm.fit_catch_curve(catch, pd.Series(["night"]), 5, 7)
