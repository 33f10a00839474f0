"""A file's rows under its header, whatever is above or around them."""

from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass, field

from depmlib._inputs.columns import limits
from depmlib._inputs.columns.cells import Cell, fold, text_of
from depmlib._inputs.params.sources import TableSource
from depmlib._inputs.tables import textfile
from depmlib._inputs.tables.files import R_DATA, Location, refusal, unreadable
from depmlib._inputs.tables.header import read_header
from depmlib._inputs.tables.numbers import readings
from depmlib._inputs.tables.wording import warning
from depmlib._inputs.tables.workbooks import read_sheet
from depmlib._shared.errors import Problem

Rows = Sequence[Sequence[Cell]]


@dataclass
class Grid:
    """The rows that are not empty, each at least as long as the header."""

    label: str
    header: list[str]
    header_row: int
    delimiter: str | None
    assumed_encoding: bool
    #: What else the header says of each column, as in a second row or the row of units.
    notes: list[list[str]]
    units_row: int | None
    rows: list[Sequence[Cell]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def positions(self, header: str) -> list[int]:
        """The columns with this header: as spelt if there are any, else in any case and spacing."""
        exact = [index for index, name in enumerate(self.header) if name == header]
        return exact or self.alike(header)

    def alike(self, header: str) -> list[int]:
        """The columns with this header in any case and spacing."""
        wanted = fold(header)
        return [index for index, name in enumerate(self.header) if name and fold(name) == wanted]


def _best_header(rows: Rows, expected: Set[str], stated: int | None) -> tuple[tuple[int, int], int]:
    """The score and index of the first row that names the most columns, else of the fullest row."""
    best, index = (0, 0), 0
    candidates = range(len(rows))
    for at in candidates[: limits.HEADER_ROWS] if stated is None else candidates[stated - 1 : stated]:
        names = set(map(fold, rows[at])) - {""}
        if (score := (len(names & expected), len(names))) > best:
            best, index = score, at
        if best[0] >= 2 and at >= index + 10:
            break
    return best, index


def _filled(row: Sequence[Cell]) -> bool:
    return any(map(text_of, row))


def _check_shape(grid: Grid, table: str, confirmed: bool, multiline: bool) -> None:
    """Find the rows whose cells may have slipped into the wrong columns."""
    width, mark = len(grid.header), grid.delimiter
    named = max(index for index, name in enumerate(grid.header) if name) + 1
    lengths = set(map(len, grid.rows))

    def failing(test: Callable[[Sequence[Cell]], bool]) -> list[int]:
        return [number for number, row in zip(grid.numbers, grid.rows, strict=True) if test(row)]

    def refuse(test: Callable[[Sequence[Cell]], bool], message: str, remedy: str) -> None:
        if numbers := failing(test):
            more = f" ({len(numbers):,} rows in all)" if len(numbers) > 1 else ""
            grid.problems.append(Problem(grid.label, message + more, remedy, numbers[0]))

    def warn(key: str, test: Callable[[Sequence[Cell]], bool]) -> None:
        if numbers := failing(test):
            grid.warnings.append(
                warning(key, grid.label, table, row=numbers[0], rows=len(numbers), width=named)
            )

    if mark is not None and lengths != {width}:
        # A delimiter at the end of every row is harmless; one more in a few rows is not.
        usual = max(width, min(lengths))
        refuse(
            lambda row: len(row) > usual or _filled(row[width:]),
            f"the row has more cells than the header's {width}",
            f"Put quotation marks round any cell that holds {mark!r}, such as a decimal mark.",
        )
        refuse(
            lambda row: len(row) == 1 < named,
            f"the row is not split by {mark!r} as the header is",
            "Remove it if it is a note, or save the whole file with one delimiter.",
        )
        warn("short_row", lambda row: 1 < len(row) < named)
    if max(lengths) > named and not confirmed:
        # Beyond two empty cells it is a note in the margin, not the end of a row that has slipped.
        warn("long_row", lambda row: _filled(row[named:]) and _filled(row[max(named - 2, 0) : named]))
    if multiline and mark is not None:
        warn(
            "open_quote", lambda row: any("\n" in x and x.count(mark) >= named - 1 for x in map(text_of, row))
        )


def _check_above(grid: Grid, above: Rows, table: str) -> None:
    """Sorting a sheet with its header puts rows of data where a title would be."""
    named = sum(map(bool, grid.header))
    for number, row in enumerate(above, 1):
        texts = [text for text in map(text_of, row) if text]
        numeric = sum(readings(text) != (None, None) for text in texts)
        if len(texts) * 3 > named * 2 and numeric * 3 >= len(texts) and (named > 2 or len(above) > 5):
            grid.warnings.append(
                warning("above_header", grid.label, table, row=number, header_row=grid.header_row)
            )
            return


def load_grid(place: Location, table: str, source: TableSource, expected: Set[str]) -> Grid:
    """Read a file. The delimiter and header row are those that show the most `expected` (folded) headers."""
    label, stated = place.label, source.header_row
    delimiter, assumed, multiline = None, False, False
    rows: Rows
    if place.path.suffix.lower() in R_DATA:
        raise unreadable(place.path, table)
    try:
        if place.sheet is not None:
            rows = read_sheet(place)
        else:
            text, assumed = textfile.decode(place.path.read_bytes(), source.encoding, label, table)
            tops = {
                d: textfile.first_rows(text, d, stated or limits.HEADER_ROWS) for d in textfile.DELIMITERS
            }
            delimiter = max(tops, key=lambda d: _best_header(tops[d], expected, stated)[0])
            rows = textfile.split_rows(text, delimiter, label)
            multiline = '"' in text and text.count("\n") + (text[-1] != "\n") != len(rows)
    except OSError as error:
        remedy = "Close it in other programs and check its permissions."
        raise refusal(label, f"the file cannot be opened ({error.strerror})", remedy) from None
    score, top = _best_header(rows, expected, stated)
    if score == (0, 0):
        where = f"row {stated}" if stated else f"the first {limits.HEADER_ROWS} rows"
        remedy = f"Add the table with its header, or set `tables.{table}.header_row`."
        raise refusal(label, f"there is nothing in {where}", remedy)
    header = read_header(rows, top, expected)
    units_row = None if header.units_row is None else header.units_row + 1
    grid = Grid(label, header.names, top + 1, delimiter, assumed, header.notes, units_row)
    grid.numbers = [at + 1 for at in range(units_row or header.rows.stop, len(rows)) if _filled(rows[at])]
    if stated is None and score[0]:
        _check_above(grid, rows[: header.rows.start], table)
    grid.rows = [rows[number - 1] for number in grid.numbers]
    if grid.rows:
        if score[0] or len(header.rows) > 1:
            _check_shape(grid, table, stated is not None, multiline)
        width = len(grid.header)
        if width * len(grid.rows) > 2 * limits.MAX_CELLS:
            message = f"the table has more than the limit of {limits.MAX_CELLS:,} cells"
            raise refusal(label, message, "Remove the columns that are not used.")
        grid.rows = [row if len(row) >= width else [*row, *[""] * (width - len(row))] for row in grid.rows]
    return grid
