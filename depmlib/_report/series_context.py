"""What a report can quote of a stock's other surveys: the change, the history, and the whole series."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from depmlib._inputs.params.model import Settings
from depmlib._report import bridges, items
from depmlib._report.change_rows import from_to
from depmlib._report.job import ReportJob
from depmlib._report.values import PAGES, Amount, Result, findings_of
from depmlib._shared.change import assess_change
from depmlib._shared.languages import file_name, translated
from depmlib._shared.records import Record, read_json


@dataclass(frozen=True)
class Change:
    """A result beside the same quantity in an earlier survey.

    `significant` says whether the two differ at the 5% level, and `p` is that test's p-value. Both are None
    without both variances. `cancelled` has the fixed inputs that are the same in both, and so are not tested.
    """

    survey: str
    before: Result
    after: Result
    significant: bool | None = None
    p: float | None = None
    cancelled: tuple[Result, ...] = ()

    @property
    def from_to(self) -> str:
        return from_to(self.before.value, self.after.value, self.after.unit)


def change_between(survey: str, before: Record | None, after: Record) -> Change | None:
    """The change in the headline figure, if the earlier survey has that quantity."""
    name = after["headline"]
    if before is None or name not in before["estimates"]:
        return None
    earlier = before["headline"] if {before["headline"], name} == {"B", "B_corrected"} else name
    old, new = Result(earlier, before["estimates"][earlier]), Result(name, after["estimates"][name])
    if (test := assess_change(before, after)) is None:
        return Change(survey, old, new)
    cancelled = tuple(Result(x, after["estimates"][x]) for x in test.cancelled)
    return Change(survey, old, new, test.significant, test.p, cancelled)


def history_of(
    folder: Path, surveys: list[Record], settings: Settings
) -> tuple[dict[str, Amount], list[Record]]:
    """Each survey's quoted biomass up to this one, and their figure if there is a past to show."""
    known = [survey for survey in surveys if survey["quoted"]]
    values = {survey["survey"]: Amount(survey["quoted"]["value"], "t") for survey in known}
    if len(known) < 2 or known[-1] is not surveys[-1]:
        return values, []
    import pandas as pd

    from depmlib._notebook.plots.figures import quoted_series
    from depmlib._notebook.plots.style import save

    rows = [survey["quoted"] | {"year": survey["year"]} for survey in known]
    table = pd.DataFrame(rows, list(values)).astype({"year": "Int64"})
    figure = quoted_series(table, settings.reference_points)
    (folder / "figures").mkdir(exist_ok=True)
    (folder / "figures" / "history.png").write_bytes(save(figure, settings.simulated))
    return values, [items.figure("history", str(figure.get_label()))]


def stock_context(folder: Path, job: ReportJob, manifest: Record) -> tuple[dict[str, Any], list[Record]]:
    surveys = read_json(folder / "inputs" / "surveys.json")["surveys"]
    found = {
        x["survey"]: findings_of(x["results"], f"../../{x['survey']}/{manifest['scenario']}/{PAGES}")
        for x in surveys
    }
    *earlier, latest = surveys
    parameters, previous = latest["parameters"], earlier[-1] if earlier else None
    limits = [x["parameters"].get("reference_points") for x in surveys]
    names = found[latest["survey"]] | {
        "stock": translated(parameters.get("stock") or manifest["stock"]),
        "species": parameters.get("species"),
        "source": parameters.get("source"),
        "simulated": any(survey["parameters"].get("simulated") for survey in surveys),
        "survey": latest["survey"],
        "year": parameters.get("year"),
        "reference_points": next(filter(None, reversed(limits)), {}),
        "catch_t": parameters.get("catch_t"),
        "sources": list(
            dict.fromkeys(filter(None, (translated(x["parameters"].get("source")) for x in surveys)))
        ),
        "surveys": {
            x["survey"]: found[x["survey"]]
            | {"stale": x["stale"], "edited": x.get("edited", False)}
            | {"page": file_name("report.html", job.lang, x["parameters"])}
            for x in surveys
        },
        "history": {name: x["quoted"].value for name, x in found.items() if x["quoted"]},
        "change": previous and change_between(previous["survey"], previous["results"], latest["results"]),
        "revises": {name: x for name, x in (job.context.get("revises") or {}).items() if x["changed"]},
    }
    own = read_json(folder / "results.json")
    names |= {"facts": names["facts"] | own["facts"], "series_checks": own["checks"]}
    compared = {name: x for name, x in (job.context.get("bridge") or {}).items() if x}
    return names, bridges.differences("differences", compared, several=True) + bridges.effects_table(compared)
