import numpy as np
import pandas as pd
import pytest

import depmlib as depm

COLUMNS = ["trawl", "sex", "mature", "hydrated", "weight_g", "ovary_free_weight_g", "spawned", "sample"]
#: Three females whose weight is 1.1 times their ovary-free weight.
BASE = [("a", "female", True, False, 1.1 * w, w, "none", "random") for w in (10.0, 20.0, 30.0)]


def corrected(*more):
    fish = pd.DataFrame([*BASE, *more], columns=COLUMNS).astype(
        {"weight_g": float, "ovary_free_weight_g": float}
    )
    return depm.correct_weights(fish, depm.weight_lines(fish))


def test_a_hydrated_female_loses_her_water_only_if_her_ovary_free_weight_is_known():
    fish = corrected(
        ("a", "female", True, True, 50, 40, None, "random"),
        ("a", "female", True, True, 55, None, None, "random"),
    )
    assert fish["corrected_g"].tolist()[3:] == pytest.approx([44, 55])
    assert fish["ovary_free_g"].iloc[4] == pytest.approx(50)
    assert fish["uncorrected"].tolist() == [False] * 4 + [True]


def test_unweighed_fish_count_for_the_sex_ratio_only():
    unweighed = [("a", "female"), ("a", "male"), ("b", "male")]
    fish = corrected(
        ("a", "male", True, False, 6, None, None, "random"),
        *[(trawl, sex, True, False, None, None, None, "random") for trawl, sex in unweighed],
    )
    means = depm.trawl_means(depm.fish_terms(fish))
    assert means.loc["a", ["W", "W_size", "R"]].tolist() == pytest.approx([22, 3, 88 / 100])
    assert means.loc["b", "R_size"] == 6


def test_histology_fish_count_for_the_spawning_fraction_only():
    means = depm.trawl_means(
        depm.fish_terms(corrected(("a", "female", True, False, 999, 1, "day1", "histology")))
    )
    assert means.loc["a", ["W", "R_size", "S"]].tolist() == pytest.approx([22, 66, 1 / 4])


@pytest.mark.parametrize(
    ("rule", "S"), [("day1", 1 / 8), ("day1_adjusted", 1 / 6), ("day0_day1_mean", 4 / 16)]
)
def test_spawning_fraction_rules(rule, S):
    days = ["day0", "day0", "day0", "day1", "day2", None]
    fish = corrected(*[("a", "female", True, False, 11, 10, day, "random") for day in days])
    assert depm.trawl_means(depm.fish_terms(fish, rule)).loc["a", "S"] == pytest.approx(S)


@pytest.mark.parametrize(("rule", "R"), [("mature", 1.0), ("all", 0.66)])
def test_sex_ratio_rules(rule, R):
    fish = corrected(
        ("a", "male", False, False, 34, None, None, "random"),
        ("a", "unknown", True, False, 9, np.nan, None, "random"),
    )
    assert depm.trawl_means(depm.fish_terms(fish, sex_ratio=rule)).loc["a", "R"] == pytest.approx(R)
