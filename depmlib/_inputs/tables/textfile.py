"""Turn a text file into rows of cells: its encoding, its line ends and its quotes."""

import codecs
import csv
import io
from collections.abc import Iterator
from itertools import islice

from depmlib._inputs.columns import limits
from depmlib._inputs.tables.files import SAVE_AGAIN, TRIM, refusal

DELIMITERS = ",;\t"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encodings(data: bytes, stated: str | None) -> list[str]:
    """The encodings to try. A byte-order mark wins over a setting, which other years may need."""
    if marked := [name for mark, name in _MARKS if data.startswith(mark)]:
        return marked[:1]
    if stated:
        return [stated]
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 4:
        return ["utf-16-be" if even > odd else "utf-16-le"]
    return ["utf-8", "cp1252"]


def decode(data: bytes, stated: str | None, label: str, table: str) -> tuple[str, bool]:
    """The file's text, and whether Windows-1252 was assumed for it."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise refusal(label, "this is a workbook or an archive, not a text table", SAVE_AGAIN)
    remedy = f"Save it as CSV in UTF-8, or set `tables.{table}.encoding`."
    encodings = _encodings(data, stated)
    for encoding in encodings:
        try:
            text = data.decode(encoding).rstrip("\x1a")
        except UnicodeError:
            continue
        if "\0" in text:
            raise refusal(label, "this is not a text table: it holds zero bytes", remedy)
        return text, encoding != encodings[0]
    raise refusal(label, f"the file is not text in {' or '.join(encodings)}", remedy)


def _records(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline=None)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def first_rows(text: str, delimiter: str, count: int) -> list[list[str]]:
    """The top of the file as it looks with this delimiter, as far as it can be split."""
    rows: list[list[str]] = []
    try:
        rows.extend(islice(_records(text[: count * 10_000], delimiter, strict=False), count))
    except csv.Error:
        return rows
    return rows


def split_rows(text: str, delimiter: str, label: str) -> list[list[str]]:
    """Every row, empty ones included, so that a row's position is its number in a spreadsheet."""
    if max(text.count("\n"), text.count("\r")) > limits.MAX_ROWS:
        raise refusal(label, f"the file has more than the limit of {limits.MAX_ROWS:,} rows", TRIM)
    if text.count(delimiter) > limits.MAX_CELLS:
        raise refusal(label, f"the file has more than the limit of {limits.MAX_CELLS:,} cells", TRIM)
    rows: list[list[str]] = []
    try:
        rows.extend(_records(text, delimiter, strict=True))
    except csv.Error as error:
        message = f"a quotation mark is not closed where its cell ends, or a cell is too long ({error})"
        remedy = "Close or remove the mark. Inside a quoted cell, write it twice."
        raise refusal(label, message, remedy, len(rows) + 1) from None
    return rows
