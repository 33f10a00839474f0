"""The options that the example surveys do not use."""

import numpy as np
import pandas as pd
import pytest
from inprocess import calculate, example

GRID, TRANSECTS = "simulated-stations/2023", "simulated-transects/2021"


@pytest.fixture
def grid():
    parameters, tables = example(GRID)
    del parameters["biomass"]
    return parameters, tables


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    parameters, tables = example(GRID)
    return calculate(tmp_path_factory.mktemp("plain"), parameters | {"biomass": {}}, tables)


def test_a_given_spawning_fraction_needs_no_histology_and_has_no_covariances(tmp_path, grid, plain):
    parameters, tables = grid
    parameters["given"] = {"S": {"value": plain["S"] / 2, "cv": 0.1, "source": "long-term mean"}}
    run = calculate(tmp_path, parameters, tables | {"fish": tables["fish"].drop(columns="spawned")})
    assert run["B"] == pytest.approx(2 * plain["B"])
    assert run.estimates["S"]["source"] == "given: long-term mean"
    assert {name for pair in run.results["covariances"] for name in pair["between"]} == {"W", "F", "R"}


def test_a_given_value_with_no_uncertainty_makes_the_variance_unknown(tmp_path, grid, plain):
    parameters, tables = grid
    del tables["fecundity"]
    parameters |= {"given": {"F": {"value": plain["F"]}}, "biomass": {"bootstrap": {"replicates": 20}}}
    run = calculate(tmp_path, parameters, tables)
    assert run["B"] == pytest.approx(plain["B"])
    assert [run.estimates[name]["variance"] for name in ("F", "q", "B")] == [None] * 3
    assert "jackknife_lower" not in run.facts
    assert "the variance of F is unknown" in run.failed["Bootstrap"]


def test_a_given_mortality_changes_the_production(tmp_path, grid, plain):
    parameters, tables = grid
    run = calculate(tmp_path, parameters | {"given": {"Z": {"value": 0.6, "se": 0.05}}}, tables)
    assert run["Z"] == 0.6
    assert run["P0"] > 1.2 * plain["P0"]


@pytest.mark.parametrize("name", ["P0", "P0_positive", "P_total", "A", "W", "R", "q", "B"])
def test_a_given_value_wins_over_its_estimate(tmp_path, grid, plain, name):
    parameters, tables = grid
    parameters |= {
        "given": {name: {"value": 1.5 * plain[name], "cv": 0.1}},
        "biomass": {"bootstrap": {"replicates": 20}},
    }
    run = calculate(tmp_path, parameters, tables)
    assert run["B"] == pytest.approx(plain["B"] * (1 / 1.5 if name in ("R", "q") else 1.5))
    assert run.facts[f"{name}_replaced"] == pytest.approx(plain[name])


def test_covariance_rules(tmp_path, grid, plain):
    parameters, tables = grid
    none = calculate(tmp_path, parameters | {"biomass": {"covariances": "none"}}, tables)
    cvs = [plain.estimates[name]["cv"] for name in ("P0", "W", "F", "S", "R")]
    assert none.estimates["B"]["cv"] == pytest.approx(np.linalg.norm(cvs))
    significant = calculate(tmp_path, parameters | {"biomass": {"covariances": "significant"}}, tables)
    tested = plain.table("tables/covariances").query("p_value < 0.05")
    assert 0 < len(tested) < 6
    assert [pair["between"] for pair in significant.results["covariances"]] == tested[
        ["first", "second"]
    ].values.tolist()


def test_variance_clustered_by_transect_uses_t(tmp_path, grid, plain):
    parameters, tables = grid
    parameters["eggs"]["variance"] = "transect"
    run = calculate(tmp_path, parameters, tables)
    assert run["P0"] == plain["P0"]
    assert run.estimates["P0"]["cv"] == pytest.approx(plain.table("tables/egg-estimators")["cv_clustered"][0])
    assert run.estimates["B"]["df"] == run.table("tables/cohorts")["transect"].nunique() - 1


def test_voronoi_areas_replace_the_table(tmp_path, grid, plain):
    parameters, tables = grid
    parameters["eggs"]["station_areas"] = "voronoi"
    run = calculate(tmp_path, parameters, tables | {"stations": tables["stations"].drop(columns="area_km2")})
    assert run["P0_positive"] == pytest.approx(plain["P0_positive"], rel=0.1)
    assert run["A"] == pytest.approx(run.table("tables/stations")["area_km2"].sum())
    assert "Survey boundary" in run.failed


