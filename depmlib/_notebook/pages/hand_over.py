"""The series as an assessment model reads it. docs/hand-over.md has the layouts."""

import math
from typing import Any

import pandas as pd

from depmlib._inputs.params.sections import Assessment
from depmlib._notebook.series import Series
from depmlib._shared.findings import finding
from depmlib._shared.records import Record
from depmlib._shared.words import Verbatim, label, word

__all__ = ["shared_errors", "survey_index", "write"]

STOCK_SYNTHESIS, SAM = "stock_synthesis.txt", "survey.dat"
#: A timing typed with three decimals is within this many months of the one that was meant.
_TYPED_WITHIN = 0.012


def _middle_of_tows(run: Record) -> pd.Timestamp | None:
    """A weekly survey quotes its latest date, not its whole season."""
    results = run["results"]
    keys = ("latest_date", "latest_date") if results["headline"] == "B_latest" else ("first_tow", "last_tow")
    if not all(results["facts"].get(key) for key in keys):
        return None
    first, last = (pd.Timestamp(results["facts"][key]).tz_localize(None) for key in keys)
    return first + (last - first) / 2


def _settings_of(run: Record) -> dict[str, Any]:
    settings = Assessment(**run["parameters"].get("assessment") or {})
    timing, year, in_other_year = settings.timing, run["parameters"].get("year"), False
    if timing is None and (middle := _middle_of_tows(run)):
        start, end = pd.Timestamp(middle.year, 1, 1), pd.Timestamp(middle.year + 1, 1, 1)
        in_other_year = year is not None and middle.year != year
        timing = None if in_other_year else (middle - start) / (end - start)
    rule, fixed_se = (settings.se, None) if isinstance(settings.se, str) else ("fixed", settings.se)
    when = {"fleet": settings.fleet, "timing": timing, "tows_in_other_year": in_other_year}
    return when | {"se_rule": rule, "fixed_se": fixed_se}


def survey_index(series: Series, surveys: pd.DataFrame) -> pd.DataFrame:
    """Each survey's biomass `value` and `cv`, with its `assessment` settings.

    `timing` is a fraction of the year: as set, or else that of the middle of the tows. `se_rule` is own,
    common, or fixed at `fixed_se`.
    """
    settings = pd.DataFrame([_settings_of(series.runs[name]) for name in surveys.index], surveys.index)
    index = surveys[["year", "stale"]].assign(value=surveys["quoted"], cv=surveys["quoted_cv"])
    return index.join(settings.astype({"timing": float, "fixed_se": float}))


def shared_errors(series: Series, shared: pd.DataFrame) -> None:
    """Show the errors that several surveys share through a fixed input."""
    if shared.empty:
        series.explain("series_no_shared_error")
        return
    table = shared.reset_index()
    table = table.assign(input=table["quantity"].map(label), surveys=table["surveys"].map(", ".join))
    series.show("shared-errors", table)
    series.fact(shared_errors=shared.reset_index().to_dict("records"))


def _faults(index: pd.DataFrame) -> dict[str, pd.Series]:
    """The surveys that each cause keeps out of both files, or for `no_cv` out of one."""
    dated, positive = index["year"].notna(), index["value"] > 0
    repeated = index.assign(positive=positive).duplicated(["fleet", "year", "positive"], keep=False)
    return {
        "no_biomass": ~positive,
        "no_year": positive & ~dated,
        "same_year": positive & dated & repeated,
        "no_timing": positive & index["timing"].isna() & ~index["tows_in_other_year"],
        "other_year": positive & index["tows_in_other_year"],
        "no_cv": positive & ~(index["se"] > 0),
    }


def _cut(value: float, decimals: int) -> str:
    """Rounded down, so that the last day of a year stays in that year."""
    return f"{math.floor(value * 10**decimals + 1e-9) / 10**decimals:.{decimals}f}"


def _month(month: float) -> str:
    """A timing of 0.583 means the start of August, though it falls just short of it.

    >>> _month(1 + 12 * 0.583), _month(7.976), _month(12.9999)
    ('8.00', '7.97', '12.99')
    """
    next_month = math.ceil(month)
    return _cut(next_month if next_month - month < _TYPED_WITHIN and next_month <= 12 else month, 2)


def _stock_synthesis(rows: pd.DataFrame, comments: list[str]) -> list[str]:
    """The title is a #C comment, which Stock Synthesis copies into its output from the top of a data file."""
    title, *others = (" ".join(comment.split()) for comment in comments)
    lines = [f"#C {title}", *(f"# {comment}" for comment in others), "#_year month fleet obs se"]
    return lines + [
        f"{x.year} {_month(x.month)} {x.fleet} {x.value:.8g} {x.se:.6g}" for x in rows.itertuples()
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


def _write_file(series: Series, name: str, lines: list[str] | None) -> None:
    if lines is None:
        (series.run_folder / name).unlink(missing_ok=True)
    else:
        (series.run_folder / name).write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
        series.explain("hand_over_file", file=name, content=Verbatim("\n".join(f"    {x}" for x in lines)))


def write(series: Series, index: pd.DataFrame) -> pd.DataFrame:
    """Write `stock_synthesis.txt` and `survey.dat`, and say which surveys each leaves out and why."""
    if index["value"].isna().all():
        series.explain("series_no_biomass")
        return index.head(0)
    faults = pd.DataFrame(_faults(index))
    rows = index.drop(columns="tows_in_other_year")
    rows["in_sam"] = ~faults.drop(columns="no_cv").any(axis=1)
    rows["in_stock_synthesis"] = ~faults.any(axis=1)
    series.show("hand-over", rows.assign(year=rows["year"].astype("string")))

    checks = [
        finding(f"hand_over_{cause}", "caveat", False, surveys=list(rows.index[at_fault]))
        for cause, at_fault in faults.items()
        if at_fault.any()
    ]
    for check in checks or [finding("hand_over", "caveat", True)]:
        series.check(check)
    simulated = series.is_simulated
    title = word("hand_over.title", stock=series.title, scenario=series.scenario, simulated=simulated)
    for_stock_synthesis, for_sam = rows[rows["in_stock_synthesis"]], rows[rows["in_sam"]]
    comments = [title, word("hand_over.layout"), word("hand_over.title_line", simulated=simulated)]
    comments += [word(f"hand_over.se.{rule}") for rule in for_stock_synthesis["se_rule"].unique()]
    comments += [check.message for check in checks]
    if stale := list(for_sam.index[for_sam["stale"]]):
        comments.append(word("hand_over.stale", surveys=stale))
    files = {
        STOCK_SYNTHESIS: _stock_synthesis(for_stock_synthesis, comments)
        if len(for_stock_synthesis)
        else None,
        SAM: _sam(for_sam, title, simulated) if len(for_sam) else None,
    }
    for name, lines in files.items():
        _write_file(series, name, lines)
    series.fact(hand_over_files=[name for name, lines in files.items() if lines])
    return rows
