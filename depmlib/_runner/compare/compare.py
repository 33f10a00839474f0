"""What differs between two runs, and how much of the change in biomass each factor caused."""

import json
import math
import statistics
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import ValidationError

from depmlib._inputs.params.model import Settings
from depmlib._report.change_rows import AS_GIVEN, BIAS
from depmlib._runner.store.manifest import Manifest, Saved
from depmlib._shared.origins import origin_of
from depmlib._shared.quantities import GRAMS_PER_TONNE, M2_PER_KM2, SIGNS
from depmlib._shared.records import Record, quoted_figure
from depmlib._shared.words import word

#: Each side of the biomass equation: its parts, and the constant that makes the whole from their product.
_SIDES = {"P_total": (("P0", "A"), M2_PER_KM2), "q": (("W", "F", "S", "R"), 1.0)}
#: A remainder below this is rounding.
_ROUNDING = 1e-10


def flatten(data: Any, path: str = "") -> dict[str, Any]:
    """Nested mappings by dotted key. A value from other years stays one entry.

    >>> flatten({"eggs": {"method": "glm"}, "adults": {}})
    {'eggs.method': 'glm'}
    """
    if not isinstance(data, dict) or data.get("lenders"):
        return {path: data}
    nested = (flatten(value, f"{path}.{key}" if path else key) for key, value in data.items())
    return {key: value for entries in nested for key, value in entries.items()}


