"""What a Quarto user writes either works in every format, or is refused with its file and line."""

import os
import re
import shutil
import subprocess
from datetime import date

import pytest
from inprocess import ROOT
from PIL import Image
from pypdf import PdfReader
from report.desk import ONLY_THE_TEXT, Desk
from report.render.render_fixture import (
    RENDERERS,
    WORD,
    Page,
    needs_quarto,
    pdf_pages,
    squeezed,
    text_of,
    word_parts,
)
from report.render.test_documents import headers, write_agency_document

from depmlib._report.render.engine import FORMATS
from depmlib._shared.errors import InputError, RenderError

each_format = pytest.mark.parametrize("kind", FORMATS)
each_renderer = pytest.mark.parametrize("renderer", RENDERERS)
SVG = """<svg xmlns="http://www.w3.org/2000/svg" width="200" height="80">
<rect width="200" height="80" fill="#00f"/><text x="9" y="20">Net</text></svg>"""
TEXT = r"""---
title: Biomass of *Engraulis* in {{ year }}
author:
  - {name: Pelagic Section, affiliation: Test Institute}
  - name: {given: Egg, family: Laboratory}
    affiliations: [{name: Test Station, city: Port}]
    email: eggs@example.org
date: today
---

About 10<sup>12</sup> eggs, CO<sub>2</sub>, <b>bold <i>both</i></b>, one<br>two. <!-- unseen -->

<table>
  <caption>Gear.</caption>
  <tr><th>Net</th><th>Mesh</th></tr>
  <tr>
    <td>CalVET, as in @fig-space</td>
    <td>150 m<sup>-6</sup></td>
  </tr>
  <tr><td colspan="2">Spanning</td></tr>
</table>

::: {#tbl-ships}
<table><tr><th>Ship</th></tr><tr><td>First</td></tr></table>

The ships.
:::

![Space](my map.png){#fig-space width=20%}

![Titled](a.png "A title"){width=20%}

![Backslash](figs\b.png){width=20%}

![Drawing](net.svg)

![Scan](<scan (1).tif>){width=20%}

<img src="a.png" alt="Tag" width="40">

{{< include parts/_more.qmd >}}

Before the break.
\newpage
After the break.

::: {#fig-pair layout-ncol=2}
![Left](a.png){#fig-left}

![Right](figs/b.png){#fig-right}

The pair.
:::

::: {layout-ncol=2}
![Third](a.png){#fig-third}

![Fourth](a.png){#fig-fourth}
:::

![Fifth](a.png){#fig-fifth} ![Sixth](a.png)

See @fig-pair, @fig-right, @fig-fourth, @fig-fifth and @tbl-ships.
"""
PICTURES = 13


@pytest.fixture(scope="module", params=RENDERERS)
def run(request, tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("text"), ONLY_THE_TEXT)
    desk.write("2021.qmd", TEXT)
    desk.write("parts/_more.qmd", "Included, in {{ year }}.\n\n![Inner](c.png){width=20%}\n")
    desk.write("net.svg", SVG)
    for name in ("my map.png", "a.png", "figs/b.png", "parts/c.png"):
        desk.picture(name)
    Image.new("L", (40, 9)).save(desk.texts / "scan (1).tif")
    desk.render(FORMATS, request.param)
    return desk.run


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path, ONLY_THE_TEXT)


@each_format
@pytest.mark.parametrize(
    "expected",
    [
        "Biomass of Engraulis in 2021",
        "Pelagic Section (Test Institute)",
        "Egg Laboratory (Test Station, Port; eggs@example.org)",
        "Gear. Net Mesh CalVET, as in Figure 1",
        "Spanning",
        "Table 1. The ships. Ship First",
        "Included, in 2021.",
        "(a) Left",
        "(b) Right",
        "Figure 2. The pair.",
        "Figure 4. Fourth",
        "See Figure 2, Figure 2b, Figure 4, Figure 5 and Table 1.",
    ],
)
def test_the_text_shows(run, kind, expected):
    assert squeezed(expected) in text_of(run / f"report.{kind}")


@each_format
def test_nothing_prints_as_it_was_typed(run, kind):
    text = text_of(run / f"report.{kind}")
    assert not re.search(r"today|newpage|unseen|<sup|<td|'name'|\*Engraulis", text)
    assert str(date.today().year) in text


