"""The documents that each renderer makes."""

import shutil
import subprocess
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from matplotlib.figure import Figure
from pypdf import PdfReader
from report.render.render_fixture import (
    AWKWARD,
    AWKWARD_CODE,
    HASH,
    RENDERERS,
    WORD,
    Page,
    needs_quarto,
    pdf_pages,
    squeezed,
    text_of,
    word_parts,
    word_text,
    write_awkward_report,
    write_full_report,
    write_report,
)

from depmlib._report.render.engine import FORMATS, choose_renderer, render
from depmlib._report.render.programs import pandoc_path

each_format = pytest.mark.parametrize("kind", FORMATS)


@pytest.fixture(scope="module", params=RENDERERS)
def renderer(request):
    return choose_renderer(request.param)


@pytest.fixture(scope="module")
def full(renderer, tmp_path_factory):
    folder = write_full_report(tmp_path_factory.mktemp("año 2021"))
    render(folder, FORMATS, renderer)
    return folder


@pytest.fixture(scope="module")
def awkward(renderer, tmp_path_factory):
    folder = write_awkward_report(tmp_path_factory.mktemp("awkward"))
    render(folder, FORMATS, renderer)
    return folder


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*")}


@each_format
def test_references_citations_and_front_matter(full, kind):
    text = text_of(full / f"report.{kind}")
    for expected in [
        "(Figure 1, Table 1, Equation 1, Section 1.1)",
        "Ames and Bell (1983) and others (Peña et al. 2009, eq. 3)",
        "Table 1. Estimates, after Ames and Bell (1983).",
        "Figure 1. The mortality curve",
        "Table 3. Nine columns.",
        "1.1 The fit",
        "as the “method” of the survey’s authors has it (Summary)",
        "(2)",
        "1.2 × 10¹³ eggs over 5 km² at 15 °C, with β = −0.5 and χ² = 3",
        "One tow drives the result Look at station 007",
        "A given value",
        "Spring meeting, 2022",
        "Test Institute of the Sea",
    ]:
        assert squeezed(expected) in text
    assert text.count(squeezed("Ames, A. and Bell, B. 1983. Eggs at sea. Test Journal 24: 16–28.")) == 1
    assert text.count(HASH) == 48
    assert ("Onlyonline" in text) == (kind == "html")
    assert "{#" not in text
    assert "Eggsfallwithage" not in text


def test_only_the_documents_are_added(full, tmp_path):
    assert files_in(full) - files_in(write_full_report(tmp_path)) == {f"report.{kind}" for kind in FORMATS}


def test_html_is_one_offline_file(full):
    page = Page(full / "report.html")
    assert page.find("html")[0]["lang"] == "en-GB"
    assert not page.find("script") + page.find("link")
    (image,) = page.find("img")
    assert image["src"].startswith("data:image/png;base64,")
    assert image["alt"] == "Eggs fall with age"
    assert sum(maths.get("display") == "block" for maths in page.find("math")) == 2
    targets = {f"#{attributes.get('id')}" for _, attributes in page.elements}
    assert {link["href"] for link in page.find("a")} - targets == {"notebooks/01.html"}


def test_pdf_pages(full):
    pages = pdf_pages(full / "report.pdf")
    assert "Summary" in pages[0]
    assert "Methods" not in pages[0]
    for number, page in enumerate(pages, start=1):
        assert "Simulated data" in page
        assert f"{number}/{len(pages)}" in squeezed(page)
    with_rows = [page for page in pages if ".csv" in page]
    assert len(with_rows) > 1
    assert all("FileDigestRemark" in squeezed(page) for page in with_rows)
    box = PdfReader(full / "report.pdf").pages[0].mediabox
    assert (round(box.width), round(box.height)) == (595, 842)


def test_a_hash_wraps_in_a_narrow_pdf_column(full):
    (page,) = [page for page in pdf_pages(full / "report.pdf") if "Nine columns" in page]
    table = page[page.index("Nine columns") : page.index("eggs:")]
    assert HASH in squeezed(table)
    assert HASH[:40] not in table
    assert "1,377,000" in table


