"""Real runs through Papermill and the built-in renderer, read back as a person would."""

import html
import re
import shutil
import zipfile
from urllib.parse import unquote

import pandas as pd
import pytest
from inprocess import ROOT, depm_command, example, write_survey
from pypdf import PdfReader

from depmlib._shared.numbers import amount
from depmlib._shared.records import read_json

AWKWARD = """=1+1 <script>x</script> {{< include a >}} {{ B }} $a$ | # @key "q" \\"""


def text_of(path):
    if path.suffix == ".pdf":
        text = " ".join(page.extract_text() for page in PdfReader(path).pages)
    elif path.suffix == ".docx":
        xml = zipfile.ZipFile(path).read("word/document.xml").decode()
        text = html.unescape(re.sub(r"<[^>]+>", "", xml.replace("</w:p>", " ")))
    else:
        page = re.sub(r"<style.*?</style>", "", path.read_text("utf-8"), flags=re.DOTALL)
        text = html.unescape(re.sub(r"<[^>]+>", "", page))
    return " ".join(text.split())


def render(path, out, *arguments, renderer="builtin"):
    done = depm_command("run", path, "--out", out, "--renderer", renderer, *arguments)
    assert done.returncode == 0, done.stdout + done.stderr
    return out


@pytest.fixture(scope="module")
def california(tmp_path_factory):
    return (
        render(ROOT / "params/california-anchovy", tmp_path_factory.mktemp("california"))
        / "california-anchovy"
    )


@pytest.mark.parametrize("suffix", ["html", "pdf", "docx"])
def test_the_1982_report_sets_its_figures_beside_the_published_ones(california, suffix):
    text = text_of(california / f"1982/base/report.{suffix}")
    for phrase in (
        "377,000 t",
        "(CV) is 0.256",
        "0.3% lower than the published 378,000 t",
        "11% higher than the 339,000 t of the previous survey, 1981-04",
        "4.2% higher than the published 1,866,000 t",
        "does not follow from the paper",
    ):
        assert phrase in text
    assert "Simulated" not in text


def test_a_report_has_only_the_methods_that_its_survey_used(california):
    text = text_of(california / "1980/base/report.html")
    assert "Its precision is unknown" in text
    assert "Larval census equivalence" in text
    body = text.rpartition("References")[0]
    assert not re.search("delta method|Adult parameters|catch curve|bootstrap", body, re.IGNORECASE)


def test_the_authors_text_quotes_results(california):
    assert "comes to 377,000 t (CV 0.256)" in text_of(california / "1982/base/report.html")
    assert "was 29% in 1980 and 63% in the latest" in text_of(california / "report.html")


def test_every_link_of_a_report_leads_somewhere(california):
    for page in (
        california / "1982/base/report.html",
        california / "report.html",
        california.parent / "index.html",
    ):
        links = re.findall(r'href="([^"#][^"]*)"', page.read_text("utf-8"))
        assert links
        for file, _, anchor in (link.partition("#") for link in links if not link.startswith("data:")):
            assert (page.parent / file).exists()
            assert not anchor or f'id="{anchor}"' in (page.parent / file).read_text("utf-8")


@pytest.mark.parametrize(
    "survey",
    ["simulated-stations/2023", "simulated-transects/2021", "simulated-weekly/2021", "simulated-larvae/2021"],
)
def test_each_design_has_a_whole_report(examples, tmp_path, survey):
    shutil.copytree(examples / survey, tmp_path / survey)
    run = render(ROOT / f"params/{survey}.yaml", tmp_path, "--to", "html,pdf") / survey / "base"
    sources = "\n".join(path.read_text("utf-8") for path in (run / "sections").glob("*.md"))
    labels = re.findall(r"\{#((?:fig|tbl|eq)-[\w-]+)", sources)
    assert len(labels) > 5
    assert [label for label in labels if not re.search(rf"@{label}(?![\w-])", sources)] == []
    text = text_of(run / "report.html")
    assert not re.search(r"\b(nan|None|Further results)\b|\{\{|\{%", text)
    assert all("Simulated data" in page.extract_text() for page in PdfReader(run / "report.pdf").pages)


