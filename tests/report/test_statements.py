"""Statements that could mislead a reader, and what an agency's report must have."""

import datetime
import math
import re
import shutil
import zipfile

import pytest
import yaml
from inprocess import ROOT, example
from report.desk import Desk
from report.render.render_fixture import RENDERERS, pdf_pages
from report.test_content import text_of
from report.test_first_page import check, summary
from scipy import stats

from depmlib._report.context import report_context
from depmlib._report.tables import region_parameters
from depmlib._report.templates import fill
from depmlib._report.values import findings_of
from depmlib._shared import words


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path)
    desk.results(checks=[])
    return desk


def published(desk, survey, **more):
    """Make the desk's run that of a published survey."""
    parameters, _ = example(survey)
    for table in (desk.run / "tables").glob("*.csv"):
        table.unlink()
    return desk.survey(
        {key: x for key, x in parameters.items() if key not in ("data", "larval_census")} | more
    )


def with_settings(desk, **more):
    file = desk.run / "parameters.yaml"
    file.write_text(yaml.safe_dump(yaml.safe_load(file.read_text("utf-8")) | more), "utf-8")


def with_facts(desk, **more):
    return desk.results(facts=desk.results()["facts"] | more)


def table_of(desk, name):
    """The rows of a table that the report makes, by their first cell."""
    [table] = (item for item in report_context(desk.run, desk.job())[1] if item["name"] == name)
    return {row[0]: dict(zip(table["header"], row, strict=True)) for row in table["rows"]}


def test_published_limits_are_those_that_were_printed(desk):
    published(desk, "california-anchovy/1982")
    assert "published 378,000 t, whose printed confidence interval is 184,000 to 572,000 t" in summary(desk)
    published(desk, "argentine-anchovy/1996")
    rows = table_of(desk, "published")
    assert rows["Spawning biomass"]["Its 95% confidence interval"] == "–"
    assert rows["Bootstrap mean biomass"]["Its 95% confidence interval"] == "689,000 to 4,478,000 t"
    assert "Its inputs are the paper's bootstrap means" in summary(desk)


@pytest.mark.parametrize(("lower", "rebuilt"), [(230_000, True), (184_000, False)])
def test_limits_that_an_older_notebook_rebuilt_from_a_cv_are_called_so(desk, lower, rebuilt):
    with_settings(desk, published={"B": {"value": 378_000, "lower": 184_000, "upper": 572_000}})
    (desk.run / "tables/intervals.csv").write_text(f"method,lower,ours\nPublished,{lower},False\n")
    assert ("were not printed in its source" in text_of(desk.render())) == rebuilt


def test_an_assumed_value_and_the_papers_range_are_on_page_one(desk):
    published(desk, "benguela-anchovy/1984")
    first = summary(desk)
    assert "0.186 per day, is a fixed input (not measured in 1984; the value of 1985)" in first
    assert "0.8 to 1.5 million t" in first
    text = text_of(desk.run / "report.html")
    assert "a spawning area of 106,000 km²" in text
    assert "Survey area" not in text


def test_a_mean_of_other_years_is_marked_and_its_effect_is_given(desk):
    estimates = desk.results()["estimates"]
    estimates["S"] |= {"source": "given: borrowed", "lenders": {"2019": 0.1, "2020": 0.2}}
    desk.results(estimates=estimates)
    with_facts(desk, B_own=1.25 * estimates[desk.results()["headline"]]["value"])
    assert re.search(
        "own values in place of those of other years.*25% higher than the estimate", summary(desk)
    )
    assert "is the mean of other years, and not an estimate from" in text_of(desk.run / "report.html")
    notes = {name: row["Note"] for name, row in table_of(desk, "estimates").items()}
    assert (notes["Spawning fraction (S)"], notes["Mean female weight (W)"]) == ("Mean of other years", "")


def test_a_shrunk_mortality_is_marked_and_explained(desk):
    shrunk = {"own": 0.4, "own_se": 0.1, "mean": 0.2, "weight": 0.25, "lenders": ["2019", "2020"]}
    with_facts(desk, Z_shrunk=shrunk)
    assert "own 0.400 per day shrunk towards the mean of other years, 0.200 per day" in summary(desk)
    assert re.search("mean of 2019 and 2020.*here it has 25%", text_of(desk.run / "report.html"))
    assert table_of(desk, "estimates")["Egg mortality (Z)"]["Note"] == "Shrunk to other years"


def test_the_whole_stock_has_the_parameters_of_its_regions(desk):
    region = findings_of(desk.results())
    estimates = {
        name: x for name, x in desk.results()["estimates"].items() if name not in ("W", "A_positive")
    }
    desk.results(estimates=estimates, covariances=[])
    with_facts(desk, whole_stock={"W": 15.0, "A_positive": 1000.0, "S": 0.5})
    assert table_of(desk, "estimates")["Mean female weight (W)"]["Note"] == "Regions combined"
    whole = report_context(desk.run, desk.job())[0]["whole_stock"]
    region["results"]["S"].basis = "fixed"
    [table] = region_parameters({"north": region}, whole, [])
    north, total = (dict(zip(table["header"], row, strict=True)) for row in table["rows"])
    assert (total["Region"], total["W (g)"], total["A₊ (km²)"]) == ("Whole stock", "15.0", "1,000")
    assert total["S (per day)"] + "*" == north["S (per day)"]
    assert "survey" not in words.word("tables.egg-estimators.caption", whole=True)


def test_the_equation_of_the_interval_has_the_quantile_that_was_used(desk):
    desk.results(quoted=None)
    with_facts(desk, jackknife_df=7.0)
    text = text_of(desk.render())
    assert re.search(r"from the jackknife, \S+ is 2\.36: Student’s \S+ on 7\.0 degrees", text)
    methods = (desk.run / "sections/methods-intervals.md").read_text("utf-8")
    assert "1.96" not in re.search(r"\$\$.*\$\$", methods)[0]


