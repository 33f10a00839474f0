"""Excel's present format, through openpyxl."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from xml.etree import ElementTree

from depmlib._inputs.columns.cells import Cell, Uncalculated
from depmlib._inputs.tables.files import Location, refusal
from depmlib._inputs.tables.workbooks.sheet import Merge, Rows, cell_of

_MERGE = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z0-9:$]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_STRICT = "{http://purl.oclc.org/ooxml/"
_MANY_ZEROS = 10
#: A cell's row and column, from 0.
_Place = tuple[int, int]


def _elements(archive: zipfile.ZipFile, member: str, tag: str) -> list[ElementTree.Element]:
    return ElementTree.fromstring(archive.read(member)).findall(f".//{{*}}{tag}")


def _worksheets(archive: zipfile.ZipFile) -> Iterator[tuple[ElementTree.Element, str]]:
    """Each sheet of cells, and its member of the archive. A chart can have a sheet of its own."""
    links = {x.get("Id"): x for x in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")}
    for sheet in _elements(archive, "xl/workbook.xml", "sheet"):
        link = links.get(next((value for key, value in sheet.items() if key.endswith("}id")), None))
        if link is not None and link.attrib["Type"].endswith("/worksheet"):
            target = link.attrib["Target"]
            yield sheet, target[1:] if target.startswith("/") else f"xl/{target}"


def sheets(path: Path) -> dict[str, bool]:
    with zipfile.ZipFile(path) as archive:
        found = [sheet for sheet, _ in _worksheets(archive)]
    if any(sheet.tag.startswith(_STRICT) for sheet in found):
        remedy = "Save it again as the type “Excel Workbook (*.xlsx)”, or as CSV."
        raise refusal(path.name, "it is saved as a Strict Open XML Spreadsheet, which cannot be read", remedy)
    return {sheet.get("name", ""): sheet.get("state", "visible") == "visible" for sheet in found}


def _formulas(xml: bytes) -> Iterator[tuple[_Place, ElementTree.Element]]:
    """Each cell that has a formula. Rows and cells need not say where they are."""
    from openpyxl.utils import coordinate_to_tuple

    row = 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)) if _FORMULA.search(xml) else ():
        if element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 1)), 0
            for cell in element.iterfind("{*}c"):
                column = coordinate_to_tuple(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                if cell.find("{*}f") is not None:
                    yield (row - 1, column - 1), cell
            element.clear()


def _uncalculated(xml: bytes, to_be_calculated: bool) -> dict[int, dict[int, Cell]]:
    """The formulas that were never worked out, by row and column.

    Some programs save no value for them. Others save 0, and mark the workbook `to_be_calculated` on opening;
    such a program was given true values for a column if any there is not 0. LibreOffice saves those zeros
    again without the mark, so a sheet whose many formulas all give 0 counts as marked.
    """
    lacking: dict[_Place, str] = {}
    zeros: dict[_Place, str] = {}
    columns_with_values = set()
    for place, cell in _formulas(xml):
        formula, value = cell.findtext("{*}f") or "…", cell.findtext("{*}v")
        # Only a formula that gives text can give nothing.
        if value is None or (value == "" and cell.get("t") != "str"):
            lacking[place] = formula
        elif value not in ("", "0"):
            columns_with_values.add(place[1])
        elif to_be_calculated or value == "0":
            zeros[place] = formula
    if to_be_calculated or (len(zeros) >= _MANY_ZEROS and not columns_with_values):
        lacking |= {place: formula for place, formula in zeros.items() if place[1] not in columns_with_values}
    found: dict[int, dict[int, Cell]] = {}
    for (row, column), formula in lacking.items():
        found.setdefault(row, {})[column] = Uncalculated(f"={formula}")
    return found


def _read_as_stored(place: Location, merges: list[Merge]) -> dict[int, dict[int, Cell]]:
    """Add to `merges`, and return the uncalculated formulas. openpyxl's quick reader tells of neither."""
    from openpyxl.utils import range_boundaries

    with zipfile.ZipFile(place.path) as archive:
        xml = archive.read(next(at for sheet, at in _worksheets(archive) if sheet.get("name") == place.sheet))
        options = _elements(archive, "xl/workbook.xml", "calcPr")
    for reference in _MERGE.findall(xml):
        left, top, right, bottom = range_boundaries(reference.decode())
        if top and left:
            merges.append(Merge(top - 1, left - 1, bottom, right))
    return _uncalculated(xml, any(x.get("fullCalcOnLoad") in ("1", "true") for x in options))


def rows(place: Location, merges: list[Merge]) -> Rows:
    import openpyxl

    uncalculated = _read_as_stored(place, merges)
    with (
        place.path.open("rb") as file,
        closing(openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)) as book,
    ):
        sheet = book[place.sheet]
        sheet.reset_dimensions()  # Some programs state a size that cuts the table short.
        for index, row in enumerate(sheet.iter_rows()):
            cells = ["" if x.value is None else cell_of(x.value, x.number_format or "") for x in row]
            for column, formula in uncalculated.get(index, {}).items():
                cells[column] = formula
            if cells:
                yield index, cells
