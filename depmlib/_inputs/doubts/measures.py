"""A survey's given and estimated values, in forms that can be compared between years. No heavy imports."""

import math
from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from depmlib._inputs.params.model import Survey
from depmlib._shared.quantities import M2_PER_KM2
from depmlib._shared.records import Record

#: What each step found, by region: its `estimates`, and the `share_with_eggs` of its stations.
OwnResults = Sequence[Mapping[str, Record]]
SPAWNING_AREA = "A_positive"


class Measure(NamedTuple):
    """If the stock truly changes, `value` changes about in proportion to each of `guides`, the best first."""

    value: float
    cv: float
    guides: Mapping[str, float] = MappingProxyType({})


class _Production(NamedTuple):
    eggs_per_day: float
    cv: float
    #: In km², those that are known of `SPAWNING_AREA` and "A".
    areas: dict[str, float]


def _values(part: Survey, results: OwnResults) -> dict[str, Measure]:
    """The values in use. One that is not above 0 has no ratio to another year's."""
    pairs = {
        name: (entry["value"], entry["variance"])
        for step in results
        for name, entry in step.get(part.region, {}).get("estimates", {}).items()
        if name not in ("B", "q")  # Their factors say more.
    }
    pairs |= {name: entry.converted(name) for name, entry in part.settings.given.items()}
    return {
        name: Measure(value, math.sqrt(variance or 0) / value)
        for name, (value, variance) in pairs.items()
        if value > 0
    }


def _production(part: Survey, values: Mapping[str, Measure], results: OwnResults) -> _Production | None:
    """The stations that have eggs measure the spawning area, since `A_positive` depends on the settings."""
    shares = [step[part.region]["share_with_eggs"] for step in results if part.region in step]
    share = next(filter(None, shares), None)
    areas = {name: values[name].value for name in (SPAWNING_AREA, "A") if name in values}
    if share and "A" in areas:
        areas = {SPAWNING_AREA: share * areas["A"], "A": areas["A"]}
    if "P_total" in values:
        return _Production(values["P_total"].value, values["P_total"].cv, areas)
    for density, area in (("P0", "A"), ("P0_positive", "A_positive")):
        if density in values and area in values:
            eggs_per_day = values[density].value * values[area].value * M2_PER_KM2
            return _Production(eggs_per_day, values[density].cv, areas)
    return None


def _total(productions: Sequence[_Production]) -> Measure:
    """A stock that halves its area is taken to halve its density there too."""
    total = sum(x.eggs_per_day for x in productions)
    error = math.hypot(*(x.eggs_per_day * x.cv for x in productions))
    known = [name for name in productions[0].areas if all(name in x.areas for x in productions)]
    return Measure(
        total, error / total, {name: sum(x.areas[name] for x in productions) ** 2 for name in known}
    )


def _others(values: Mapping[str, Measure]) -> Iterator[tuple[str, Measure]]:
    """All but the production. F is taken per gram, since the fish of one year can be twice another's."""
    yield from ((name, values[name]) for name in ("W", "S", "R", "q", "B") if name in values)
    if "F" in values and "W" in values:
        yield "F", Measure(values["F"].value / values["W"].value, values["F"].cv)
    if "A" in values:
        # A survey that follows the eggs covers less sea in a poor year.
        yield (
            "A",
            values["A"]._replace(guides={"P0": math.sqrt(values["P0"].value)} if "P0" in values else {}),
        )


def measures_of(survey: Survey, results: OwnResults) -> dict[tuple[str, str], Measure]:
    """By region ("" for the whole survey) and quantity.

    The production is that of all regions together, since a stock moves between them.
    """
    whole = _values(survey, results)
    measures = {("", name): measure for name, measure in _others(whole)}
    productions = [] if survey.regions else [_production(survey, whole, results)]
    for region, part in survey.regions.items():
        values = whole | _values(part, results)
        for name, measure in _others(values):
            if name not in part.common or ("", name) not in measures:
                measures[region, name] = measure
        has_no_eggs = bool(part.settings.eggs) and any(step and region not in step for step in results)
        if not has_no_eggs:
            productions.append(_production(part, values, results))
    known = [production for production in productions if production]
    if known and len(known) == len(productions):
        measures["", "P_total"] = _total(known)
    return measures
