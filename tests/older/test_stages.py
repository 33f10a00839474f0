"""The stage model, the incubation fit and rectangles, against separate calculations."""

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from scipy.stats import norm
from statsmodels.miscmodels.ordinal_model import OrderedModel

from depmlib import EggSample, Estimate, EstimationError
from depmlib._notebook.geometry import rectangle_areas
from depmlib._older.methods.incubation import fit_incubation
from depmlib._older.methods.stages import Spread, stage_rows

ENDS = {1: 10.0, 2: 25.0, 3: 45.0}


def expected(hour, start, end, Z, spread):
    """E by adaptive quadrature, for spawning at 22:00."""

    def eggs(age):
        clock = sum(norm.pdf(hour - age - 22 + 24 * k, scale=spread.spawning_sd_h) for k in range(-3, 7))
        younger = [norm.cdf(np.log(x / age) / spread.development_cv) if x else 0.0 for x in (end, start)]
        return clock * np.exp(-Z * age / 24) * (younger[0] - younger[1])

    return quad(eggs, 1e-6, 90, points=[(hour - 22) % 24 + 24 * k for k in range(3)], limit=100)[0]


def sample(counts, hours, spawning_hour, spread, Z=None):
    names = [f"s{i}" for i in range(len(hours))]
    time = pd.Timestamp("2021-01-05") + pd.to_timedelta(hours, unit="h")
    stations = pd.DataFrame({"time": time, "sampled_m2": 1.0, "area_km2": 1.0}, names)
    eggs = pd.DataFrame(counts, names, list(ENDS)).rename_axis(index="station", columns="stage").stack()
    rows = stage_rows(eggs.rename("count").reset_index(), stations, pd.DataFrame(ENDS, names), spawning_hour)
    return EggSample(rows, "stages", Z=Z, spread=spread)


@pytest.mark.parametrize("spread", [Spread(0.1, 2.0), Spread(0.05, 6.0)])
def test_the_eggs_that_the_model_expects_give_back_its_production_and_mortality(spread):
    hours, production, limits = (
        [2.0, 9.5, 17.0],
        [50, 0, 250],
        list(zip([0, 10, 25], ENDS.values(), strict=True)),
    )
    counts = [
        [P * expected(h, *ages, 0.4, spread) for ages in limits]
        for h, P in zip(hours, production, strict=True)
    ]
    P0, Z = sample(counts, hours, 22, spread)._whole()
    assert pytest.approx((100, 0.4), rel=2e-3) == (P0, Z)


def test_sharp_ends_round_the_clock_have_a_closed_form():
    found = sample([[3.0, 4.0, 5.0]], [12.0], None, Spread(0, 2), Estimate(0.6))._whole()[0]
    assert found == pytest.approx(12 / ((1 - np.exp(-0.6 * 45 / 24)) / 0.6), rel=1e-4)


def test_a_resample_is_the_same_as_repeating_its_stations():
    rng = np.random.default_rng(1)
    counts, hours, copies = rng.poisson(5, (8, 3)) * 1.0, rng.uniform(0, 24, 8), [2, 0, 1, 3, 0, 1, 1, 0]
    fit = sample(counts, hours, 22, Spread(0.1, 2))._estimate(np.array([copies], dtype=float))
    repeated = sample(counts.repeat(copies, axis=0), hours.repeat(copies), 22, Spread(0.1, 2))
    assert (fit["P"][0], fit["Z"][0]) == pytest.approx(repeated._whole())
    production, older = repeated._model.at(fit["Z"])
    assert (production.mean(), older.sum()) == pytest.approx((fit["P"][0], 0), rel=1e-4, abs=1e-2)


def experiment(sigma):
    rng = np.random.default_rng(2)
    eggs = pd.DataFrame(
        {"temperature_c": rng.choice([13.0, 16, 19], 600), "age_h": rng.integers(2, 60, 600) * 1.0}
    )
    pace = np.log(eggs["age_h"]) + 0.12 * eggs["temperature_c"] + rng.normal(0, sigma, 600)
    return eggs.assign(stage=1.0 + np.searchsorted([4.3, 5.0, 5.6], pace))


def test_the_incubation_fit_is_an_ordered_probit():
    eggs = experiment(0.15)
    fit = fit_incubation(eggs.value_counts().reset_index())
    model = OrderedModel(eggs["stage"], np.column_stack([eggs["temperature_c"], np.log(eggs["age_h"])]))
    theirs = model.fit(method="bfgs", maxiter=500, gtol=1e-6, disp=False).params.to_numpy()
    cuts = model.transform_threshold_params(theirs)[1:-1]
    assert [fit.b, fit.sigma, *fit.a.values()] == pytest.approx(
        np.r_[theirs[0], 1, cuts] / theirs[1], rel=1e-3
    )
    assert list(fit.a) == [1, 2, 3]


@pytest.mark.parametrize(
    "spoilt",
    [
        lambda x: x.assign(temperature_c=15.0),
        lambda x: x.assign(stage=5 - x["stage"]),
        lambda _: experiment(0),
    ],
)
def test_an_experiment_that_cannot_give_a_model_is_refused(spoilt):
    with pytest.raises(EstimationError, match="incubation"):
        fit_incubation(spoilt(experiment(0.15)).assign(count=1.0))


def test_rectangles_cover_the_sphere_and_a_tow_on_a_line_goes_north_and_east():
    everywhere = pd.MultiIndex.from_product([range(-165, 180, 30), range(-75, 90, 30)]).to_frame(
        name=["longitude", "latitude"]
    )
    assert rectangle_areas(everywhere, (30, 30)).sum() == pytest.approx(4 * np.pi * 6371**2)
    tows = pd.DataFrame({"longitude": [-0.3, 359.75, -0.31], "latitude": [0.3, 0.35, 0.35]})
    first, second, third = rectangle_areas(tows, (0.1, 0.1))
    assert first == second == pytest.approx(third / 2)
