"""The tables that a report makes from a run's results and manifest."""

import re
from collections.abc import Iterator, Mapping
from pathlib import PurePosixPath

from depmlib._inputs.params.model import Settings
from depmlib._report.items import Traced, table
from depmlib._report.values import Quoted, Result, span, verdict
from depmlib._shared.numbers import BLANK, amount, number, percent, unit_label
from depmlib._shared.records import Record
from depmlib._shared.words import entry, has, label, word

Row = dict[str, str]
_RANGES_SHOWN = 12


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
    return result.label if result.symbol == result.label else f"{result.label} ({result.symbol})"


def _estimate_rows(estimates: Mapping[str, Result], quoted: Quoted | None) -> Iterator[Row]:
    """Of the biomass with and without its correction, only the quoted one has a CV and an interval."""
    for name, result in estimates.items():
        is_quoted = quoted is not None and name == quoted.name
        result = quoted if quoted and is_quoted else result
        row = {"quantity": named(result)}
        row["value"] = Traced(amount(result.value, result.unit, named=False), result.cell)
        row |= {"unit": unit_label(result.unit) or BLANK, "cv": BLANK, "interval": BLANK}
        beside_quoted = quoted is not None and not is_quoted and name in ("B", "B_corrected")
        if result.variance != 0 and name != "B_bias" and not beside_quoted:
            row |= {"cv": number(result.cv), "interval": _limits(result)}
        yield row


def source_in_words(result: Result) -> str:
    if result.lenders:
        return word("report.sources.borrowed", lenders=list(result.lenders))
    source: str = result.source
    kind, _, detail = source.partition(": ")
    if kind.isidentifier() and has(f"report.sources.{kind}"):
        return word(f"report.sources.{kind}", detail=detail)
    return source[:1].upper() + source[1:]


def _source_row(result: Result, facts: Record) -> Row:
    source = source_in_words(result)
    if (replaced := facts.get(f"{result.name}_replaced")) is not None:
        source = word("report.sources.replaced", source=source, own=amount(replaced, result.unit))
    value = re.sub(r"\.?0+( ×|$)", r"\1", figures) if "." in (figures := number(result.value, 5)) else figures
    shown = Traced(f"{value} {unit_label(result.unit)}", result.cell)
    return {"quantity": named(result), "value": shown, "source": source}


def _published_rows(estimates: Mapping[str, Result], settings: Settings) -> Iterator[Row]:
    for name, printed in settings.published.items():
        result = estimates.get(name)
        row = {"quantity": label(name), "published": amount(printed.value, result.unit if result else "")}
        row["value"] = Traced(str(result), result.cell) if result else word("report.not_computed")
        if result and printed.value:
            row["difference"] = percent(result.value / printed.value - 1, signed=True)
        if result and printed.cv is not None:
            row |= {"published_cv": number(printed.cv), "cv": number(result.cv)}
        yield row


def _left_out(entries: list[Record]) -> list[Record]:
    counts, numbers = [], []
    for x in entries:
        name, ranges = entry("report.inputs").get(x["table"], x["table"]), x["rows"].split(", ")
        counts.append({"table": name, "count": f"{x['count']:,}", "reason": x["reason"]})
        some = ", ".join(ranges[:_RANGES_SHOWN]) + ", …" * (len(ranges) > _RANGES_SHOWN)
        numbers.append({"table": name, "reason": x["reason"], "rows": some})
    return table("left-out", counts, ["count"]) + table("left-out-rows", numbers)


def survey_tables(
    results: Record, estimates: Mapping[str, Result], quoted: Quoted | None, settings: Settings
) -> list[Record]:
    facts = results["facts"]
    notes = {
        "unknown": any(result.cv is None and name != "B_bias" for name, result in estimates.items()),
        "jackknife": quoted is not None and quoted.method == "jackknife",
    }
    samples = (
        {"sample": name, "count": f"{facts[key]:,.0f}"}
        for key, name in entry("report.samples").items()
        if isinstance(facts.get(key), int | float)
    )
    checks = (
        {"check": x["name"], "verdict": word(f"report.verdicts.{verdict(x)}"), "finding": x["message"]}
        for x in results["checks"]
    )
    key = (
        {x: estimates[x] for x in (*facts.get("factors", ()), quoted.name) if x in estimates}
        if quoted
        else {}
    )
    compared = ("published", "value", "difference", "published_cv", "cv")
    return [
        *table("estimates", _estimate_rows(estimates, quoted), ["value", "cv", "interval"], None, **notes),
        *table("key", _estimate_rows(key, quoted), ["value", "cv", "interval"], None, **notes),
        *table("published", _published_rows(estimates, settings), compared),
        *table("samples", samples, ["count"]),
        *_left_out(results["left_out"]),
        *table("checks", checks),
        *table("sources", (_source_row(result, facts) for result in estimates.values()), ["value"]),
    ]


def provenance_tables(manifest: Record) -> list[Record]:
    hashes = [(PurePosixPath(path).name, digest) for path, digest in manifest["inputs"].items()]
    hashes += [(f"{name}.ipynb", digest) for name, digest in manifest["notebooks"].items()]
    return table("hashes", ({"file": file, "digest": digest} for file, digest in hashes))
