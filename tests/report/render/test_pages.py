"""Executed notebooks as HTML pages."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from report.render.render_fixture import Page

from depmlib._report.render.pages import write_notebook_page
from depmlib._shared.errors import RenderError

SCRIPT = "<script>alert(1)</script>"


def page_of(folder, cells, banner=None):
    nbformat.write(new_notebook(cells=cells), folder / "01_eggs.ipynb")
    path = write_notebook_page(folder / "01_eggs.ipynb", banner)
    assert path == folder / "01_eggs.html"
    return Page(path)


def test_every_kind_of_cell_and_output_shows_in_order(tmp_path):
    outputs = [
        new_output("stream", text="printed\n"),
        new_output("execute_result", {"text/plain": "42"}),
        new_output(
            "display_data", {"text/html": "<table><tr><td>frame</td></tr></table>", "text/plain": "no"}
        ),
        new_output("display_data", {"text/markdown": "**bold**"}),
        new_output("display_data", {"image/png": "AAAA\n", "text/plain": "A curve"}),
        new_output("error", ename="KeyError", evalue="x", traceback=["\x1b[31mKeyError\x1b[0m: x"]),
    ]
    cells = [new_markdown_cell("# Eggs\n$$P_0 e^{-Zt}$$"), new_code_cell("import os", outputs=outputs)]
    page = page_of(tmp_path, cells, "Simulated data")
    shown = ["Simulated data", "Eggs", "import os", "printed", "42", "frame", "bold", "KeyError: x"]
    places = [page.text.rindex(text) for text in shown]
    assert places == sorted(places)
    assert page.find("math")[0]["display"] == "block"
    assert page.find("img") == [{"alt": "A curve", "src": "data:image/png;base64,AAAA"}]
    assert {"class": "kn"} in page.find("span")
    assert page.find("td")
    assert page.find("strong")


def test_what_the_survey_did_not_use_is_left_out_with_its_prose(tmp_path):
    unused = [new_output("display_data", {"text/plain": "Not used"}, metadata={"depm": "unused"})]
    cells = [
        *map(new_markdown_cell, ("Title", "Stages")),
        new_code_cell("by_stage", outputs=unused),
        new_markdown_cell("Cohorts"),
        new_code_cell("by_glm", outputs=unused),
        new_code_cell("by_nls"),
        new_markdown_cell("Closing"),
    ]
    assert page_of(tmp_path, cells).text.split()[-4:] == ["Title", "Cohorts", "by_nls", "Closing"]


def test_a_link_to_an_estimate_lands_above_the_code_that_computed_it(tmp_path):
    outputs = [
        new_output("display_data", {"text/html": f'<p id="estimate-{x}" class="a">{x}</p>'}) for x in "WF"
    ]
    page = page_of(tmp_path, [new_code_cell("first"), new_code_cell("second", outputs=outputs)])
    marks = [attributes.get("id") or attributes.get("class") for _, attributes in page.elements]
    marks = [mark for mark in marks if mark in ("cell", "source", "estimate-W", "estimate-F")]
    assert marks == ["cell", "source", "cell", "estimate-W", "estimate-F", "source"]


def test_text_stays_text(tmp_path):
    outputs = [new_output("stream", text=SCRIPT), new_output("display_data", {"text/markdown": SCRIPT})]
    page = page_of(
        tmp_path, [new_markdown_cell(SCRIPT), new_code_cell(f"'{SCRIPT}'", outputs=outputs)], SCRIPT
    )
    assert page.text.count(SCRIPT) == 5
    assert not page.find("script")
    assert any("default-src 'none'" in meta.get("content", "") for meta in page.find("meta"))


def test_an_open_fence_or_a_bad_formula_spoils_no_other_cell(tmp_path):
    page = page_of(tmp_path, [new_markdown_cell(text) for text in ("```\nopen", r"$\nosuch$", "# Next")])
    assert r"\nosuch" in page.text
    assert page.find("h1")


def test_papermills_note_of_a_failure_shows_without_its_markup(tmp_path):
    note = '<span style="color:red;">An Exception was encountered at \'<a href="#x">In [2]</a>\'.</span>'
    page = page_of(tmp_path, [new_markdown_cell(note, metadata={"tags": ["papermill-error-cell-tag"]})])
    assert "An Exception was encountered at 'In [2]'." in page.text


def test_a_notebook_without_markdown(tmp_path):
    assert "x = 1" in page_of(tmp_path, [new_code_cell("x = 1")]).text


def test_a_file_that_is_no_notebook(tmp_path):
    (tmp_path / "a.ipynb").write_text("{", encoding="utf-8")
    with pytest.raises(RenderError, match=r"a\.ipynb cannot be read"):
        write_notebook_page(tmp_path / "a.ipynb", None)
