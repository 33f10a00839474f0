"""A run's main figure, as the console and the index give it."""

from dataclasses import dataclass

from depmlib._runner.store.quotes import headline_of
from depmlib._shared.numbers import amount, number
from depmlib._shared.records import Record
from depmlib._shared.words import label, word


@dataclass(frozen=True)
class Headline:
    quantity: str = ""
    value: str = ""
    cv: str = ""
    interval: str = ""
    published: str = ""
    jackknife_failed: bool = False


def _written(entry: Record, parameters: Record) -> Headline:
    name, unit, printed = entry["quantity"], entry["unit"] or "", parameters.get("published", {})
    lower, upper = entry.get("lower"), entry.get("upper")
    limits = {"lower": amount(lower, unit, named=False), "upper": amount(upper, unit)}
    return Headline(
        label(name),
        amount(entry["value"], unit),
        word("index.unknown") if entry["cv"] is None else number(entry["cv"]),
        "" if None in (lower, upper) else word("index.interval", **limits),
        amount(printed[name]["value"], unit) if name in printed else "",
        bool(entry.get("jackknife_failed")),
    )


def headlines(results: Record, parameters: Record) -> list[Headline]:
    """The figure to quote, and then any other biomass that has a published one."""
    if (first := headline_of(results)) is None:
        return []
    printed, estimates = parameters.get("published", {}), results["estimates"]
    others = [x for x in printed if x.startswith("B") and x != first["quantity"] and x in estimates]
    return [
        _written(entry, parameters) for entry in (first, *(estimates[x] | {"quantity": x} for x in others))
    ]
