"""Workbooks of any format as rows of cells. A format's library is imported only to read a sheet."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

from depmlib._inputs.columns import limits
from depmlib._inputs.columns.cells import Cell, text_of
from depmlib._inputs.tables.files import SAVE_AGAIN, TRIM, Location, check_size, refusal
from depmlib._inputs.tables.workbooks import ods, xls, xlsx
from depmlib._inputs.tables.workbooks.sheet import Merge
from depmlib._shared.errors import InputError

#: Each module has `sheets(path)` and `rows(place, merges)`, which adds to `merges` as it goes.
FORMATS: dict[str, ModuleType] = {".xlsx": xlsx, ".xlsm": xlsx, ".xls": xls, ".ods": ods}


@contextmanager
def _reading(label: str, message: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which are not read.
            yield
    except (InputError, OSError):
        raise
    except Exception as error:  # A damaged workbook fails inside its library in any number of ways.
        raise refusal(label, f"{message} ({error})", SAVE_AGAIN) from None


def sheets(path: Path) -> dict[str, bool]:
    """A workbook's sheets, and whether each is visible."""
    check_size(path)
    with _reading(path.name, "this is not a workbook that can be read"):
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                # zipfile never unpacks more than a member's stated size.
                size, limit = sum(x.file_size for x in archive.infolist()), limits.MAX_UNPACKED_BYTES
            if size > limit:
                raise refusal(path.name, f"it unpacks to {size:,} bytes, and the limit is {limit:,}", TRIM)
        found: dict[str, bool] = FORMATS[path.suffix.lower()].sheets(path)
    return found


def _filled_rows(place: Location, merges: list[Merge]) -> Iterator[tuple[int, list[Cell]]]:
    """Each row that holds something, with its index, and without the empty cells at its end.

    Empty cells count towards the limits, as it takes as long to pass over them.
    """
    cells = 0
    for index, row in FORMATS[place.path.suffix.lower()].rows(place, merges):
        cells += len(row)
        empty = row.count("") == len(row)
        _check_limits(place, 0 if empty else index + 1, cells)
        if not empty:
            width = next(at for at in range(len(row), 0, -1) if row[at - 1] != "")
            yield index, row[:width]


def is_empty(place: Location) -> bool:
    with _reading(place.label, "the sheet cannot be read"):
        return next(_filled_rows(place, []), None) is None


def _check_limits(place: Location, rows: int, cells: int) -> None:
    if rows > limits.MAX_ROWS or cells > limits.MAX_CELLS:
        limit = f"{limits.MAX_ROWS:,} rows or {limits.MAX_CELLS:,} cells"
        raise refusal(place.label, f"the sheet has more than the limit of {limit}", TRIM)


def _fill(place: Location, rows: list[list[Cell]], merges: list[Merge]) -> None:
    """Give a merged cell's value to its whole range. A title or note across a row of its own stays one."""
    cells, width = sum(map(len, rows)), max(map(len, rows), default=0)
    for top, left, bottom, right in merges:
        if top >= len(rows) or left >= len(rows[top]) or (value := rows[top][left]) == "":
            continue
        if right - left > 1 and sum(bool(text_of(cell)) for cell in rows[top]) == 1:
            continue
        right = min(right, max(width, left + 100))
        cells += (min(bottom, len(rows)) - top) * right
        _check_limits(place, len(rows), cells // 2)
        for row in rows[top:bottom]:
            row += [""] * (right - len(row))
            row[left:right] = [value] * (right - left)


def read_sheet(place: Location) -> list[list[Cell]]:
    """The rows from row 1 to the last that holds something. A formula gives its saved value."""
    rows: list[list[Cell]] = []
    merges: list[Merge] = []
    with _reading(place.label, "the sheet cannot be read"):
        for index, row in _filled_rows(place, merges):
            rows += [*([] for _ in range(index - len(rows))), row]
    _fill(place, rows, merges)
    return rows
