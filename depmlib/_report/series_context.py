"""What a report can quote of a stock's other surveys: the change, the history, and the whole series."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from depmlib._inputs.params.model import Settings
from depmlib._report import bridges, items
from depmlib._report.job import ReportJob
from depmlib._report.values import PAGES, Amount, Result, findings_of
from depmlib._shared.change import change_is_significant
from depmlib._shared.records import Record, read_json


@dataclass(frozen=True)
class Change:
    """A result beside the same quantity in an earlier survey.

    `significant` says whether the two differ at the 5% level, and is None without both variances.
    """

    survey: str
    before: Result
    after: Result
    significant: bool | None


def change_between(survey: str, before: Record | None, after: Record) -> Change | None:
    """The change in the headline figure, if the earlier survey has that quantity."""
    name = after["headline"]
    if before is None or name not in before["estimates"]:
        return None
    earlier = before["headline"] if {before["headline"], name} == {"B", "B_corrected"} else name
    old, new = Result(earlier, before["estimates"][earlier]), Result(name, after["estimates"][name])
    comparable = earlier == before["headline"]
    return Change(survey, old, new, change_is_significant(before, after) if comparable else None)


def history_of(
    folder: Path, surveys: list[Record], settings: Settings
) -> tuple[dict[str, Amount], list[Record]]:
    """Each survey's quoted biomass up to this one, and their figure if there is a past to show."""
    known = [survey for survey in surveys if survey["quoted"]]
    values = {survey["survey"]: Amount(survey["quoted"]["value"], "t") for survey in known}
    if len(known) < 2 or known[-1] is not surveys[-1]:
        return values, []
    import pandas as pd

    from depmlib._notebook.plots._kit import quoted_series
    from depmlib._notebook.plots.style import save

    rows = [survey["quoted"] | {"year": survey["year"]} for survey in known]
    figure = quoted_series(pd.DataFrame(rows, list(values)).astype({"year": "Int64"}))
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
    names = found[latest["survey"]] | {
        "stock": parameters.get("stock") or manifest["stock"],
        "species": parameters.get("species"),
        "source": parameters.get("source"),
        "simulated": any(survey["parameters"].get("simulated") for survey in surveys),
        "survey": latest["survey"],
        "year": parameters.get("year"),
        "surveys": {
            x["survey"]: found[x["survey"]] | {"stale": x["stale"], "edited": x.get("edited", False)}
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
