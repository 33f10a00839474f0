"""OpenDocument spreadsheets, read from their XML so that merged cells and errors such as #DIV/0! show."""

import datetime as dt
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, iterparse

from depmlib._inputs.columns.cells import Cell, Uncalculated
from depmlib._inputs.tables.files import Location
from depmlib._inputs.tables.workbooks.sheet import Merge, Rows, cell_of

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T(\d+)H(\d+)M([\d.]+)S")
_MOST_COLUMNS = 16_384


def _walk(path: Path) -> Iterator[tuple[str, Element]]:
    with zipfile.ZipFile(path) as archive, archive.open("content.xml") as content:
        for event, element in iterparse(content, ("start", "end")):
            yield event, element
            if event == "end" and element.tag == f"{_TABLE}table-row":
                element.clear()


def sheets(path: Path) -> dict[str, bool]:
    hidden, found = set(), {}
    for event, element in _walk(path):
        if event == "end" and element.tag == f"{_STYLE}style":
            if any(part.get(f"{_TABLE}display") == "false" for part in element):
                hidden.add(element.get(f"{_STYLE}name"))
        elif event == "start" and element.tag == f"{_TABLE}table":
            found[element.get(f"{_TABLE}name", "")] = element.get(f"{_TABLE}style-name") not in hidden
    return found


def _shown(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " " * min(int(element.get(f"{_TEXT}c", 1)), 100)
    return (element.text or "") + "".join(_shown(part) + (part.tail or "") for part in element)


def _cell(cell: Element) -> Cell:
    text = "\n".join(map(_shown, cell.iterfind(f"{_TEXT}p")))
    kind = cell.get(f"{_OFFICE}value-type")
    if kind == "boolean":
        return cell_of(cell.get(f"{_OFFICE}boolean-value") == "true", "")
    if kind == "date":
        # The text shows whether a time of midnight is meant.
        return cell_of(dt.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"]), "h" * (":" in text))
    if kind == "time" and (parts := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        return dt.timedelta(days, seconds, minutes=minutes, hours=hours) * (-1 if parts[1] else 1)
    if kind in ("float", "percentage", "currency") and not text.startswith(("#", "Err:")):
        return cell_of(float(cell.attrib[f"{_OFFICE}value"]), re.sub(r"\d", "0", text).replace(",", "."))
    return text or (Uncalculated("=…") if kind is None and cell.get(f"{_TABLE}formula") else "")


def _times(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def rows(place: Location, merges: list[Merge]) -> Rows:
    inside, index = False, 0
    for event, element in _walk(place.path):
        if element.tag == f"{_TABLE}table" and element.get(f"{_TABLE}name") == place.sheet:
            if event == "end":
                return
            inside = True
        elif inside and event == "end" and element.tag == f"{_TABLE}table-row":
            row: list[Cell] = []
            at = 0
            for cell in element:
                down, across = _times(cell, "rows-spanned"), _times(cell, "columns-spanned")
                if down * across > 1:
                    merges.append(Merge(index, at, index + down, at + across))
                start, at = at, min(at + _times(cell, "columns-repeated"), _MOST_COLUMNS)
                if (value := _cell(cell)) != "":
                    row += [*[""] * (start - len(row)), *[value] * (at - start)]
            start, index = index, index + _times(element, "rows-repeated")
            yield from ((number, row) for number in (range(start, index) if row else ()))
