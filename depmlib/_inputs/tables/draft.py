"""A table while it is being read: its cells, their values, and what is wrong with them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from depmlib._inputs.columns import limits
from depmlib._inputs.columns.cells import Cell, Fault, text_of
from depmlib._inputs.params.sources import TableSource
from depmlib._inputs.tables.wording import warning
from depmlib._shared.errors import Problem

Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]


@dataclass(frozen=True)
class LeftOut:
    """Rows that were removed from a table, numbered as a spreadsheet shows them."""

    table: str
    reason: str
    rows: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Cells:
    """A column as its distinct cells, so that each is parsed once, and each row's index into them."""

    #: One header, or one for each row where several columns were stacked, or one stands in for another.
    headers: Sequence[str]
    distinct: list[Cell]
    index: NDArray[np.intp]

    @classmethod
    def of(cls, headers: Sequence[str], cells: Iterable[Cell]) -> Self:
        seen: dict[Cell, int] = {}
        index = np.array([seen.setdefault(cell, len(seen)) for cell in cells], dtype=np.intp)
        return cls(headers, list(seen), index)

    def spread(self, values: Sequence[Any], dtype: Any) -> NDArray[Any]:
        """One value for each distinct cell, as one for each row."""
        return np.array(values, dtype=dtype)[self.index]

    def header(self, position: int) -> str:
        return self.headers[position if len(self.headers) > 1 else 0]

    def text(self, position: int) -> str:
        text = text_of(self.distinct[self.index[position]])
        return text if len(text) <= 80 else text[:79] + "…"


@dataclass(frozen=True)
class Finding:
    """One fault, and the positions of the rows that have it."""

    column: str
    fault: Fault
    positions: NDArray[np.intp]
    #: That of a warning.
    id: str = ""


@dataclass
class Draft:
    """One table. `cells` and `values` are by our column names, with an entry for each of `rows`."""

    table: str
    label: str
    source: TableSource
    rows: NDArray[np.int64]
    cells: dict[str, Cells] = field(default_factory=dict)
    values: dict[str, NDArray[Any]] = field(default_factory=dict)
    faults: list[Finding] = field(default_factory=list)
    doubts: list[Finding] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    #: The positions in the file that each column is read from, and the headers of those that none is.
    places: dict[str, list[int]] = field(default_factory=dict)
    spare: dict[int, str] = field(default_factory=dict)
    #: The columns to pass over if they cannot be read.
    lenient: set[str] = field(default_factory=set)
    #: The rows whose blank subsample factor was taken as 1.
    whole_assumed: Mask | bool = False
    #: The keys of the rows that `where` removed.
    filtered_keys: set[str] = field(default_factory=set)
    #: By header under `where`, the stations or tows that it leaves with no row.
    emptied: dict[str, set[str]] = field(default_factory=dict)

    def setting(self, key: str) -> str:
        """How a message names one of this table's settings."""
        return f"`tables.{self.table}.{key}`"

    def reject(self, mask: Mask, column: str, fault: Fault) -> None:
        """Mark these rows as impossible."""
        if mask.any():
            self.faults.append(Finding(column, fault, np.flatnonzero(mask)))

    def warn(self, key: str, about: str = "", **values: Any) -> None:
        """Warn of the table, or of our column `about`, in the words under `warnings.<key>`."""
        self.warnings.append(warning(key, self.label, self.table, about, **values))

    def doubt(self, mask: Mask, column: str, key: str) -> None:
        """Warn of these rows, and keep them."""
        if mask.any():
            told = warning(key, self.label, self.table, column)
            self.doubts.append(
                Finding(column, Fault(told.message, told.remedy), np.flatnonzero(mask), told.id)
            )

    def warnings_of(self, keep: Mask) -> list[Problem]:
        """Those of the table, and of the rows that stay."""
        return self.warnings + self.listed(
            replace(x, positions=x.positions[keep[x.positions]]) for x in self.doubts
        )

    def accept(self, column: str, parsed: Sequence[Any], dtype: Any) -> NDArray[Any]:
        """Each row's value, from a value, None or a `Fault` for each distinct cell."""
        cells, by_fault = self.cells[column], defaultdict(list)
        for index, value in enumerate(parsed):
            if isinstance(value, Fault):
                by_fault[value].append(index)
        for fault, indices in by_fault.items():
            self.reject(np.isin(cells.index, indices), column, fault)
        return cells.spread([None if isinstance(value, Fault) else value for value in parsed], dtype)

    def leave_out(self, positions: NDArray[Any], reason: str) -> None:
        """Record that these rows are not in the result."""
        if rows := tuple(np.unique(self.rows[positions]).tolist()):
            self.left_out.append(LeftOut(self.table, reason, rows))

    def listed(
        self, findings: Iterable[Finding], columns: Mapping[str, Cells] | None = None
    ) -> list[Problem]:
        """The findings row by row: for each column the first few, with at least one of each fault."""
        by_column, problems = defaultdict(list), []
        for finding in findings:
            by_column[finding.column].append(finding)
        for column, group in by_column.items():
            cells, room, hidden = (columns or self.cells)[column], limits.MAX_LISTED, []
            for at, finding in enumerate(group):
                positions = finding.positions
                if column != "count":  # Stacking repeats the other columns' cells.
                    positions = positions[np.unique(self.rows[positions], return_index=True)[1]]
                shown = positions[: max(min(room, 1), room - (len(group) - at - 1))]
                room -= len(shown)
                hidden += [finding.id] * (len(positions) - len(shown))
                message, remedy, _ = finding.fault
                for p in shown:
                    place = int(self.rows[p]), cells.header(p), cells.text(p)
                    problems.append(Problem(self.label, message, remedy, *place, finding.id))
            if hidden:
                header = cells.headers[0] if len(cells.headers) == 1 else column
                more = warning("more", self.label, self.table, header=header, values=len(hidden))
                problems.append(replace(more, id=hidden[0]))
        return problems
