"""The jackknife against refits by the ordinary estimators, and on degenerate surveys."""

import math
from dataclasses import replace

import numpy as np
import pytest
from older.surveys import KINDS, analysed, made, shuffled

from depmlib import Estimate, fit_mortality, jackknife_biomass

ADULTS = ("W", "F", "S", "R")
pytestmark = pytest.mark.filterwarnings("error")


def jackknife(survey, given=None, covariances=None, **samples):
    samples = {"eggs": survey.eggs, "adults": survey.adults} | samples
    factors = survey.factors | (given or {})
    return jackknife_biomass(1000.0, factors, **samples, given=given or (), covariances=covariances)


def exact(survey, *names):
    return {name: Estimate(survey.factors[name].value, 0.0) for name in names}


def log_variance(estimate):
    return math.log1p(estimate.cv**2)


def deviations(values):
    logs = np.log(values)
    return (logs - logs.mean()) * math.sqrt(1 - 1 / len(logs))


def test_a_grid_is_the_sum_of_its_transects_trawls_and_fecundity_fish():
    tables = made("grid", 8).tables
    fish, fecundity = tables["fish"].query("not hydrated"), tables["fecundity"].head(8)
    survey = analysed("grid", 8, fish=fish, fecundity=fecundity)
    rows = survey.eggs.rows
    refits = [
        [fit_mortality(rows[rows["transect"] != line]).P.value for line in rows["transect"].unique()],
        [
            analysed("grid", 8, fish=fish[fish["trawl"] != trawl], fecundity=fecundity).B
            for trawl in tables["trawls"]["trawl"]
        ],
        [analysed("grid", 8, fish=fish, fecundity=fecundity.drop(i)).B for i in range(8)],
    ]
    terms = [deviations(values) for values in refits]
    parts = np.array([e @ e for e in terms])
    df = np.array([min((e @ e) ** 2 / np.sum(e**4), len(e) - 1) for e in terms])
    result = jackknife(survey)
    assert result.value == 1000
    assert log_variance(result) == pytest.approx(parts.sum())
    assert result.df == pytest.approx(parts.sum() ** 2 / np.sum(parts**2 / df))


def test_a_transect_takes_its_eggs_and_its_trawls_with_it():
    tables = made("transects", 400).tables
    fish, transects = tables["fish"].query("not hydrated"), tables["transects"].groupby("stratum").head(3)

    def keeping(lines):
        kept = {
            name: tables[name][tables[name]["transect"].isin(lines)] for name in ("stations", "transects")
        }
        return analysed("transects", 400, fish=fish, **kept)

    lines = transects["transect"]
    assert lines.isin(tables["trawls"]["transect"]).all()
    # F is given, so that the fecundity fish add nothing.
    refits = [keeping(set(lines) - {line}) for line in lines]
    B = np.array([refit.B * refit.factors["F"].value for refit in refits])
    expected = sum(np.sum(deviations(stratum) ** 2) for stratum in B.reshape(4, 3))
    survey = keeping(lines)
    assert log_variance(jackknife(survey, exact(survey, "F"))) == pytest.approx(expected)


def test_transects_with_no_trawl_do_not_inflate_the_adults_variance():
    tables = made("transects", 8).tables
    alike = tables["transects"].assign(length_km=100.0, acoustic_density=10.0)
    survey = analysed("transects", 8, transects=alike)
    fished = alike[alike["transect"].isin(tables["trawls"]["transect"])]
    alone = replace(survey.adults, transects=fished.set_index("transect"))
    cvs = [jackknife(survey, exact(survey, "P0"), adults=adults).cv for adults in (survey.adults, alone)]
    assert cvs[0] == pytest.approx(cvs[1], rel=0.05)


@pytest.mark.parametrize("kind", KINDS)
def test_row_order_does_not_matter(kind):
    first, second = jackknife(analysed(kind)), jackknife(shuffled(kind))
    assert (second.variance, second.df) == pytest.approx((first.variance, first.df))


