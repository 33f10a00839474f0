"""`borrow` and regions under `depm run`: what is planned, and that the run folder stands alone."""

import json
import shutil
import statistics
from pathlib import Path

import pytest
import yaml
from inprocess import depm_command, example, write_survey

from depmlib import InputError
from depmlib._runner.plan.request import Scenario

EGGS = {"P0": {"value": 50, "cv": 0.1}, "A": {"value": 100_000}}


@pytest.fixture
def stock(tmp_path):
    """Three years of adults, of which the last has two regions."""
    for year in (2021, 2022, 2023):
        tables = example(f"simulated-stations/{year}")[1]
        tables = {name: tables[name] for name in ("fish", "fecundity", "trawls")}
        parameters = {"year": year, "simulated": True, "adults": {}, "given": EGGS}
        if year == 2023:
            tables["trawls"]["region"] = ["north", "south"] * 12
            parameters |= {
                "given": {},
                "regions": {x: {"given": EGGS} for x in ("north", "south")},
                "shared": ["R"],
            }
        write_survey(tmp_path / "stock", json.loads(json.dumps(parameters)), tables, str(year))
    return tmp_path / "stock"


def given(stock, year, borrow, *overrides):
    (stock / "stock.yaml").write_text(yaml.safe_dump({"borrow": borrow}), "utf-8")
    return Scenario(overrides=overrides).plan(stock / f"{year}.yaml").survey.settings.given


def test_the_value_is_the_mean_of_the_lenders_own_with_the_variance_of_a_prediction(stock):
    R = given(stock, 2021, {"R": "others"})["R"]
    assert list(R.lenders) == ["2022", "2023"]
    assert R.value == pytest.approx(statistics.mean(R.lenders.values()))
    assert R.variance == pytest.approx(1.5 * statistics.variance(R.lenders.values()))
    first = given(stock, 2022, {"R": "earlier"})["R"]
    assert (first.value, first.variance) == (pytest.approx(0.51724791), None)


def test_only_an_own_estimate_is_lent_and_it_is_made_under_the_same_scenario(stock):
    base = given(stock, 2022, {"S": "others"})["S"]
    assert base.lenders == {"2021": pytest.approx(0.115178136)}, "regions lend only what they share"
    assert (
        given(stock, 2022, {"S": ["2021", "2022"]}, "adults.spawning_fraction=day1_adjusted")["S"].value
        != base.value
    )
    assert given(stock, 2022, {"S": "others"}, "given.S.value=0.2")["S"].lenders is None


@pytest.mark.parametrize(
    ("borrow", "words"),
    [({"S": "earlier"}, "no survey named has an estimate of S"), ({"S": ["2020"]}, "'2020' is not a survey")],
)
def test_nothing_to_borrow_is_an_error(stock, borrow, words):
    with pytest.raises(InputError, match=words):
        given(stock, 2021, borrow)


def test_a_run_with_regions_and_lenders_stands_alone_and_follows_its_lenders(stock, tmp_path):
    (stock / "stock.yaml").write_text("borrow: {S: [2021, 2022]}", "utf-8")
    folder = tmp_path / "out/stock/2023/base"

    def run():
        done = depm_command("run", stock / "2023.yaml", "--to", "html", "--out", tmp_path / "out")
        assert done.returncode == 0, done.stderr
        return done.stdout, json.loads((folder / "results.json").read_text("utf-8"))

    first = run()[1]
    assert list(first["estimates"]["S"]["lenders"]) == ["2021", "2022"]
    assert {Path(x).stem for x in (folder / "notebooks").glob("*.ipynb")} == {
        "02_adult_parameters._shared",
        *(
            f"{step}.{x}"
            for step in ("02_adult_parameters", "03_biomass_variance")
            for x in ("north", "south")
        ),
        "08_regions",
    }
    assert run()[0].startswith("unchanged")
    fish = stock / "2021/fish.csv"
    fish.write_text(fish.read_text("utf-8").replace("day2", "day1", 20), "utf-8")
    assert run()[1]["quoted"]["value"] < 0.98 * first["quoted"]["value"]

    moved = shutil.copytree(folder, tmp_path / "moved")
    shutil.rmtree(stock)
    done = depm_command("verify", moved)
    assert done.returncode == 0, done.stdout
    [earlier] = (folder.parent / "base.versions").iterdir()
    done = depm_command("compare", earlier, moved, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "north" in done.stdout
