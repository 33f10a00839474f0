"""A shrunk Z, a borrowed S, evenly spaced transects, and surveys that have little of their own."""

import numpy as np
import pytest
from inprocess import values
from notebooks.editing import calculation, failed, in_regions, results, survey
from older.surveys import SECOND_EDITION

from depmlib import EstimationError, InputError
from depmlib._inputs.params.borrowing import borrowed

YEARS = {"2019": {"value": 0.1, "variance": 0.004}, "2020": {"value": 0.5, "variance": 0.006}}
SHRUNK = {"borrow": {"Z": "earlier", "shrink": True}, "reference_years": YEARS}
SYSTEMATIC = {"spacing": "systematic"}


@pytest.mark.parametrize("design", ["stages", "nls"])
def test_a_shrunk_mortality_by_hand(design):
    own, shrunk = results(*survey(design)), results(*survey(design, **SHRUNK))
    Z = own["estimates"]["Z"]
    v = np.mean([0.004, 0.006, Z["variance"]])
    between = np.var([0.1, 0.5, Z["value"]], ddof=1) - v
    prediction = between + (between + v) / 2
    w = prediction / (prediction + v)
    assert values(shrunk)["Z"] == pytest.approx(w * Z["value"] + (1 - w) * 0.3)
    held = results(*survey(design, given={"Z": {"value": values(shrunk)["Z"]}}))
    assert values(shrunk)["B"] == pytest.approx(values(held)["B"], rel=1e-5)
    if design == "stages":
        assert values(shrunk, "variance")["Z"] == pytest.approx(
            w**2 * Z["variance"] + (1 - w) ** 2 * prediction
        )
    assert not any(name.startswith("formula_left_behind") for name in failed(shrunk))


def test_with_fewer_than_two_lenders_the_mortality_is_the_surveys_own():
    one = SHRUNK | {"reference_years": {"2020": YEARS["2020"]}}
    assert results(*survey("stages", **one))["estimates"] == results(*survey("stages"))["estimates"]


def test_shrinking_and_spacing_in_one_region_are_those_of_the_survey_and_reach_the_bootstrap():
    biomass = {"bootstrap": {"replicates": 60, "egg_unit": "transect"}}
    parameters, tables = survey("stages", eggs=SYSTEMATIC, biomass=biomass, **SHRUNK)
    whole = calculation(parameters, tables)
    tables["stations"]["region"] = tables["trawls"]["region"] = "all"
    parts = results(parameters | {"regions": {"all": {}}, "shared": ["Z"]}, tables)
    for field in ("value", "cv", "lower", "upper"):
        assert parts["quoted"][field] == pytest.approx(whole.results["quoted"][field], rel=0.02)
    assert parts["facts"]["Z_shrunk"] == whole.results["facts"]["Z_shrunk"]
    Z = whole.results["estimates"]["Z"]
    assert whole.frames["egg_bootstrap"]["Z"].std() == pytest.approx(Z["se"], rel=0.35)


def test_even_spacing_takes_the_differences_between_neighbours_and_changes_only_the_biomass():
    at_random, even = (calculation(*survey("stages", eggs=eggs)) for eggs in ({}, SYSTEMATIC))
    e = at_random.names["03_biomass_variance"]["errors"]["eggs"].sort_index().to_numpy()
    n, variances = len(e), even.results["facts"]["jackknife_variances"]
    assert variances["eggs"] == pytest.approx(np.sum(np.diff(e) ** 2) * n / (2 * (n - 1)))
    assert even.results["estimates"] == at_random.results["estimates"]
    freedoms = {"eggs": n - 2, "trawls": even.results["facts"]["trawls"] - 1, "fecundity": 11}
    spread = sum(variances[name] ** 2 / df for name, df in freedoms.items())
    assert even.results["facts"]["change_df"] == pytest.approx(sum(variances.values()) ** 2 / spread)


def test_only_the_error_of_the_lenders_mean_enters_the_bias():
    S = borrowed({"1": 0.08, "2": 0.1, "3": 0.12}).model_dump(exclude_none=True)
    given = {name: {"value": 1, "cv": 0} for name in ("P0", "A", "W", "F", "R")} | {"S": S}
    found = results({"given": given}, {})
    assert values(found)["B_bias"] / values(found)["B"] == pytest.approx(0.2**2 / 3)
    assert found["quoted"]["cv"] == pytest.approx(0.2 * (1 + 1 / 3) ** 0.5)


@pytest.mark.parametrize(
    ("made", "words"),
    [
        (lambda: survey("transect", eggs=SYSTEMATIC), "belongs to a grid"),
        (lambda: survey(borrow={"S": "others", "shrink": True}), "applies to Z alone"),
        (lambda: in_regions(*survey("stages", **SHRUNK)), "needs one Z for all regions"),
        (lambda: survey(eggs={"max_age_h": 1e9}), "max_age_h.*10,?000"),
    ],
)
def test_settings_that_cannot_work_are_refused(made, words):
    with pytest.raises(InputError, match=words):
        results(*made())


@pytest.mark.parametrize("more", [SHRUNK, {"eggs": SYSTEMATIC}, {"planning": {"target_cv": 0.2}}])
def test_an_older_notebook_refuses_them(more):
    with pytest.raises(InputError, match="is from an earlier release, and would pass over"):
        results(*survey("stages", **more), sources=SECOND_EDITION)


def test_ages_beyond_the_limit_are_refused_before_any_night_is_listed():
    parameters, tables = survey()
    parameters["eggs"]["ageing"]["stages"]["10"]["a"] = 30
    with pytest.raises(EstimationError, match="limit of 10,000 hours"):
        results(parameters, tables)


def test_a_year_known_only_by_its_biomass():
    found = results({"given": {"B": {"value": 40_000, "cv": 0.3}}}, {}, diagnostics=True)
    assert (found["quoted"]["value"], found["quoted"]["cv"], failed(found)) == (40_000, 0.3, set())


@pytest.mark.parametrize(("side", "other", "name"), [("eggs", "adults", "P_total"), ("adults", "eggs", "q")])
def test_a_survey_of_one_side_has_that_sides_product_and_no_biomass(side, other, name):
    parameters, tables = survey()
    found = results(parameters | {other: None}, tables)
    assert values(found)[name] == pytest.approx(values(results(parameters, tables))[name])
    assert (found["quoted"], found["headline"]) == (None, "P0" if side == "eggs" else "q")


@pytest.mark.parametrize(("design", "stage"), [("stages", 10), ("nls", 1)])
def test_a_region_whose_only_egg_cannot_be_used_has_no_biomass(design, stage):
    parameters, tables = in_regions(*survey(design))
    north = tables["stations"].query("region == 'north'")["station"]
    eggs = tables["eggs"][~tables["eggs"]["station"].isin(north)].reset_index(drop=True)
    eggs.loc[len(eggs), ["station", "stage", "count"]] = north.iloc[40], stage, 1
    found = results(parameters, tables | {"eggs": eggs})
    assert values(found["regions"]["north"])["B"] == 0
    assert values(found)["B"] == pytest.approx(values(found["regions"]["south"])["B"])
    assert "unusable_eggs_north" in failed(found)
