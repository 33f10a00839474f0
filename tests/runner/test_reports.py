"""When reports are rendered. The notebooks and report sources here are the real ones."""

import json
import os
import re
import shutil
import sys
from urllib.parse import unquote

import pytest
from runner.workbench import Workbench, depm, edit, read, write

from depmlib._runner.run import reports
from depmlib._runner.run.reports import find_renderer, remember_renderer
from depmlib._shared.sources import packaged

HTML = ("--to", "html", "--renderer", "builtin")
NAMES = ("anchovy/2021", "anchovy/2022", "anchovy/_series")


def survey(bench, year, spawning=0.1):
    file = bench.survey(year, S=spawning)
    return write(file, file.read_text("utf-8").replace("}", ", cv: 0.1}"))


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    bench = Workbench(tmp_path_factory.mktemp("reports") / "workspace")
    shutil.copytree(packaged().reports, bench.root / "reports")
    survey(bench, "2021")
    survey(bench, "2022")
    depm("run", bench.root, *HTML)
    return bench.root


@pytest.fixture
def bench(made, tmp_path, monkeypatch):
    """A copy elsewhere, which must count as unchanged."""
    bench = Workbench(shutil.copytree(made, tmp_path.resolve() / "copy"))
    monkeypatch.chdir(bench.root)
    return bench


def states(bench, *words):
    found = bench.states(*HTML, *words, report=True)
    return [found[name] for name in NAMES]


def page(bench, *place):
    return (bench.folder(*place) / "report.html").read_text("utf-8")


def test_an_unchanged_run_with_reports_imports_no_pandas(bench):
    prelude = "import atexit, sys; atexit.register(lambda: print('pandas' in sys.modules))"
    output = bench.start("run", *HTML, prelude=prelude).communicate()[0]
    assert (output.count("unchanged"), output.split()[-1]) == (3, "False")
    assert "Renderer: builtin" in output


def test_every_link_of_the_index_and_the_stocks_page_leads_somewhere(bench):
    for path in (bench.out / "index.html", bench.out / "anchovy/report.html"):
        links = re.findall(r'<a\s[^>]*?href="([^"#:]+)"', path.read_text("utf-8"))
        assert len(links) >= 2
        assert [link for link in links if not (path.parent / unquote(link)).is_file()] == []


def test_editing_prose_renders_again_without_executing(bench):
    before = read(bench.folder("2022") / "manifest.json")
    write(bench.root / "params/anchovy/2022.md", "We found {{ B }} this year.")
    assert states(bench) == ["unchanged", "rendered", "unchanged"]
    assert "We found 4,000" in page(bench, "2022")
    assert read(bench.folder("2022") / "manifest.json")["files"] == before["files"]
    source = bench.root / "reports/stock.qmd"
    write(source, source.read_text("utf-8") + "\nOur closing words.\n")
    assert states(bench)[2] == "rendered"
    assert "Our closing words." in (bench.out / "anchovy/report.html").read_text("utf-8")


def test_changing_one_year_renders_the_next_and_no_stale_report_stays(bench):
    survey(bench, "2021", spawning=0.2)
    assert states(bench) == ["executed", "rendered", "executed"]
    assert "2,000" in page(bench, "2022")
    survey(bench, "2022", spawning=0.4)
    bench.run()
    left = [*bench.out.glob("*/report.html"), *bench.out.glob("*/*/*/report.html")]
    assert left == [bench.folder("2021") / "report.html"]


def test_a_further_format_or_a_lost_report_is_rendered(bench):
    (bench.folder("2021") / "report.html").unlink()
    assert states(bench) == ["rendered", "unchanged", "unchanged"]
    depm("run", "params/anchovy/2021.yaml", "--to", "docx", "--renderer", "builtin")
    assert read(bench.folder("2021") / "manifest.json")["formats"] == ["html", "docx"]
    assert states(bench) == ["unchanged"] * 3


def test_a_failed_render_keeps_the_last_good_run(bench):
    before = bench.snapshot("2022")
    prose = write(bench.root / "params/anchovy/2022.md", "{{ Biomas }}")
    assert "Biomas" in depm("run", *HTML, code=1)
    write(prose, "---\ntitel: Mine\n---")
    for output in (depm("run", *HTML, code=2), depm("check", code=2)):
        assert "Did you mean `title`?" in output
    assert bench.snapshot("2022") == before


