"""Surveys in regions, and values that two surveys have in common."""

import numpy as np
import pytest
from inprocess import as_read, quietly, values

from depmlib import InputError
from depmlib._runner.compare.compare import split_change

REGIONS = {"north": {}, "south": {}}


def published(P0, **given):
    own = {"P0": P0, "A": 1000, "W": 20, "F": 8000, "R": 0.5}
    return {
        "given": {name: {"value": value, "cv": 0.1 * (name == "P0")} for name, value in own.items()} | given
    }


def test_a_shared_error_adds_up_before_it_is_squared():
    S, regions = {"S": {"value": 0.1, "cv": 0.2}}, {"a": published(100), "b": published(300)}
    shared = quietly({"given": S, "regions": regions})["estimates"]
    apart = quietly({"regions": {name: published(P0, **S) for name, P0 in (("a", 100), ("b", 300))}})[
        "estimates"
    ]
    own = 0.1**2 * (5000**2 + 15_000**2)
    assert (shared["B"]["value"], shared["B"]["variance"]) == pytest.approx(
        (20_000, own + (0.2 * 20_000) ** 2)
    )
    assert apart["B"]["variance"] == pytest.approx(own + 0.2**2 * (5000**2 + 15_000**2))
    assert shared["N_females"]["cv"] == pytest.approx(shared["B"]["cv"])
    assert shared["P_total"]["cv"] == pytest.approx(own**0.5 / 20_000)


def test_a_region_can_have_its_own_value_and_an_unknown_variance_stays_unknown():
    regions = {"a": published(100), "b": published(100, S={"value": 0.2})}
    results = quietly({"given": {"S": {"value": 0.1, "cv": 0.2}}, "regions": regions})
    assert (values(results)["B"], results["quoted"]["cv"]) == (pytest.approx(7500), None)


def test_a_change_in_the_total_is_split_exactly_among_the_parameters():
    def run(S, P0, names="ab"):
        regions = dict(zip(names, (published(100), published(P0)), strict=True))
        return quietly({"given": {"S": {"value": S, "cv": 0.1}}, "regions": regions})

    def changes(*runs):
        return {x["name"]: x["log_change"] for x in split_change(*runs) if abs(x["log_change"]) > 1e-9}

    before, half = run(0.1, 300), np.log(0.5)
    assert changes(before, run(0.2, 100)) == pytest.approx({"P0": half, "S": half})
    assert changes(before, run(0.2, 100, "ac")) == pytest.approx({"P0": half, "S": half})
    undivided = quietly(published(100, S={"value": 0.05, "cv": 0.1}))
    assert changes(before, undivided) == pytest.approx({"P0": half, "A": half, "S": -half})


@pytest.fixture
def survey():
    parameters, tables = as_read("simulated-stations/2021")
    parameters["eggs"] = {"method": "stages", "ageing": {"model": "armstrong_1988", "spawning_hour": 22}}
    tables["stations"]["region"] = np.where(tables["stations"]["transect"] <= "L18", "north", "south")
    tables["trawls"]["region"] = np.where(tables["trawls"].index % 2, "north", "south")
    return parameters, tables


def test_regions_that_share_everything_add_up_to_the_whole(survey):
    parameters, tables = survey
    parameters["biomass"] = {"bootstrap": {"replicates": 400, "egg_unit": "transect", "within_trawls": False}}
    whole = quietly(parameters, tables)
    parts = quietly(parameters | {"regions": REGIONS, "shared": ["Z", "W", "F", "S", "R"]}, tables)
    for name in ("B", "Z", "S", "A", "P_total", "N_females", "B_corrected"):
        assert values(parts)[name] == pytest.approx(values(whole)[name], rel=1e-5)
    assert parts["quoted"]["method"] == "jackknife"
    # Within regions the difference between them adds no variance, so the total may be a little better known.
    assert parts["quoted"]["cv"] == pytest.approx(whole["quoted"]["cv"], rel=0.1)
    for name in ("B", "B_bootstrap"):
        assert parts["estimates"][name]["cv"] == pytest.approx(whole["estimates"][name]["cv"], rel=0.25)


def test_one_region_is_the_survey_itself(survey):
    parameters, tables = survey
    tables["stations"]["region"] = tables["trawls"]["region"] = "all"
    whole = quietly(parameters, tables)
    for shared, tolerance in (([], 1e-9), (["Z", "S"], 0.02)):
        quoted = quietly(parameters | {"regions": {"all": {}}, "shared": shared}, tables)["quoted"]
        for field in ("value", "cv", "lower", "upper"):
            assert quoted[field] == pytest.approx(whole["quoted"][field], rel=tolerance)


def test_each_region_has_its_own_settings_and_one_fecundity_curve(survey):
    parameters, tables = survey
    parameters["adults"] |= {"numbers_by": "weight", "weight_bins_g": [15]}
    regions = {"north": {"adults": {"spawning_fraction": "day1_adjusted"}}, "south": {}}
    results = quietly(parameters | {"regions": regions, "biomass": {"bias_correction": True}}, tables)
    north, south = (results["regions"][name] for name in regions)
    trawls = tables["trawls"].query("region == 'south'")["trawl"]
    scored = tables["fish"][tables["fish"]["trawl"].isin(trawls)]["spawned"].dropna()
    assert values(south)["S"] == pytest.approx((scored == "day1").mean())
    for fact in ("fecundity_line", "weight_line"):
        assert north["facts"][fact] == south["facts"][fact]
    level = results["facts"]["common_errors"]["curve line 1"]
    assert results["facts"]["cross_variance"] == pytest.approx(2 * level["north"] * level["south"], rel=0.25)
    assert results["quoted"]["value"] == pytest.approx(north["quoted"]["value"] + south["quoted"]["value"])
    assert sum(x["number"] * x["mean_weight_g"] for x in results["facts"]["numbers"]) / 1e6 == pytest.approx(
        results["quoted"]["value"]
    )


