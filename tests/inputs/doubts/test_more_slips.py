"""Ten ordinary slips, thought of apart from the doubts. Each changes the biomass, and a doubt says why."""

import re

import numpy as np
import pandas as pd
import pytest
from inputs.doubts.spoil import Case


def percent_sorted_as_the_factor(case):
    case.eggs["count"] = np.random.default_rng(1).binomial(case.eggs["count"].astype(int), 0.25) * 1.0
    case.eggs["subsample_factor"] = 25.0


def export_of_eggs_cut_short(case):
    case.eggs = case.eggs.head(2 * len(case.eggs) // 3)


def volume_as_the_sampled_area(case):
    case.stations["sampled_m2"] = np.random.default_rng(1).normal(3.5, 0.3, len(case.stations))


def times_sorted_without_their_rows(case):
    case.stations["time"] = case.stations["time"].sort_values().to_numpy()


def day1_and_none_swapped(case):
    case.recode("fish", "spawned", {"day1": "none", "none": "day1"})


def length_as_weight(case):
    case.fish["weight_g"] = (50 * case.fish["weight_g"] ** (1 / 3)).round()


def stages_numbered_one_lower(case):
    case.eggs["stage"] = (case.eggs["stage"] - 1).clip(lower=1)


def temperature_of_deep_water(case):
    case.stations["temperature_c"] -= 4


def empty_stations_left_out(case):
    case.set("given.A", {"value": case.stations["area_km2"].sum()}).set("eggs.station_areas", "equal")
    case.stations = case.stations[case.stations["station"].isin(case.eggs["station"])]


def histology_females_not_marked(case):
    extra = case.fish.query("sex == 'female' and mature")
    case.fish = pd.concat([case.fish, extra.assign(weight_g=extra["weight_g"] + 0.1)])


SLIPS = {
    percent_sorted_as_the_factor: "subsample_factor",
    export_of_eggs_cut_short: "cut short|truncated|incomplete",
    volume_as_the_sampled_area: "volume",
    times_sorted_without_their_rows: "time",
    day1_and_none_swapped: "spawned",
    length_as_weight: "weight_g",
    stages_numbered_one_lower: "stage",
    temperature_of_deep_water: "temperature",
    empty_stations_left_out: "empty|no eggs|positions",
    histology_females_not_marked: "histology",
}


@pytest.fixture(scope="module")
def clean():
    return Case().run()


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_is_named(slip, clean):
    slip(case := Case())
    biomass, doubts = case.run()
    said = " ".join(text for id, text in doubts.items() if id not in clean[1])
    assert biomass != pytest.approx(clean[0], rel=0.1)
    assert re.search(SLIPS[slip], said)
