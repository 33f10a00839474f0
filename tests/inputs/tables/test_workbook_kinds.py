"""Workbooks that programs write: formulas never calculated, charts, Strict Open XML, and far cells."""

import struct
import zipfile

import pytest
import xlrd
import xlsxwriter

from depmlib._inputs.columns import limits


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in content for content in members.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content.replace(old, new))


def with_formulas(folder, header="count", values=(0, 0), chart=False):
    """As XlsxWriter saves them: with the values that it is given, and marked to be calculated on opening."""
    path = folder.path / "eggs.xlsx"
    with xlsxwriter.Workbook(path) as book:
        if chart:
            bars = book.add_chart({"type": "bar"})
            bars.add_series({"values": "=Data!$B$2:$B$3"})
            book.add_chartsheet("Chart").set_chart(bars)
        sheet = book.add_worksheet("Data")
        sheet.write_row(0, 0, ["age_h", header])
        for row, value in enumerate(values, 1):
            sheet.write(row, 0, 24 * row)
            sheet.write_formula(row, 1, f"=A{row + 1}/8", None, value)
    return path


@pytest.mark.parametrize("header", ["count", "station", "stage", "QC"])
def test_formulas_that_were_never_calculated_are_refused_wherever_they_are_read(folder, header):
    with_formulas(folder, header)
    where = {"QC": {"not": "bad"}} if header == "QC" else {}
    (problem,) = folder.refusal("eggs", where=where, invalid_rows="drop").problems
    assert (problem.row, problem.column, problem.value) == (2, header, "=A2/8")
    assert "no saved value (2 rows in all)" in problem.message and "save it again" in problem.remedy


def test_and_so_are_those_of_openxlsx_which_have_no_value_and_no_mark(folder):
    path = with_formulas(folder)
    rewritten(path, b' fullCalcOnLoad="1"', b"")
    assert folder.frame("eggs")["count"].tolist() == [0, 0], "a spreadsheet worked these zeros out"
    rewritten(path, b"><f>", b' t="str"><f>')
    rewritten(path, b"<v>0</v>", b"<v></v>")
    assert folder.frame("eggs")["count"].isna().all(), "and these gave empty text"
    rewritten(path, b"<v></v>", b"")
    assert "no saved value" in str(folder.refusal("eggs"))


def test_and_so_are_zeros_that_libreoffice_saved_again_without_calculating(folder):
    rewritten(with_formulas(folder, values=[0] * 10), b' fullCalcOnLoad="1"', b"")
    assert "Ctrl+Shift+F9" in str(folder.refusal("eggs"))
    rewritten(with_formulas(folder, values=[0] * 10 + [4]), b' fullCalcOnLoad="1"', b"")
    assert folder.frame("eggs")["count"].sum() == 4


def test_formulas_with_values_and_those_that_are_not_read_do_no_harm(folder):
    with_formulas(folder, values=(3, 0))
    assert folder.frame("eggs")["count"].tolist() == [3, 0]
    with_formulas(folder, header="Check")
    assert folder.frame("eggs")["age_h"].tolist() == [24, 48]


def test_a_chart_sheet_is_passed_over(folder):
    with_formulas(folder, values=(3, 6), chart=True)
    assert folder.frame("eggs")["count"].tolist() == [3, 6]


def test_strict_open_xml_is_named(folder):
    usual, strict = b"schemas.openxmlformats.org/spreadsheetml/2006/", b"purl.oclc.org/ooxml/spreadsheetml/"
    rewritten(with_formulas(folder), usual, strict)
    assert "Strict Open XML" in str(folder.refusal("eggs"))


def sparse_xls(sheets):
    """The records of an Excel 97 workbook whose sheets each have one number, in the last cell."""

    def record(kind, content=b""):
        return struct.pack("<HH", kind, len(content)) + content

    def opening(part):
        return record(0x809, struct.pack("<HHHHII", 0x600, part, 0, 1997, 0, 0))

    def listing(at, position):
        return record(0x85, struct.pack("<IBBBB", position, 0, 0, 4, 0) + b"S%03d" % at)

    sheet = opening(0x10) + record(0x203, struct.pack("<HHHd", 65535, 255, 0, 1.0)) + record(0xA)
    start = len(opening(5) + listing(0, 0) * sheets + record(0xA))
    listed = b"".join(listing(at, start + at * len(sheet)) for at in range(sheets))
    return opening(5) + listed + record(0xA) + sheet * sheets


def test_no_sheet_of_a_sparse_xls_is_loaded_to_find_a_table(folder, monkeypatch):
    (folder.path / "eggs.xls").write_bytes(sparse_xls(200))
    monkeypatch.setattr(xlrd.book.Book, "get_sheet", lambda *_: pytest.fail("a sheet was loaded"))
    assert "the limit on sheets to search is 10" in str(folder.refusal("eggs"))
    assert "the table fish is missing" in str(folder.refusal("fish"))


def test_far_cells_count_towards_the_limit_though_they_are_empty(folder, monkeypatch):
    with xlsxwriter.Workbook(folder.path / "eggs.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["count", *range(20)])
        for row in range(20):
            sheet.write_blank(row, 16_383, None, book.add_format({"bold": True}))
    assert len(folder.frame("eggs")) == 20
    monkeypatch.setattr(limits, "MAX_CELLS", 100_000)
    assert "100,000 cells" in str(folder.refusal("eggs"))