def test_word_has_the_superscripts_the_break_and_the_table(run):
    document = word_parts(run / "report.docx")["word/document.xml"]
    shifted = [
        (found.get(f"{WORD}val"), "".join(text.itertext()))
        for text in document.iter(f"{WORD}r")
        if (found := text.find(f".//{WORD}vertAlign")) is not None
    ]
    assert shifted == [("superscript", "12"), ("subscript", "2"), ("superscript", "-6")]
    assert [x.get(f"{WORD}type") for x in document.iter(f"{WORD}br")] == [None, "page"]
    assert len(document.findall(f".//{WORD}gridSpan")) == 1


def test_the_pdf_raises_the_exponent_and_breaks_the_line_and_the_page(run):
    pages = pdf_pages(run / "report.pdf")
    assert re.search(r"one *\ntwo", pages[0])
    assert [
        ("Before the break" in page, "After the break" in page) for page in pages if "the break" in page
    ] == [
        (True, False),
        (False, True),
    ]
    runs = []
    PdfReader(run / "report.pdf").pages[0].extract_text(visitor_text=lambda text, *_: runs.append(text))
    assert {"About 10", "12"} <= set(runs), "the exponent is set apart, in the font's raised figures"


def test_every_picture_is_in_every_format(run):
    assert [x["src"][:15] for x in Page(run / "report.html").find("img")] == ["data:image/png;"] * PICTURES
    assert len(word_parts(run / "report.docx")["word/document.xml"].findall(".//{*}pic")) == PICTURES
    pages = PdfReader(run / "report.pdf").pages
    assert sum(op == b"Do" for page in pages for _, op in page.get_contents().operations) == PICTURES
    (drawing,) = [x for x in map(Image.open, run.glob("sections/picture-*")) if x.width == 2.5 * x.height]
    assert drawing.convert("RGB").getpixel((drawing.width - 5, 5)) == (0, 0, 255)


def test_two_figures_stand_side_by_side(run):
    pages = (page.extract_text(extraction_mode="layout") for page in PdfReader(run / "report.pdf").pages)
    assert any(re.search(r"Left +\(b\) +Right", page) for page in pages)
    rows = word_parts(run / "report.docx")["word/document.xml"].iter(f"{WORD}tr")
    assert [len(row.findall(".//{*}pic")) for row in rows].count(2) == 3


@each_renderer
def test_each_fault_has_the_authors_file_and_line(desk, renderer):
    lines = [
        "@fig-none",
        "[@nobody]",
        "![Lost](lost map.png)",
        "<blink>x</blink>",
        "![Lost](figs\\_lost.png)",
    ]
    lines += ['::: {layout="[[1],[1]]"}\nx\n:::']
    desk.write("2021.md", "---\ndate: May\n---\n{{< include more.md >}}\n\n" + "\n\n".join(lines))
    desk.write("more.md", "\nSee @tbl-none.")
    with pytest.raises(RenderError) as caught:
        desk.render(["docx"], renderer)
    for place in (
        "2021.md line 6: .*@fig-none",
        "2021.md line 8: .*@nobody",
        "2021.md line 10: .*lost map.png",
        "2021.md line 12: .*<blink>",
        "2021.md line 14: .*lost.png",
        "2021.md line 16: .*layout-ncol",
        "more.md line 2: .*@tbl-none",
    ):
        assert re.search(place, str(caught.value))


@pytest.mark.parametrize(
    "line",
    ["{{< include gone.md >}}", "{{< var year >}}", "```{r}\n1\n```", "::: {.callout-note}", r"$\nosuch{x}$"],
)
def test_other_faults_have_their_line_too(desk, line):
    desk.write("2021.md", f"Text.\n\n{line}\n")
    with pytest.raises(RenderError, match=r"2021\.md line 3: "):
        desk.render()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("---\nauthor:\n  - name: A\n    roles: writing\n---", r"2021\.md line 4: 'roles'"),
        ("---\ntitle: A\ndate-format: long\n---", r"2021\.md line 3: 'date-format'"),
        ("---\ntitle: {a: b}\n---", r"2021\.md line 2: 'title' is not text"),
        ("\n{{< include 2021.md >}}", r"2021\.md line 2: 2021\.md includes itself"),
    ],
)
def test_what_cannot_be_printed_is_refused(desk, text, message):
    desk.write("2021.md", text)
    with pytest.raises(InputError, match=message):
        desk.job().fingerprint()


def test_two_texts_for_one_survey_are_refused(desk):
    desk.write("2021.md", "One.")
    desk.write("2021.qmd", "Another.")
    with pytest.raises(InputError, match=r"2021\.qmd: is a second text"):
        desk.job().author()


def test_a_damaged_drawing_is_named(desk):
    desk.write("2021.md", "![Net](net.svg)")
    desk.write("net.svg", "<svg")
    with pytest.raises(RenderError, match=r"net\.svg cannot be read as a picture"):
        desk.render()


