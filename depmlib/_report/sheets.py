"""A sheet of a workbook, written row by row, on which text is never taken for a formula."""

import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from depmlib._report.saved import Value

_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_NAME, _LONGEST_TEXT = 31, 32_767
_FORMULA_START = ("=", "+", "-", "@", "#")
_SHADE, _BOLD = PatternFill("solid", fgColor="FFF4D6"), Font(name="Calibri", size=11, bold=True)


@dataclass(frozen=True)
class Cell:
    """A value with a number `format`. Only a cell that says so holds a formula."""

    value: Any
    format: str = "General"
    is_formula: bool = False
    is_input: bool = False


class Sheet:
    """`row` is the number of the last row that was added."""

    def __init__(self, book: Workbook, name: str, widths: Sequence[float], banner: str | None) -> None:
        name = re.sub(r"[][:*?/\\']", "_", _UNPRINTABLE.sub("_", name))[:_LONGEST_NAME] or "_"
        taken = {title.casefold() for title in book.sheetnames}
        names = (name if n == 1 else f"{name[: _LONGEST_NAME - 4]} {n}" for n in range(1, len(taken) + 2))
        self.name, self.row = next(x for x in names if x.casefold() not in taken), 0
        self._sheet, self._table = book.create_sheet(self.name), ""
        for column, width in enumerate(widths, 1):
            self._sheet.column_dimensions[get_column_letter(column)].width = width
        self._sheet.page_setup.orientation, self._sheet.page_setup.fitToHeight = "landscape", 0
        self._sheet.sheet_properties.pageSetUpPr.fitToPage = True
        if banner:
            self._sheet.oddHeader.center.text = banner.replace("&", "&&")

    def _cell(self, content: Any, bold: bool) -> Any:
        if not bold and not isinstance(content, str | Cell):
            return content
        content = content if isinstance(content, Cell) else Cell(content)
        is_text = isinstance(content.value, str) and not content.is_formula
        cell = WriteOnlyCell(
            self._sheet, _UNPRINTABLE.sub("\ufffd", content.value) if is_text else content.value
        )
        if is_text and content.value.startswith(_FORMULA_START):
            cell.data_type, cell.quotePrefix = "s", True
        if content.format != "General":
            cell.number_format = content.format
        if content.is_input:
            cell.fill = _SHADE
        if bold:
            cell.font = _BOLD
        return cell

    def add(self, cells: Iterable[Any] = (), bold: bool = False) -> int:
        """Add a row, and return its number."""
        self._sheet.append([self._cell(content, bold) for content in cells])
        self.row += 1
        return self.row

    def fill(self, header: Sequence[str], rows: Iterable[Sequence[Value]]) -> None:
        """Make the sheet one table. Its rows are written as XML here, since openpyxl is slow on long ones."""
        self._sheet.freeze_panes = "A2"
        self.add(header, bold=True)
        quoted = f' s="{self._cell("=", False).style_id}"'
        letters = [get_column_letter(column) for column in range(1, len(header) + 1)]

        def cell(place: str, value: Value) -> str:
            if isinstance(value, str):
                style = quoted if value.startswith(_FORMULA_START) else ""
                text = escape(_UNPRINTABLE.sub("\ufffd", value[:_LONGEST_TEXT]))
                return f'<c r="{place}"{style} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
            if isinstance(value, bool):
                return f'<c r="{place}" t="b"><v>{value:d}</v></c>'
            return "" if value is None else f'<c r="{place}"><v>{value!r}</v></c>'

        lines = []
        for number, row in enumerate(rows, 2):
            cells = (cell(f"{letter}{number}", value) for letter, value in zip(letters, row, strict=True))
            lines.append(f'<row r="{number}">{"".join(cells)}</row>')
        self._table = "".join(lines)


def save(book: Workbook, sheets: Iterable[Sheet], path: Path) -> None:
    """Write the workbook, with the tables that fill these sheets."""
    book.save(frame := io.BytesIO())
    tables = {sheet._sheet.path.lstrip("/"): sheet._table for sheet in sheets}
    with zipfile.ZipFile(frame) as parts, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in parts.namelist():
            content, end = parts.read(name), b"</sheetData>"
            archive.writestr(
                name, content.replace(end, tables[name].encode() + end) if name in tables else content
            )
