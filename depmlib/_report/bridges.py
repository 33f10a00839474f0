"""Tables of what differs between two runs, and of what each term did to the biomass."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from depmlib._report.change_rows import effect, from_to, term_label, term_rows
from depmlib._report.items import table
from depmlib._report.values import Amount
from depmlib._shared.numbers import BLANK
from depmlib._shared.origins import Footnotes, origin_in_words
from depmlib._shared.quantities import QUANTITIES
from depmlib._shared.records import Record
from depmlib._shared.words import symbol, word

#: Prose names at most this many terms, and none that moved the biomass by less than this part of the largest.
_MOST_NAMED, _LEAST_PART = 4, 0.15
_COLUMNS = ("term", "before", "after", "log_change", "effect")


@dataclass(frozen=True)
class Mover:
    """A term of the biomass equation that changed. `effect` is the share by which it moved the estimate.

    `not_own` says, by the name of its run, what each value is that is not that run's own measurement.
    """

    name: str
    label: str
    before: Amount
    after: Amount
    effect: float
    not_own: dict[str, str]

    @property
    def from_to(self) -> str:
        return from_to(self.before, self.after, self.after.unit)


def movers(comparison: Record | None) -> list[Mover]:
    """The terms that moved the biomass most, from the largest."""
    if not comparison:
        return []
    terms = sorted(comparison["terms"], key=lambda term: -abs(term["log_change"]))
    runs = comparison["before"], comparison["after"]
    found = []
    for term in terms[:_MOST_NAMED]:
        name, change = term["name"], term["log_change"]
        if abs(change) > max(5e-4, _LEAST_PART * abs(terms[0]["log_change"])):
            quantity = QUANTITIES.get(term.get("quantity", name))
            unit = quantity.unit if quantity else ""
            before, after = Amount(term["before"], unit), Amount(term["after"], unit)
            notes = map(origin_in_words, term.get("origins", ()))
            not_own = {run: note for run, note in zip(runs, notes, strict=False) if note}
            found.append(Mover(name, term_label(name), before, after, math.expm1(change), not_own))
    return found


def _setting(value: str | None, kind: str) -> str:
    if value is None:
        return word("report.differences.not_set" if kind == "parameter" else "report.differences.absent")
    return f"{value}…" if kind in ("input", "notebook") else str(value)


def differences(name: str, comparisons: Mapping[str, Record], several: bool = False) -> list[Record]:
    """What differs in each survey's comparison. With `several`, a row names its surveys."""
    found: dict[tuple[str, ...], list[str]] = {}
    for survey, comparison in comparisons.items():
        for difference in comparison["differences"]:
            kind = difference["kind"]
            sides = (_setting(difference[side], kind) for side in ("before", "after"))
            cells = (word(f"report.differences.kinds.{kind}"), difference["name"], *sides)
            found.setdefault(cells, []).append(survey)
    rows = []
    for cells, surveys in found.items():
        whose = word("report.differences.all") if len(surveys) == len(comparisons) else ", ".join(surveys)
        row = dict(zip(("kind", "what", "before", "after"), cells, strict=True))
        rows.append(row | {"surveys": whose if several else BLANK})
    return table(name, rows)


def terms_table(name: str, comparison: Record) -> list[Record]:
    notes = Footnotes()
    rows = [dict(zip(_COLUMNS, row, strict=True)) for row in term_rows(comparison, notes)]
    made = table(name, rows, _COLUMNS[1:], before=comparison["before"], after=comparison["after"])
    return [item | {"caption": notes.after(item["caption"])} for item in made]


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
