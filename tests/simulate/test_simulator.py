"""The simulator gives surveys from which the kit's estimators recover the truth."""

import json

import pandas as pd
import pytest
from older.surveys import analyse

import depmlib as depm
from depmlib._inputs.params.load import load_survey
from depmlib._inputs.params.model import Settings
from depmlib._inputs.params.steps import needs_for
from depmlib._inputs.tables.reader import read_tables
from depmlib._notebook.in_process import calculate
from depmlib._shared.records import doubts_in
from depmlib.simulate import simulate_survey

DESIGNS = ["stations", "transects", "weekly", "larvae"]


@pytest.mark.parametrize("design", DESIGNS)
def test_the_seed_decides_the_survey(design):
    first, again, other = (simulate_survey(design, seed).tables for seed in (1, 1, 2))
    assert all(first[name].equals(again[name]) for name in first)
    assert not any(first[name].equals(other[name]) for name in first if name not in ("strata", "trawls"))


@pytest.mark.parametrize(
    ("design", "method"), [("stations", "nls"), ("stations", "glm"), ("transects", "transect")]
)
def test_a_large_survey_recovers_the_truth(design, method):
    truth = {"B": 800_000, "Z": 0.5, "W": 22, "F": 12_000, "S": 0.2, "R": 0.45}
    survey = simulate_survey(design, truth=truth, effort=30)
    survey.parameters["eggs"]["method"] = method
    result = analyse(survey.tables, Settings(**survey.parameters))
    values = {name: factor.value for name, factor in result.factors.items()}
    assert truth.items() <= survey.truth.items()
    # About three standard errors at this effort. S and P0 also have the biases in docs/intervals.md.
    for name, tolerance in {"A": 1e-9, "W": 0.02, "F": 0.03, "R": 0.025, "S": 0.07, "P0": 0.1}.items():
        assert values[name] == pytest.approx(survey.truth[name], rel=tolerance), name
    assert result.Z.value == pytest.approx(0.5, abs=0.07)
    assert pytest.approx(800_000, rel=0.12) == result.B


def test_weekly_surveys_recover_the_truth():
    survey = simulate_survey("weekly", truth={"B_weekly_mean": 8, "F": 400, "R": 0.2}, effort=15)
    tables, truth = survey.tables, survey.truth
    weeks = depm.weekly_production(tables["stations"].merge(tables["eggs"]))
    trawls = depm.hydrated_means(depm.correct_weights(tables["fish"], depm.weight_lines(tables["fish"])))
    time = tables["trawls"].set_index("trawl")["time"]
    weeks = depm.weekly_biomass(weeks.join(depm.moving_means(trawls, time, weeks.index, 5)))
    error = weeks["B"] / [truth[f"weekly.{date:%Y-%m-%d}.B"] for date in weeks.index]
    assert error.between(0.65, 1.4).all()
    assert weeks[["B", "F", "R"]].mean().tolist() == pytest.approx([8, 400, 0.2], rel=0.06)


def test_larval_tows_recover_the_truth():
    tables = simulate_survey("larvae", truth={"catch_B": 0.3, "catch_C": 0.2}, effort=10).tables
    tows = tables["larval_tows"].set_index("tow")
    curve = depm.fit_catch_curve(depm.catch_by_tow(tows, tables["larvae"]), tows["period"], 6.75, 15.75, 10)
    assert (curve.B.value, curve.C.value) == pytest.approx((0.3, 0.2), abs=0.015)
    assert curve.A.value == pytest.approx(1, abs=0.08)


def egg_cvs(**patchiness):
    """The CV of the egg counts between the transects of the densest stratum, and within them."""
    tables = simulate_survey("transects", effort=30, **patchiness).tables
    stations = tables["stations"].merge(tables["transects"]).query("stratum == 'inshore'")
    counts = stations["station"].map(tables["eggs"].groupby("station")["count"].sum()).fillna(0)
    lines = counts.groupby(stations["transect"])
    return lines.mean().std() / counts.mean(), (lines.std() / lines.mean()).mean()