def test_a_scenario_makes_a_missing_base_for_its_bridge_and_touches_no_other(bench):
    shutil.rmtree(bench.folder("2022"))
    before = bench.snapshot("2021")
    edit(bench.root / "params/anchovy/2021.yaml", "value: 20,", "value: 30,")
    depm("run", *HTML, "--scenario", "new", "--set", "given.S.value=0.2")
    assert (bench.snapshot("2021"), bench.biomass("2022")) == (before, 4000)
    for name in ("2021", "2022", "_series"):
        assert (bench.folder(name, "new") / "figures/bridge.png").is_file()
        assert "given.S.value" in page(bench, name, "new")
    assert "given.W.value" in page(bench, "2021", "new")


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for Quarto is a shell script")
def test_quarto_is_asked_its_version_only_when_it_has_changed(tmp_path, monkeypatch):
    quarto, calls = tmp_path / "bin/quarto", tmp_path / "calls"
    monkeypatch.setenv("PATH", f"{quarto.parent}{os.pathsep}{os.environ['PATH']}")
    (tmp_path / ".depm").mkdir()
    for count, version in enumerate(("1.9.9", "1.10.0"), 1):
        write(quarto, f"#!/bin/sh\necho call >> '{calls}'\necho {version}\n").chmod(0o755)
        for _ in range(2):
            renderer = find_renderer("auto", tmp_path, force=False)
            remember_renderer(renderer, tmp_path)
            assert (renderer.name, renderer.version) == ("quarto", version)
        assert calls.read_text("utf-8").count("call") == count


def test_a_report_is_given_the_surveys_before_it_and_the_figure_that_it_revises(bench, monkeypatch):
    contexts, job = {}, reports._job
    monkeypatch.setattr(
        reports, "_job", lambda x, names, lang: job(x, contexts.setdefault(x.plan.name, names), lang)
    )
    survey(bench, "2022", spawning=0.2)
    depm("run", *HTML)
    first, second, stock = (contexts[name] for name in ("2021", "2022", None))
    assert (first["previous"], first["since_previous"], first["revises"]) == (None, None, None)
    assert [(x["year"], x["quoted"]["value"]) for x in second["history"]] == [(2021, 4000), (2022, 2000)]
    assert second["previous"]["parameters"]["given"]["S"]["value"] == 0.1
    assert second["since_previous"]["biomass"] == second["revises"]["comparison"]["biomass"] == [4000, 2000]
    assert (stock["revises"], stock["since_previous"]) == (
        {"2022": second["revises"]},
        second["since_previous"],
    )
    assert [(bench.folder(x) / "figures/change.png").exists() for x in ("2021", "2022")] == [False, True]
    (old_report,) = bench.out.glob("anchovy/_series/base.versions/*/report.html")
    assert "2,000" not in old_report.read_text("utf-8")


def test_a_report_that_quotes_a_figure_since_revised_is_out_of_date(bench):
    index = bench.out / "index.html"
    output = depm("run", survey(bench, "2021", spawning=0.2), *HTML)
    assert "report.html is out of date: the figure for 2021 has changed" in output
    assert "Make it again with: depm run params/anchovy/2022.yaml" in output
    assert index.read_text("utf-8").count("out of date") == 1
    manifest = bench.folder("2022") / "manifest.json"
    write(manifest, json.dumps({key: value for key, value in read(manifest).items() if key != "quotes"}))
    assert "is out of date" in depm("run", "params/anchovy/2021.yaml", *HTML)
    assert "out of date" not in depm("run", "params/anchovy/2022.yaml", *HTML) + index.read_text("utf-8")


def test_an_edited_copy_of_the_stocks_report_is_kept(bench):
    write(bench.out / "anchovy/report.html", "Mine")
    assert "are kept in" in depm("run", *HTML)
    assert [x.read_text("utf-8") for x in bench.out.glob("anchovy/_series/base.edited/*/*")] == ["Mine"]
    assert "are kept in" not in depm("run", *HTML)


def test_a_report_rendered_again_verifies_unless_a_number_changed(bench):
    folder = bench.folder("2021")
    edit(folder / "report.html", "<head>", "<head><meta name='generator' content='quarto-1.10.18'>")
    assert "Edited report file: report.html" in depm("verify", folder, code=1)
    (folder / ".quarto").mkdir()
    assert "Rendered again by Quarto since the run: report.html" in depm("verify", folder)
    edit(folder / "report.html", "4,000", "4,077")
    assert "Edited report file: report.html" in depm("verify", folder, code=1)


def test_a_run_with_no_report_keeps_the_delivered_one_as_a_version(bench):
    delivered = page(bench, "2021")
    output = bench.run("params/anchovy/2021.yaml", "--force")
    assert "has the same results. The earlier run is kept, with its report.html, in" in output
    bench.run("params/anchovy/2021.yaml", "--force")
    (version,) = bench.folder("2021", "base.versions").iterdir()
    assert (version / "report.html").read_text("utf-8") == delivered
    assert read(bench.folder("2021") / "manifest.json")["revises"] is None
