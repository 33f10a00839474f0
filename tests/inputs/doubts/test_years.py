"""A stock's surveys side by side: their given values, their own estimates, and their lenders' doubts."""

import json
from functools import cache

import pytest
import yaml
from inprocess import write_survey
from inputs.doubts.test_results import ANCHOVY, survey_of

from depmlib._inputs.doubts import across
from depmlib._notebook import lending
from depmlib._runner.plan.request import Scenario
from depmlib._runner.store.manifest import DOUBTS
from depmlib.simulate import simulate_survey


def compared(surveys):
    found = across({survey.name: survey for survey in surveys}, lambda _: [])
    return {name: {doubt.id: doubt.message for doubt in doubts} for name, doubts in found.items() if doubts}


def given_years(folder, *changes, years=range(2001, 2100)):
    """Anchovy surveys, each with its own changes and a P0 that is not quite another's."""
    return compared(
        survey_of(folder, 2001 + at, ANCHOVY | {"P0": 60 + at} | change, year=years[at])
        for at, change in enumerate(changes)
    )


def test_one_year_unlike_the_others_and_one_copied(tmp_path):
    found = given_years(tmp_path, *({"P0": P0} for P0 in (60, 150, 5, 100, 100)))
    ids = {name: list(doubts) for name, doubts in found.items()}
    assert ids == {"2003": ["unlike_other_years_P0"], "2004": ["same_given_P0"], "2005": ["same_given_P0"]}
    assert "0.0500 times the median" in found["2003"]["unlike_other_years_P0"]


def test_it_takes_two_other_years_on_one_side_to_tell_which_is_wrong(tmp_path):
    assert given_years(tmp_path, {}, {"P0": 6}) == {}
    assert given_years(tmp_path, {}, {}, {"P0": 6}, years=[2001] * 3) == {}, "three parts of one season"
    assert list(given_years(tmp_path, {"P0": 6}, {}, {"P0": 600})) == ["2001", "2003"]


def test_a_stock_may_drift_over_the_years(tmp_path):
    assert given_years(tmp_path, *({"P0": 1.6**year} for year in range(12))) == {}


def test_a_collapse_shrinks_the_spawning_area(tmp_path):
    usual = {"A_positive": 60_000}
    assert given_years(tmp_path, usual, usual, {"P0": 6, "A_positive": 20_000}) == {}
    assert given_years(tmp_path, {}, {}, {"P0": 20, "A": 55_000}) == {}, "a survey that follows the eggs"
    found = given_years(tmp_path, usual, usual, usual | {"P0": 6})
    assert "The spawning area has not changed" in found["2003"]["unlike_other_years_P0"]


def test_batches_are_compared_per_gram(tmp_path):
    assert given_years(tmp_path, {}, {}, {"W": 31, "F": 18_400}) == {}
    assert "2.00 times" in given_years(tmp_path, {}, {}, {"F": 18_400})["2003"]["unlike_other_years_F"]


def test_a_regions_area_is_compared_with_its_own_but_the_stock_may_leave_it(tmp_path):
    def survey(year, A, P0):
        own = {"north": {"A": A, "P0": P0}, "south": {"A": 9e4, "P0": year - 1950}}
        regions = {name: {"given": {x: {"value": v} for x, v in own[name].items()}} for name in own}
        return survey_of(tmp_path, year, {x: ANCHOVY[x] for x in "WFSR"}, year=year, regions=regions)

    earlier = [survey(2001, 9e4, 60), survey(2002, 8e4, 61)]
    assert compared([*earlier, survey(2003, 9e4, 0.1)]) == {}
    [(name, message)] = compared([*earlier, survey(2003, 2.5e4, 62)])["2003"].items()
    assert name == "unlike_other_years_north_A" and "25,000 km², which is 0.294 times" in message