def test_each_scale_has_its_own_patchiness():
    assert max(egg_cvs(transect_cv=0, station_cv=0)) < 0.3
    between, within = egg_cvs(transect_cv=0.8, station_cv=0)
    assert between > 0.6 > 0.3 > within
    between, within = egg_cvs(transect_cv=0, station_cv=1)
    assert within > 0.6 > 0.4 > between


def test_the_fish_of_a_trawl_are_alike():
    fish = simulate_survey("stations", trawls=400).tables["fish"].query("sex == 'female' and mature")
    for values in (fish["weight_g"], fish["spawned"] == "none"):
        trawls = values.groupby(fish["trawl"])
        by_chance = (trawls.var() / trawls.size()).mean()
        assert trawls.mean().var() > 1.5 * by_chance


@pytest.mark.parametrize("design", DESIGNS)
def test_written_tables_read_back_unchanged(design, tmp_path):
    survey = simulate_survey(design)
    loaded = load_survey(survey.write(tmp_path / "trial" / "2021.yaml"))
    read = read_tables(loaded, needs_for(loaded))
    assert loaded.settings.simulated and not read.warnings and not read.left_out
    for name, table in survey.tables.items():
        pd.testing.assert_frame_equal(read.frames[name][table.columns], table)
    assert json.loads((loaded.data / "truth.json").read_text("utf-8"))["truth"] == survey.truth


@pytest.mark.parametrize("design", ["stations", "transects"])
@pytest.mark.parametrize("sea", ["plain", "hard"])
def test_a_written_survey_raises_no_doubt_and_gives_what_its_frames_give(design, sea, tmp_path):
    survey = simulate_survey(design, seed=5, sea=sea)
    results = calculate(load_survey(survey.write(tmp_path / "2021.yaml"))).results
    assert not doubts_in(results)
    direct = analyse(survey.tables, Settings(**survey.parameters))
    assert results["estimates"]["B"]["value"] == pytest.approx(direct.B)
    assert design == "transects" or all(x["passed"] for x in results["checks"] if "edge" in x["id"])


@pytest.mark.parametrize("taken", ["2021.yaml", "2021/fish.csv"])
def test_nothing_is_overwritten(taken, tmp_path):
    mine = tmp_path / taken
    mine.parent.mkdir(exist_ok=True)
    mine.write_text("mine", "utf-8")
    with pytest.raises(FileExistsError):
        simulate_survey("stations").write(tmp_path / "2021.yaml")
    assert [path.read_text("utf-8") for path in tmp_path.rglob("*.*")] == ["mine"]


@pytest.mark.parametrize("name", ["2021", "stock.yaml"])
def test_only_a_survey_file_is_written(name, tmp_path):
    with pytest.raises(ValueError, match="name a survey's file"):
        simulate_survey("larvae").write(tmp_path / name)


@pytest.mark.parametrize(
    ("design", "options", "message"),
    [
        ("grid", {}, "use one of stations"),
        ("stations", {"truth": {"P0": 50}}, "has no 'P0'; use B, Z"),
        ("stations", {"truth": {"S": 12}}, "S is 12.0; it must be above 0 and below 0.333"),
        ("stations", {"truth": {"B": float("nan")}}, "B is nan"),
        ("stations", {"truth": {"B": 1e12}}, "eggs; lower"),
        ("transects", {"truth": {"F": 1e12}}, "eggs; lower"),
        ("transects", {"transect_cv": 50, "trawls": 0}, "transect_cv is 50.*trawls is 0"),
        ("weekly", {"effort": 1.5}, "effort is 1.5"),
        ("larvae", {"trawls": 10}, "has no trawls"),
    ],
)
def test_bad_arguments_are_named(design, options, message):
    with pytest.raises(ValueError, match=message):
        simulate_survey(design, **options)