def test_a_change_to_an_included_file_or_its_picture_renders_again(desk):
    desk.write("2021.md", "{{< include more.md >}}")
    seen = set()
    for name, text in (
        ("more.md", "![A](a b.svg)"),
        ("a b.svg", SVG),
        ("a b.svg", f"{SVG} "),
        ("more.md", "B"),
    ):
        desk.write(name, text)
        seen.add(desk.job().fingerprint())
    assert len(seen) == 4


@each_renderer
def test_a_reference_doc_in_the_projects_settings_keeps_the_banner(desk, renderer):
    write_agency_document(desk.reports / "our agency.docx")
    settings = desk.reports / "_quarto.yml"
    text = settings.read_text("utf-8").replace(
        ".quarto/generated-reference.docx", '"our agency.docx"  # ours'
    )
    settings.write_text(text, "utf-8")
    desk.render(["docx"], renderer)
    assert headers(desk.run)["default"] == "Simulated dataThe Agency"
    (desk.reports / "our agency.docx").unlink()
    with pytest.raises(RenderError, match=r"_quarto\.yml line \d+: our agency\.docx was not found"):
        desk.render(["docx"], renderer)


@needs_quarto
def test_quarto_in_the_reports_folder_says_what_to_run(tmp_path):
    folder = shutil.copytree(ROOT / "reports", tmp_path / "reports")
    done = subprocess.run([shutil.which("quarto"), "render"], cwd=folder, capture_output=True, timeout=300)
    assert done.returncode
    assert b"depm run" in done.stderr
    assert not list(folder.glob("report.[hpd]*"))


@each_renderer
@pytest.mark.parametrize("title", ["2021. A year", "iv. {{< meta date >}} # 5"])
def test_a_title_is_one_line_of_text_however_it_starts(desk, renderer, title):
    desk.write("2021.md", f"---\ntitle: '{title}'\n---\n")
    assert squeezed(title) in squeezed(pdf_pages(desk.render(["pdf"], renderer))[0])
    assert Page(desk.render(["html"], renderer)).text.strip().startswith(title)


@each_renderer
def test_the_rarer_forms_that_the_manual_lists(desk, renderer):
    picture = Image.new("RGB", (60, 20), "red")
    for suffix in ("pdf", "gif", "webp", "bmp"):
        picture.save(desk.texts / f"a.{suffix}")
    blocks = [
        "---\ndate: last-modified\n---",
        '<p>See <a href="#fig-a">this</a>, <u>that</u>.</p>\n<ul><li>One</li><li>Two</li></ul>\n<hr>',
        "\\newpage",
        ":::: columns\n::: column\n![Paper](a.pdf){#fig-a}\n:::\n::: column\nBeside it.\n:::\n::::",
        "::: {layout-nrow=2}\n![Moving](a.gif)\n\n![Web][web]\n\n![Plain](a.bmp)\n:::\n\n[web]: a.webp",
    ]
    desk.write("2021.md", "\n\n".join(blocks))
    os.utime(desk.texts / "2021.md", (1e9 + 36_000, 1e9 + 36_000))
    desk.render(FORMATS, renderer)
    for kind in FORMATS:
        text = text_of(desk.run / f"report.{kind}")
        assert re.search("2001-09-09.*Seethis,that.*One.*Two.*Figure1.PaperBesideit.MovingWebPlain", text)
        assert "newpage" not in text
    assert len(list(desk.run.glob("sections/picture-*.png"))) == 4


@each_renderer
def test_a_table_keeps_its_label_beside_other_attributes(desk, renderer):
    table = "| a | b |\n|---|---|\n| one | two |\n\n"
    captions = ['First {#tbl-a tbl-colwidths="[75,25]"}', "*Second* {.striped #tbl-b}", "Of {a set}"]
    desk.write("2021.md", "".join(f"{table}: {caption}\n\n" for caption in captions) + "See @tbl-b.")
    report = desk.render(renderer=renderer)
    for text in ("Table 1. First a", "Table 2. Second a", "Of {a set}", "See Table 2."):
        assert squeezed(text) in text_of(report)
    wide, narrow = (float(re.search(r"[\d.]+", x["style"])[0]) for x in Page(report).find("col")[:2])
    assert wide / narrow == pytest.approx(3, rel=0.1)


def test_widths_for_other_columns_than_a_table_has_are_refused(desk):
    desk.write("2021.md", '| a | b |\n|---|---|\n| 1 | 2 |\n\n: Caption {tbl-colwidths="[1,2,3]"}')
    with pytest.raises(RenderError, match=r"2021\.md line 5: The option tbl-colwidths= needs one width"):
        desk.render()
