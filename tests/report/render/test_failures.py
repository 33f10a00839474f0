"""Sources that cannot be rendered, and programs that are absent or misbehave."""

import sys
import tempfile

import pytest
from report.render.render_fixture import RENDERERS, text_of, write_report

from depmlib._report.render.engine import choose_renderer, render
from depmlib._report.render.programs import run
from depmlib._shared.errors import InputError, RenderError

each_renderer = pytest.mark.parametrize("name", RENDERERS)


@each_renderer
@pytest.mark.parametrize("kind", ["html", "pdf", "docx"])
def test_every_unresolved_name_is_reported_at_once(tmp_path, name, kind):
    body = (
        "@fig-none, @tbl-none, @eq-none, @sec-none, [@nobody; @pair].\n\n![Lost](figures/lost.png)\n\n"
        "![Above](../curve.png)\n\n# A {#sec-twice}\n\n# B {#sec-twice}\n\n::: {#fig-panel}\nText.\n:::"
    )
    folder = write_report(tmp_path / "run", body)
    (tmp_path / "curve.png").write_bytes((folder / "figures" / "curve.png").read_bytes())
    with pytest.raises(RenderError) as caught:
        render(folder, [kind], choose_renderer(name))
    names = (
        "@fig-none @tbl-none @eq-none @sec-none @nobody figures/lost.png ../curve.png #sec-twice #fig-panel"
    )
    assert [missing for missing in names.split() if missing not in str(caught.value)] == []
    assert "report.qmd line 6: The citation @nobody" in str(caught.value)
    assert "@pair" not in str(caught.value)
    assert not (folder / f"report.{kind}").exists()


@each_renderer
@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("{{< include sections/gone.md >}}", "report.qmd line 6: cannot read sections/gone.md"),
        ("{{< include ../secret.md >}}", "outside the run folder"),
        ("{{< include sections/loop.md >}}", "sections/loop.md includes itself"),
        ("{{< include sections/odd.md >}}", r"sections/odd.md line 2: the shortcode \{\{< var year >\}\}"),
        ("```{python}\n1 + 1\n```", "code to execute"),
        (r"$\nosuchcommand{x}$", "nosuchcommand"),
        ("::: {.callout-note}\nNever closed.", "unclosed"),
    ],
)
def test_faulty_sources_are_named(tmp_path, name, body, message):
    sections = {"loop": "{{< include sections/loop.md >}}", "odd": "Text\nin {{< var year >}}."}
    with pytest.raises(RenderError, match=message):
        render(write_report(tmp_path, body, sections), ["html"], choose_renderer(name))


@each_renderer
def test_a_failure_in_one_format_replaces_no_document(tmp_path, name):
    write_report(tmp_path, "Text.")
    (tmp_path / "report.html").write_text("earlier", encoding="utf-8")
    (tmp_path / "style" / "reference.docx").write_text("not a zip", encoding="utf-8")
    with pytest.raises(RenderError, match=r"(?s)not a Word document.*Only docx failed.*--to html\."):
        render(tmp_path, ["docx", "html"], choose_renderer(name))
    assert (tmp_path / "report.html").read_text(encoding="utf-8") == "earlier"


@each_renderer
def test_an_authors_code_and_backslashes_are_not_faults(tmp_path, name):
    write_report(tmp_path, "Write `{{< meta title >}}` in C:\\survey.\n\n~~~\n@fig-x {{< meta title >}}\n~~~")
    render(tmp_path, ["html"], choose_renderer(name))
    assert "Write{{<metatitle>}}inC:\\survey.@fig-x{{<metatitle>}}" in text_of(tmp_path / "report.html")


def test_sections_saved_on_windows(tmp_path):
    write_report(tmp_path, "{{< include sections/a.md >}}")
    section = tmp_path / "sections" / "a.md"
    section.write_bytes("# Año\r\n\r\n{{< pagebreak >}}\r\n".encode("utf-8-sig"))
    render(tmp_path, ["html"], choose_renderer("builtin"))
    assert "1Año" in text_of(tmp_path / "report.html")
    section.write_bytes("Año".encode("cp1252"))
    with pytest.raises(RenderError, match=r"a\.md is not UTF-8"):
        render(tmp_path, ["html"], choose_renderer("builtin"))


def test_a_damaged_picture_fails_the_pdf(tmp_path):
    write_report(tmp_path, "![Curve](figures/curve.png)")
    (tmp_path / "figures" / "curve.png").write_bytes(b"not a picture")
    with pytest.raises(RenderError, match=r"curve\.png"):
        render(tmp_path, ["pdf"], choose_renderer("builtin"))


def test_without_quarto(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert choose_renderer("auto").name == "builtin"
    with pytest.raises(InputError, match="--renderer builtin"):
        choose_renderer("quarto")


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for Quarto is a shell script")
@pytest.mark.parametrize(
    ("version", "chosen"), [("1.6.43", "builtin"), ("1.7.29", "quarto"), ("1.10.1", "quarto")]
)
def test_a_quarto_too_old_for_the_pdf_is_passed_over_with_a_word(monkeypatch, tmp_path, version, chosen):
    (tmp_path / "quarto").write_text(f"#!/bin/sh\necho {version}\n", "utf-8")
    (tmp_path / "quarto").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    renderer = choose_renderer("auto")
    assert renderer.name == chosen
    assert (f"Quarto {version} is older than 1.7" in str(renderer)) == (chosen == "builtin")


#: On Windows, Lua takes a path in the system's code page, and so cannot open one that Pandoc gives in UTF-8.
AS_ON_WINDOWS = """local open = io.open
io.open = function(path, mode)
  if path:find("[\\128-\\255]") then return nil, path .. ": No such file or directory" end
  return open(path, mode)
end
"""


@each_renderer
def test_word_needs_no_path_that_lua_cannot_open_on_windows(monkeypatch, tmp_path, name):
    (tmp_path / "José").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "José"))
    folder = write_report(tmp_path / "José" / "año", "Text.", banner="Simulated data")
    script = folder / "style/filters/word-reference.lua"
    script.write_text(AS_ON_WINDOWS + script.read_text("utf-8"), "utf-8")
    render(folder, ["docx"], choose_renderer(name))
    assert "Simulateddata" in text_of(folder / "report.docx")


def test_unknown_renderer_and_format(tmp_path):
    with pytest.raises(InputError, match="'latex' is not a renderer"):
        choose_renderer("latex")
    with pytest.raises(RenderError, match="'odt' is not a report format"):
        render(tmp_path, ["odt"], choose_renderer("builtin"))


def test_a_program_that_hangs_is_stopped():
    with pytest.raises(RenderError, match=r"did not finish within 0\.2 s"):
        run([sys.executable, "-c", "import time; time.sleep(600)"], timeout=0.2)
