"""results.xlsx, as a spreadsheet program reads it."""

import math
import shutil
import subprocess

import pandas as pd
import pytest
from openpyxl import load_workbook
from report.desk import ONLY_THE_TEXT, Desk

from depmlib._notebook.cells import write_csv
from depmlib._report.sources import write_sources
from depmlib._shared.records import read_json

EGGS = {"P0": {"value": 60, "cv": 0.2}, "A": {"value": 2e5}}
ADULTS = {"W": {"value": 18, "cv": 0.03}, "F": {"value": 1e4, "cv": 0.05}}
ADULTS |= {"S": {"value": 0.12, "cv": 0.1}, "R": {"value": 0.5, "cv": 0.04}}
TOTAL, PER_GRAM = {"P_total": {"value": 3e12, "cv": 0.1}}, {"q": {"value": 30, "cv": 0.1}}
PAIRS = [{"between": ["W", "F"], "value": 200}, {"between": ["S", "P0"], "value": -0.05}]
SURVEYS = {
    "covariances": {"given": EGGS | ADULTS, "given_covariances": PAIRS},
    "none": {"given": EGGS | ADULTS, "given_covariances": PAIRS, "biomass": {"covariances": "none"}},
    "total": {"given": TOTAL | ADULTS, "biomass": {"bias_correction": True}},
    "per_gram": {"given": EGGS | PER_GRAM},
    "term": {"given": EGGS | ADULTS, "biomass": {"covariance_term": -0.004, "bias_correction": True}},
    "other_years": {"given": EGGS | ADULTS | {"S": ADULTS["S"] | {"lenders": {"2019": 0.11, "2020": 0.13}}}},
    "no_variance": {"given": TOTAL | {"q": {"value": 30}}},
    "given_biomass": {"given": EGGS | ADULTS | {"B": {"value": 5e5, "cv": 0.3}}},
    "regions": {
        "given": {name: ADULTS[name] for name in "WFS"},
        "given_covariances": PAIRS[:1],
        "biomass": {"bias_correction": True},
        "regions": {
            "north": {"given": EGGS | {"R": ADULTS["R"]}},
            "south": {"given": TOTAL | {"R": {"value": 0.6, "cv": 0.1}}},
            "west": {"given": TOTAL | {"R": ADULTS["R"], "S": {"value": 0.2, "cv": 0.3}}},
        },
    },
}
RESULTS = {"B": "Spawning biomass", "B_bias": "Small-sample bias", "B_corrected": "Bias-corrected biomass"}
PRODUCTION = "Total daily egg production"
CV = "CV of the biomass, by the delta method"


def first_sheet(path):
    return list(load_workbook(path, data_only=True).worksheets[0].values)


def by_name(rows):
    return {row[0]: row[1] for row in rows}


def disowned(rows):
    """The results whose formulas are marked as not the notebook's."""
    return [row[0] for row in rows if "not the notebook's" in str(row[5])]


