"""`eggs.method: stages`, through the notebooks. The expected values are from a separate calculation in R."""

import numpy as np
import pandas as pd
import pytest
from inprocess import as_read, calculate, example, quietly, values

from depmlib import EstimationError, InputError

GRID = "simulated-stations/2021"


def staged(name=GRID, read=as_read, ageing=(), **eggs):
    parameters, tables = read(name)
    ageing = {"model": "armstrong_1988", "ignore_stages": [1], "spawning_hour": 22} | dict(ageing)
    parameters["eggs"] = {"method": "stages", "ageing": ageing} | eggs
    return {key: value for key, value in parameters.items() if key != "biomass"}, tables


def eggs_only(*arguments, **options):
    parameters, tables = staged(*arguments, **options)
    del parameters["adults"]
    return parameters, tables


def test_on_a_grid():
    found = values(quietly(*staged()))
    assert (found["B"], found["Z"]) == pytest.approx((328_777.773, 0.285633781), rel=2e-3)
    assert found["P0_positive"] * found["A_positive"] == pytest.approx(found["P0"] * found["A"])


def test_on_transects_with_a_pooled_spawning_fraction(tmp_path):
    parameters, tables = staged("simulated-transects/2021", example, design="transects")
    parameters["adults"]["spawning_ratio"] = "pooled"
    run = calculate(tmp_path, parameters | {"biomass": {"bootstrap": {"replicates": 300}}}, tables, draw=True)
    assert (run["P0"], run["Z"], run["B"]) == pytest.approx((478.162626, 0.275052885, 1_326_245.11), rel=2e-3)
    assert run["S"] == pytest.approx(0.138000693, rel=1e-6)
    assert run.table("tables/station_production")["part"].sum() == pytest.approx(run["P0"], rel=1e-5)
    assert ["P0", "S"] in [pair["between"] for pair in run.results["covariances"]]
    assert run.estimates["B_bootstrap"]["cv"] == pytest.approx(run.results["quoted"]["cv"], rel=0.3)


def test_some_stages_with_a_given_mortality_whose_variance_passes_on():
    spread = {"spawning_sd_h": 1.5, "development_cv": 0.06}
    parameters, tables = eggs_only("simulated-stations/2023", ageing=spread, stages_used=[3, 9])

    def P_total(Z, se):
        return quietly(parameters | {"given": {"Z": {"value": Z, "se": se}}}, tables)["estimates"]["P_total"]

    exact, uncertain, higher = P_total(0.3, 0), P_total(0.3, 0.1), P_total(0.301, 0)
    assert exact["value"] == pytest.approx(44.9318814 * 178_360e6, rel=2e-3)
    slope = (higher["value"] - exact["value"]) / 0.001
    assert uncertain["variance"] - exact["variance"] == pytest.approx((0.1 * slope) ** 2, rel=0.01)


def test_the_variance_is_that_of_deleting_each_transect():
    parameters, tables = eggs_only(positive_area="all")
    lines = ["L10", "L14", "L20", "L25"]

    def P0(kept):
        stations = tables["stations"][tables["stations"]["transect"].isin(kept)]
        eggs = tables["eggs"][tables["eggs"]["station"].isin(stations["station"])]
        return quietly(parameters, {"stations": stations, "eggs": eggs})["estimates"]["P0"]

    without = [P0(set(lines) - {line})["value"] for line in lines]
    assert P0(lines)["variance"] == pytest.approx(3 * np.var(without), rel=1e-4)


@pytest.mark.parametrize(
    ("table", "column"), [("stations", "temperature_c"), ("eggs", "count"), ("eggs", "stage")]
)
def test_a_station_that_lacks_a_value_leaves_the_mean_and_keeps_its_area(table, column):
    parameters, tables = eggs_only()
    station = tables["eggs"].query("stage == 4")["station"].iloc[0]
    deleted = values(
        quietly(
            parameters,
            {x: tables[x][tables[x]["station"] != station] for x in ("stations", "eggs")},
        )
    )
    tables[table].loc[tables[table]["station"] == station, column] = np.nan
    blank = values(quietly(parameters, tables))
    assert blank["P0"] == pytest.approx(deleted["P0"])
    assert blank["A"] == pytest.approx(tables["stations"]["area_km2"].sum())