def test_a_row_taller_than_the_page_loses_nothing(tmp_path):
    rows = " ".join(f"n{row}" for row in range(1500))
    write_report(tmp_path, f"| a | b |\n|--------|--|\n| x | {rows} |")
    render(tmp_path, ["pdf"], choose_renderer("builtin"))
    pages = pdf_pages(tmp_path / "report.pdf")
    assert [word for page in pages for word in page.split() if word in rows.split()] == rows.split()
    assert max(len(page.splitlines()) for page in pages) < 80


def test_word_has_real_tables_equations_and_captions(full):
    document = word_parts(full / "report.docx")["word/document.xml"]
    styles = [style.get(f"{WORD}val") for style in document.iter(f"{WORD}tblStyle")]
    assert styles.count("Table") == len(document.findall(f".//{WORD}tblHeader")) == 3
    assert len(document.findall(".//{*}oMathPara")) == 2
    assert [picture.get("descr") for picture in document.findall(".//{*}docPr")] == ["Eggs fall with age"]
    fields = [field.get(f"{WORD}instr").split()[1] for field in document.iter(f"{WORD}fldSimple")]
    assert fields == ["Figure", "Table", "Table", "Table"]
    bookmarks = {mark.get(f"{WORD}name") for mark in document.iter(f"{WORD}bookmarkStart")}
    anchors = {link.get(f"{WORD}anchor") for link in document.iter(f"{WORD}hyperlink")}
    assert len(anchors) == 7
    assert anchors <= bookmarks
    assert all(cell[-1].tag != f"{WORD}tcPr" for cell in document.iter(f"{WORD}tc"))
    assert document.find(f".//{WORD}pgSz").get(f"{WORD}w") == "11906"
    assert headers(full)["default"] == "Simulated dataAnchovy 2021"


def headers(folder):
    """The text of the header that each kind of page gets."""
    parts = word_parts(folder / "report.docx")
    files = {link.get("Id"): link.get("Target") for link in parts["word/_rels/document.xml.rels"]}
    found = {}
    for reference in parts["word/document.xml"].iter(f"{WORD}headerReference"):
        (link,) = [value for name, value in reference.items() if name.endswith("}id")]
        found[reference.get(f"{WORD}type")] = word_text(parts[f"word/{files[link]}"])
    return found


def write_agency_document(path):
    """US Letter with a title page, a header set in an earlier section, and Spanish style identifiers."""
    command = [pandoc_path(), "--output", path, "--print-default-data-file", "reference.docx"]
    subprocess.run(command, check=True, timeout=60)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    names = f'xmlns:w="{WORD[1:-1]}" xmlns:r="{office}"'
    parts["word/header1.xml"] = f"<w:hdr {names}><w:p><w:r><w:t>The Agency</w:t></w:r></w:p></w:hdr>"
    parts["word/_rels/document.xml.rels"] = parts["word/_rels/document.xml.rels"].replace(
        "</Relationships>",
        f'<Relationship Id="rId77" Type="{office}/header" Target="header1.xml"/></Relationships>',
    )
    parts["word/document.xml"] = (
        f"<w:document {names}><w:body><w:p><w:pPr><w:sectPr>"
        '<w:headerReference w:type="default" r:id="rId77"/></w:sectPr></w:pPr></w:p>'
        '<w:sectPr w:rsidR="00A1"><w:pgSz w:w="12240" w:h="15840"/><w:titlePg/></w:sectPr>'
        "</w:body></w:document>"
    )
    parts["word/styles.xml"] = (
        f"<w:styles {names}>"
        '<w:style w:type="paragraph" w:styleId="Texto"><w:name w:val="Body Text"/></w:style>'
        '<w:style w:type="paragraph" w:styleId="Ttulo1"><w:name w:val="heading 1"/></w:style></w:styles>'
    )
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)


