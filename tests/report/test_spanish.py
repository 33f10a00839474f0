"""Reports in Spanish, from results that stay as they are."""

import json
import re
import shutil
from functools import cache
from unittest import mock

import openpyxl
import pytest
import yaml
from inprocess import ROOT, calculate, example
from matplotlib.text import Text
from report.test_content import text_of
from runner.workbench import GIVEN, depm, edit, read, write

from depmlib._report.job import ReportJob
from depmlib._report.sources import write_sources
from depmlib._shared import languages, words
from depmlib._shared.catalogues import TAG, read_catalogue
from depmlib._shared.records import write_json
from depmlib.simulate import simulate_survey

REPORTS = ROOT / "reports"
#: Code, paths, labels, keys and checksums, which are the same in every language.
NOT_PROSE = re.compile(
    r"(?s:```.*?```)|`.*?`|\{\{<.*?>\}\}|\]\(.*?\)|\{(cell|\.).*?\}|[@#][\w-]+|width=|fig-alt|\\[a-z]+"
    r"|eggs\.method\\?: \w+|\w+([_.]\w+)+|[0-9a-f]{64}"
)


def words_of(text):
    return set(re.findall(r"[^\W\d_]{2,}", NOT_PROSE.sub(" ", re.sub(r"\\([_.])", r"\1", text)).lower()))


@cache
def english_words():
    """Those of the English texts that no translation has."""
    pairs = read_catalogue(REPORTS / "words/es.po").items()
    english = words_of(" ".join(text for (_, text), _ in pairs).replace("{", " ").replace("}", " "))
    quoted = {"day", "fish", "eggs", "stations", "year", "time", "stages", "none", "number", "per", "of"}
    spanish = words_of(TAG.sub(" ", " ".join(text for _, text in pairs))) - quoted
    return english - spanish - {"el", "la", "se", "min", "max"}


@pytest.mark.parametrize(
    "name",
    [
        "simulated-stations/2021",
        "simulated-transects/2021",
        "simulated-recommended/2021",
        "simulated-recommended/2024",
        "simulated-weekly/2021",
        "simulated-larvae/2021",
        "california-anchovy/1982",
    ],
)
def test_no_english_is_left_in_a_report_of_any_design(tmp_path, name):
    parameters, tables = example(name)
    parameters = {
        key: x for key, x in parameters.items() if key not in ("cruise", "published", "other_estimates")
    }
    parameters |= {"lang": "es", "stock": "Anchoveta", "source": None, "borrow": {}}
    if "bootstrap" in parameters.get("biomass", {}):
        parameters["biomass"]["bootstrap"]["replicates"] = 20
    texts = []

    def read_figure(figure, _simulated):
        if languages.current.get():
            texts.extend(text.get_text() for text in figure.findobj(Text))
        return b""

    with mock.patch("depmlib._notebook.plots.style.save", read_figure), words.using(REPORTS):
        run = calculate(tmp_path, parameters, tables, draw=True, report=False)
    folder = run.folder
    shutil.copyfile(folder.parent / "survey.yaml", folder / "parameters.yaml")
    write_json(folder / "results.json", run.results)
    manifest = {
        "stock": "a",
        "survey": "2021",
        "scenario": "base",
        "created": "2000-01-01",
        "command": "depm",
    }
    write_json(
        folder / "manifest.json",
        manifest | {"inputs": {}, "notebooks": {"a_b": "0"}, "versions": {}, "renderer": ""},
    )
    write(folder / "notebooks/a_b.ipynb", '{"cells": []}')
    language = words.language("es", REPORTS)
    for place in (folder, *folder.glob("regions/*")):
        language.recall(place)
    with languages.speaking(language):
        write_sources(folder, ReportJob("survey", REPORTS, (tmp_path / "a.md",), {}, "es"))
    assert len(texts) > 20
    texts += [path.read_text("utf-8") for path in folder.glob("sections/*.md")]
    book = openpyxl.load_workbook(folder / "results.xlsx", read_only=True)
    for sheet in {"Biomasa", "Resultados", "Controles"} & {*book.sheetnames}:
        texts += [x for row in book[sheet].values for x in row if isinstance(x, str) and x[0] != "="]
    names_in_the_data = words_of(" ".join(x.to_csv(header=False) for x in tables.values()))
    assert (words_of("\n".join(texts)) - names_in_the_data) & english_words() == set()


def survey(root, year, scale=1):
    given = {
        name: {"value": value * (scale if name == "P0" else 1), "cv": 0.1} for name, value in GIVEN.items()
    }
    write(root / f"params/anchoveta/{year}.yaml", yaml.safe_dump({"year": year, "given": given}))


def run(root, stock, *options, code=0):
    write(root / "params/anchoveta/stock.yaml", stock)
    return depm("run", root / "params", "--out", root / "out", "--renderer", "builtin", *options, code=code)


