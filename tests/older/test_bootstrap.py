"""The bootstrap: its draws, its options and its agreement with the ordinary estimators."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from older.surveys import KINDS, analysed, made, shuffled

from depmlib import Estimate, EstimationError, bootstrap_biomass, fit_mortality
from depmlib._older.methods.bootstrap import draw_resamples

pytestmark = pytest.mark.filterwarnings("error")


def bootstrap(survey, given=None, **options):
    options = {"eggs": survey.eggs, "adults": survey.adults, "replicates": 300} | options
    return bootstrap_biomass(survey.factors | (given or {}), given=given or (), **options)


def cvs(survey, **options):
    return bootstrap(survey, replicates=1500, **options).summary()["cv"]


@pytest.mark.parametrize("kind", KINDS)
def test_the_seed_decides_the_result_and_row_order_does_not(kind):
    first = bootstrap(analysed(kind)).replicates
    pd.testing.assert_frame_equal(bootstrap(shuffled(kind)).replicates, first, rtol=1e-6)
    assert not np.isclose(bootstrap(analysed(kind), seed=2).replicates["B"], first["B"], rtol=1e-9).any()


@pytest.mark.parametrize("kind", KINDS)
def test_replicates_surround_the_estimate_and_obey_the_biomass_equation(kind):
    survey = analysed(kind)
    result = bootstrap(survey)
    x, summary = result.replicates, result.summary()
    assert (len(x), result.failed, result.capped) == (300, 0, 0)
    np.testing.assert_allclose(x["B"], x.eval("P0 * W / (R * F * S)") * survey.factors["A"].value)
    for name in ("P0", "W", "F", "S", "R"):
        assert abs(summary.loc[name, "median"] - survey.factors[name].value) < 0.6 * x[name].std(), name


@pytest.mark.parametrize("method", ["nls", "glm"])
def test_a_replicate_is_the_ordinary_fit_of_its_stations(method):
    survey = analysed("grid" if method == "nls" else "glm")
    [draws] = draw_resamples(survey.eggs, None, 3, 1, True, "station")
    rows, replicates = survey.eggs.rows, bootstrap(survey, adults=None, replicates=3).replicates
    share = survey.factors["P0"].value / fit_mortality(rows, method).P.value
    for copies, replicate in zip(draws.stations, replicates.itertuples(), strict=True):
        assert copies.sum() == rows["station"].nunique()
        fit = fit_mortality(rows.loc[rows.index.repeat(copies[survey.eggs._station_of_row])], method)
        # The GLM's replicates keep the survey's dispersion, which the ordinary fit estimates again.
        tolerance = 1e-8 if method == "nls" else 0.01
        np.testing.assert_allclose([replicate.P0, replicate.Z], [share * fit.P.value, fit.Z.value], tolerance)


def test_a_replicate_is_the_ordinary_estimate_from_its_transects():
    tables = made("transects", 60).tables
    survey = analysed("transects", 60, fish=(fish := tables["fish"].query("not hydrated")))
    [draws] = draw_resamples(survey.eggs, survey.adults, 2, 1, False, "transect")
    replicate = bootstrap(survey, replicates=2, within_trawls=False).replicates.iloc[0]
    drawn = tables["transects"].iloc[draws.transects[0]]
    assert drawn["stratum"].tolist() == tables["transects"]["stratum"].tolist()

    def copy(number, line):
        kept = {
            name: tables[name][tables[name]["transect"] == line]
            for name in ("transects", "stations", "trawls")
        }
        kept["eggs"] = tables["eggs"][tables["eggs"]["station"].isin(kept["stations"]["station"])]
        kept["fish"] = fish[fish["trawl"].isin(kept["trawls"]["trawl"])]
        keys = {"transect", "station", "trawl"}
        return {name: t.assign(**{k: t[k] + f"/{number}" for k in keys & set(t)}) for name, t in kept.items()}

    copies = [copy(*item) for item in enumerate(drawn["transect"])]
    resample = {name: pd.concat([c[name] for c in copies], ignore_index=True) for name in copies[0]}
    fecundity = survey.adults._fecundity.repeat(draws.fecundity[0].astype(int), axis=0)
    refit = analysed(
        "transects", 60, fecundity=pd.DataFrame(fecundity, None, tables["fecundity"].columns), **resample
    )
    assert replicate["Z"] == pytest.approx(refit.Z.value)
    assert replicate["B"] == pytest.approx(refit.B)


def test_eggs_and_adults_share_transects_even_if_they_list_them_differently():
    survey = analysed("transects")
    rows, transects = survey.eggs.rows, survey.eggs.transects.drop("X02").iloc[::-1]
    eggs = replace(survey.eggs, rows=rows[rows["transect"] != "X02"], transects=transects)
    [draws] = draw_resamples(eggs, survey.adults, 5, 1, False, "transect")
    for copies, drawn in zip(draws.stations, draws.transects, strict=True):
        of_adults = survey.adults.transects.index[drawn].value_counts()
        assert copies.tolist() == eggs._stations["transect"].map(of_adults).fillna(0).tolist()


def test_trawls_alone_give_the_ratio_estimators_variance_and_fish_add_to_it():
    survey = analysed("grid", 60)
    trawls, fish = cvs(survey, within_trawls=False), cvs(survey)
    for name in "WFSR":
        assert trawls[name] == pytest.approx(survey.factors[name].cv, rel=0.12), name
    assert fish["S"] > 1.15 * trawls["S"]


def test_transects_as_the_unit_see_the_patches_that_stations_miss():
    survey = analysed("grid")
    clustered = fit_mortality(survey.eggs.rows).P_clustered.cv
    assert cvs(survey, egg_unit="transect")["P0"] == pytest.approx(clustered, rel=0.12)
    [draws] = draw_resamples(survey.eggs, None, 1, 1, True, "transect")
    lines = pd.Series(draws.stations[0]).groupby(survey.eggs._stations["transect"].to_numpy())
    assert (lines.nunique() == 1).all() and lines.first().sum() == lines.ngroups


@pytest.mark.parametrize("kind", ["grid", "glm", "transects"])
def test_the_cap_holds_z_and_refits_production(kind):
    survey = analysed(kind)
    free = bootstrap(survey).replicates
    cap = free["Z"].median()
    result, over = bootstrap(survey, max_z_per_day=cap), free["Z"] > cap
    assert result.capped == over.sum() == 150
    np.testing.assert_allclose(result.replicates["Z"], np.minimum(free["Z"], cap))
    np.testing.assert_allclose(result.replicates["P0"][~over], free["P0"][~over])
    assert (result.replicates["P0"][over] < free["P0"][over]).all()


def test_replicates_with_no_spawners_are_counted_as_failed():
    fish = made("grid").tables["fish"]
    spawners = fish.index[fish["spawned"] == "day1"]
    result = bootstrap(analysed("grid", fish=fish.drop(spawners[1:])), replicates=1000, within_trawls=False)
    assert result.failed == 1000 - len(result.replicates)
    assert result.failed / 1000 == pytest.approx((19 / 20) ** 20, abs=0.05)
    assert np.isfinite(result.replicates).all(axis=None)


def test_given_values_are_drawn_with_their_means_variances_and_covariances():
    survey = analysed("grid")
    given = {"W": Estimate(20.0, 4.0), "F": Estimate(9000.0, 1800.0**2), "P0": Estimate(50.0, 0.0)}
    x = bootstrap(survey, given, covariances={("F", "W"): 0.8 * 2 * 1800}, replicates=4000).replicates
    assert set(x) == {"W", "F", "S", "R", "B"}
    assert x[["W", "F"]].mean().tolist() == pytest.approx([20, 9000], rel=0.01)
    assert x[["W", "F"]].std().tolist() == pytest.approx([2, 1800], rel=0.05)
    assert x["W"].corr(x["F"]) == pytest.approx(0.8, abs=0.03)
    np.testing.assert_allclose(x["B"], x.eval("50 * W / (R * F * S)") * survey.factors["A"].value)


@pytest.mark.parametrize("kind", ["grid", "glm", "transects"])
def test_a_given_mortality_is_drawn_and_not_refitted(kind):
    survey = analysed(kind)
    x = bootstrap(survey, eggs=replace(survey.eggs, Z=Estimate(0.9, 0.01))).replicates
    assert (x["Z"].mean(), x["Z"].std()) == pytest.approx((0.9, 0.1), abs=0.02)
    assert x["Z"].corr(x["P0"]) > 0.3


def test_what_cannot_be_varied_is_named():
    survey = analysed("grid")
    with pytest.raises(EstimationError, match="cannot vary S:"):
        bootstrap(survey, {"S": Estimate(0.1)})
    with pytest.raises(EstimationError, match="cannot vary Z:"):
        bootstrap(survey, eggs=replace(survey.eggs, Z=Estimate(0.3)))
    with pytest.raises(EstimationError, match="cannot vary W, S, R, F:"):
        bootstrap(analysed("grid", 1))
    with pytest.raises(EstimationError, match="one transect"):
        bootstrap(
            survey, eggs=replace(survey.eggs, rows=survey.eggs.rows.assign(transect="L")), egg_unit="transect"
        )
    with pytest.raises(ValueError, match="egg_unit is 'line'"):
        bootstrap(survey, egg_unit="line")
