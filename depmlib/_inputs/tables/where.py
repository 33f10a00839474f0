"""Keep the rows that `where` asks for."""

import datetime as dt
from collections.abc import Mapping, Sequence

import numpy as np

from depmlib._inputs.columns.cells import Cell, Fault, code_of, fold, nearest, text_of
from depmlib._inputs.columns.schema import COLUMNS
from depmlib._inputs.params.sources import Condition, bound_of
from depmlib._inputs.tables import dates, numbers
from depmlib._inputs.tables.draft import Cells, Draft, Finding, Mask
from depmlib._inputs.tables.missing import with_synonyms, without
from depmlib._inputs.tables.wording import reason


def _other_name(text: str, wanted: str) -> bool:
    """Whether two spellings of one number differ by more than a fraction of zero."""
    return text[:1].isdigit() and text.replace(",", ".").removesuffix(".0") != wanted.removesuffix(".0")


def _among(draft: Draft, header: str, cells: Cells, values: Sequence[str], excluded: bool) -> Mask:
    matches: set[int] = set()
    texts, codes = list(map(fold, cells.distinct)), list(map(code_of, cells.distinct))
    absent = []
    for value in values:
        spelt, meant = fold(value), with_synonyms(value)
        found = {i for i, text in enumerate(texts) if text == spelt}
        # 2 is also 2.0, but 7 is not 007 where the file has both.
        found |= {
            i
            for i, code in enumerate(codes)
            if code in meant and not (found and _other_name(texts[i], spelt))
        }
        absent += [] if found else [value]
        matches |= found
    others = [text_of(cell) for i, cell in enumerate(cells.distinct[:1000]) if i not in matches]
    for value in absent:
        close = nearest(value, others)
        # A file need not have what is excluded, so only a word that looks misspelt is told.
        if not excluded or (close and not any(map(str.isdigit, value))):
            draft.warn("where_value", header=header, value=value, close=close)
    return np.isin(cells.index, list(matches))


def _days(cells: list[Cell | None], draft: Draft, year: int | None) -> list[float | Fault | None]:
    stamps = dates.parse_stamps(cells, year)
    stated, known = draft.source.date_order, [stamp for stamp in stamps if stamp]
    orders = [dates.ORDERS.index(stated)] if stated else dates.possible_orders(known, year)
    either = Fault("could be more than one date", f"Set {draft.setting('date_order')}.", firm=True)
    no_date = Fault(reason("not_a_date"), "Write it as 2021-02-03.")
    days: list[float | Fault | None] = []
    for cell, stamp in zip(cells, stamps, strict=True):
        date, *others = {stamp.dates[order] for order in orders} if stamp else {None}
        days.append(None if cell is None else either if others else date.toordinal() if date else no_date)
    return days


def _within(
    draft: Draft, header: str, cells: Cells, limits: Condition, points_usual: bool, year: int | None
) -> tuple[Mask, list[Finding]]:
    """The rows in the range, and those of which that cannot be told."""
    source, bounds = draft.source, [bound_of(limits.min), bound_of(limits.max)]
    ours = [name for name in COLUMNS if [fold(header)] == [fold(x) for x in source.headers(name)]]
    codes = [code for name in ("all", *ours) for code in source.missing.get(name, ())]
    kept = without(cells.distinct, codes, source.decimal, numeric=True)
    if any(isinstance(bound, dt.date) for bound in bounds):
        parsed = _days(kept, draft, year)
    else:
        column = [None if cell is None else numbers.readings(cell) for cell in kept]
        mark = source.decimal or numbers.shown_mark(column)
        parsed = numbers.settle(cells.distinct, column, mark, points_usual, draft.table)
    low, high = (bound.toordinal() if isinstance(bound, dt.date) else bound for bound in bounds)
    values = cells.spread([None if isinstance(value, Fault) else value for value in parsed], float)
    inside = (values >= (-np.inf if low is None else low)) & (values <= (np.inf if high is None else high))
    faults = dict.fromkeys(value for value in parsed if isinstance(value, Fault))
    found = {fault: cells.spread([value == fault for value in parsed], bool) for fault in faults}
    return inside, [Finding(header, fault, np.flatnonzero(mask)) for fault, mask in found.items()]


def rows_wanted(
    draft: Draft, columns: Mapping[str, Cells], points_usual: bool, year: int | None
) -> dict[str, Mask]:
    """The rows that pass under each header of `where`, given its cells. The others are counted."""
    by_header: dict[str, Mask] = {}
    keep, unsure, findings = np.ones(len(draft.rows), dtype=bool), np.zeros(len(draft.rows), dtype=bool), []
    for header, cells in columns.items():
        wanted, tests = draft.source.where[header], []
        if not isinstance(wanted, Condition):
            tests.append(
                (_among(draft, header, cells, wanted, False), reason("where", header=header, values=wanted))
            )
        else:
            if wanted.excluded:
                passes = ~_among(draft, header, cells, wanted.excluded, True)
                tests.append((passes, reason("where_not", header=header, values=wanted.excluded)))
            if wanted.min or wanted.max:
                passes, found = _within(draft, header, cells, wanted, points_usual, year)
                for finding in found:
                    if finding.fault.firm or draft.source.invalid_rows == "error":
                        passes[finding.positions] = unsure[finding.positions] = True
                        findings.append(finding)
                tests.append((passes, reason("where_range", header=header, min=wanted.min, max=wanted.max)))
        for passes, why in tests:
            draft.leave_out(keep & ~passes, why)
            keep &= passes
        by_header[header] = np.all([passes for passes, _ in tests], axis=0)
    # A cell that is no number matters only in a row that every other condition keeps.
    findings = [Finding(x.column, x.fault, x.positions[keep[x.positions]]) for x in findings]
    draft.problems += draft.listed(findings, columns)
    return {header: passes & ~unsure for header, passes in by_header.items()}