def unchanging(out):
    """Every result, and what the notebooks show."""
    endings = (".csv", ".txt", ".dat")
    files = [x for x in out.glob("*/*/base/**/*") if x.suffix in endings or x.name == "results.json"]
    shown = {x: [cell.get("outputs") for cell in read(x)["cells"]] for x in out.glob("*/*/base/*/*.ipynb")}
    return {x: x.read_bytes() for x in [*files, *out.glob("*/*/base/figures/intervals.png")]} | shown


def test_each_language_of_a_list_comes_from_the_same_results(tmp_path):
    survey(tmp_path, 2021)
    survey(tmp_path, 2022, scale=1.5)
    write(tmp_path / "params/anchoveta/2022.md", "It is {{ B }}.")
    write(tmp_path / "params/anchoveta/2022.es.md", "Son {{ B }}, con un CV de {{ B.cv }}.")
    common = "stock: Northern anchovy\nreference_points: {Blim: 4500}\nassessment: {timing: 0.5}\n"
    run(tmp_path, common, "--no-report")
    in_english = unchanging(tmp_path / "out")
    own = "translations: {es: {Northern anchovy: Anchoveta del norte}}\n"
    console = run(tmp_path, f"{common}lang: [es-CL, en]\n{own}", "--to", "html")
    assert "6,000 t" in console
    assert "Revised" not in console
    assert unchanging(tmp_path / "out") == in_english

    stock = tmp_path / "out/anchoveta"
    spanish, english = (text_of(stock / f"2022/base/report{x}.html") for x in ("", ".en"))
    assert "Son 6.000 t, con un CV de 0,245." in spanish
    assert "It is 6,000 t." in english
    assert "Picquelle y Hewitt" in spanish
    assert "Anchoveta del norte, 2021 a 2022" in text_of(stock / "report.html")
    assert "../../2022/base/report.en.html" in (stock / "report.en.html").read_text("utf-8")
    assert "3.740 a 9.630 t" in text_of(tmp_path / "out/index.html")
    series = " ".join(x.read_text("utf-8") for x in stock.glob("_series/base/sections/*.md"))
    assert words_of(series) & english_words() == set()
    assert "VERIFIED" in depm("verify", stock / "2022/base")


def test_no_english_is_left_in_a_plan_or_the_samples_of_a_stock(tmp_path):
    made = simulate_survey("stations", seed=1)
    made.parameters.pop("other_estimates")
    made.parameters.update(stock="Anchoveta", source=None, year=2021, catch_t=1000)
    made.write(tmp_path / "params/anchoveta/2021.yaml")
    plan = "planning: {target_cv: 0.15, days: {transects: 12, stations: 9, trawls: 5}}\n"
    run(tmp_path, f"lang: es\n{plan}", "--to", "html")
    sections = tmp_path.glob("out/anchoveta/_series/base/sections/*.md")
    series = " ".join(path.read_text("utf-8") for path in sections)
    assert "CV esperado" in series
    assert words_of(series) & english_words() == set()


def test_a_warning_that_only_other_years_raise_is_translated(tmp_path):
    for year, scale in ((2020, 1), (2021, 1.1), (2022, 1.2), (2023, 1000)):
        survey(tmp_path, year, scale)
    write(tmp_path / "params/anchoveta/stock.yaml", "lang: es\n")
    depm("run", tmp_path / "params/anchoveta/2023.yaml", "--out", tmp_path / "out", "--to", "html")
    folder = tmp_path / "out/anchoveta/2023/base"
    assert "against other years" in json.dumps(read(folder / "results.json"))
    for page in (folder / "report.html", tmp_path / "out/index.html"):
        assert "frente a otros años" in text_of(page)


@pytest.fixture
def workspace(tmp_path):
    shutil.copytree(REPORTS, tmp_path / "reports")
    survey(tmp_path, 2021)
    return tmp_path


@pytest.mark.parametrize(
    ("lang", "said"),
    [
        ("pt-BR", "Use one of en, es,"),
        ("es-ZZZ", "es-CL"),
        ("xx", "not a known language"),
        ("es", "init --update"),
    ],
)
def test_a_language_with_no_words_is_refused(workspace, lang, said):
    if lang == "es":  # As in a workspace of an earlier release.
        (workspace / "reports/words/es.po").unlink()
    assert said in " ".join(run(workspace, f"lang: {lang}\n", code=2).split())
    assert not (workspace / "out").exists()


def test_a_new_language_needs_only_a_catalogue_and_what_it_lacks_is_named(workspace):
    write(
        workspace / "reports/words/pt.po",
        'msgid "# Summary {#sec-summary}"\nmsgstr "# Resumo {#sec-summary}"\n',
    )
    edit(workspace / "reports/_quarto.yml", "lang: en-GB", "lang: pt-BR")
    assert "pt.po has no translation" in " ".join(run(workspace, "", "--to", "html").split())
    text = text_of(workspace / "out/anchoveta/2021/base/report.html")
    assert "Resumo" in text
    assert "4.000 t" in text
