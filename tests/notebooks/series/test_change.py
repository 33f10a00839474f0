"""The test of a change between two surveys, and the chance of being under a limit."""

import math

import pytest
from inprocess import quietly
from scipy import stats

from depmlib._shared.change import assess_change, chance_below


def survey(P0, **S):
    exact = {"A": 1000, "W": 20, "F": 8000, "R": 0.5}
    given = {name: {"value": value, "cv": 0} for name, value in exact.items()}
    return quietly({"given": given | {"P0": {"value": P0, "cv": 0.1}, "S": {"value": 0.1, "cv": 0.4} | S}})


def p_value(ratio, *cvs_squared):
    return 2 * stats.norm.sf(abs(math.log(ratio)) / math.sqrt(sum(map(math.log1p, cvs_squared))))


def test_the_same_given_value_cancels():
    test = assess_change(survey(100), survey(70))
    assert test.cancelled == ("S",)
    assert test.p == pytest.approx(p_value(0.7, 0.01, 0.01))
    assert test.significant


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ({}, {"value": 0.1000001}),
        ({}, {"cv": 0.400001}),
        ({"lenders": {"2018": 0.1}}, {"lenders": {"2018": 0.1}}),
        ({}, {"lenders": {"2018": 0.1}}),
    ],
)
def test_a_borrowed_value_or_another_measurement_never_cancels(before, after):
    test = assess_change(survey(100, **before), survey(70, **after))
    assert test.cancelled == ()
    assert test.p == pytest.approx(p_value(0.7, 0.17, 0.17), rel=1e-4)
    assert not test.significant


def test_no_change_has_a_p_value_of_one_and_an_unknown_variance_has_none():
    assert assess_change(survey(100), survey(100)).p == 1
    assert assess_change(survey(100), survey(70, cv=None)) is None


@pytest.mark.parametrize(("facts", "df"), [({}, 10), ({"change_df": 30}, 60)])
def test_the_degrees_of_freedom_are_those_for_a_change_where_a_run_has_them(facts, df):
    runs = [survey(100, cv=0), survey(70, cv=0)]
    for run in runs:
        run["quoted"]["df"] = 5
        run["facts"] |= facts
    t = math.log(100 / 70) / math.sqrt(2 * math.log1p(0.01))
    assert assess_change(*runs).p == pytest.approx(2 * stats.t.sf(t, df))


def test_the_chance_of_being_under_the_lower_confidence_limit_is_one_in_forty():
    lower = 100 * math.exp(stats.t.ppf(0.025, 6) * math.sqrt(math.log1p(0.3**2)))
    assert chance_below({"value": 100, "cv": 0.3, "df": 6}, lower) == pytest.approx(0.025)
    assert chance_below({"value": 100, "cv": None, "df": None}, lower) is None
