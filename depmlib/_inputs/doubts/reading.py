"""The reader's warnings, as doubts."""

from collections.abc import Iterator, Sequence

from depmlib._shared.errors import Problem
from depmlib._shared.findings import Check, Kind
from depmlib._shared.words import word

#: The start of the id of a warning that says how a good file was read, and not that it may be wrong.
_CAVEAT = "midpoint_"


def doubts(warnings: Sequence[Problem]) -> Iterator[Check]:
    """One doubt for each fault of each column, however many rows have it."""
    alike: dict[object, list[Problem]] = {}
    for warning in warnings:
        alike.setdefault(warning.id or (warning.file, warning.column, warning.remedy), []).append(warning)
    for first, *rest in alike.values():
        name = word("checks.reading.name", file=first.file, column=first.column)
        place = {"file": first.file, "row": first.row, "column": first.column, "value": first.value}
        fault = word("checks.reading.fault", **place, message=first.message)
        rows = [other.row for other in rest if other.row is not None]
        message = word("checks.reading.message", fault=fault, rows=rows, more=len(rows) < len(rest))
        kind: Kind = "caveat" if first.id.startswith(_CAVEAT) else "doubt"
        yield Check(name, False, message, first.remedy, first.id, kind)