def test_stations_stand_in_for_transects_that_are_not_known():
    survey = analysed("grid")
    rows = survey.eggs.rows
    choices = (
        rows.drop(columns="transect"),
        rows.assign(transect=None),
        rows.assign(transect=rows["station"]),
    )
    absent, blank, own = (jackknife(survey, eggs=replace(survey.eggs, rows=rows)) for rows in choices)
    assert absent == blank == own != jackknife(survey)


@pytest.mark.parametrize("kind", KINDS)
def test_given_factors_bring_their_own_variances_and_covariances(kind):
    survey = analysed(kind)
    eggs_alone = log_variance(jackknife(survey, exact(survey, *ADULTS)))
    given = exact(survey, "S", "R") | {"W": Estimate(20, 4), "F": Estimate(100, 400), "A": Estimate(10, 1)}
    result = jackknife(survey, given, {("W", "F"): 20})
    assert log_variance(result) == pytest.approx(eggs_alone + math.log1p(0.01 + 0.04 + 0.01 - 2 * 0.01))
    assert jackknife(survey, given, {("W", "F"): 20}, adults=None) == result


def test_given_totals_replace_their_samples():
    survey = analysed("grid")
    adults = {name: survey.factors[name] for name in ADULTS} | {"P_total": Estimate(1e12, 0.0)}
    eggs = {name: survey.factors[name] for name in ("P0", "A")} | {"q": Estimate(30.0, 0.0)}
    sides = [jackknife_biomass(1.0, f, survey.eggs, survey.adults, ["P_total", "q"]) for f in (adults, eggs)]
    assert sum(map(log_variance, sides)) == pytest.approx(log_variance(jackknife(survey)))


@pytest.mark.parametrize("kind", ["grid", "glm", "transects"])
def test_a_given_mortality_adds_its_variance_times_the_squared_mean_age(kind):
    survey = analysed(kind)
    fixed, loose = (jackknife(survey, eggs=replace(survey.eggs, Z=Estimate(0.3, v))) for v in (0.0, 0.01))
    age = math.sqrt((log_variance(loose) - log_variance(fixed)) / 0.01)
    assert 0.8 < age < 1.4


def _one_stratum_has_one(column):
    tables = made("transects").tables
    east = tables["transects"].query("stratum == 'east2'")["transect"]
    table = tables[column]
    extra = table["transect"].isin(east) & (table["transect"] != table["transect"].iloc[-1])
    return jackknife(analysed("transects", **{column: table[~extra]}))


def _one_trawl_has_the_spawners():
    fish = made("grid").tables["fish"]
    other = (fish["spawned"] == "day1") & (fish["trawl"] != fish.query("spawned == 'day1'")["trawl"].iloc[0])
    return jackknife(analysed("grid", fish=fish[~other]))


def _with_eggs(change):
    survey = analysed("grid")
    return jackknife(survey, eggs=replace(survey.eggs, **change(survey.eggs.rows)))


DEGENERATE = {
    "one trawl": lambda: jackknife(analysed("grid", 1)),
    "one trawl has the spawners": _one_trawl_has_the_spawners,
    "a stratum with one transect": lambda: _one_stratum_has_one("stations"),
    "a stratum with one fished transect": lambda: _one_stratum_has_one("trawls"),
    "one transect": lambda: _with_eggs(lambda rows: {"rows": rows.assign(transect="L1")}),
    "one transect has the eggs": lambda: _with_eggs(
        lambda rows: {"rows": rows.assign(density=rows["density"].where(rows["transect"] == "L10", 0.0))}
    ),
    "Z of unknown variance": lambda: _with_eggs(lambda _: {"Z": Estimate(0.3)}),
    "S of unknown variance": lambda: jackknife(analysed("grid"), {"S": Estimate(0.1)}),
    "no samples": lambda: jackknife(analysed("grid"), eggs=None, adults=None),
}


@pytest.mark.parametrize("name", DEGENERATE)
def test_a_degenerate_survey_has_an_unknown_variance(name):
    assert DEGENERATE[name]() == Estimate(1000.0)