def test_a_region_with_no_eggs_has_no_biomass_and_needs_no_trawls(survey):
    parameters, tables = survey
    north = tables["stations"].query("region == 'north'")["station"]
    tables["eggs"], tables["trawls"]["region"] = (
        tables["eggs"][~tables["eggs"]["station"].isin(north)],
        "south",
    )
    results = quietly(parameters | {"regions": REGIONS}, tables)
    assert values(results["regions"]["north"])["B"] == 0
    assert values(results)["B"] == pytest.approx(values(quietly(parameters, tables))["B"])


def test_a_region_with_eggs_on_one_transect_leaves_the_total_its_interval(survey):
    parameters, tables = survey
    emptied = tables["stations"].query("region == 'north' and transect != 'L10'")["station"]
    tables["eggs"] = tables["eggs"][~tables["eggs"]["station"].isin(emptied)]
    results = quietly(parameters | {"regions": REGIONS, "shared": ["Z"]}, tables)
    assert results["regions"]["north"]["estimates"]["P0"]["cv"] == pytest.approx(1, abs=0.05)
    assert results["quoted"]["method"] == "jackknife"
    assert results["quoted"]["cv"] == pytest.approx(results["estimates"]["B"]["cv"], rel=0.25)


def test_a_region_with_eggs_and_no_trawls_must_share(survey):
    parameters, tables = survey
    tables["trawls"]["region"] = "south"
    with pytest.raises(
        InputError, match=r"regions.north: has eggs but no trawls. List W, F, R under `shared`"
    ):
        quietly(parameters | {"regions": REGIONS, "shared": ["S"]}, tables)
    results = quietly(parameters | {"regions": REGIONS, "shared": ["W", "F", "S", "R"]}, tables)
    assert values(results["regions"]["north"])["W"] == values(results["regions"]["south"])["W"]


def test_a_region_can_drop_a_section_of_the_survey(survey):
    parameters, tables = survey
    own = {"eggs": None, "adults": None} | published(100, S={"value": 0.1, "cv": 0.1})
    results = quietly(parameters | {"regions": REGIONS | {"inlet": own}}, tables)
    assert values(results["regions"]["inlet"])["B"] == pytest.approx(5000)


@pytest.mark.parametrize(
    ("value", "words"), [("nort", "'nort' is not one of `regions`.*north"), (None, "is blank")]
)
def test_a_station_in_no_region_is_refused(survey, value, words):
    parameters, tables = survey
    tables["stations"].loc[5, "region"] = value
    with pytest.raises(InputError, match=f"stations row 7, region: {words}"):
        quietly(parameters | {"regions": REGIONS}, tables)


def test_regions_on_transects_take_their_own_strata():
    parameters, tables = as_read("simulated-transects/2021")
    parameters["given"] = {"Z": {"value": 0.3, "se": 0.05}}
    stratum = tables["transects"].set_index("transect")["stratum"]
    region = stratum.eq(stratum.iloc[0]).map({True: "north", False: "south"})
    for table in ("stations", "trawls"):
        tables[table]["region"] = tables[table]["transect"].map(region)
    whole, parts = quietly(parameters, tables), quietly(parameters | {"regions": REGIONS}, tables)
    for field in ("value", "variance"):
        assert values(parts, field)["P_total"] == pytest.approx(values(whole, field)["P_total"], rel=0.02)
    tables["stations"].loc[0, "region"] = "south"
    with pytest.raises(InputError, match="has samples in two regions"):
        quietly(parameters | {"regions": REGIONS}, tables)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"regions": {"a": {"data": "x"}}}, "regions.a.data: cannot differ"),
        ({"regions": {"a": {"adults": {"spawning_fracton": "day1"}}}}, "Did you mean `spawning_fraction`"),
        ({"regions": {"a": {"biomass": {"bias_correction": True}}}}, "belongs to the total"),
        ({"regions": {"a/b": {}}}, "cannot name a region"),
        ({"regions": REGIONS, "given": {"A": {"value": 10}}}, "once for every region"),
        ({"regions": REGIONS, "shared": ["Z"]}, "nothing estimates Z"),
        ({"shared": ["S"]}, "no regions to share"),
    ],
)
def test_settings_that_cannot_work_are_refused(more, words):
    with pytest.raises(InputError, match=words):
        quietly({"adults": {}} | more)


def test_a_finding_of_each_region_is_not_told_as_one_of_the_whole_survey(survey):
    parameters, tables = survey
    checks = quietly(parameters | {"regions": REGIONS, "shared": ["Z"]}, tables)["checks"]
    names = [check["name"] for check in checks if check["name"].startswith("Number of transects with eggs")]
    assert [name.partition(" (")[2] for name in names] == ["all regions together)", "north, south)"]