def test_n_counts_females_and_nothing_else(desk):
    desk.render()
    sections = (desk.run / "sections").glob("methods-*.md")
    using = [x.stem for x in sections if re.search(r"\$[^$\n]*\bN(_|\b)[^$\n]*\$", x.read_text("utf-8"))]
    assert using == ["methods-adults"]


def test_a_correlation_agrees_with_the_covariance_beside_it(desk):
    results = desk.results(covariances=[{"between": ["W", "F"], "value": 50.0}])
    implied = 50 / (results["estimates"]["W"]["se"] * results["estimates"]["F"]["se"])
    [row] = table_of(desk, "covariances").values()
    assert float(row["Correlation"]) == pytest.approx(implied, abs=0.005)
    assert not words.has("tables.covariances.in_report")


@pytest.mark.parametrize("made", [True, False])
def test_a_check_that_was_not_made_is_not_counted_as_passed(desk, made):
    eggs = {"ageing": {"model": "armstrong_1988", "spawning_hour": 22}, "method": "stages"}
    with_settings(desk, eggs=eggs)
    names = ["trawls", "open_edge", *["temperature_range"] * made]
    desk.results(checks=[check(name, "caveat", passed=True) for name in names])
    text = text_of(desk.render())
    assert f"The {len(names)} checks that were made all passed" in text
    assert ("were not checked against the range" in text) != made


def test_the_larval_census_is_explained_where_it_first_shows(desk):
    assert re.search(
        "larval census, would have reported .* not a second estimate of the biomass", summary(desk)
    )


def test_page_one_gives_the_chance_of_being_under_a_limit_and_the_harvest_rate(desk):
    results = published(
        desk, "benguela-anchovy/1986", reference_points={"Blim": 1.5e6, "far": 10}, catch_t=3e5
    )
    quoted = results["quoted"]
    chance = stats.lognorm(math.sqrt(math.log1p(quoted["cv"] ** 2)), scale=quoted["value"]).cdf(1.5e6)
    first = summary(desk)
    assert f"Blim, 1,500,000 t. The probability that the biomass is below it is {chance:.0%}" in first
    assert "far, 10 t. The probability that the biomass is below it is less than 0.1%" in first
    assert "The catch of 300,000 t is a harvest rate of 15%" in first
    assert "absolute scale" in first


def test_there_is_no_chance_without_a_variance(desk):
    published(desk, "california-anchovy/1980", reference_points={"Blim": 1e5})
    assert "cannot be calculated without a variance" in summary(desk)


@pytest.mark.parametrize("renderer", RENDERERS)
def test_a_report_names_its_method_and_has_contents_and_the_cruises_facts(desk, renderer):
    cruise = {
        "Vessel": "*Sardinops* @sea",
        "Mesh (mm)": 0.1505,
        "Sailed": datetime.date(1986, 11, 12),
        "Leg": 1986,
    }
    published(desk, "benguela-anchovy/1986", cruise=cruise)
    desk.render(["html", "pdf", "docx"], renderer)
    for kind in ("html", "pdf", "docx"):
        text = text_of(desk.run / f"report.{kind}")
        assert "Engraulis capensis by the daily egg production method" in text
        assert re.search("Contents.*Summary.*Introduction.*Methods.*Introduction.*Picquelle and Hewitt", text)
        for fact in ("Vessel: *Sardinops* @sea", "(mm): 0.1505", "Sailed: 1986-11-12", "Leg: 1986"):
            assert fact in text
    pages = [" ".join(page.split()) for page in pdf_pages(desk.run / "report.pdf")]
    listed = re.search(r"Results[ .]+(\d+)", pages[0])[1]
    assert "Results Total daily egg production" in pages[int(listed) - 1]
    assert b" TOC " in zipfile.ZipFile(desk.run / "report.docx").read("word/document.xml")


def test_the_report_is_written_in_the_fields_words():
    ours = r"doubt|borrow|lender|positive area|quoted|headline|95% interval|fingerprint|given as|no end"
    for template in [*(ROOT / "reports/survey").glob("*.qmd"), ROOT / "reports/shared/headline.qmd"]:
        code = r"<!--#.*?#-->|\{\{.*?\}\}|\{%.*?%\}|[@#](eq|sec|tbl|fig)-\w+"
        prose = re.sub(code, "", template.read_text("utf-8"), flags=re.DOTALL)
        assert re.findall(ours, prose, re.IGNORECASE) == [], template.name


def test_a_survey_known_only_by_its_biomass_has_a_short_report(desk):
    B = published(desk, "benguela-anchovy/1986")["estimates"]["B"] | {"source": "given"}
    shutil.rmtree(desk.run / "steps", ignore_errors=True)
    (desk.run / "parameters.yaml").write_text("given: {B: {value: 2e6, cv: 0.3}}", "utf-8")
    desk.results(estimates={"B": B}, headline="B", quoted=None, facts={"factors": []}, checks=[])
    text = text_of(desk.render())
    assert "which is a fixed input and was not estimated here" in text
    assert not re.search("Methods|egg production|References|delta method", text)


def test_evenly_spaced_transects_are_described_only_where_they_are_used(desk):
    names = report_context(desk.run, desk.job())[0]
    template = desk.reports / "survey/methods-intervals.qmd"
    for spacing in ("random", "systematic"):
        text = fill(
            template.read_text("utf-8"), names | {"settings": {"eggs": {"spacing": spacing}}}, template
        )
        assert ("differences between\nneighbours" in text) == (spacing == "systematic")
