"""The stock's report says nothing that misleads."""

import math
from types import SimpleNamespace

import pandas as pd
import pytest
from notebooks.series.notebook_07 import published, report_of, run_notebook
from scipy import stats

from depmlib._runner.compare.compare import compare_runs

ASSUMED = {"S": {"value": 0.1, "cv": 0.4, "source": "the long-term mean"}}


def compared(*surveys):
    def saved(survey):
        names = {"stock": "sardine", "survey": survey["survey"], "scenario": "base", "library": ""}
        files = {"inputs": {}, "notebooks": {}, "versions": {}}
        manifest = SimpleNamespace(parameters=survey["parameters"], **names, **files)
        return SimpleNamespace(results=survey["results"], manifest=manifest)

    return compare_runs(*map(saved, surveys))


def with_change(folder, *surveys):
    return report_of(folder, *surveys, since_previous=compared(*surveys[-2:]))


def borrowing(year, **lenders):
    mean = sum(lenders.values()) / len(lenders)
    return published(year, given={"Z": {"value": mean, "se": 0.1, "source": "borrowed", "lenders": lenders}})


def test_a_value_that_is_not_the_surveys_own_is_marked_wherever_it_shows(tmp_path):
    measured = {"S": {"value": 0.2, "cv": 0.1}}
    text = with_change(tmp_path, published(2020, given=ASSUMED), published(2021, given=measured))
    assert "| 0.100ᵃ |" in text
    assert "| 0.200 |" in text
    assert "| 5,000ᵃ |" in text
    assert "| 0.100 per dayᵃ | 0.200 per day |" in text
    assert "ᵃ Fixed input (the long-term mean)." in text
    assert "ᵃ Spawning fraction: fixed input (the long-term mean)." in text
    assert "The value of 2020 was not estimated from that survey's samples alone." in text
    assert "An open circle" in text


def test_a_borrowed_and_a_shrunk_mortality_are_marked_and_the_own_biomass_is_given(tmp_path):
    borrowed, shrunk = borrowing(2020, a=0.2, b=0.4), published(2021, given={"Z": {"value": 0.25}})
    borrowed["results"]["facts"]["B_own"] = 4321.0
    shrunk["results"]["facts"]["Z_shrunk"] = {"weight": 0.5}
    text = report_of(tmp_path, borrowed, shrunk)
    assert "| 0.300ᵃ |" in text
    assert "| 0.250ᵇ |" in text
    assert "ᵃ Mean of other years. ᵇ The survey's own estimate, shrunk" in text
    assert "| 4,320 |" in text


def test_the_note_on_a_published_biomass_and_an_edit_stand_beside_their_years(tmp_path):
    noted = published(2020, published={"B": {"value": 7000, "note": "Its inputs are bootstrap means."}})
    text = report_of(tmp_path, noted, published(2021, 120) | {"edited": True})
    assert "| 2020 | 5,000ᵃ |" in text
    assert "| 2021 | 6,000ᵇ |" in text
    assert "ᵃ Its inputs are bootstrap means. ᵇ Calculated with edited notebooks." in text


def test_a_change_has_its_p_value_and_what_cancelled_and_moves_only_the_estimate(tmp_path):
    text = with_change(tmp_path, published(2020, given=ASSUMED), published(2021, 70, given=ASSUMED))
    p = 2 * stats.norm.sf(math.log(1 / 0.7) / math.sqrt(2 * math.log(1.01)))
    assert f"at the 5% level (*p* = {p:.3f})" in text
    assert "The spawning fraction is the same fixed input in both surveys, so its error cancels" in text
    assert "which lowered the estimate by 30%" in text
    assert "lowered the biomass" not in text
    share = math.log(1.16) / math.log(1.17)
    assert (
        f"in every survey. Its error alone gives those estimates a CV of 0.400, which is {share:.0%}" in text
    )


def test_two_values_that_differ_are_never_printed_alike(tmp_path):
    years = (published(year, given={"S": {"value": S}}) for year, S in ((2020, 0.1216), (2021, 0.1224)))
    text = with_change(tmp_path, *years)
    assert "rose from 0.1216 to 0.1224 per day" in text
    assert "| 0.1216 per day | 0.1224 per day |" in text


def test_a_borrowed_value_is_one_line_of_a_comparison():
    comparison = compared(borrowing(2020, a=0.2, b=0.4), borrowing(2021, a=0.2, b=0.4, c=0.9))
    [line] = [x for x in comparison["differences"] if x["name"] != "year"]
    assert (line["name"], line["after"]) == ("given.Z", "0.50000, the mean of a, b and c")


def test_the_harvest_rate_and_the_chance_of_being_under_a_limit_are_given_by_year(tmp_path):
    limit = {"reference_points": {"Blim": 4500}}
    surveys = (
        published(2020, 80, catch_t=1000),
        published(2021, 100),
        published(2022, 200, catch_t=500, **limit),
    )
    text = report_of(tmp_path, *surveys)
    table = pd.read_csv(tmp_path / "tables" / "harvest.csv")
    assert table["harvest_rate"].tolist() == pytest.approx([0.25, math.nan, 0.05], nan_ok=True)
    chances = [stats.norm.cdf(math.log(4500 / B) / math.sqrt(math.log(1.01))) for B in (4000, 5000, 10000)]
    assert table["chance_below_Blim"].tolist() == pytest.approx(chances)
    assert "| 2022 | 10,000 | 500 | 5.0% | < 0.1% |" in text
    assert "below the present value of Blim, 4,500 t, in 2020." in text
    assert "on an absolute scale" in text


def test_a_survey_with_regions_has_the_whole_stocks_parameters(tmp_path):
    regional = published(2021)
    del regional["results"]["estimates"]["W"]
    regional["results"]["facts"]["whole_stock"] = {"W": 17.5, "A_positive": 400.0}
    surveys = run_notebook(tmp_path, published(2020), regional)["surveys"]
    assert surveys["W"].tolist() == [20, 17.5]
    assert surveys["A_positive"]["2021"] == 400


def test_years_known_only_by_their_biomass_claim_no_method_and_no_split(tmp_path):
    years = [published(year, given={"B": {"value": B, "cv": 0.2}}) for year, B in ((2020, 900), (2021, 300))]
    for year in years:
        year["results"]["estimates"] = {"B": year["results"]["estimates"]["B"]}
    text = with_change(tmp_path, *years)
    assert "Each biomass is a fixed input" in text
    assert "calculated here from each stated CV" in text
    assert "(*p* < 0.001)" in text
    assert "delta method" not in text.lower()
    assert "The change since" not in text
