"""What the index says beside a figure that is out of date, or rests on a value from elsewhere."""

import re

from runner.workbench import edit

LENT = "  Z: {value: 0.3, lenders: {'2020': 0.3}}\n"


def rows(bench):
    """By survey, the text of its row and notes."""
    page = (bench.out / "index.html").read_text("utf-8")
    texts = (re.sub(r"<[^>]*>", " ", row).split() for row in re.findall("<tbody>.*?</tbody>", page))
    return {words[0]: " ".join(words) for words in texts}


def test_a_renamed_survey_and_the_borrowers_of_a_deleted_one_are_marked(bench):
    lender = bench.survey("2020")
    bench.survey("2022", LENT)
    bench.run()
    assert not any("out of date" in row or "no parameter file" in row for row in rows(bench).values())
    lender.rename(lender.with_stem("2020b"))
    bench.run("params/anchovy/2021.yaml")
    assert "no parameter file The survey was renamed or removed" in rows(bench)["2020"]
    assert "out of date It uses 2020 as a reference year, which is no longer" in rows(bench)["2022"]
    assert "out of date" not in rows(bench)["2021"]


def test_a_survey_whose_inputs_changed_is_marked_until_it_is_run(bench):
    bench.survey("2022")
    bench.run()
    bench.survey("2022", S=0.2)
    bench.run("params/anchovy/2021.yaml")
    assert "out of date Its inputs" in rows(bench)["2022"]
    bench.run("params/anchovy/2022.yaml")
    assert "out of date" not in (bench.out / "index.html").read_text("utf-8")


def test_the_runs_of_a_renamed_stock_are_marked(bench):
    bench.run()
    (bench.root / "params/anchovy").rename(bench.root / "params/sardine")
    bench.run()
    anchovy, sardine = (bench.out / "index.html").read_text("utf-8").split("<h2>")[1:]
    assert ("no parameter file" in anchovy, "no parameter file" in sardine) == (True, False)


def test_each_value_that_is_not_the_surveys_own_is_marked(bench):
    bench.survey("2020", "published: {B: {value: 4100, note: Its inputs are bootstrap means.}}\n")
    edit(bench.survey("2021"), "S: {value: 0.1}", "S: {value: 0.1, source: the value of 2022}")
    bench.survey("2022", LENT)
    bench.survey_with_a_table("2023")
    bench.run()
    found = rows(bench)
    assert "†" not in found["2020"]
    assert "Its inputs are bootstrap means." in found["2020"]
    assert "4,000 t †" in found["2021"]
    assert found["2021"].endswith("† Spawning fraction is a fixed input (the value of 2022).")
    assert found["2022"].endswith("† Egg mortality is that of 2020.")
    assert found["2023"].count("is a fixed input") == 5
