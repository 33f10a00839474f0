"""Doubts about estimates and given values, and about a stock's surveys side by side."""

import re
import subprocess
import sys

import pytest
import yaml
from inprocess import ROOT
from inputs.doubts.spoil import Case

from depmlib._inputs.doubts import across
from depmlib._inputs.params.load import load_survey
from depmlib._notebook.quiet import calculate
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


def test_one_year_unlike_the_others_and_one_copied(tmp_path):
    years = {2001: 60, 2002: 150, 2003: 5, 2004: 100, 2005: 100}
    surveys = {str(y): survey_of(tmp_path, y, ANCHOVY | {"P0": P0}, year=y) for y, P0 in years.items()}
    found = across(surveys)
    ids = {name: [x.id for x in doubts] for name, doubts in found.items() if doubts}
    assert ids == {"2003": ["unlike_other_years_P0"], "2004": ["same_given_P0"], "2005": ["same_given_P0"]}
    assert "0.0500 times the median" in found["2003"][0].message


def test_a_regions_own_value_is_compared_with_that_region_in_other_years(tmp_path):
    def survey(year, north):
        areas = {"north": {"given": {"A": {"value": north}}}, "south": {"given": {"A": {"value": 900}}}}
        return survey_of(tmp_path, year, {x: ANCHOVY[x] + year / 1e6 for x in ("P0", *"WFSR")}, regions=areas)

    found = across({"a": survey(2001, 9e4), "b": survey(2002, 8e4), "c": survey(2003, 2.5e4)})
    assert [x.id for doubts in found.values() for x in doubts] == ["unlike_other_years_north_A"]
    assert "regions.north.given.A) is 25,000 km², which is 0.294 times" in found["c"][0].message


def test_a_borrowed_value_is_no_slip_of_the_pen():
    assert Case().set("given.Z", {"value": 0.01, "lenders": {"a": 0.3, "b": -0.28}}).screened() == {}


def test_the_same_fish_in_two_surveys_but_not_other_rows_of_one_file(tmp_path):
    for folder, text in (("a", "1"), ("b", "1"), ("c", "2")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "fish.csv").write_text(text, "utf-8")
        (tmp_path / folder / "fecundity.csv").write_text("shared on purpose", "utf-8")
    surveys = {name: survey_of(tmp_path, name, data=name, adults={}) for name in ("a", "b", "c", "missing")}
    surveys["d"] = survey_of(tmp_path, "d", data="c", adults={}, tables={"fish": {"where": {"Year": [2]}}})
    found = {name: doubts[0].message for name, doubts in across(surveys).items() if doubts}
    assert list(found) == ["a", "b"] and "(fish) as b" in found["a"]


def test_planning_needs_no_numpy():
    code = "import sys, depmlib._inputs.doubts; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_every_doubt_is_in_the_manual():
    keys = yaml.safe_load((ROOT / "reports/words/doubts.yaml").read_text("utf-8"))["checks"]
    listed = set(re.findall(r"`([a-z0-9_]+?)(?:_<[^`]*)?`", (ROOT / "docs/doubts.md").read_text("utf-8")))
    assert set(keys) - listed == {"reading"}