def test_an_agency_document_keeps_its_look_and_gains_the_banner(renderer, tmp_path):
    write_report(tmp_path, "# Results\n\nText.", banner="Simulated data")
    write_agency_document(tmp_path / "style" / "reference.docx")
    render(tmp_path, ["docx"], renderer)
    banner = "Simulated data"
    assert headers(tmp_path) == {"default": f"{banner}The Agency", "first": banner, "even": banner}
    parts = word_parts(tmp_path / "report.docx")
    assert parts["word/document.xml"].find(f".//{WORD}pgSz").get(f"{WORD}w") == "12240"
    styles = {style.get(f"{WORD}styleId"): style for style in parts["word/styles.xml"]}
    used = {style.get(f"{WORD}val") for style in parts["word/document.xml"].iter(f"{WORD}pStyle")}
    assert "Ttulo1" in used
    assert used <= styles.keys()
    assert styles["FirstParagraph"].find(f"{WORD}basedOn").get(f"{WORD}val") == "Texto"


@each_format
def test_text_stays_text(awkward, kind):
    text = text_of(awkward / f"report.{kind}")
    places = "title subtitle date banner author heading prose head cell table figure callout"
    assert [place for place in places.split() if squeezed(place + AWKWARD) not in text] == []
    assert squeezed(f"prose {AWKWARD} {AWKWARD}") in text
    assert squeezed(f"code {AWKWARD_CODE}") in text


def test_alt_text_and_the_browser_tab_stay_text(awkward):
    page = Page(awkward / "report.html")
    assert not page.find("script")
    assert page.text.strip().startswith(f"title {AWKWARD}\n")
    picture = word_parts(awkward / "report.docx")["word/document.xml"].find(".//{*}docPr")
    objects = PdfReader(awkward / "report.pdf").trailer["/Root"]["/StructTreeRoot"]
    assert page.find("img")[0]["alt"] == picture.get("descr") == f"alt {AWKWARD}"
    assert f"alt {AWKWARD}" in pdf_alt_texts(objects)


def pdf_alt_texts(node):
    node = node.get_object()
    if isinstance(node, dict):
        return [node.get("/Alt"), *(pdf_alt_texts(node["/K"]) if "/K" in node else [])]
    return [text for child in node for text in pdf_alt_texts(child)] if isinstance(node, list) else []


def test_threads_render_different_folders_at_once(tmp_path):
    folders = [write_report(tmp_path / name, f"Survey {name}.") for name in "abc"]
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda folder: render(folder, FORMATS, choose_renderer("builtin")), folders))
    for folder in folders:
        assert all(f"Survey{folder.name}." in text_of(folder / f"report.{kind}") for kind in FORMATS)


@needs_quarto
def test_quarto_renders_the_folder_by_itself(tmp_path):
    write_full_report(tmp_path)
    subprocess.run([shutil.which("quarto"), "render"], cwd=tmp_path, check=True, timeout=300)
    assert all("Simulateddata" in text_of(tmp_path / f"report.{kind}") for kind in FORMATS)


def test_symbols_that_typst_has_renamed(tmp_path):
    write_report(tmp_path, r"$a \cap b \otimes c \odot d \bigcap e$")
    render(tmp_path, ["pdf"], choose_renderer("builtin"))
    assert set("∩⊗⊙⋂") <= set(text_of(tmp_path / "report.pdf"))


def test_a_tall_picture_is_fitted_to_the_word_page(tmp_path):
    write_report(tmp_path, "![Tall](figures/tall.png){width=100%}")
    Figure(figsize=(6.5, 14)).savefig(tmp_path / "figures" / "tall.png")
    render(tmp_path, ["docx"], choose_renderer("builtin"))
    size = word_parts(tmp_path / "report.docx")["word/document.xml"].find(".//{*}extent")
    width_mm, height_mm = (int(size.get(side)) / 36000 for side in ("cx", "cy"))
    assert (width_mm, height_mm) == pytest.approx((215 * 6.5 / 14, 215), abs=0.5)


def test_in_word_a_power_of_a_bracket_has_the_whole_bracket_as_its_base(tmp_path):
    write_report(tmp_path, r"$(a + (b - c)^2)^3 + \left(d\right)^2 + f(g)$")
    render(tmp_path, ["docx"], choose_renderer("builtin"))
    powers = word_parts(tmp_path / "report.docx")["word/document.xml"].findall(".//{*}sSup")
    bases = [squeezed("".join(power.find("{*}e/{*}d").itertext())) for power in powers]
    assert bases == ["a+b−c2", "b−c", "d"]
