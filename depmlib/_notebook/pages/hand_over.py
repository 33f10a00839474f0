"""The quoted series as Stock Synthesis and SAM read it. docs/hand-over.md has the layouts."""

import math
from typing import Any

import numpy as np
import pandas as pd

from depmlib._inputs.params.sections import Assessment
from depmlib._notebook.pages.series import quoted_rows
from depmlib._notebook.series import Series
from depmlib._shared.findings import finding
from depmlib._shared.records import Record
from depmlib._shared.words import Verbatim, word

STOCK_SYNTHESIS, SAM = "stock_synthesis.txt", "survey.dat"


def _timing(survey: Record, quantity: str) -> dict[str, Any]:
    """The survey's `fleet`, and its `timing` as a fraction of the year: as set, or else of `tows_year`."""
    settings = Assessment(**survey["parameters"].get("assessment") or {})
    facts, timing, year = survey["results"]["facts"], settings.timing, None
    # A weekly survey quotes its latest date, not its whole season.
    ends = [
        facts.get(key)
        for key in (["latest_date"] * 2 if quantity == "B_latest" else ["first_tow", "last_tow"])
    ]
    if timing is None and all(ends):
        first, last = (pd.Timestamp(end).tz_localize(None) for end in ends)
        middle = first + (last - first) / 2
        start, end = (pd.Timestamp(middle.year + later, 1, 1) for later in (0, 1))
        timing, year = (middle - start) / (end - start), middle.year
    return {"survey": survey["survey"], "fleet": settings.fleet, "timing": timing, "tows_year": year}


def _faults(rows: pd.DataFrame) -> dict[str, pd.Series]:
    """The surveys that each cause keeps out of both files, or for `no_cv` out of one."""
    dated, positive = rows["year"].notna(), rows["value"] > 0
    elsewhere = dated & rows["tows_year"].notna() & (rows["tows_year"] != rows["year"].astype(float))
    return {
        "no_biomass": ~positive,
        "no_year": positive & ~dated,
        "same_year": positive
        & dated
        & rows.assign(positive=positive).duplicated(["fleet", "year", "positive"], keep=False),
        "no_timing": positive & rows["timing"].isna(),
        "other_year": positive & elsewhere,
        "no_cv": positive & ~(rows["cv"] > 0),
    }


def _cut(value: float, decimals: int) -> str:
    """Rounded down, so that the last day of a year stays in that year."""
    return f"{math.floor(value * 10**decimals + 1e-9) / 10**decimals:.{decimals}f}"


def _stock_synthesis(rows: pd.DataFrame, comments: list[str]) -> list[str]:
    """Stock Synthesis copies a comment that starts with #C, as the title does, into its own output."""
    title, *others = (" ".join(comment.split()) for comment in comments)
    lines = [f"#C {title}", *(f"# {comment}" for comment in others), "#_year month fleet obs se"]
    return lines + [
        f"{x.year} {_cut(x.month, 2)} {x.fleet} {x.value:.8g} {x.se:.6g}" for x in rows.itertuples()
    ]


def _sam(rows: pd.DataFrame, title: str, simulated: bool) -> list[str]:
    """Two lines that SAM skips, then a block for each fleet. A block's name must start with a letter."""
    lines = [" ".join(title.split()), str(100 + rows["fleet"].nunique())]
    for fleet, own in rows.groupby("fleet"):
        years, biomass = range(own["year"].min(), own["year"].max() + 1), own.set_index("year")["value"]
        lines += [f"{'SIMULATED-' if simulated else ''}DEPM-SSB-{fleet}", f"{years[0]} {years[-1]}"]
        lines += [f"1 1 {_cut(own['timing'].min(), 4)} {_cut(own['timing'].max(), 4)}", "-1 -1"]
        lines += [f"1 {biomass.get(year, -1):.8g}" for year in years]
    return lines


def _write(series: Series, name: str, lines: list[str] | None) -> None:
    assert series._folder
    if lines is None:
        (series._folder / name).unlink(missing_ok=True)
    else:
        (series._folder / name).write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
        series.explain("hand_over_file", file=name, content=Verbatim("\n".join(f"    {x}" for x in lines)))


def hand_over(series: Series) -> pd.DataFrame:
    """Write `stock_synthesis.txt` and `survey.dat`, and say which surveys each leaves out and why."""
    quoted = quoted_rows(series).set_index("survey")
    if quoted.empty:
        series.explain("series_no_biomass")
        return quoted
    timings = pd.DataFrame(_timing(x, quoted["quantity"].get(x["survey"])) for x in series._surveys)
    rows = series.surveys[["year", "stale"]].join(quoted[["value", "cv"]]).join(timings.set_index("survey"))
    rows = rows.astype({"timing": float, "tows_year": float})
    faults = _faults(rows)
    rows["in_sam"] = ~pd.DataFrame(faults).drop(columns="no_cv").any(axis=1)
    rows["in_stock_synthesis"] = rows["in_sam"] & ~faults["no_cv"]
    rows["timing"] = rows["timing"].mask(faults["other_year"])
    rows["month"], rows["se"] = 1 + 12 * rows["timing"], np.sqrt(np.log1p(rows["cv"] ** 2))
    rows = rows.drop(columns="tows_year")
    series.show("hand-over", rows.assign(year=rows["year"].astype("string")))

    found = {
        cause: list(rows.index[rows_at_fault])
        for cause, rows_at_fault in faults.items()
        if rows_at_fault.any()
    }
    findings = [
        finding(f"hand_over_{cause}", "caveat", False, surveys=names) for cause, names in found.items()
    ]
    for check in findings or [finding("hand_over", "caveat", True)]:
        series.check(check)
    title = word(
        "hand_over.title", stock=series._title, scenario=series.scenario, simulated=series._simulated
    )
    comments = [title, word("hand_over.layout"), *(check.message for check in findings)]
    if stale := list(rows.index[rows["stale"] & rows["in_sam"]]):
        comments.append(word("hand_over.stale", surveys=stale))
    index, biomass = rows[rows["in_stock_synthesis"]], rows[rows["in_sam"]]
    files = {
        STOCK_SYNTHESIS: _stock_synthesis(index, comments) if len(index) else None,
        SAM: _sam(biomass, title, series._simulated) if len(biomass) else None,
    }
    for name, lines in files.items():
        _write(series, name, lines)
    series.fact(hand_over_files=[name for name, lines in files.items() if lines])
    return rows