def test_mackerel_need_no_time_and_one_stage_needs_a_given_mortality(tmp_path):
    stations = pd.DataFrame({"station": ["a", "b"], "temperature_c": [10.0, 14.0], "sampled_m2": 2.0})
    tables = {"stations": stations.assign(latitude=[50.1, 50.2], longitude=-9.2)}
    tables["eggs"] = pd.DataFrame({"station": ["a", "b"], "stage": 1, "count": [40, 10]})
    eggs = {"method": "stages", "station_areas": "rectangles", "rectangle_degrees": [0.5, 0.5]}
    eggs["ageing"] = {"model": "mendiola_2006", "development_cv": 0}
    with pytest.raises(EstimationError, match=r"^one stage"):
        calculate(tmp_path, {"eggs": eggs}, tables)
    run = calculate(tmp_path, {"eggs": eggs, "given": {"Z": {"value": 0, "cv": 0}}}, tables, draw=True)
    hours = np.exp(6.902 - 1.313 * np.log([10, 14]))
    assert run["P0"] == pytest.approx(np.mean([20, 5] / hours * 24), rel=1e-4)


def test_an_incubation_experiment_stands_for_the_coefficients(tmp_path):
    parameters, tables = eggs_only(read=example, ageing={"model": "incubation", "ignore_stages": []})
    rng, ends = np.random.default_rng(1), [3.2, 4.6, 5.1, 5.4, 5.7, 5.9, 6.1, 6.2, 6.3]
    kept = pd.DataFrame({"temperature_c": rng.choice([13, 16, 19], 4000), "age_h": rng.integers(1, 70, 4000)})
    pace = np.log(kept["age_h"]) + 0.135 * kept["temperature_c"] + rng.normal(0, 0.08, 4000)
    incubation = kept.assign(stage=1 + np.searchsorted(ends, pace)).value_counts().reset_index()
    fitted = calculate(tmp_path, parameters, tables | {"incubation": incubation}, draw=True)
    stages = {i: {"a": a, "b": 0.135} for i, a in enumerate(ends, 1)}
    typed = {"model": "stage_exponential", "ages": "end", "stages": stages, "development_cv": 0.08}
    typed["ignore_stages"] = []
    assert fitted["P0"] == pytest.approx(values(quietly(*eggs_only(ageing=typed)))["P0"], rel=0.02)


def doubts(results):
    return {x["id"]: x["message"] for x in results["checks"] if not x["passed"] and x["kind"] == "doubt"}


def test_stages_that_last_under_a_day_are_named():
    results = quietly(*eggs_only(stages_used=[2, 3]))
    assert "Stages 2 to 3 last under a day" in doubts(results)["stages_span"]


def test_a_patch_that_drives_the_cohort_fit_is_a_doubt_and_a_good_survey_is_not():
    parameters, tables = as_read(GRID)
    del parameters["adults"]
    assert not doubts(quietly(parameters, tables, diagnostics=True))
    hour = tables["stations"].set_index("station")["time"].dt.hour[tables["eggs"]["station"]].to_numpy()
    tables["eggs"].loc[((tables["eggs"]["stage"] == 2) & (hour == 3)).idxmax(), "count"] = 1000
    assert "estimator_gap" in doubts(quietly(parameters, tables, diagnostics=True))


def test_a_youngest_stage_that_rules_the_estimate_is_a_doubt():
    parameters, tables = eggs_only()
    tables["eggs"].loc[tables["eggs"]["stage"] <= 2, "count"] *= 8
    assert "youngest_stage" in doubts(quietly(parameters, tables, diagnostics=True))


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"stages_used": [3, 10]}, EstimationError, "only stages 2 to 9"),
        ({"ageing": {"ignore_stages": [5]}}, EstimationError, "stage 5 has eggs but no age"),
        ({"variance": "transect"}, InputError, "Remove `variance`"),
        ({"method": "nls"}, InputError, "earliest_spawning_hour"),
        (
            {"method": "nls", "ageing": {"model": "lockwood_1977", "ignore_stages": []}},
            InputError,
            "needs mean ages",
        ),
        ({"ageing": {"stages": {2: {"a": 3, "b": 0.1}}}}, InputError, "has its own coefficients"),
        ({"station_areas": "rectangles"}, InputError, "rectangle_degrees"),
    ],
)
def test_settings_that_cannot_work_are_refused(options, error, words):
    with pytest.raises(error, match=words):
        quietly(*eggs_only(**options))
