"""The tables that a report makes from a run's results and manifest."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePosixPath

from depmlib._inputs.params.model import Settings
from depmlib._report.items import Traced, table
from depmlib._report.values import Quoted, Result, span, verdict
from depmlib._shared.numbers import BLANK, amount, count, exact, number, percent, trimmed, unit_label, unknown
from depmlib._shared.quantities import QUANTITIES
from depmlib._shared.records import Record
from depmlib._shared.words import entry, has, label, word

Row = dict[str, str]
_RANGES_SHOWN = 12
_OF_A_REGION = ("A", "A_positive", "P0", "Z", "W", "F", "S", "R")


def _limits(result: Result) -> str:
    """The interval without its unit; very large limits share one power of ten."""
    if result.variance == 0 or result.lower is None or result.upper is None:
        return BLANK
    if power := number(result.value).partition(" × ")[2]:
        scale = 10 ** int(f"{result.value:.2e}".partition("e")[2])
        return f"({span(result.lower / scale, result.upper / scale)}) × {power}"
    lower, upper = (amount(limit, result.unit, named=False) for limit in (result.lower, result.upper))
    return word("report.span", lower=lower, upper=upper)


def named(result: Result) -> str:
    return word("phrases.named", label=result.label, symbol=result.symbol)


def _basis(result: Result) -> str:
    return "" if result.basis == "own" else word(f"report.basis.{result.basis}")


def _estimate_rows(estimates: Mapping[str, Result], quoted: Quoted | None) -> Iterator[Row]:
    """Of the biomass with and without its correction, only the quoted one has a CV and an interval."""
    for name, result in estimates.items():
        is_quoted = quoted is not None and name == quoted.name
        result = quoted if quoted and is_quoted else result
        row = {"quantity": named(result)}
        row["value"] = Traced(amount(result.value, result.unit, named=False), result.cell)
        row |= {"unit": unit_label(result.unit) or BLANK, "cv": BLANK, "interval": BLANK}
        beside_quoted = quoted is not None and not is_quoted and name in ("B", "B_corrected")
        if result.variance != 0 and name != "B_bias" and result.basis != "combined" and not beside_quoted:
            row |= {"cv": number(result.cv), "interval": _limits(result)}
        yield row | {"basis": _basis(result)}


def _estimate_table(name: str, estimates: Mapping[str, Result], quoted: Quoted | None) -> list[Record]:
    rows = list(_estimate_rows(estimates, quoted))
    notes = {
        "unknown": any(row["cv"] == unknown() for row in rows),
        "jackknife": quoted is not None and quoted.method == "jackknife",
        "noted": [result for result in estimates.values() if result.note],
    }
    return table(name, rows, ["value", "cv", "interval"], None, **notes)


def region_parameters(
    regions: Mapping[str, Record], whole_stock: Mapping[str, Result], shared: Sequence[str]
) -> list[Record]:
    """A row for each region, and one for the whole stock. A value from elsewhere is marked."""
    parts = [(name, found["results"]) for name, found in regions.items()]
    parts += [(word("report.whole_stock"), whole_stock)] if parts else []
    rows, marked = [], False
    for place, estimates in parts:
        row = {"region": place} | dict.fromkeys(_OF_A_REGION, BLANK)
        for name in estimates.keys() & _OF_A_REGION:
            result = estimates[name]
            origin = whole_stock[name] if name in shared else result
            is_marked = origin.basis not in ("own", "combined")
            row[name] = amount(result.value, result.unit, named=False) + "*" * is_marked
            marked |= is_marked
        rows.append(row)
    return table("region-parameters", rows, _OF_A_REGION, marked=marked)


def source_in_words(result: Result) -> str:
    if result.lenders:
        return word("report.sources.borrowed", lenders=list(result.lenders))
    if result.basis in ("shared", "shrunk"):
        return word(f"report.sources.{result.basis}")
    source: str = result.source
    kind, _, detail = source.partition(": ")
    if kind.isidentifier() and has(f"report.sources.{kind}"):
        return word(f"report.sources.{kind}", detail=detail)
    return source[:1].upper() + source[1:]


def _source_row(result: Result, facts: Record) -> Row:
    source = source_in_words(result)
    if (replaced := facts.get(f"{result.name}_replaced")) is not None:
        source = word("report.sources.replaced", source=source, own=amount(replaced, result.unit))
    shown = Traced(f"{trimmed(result.value, 5)} {unit_label(result.unit)}", result.cell)
    return {"quantity": named(result), "value": shown, "source": source}


def _published_rows(estimates: Mapping[str, Result], settings: Settings) -> Iterator[Row]:
    """Limits are shown only where they were printed."""
    for name, printed in settings.published.items():
        result, unit = estimates.get(name), QUANTITIES[name].unit
        row = {"quantity": label(name), "published": amount(printed.value, unit)}
        row["published_cv"] = BLANK if printed.cv is None else exact(printed.cv)
        row["limits"] = BLANK if printed.lower is None else span(printed.lower, printed.upper, unit)
        row["value"] = Traced(str(result), result.cell) if result else word("report.not_computed")
        row["cv"] = number(result.cv) if result and printed.cv is not None else BLANK
        if result and printed.value:
            row["difference"] = percent(result.value / printed.value - 1, signed=True)
        yield row


def _covariance_rows(covariances: list[Record], estimates: Mapping[str, Result]) -> Iterator[Row]:
    """The correlation is that which the covariance and the two standard errors imply."""
    for pair in covariances:
        first, second = (estimates[name] for name in pair["between"])
        correlation = pair["value"] / (first.se * second.se) if first.se and second.se else None
        row = {"first": named(first), "second": named(second)}
        yield row | {"covariance": number(pair["value"]), "correlation": number(correlation, 2)}


def _left_out(entries: list[Record]) -> list[Record]:
    counts, numbers = [], []
    for x in entries:
        name, ranges = entry("report.inputs").get(x["table"], x["table"]), x["rows"].split(", ")
        counts.append({"table": name, "count": count(x["count"]), "reason": x["reason"]})
        some = ", ".join(ranges[:_RANGES_SHOWN]) + ", …" * (len(ranges) > _RANGES_SHOWN)
        numbers.append({"table": name, "reason": x["reason"], "rows": some})
    return table("left-out", counts, ["count"]) + table("left-out-rows", numbers)


def survey_tables(
    results: Record, estimates: Mapping[str, Result], quoted: Quoted | None, settings: Settings
) -> list[Record]:
    facts = results["facts"]
    samples = (
        {"sample": name, "count": count(facts[key])}
        for key, name in entry("report.samples").items()
        if isinstance(facts.get(key), int | float)
    )
    checks = (
        {"check": x["name"], "verdict": word(f"report.verdicts.{verdict(x)}"), "finding": x["message"]}
        for x in results["checks"]
    )
    factors = (*facts.get("factors", ()), quoted.name) if quoted else ()
    key = {name: estimates[name] for name in factors if name in estimates}
    compared = ("published", "published_cv", "limits", "value", "cv", "difference")
    covariances = _covariance_rows(results["covariances"], estimates)
    return [
        *_estimate_table("estimates", estimates, quoted),
        *_estimate_table("key", key, quoted),
        *table("published", _published_rows(estimates, settings), compared),
        *table("covariances", covariances, ["covariance", "correlation"]),
        *table("samples", samples, ["count"]),
        *_left_out(results["left_out"]),
        *table("checks", checks),
        *table("sources", (_source_row(result, facts) for result in estimates.values()), ["value"]),
    ]


def provenance_tables(manifest: Record) -> list[Record]:
    hashes = [(PurePosixPath(path).name, digest) for path, digest in manifest["inputs"].items()]
    hashes += [(f"{name}.ipynb", digest) for name, digest in manifest["notebooks"].items()]
    return table("hashes", ({"file": file, "digest": digest} for file, digest in hashes))
