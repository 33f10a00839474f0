"""The harder sea has the truth that it states, and each condition does what it says."""

import numpy as np
import pandas as pd
import pytest

from depmlib._inputs.params.load import survey_from
from depmlib._notebook.in_process import as_tables, calculate
from depmlib.simulate import simulate_survey


def hard(seed=1, design="stations", effort=1, trawls=None, **conditions):
    return simulate_survey(design, seed, sea="hard", effort=effort, trawls=trawls, conditions=conditions)


def by_stage(**conditions):
    """The eggs of each stage in a large and even survey."""
    eggs = hard(effort=7, patchiness=0, young_shape=100, misstaged=0, **conditions).tables["eggs"]
    return eggs.groupby("stage")["count"].sum()


@pytest.mark.parametrize("design", ["stations", "transects"])
def test_the_truth_adds_up(design):
    survey = hard(design=design, regions=2)
    truth, stations = survey.truth, survey.tables["stations"]
    assert truth["P0"] * truth["A"] * truth["W"] / (truth["R"] * truth["F"] * truth["S"]) == pytest.approx(
        400_000, rel=0.02
    )
    for name in ("B", "A", "P_total"):
        assert truth[f"north.{name}"] + truth[f"south.{name}"] == pytest.approx(truth[name])
    assert stations.groupby("region")["area_km2"].sum().tolist() == pytest.approx([45_000, 45_000])
    assert sum(truth[f"numbers.{age}"] for age in (1, 2, 3, 4)) == pytest.approx(4e11 / truth["W"])
    assert truth["N_females"] == pytest.approx(4e11 * truth["R"] / truth["W"])


def test_the_ages_of_the_fish_follow_the_true_numbers():
    survey = hard(effort=7, trawls=5000)
    fish = survey.tables["fish"].query("sex == 'male'")
    # Trawls meet shoals by their biomass, so each stands for fish in inverse proportion to their weight.
    stands_for = 1 / fish.groupby("trawl")["weight_g"].transform("sum")
    numbers = stands_for.groupby(fish["age"]).sum() / fish["trawl"].nunique() * 4e11
    assert numbers.tolist() == pytest.approx(
        [survey.truth[f"numbers.{age}"] for age in (1, 2, 3, 4)], rel=0.05
    )


def test_the_kit_recovers_the_numbers_at_age_of_two_regions_and_they_add_up():
    survey = hard(effort=7, trawls=1000, patchiness=0.3, young_shape=20, regions=2)
    ageing = {"model": "armstrong_1988", "ignore_stages": [1], "spawning_hour": 22}
    settings = {"eggs": {"method": "stages", "ageing": ageing}, "adults": {"numbers_by": "age"}}
    done = calculate(
        survey_from(survey.parameters | settings), tables=as_tables(survey.tables), diagnostics=False
    )
    numbers = pd.DataFrame(done.results["facts"]["numbers"])
    truth = [survey.truth[f"numbers.{age}"] for age in (1, 2, 3, 4)]
    assert (numbers["number_se"] < 0.1 * numbers["number"]).all()
    assert (abs(numbers["number"] - truth) < 3 * numbers["number_se"]).all()
    grams = numbers["number"] @ numbers["mean_weight_g"]
    assert grams / 1e6 == pytest.approx(done.results["quoted"]["value"])


def test_the_net_misses_only_the_youngest():
    change = by_stage(young_missed=0.5) / by_stage()
    assert change[1] == pytest.approx(0.5, abs=0.05) and (change[2:] == 1).all()


def test_quicker_eggs_are_fewer_and_early_mortality_takes_the_old():
    usual = by_stage()
    assert by_stage(development_pace=2)[3] / usual[3] == pytest.approx(0.5 * np.exp(0.3 * 7 / 24), rel=0.1)
    change = by_stage(young_mortality=1) / usual
    assert change[1] > 0.85 and change[10] == pytest.approx(np.exp(-0.91), rel=0.1)


def test_the_youngest_eggs_follow_the_hour_of_spawning():
    tables = hard(effort=7, spawning_shift_h=6, misstaged=0).tables
    young = tables["eggs"].query("stage == 1").merge(tables["stations"])
    assert ((young["time"] - young["time"].dt.floor("D")) / pd.Timedelta(hours=1)).median() == pytest.approx(
        5.2, abs=1
    )


@pytest.mark.parametrize(
    ("design", "options", "message"),
    [
        ("stations", {"sea": "rough"}, "use 'plain' or 'hard'"),
        ("stations", {"conditions": {"Z_cv": 0.3}}, "add sea='hard'"),
        ("weekly", {"sea": "hard"}, "no 'weekly' design"),
        ("stations", {"sea": "hard", "station_cv": 2}, "belong to the plain sea"),
        ("stations", {"sea": "hard", "effort": 8}, "room for 7"),
        (
            "stations",
            {"sea": "hard", "conditions": {"z_cv": 1, "regions": 1.5}},
            "no condition 'z_cv'.*use 1 or 2",
        ),
        ("stations", {"sea": "hard", "conditions": {"misstaged": 10}}, "from 0 to 1"),
    ],
)
def test_bad_arguments_are_named(design, options, message):
    with pytest.raises(ValueError, match=message):
        simulate_survey(design, **options)
