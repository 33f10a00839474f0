"""`depm compare`, and the split of a change in biomass."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from runner.workbench import BIOMASS, GIVEN, TINY, depm, edit

from depmlib._runner.commands import explain
from depmlib._runner.compare.compare import split_change
from depmlib._shared import digests
from depmlib._shared.change import ChangeTest


def results(headline="B", **values):
    """Results in which whatever is not supplied is made from its parts."""
    if values.keys() >= {"P0", "A"}:
        values.setdefault("P_total", values["P0"] * values["A"] * 1e6)
    if values.keys() >= set("WFSR"):
        values.setdefault("q", values["R"] * values["F"] * values["S"] / values["W"])
    if "B" not in values:
        values["B"] = values["P_total"] / values["q"] / 1e6
    return {"headline": headline, "estimates": {name: {"value": x} for name, x in values.items()}}


def factors(before, after):
    return {term["name"]: math.exp(term["log_change"]) for term in split_change(before, after)}


SAME = dict.fromkeys(GIVEN, 1)


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        (results(**GIVEN | {"P0": 300, "S": 0.2}), SAME | {"P0": 3, "S": 0.5}),
        (results("B_corrected", **GIVEN, B_corrected=3600), SAME | {"bias correction": 0.9}),
        (results(P_total=2e11, q=100), {"P_total": 2, "q": 0.25}),
        (results(P0=50, A=1000, q=25), {"P0": 0.5, "A": 1, "q": 1}),
        (results(**GIVEN, q=50), SAME | {"q as given": 0.5}),
        (results(**GIVEN | {"A": 2000}, P_total=1e11), SAME | {"A": 2, "P_total as given": 0.5}),
        (results(**GIVEN, B=8000), SAME | {"B as given": 2}),
        (results(B=2000), {"B as given": 0.5}),
        (results("W", **GIVEN), {}),
    ],
)
def test_each_factor_gets_its_own_share(after, expected):
    assert factors(results(**GIVEN), after) == pytest.approx(expected)


VALUE = st.floats(1e-3, 1e6)
RUNS = st.fixed_dictionaries(
    dict.fromkeys(GIVEN, VALUE), optional=dict.fromkeys(("P_total", "q", "B", "B_corrected"), VALUE)
).map(lambda values: results("B_corrected" if "B_corrected" in values else "B", **values))


@settings(derandomize=True, max_examples=60, deadline=None)
@given(RUNS, RUNS)
def test_the_terms_add_up_to_the_whole_change(before, after):
    old, new = (run["estimates"][run["headline"]]["value"] for run in (before, after))
    total = sum(term["log_change"] for term in split_change(before, after))
    assert total == pytest.approx(math.log(new / old), abs=1e-9)


def test_two_runs_differences_split_and_figure(bench, monkeypatch):
    file = bench.survey_with_a_table("2021")
    bench.run(file)
    edit(bench.root / "data/fish.csv", ",18,", ",19,")
    bench.notebook(BIOMASS, TINY[BIOMASS], "pass")
    monkeypatch.setitem(digests.versions(), "scipy", "99")
    bench.run(file, "--scenario", "new", "--set", "given.S.value=0.2")
    output = " ".join(depm("compare", bench.folder("2021"), bench.folder("2021", "new")).split())
    for line in ("parameter given.S.value 0.1 0.2", "input inputs/fish.csv", f"notebook {BIOMASS}"):
        assert line in output
    assert "version scipy" in output
    assert "Spawning fraction 0.100 per day 0.200 per day −0.6931 −50%" in output
    assert "Spawning biomass 4,000 t 2,000 t −0.6931 −50%" in output
    assert (bench.root / "bridge-base-to-new.png").read_bytes().startswith(b"\x89PNG")


def test_two_scenarios_of_a_stock(bench):
    bench.survey("$x^{$", W=10)
    bench.run()
    bench.run("--scenario", "new", "--set", "given.W.value=40")
    output = depm("compare", bench.out / "anchovy", "base", "new", "--figure", "both.png")
    assert "+100%" in output
    assert "+300%" in output
    assert (bench.root / "both.png").is_file()
    series = [bench.folder("_series", name) for name in ("base", "new")]
    assert depm("compare", *series, "--figure", "both.png") == output
    assert "Did you mean `new`?" in depm("compare", bench.out / "anchovy", "base", "neww", code=2)
    depm("compare", bench.folder("2021"), bench.folder("$x^{$"))


def test_the_figure_never_goes_into_a_run_folder_and_edited_results_are_refused(bench, monkeypatch):
    bench.run("params/anchovy/2021.yaml")
    before = bench.snapshot("2021")
    monkeypatch.chdir(bench.folder("2021"))
    assert "versions are the same" in depm("compare", ".", ".")
    assert "inside a finished run folder" in depm("compare", ".", ".", "--figure", "figures/a.png", code=2)
    assert bench.snapshot("2021") == before
    edit(bench.folder("2021") / "results.json", "4000.0", "9000.0")
    assert "is not as the run left it" in depm("compare", ".", ".", code=2)


def test_runs_with_no_biomass(bench):
    bench.notebook(BIOMASS, TINY[BIOMASS].replace('"headline": "B"', '"headline": "W"'))
    bench.survey("2022", W=30)
    bench.run()
    output = depm("compare", bench.folder("2021"), bench.folder("2022"))
    assert "Mean female weight 20.0 30.0 +50%" in " ".join(output.split())
    assert not list(bench.root.glob("*.png"))


def test_two_years_are_tested_but_two_runs_of_one_year_are_not(bench, monkeypatch):
    monkeypatch.setattr(explain, "assess_change", lambda *_: ChangeTest(0.0123, ("S",)))
    bench.survey("2022", W=30)
    bench.run("--no-report")
    output = " ".join(depm("compare", bench.folder("2021"), bench.folder("2022")).split())
    assert "is significant at the 5% level (p = 0.0123). Spawning fraction is the same fixed input" in output
    assert "p =" not in depm("compare", bench.folder("2021"), bench.folder("2021"))
