"""Every example against figures from outside this project.

Each file in expected/ maps `quantity.field` to [value, relative tolerance]. Those of the published surveys
are the papers' results or formulas; those of the simulated ones come from a separate implementation in R.
R did not see the two empty outer transects of simulated-stations, L00 and L37. Their 10,701.6 km² are added
to its A, and its P0 and the variances that follow from P0's are rescaled by Picquelle and Hewitt's eq. 4-5.
"""

import json
from pathlib import Path

import pandas as pd
import pytest
from inprocess import ROOT

from depmlib._inputs.params.load import load_survey
from depmlib._notebook.in_process import calculate

EXPECTED = Path(__file__).parent / "expected"
ALL = sorted(f"{p.parent.name}/{p.stem}" for p in (ROOT / "params").glob("*/*.yaml") if p.stem != "stock")
#: These are held to the truth from which they were simulated.
RECOMMENDED = [name for name in ALL if name.startswith("simulated-recommended/")]
SURVEYS = [name for name in ALL if name not in RECOMMENDED]


def results_of(examples, survey):
    return json.loads((examples / survey / "base" / "results.json").read_text("utf-8"))


@pytest.mark.parametrize("survey", SURVEYS)
def test_example_gives_the_expected_figures(examples, survey):
    run = examples / survey / "base"
    estimates = results_of(examples, survey)["estimates"]
    for key, (value, tolerance) in json.loads((EXPECTED / f"{survey}.json").read_text("utf-8")).items():
        name, *rest = key.split(".")
        if name == "weekly":
            found = pd.read_csv(run / "weekly.csv", index_col="date").loc[rest[0], rest[1]]
        else:
            found = estimates[name][rest[0]]
        assert found == (None if value is None else pytest.approx(value, rel=tolerance)), key


@pytest.mark.parametrize("survey", RECOMMENDED)
def test_the_recommended_settings_find_the_simulated_truth(examples, survey):
    results, settings = results_of(examples, survey), load_survey(ROOT / "params" / f"{survey}.yaml").settings
    quoted = results["quoted"]
    assert quoted["lower"] < settings.other_estimates["simulated truth"].value < quoted["upper"]
    lenders = results["facts"].get("Z_shrunk", {}).get("lenders", [])
    assert (quoted["method"], lenders) == (
        "jackknife",
        [str(x) for x in range(2021, settings.year) if settings.year > 2022],
    )


def test_no_example_has_a_doubt_and_one_has_a_caveat(examples):
    checks = [(survey, check) for survey in ALL for check in results_of(examples, survey)["checks"]]
    failed = [(survey, check["kind"], check["id"]) for survey, check in checks if not check["passed"]]
    assert failed == [("simulated-stations/2021", "caveat", "day0")]


def test_a_new_workspace_passes_every_check():
    checks = calculate(
        load_survey(ROOT / "depmlib/_runner/workspace/template/params/example/2021.yaml")
    ).results["checks"]
    assert len(checks) > 5 and [check["id"] for check in checks if not check["passed"]] == []


def test_time_series_has_a_row_for_each_survey_and_leaves_unknowns_blank(examples):
    table = pd.read_csv(examples / "california-anchovy" / "time_series.csv", index_col="survey")
    assert list(table.index) == ["1980", "1981-02", "1981-04", "1982"]
    assert table.loc["1982", "biomass"] == pytest.approx(377_000, rel=1e-3)
    assert table["biomass_cv"].isna().tolist() == [True, True, True, False]


def test_time_series_follows_the_headline_of_each_survey(examples):
    table = pd.read_csv(examples / "benguela-anchovy" / "time_series.csv")
    assert table["biomass"].tolist() == table["B_corrected"].tolist()


def test_simulated_tables_say_so(examples):
    files = [
        f for stock in examples.glob("simulated-*") for f in stock.rglob("*.csv") if f.parent.name != "inputs"
    ]
    assert len(files) > 50
    assert all("simulated" in pd.read_csv(file, nrows=0) for file in files)
