"""Doubts about estimates and given values, and about a stock's surveys side by side."""

import re
import subprocess
import sys

import pandas as pd
import pytest
import yaml
from inprocess import ROOT
from inputs.doubts.spoil import Case

from depmlib._inputs.params.load import load_survey
from depmlib._notebook.in_process import calculate
from depmlib._shared.records import doubts_in

ANCHOVY = {"P0": 60, "A": 180_000, "W": 17, "F": 9200, "S": 0.12, "R": 0.52}
SNAPPER = {"P0": 0.53, "A": 2286, "W": 2440, "F": 157_900, "S": 0.72, "R": 0.39}


def survey_of(folder, name, values=None, **more):
    given = {key: {"value": value} for key, value in (values or {}).items()}
    (file := folder / f"{name}.yaml").write_text(yaml.safe_dump({"given": given} | more), "utf-8")
    return load_survey(file)


def doubts_of(survey):
    return {x["id"]: x["message"] for x in doubts_in(calculate(survey).results)}


@pytest.mark.parametrize("values", [ANCHOVY, SNAPPER])
def test_small_and_large_fish_are_plausible(values, tmp_path):
    assert doubts_of(survey_of(tmp_path, "a", values)) == {}


@pytest.mark.parametrize(
    ("values", "name", "text"),
    [
        (ANCHOVY | {"W": 0.017}, "W", "0.0170 g, below"),
        (SNAPPER | {"W": 2.44}, "eggs_per_gram", "64,700 eggs per gram"),
        (ANCHOVY | {"F": 9.2}, "eggs_per_gram", "0.541 eggs per gram"),
        (ANCHOVY | {"S": 0.012}, "S", "0.0120 per day"),
        (ANCHOVY | {"R": 0.052}, "R", "0.0520"),
        (ANCHOVY | {"A": 1.8e11}, "A", "above"),
        (ANCHOVY | {"P0": 1.08e13}, "P0", "above"),
        (ANCHOVY | {"P0": 0.6}, "biomass_density", "0.0178 t/km²"),
        (ANCHOVY | {"Z": 7.2}, "Z", "7.20 per day"),
        ({"P_total": 23.97, "q": 30}, "B", "below"),
        ({"P_total": 2.4e13, "q": 3e7}, "q", "above"),
    ],
)
def test_a_value_that_no_fish_could_give(values, name, text, tmp_path):
    assert text in doubts_of(survey_of(tmp_path, "a", values))[f"implausible_{name}"]


def test_a_biomass_far_from_another_methods(tmp_path):
    survey = survey_of(tmp_path, "a", ANCHOVY, other_estimates={"acoustic": {"value": 3.2e6}})
    assert "is 0.0999 times" in doubts_of(survey)["unlike_other_estimate"]


def test_given_values_against_the_surveys_own():
    clean, doubts = Case().run()
    assert doubts == {}
    biomass, doubts = Case().set("given.S", {"value": 0.36, "cv": 0.1}).run()
    assert f"biomass {biomass / clean:.3f} times as large" in doubts["unlike_own_S"]
    biomass, doubts = Case().set("given.W", {"value": 20, "cv": 0.1}).run()
    assert list(doubts) == ["given_weight"] and f"{biomass / clean:.2f} times" in doubts["given_weight"]
    far = {"Z": {"value": 2, "se": 0.1}, "F": {"value": 920, "cv": 0.1}, "P0": {"value": 3, "cv": 0.2}}
    assert {f"unlike_own_{name}" for name in far} <= Case().set("given", far).run()[1].keys()


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"value": 0.36, "cv": 0.1, "lenders": {"a": 0.34, "b": 0.38}}, "take S out of borrow"),
        ({"value": 0.13, "cv": 0.1, "lenders": {"a": 0.12, "b": 0.14}}, None),
    ],
)
def test_a_borrowed_value_against_the_surveys_own(given, said):
    doubts = Case().set("given.S", given).run()[1]
    assert said in doubts["unlike_own_S"] if said else doubts == {}


def in_regions(**more):
    case = Case().set("regions", {"north": {}, "south": {}})
    for table in (case.stations, case.trawls):
        table["region"] = (table["latitude"] > 31).map({True: "north", False: "south"}).astype("str")
    case.parameters |= more
    return case


def test_a_shared_value_against_a_regions_own():
    case = in_regions(shared=["S"])
    south = case.fish["trawl"].isin(case.trawls.query("region == 'south'")["trawl"])
    case.put("fish", "spawned", "none", south & (case.fish["spawned"] == "day1") & (case.fish.index % 8 > 0))
    assert "far from the region's own estimate" in case.run()[1]["unlike_own_S"]


def test_a_region_that_the_stock_has_left_raises_none():
    case = in_regions(shared=["Z", "W", "F", "S", "R"])
    in_south = case.eggs["station"].isin(case.stations.query("region == 'south'")["station"])
    last = case.eggs[in_south & (case.eggs["stage"] == 5)].head(1).assign(count=1.0)
    case.eggs = pd.concat([case.eggs[~in_south], last])
    case.scale("stations", "sampled_m2", 100, case.stations["region"] == "south")
    assert case.run()[1] == {}


def test_a_file_of_females_only_needs_a_given_sex_ratio():
    case = Case()
    case.fish = case.fish[case.fish["sex"] == "female"]
    assert list(case.run()[1]) == ["implausible_R"]
    assert case.set("given.R", {"value": 0.5, "cv": 0}).run()[1] == {}


def test_a_collapse_is_no_implausible_density():
    case = Case()
    case.eggs = case.eggs[case.eggs["station"].isin(case.stations.query("transect > 'L34'")["station"])]
    biomass, doubts = case.set("given.Z", {"value": 0.3, "se": 0.1}).run()
    assert biomass / case.stations["area_km2"].sum() < 0.05 and doubts == {}


def test_a_borrowed_value_is_no_slip_of_the_pen():
    assert Case().set("given.Z", {"value": 0.01, "lenders": {"a": 0.3, "b": -0.28}}).screened() == {}


def test_planning_needs_no_numpy():
    code = "import sys, depmlib._inputs.doubts; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_every_doubt_is_in_the_manual():
    keys = yaml.safe_load((ROOT / "reports/words/doubts.yaml").read_text("utf-8"))["checks"]
    listed = set(re.findall(r"`([a-z0-9_]+?)(?:_<[^`]*)?`", (ROOT / "docs/doubts.md").read_text("utf-8")))
    assert set(keys) - listed == {"reading"}
