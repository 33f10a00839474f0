"""Today's adult methods, through the notebooks. Long figures are from a separate calculation in R."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from inprocess import as_read, calculate, example, quietly, values

from depmlib import AdultSample, EstimationError, InputError, correct_weights, fish_terms, weight_lines
from depmlib._older.methods.bootstrap import draw_resamples
from depmlib._older.methods.power import fit_power

GRID, TRANSECTS = "simulated-stations/2021", "simulated-transects/2021"
EGGS = {"P0": {"value": 50, "cv": 0.1}, "A": {"value": 100_000}}


def adults(name=GRID, read=as_read, **options):
    parameters, tables = read(name)
    return {
        "adults": parameters["adults"] | {"fecundity_variance": "at_mean"} | options,
        "given": EGGS,
    }, tables


def test_day_1_and_day_2_pooled_with_a_least_number_of_females():
    options = {"spawning_fraction": "day1_day2_mean", "spawning_ratio": "pooled", "min_females": 12}
    results = quietly(*adults("simulated-stations/2023", **options))
    found, variances = values(results), values(results, "variance")
    assert [found[x] for x in "WFSR"] == pytest.approx([17.7324418, 10138.0138, 0.142245175, 0.571980278])
    assert [variances[x] for x in "WSR"] == pytest.approx(
        [0.470765257, 0.000179493078, 0.00152157753], rel=1e-5
    )
    assert any("under 12 mature females" in entry["reason"] for entry in results["left_out"])


def test_power_fecundity():
    F = quietly(*adults(fecundity_model="power"))["estimates"]["F"]
    assert (F["value"], F["variance"]) == pytest.approx((9259.74226, 110773.358), rel=1e-4)


def test_the_power_fit_is_a_gamma_model():
    x, y = (as_read(GRID)[1]["fecundity"][name] for name in ("ovary_free_weight_g", "batch_fecundity"))
    theirs = sm.GLM(y, sm.add_constant(np.log(x)), sm.families.Gamma(sm.families.links.Log())).fit(tol=1e-12)
    ours = fit_power(x, y)
    assert [np.log(ours.scale), ours.exponent] == pytest.approx(theirs.params.tolist())
    assert ours.covariance == pytest.approx(theirs.cov_params().to_numpy(), rel=1e-5)


@pytest.mark.parametrize("within_trawls", [True, False])
def test_a_resample_of_power_fecundity_is_that_of_the_fish_drawn(within_trawls):
    tables = as_read(GRID)[1]
    sample = AdultSample(
        fish_terms(correct_weights(tables["fish"], weight_lines(tables["fish"]))),
        tables["fecundity"],
        fecundity_model="power",
    )
    [draws] = draw_resamples(None, sample, 2, 1, within_trawls, "station")
    found = sample._estimate(None, draws.units, draws.unit, draws.trawl, draws.fish, draws.fecundity)["F"][1]
    curve = fit_power(*map(pd.Series, sample._fecundity.repeat(draws.fecundity[1].astype(int), axis=0).T))
    rows = [np.flatnonzero(sample._trawl_of_fish == trawl) for trawl in draws.trawl[draws.unit == 1]]
    if within_trawls:
        rows = [fish[drawn[draws.unit[places] == 1]].ravel() for fish, places, drawn in draws.fish]
    free = sample.terms["W_free_sum"].to_numpy()[np.concatenate(rows)]
    assert found == pytest.approx(curve.predict(free[free > 0]).mean())


@pytest.mark.parametrize("name", [GRID, TRANSECTS])
def test_the_options_work_together_and_with_resampling(tmp_path, name):
    options = {"spawning_fraction": "day1_day2_mean", "spawning_ratio": "pooled", "min_females": 10}
    options |= {"fecundity_model": "power", "preserved_weight_factor": 1, "numbers_by": "weight"}
    parameters, tables = adults(name, example, weight_bins_g=[12, 16, 500], **options)
    run = calculate(tmp_path, parameters | {"biomass": {"bootstrap": {"replicates": 300}}}, tables, draw=True)
    assert run.estimates["B_bootstrap"]["median"] == pytest.approx(run["B"], rel=0.03)
    assert run.results["quoted"]["cv"] == pytest.approx(run.estimates["B"]["cv"], rel=0.25)
    numbers = run.table("numbers")
    assert (numbers["number"] * numbers["mean_weight_g"]).sum() / 1e6 == pytest.approx(run["B"])
    assert numbers["number"].iloc[-1] == 0
    assert run["N_females"] == pytest.approx(run["B"] * 1e6 * run["R"] / run["W"])


def test_numbers_by_age_share_out_every_fish_as_those_that_were_aged():
    fish = pd.DataFrame({"trawl": ["a"] * 4 + ["b"] * 4, "sex": ["female", "male"] * 4, "mature": True})
    fish = fish.assign(hydrated=False, weight_g=[10.0, 10, 20, 20] * 2, age=[1, None, 2, None, 1, 1, 2, 2])
    given = EGGS | {"F": {"value": 5000, "cv": 0.1}, "S": {"value": 0.1, "cv": 0.1}}
    results = quietly(
        {"adults": {"numbers_by": "age"}, "given": given}, {"fish": fish.astype({"age": float})}
    )
    young, old = results["facts"]["numbers"]
    B = results["estimates"]["B"]
    assert (young["number"], old["number"]) == pytest.approx([B["value"] * 1e6 / 30] * 2)
    assert (young["class"], young["mean_weight_g"], old["mean_weight_g"]) == ("1", 10, 20)
    assert young["number_se"] / young["number"] == pytest.approx(results["quoted"]["cv"])


def tallied(fish):
    fish = correct_weights(fish, weight_lines(fish))
    females, males = (
        fish[(fish["sex"] == sex) & fish["mature"]].groupby("trawl") for sex in ("female", "male")
    )
    table = females.agg(
        females=("sex", "size"),
        mean_female_g=("corrected_g", "mean"),
        mean_ovary_free_g=("ovary_free_g", "mean"),
    )
    table = table.join(males.agg(males=("sex", "size"), mean_male_g=("corrected_g", "mean")))
    return table.join(females["spawned"].value_counts().unstack(fill_value=0)).rename(
        columns={"none": "not_spawned"}
    )


@pytest.mark.parametrize("name", [GRID, TRANSECTS])
def test_tallies_give_what_their_fish_give(tmp_path, name):
    parameters, tables = adults(name, spawning_ratio="pooled", min_females=10)
    of_fish = quietly(parameters, tables)
    parameters["adults"]["samples"] = "tallies"
    others = {table: frame for table, frame in example(name)[1].items() if table != "fish"}
    run = calculate(tmp_path, parameters, others | {"tallies": tallied(tables["fish"]).reset_index()})
    for field in ("value", "variance"):
        assert values(run.results, field) == pytest.approx(values(of_fish, field))
    assert run.results["quoted"] == pytest.approx(of_fish["quoted"])


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"min_females": 1000}, EstimationError, "min_females"),
        ({"samples": "tallies", "fecundity_model": "power"}, InputError, "weight of each fish"),
        ({"numbers_by": "weight"}, InputError, "weight_bins_g"),
        ({"fecundity_model": "power", "fecundity_variance": "per_trawl"}, InputError, "straight line"),
    ],
)
def test_options_that_cannot_work_are_refused(options, error, words):
    with pytest.raises(error, match=words):
        quietly(*adults(**options))


def test_a_bootstrap_within_tallies_is_refused():
    parameters, _ = adults(samples="tallies")
    with pytest.raises(InputError, match="within_trawls"):
        quietly(parameters | {"biomass": {"bootstrap": {}}})
