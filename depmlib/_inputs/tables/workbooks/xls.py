"""Excel's format until 2003, through xlrd."""

import datetime as dt
import io
from pathlib import Path
from typing import Any

from depmlib._inputs.columns.cells import Cell
from depmlib._inputs.tables.files import Location
from depmlib._inputs.tables.workbooks.sheet import Merge, Rows, cell_of


def _open(path: Path) -> Any:
    import xlrd

    # With no contents, xlrd would look for a file of its own.
    content = path.read_bytes() or b" "
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    return xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), **options)


def sheets(path: Path) -> dict[str, bool]:
    with _open(path) as book:
        # xlrd's only public way to a sheet's visibility loads the sheet, with a list for every empty row.
        hidden = book._sheet_visibility
        return {name: not hidden[at] for at, name in enumerate(book.sheet_names())}


def _cell(book: Any, cell: Any) -> Cell:
    import xlrd

    value = cell.value
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(value, "#ERROR"))
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return cell_of(bool(value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else value, "")
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= value < 2:
        return dt.timedelta(days=value)
    if cell.ctype == xlrd.XL_CELL_DATE and 0 < value < 1e6:
        value = xlrd.xldate_as_datetime(value, book.datemode)
    style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    return cell_of(value, (style and style.format_str) or "")


def rows(place: Location, merges: list[Merge]) -> Rows:
    with _open(place.path) as book:
        sheet = book.sheet_by_name(place.sheet)
        merges += [Merge(top, left, bottom, right) for top, bottom, left, right in sheet.merged_cells]
        for index in range(sheet.nrows):
            if sheet.row_len(index):
                kinds = enumerate(sheet.row_types(index))
                yield index, [_cell(book, sheet.cell(index, at)) if kind else "" for at, kind in kinds]
