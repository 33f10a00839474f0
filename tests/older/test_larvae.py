import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.integrate import quad

import depmlib as depm


@pytest.mark.parametrize("beta", [0.5, 1.0, 1 + 1e-12, 1.7])
def test_standing_stock_is_the_integral_of_the_curve(beta):
    assert depm.larval_days(beta, 2.9, 30) == pytest.approx(quad(lambda t: (t / 2.9) ** -beta, 2.9, 30)[0])


def test_production_from_tows_is_a_negative_binomial_mean():
    rng = np.random.default_rng(3)
    tows = pd.DataFrame({"tow": [f"t{i:03}" for i in range(150)], "sampled_m2": rng.uniform(1, 6, 150)})
    factor = rng.choice([1.0, 2.0], 150)
    exposure = 0.5 * 3 * tows["sampled_m2"] / factor
    counts = rng.poisson(4 * exposure * rng.gamma(0.8, 1 / 0.8, 150))
    small = pd.DataFrame({"tow": tows["tow"], "length_mm": 3.1, "count": counts, "subsample_factor": factor})
    larvae = pd.concat([small[counts > 0], small.assign(length_mm=4.0, count=1)], ignore_index=True)
    sizes = pd.DataFrame({"length_mm": [3.0, 4.0, 5.0], "retention": 0.5, "duration_days": 3.0})
    found = depm.production_from_tows(sizes, tows, larvae)
    fit = sm.NegativeBinomial(counts, np.ones(150), exposure=exposure).fit(disp=0, gtol=1e-9, maxiter=200)
    assert found["production"][0] == pytest.approx(np.exp(fit.params[0]), rel=1e-4)
    assert found["production"][2] == 0


def curve(B, C, noise):
    x = np.arange(8.0)
    catch = pd.DataFrame(np.exp(noise - np.outer([B, B + C], x)), columns=5 + x)
    return depm.fit_catch_curve(catch, pd.Series(["night", "day"]), 5, 12, replicates=10)


def test_temperature_model_agrees_with_statsmodels_and_finds_the_slopes():
    rng, temperatures = np.random.default_rng(5), {"a": 14.0, "b": 15.0, "c": 17.0, "d": 18.0}
    curves = {
        k: curve(-0.3 + 0.04 * T, 0.5 - 0.02 * T, rng.normal(0, 0.02, (2, 8)))
        for k, T in temperatures.items()
    }
    model = depm.fit_temperature_model(curves, temperatures)
    points = pd.concat(c.points.assign(T=temperatures[k]) for k, c in curves.items())
    x, day, T = points["x"], points["period"] == "day", points["T"]
    design = np.column_stack([np.ones(len(x)), -x, -x * day, -x * T, -x * day * T])
    full = sm.OLS(points["y"].to_numpy(), design).fit()
    assert pytest.approx(full.params[1:]) == [model.B0, model.C0, model.B1, model.C1]
    assert pytest.approx((0.04, -0.02), abs=0.005) == (model.B1, model.C1)


def test_one_tow_by_day_or_night_gives_no_variance():
    assert curve(0.4, 0.1, np.zeros((2, 8))).B.variance is None