def differing(before: Mapping[str, Any], after: Mapping[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    for name in {**before, **after}:
        if before.get(name) != after.get(name):
            yield name, before.get(name), after.get(name)


def shown(value: Any) -> str | None:
    """A parameter's value as text; None if it is not set."""
    if isinstance(value, dict) and value.get("lenders"):
        mean = statistics.fmean(value["lenders"].values())
        return word("report.differences.borrowed", mean=mean, lenders=list(value["lenders"]))
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return value if value is None or isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def _with_defaults(parameters: Record) -> dict[str, Any]:
    """By dotted key. A run of an earlier release lacks the newer keys, and was made as their defaults say."""
    try:
        filled = Settings.model_validate(parameters).model_dump(mode="json", exclude_none=True)
    except ValidationError:
        filled = {}
    # The years towards which a Z is shrunk are one entry, as a borrowed value is.
    lent = {year: own["value"] for year, own in (parameters.get("reference_years") or {}).items()}
    as_one = {"reference_years": {"lenders": lent} if lent else None}
    return flatten(filled | {"tables": {}} | as_one) | flatten(parameters | as_one)


def _differences(before: Manifest, after: Manifest) -> list[Record]:
    def short(digest: str | None) -> str | None:
        return digest and digest[:12]

    # A package that only one of the two releases records is no difference.
    versions = (
        {name: version for name, version in before.versions.items() if name in after.versions},
        {name: version for name, version in after.versions.items() if name in before.versions},
    )
    code = word("report.differences.code")
    kinds = (
        ("parameter", _with_defaults(before.parameters), _with_defaults(after.parameters), shown),
        ("input", before.inputs, after.inputs, short),
        ("notebook", before.notebooks, after.notebooks, short),
        ("version", *versions, shown),
        ("version", {code: before.library}, {code: after.library}, short),
    )
    return [
        {"kind": kind, "name": name, "before": show(old), "after": show(new)}
        for kind, first, second, show in kinds
        for name, old, new in differing(first, second)
        if show(old) != show(new)
    ]


def _positive(results: Record) -> dict[str, float]:
    values = {name: estimate["value"] for name, estimate in results["estimates"].items()}
    return {name: value for name, value in values.items() if value is not None and value > 0}


def _from_parts(values: dict[str, float], whole: str) -> float | None:
    parts, constant = _SIDES[whole]
    if not values.keys() >= set(parts):
        return None
    return constant * math.prod(values[part] ** (SIGNS[part] * SIGNS[whole]) for part in parts)


def _stock_wide(results: Record) -> dict[str, float]:
    """A run's factors. With regions they are the whole stock's means, which make its biomass exactly."""
    run = _positive(results)
    regions = [x for x in map(_positive, results.get("regions", {}).values()) if "B" in x]
    if not (regions and {"P_total", "B"} <= run.keys()):
        return run
    run["q"] = run["P_total"] / run["B"] / GRAMS_PER_TONNE
    if "A" in run:
        run["P0"] = run["P_total"] / run["A"] / M2_PER_KM2
    if all(x.keys() >= {"W", "F", "S", "R"} for x in regions):
        female_mass = females = spawners = eggs = 0.0
        for region in regions:
            own_females = region["B"] * region["R"] / region["W"]
            female_mass += region["B"] * region["R"]
            females += own_females
            spawners += own_females * region["S"]
            eggs += own_females * region["S"] * region["F"]
        run |= {"R": female_mass / run["B"], "W": female_mass / females}
        run |= {"S": spawners / females, "F": eggs / spawners}
    return run


def split_change(before: Record, after: Record) -> list[Record]:
    """Terms whose `log_change` add up to the change in the log of the headline biomass.

    Where a quantity was given over its parts, a term named for it holds its ratio to what they make.
    """
    runs, headlines = (_stock_wide(before), _stock_wide(after)), (before["headline"], after["headline"])
    if not all(
        x in ("B", "B_corrected") and {x, "B"} <= run.keys() for run, x in zip(runs, headlines, strict=True)
    ):
        return []
    terms: list[Record] = []

    def add(name: str, values: list[float], sign: int = 1, remainder: bool = False) -> None:
        change = sign * math.log(values[1] / values[0]) + 0.0
        if not remainder or abs(change) > _ROUNDING:
            terms.append({"name": name, "before": values[0], "after": values[1], "log_change": change})

    explained = [1 / GRAMS_PER_TONNE] * 2
    for whole, (parts, _) in _SIDES.items():
        made = [_from_parts(run, whole) or 0.0 for run in runs]
        used = [run.get(whole, value) for run, value in zip(runs, made, strict=True)]
        if not all(used):
            continue
        if all(made):
            for part in parts:
                add(part, [run[part] for run in runs], SIGNS[part])
            add(whole + AS_GIVEN, [used[i] / made[i] for i in (0, 1)], SIGNS[whole], remainder=True)
        else:
            add(whole, used, SIGNS[whole])
        explained = [explained[i] * used[i] ** SIGNS[whole] for i in (0, 1)]
    add("B" + AS_GIVEN, [runs[i]["B"] / explained[i] for i in (0, 1)], remainder=True)
    if "B_corrected" in headlines:
        add(BIAS, [runs[i][headlines[i]] / runs[i]["B"] for i in (0, 1)])
    return terms


def _labels(before: Manifest, after: Manifest) -> list[str]:
    """The parts of the runs' names that tell them apart or, for two versions of one run, their times."""
    parts = [(before.stock, after.stock), (before.survey, after.survey), (before.scenario, after.scenario)]
    apart = [pair for pair in parts if pair[0] != pair[1]]
    if not apart:
        times = [manifest.created[:19].replace("T", " ") for manifest in (before, after)]
        return times if times[0] != times[1] else [word("bridge.first"), word("bridge.second")]
    return ["/".join(str(pair[i]) for pair in apart) for i in (0, 1)]


def _terms(before: Saved, after: Saved) -> list[Record]:
    """The split, with the `origins` of each term's two values. Empty if the runs have no factor in common."""
    terms = split_change(before.results, after.results)
    if not any(term["name"] in SIGNS for term in terms):
        return []
    for term in terms:
        term["origins"] = [origin_of(term["name"], x.results, x.manifest.parameters) for x in (before, after)]
    return terms


def compare_runs(before: Saved, after: Saved) -> Record:
    """A comparison, as the report and `depm compare` show it."""
    results = (before.results, after.results)
    headlines = [run["headline"] or "" for run in results]
    biomass = None
    if headlines[0].startswith("B") and len({name.removesuffix("_corrected") for name in headlines}) == 1:
        biomass = [run["estimates"][name]["value"] for run, name in zip(results, headlines, strict=True)]
    labels = _labels(before.manifest, after.manifest)
    return {
        "before": labels[0],
        "after": labels[1],
        "quantity": headlines[1] or None,
        "biomass": biomass,
        "quoted": [quoted_figure(run) for run in results],
        "terms": _terms(before, after),
        "differences": _differences(before.manifest, after.manifest),
    }
