import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.optimize import curve_fit

import depmlib as depm


@pytest.fixture
def rows():
    rng = np.random.default_rng(4)
    frame = pd.DataFrame({"age_h": rng.uniform(4, 60, 300), "area_km2": rng.choice([1.0, 2.0], 300)})
    frame["transect"], frame["exposure_m2"] = (
        rng.integers(12, size=300).astype(str),
        rng.uniform(0.04, 0.08, 300),
    )
    frame["count"] = rng.poisson(
        frame["exposure_m2"] * 200 * np.exp(-0.3 * frame["age_h"] / 24) * rng.gamma(1, 1, 300)
    )
    return frame.assign(density=frame["count"] / frame["exposure_m2"])


def test_least_squares_agrees_with_scipy(rows):
    sigma = rows["area_km2"] ** -0.5
    best, covariance = curve_fit(
        lambda t, p, z: p * np.exp(-z * t), rows["age_h"] / 24, rows["density"], (100, 0), sigma
    )
    fit = depm.fit_mortality(rows)
    assert (fit.P.value, fit.Z.value) == pytest.approx(best, rel=1e-4)
    assert (fit.P.variance, fit.Z.variance) == pytest.approx(np.diag(covariance), rel=1e-3)


def test_negative_binomial_and_its_clustered_variance_agree_with_statsmodels(rows):
    rows["area_km2"] = 1.0
    fit = depm.fit_mortality(rows, "glm")
    x = sm.add_constant(-rows["age_h"].to_numpy() / 24)
    full = sm.NegativeBinomial(rows["count"], x, exposure=rows["exposure_m2"]).fit(
        disp=0, gtol=1e-9, maxiter=200
    )
    assert (np.log(fit.P.value), fit.Z.value, 1 / fit.dispersion) == pytest.approx(
        list(full.params), rel=1e-4
    )
    family = sm.families.NegativeBinomial(alpha=1 / fit.dispersion)
    model = sm.GLM(rows["count"], x, family, exposure=rows["exposure_m2"])
    held = model.fit(tol=1e-12)
    assert (fit.P.cv, fit.Z.se) == pytest.approx(list(held.bse), rel=1e-4)
    scores = pd.DataFrame(model.score_obs(held.params)).groupby(rows["transect"]).sum().to_numpy()
    sandwich = 12 / 11 * held.cov_params().to_numpy() @ scores.T @ scores @ held.cov_params().to_numpy()
    assert (fit.P_clustered.cv**2, fit.Z_clustered.variance) == pytest.approx(np.diag(sandwich), rel=1e-4)
    assert fit.P_clustered.df == 11


@pytest.mark.parametrize("method", ["nls", "glm"])
def test_giving_the_fitted_mortality_and_its_variance_gives_the_fit_back(rows, method):
    free = depm.fit_mortality(rows, method)
    held = depm.fit_mortality(rows, method, free.Z)
    assert held.P.value == pytest.approx(free.P.value, rel=1e-6)
    assert held.P.variance == pytest.approx(free.P.variance, rel=0.01)
    assert depm.fit_mortality(rows, method, depm.Estimate(0.3)).P.variance is None


@pytest.mark.parametrize("method", ["nls", "glm"])
def test_eggs_at_one_end_of_the_ages_do_not_converge(rows, method):
    rows["count"] = rows["density"] = (rows["age_h"] == rows["age_h"].min()) * 50.0
    with pytest.raises(depm.EstimationError, match="did not converge"):
        depm.fit_mortality(rows, method)


def cohorts_of(time, stage_ages, counts, peak=22, earliest=17):
    tow = pd.Series([pd.Timestamp(time)], ["s"])
    ages = pd.DataFrame([stage_ages], ["s"])
    eggs = pd.DataFrame({"station": "s", "stage": range(len(counts)), "count": counts})
    found = depm.cohorts(depm.spawning_nights(eggs, tow, ages, earliest), tow, ages, peak, earliest)
    return dict(zip(found["age_h"], found["count"], strict=True))


