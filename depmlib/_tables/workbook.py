"""Turn a workbook's sheet into rows of cells."""

import datetime as dt
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from depmlib._columns import limits
from depmlib._columns.cells import Cell, Numeric
from depmlib._errors import InputError
from depmlib._tables.locate import SAVE_AGAIN, TRIM, Location, refusal

_PADDED = re.compile(r"(0+)(?:\.(0+))?")


def _numeric(value: float, number_format: str) -> Numeric:
    """A number, named as the sheet shows it where its format only adds zeros (007, 90.30)."""
    if padded := _PADDED.fullmatch(number_format):
        decimals = len(padded[2] or "")
        text = f"{value:0{len(padded[1]) + decimals + bool(decimals)}.{decimals}f}"
        if float(text) == value:
            return Numeric(float(value), text)
    return Numeric(float(value), str(value) if isinstance(value, int) else f"{value:.15g}")


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _numeric(value, cell.number_format or "")
    if isinstance(value, dt.time):
        return dt.datetime.combine(dt.date.min, value) - dt.datetime.min
    if isinstance(value, dt.datetime) and value.time() == dt.time() and "h" not in cell.number_format.lower():
        return value.date()
    return value if isinstance(value, dt.date | dt.timedelta) else str(value)


def _sheet_rows(place: Location, formulas: bool) -> Iterator[tuple[Any, ...]]:
    import openpyxl

    with place.path.open("rb") as file:
        book = openpyxl.load_workbook(file, read_only=True, data_only=not formulas, keep_links=False)
        with closing(book):
            sheet = book[place.sheet]
            sheet.reset_dimensions()  # Some programs state a size that cuts the table short.
            yield from sheet.iter_rows()


def _read(place: Location) -> list[list[Cell]]:
    from openpyxl.cell.read_only import EMPTY_CELL

    rows: list[list[Cell]] = []
    cells, hollow = 0, []
    for row in _sheet_rows(place, formulas=False):
        cells += len(row)
        if len(rows) >= limits.MAX_ROWS or cells > limits.MAX_CELLS:
            limit = f"{limits.MAX_ROWS:,} rows or {limits.MAX_CELLS:,} cells"
            raise refusal(place.label, f"the sheet has more than the limit of {limit}", TRIM)
        hollow += [
            (len(rows), index)
            for index, cell in enumerate(row)
            if cell.value is None and cell is not EMPTY_CELL and cell.data_type == "n"
        ]
        rows.append([_cell(cell) for cell in row])
    # A formula that was never calculated looks blank. Put its text there, to be refused if it is read.
    if places := set(hollow):
        for number, row in enumerate(_sheet_rows(place, formulas=True)):
            for index, cell in enumerate(row):
                if cell.data_type == "f" and (number, index) in places:
                    rows[number][index] = cell.value if isinstance(cell.value, str) else "=…"
    return rows


def read_sheet(place: Location) -> list[list[Cell]]:
    """Every row of the sheet, from row 1. Formulas give the values that were saved with them."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which are not read.
            return _read(place)
    except (InputError, OSError):
        raise
    except Exception as error:  # A damaged workbook fails inside openpyxl in any number of ways.
        raise refusal(place.label, f"the sheet cannot be read ({error})", SAVE_AGAIN) from None
