"""Scenarios and `--set` run beside the base, never over it."""

import shlex
import shutil
import subprocess

import pytest
from runner.workbench import depm, read

from depmlib._runner.plan.shell import command_line

HALF = "scenarios: {half: {given: {S: {value: 0.05}}}}\n"


def test_set_runs_every_year_beside_the_base_under_a_name_of_its_own(bench):
    bench.survey("2022", W=10)
    bench.run()
    before = bench.snapshot("2021"), bench.snapshot("_series")
    bench.run("params/anchovy", "--set", "given.S.value=0.2")
    (name,) = {path.name for path in bench.out.glob("anchovy/*/*")} - {"base"}
    assert name.startswith("S-0.2-")
    assert (bench.biomass("2021", name), bench.biomass("2022", name)) == (2000, 1000)
    assert (bench.snapshot("2021"), bench.snapshot("_series")) == before
    first = read(bench.folder("_series", name) / "inputs/surveys.json")["surveys"][0]
    assert [first[key]["estimates"]["B"]["value"] for key in ("base_results", "results")] == [4000, 2000]
    assert "4000" in (bench.out / "anchovy/time_series.csv").read_text("utf-8")

    command = shlex.split(read(bench.folder("2021", name) / "manifest.json")["command"])
    assert bench.states(*command[2:])[f"anchovy/2021/{name}"] == "unchanged"


def test_surveys_without_the_scenario_run_unchanged_and_stocks_without_it_are_skipped(bench):
    bench.survey("2022", HALF)
    bench.survey("2021", stock="sardine")
    assert "Skipping sardine" in bench.run("--scenario", "half")
    assert (bench.biomass("2021", "half"), bench.biomass("2022", "half")) == (4000, 8000)
    assert not (bench.out / "sardine").exists()
    assert not bench.folder("2021").exists()


def test_scenario_names_what_set_makes_but_never_replaces_a_defined_one(bench):
    file = bench.survey("2021", HALF)
    bench.run(file, "--scenario", "light", "--set", "given.W.value=10")
    bench.run(file, "--scenario", "half", "--set", "given.W.value=5")
    both, named = sorted(path.name for path in bench.out.glob("anchovy/2021/*"))
    assert (named, bench.biomass("2021", named)) == ("light", 2000)
    assert (both[:9], bench.biomass("2021", both)) == ("half-W-5-", 2000)
    assert "only in letter case" in bench.run(file, "--scenario", "Light", "--set", "year=2000", code=2)


def test_a_year_with_only_given_values_is_not_made_to_read_tables(bench):
    assert "none of these surveys runs" in bench.run("--set", "adults.sex_ratio=all", code=2)
    bench.survey_with_a_table("2022")
    output = bench.run("--scenario", "all", "--set", "adults.sex_ratio=all")
    assert "has no effect on anchovy/2021," in output
    first, second = (read(bench.folder(x, "all") / "manifest.json")["parameters"] for x in ("2021", "2022"))
    assert ("adults" in first, second["adults"]["sex_ratio"]) == (False, "all")


def test_an_undefined_scenario_is_an_error(bench):
    bench.survey("2021", HALF)
    assert "Did you mean `half`?" in bench.run("--scenario", "halve", code=2)


@pytest.mark.parametrize("name", ["base", "BASE", "../up", "a/b", "a\\b", "..", "", "base.failed", "NUL"])
def test_a_scenario_cannot_take_the_base_or_leave_the_output_folder(bench, name):
    assert "--scenario" in bench.run("--scenario", name, "--set", "year=2000", code=2)
    assert not bench.out.exists()


def test_check_validates_every_scenario(bench):
    shutil.rmtree(bench.root / "notebooks")
    bench.survey("2021", HALF)
    assert "scenarios: half" in depm("check")
    bench.survey("2021", "scenarios: {a: {given: {S: {value: 5}}}, b: {given: {F: null}}, ../c: {}}\n")
    output = depm("check", code=2)
    assert "(scenario a), given.S: S is 5" in output
    assert "(scenario b): the biomass needs F" in output
    assert "'../c' cannot be a scenario's name" in output
    assert not bench.out.exists()


@pytest.mark.parametrize("word", ["a b", "x=[1,2]", 'x={a: "b c"}', "it's", "a&b", "dir\\ x\\", "ñ"])
def test_the_repeat_command_is_quoted_for_both_kinds_of_shell(word):
    """`list2cmdline` writes what a Windows program reads back, and always quotes a word with a space."""
    assert shlex.split(command_line(["depm", word])) == ["depm", word]
    assert command_line([f" {word}"]) == subprocess.list2cmdline([f" {word}"])
    assert command_line([word]).startswith('"') == (word != "ñ")