@pytest.fixture(scope="module")
def recomputed(tmp_path_factory):
    """Each survey's results, and its first sheet as LibreOffice computes it and as it was stored."""
    if not (program := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    root, results = tmp_path_factory.mktemp("workbooks"), {}
    for name in ("raw", *SURVEYS):
        desk = Desk(root / name, ONLY_THE_TEXT)
        results[name] = desk.survey(SURVEYS[name]) if name in SURVEYS else desk.results()
        write_sources(desk.run, desk.job())
        shutil.copyfile(desk.run / "results.xlsx", root / f"{name}.xlsx")
    stored = {name: first_sheet(root / f"{name}.xlsx") for name in results}
    for name in results:  # openpyxl drops the stored results, so LibreOffice must compute its own.
        load_workbook(root / f"{name}.xlsx").save(root / f"{name}.xlsx")
    book = load_workbook(root / "none.xlsx")
    (row,) = [row for row in book.active if row[0].value == "Spawning fraction (S)"]
    row[1].value *= 2
    book.save(root / "edited.xlsx")
    command = [program, f"-env:UserInstallation={(root / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", root / "done", *root.glob("*.xlsx")]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return results, {file.stem: first_sheet(file) for file in root.glob("done/*")}, stored


@pytest.mark.parametrize("name", ["raw", *SURVEYS])
def test_the_formulas_give_the_kits_biomass_and_cv(recomputed, name):
    estimates, sheet = recomputed[0][name]["estimates"], by_name(recomputed[1][name])
    expected = {label: estimates[key]["value"] for key, label in RESULTS.items() if key in estimates}
    cv = estimates["B"]["cv"]
    assert sheet[CV] == ("unknown" if cv is None else pytest.approx(cv, rel=1e-10))
    assert {label: sheet[label] for label in expected} == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("name", ["raw", *SURVEYS])
def test_every_stored_result_is_what_its_formula_gives(recomputed, name):
    _, computed, stored = recomputed
    for ours, theirs in zip(stored[name], computed[name], strict=True):
        rounding = 1e-13 * max((abs(x) for x in theirs if isinstance(x, int | float)), default=0)
        for mine, other in zip(ours, theirs, strict=True):
            assert mine == other or math.isclose(mine, other, rel_tol=1e-10, abs_tol=rounding), ours
    assert disowned(stored[name]) == []


@pytest.mark.parametrize(
    ("name", "field", "marked"),
    [
        ("P_total", "value", PRODUCTION),
        ("q", "value", "Daily specific fecundity"),
        ("B", "value", RESULTS["B"]),
        ("B", "cv", CV),
        ("B_bias", "value", RESULTS["B_bias"]),
    ],
)
def test_a_formula_that_is_not_the_notebooks_is_marked(tmp_path, name, field, marked):
    desk = Desk(tmp_path, ONLY_THE_TEXT)
    estimates = desk.survey(SURVEYS["covariances"])["estimates"]
    estimates[name][field] *= 1.001
    desk.results(estimates=estimates)
    write_sources(desk.run, desk.job())
    assert disowned(first_sheet(desk.run / "results.xlsx")) == [marked]


def test_pandas_reads_the_biomass_and_where_each_value_is_from(tmp_path):
    desk = Desk(tmp_path, ONLY_THE_TEXT)
    assumed = {"S": ADULTS["S"] | {"source": "assumed"}, "Z": {"value": 0.3, "source": "a guess"}}
    desk.survey({"given": EGGS | ADULTS | assumed})
    write_sources(desk.run, desk.job())
    sheet = pd.read_excel(desk.run / "results.xlsx", header=None, index_col=0)
    assert sheet.loc[RESULTS["B"], 1] == pytest.approx(60 * 2e5 * 18 / (0.5 * 1e4 * 0.12))
    assert sheet.loc["Spawning fraction (S)", 6] == "Fixed input: assumed"
    assert [text for text in sheet.index.dropna() if "(Z)" in text and "a guess" in text]


def test_the_formulas_follow_an_edited_input(recomputed):
    sheet = by_name(recomputed[1]["edited"])
    assert sheet[RESULTS["B"]] == pytest.approx(60 * 2e5 * 18 / (0.5 * 1e4 * 0.24))
    assert sheet[CV] == pytest.approx((0.2**2 + 0.03**2 + 0.05**2 + 0.05**2 + 0.04**2) ** 0.5)


def test_every_table_is_there_with_its_names_as_text(tmp_path):
    desk = Desk(tmp_path)
    names = ["=1+1", "@SUM(A1)", "#N/A", "007", "<r>1e+05</r>", "bell\a"]
    frame = pd.DataFrame({"station": ["12"] * 6, "=name": names, "code": ["01", "2"] * 3, "count": range(6)})
    for name in ("results", "a_name_that_is_too_long_for_a_sheet_1", "a_name_that_is_too_long_for_a_sheet_2"):
        write_csv(desk.run / f"tables/{name}.csv", frame, simulated=True)
    write_sources(desk.run, desk.job())
    book = load_workbook(desk.run / "results.xlsx")
    listed = {file: sheet for sheet, file, *_ in book["Contents"].values if str(file).endswith(".csv")}
    assert set(listed) == {f"tables/{file.name}" for file in desk.run.glob("tables/*.csv")}
    assert len(set(listed.values())) == len(listed)
    station, name, code, count, _ = book[listed["tables/results.csv"]].columns
    assert [cell.value for cell in name] == ["=name", *names[:5], "bell\ufffd"]
    assert {cell.data_type for cell in (*station, *name, *code)} == {"s"}
    assert [cell.value for cell in count[1:]] == list(range(6))
    saved = pd.read_csv(desk.run / "tables/cohorts.csv")
    assert pd.read_excel(desk.run / "results.xlsx", "cohorts")["age_h"].tolist() == pytest.approx(
        saved["age_h"].tolist(), rel=1e-14
    )
    assert [sheet.title for sheet in book if "simulated" not in str(list(sheet.values)[:2]).lower()] == []
    values = {row[0]: row[1] for row in book["Results"].values}
    B = read_json(desk.run / "results.json")["estimates"]["B"]["value"]
    assert values["Spawning biomass (B)"] == pytest.approx(B, rel=1e-14)
