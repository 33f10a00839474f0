"""The reader's warnings, as doubts."""

from collections.abc import Iterator, Sequence

from depmlib._shared.errors import Problem
from depmlib._shared.findings import Check
from depmlib._shared.words import word


def doubts(warnings: Sequence[Problem]) -> Iterator[Check]:
    """One doubt for each fault of each column, however many rows have it."""
    alike: dict[object, list[Problem]] = {}
    for warning in warnings:
        alike.setdefault(warning.id or (warning.file, warning.column, warning.remedy), []).append(warning)
    for first, *rest in alike.values():
        file, column, remedy = first.file, first.column, first.remedy
        name = word("checks.reading.name", file=file, column=column)
        fault = str(first).removesuffix(remedy).strip()
        rows = [other.row for other in rest if other.row is not None]
        message = word("checks.reading.message", fault=fault, rows=rows, more=len(rows) < len(rest))
        yield Check(name, False, message, remedy, first.id)
