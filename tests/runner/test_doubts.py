"""How `depm check` and `depm run` tell of doubts."""

import shutil

import pytest
from runner.workbench import BIOMASS, TINY, Workbench, depm, edit, read, write

from depmlib._runner.commands import check
from depmlib._shared.records import doubts_in

ONE = "params/example/2021.yaml"


@pytest.fixture
def example(tmp_path, monkeypatch):
    """A new workspace, with the real notebooks."""
    depm("init", tmp_path)
    monkeypatch.chdir(tmp_path)
    return Workbench(tmp_path.resolve())


def append(path, text):
    write(path, f"{path.read_text('utf-8')}\n{text}\n")


def with_record(bench, **entries):
    """The tiny notebook, with these entries in its record."""
    saving = "write_json(record_path"
    bench.notebook(BIOMASS, TINY[BIOMASS].replace(saving, f"record |= {entries!r}\n{saving}"))


def failed(key, kind, **more):
    words = {"name": f"Name of {key}", "message": f"Found {key}.", "advice": f"Mend {key}."}
    return {"id": key, "kind": kind, "passed": False} | words | more


def doubt_lines(output):
    return output[output.index("Doubt in") :].split("\n\n")[0]


def test_check_and_run_give_the_same_doubt_once(example):
    fish = example.root / "data/example/2021/fish.csv"
    header, first, *rest = fish.read_text("utf-8").splitlines()
    cells = dict(zip(header.split(","), first.split(","), strict=True)) | {"weight_g": "1913"}
    write(fish, "\n".join([header, ",".join(cells.values()), *rest]))
    checked, ran = depm("check", ONE), example.run(ONE)
    doubt = doubts_in(read(example.folder("2021", "base", "example") / "results.json"))[0]
    assert doubt_lines(checked) == doubt_lines(ran)
    for output in (checked, ran):
        assert f"[{doubt['id']}]" in output
        assert (output.count(doubt["message"]), doubt["advice"] in output) == (1, True)
        assert " ok" not in output
        assert "Warning" not in output
    depm("check", ONE, "--strict", code=1)


def test_check_calculates_what_differs_and_never_the_bootstrap(example, monkeypatch):
    calculated = []
    monkeypatch.setattr(check, "_calculated_checks", lambda x, _: calculated.append(x.settings) or [])
    scenarios = "{long: {biomass: {bootstrap: {}}}, same: {year: 2021}, other: {adults: {sex_ratio: all}}}"
    write(example.root / "params/example/stock.yaml", "")
    write(example.root / ONE, "year: 2021\ndata: ../../data/example/2021\nadults: {}\nbiomass: {}\n")
    append(example.root / ONE, f"given: {{P_total: {{value: 1e12}}}}\nscenarios: {scenarios}")
    assert " ok " in depm("check", ONE, "--strict")
    assert [(x.adults.sex_ratio, x.biomass.bootstrap) for x in calculated] == [
        ("mature", None),
        ("all", None),
    ]


def test_what_would_fail_in_a_run_is_a_fault(example):
    fish = example.root / "data/example/2021/fish.csv"
    for scored in ("day0", "day1", "day2"):
        edit(fish, f",{scored}", ",none")
    output = depm("check", ONE, code=2)
    assert "FAULTY" in output
    assert "A run would fail here." in output
    assert "[spawning_females]" in output, "the doubts raised before the fault give its cause"


def test_doubts_are_printed_in_full_and_the_rest_are_counted(bench):
    checks = [failed("a", "doubt"), failed("b", "caveat"), failed("c", "doubt", accepted="Known.")]
    with_record(bench, checks=checks)
    for output in (bench.run(), bench.run("--strict", code=1)):
        assert (
            "1 DOUBT, 1 accepted, 1 caveat, edited calculation\n\n"
            "Doubt in anchovy/2021 [a]: Name of a\n  Found a.\n  Mend a.\n" in output
        )
        assert output.count("Found") == 1
    assert "unchanged" in output
    page = (bench.out / "index.html").read_text("utf-8")
    assert ('<mark class="doubt">1 data warning</mark>' in page, page.count("Found")) == (True, 1)
    bench.notebook("later", "1 / 0")
    assert "Found a." in bench.run(code=1)


def test_strict_allows_caveats_and_accepted_doubts_and_a_misspelt_id_is_named(bench):
    with_record(bench, checks=[failed("patchy", "caveat"), failed("open_edge", "doubt", accepted="Land.")])
    bench.survey("2021", "accept: {open_edge: Land., open_egde: Land.}\n")
    output = bench.run("--strict")
    assert "accept: 'open_egde' matches no check of this run. Did you mean `open_edge`?" in output
    assert output.count("matches no check") == 1
    shutil.rmtree(bench.root / "notebooks")
    assert "'open_egde' matches no check" in depm("check")


def test_a_doubt_from_the_other_surveys_is_an_input_of_the_run(example):
    copy = shutil.copy(example.root / ONE, example.root / "params/example/2021b.yaml")
    assert "[same_tables]" in depm("check", ONE)
    write(
        example.root / "params/example/stock.yaml", "adults: {}\ngiven: {P0: {value: 99}, A: {value: 9e4}}\n"
    )
    (example.root / "params/example/2020.yaml").unlink()
    shutil.rmtree(example.root / "notebooks")
    example.notebook("01_egg_production", "pass")
    for name in ("02_adult_parameters", BIOMASS):
        example.notebook(name, "pass")
    folder = example.folder("2021", "base", "example")
    assert "[same_tables]" in example.run(ONE, "--strict", code=1)
    append(example.root / "params/example/stock.yaml", "accept: {same_tables: A second analysis.}")
    example.run(ONE, "--strict")
    assert [x["accepted"] for x in read(folder / "results.json")["checks"]] == ["A second analysis."]
    copy.unlink()
    depm("verify", folder)
    assert example.states(ONE) == {"example/2021": "executed"}
    assert not (folder / "inputs/doubts.json").exists()


@pytest.mark.parametrize(
    ("facts", "told"),
    [
        (
            {"jackknife_cv": 0.4, "jackknife_lower": 1900, "jackknife_upper": 8500},
            ["0.400", "1,900 to 8,500 t"],
        ),
        ({"jackknife_failed": True}, ["0.250", "failed"]),
    ],
)
def test_the_quoted_figure_is_the_one_shown_everywhere(bench, facts, told):
    with_record(bench, facts=facts)
    console, folder = bench.run(), bench.folder("2021")
    for output in (console, (bench.out / "index.html").read_text("utf-8"), depm("compare", folder, folder)):
        assert [text for text in told if text not in output] == []
        assert ("0.250" in output) == ("0.250" in told)