@pytest.mark.parametrize("area", ["A", "A_positive"])
def test_equal_stations_take_a_given_area(tmp_path, grid, area):
    parameters, tables = grid
    parameters["eggs"]["station_areas"] = "equal"
    run = calculate(tmp_path, parameters | {"given": {area: {"value": 50_000}}}, tables)
    assert run["A_positive"] / run["A"] == pytest.approx(run.facts["stations_inside"] / run.facts["stations"])
    assert run["P_total"] == pytest.approx(run["P0_positive"] * run["A_positive"] * 1e6)


def test_the_power_model_is_the_exponential_one_with_matching_coefficients(tmp_path, grid):
    parameters, tables = grid
    del parameters["adults"]
    ageing, (a, b, c, d) = parameters["eggs"]["ageing"], (20.0, 0.12, 0.05, 1.6)
    ageing["stages"] = {i: {"a": float(np.log(a * i**d) - c * i), "b": b} for i in range(2, 11)}
    by_stage = calculate(tmp_path, parameters, tables)
    ageing |= {
        "model": "power",
        "stages": {},
        "coefficients": {"a": a, "b": b, "c": c, "d": d},
        "oldest_stage": 10,
    }
    assert calculate(tmp_path, parameters, tables)["P0"] == pytest.approx(by_stage["P0"])


def test_leaving_out_a_tow_or_a_trawl_is_the_same_as_deleting_it(tmp_path):
    parameters, tables = example(TRANSECTS)
    whole = calculate(tmp_path, parameters, tables)
    for unit, table, children in (
        ("station", "tow", ["stations", "eggs"]),
        ("trawl", "trawl", ["trawls", "fish"]),
    ):
        name, change = whole.table(f"tables/{table}_influence").iloc[0, :2]
        without = tables | {child: tables[child][tables[child][unit] != name] for child in children}
        # The two weight regressions are not refitted for the figure.
        assert calculate(tmp_path, parameters, without)["B"] / whole["B"] - 1 == pytest.approx(
            change, abs=1e-4
        )


def test_estimators_side_by_side_respect_the_strata(tmp_path):
    compared = calculate(tmp_path, *example(TRANSECTS)).table("tables/egg-estimators")
    assert compared["change"].abs().max() < 0.15


def test_trimming_transects_keeps_the_total_and_shrinks_the_area(tmp_path):
    parameters, tables = example(TRANSECTS)
    del parameters["adults"], parameters["biomass"]
    outer = tables["stations"].groupby("transect").tail(3)["station"]
    tables["eggs"] = tables["eggs"][~tables["eggs"]["station"].isin(outer)]
    parameters["given"] = {"Z": {"value": 0.3, "se": 0.1}}
    whole = calculate(tmp_path, parameters, tables)
    parameters["eggs"] |= {"positive_area": "shoreward", "zero_margin": 1}
    trimmed = calculate(tmp_path, parameters, tables)
    assert trimmed["A"] < 0.9 * whole["A"]
    assert trimmed["P_total"] == pytest.approx(whole["P_total"], rel=0.01)


def test_rows_that_lack_a_value_are_counted_and_left_out_of_that_estimate_only(tmp_path, grid, plain):
    parameters, tables = grid
    station = tables["stations"]["station"] == tables["eggs"]["station"][0]
    tables["stations"].loc[station, "temperature_c"] = np.nan
    run = calculate(tmp_path, parameters, tables)
    assert run["A_positive"] == plain["A_positive"]
    assert run.facts["cohort_rows"] < plain.facts["cohort_rows"]
    entry = {
        "table": "stations",
        "count": 1,
        "reason": "temperature_c is blank, so not in the fit",
        "rows": "2",
    }
    assert entry in run.results["left_out"]


def test_weekly_catches_and_larvae(tmp_path):
    parameters, tables = example("simulated-weekly/2021")
    tables["catches"] = pd.DataFrame({"date": ["2021-01-13", "2021-01-15"], "catch_t": [0.25, 0.5]})
    tables["stations"]["feeding_larvae"] = tables["eggs"]["count"] / 10
    weeks = calculate(tmp_path, parameters, tables, draw=True).table("weekly")
    first, second = weeks.iloc[0], weeks.iloc[1]
    assert second["exploitation_rate"] == pytest.approx(0.75 / second["B_commercial"])
    assert second["survival_index"] == pytest.approx(second["P"] / 10 / first["P"])
    assert second["larvae_per_gram"] == pytest.approx(second["F"] * second["R"] * second["survival_index"])