def test_a_report_gives_each_region_and_the_total(tmp_path):
    """One region has no eggs, and one no trawls."""
    parameters, tables = example("simulated-recommended/2024")
    stations, lines = tables["stations"], list(dict.fromkeys(tables["stations"]["transect"]))
    stations["region"] = (
        stations["region"].replace({"south": "Río Sur"}).mask(stations["transect"] == lines[0], "far")
    )
    stations.loc[stations["transect"].isin(lines[8:13]), "region"] = "middle"
    tables["trawls"]["region"] = tables["trawls"]["region"].replace({"south": "Río Sur"})
    far = stations.loc[stations["region"] == "far", "station"]
    tables["eggs"] = tables["eggs"][~tables["eggs"]["station"].isin(far)]
    own = {"given": {name: {"value": x, "cv": 0.1} for name, x in (("W", 15), ("F", 8000), ("R", 0.5))}}
    parameters |= {
        "regions": {"far": {}, "north": {}, "middle": own, "Río Sur": {}},
        "borrow": {},
        "given": {},
    }
    parameters["adults"].pop("numbers_by")
    file = write_survey(tmp_path / "stock", parameters, tables)
    run = render(file, tmp_path / "out", "--to", "html,pdf") / "stock/survey/base"
    results, text = read_json(run / "results.json"), text_of(run / "report.html")
    for name in ("north", "middle", "Río Sur"):
        biomass = amount(results["regions"][name]["quoted"]["value"], "t")
        assert f"Region: {name} The spawning biomass of this region is {biomass}" in text
    assert f"is estimated at {amount(results['quoted']['value'], 't')}" in text
    assert "The region far has no eggs" in text
    assert "The egg mortality and spawning fraction were estimated once" in text
    assert text.count("a model of the expected density of each developmental stage") == 1
    assert "Further results" not in text
    links = set(re.findall(r'href="(notebooks/[^"#]*)#([^"]*)"', (run / "report.html").read_text("utf-8")))
    assert ("notebooks/01_egg_production.R%C3%ADo%20Sur.html", "estimate-P0") in links
    assert [x for x in links if f'id="{x[1]}"' not in (run / unquote(x[0])).read_text("utf-8")] == []


def test_an_unknown_placeholder_fails_the_render_and_names_its_line(tmp_path):
    file = write_survey(tmp_path / "stock", *example("benguela-anchovy/1985"))
    file.with_suffix(".md").write_text("---\ntitle: Mine\n---\n\nWe found {{ B_corected }}.\n", "utf-8")
    done = depm_command("run", file, "--out", tmp_path / "out", "--to", "html")
    assert done.returncode == 1
    assert re.search(
        r"survey.md line 5.*B_corected.*B_corrected", " ".join((done.stdout + done.stderr).split())
    )
    assert not (tmp_path / "out/stock/survey/base").exists()


NEEDS_QUARTO = pytest.mark.skipif(shutil.which("quarto") is None, reason="Quarto is not installed")


@pytest.mark.parametrize("renderer", ["builtin", pytest.param("quarto", marks=NEEDS_QUARTO)])
def test_users_text_stays_text(tmp_path, renderer):
    parameters, tables = example("simulated-transects/2021")
    parameters |= {"stock": AWKWARD, "source": AWKWARD, "other_estimates": {AWKWARD: {"value": 1e6}}}
    names = {"west": AWKWARD, "X17-03": AWKWARD, "X19T1": AWKWARD}
    file = write_survey(
        tmp_path / "stock", parameters, {name: table.replace(names) for name, table in tables.items()}
    )
    run = render(file.parent, tmp_path / "out", renderer=renderer) / "stock/survey/base"
    assert f"{AWKWARD}: time series" in text_of(tmp_path / "out/stock/report.html")
    for suffix in ("html", "pdf", "docx"):
        assert f"Source of the data: {AWKWARD}".replace(" ", "") in text_of(run / f"report.{suffix}").replace(
            " ", ""
        )
    assert f"Leaving out tow {AWKWARD} lowers" in text_of(run / "report.html")
    for page in (tmp_path / "out").rglob("*.html"):
        assert "<script>x" not in page.read_text("utf-8")
    assert pd.read_csv(run / "tables/tow_influence.csv")["station"][0] == f"'{AWKWARD}"


def test_the_authors_own_picture_and_the_stocks_author_reach_the_report(california, tmp_path):
    file = write_survey(tmp_path / "stock", *example("benguela-anchovy/1985"))
    shutil.copyfile(california / "1982/base/figures/larval-production.png", file.with_name("gear.png"))
    file.with_name("stock.md").write_text("---\ntitle: The series\nauthor: [Pelagic Section]\n---\n", "utf-8")
    file.with_suffix(".md").write_text("See @fig-gear.\n\n![The net.](gear.png){#fig-gear}\n", "utf-8")
    text = text_of(render(file, tmp_path / "out", "--to", "html") / "stock/survey/base/report.html")
    assert "Pelagic Section" in text
    assert "The series" not in text
    assert re.search(r"See Figure (\d)\..*Figure \1\. The net", text)
