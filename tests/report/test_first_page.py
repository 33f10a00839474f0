"""Page one says how much, how sure, against which past, and why it changed."""

import copy
import re

import pytest
from report.desk import Desk
from report.render.render_fixture import pdf_pages
from report.test_content import text_of

from depmlib._runner.compare.compare import split_change
from depmlib._shared.numbers import amount
from depmlib._shared.records import quoted_figure


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path)
    desk.results(checks=[])
    return desk


def summary(desk, **context):
    text = text_of(desk.render(**context))
    return text[text.rindex("1 Summary") :].partition(" 2 Introduction")[0]


def scaled(results, **factors):
    """The results of a survey whose estimates are these multiples of this one's."""
    results = copy.deepcopy(results)
    for name, factor in factors.items():
        entry = results["estimates"][name]
        entry |= {key: entry[key] * factor for key in ("value", "se", "lower", "upper")}
        entry["variance"] *= factor**2
    for key in ("jackknife_lower", "jackknife_upper"):
        results["facts"][key] *= factors["B"]
    return results


def comparison(before, after):
    biomass = [run["estimates"]["B"]["value"] for run in (before, after)]
    difference = {"kind": "input", "name": "eggs.csv", "before": "ab", "after": "cd"}
    labels = {"before": "2020", "after": "2021", "quantity": "B"}
    return labels | {"biomass": biomass, "terms": split_change(before, after), "differences": [difference]}


def check(name, kind, **more):
    words = {"message": f"Evidence of {name}.", "advice": f"Advice on {name}."}
    return {"id": name, "name": name, "kind": kind, "passed": False} | words | more


def test_one_figure_its_past_and_what_moved_it_fit_on_the_first_page(desk):
    now = desk.results()
    before = scaled(now, P0=4, P_total=4, S=1.25, q=1.25, B=3.2)
    runs = {"2019": scaled(now, B=0.8), "2020": before, "2021": now}
    context = {
        "previous": {"survey": "2020", "year": 2020, "stale": False, "results": before},
        "history": [{"survey": x, "year": int(x), "quoted": quoted_figure(run)} for x, run in runs.items()],
        "since_previous": comparison(before, now),
    }
    first, *later = (" ".join(page.split()) for page in pdf_pages(desk.render(["pdf"], **context)))
    facts, B = now["facts"], now["estimates"]["B"]
    limits = f"{amount(facts['jackknife_lower'])} to {amount(facts['jackknife_upper'], 't')}"
    assert f"Its 95% confidence interval is {limits}" in first
    assert f"(CV) is {facts['jackknife_cv']:.3f}" in first
    assert f"{B['cv']:.3f}" not in first
    assert amount(B["upper"]) not in first
    assert "69% lower than the" in first
    assert re.search(
        "egg production fell .* lowered the estimate by 75%.*fraction fell .* raised the estimate by 25%",
        first,
    )
    assert "Of the 3 surveys from 2019 to this one, 1 had a higher estimate" in first
    assert "50% lower than the mean of the earlier ones" in first
    assert "Spawning biomass up to this survey" in first
    assert "The change since 2020" in " ".join(later)
    assert "in survey" not in first


def test_a_failed_jackknife_is_said_beside_the_figure(desk):
    facts = {key: fact for key, fact in desk.results()["facts"].items() if "jackknife" not in key}
    B = desk.results(facts=facts | {"jackknife_failed": True})["estimates"]["B"]
    assert f"(CV) is {B['cv']:.3f}. The jackknife failed" in summary(desk)


def test_doubts_are_on_page_one_and_caveats_in_the_body(desk):
    accepted = check("Gamma", "doubt", accepted="We looked at the log book.")
    desk.results(checks=[check("Alpha", "doubt"), check("Beta", "caveat"), accepted])
    first = summary(desk)
    assert "Alpha. Evidence of Alpha. Advice on Alpha." in first
    assert "Gamma. We looked at the log book." in first
    assert not re.search("Beta|Evidence of Gamma", first)
    body = text_of(desk.run / "report.html")
    assert "Caveat: Beta Evidence of Beta. Advice on Beta." in body
    assert "Advice on Gamma" not in body


@pytest.mark.parametrize("changed", [True, False])
def test_a_report_says_when_it_revises_a_figure(desk, changed):
    now = desk.results()
    before = scaled(now, S=2, q=2, B=0.5)
    revises = {"created": "2001-02-03T04:05", "quoted": quoted_figure(before), "changed": changed}
    first = summary(desk, revises=revises | {"comparison": comparison(before, now)})
    old, new = (amount(run["estimates"]["B"]["value"], "t") for run in (before, now))
    assert (f"of 2001-02-03 gave {old} for 2021. The present {new} is 2.0 times that." in first) == changed
    assert ("the spawning fraction was revised" in text_of(desk.run / "report.html")) == changed


def test_a_table_that_is_mentioned_is_shown_whichever_templates_are_the_users_own(desk):
    source = desk.reports / "survey.qmd"
    source.write_text(source.read_text("utf-8").replace('section("survey/appendix")', '""'), "utf-8")
    assert "The row numbers of the excluded records" in text_of(desk.render())


def test_a_spawning_fraction_given_for_both_years_cancels_in_the_test_of_a_change(tmp_path):
    def year(name, P0, S):
        given = {"P0": {"value": P0, "cv": 0.1}, "A": {"value": 1e5}, "S": {"value": S, "cv": 0.4}}
        given |= {"W": {"value": 20, "cv": 0}, "F": {"value": 1e4, "cv": 0}, "R": {"value": 0.5, "cv": 0}}
        desk = Desk(tmp_path / name, '{{ section("shared/headline") }}')
        return desk, desk.survey({"given": given})

    desk, _ = year("now", 48, 0.1)
    for S, verdict in ((0.1, "larger than sampling error"), (0.1001, "within sampling error")):
        previous = {"survey": "2020", "stale": False, "results": year(str(S), 100, S)[1]}
        assert re.search(f"52% lower .* {verdict}", text_of(desk.render(previous=previous)))


def test_a_borrowed_value_names_its_lenders(desk):
    estimates = desk.results()["estimates"]
    estimates["Z"] |= {"source": "given: borrowed", "lenders": {"2019": 0.2, "2020-b": 0.4}}
    desk.results(estimates=estimates)
    assert "is not this survey’s own: it is the mean of 2019 and the 2020-b survey." in summary(desk)
    assert "which range from 0.200 to 0.400 per day" in text_of(desk.run / "report.html")