def test_catch_curves_by_region_and_species(tmp_path):
    parameters, tables = example("simulated-larvae/2021")
    tows, larvae = tables["larval_tows"], tables["larvae"]
    tows["region"] = np.where(tows.index % 2, "north", "south")
    steeper = larvae.assign(species="b", count=larvae["count"] * np.exp(-0.2 * larvae["length_mm"]))
    tables["larvae"] = pd.concat([larvae.assign(species="a"), steeper])
    parameters["catch_curves"] |= {"by": ["region", "species", "year"], "replicates": 50}
    run = calculate(tmp_path, parameters, tables)
    B = run.table("tables/catch-groups").set_index("group")["B"]
    assert list(B.index) == ["north", "south", "a", "b", "2021"]
    assert B["b"] - B["a"] == pytest.approx(0.2)
    assert "Species in the main curve" in run.failed


def test_larval_census_from_tows_recovers_the_curve(tmp_path):
    parameters, tables = example("california-anchovy/1982")
    parameters["larval_census"]["production"] = "tows"
    rng, sizes = np.random.default_rng(1), tables["larval_sizes"].drop(columns=["mean_catch", "adjustment"])
    tows = pd.DataFrame({"tow": range(400), "sampled_m2": rng.uniform(1, 4, 400)})
    larvae = tows.merge(sizes, how="cross")
    mean = (
        40
        * (larvae["age_days"] / 2.91) ** -1.7
        * larvae[["sampled_m2", "retention", "duration_days"]].prod(axis=1)
    )
    larvae["count"] = rng.poisson(mean * rng.gamma(2, 0.5, len(mean)))
    larvae = larvae.query("count > 0")[["tow", "length_mm", "count"]]
    run = calculate(
        tmp_path, parameters, {"larval_sizes": sizes, "larval_tows": tows, "larvae": larvae}, draw=True
    )
    assert run["beta"] == pytest.approx(1.7, abs=0.1)


@pytest.mark.parametrize(
    "given", [{"W": 15, "F": 8000, "S": 0.1, "R": 0.5}, {"W": 15}, {"S": 0.1}, {"Z": 0.3, "F": 8000}]
)
def test_given_values_in_a_transect_design(tmp_path, given):
    parameters, tables = example(TRANSECTS)
    parameters["given"] = {name: {"value": value, "cv": 0.1} for name, value in given.items()}
    parameters["biomass"]["bootstrap"] = {"replicates": 200}
    run = calculate(tmp_path, parameters, tables)
    assert run["B"] == pytest.approx(run["P0"] * run["A"] * run["W"] / (run["F"] * run["S"] * run["R"]))
    assert run.estimates["B_bootstrap"]["median"] == pytest.approx(run["B"], rel=0.1)
    assert not {name for pair in run.results["covariances"] for name in pair["between"]} & set(given)


def test_eggs_by_transect_with_adults_by_trawl_have_no_covariance(tmp_path):
    parameters, tables = example(TRANSECTS)
    parameters["adults"] = {"method": "trawl"}
    parameters["biomass"]["bootstrap"] = {"replicates": 50}
    run = calculate(tmp_path, parameters, tables)
    assert len(run.results["covariances"]) == 6
    assert run.facts["jackknife_lower"] < run["B_corrected"] < run.facts["jackknife_upper"]


def test_a_larval_census_from_raw_eggs_alone(tmp_path, grid):
    parameters, tables = grid
    del parameters["adults"]
    california, sizes = example("california-anchovy/1982")
    run = calculate(tmp_path, parameters | {"larval_census": california["larval_census"]}, tables | sizes)
    assert run.results["headline"] == "B_larval"
    assert run["survival_to_hatch"] == pytest.approx(np.exp(-2.91 * run["Z"]))
    assert run["retention"] == pytest.approx(0.4, abs=0.01)


def test_exact_values_give_a_variance_of_zero(tmp_path):
    run = calculate(
        tmp_path, {"given": {"P_total": {"value": 3e12, "cv": 0}, "q": {"value": 30, "cv": 0}}}, {}
    )
    assert (run["B"], run.estimates["B"]["variance"]) == pytest.approx((1e5, 0))


def test_positions_put_stations_trawls_and_larval_tows_on_a_map(tmp_path):
    def placed(table):
        return table.assign(
            latitude=21.3 + table.index % 39 // 6 / 100, longitude=-158 + table.index % 39 % 6 / 100
        )

    for name, table, figure in (
        ("simulated-weekly/2021", "stations", "map"),
        ("simulated-larvae/2021", "larval_tows", "larval-map"),
        (GRID, "trawls", "map"),
    ):
        parameters, tables = example(name)
        parameters = {key: value for key, value in parameters.items() if key not in ("eggs", "biomass")}
        run = calculate(tmp_path, parameters, tables | {table: placed(tables[table])}, draw=True)
        assert (run.folder / "figures" / f"{figure}.png").stat().st_size > 5000
