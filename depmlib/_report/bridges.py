"""Tables of what differs between two runs, and of what each term did to the biomass."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from depmlib._report.change_rows import effect, term_label, term_rows
from depmlib._report.items import table
from depmlib._report.values import Amount
from depmlib._shared.numbers import BLANK
from depmlib._shared.quantities import QUANTITIES
from depmlib._shared.records import Record
from depmlib._shared.words import symbol, word

#: Prose names at most this many terms, and none that moved the biomass by less than this part of the largest.
_MOST_NAMED, _LEAST_PART = 4, 0.15
_COLUMNS = ("term", "before", "after", "log_change", "effect")


@dataclass(frozen=True)
class Mover:
    """A term of the biomass equation that changed. `effect` is the share by which it moved the biomass."""

    name: str
    label: str
    before: Amount
    after: Amount
    effect: float


def movers(comparison: Record | None) -> list[Mover]:
    """The terms that moved the biomass most, from the largest."""
    terms = sorted(comparison["terms"] if comparison else [], key=lambda term: -abs(term["log_change"]))
    found = []
    for term in terms[:_MOST_NAMED]:
        name, change = term["name"], term["log_change"]
        if abs(change) > max(5e-4, _LEAST_PART * abs(terms[0]["log_change"])):
            quantity = QUANTITIES.get(term.get("quantity", name))
            unit = quantity.unit if quantity else ""
            before, after = Amount(term["before"], unit), Amount(term["after"], unit)
            found.append(Mover(name, term_label(name), before, after, math.expm1(change)))
    return found


def _setting(value: str | None, kind: str) -> str:
    if value is None:
        return word("report.differences.not_set" if kind == "parameter" else "report.differences.absent")
    return f"{value}…" if kind in ("input", "notebook") else str(value)


def differences(name: str, comparisons: Mapping[str, Record], several: bool = False) -> list[Record]:
    """What differs in each survey's comparison. With `several`, a row names its surveys."""
    found: dict[tuple[str, ...], list[str]] = {}
    for survey, comparison in comparisons.items():
        for x in comparison["differences"]:
            sides = (_setting(x[side], x["kind"]) for side in ("before", "after"))
            found.setdefault((word(f"report.differences.kinds.{x['kind']}"), x["name"], *sides), []).append(
                survey
            )
    rows = []
    for cells, surveys in found.items():
        whose = word("report.differences.all") if len(surveys) == len(comparisons) else ", ".join(surveys)
        row = dict(zip(("kind", "what", "before", "after"), cells, strict=True))
        rows.append(row | {"surveys": whose if several else BLANK})
    return table(name, rows)


def terms_table(name: str, comparison: Record) -> list[Record]:
    cells = (dict(zip(_COLUMNS, row, strict=True)) for row in term_rows(comparison))
    return table(name, cells, _COLUMNS[1:], before=comparison["before"], after=comparison["after"])


def effects_table(comparisons: Mapping[str, Record]) -> list[Record]:
    """One row for each survey, with each term's effect."""
    changes = {
        survey: {x["name"]: x["log_change"] for x in found["terms"]} for survey, found in comparisons.items()
    }
    heads = {x: symbol(x) if x in QUANTITIES else term_label(x) for terms in changes.values() for x in terms}
    rows = (
        {"survey": survey}
        | {head: effect(terms[name]) if name in terms else BLANK for name, head in heads.items()}
        | {"total": effect(sum(terms.values()))}
        for survey, terms in changes.items()
        if terms
    )
    return table("bridge", rows, [*heads.values(), "total"], words="bridges")