def test_the_same_fish_in_two_surveys_but_not_other_rows_of_one_file(tmp_path):
    for folder, text in (("a", "1"), ("b", "1"), ("c", "2")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "fish.csv").write_text(text, "utf-8")
        (tmp_path / folder / "fecundity.csv").write_text("shared on purpose", "utf-8")
    surveys = [survey_of(tmp_path, name, data=name, adults={}) for name in ("a", "b", "c", "missing")]
    found = compared(
        [*surveys, survey_of(tmp_path, "d", data="c", adults={}, tables={"fish": {"where": {"Year": [2]}}})]
    )
    assert list(found) == ["a", "b"] and "(fish) as b" in found["a"]["same_tables"]


@cache
def simulated(year):
    return simulate_survey("stations", seed=year, trawls=20)


def write_stock(folder, spoil, spoiled_year=2023, **more):
    """Three simulated years, of which one is spoiled."""
    for year in (2021, 2022, 2023):
        tables = {name: table.copy() for name, table in simulated(year).tables.items()}
        for table in (tables["stations"], tables["trawls"]):
            table["time"] = table["time"].astype(str).str.replace("2021-", f"{year}-")
        if year == spoiled_year:
            spoil(tables)
        parameters = simulated(year).parameters | {"year": year} | (more if year == 2023 else {})
        write_survey(folder, json.loads(json.dumps(parameters)), tables, str(year))


def planned(file, scenario=None):
    doubts = (scenario or Scenario()).plan(file).inputs.get(DOUBTS, '{"checks": []}')
    return {doubt["id"]: doubt["message"] for doubt in json.loads(doubts)["checks"]}


def scaled(table, column, factor):
    def spoil(tables):
        tables[table][column] *= factor

    return spoil


def collapsed(tables):
    left = tables["stations"].query("transect > 'L30'")["station"]
    tables["eggs"] = tables["eggs"][tables["eggs"]["station"].isin(left)]
    tables["stations"]["sampled_m2"] *= 2


@pytest.mark.parametrize(
    ("spoil", "ids"),
    [
        (scaled("fecundity", "batch_fecundity", 2), ["unlike_other_years_F"]),
        (scaled("stations", "sampled_m2", 10), ["unlike_other_years_P0"]),
        (collapsed, []),
    ],
    ids=["F twice too high", "P0 ten times too low", "a collapse"],
)
def test_a_surveys_own_estimates_against_years_that_were_never_run(tmp_path, spoil, ids):
    write_stock(tmp_path, spoil)
    scenario = Scenario()
    assert list(planned(tmp_path / "2023.yaml", scenario)) == ids
    assert planned(tmp_path / "2021.yaml", scenario) == {}


def test_a_lenders_doubt_reaches_its_borrower_and_nothing_is_worked_out_twice(tmp_path, monkeypatch):
    def blank_non_spawners(tables):
        tables["fish"]["spawned"] = tables["fish"]["spawned"].replace("none", None)

    calculated, own_results = [], lending.own_results

    def counting(survey, step, *more):
        calculated.append((survey.name, step))
        return own_results(survey, step, *more)

    monkeypatch.setattr(lending, "own_results", counting)
    write_stock(tmp_path, blank_non_spawners, 2021, borrow={"S": "earlier", "Z": "earlier"})
    first, again = Scenario(), Scenario()
    doubts = planned(tmp_path / "2023.yaml", first)
    assert list(doubts) == ["lender_S"] and "2021 (No female scored none)" in doubts["lender_S"]
    assert len(calculated) == len(set(calculated)) == 6
    (tmp_path / "out" / ".depm").mkdir(parents=True)
    first.ahead.save(tmp_path / "out")
    again.ahead.recall(tmp_path / "out")
    assert planned(tmp_path / "2023.yaml", again) == doubts and len(calculated) == 6
    own = again.ahead.own_estimate(again.load(tmp_path / "2022.yaml"), "Z")
    assert 0 < own["variance"] < own["value"] < 1

    reasons = {"class_missing_none": "Checked."}
    with (tmp_path / "2021.yaml").open("a", encoding="utf-8") as file:
        yaml.safe_dump({"accept": reasons}, file)
    assert planned(tmp_path / "2023.yaml") == {}
