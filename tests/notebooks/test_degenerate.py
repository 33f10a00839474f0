"""Surveys that are valid but poor end in a named cause or a failed check: never a NaN or a traceback."""

import numpy as np
import pandas as pd
import pytest
from inprocess import calculate, example

from depmlib import DepmError, EstimationError

GRID, TRANSECTS, WEEKLY = "simulated-stations/2021", "simulated-transects/2021", "simulated-weekly/2021"


@pytest.mark.parametrize("name", [GRID, TRANSECTS, WEEKLY])
@pytest.mark.parametrize("listed", [True, False])
def test_no_eggs(tmp_path, name, listed):
    parameters, tables = example(name)
    tables["eggs"] = tables["eggs"].assign(count=0).head(None if listed else 0)
    with pytest.raises(EstimationError, match=r"^no eggs"):
        calculate(tmp_path, parameters, tables)


def test_only_ignored_stages(tmp_path):
    parameters, tables = example(GRID)
    tables["eggs"] = tables["eggs"].query("stage == 1")
    with pytest.raises(EstimationError, match=r"^no eggs"):
        calculate(tmp_path, parameters, tables)


def test_one_trawl(tmp_path):
    parameters, tables = example(GRID)
    tables["fish"] = tables["fish"].query("trawl == 'T002'")
    run = calculate(tmp_path, parameters, tables, draw=True)
    assert run["B"] > 0
    assert run.estimates["B"]["variance"] is None
    assert "one trawl" in run.failed["Number of trawls"]


@pytest.mark.parametrize("name", [GRID, TRANSECTS])
def test_no_day_1_females(tmp_path, name):
    parameters, tables = example(name)
    tables["fish"] = tables["fish"].replace({"spawned": {"day1": "none"}})
    with pytest.raises(EstimationError, match=r"^no day-1 females"):
        calculate(tmp_path, parameters, tables)


def test_a_stratum_with_one_transect_and_one_with_none(tmp_path):
    parameters, tables = example(TRANSECTS)
    tables["transects"].loc[0, "stratum"] = "lone"
    more = pd.DataFrame({"stratum": ["lone", "unsampled"], "area_km2": 100.0})
    tables["strata"] = pd.concat([tables["strata"], more])
    run = calculate(tmp_path, parameters, tables, draw=True)
    assert run.estimates["B"]["variance"] is None
    assert "Stratum lone has one transect" in run.failed["Strata sampled for P0"]
    assert "Stratum unsampled has no transect" in run.failed["Strata sampled for W, S, R"]
    assert run.results["headline"] == "B"
    assert "Bias correction" in run.failed


def aged(counts):
    stations = pd.DataFrame({"station": range(len(counts)), "sampled_m2": 1.0})
    eggs = stations[["station"]].assign(age_h=np.linspace(5, 50, len(counts)), count=counts)
    return {"eggs": {"positive_area": "all", "station_areas": "equal"}}, {"stations": stations, "eggs": eggs}


def test_a_fit_that_does_not_converge(tmp_path):
    with pytest.raises(EstimationError, match=r"^the mortality fit did not converge"):
        calculate(tmp_path, *aged([40] + [0] * 20))


def test_negative_mortality_is_a_warning(tmp_path):
    run = calculate(tmp_path, *aged(range(10, 30)), draw=True)
    assert run["Z"] < 0 < run["P0"]
    assert "not above zero" in run.failed["Egg mortality"]
    assert "A" not in run.estimates


def test_a_week_with_no_trawls_in_its_window(tmp_path):
    parameters, tables = example(WEEKLY)
    tables["trawls"] = tables["trawls"].query("time > '2021-03-01'")
    tables["fish"] = tables["fish"][tables["fish"]["trawl"].isin(tables["trawls"]["trawl"])]
    run = calculate(tmp_path, parameters, tables, draw=True)
    first = run.table("weekly").iloc[0]
    assert first["note"] == "no trawls in the window"
    assert first["P"] > 0
    assert "nan" not in (run.folder / "weekly.csv").read_text("utf-8").lower()
    assert "No trawls in the window: 2021-01-07" in run.failed["Biomass on each date"]


def test_a_missed_weekly_station_is_not_taken_as_empty(tmp_path):
    parameters, tables = example(WEEKLY)
    tables["eggs"] = tables["eggs"].astype({"count": float})
    tables["eggs"].loc[:3, "count"] = np.nan
    assert "2021-01-07" in calculate(tmp_path, parameters, tables).failed["Water sampled on each date"]


def test_too_few_fecundity_fish(tmp_path):
    parameters, tables = example(GRID)
    del parameters["eggs"]
    tables["fecundity"] = tables["fecundity"].head(2)
    with pytest.raises(EstimationError, match=r"^too few fish"):
        calculate(tmp_path, parameters, tables)


def test_no_larval_tow_can_be_used(tmp_path):
    parameters, tables = example("simulated-larvae/2021")
    tables["larval_tows"]["sampled_m2"] = np.nan
    with pytest.raises(DepmError, match="sampled_m2"):
        calculate(tmp_path, parameters, tables)


def test_each_named_check_can_fail(tmp_path):
    parameters, tables = example(GRID)
    parameters["eggs"]["ageing"]["temperature_range_c"] = [15.5, 20]
    kept = tables["stations"].query("'L10' <= transect <= 'L14' and offshore_km < 30")
    eggs = tables["eggs"][tables["eggs"]["station"].isin(kept["station"])].copy()
    eggs.loc[eggs["stage"].eq(4).idxmax(), "count"] = 900
    fish = tables["fish"].query("trawl <= 'T004'").copy()
    fish.loc[fish["spawned"].eq("none"), "spawned"] = "day0"
    fish.loc[fish["hydrated"], "ovary_free_weight_g"] = np.nan
    fecundity = tables["fecundity"].nsmallest(30, "ovary_free_weight_g")
    run = calculate(
        tmp_path, parameters, tables | {"stations": kept, "eggs": eggs, "fish": fish, "fecundity": fecundity}
    )
    assert set(run.failed) >= {
        "Eggs at the survey's open edge",
        "Temperature range of the ageing model",
        "Number of transects with eggs",
        "Most influential tow",
        "Most influential trawl",
        "Day-0 females",
        "Number of trawls",
        "Size of the fecundity fish",
        "Hydration correction",
        "Samples behind the interval",
    }
