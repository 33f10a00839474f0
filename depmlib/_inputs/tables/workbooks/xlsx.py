"""Excel's present format, through openpyxl."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from depmlib._inputs.tables.files import Location
from depmlib._inputs.tables.workbooks.sheet import Merge, Rows, cell_of

_MERGE = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z0-9:$]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")


def _elements(archive: zipfile.ZipFile, member: str, tag: str) -> list[ElementTree.Element]:
    return ElementTree.fromstring(archive.read(member)).findall(f".//{{*}}{tag}")


def sheets(path: Path) -> dict[str, bool]:
    with zipfile.ZipFile(path) as archive:
        found = _elements(archive, "xl/workbook.xml", "sheet")
    return {sheet.get("name", ""): sheet.get("state", "visible") == "visible" for sheet in found}


def _xml(place: Location) -> bytes:
    """The sheet as it is stored. openpyxl tells of merged cells only if it loads the whole workbook."""
    with zipfile.ZipFile(place.path) as archive:
        sheet = next(
            x for x in _elements(archive, "xl/workbook.xml", "sheet") if x.get("name") == place.sheet
        )
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
        target = next(x.attrib["Target"] for x in links if x.get("Id") == link)
        return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")


def _stored_rows(place: Location, formulas: bool) -> Iterator[tuple[Any, ...]]:
    import openpyxl

    with place.path.open("rb") as file:
        book = openpyxl.load_workbook(file, read_only=True, data_only=not formulas, keep_links=False)
        with closing(book):
            sheet = book[place.sheet]
            sheet.reset_dimensions()  # Some programs state a size that cuts the table short.
            yield from sheet.iter_rows()


def rows(place: Location, merges: list[Merge]) -> Rows:
    from openpyxl.utils import range_boundaries

    xml = _xml(place)
    for reference in _MERGE.findall(xml):
        left, top, right, bottom = range_boundaries(reference.decode())
        if top and left:
            merges.append(Merge(top - 1, left - 1, bottom, right))
    # A formula that was never calculated looks blank. Put its text there, to be refused if it is read.
    formulas = {
        (index, at): cell.value if isinstance(cell.value, str) else "=…"
        for index, row in enumerate(_stored_rows(place, formulas=True) if _FORMULA.search(xml) else ())
        for at, cell in enumerate(row)
        if cell.data_type == "f"
    }
    del xml
    for index, row in enumerate(_stored_rows(place, formulas=False)):
        cells = [
            formulas.get((index, at), "")
            if cell.value is None and cell.data_type == "n"
            else cell_of(cell.value, cell.number_format or "")
            for at, cell in enumerate(row)
        ]
        yield index, cells