def test_stages_fall_into_nights_and_unseen_nights_are_zero():
    # At 10:00, 17 hours ago is the start of last night, and a little more is the night before.
    assert cohorts_of("2021-02-03 10:00", [5.0, 17.0, 17.1, 61.0], [1.0, 2.0, 4.0, 0.0]) == {
        12: 3,
        36: 4,
        60: 0,
    }


def test_a_night_older_than_the_oldest_stage_has_hatched():
    assert cohorts_of("2021-02-03 10:00", [5.0, 59.0], [1.0, 7.0]) == {12: 1, 36: 0}


def test_a_peak_after_midnight_belongs_to_the_night_that_began_before_it():
    assert cohorts_of("2021-02-03 10:00", [12.0, 30.0], [5.0, 0.0], peak=2, earliest=20) == {8: 5}


@pytest.mark.parametrize(
    ("rule", "margin", "inside"),
    [
        ("shoreward", 0, "111100"),
        ("bounded", 0, "001100"),
        ("bounded", 1, "011110"),
        ("shoreward", 5, "111111"),
    ],
)
def test_positive_area_follows_the_distance_offshore(rule, margin, inside):
    stations = pd.DataFrame({"transect": ["a"] * 6 + ["empty"], "offshore_km": [*range(6), 0]})[::-1]
    found = depm.positive_area(stations, pd.Series(stations.index.isin([2, 3]), stations.index), rule, margin)
    assert "".join(found.sort_index().astype(int).astype(str)) == inside + "0"


def test_empty_age_classes_merge_forwards_and_the_oldest_backwards():
    rows = pd.DataFrame({"age_h": [5.5, 6.5, 7.5, 8.5, 9.5], "density": [0.0, 8.0, 6.0, 3.0, 0.0]})
    rows = rows.assign(count=rows["density"], area_km2=1.0, transect="t")
    classes = depm.age_classes(
        rows, pd.DataFrame({"stratum": ["h"]}, ["t"]), pd.DataFrame({"area_km2": [1.0]}, ["h"])
    )
    assert classes.to_numpy() == pytest.approx(np.array([[6, 4, 2], [7.5, 6, 1], [9, 1.5, 2]]))


@pytest.mark.parametrize("west", [-10, 178.5])
def test_voronoi_cells_of_a_grid_are_its_squares_even_across_180_degrees(west):
    from pyproj import Geod

    stations = pd.DataFrame(
        [(west + x + 0.5, 40.5 + y) for x in range(3) for y in range(3)], columns=["longitude", "latitude"]
    )
    stations["longitude"] = (stations["longitude"] + 180) % 360 - 180
    stations.loc[9] = stations.loc[0]
    areas = depm.voronoi_areas(stations, [(west, 40), (west + 3, 40), (west + 3, 43), (west, 43)])
    square = abs(Geod(ellps="WGS84").polygon_area_perimeter([0, 1, 1, 0], [41, 41, 42, 42])[0]) / 1e6
    assert areas[4] == pytest.approx(square, rel=1e-3)
    assert areas.sum() == pytest.approx(9 * square, rel=1e-3)
    assert areas[0] == areas[9] == pytest.approx(areas[3] / 2, rel=1e-2)


def test_a_station_outside_the_boundary_is_named():
    stations = pd.DataFrame(
        {"longitude": [0.2, 0.8, 0.5, 9.0], "latitude": [0.2, 0.2, 0.8, 9.0]}, list("abcd")
    )
    with pytest.raises(depm.EstimationError, match="such as d"):
        depm.voronoi_areas(stations, [(0, 0), (1, 0), (1, 1), (0, 1)])


def test_an_unknown_count_leaves_its_cohort_out_and_is_not_a_zero():
    found = cohorts_of("2021-02-03 10:00", [5.0, 12.0, 30.0, 40.0], [1.0, np.nan, 4.0, 0.0])
    rows = pd.DataFrame({"station": "s", "age_h": list(found), "count": list(found.values())})
    kept = depm.egg_densities(rows, pd.DataFrame({"sampled_m2": 1.0, "area_km2": 1.0}, ["s"]))
    assert kept[["age_h", "count"]].values.tolist() == [[36, 4]]
