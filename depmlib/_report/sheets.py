"""A workbook's sheets, on which text is never taken for a formula, and a formula has its result stored."""

import io
import math
import operator
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell

from depmlib._shared.numbers import unknown

_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_NAME = 31
_FORMULA_START = ("=", "+", "-", "@", "#")
#: How tightly each operator binds, and what it does. A cell's name or a number binds most tightly of all.
_OPERATORS: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "+": (1, operator.add),
    "-": (1, operator.sub),
    "*": (2, operator.mul),
    "/": (2, operator.truediv),
    "^": (3, math.pow),
}
_TIGHTEST = 4


@dataclass(frozen=True)
class Formula:
    """Arithmetic on these makes a spreadsheet's formula and its result together. An unknown one is NaN.

    >>> result = (Formula("A1", 3.0) + 1) / Formula("A2", 2.0) ** 2
    >>> result.text, result.value
    ('(A1+1)/A2^2', 1.0)
    """

    text: str
    value: float
    binding: int = _TIGHTEST

    def _with(self, sign: str, other: "Formula | float") -> "Formula":
        binding, operation = _OPERATORS[sign]
        if not isinstance(other, Formula):
            other = Formula(repr(other).removesuffix(".0"), other)
        left = self.text if self.binding >= binding else f"({self.text})"
        right = other.text if other.binding > binding else f"({other.text})"
        try:
            value = operation(self.value, other.value)
        except (ArithmeticError, ValueError):
            value = math.nan
        return Formula(f"{left}{sign}{right}", value, binding)

    def __add__(self, other: "Formula | float") -> "Formula":
        return self._with("+", other)

    def __sub__(self, other: "Formula | float") -> "Formula":
        return self._with("-", other)

    def __mul__(self, other: "Formula | float") -> "Formula":
        return self._with("*", other)

    def __truediv__(self, other: "Formula | float") -> "Formula":
        return self._with("/", other)

    def __pow__(self, other: "Formula | float") -> "Formula":
        return self._with("^", other)

    def sqrt(self) -> "Formula":
        return Formula(f"SQRT({self.text})", (self**0.5).value)


class Book:
    """`banner` is printed at the top of every page."""

    def __init__(self, banner: str | None) -> None:
        self._content, self._banner = io.BytesIO(), banner
        self._book = Workbook(self._content, {"in_memory": True, "nan_inf_to_errors": True})
        self._book.set_properties({"author": "depmlib"})
        self._formats: dict[Any, Any] = {}
        self._names_taken = {"history"}  # Excel keeps this one for itself.

    def format(self, look: dict[str, Any]) -> Any:
        key = tuple(look.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(look)
        return self._formats[key]

    def _free_name(self, wanted: str) -> str:
        name = stem = re.sub(r"[][:*?/\\']", "_", _UNPRINTABLE.sub("_", wanted))[:_LONGEST_NAME] or "_"
        number = 1
        while name.casefold() in self._names_taken:
            number += 1
            name = f"{stem[: _LONGEST_NAME - 4]} {number}"
        self._names_taken.add(name.casefold())
        return name

    def add_sheet(self, name: str, widths: Sequence[float]) -> "Sheet":
        sheet = self._book.add_worksheet(self._free_name(name))
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        if self._banner:
            sheet.set_header("&C" + self._banner.replace("&", "&&"))
        return Sheet(self, sheet)

    def save(self, path: Path) -> None:
        self._book.close()
        path.write_bytes(self._content.getvalue())


class Sheet:
    """Written row by row. A cell's `look` is any of XlsxWriter's format properties, such as `bold`."""

    def __init__(self, book: Book, sheet: Any) -> None:
        self._book, self._sheet, self.name = book, sheet, sheet.name
        self._row = -1

    def _write(self, column: int, content: Any, look: dict[str, Any]) -> None:
        if isinstance(content, str) and content.startswith(_FORMULA_START):
            look = look | {"quote_prefix": True}  # It then stays text when someone edits the cell.
        style = self._book.format(look) if look else None
        if isinstance(content, str):
            self._sheet.write_string(self._row, column, _UNPRINTABLE.sub("\ufffd", content), style)
        elif isinstance(content, bool):
            self._sheet.write_boolean(self._row, column, content, style)
        elif not isinstance(content, Formula):
            self._sheet.write_number(self._row, column, content, style)
        elif math.isnan(content.value):  # An unknown value is text, and arithmetic on text is an error.
            otherwise = unknown().replace('"', '""')
            text = f'=IFERROR({content.text},"{otherwise}")'
            self._sheet.write_formula(self._row, column, text, style, unknown())
        else:
            self._sheet.write_formula(self._row, column, f"={content.text}", style, content.value)

    def add(self, cells: Iterable[Any] = (), **look: Any) -> None:
        """Start a new row with these cells. None leaves one empty."""
        self._row += 1
        for column, content in enumerate(cells):
            if content is not None and content != "":
                self._write(column, content, look)

    def put(self, column: int, content: Formula | float | str | None, **look: Any) -> Formula:
        """Fill a cell of the last row, and return it for use in formulas. None is an unknown value."""
        self._write(column, unknown() if content is None else content, look)
        value = content.value if isinstance(content, Formula) else content
        number = float(value) if isinstance(value, int | float) else math.nan
        return Formula(xl_rowcol_to_cell(self._row, column), number)

    def fill(self, header: Sequence[str], rows: Iterable[Iterable[Any]]) -> None:
        """Make the sheet one table."""
        self._sheet.freeze_panes(1, 0)
        self.add(header, bold=True)
        for row in rows:
            self.add(row)
