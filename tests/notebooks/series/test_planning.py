"""Notebook 09: the variance by source, the effort for a target, and the best use of days at sea."""

import math
from functools import cache

import numpy as np
import pytest
from notebooks.editing import calculation, survey
from notebooks.series.notebook_07 import published, report_of, run_notebook

from depmlib._shared.records import collect_results

PLAN = {"target_cv": 0.12, "days": {"transects": 10, "stations": 8, "trawls": 6}}
NOTEBOOK = "09_survey_planning"


@cache
def calculated(design):
    return calculation(*survey(design, planning=PLAN))


def run(design="stages", name="2021", **planning):
    done = calculated(design)
    parameters = done.survey.settings.model_dump(mode="json", exclude_none=True) | {
        "planning": PLAN | planning
    }
    return {
        "survey": name,
        "stale": False,
        "parameters": parameters,
        "results": done.results,
        "base_results": None,
    }


def test_the_stations_part_is_half_the_squared_differences_between_neighbours():
    cells = calculated("stages").names["01_egg_production"]
    tows = cells["tows"].assign(effect=cells["effect"]).sort_values("offshore_km")
    by_hand = sum(np.sum(np.diff(line["effect"]) ** 2) for _, line in tows.groupby("transect")) / 2
    assert calculated("stages").results["facts"]["planning"]["between_stations"] == pytest.approx(by_hand)


def test_the_parts_add_up_and_the_plans_reach_the_target(tmp_path):
    cells = run_notebook(tmp_path, run(), notebook=NOTEBOOK)
    facts, v, target = collect_results(tmp_path)["facts"], cells["mean"], math.log1p(0.12**2)
    own = calculated("stages").results
    S, R = (own["estimates"][name]["value"] for name in "SR")
    of_fish = (1 - S) / (S * own["facts"]["females_examined"]) + (1 - R) / (R * own["facts"]["fish_sexed"])
    assert v["fish"] == pytest.approx(min(of_fish, own["facts"]["jackknife_variances"]["trawls"]))
    assert facts["present_cv"] == pytest.approx(own["quoted"]["cv"])
    assert sum(facts["planning_shares"].values()) == pytest.approx(1, abs=0.005)
    assert facts["effort"]["times"] == pytest.approx((v.sum() - v["rest"]) / (target - v["rest"]))

    # With no bound in the way, each kind of effort goes as the root of its variance over its cost.
    variances, costs = (
        np.array([v["transects"], v["stations"], v["trawls"] + v["fish"]]),
        np.array([10, 8, 6]),
    )
    assert facts["planned_days"]["cheapest"] == pytest.approx(
        np.sqrt(variances * costs).sum() ** 2 / (target - v["rest"]), rel=1e-5
    )
    per_day = {"L": variances[:2].sum() / 19, "s": variances[1] / 9, "T": variances[2] / 7}
    assert facts["removed_by_a_day"] == pytest.approx(per_day)
    assert facts["next_day"] == max(per_day, key=per_day.get)


def test_an_earlier_survey_is_brought_to_the_latest_ones_effort(tmp_path):
    earlier = run(name="2020")
    facts = earlier["results"]["facts"]
    halved = {name: facts[name] / 2 for name in ("egg_transects", "stations")}
    earlier["results"] = earlier["results"] | {"facts": facts | halved}
    parts = run_notebook(tmp_path, earlier, run(), notebook=NOTEBOOK)["at_latest_effort"]
    assert (parts.loc["2020"] / parts.loc["2021"])[
        ["transects", "stations", "rest"]
    ].tolist() == pytest.approx([0.5, 0.5, 1])


def test_in_strata_all_the_variance_goes_with_the_transects(tmp_path):
    cells = run_notebook(tmp_path, run("transect"), notebook=NOTEBOOK)
    assert cells["mean"][["stations", "trawls", "fish"]].tolist() == [0, 0, 0]
    assert cells["days"](**cells["cheapest"]) == pytest.approx(24 * cells["effort"], rel=1e-5)


@pytest.mark.parametrize(
    ("made", "words"),
    [
        (run, "The target CV of 0.120 needs"),
        (lambda: run(target_cv=0.001), "No amount of sampling would reach the target"),
        (lambda: published(2020, planning=PLAN), "The effort that it needs cannot be estimated"),
    ],
)
def test_the_report_gives_the_effort_or_says_why_not(tmp_path, made, words):
    run_notebook(tmp_path, made(), notebook=NOTEBOOK)
    assert words in report_of(tmp_path, made())
