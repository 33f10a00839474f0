"""The names that a report's templates, and its author, can quote."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from depmlib._inputs.params.load import load_survey
from depmlib._inputs.params.model import SHARED, Settings
from depmlib._report import bridges, items, tables
from depmlib._report.job import ReportJob
from depmlib._report.series_context import change_between, history_of, stock_context
from depmlib._report.values import Amount, Result, findings_of
from depmlib._shared.languages import translated
from depmlib._shared.quantities import QUANTITIES
from depmlib._shared.records import Record, collect_results, read_json
from depmlib._shared.words import label, symbol, word

Context = tuple[dict[str, Any], list[Record]]


def _pages_of(region: str) -> str:
    return f"notebooks/{{}}.{region}.html"


def _parameter_text(settings: Settings) -> str:
    """The parameters as short YAML, without what is empty."""
    tables = {
        name: source.model_dump(mode="json", exclude_defaults=True)
        for name, source in settings.tables.items()
    }
    entries = settings.model_dump(mode="json", exclude_none=True, exclude={"translations"}) | {
        "tables": tables
    }
    entries = {key: value for key, value in entries.items() if value not in ({}, [])}
    return yaml.safe_dump(entries, default_flow_style=None, sort_keys=False, allow_unicode=True, width=66)


def _whole_stock(facts: Record, estimates: dict[str, Result]) -> dict[str, Result]:
    """The estimates, with the parameters that only the regions have, combined over them."""
    found = dict(estimates)
    for name, value in facts.get("whole_stock", {}).items():
        if name not in found and value is not None:
            entry = {"value": value, "unit": QUANTITIES[name].unit, "cv": None, "variance": None}
            found[name] = Result(name, entry | {"source": "combined"})
            found[name].basis = "combined"
    return {name: found[name] for name in (*QUANTITIES, *found) if name in found}


def _survey(folder: Path, job: ReportJob, manifest: Record) -> Context:
    results, settings = read_json(folder / "results.json"), load_survey(folder / "parameters.yaml").settings
    previous, bridge, revises = (job.context.get(key) for key in ("previous", "bridge", "revises"))
    survey = manifest["survey"]
    history, made = history_of(folder, job.context.get("history") or [], settings)
    names: dict[str, Any] = findings_of(results) | {
        "settings": settings,
        "stock": translated(settings.stock or manifest["stock"]),
        "species": settings.species,
        "source": settings.source,
        "simulated": settings.simulated,
        "survey": survey,
        "year": settings.year,
        "published": {name: Amount(x.value, QUANTITIES[name].unit) for name, x in settings.published.items()},
        "reference_points": settings.reference_points,
        "catch_t": settings.catch_t,
        "previous": previous,
        "regions": {name: findings_of(x, _pages_of(name)) for name, x in results.get("regions", {}).items()},
        "history": history,
        "change": previous and change_between(previous["survey"], previous["results"], results),
        "bridge": bridge,
        "revises": {survey: revises} if revises and revises["changed"] else {},
        "parameters": _parameter_text(settings),
    }
    names["shared"] = [names[x] for x in settings.shared if x not in settings.given]
    names["whole_stock"] = _whole_stock(results["facts"], names["results"])
    made += tables.survey_tables(results, names["whole_stock"], names["quoted"], settings)
    made += tables.region_parameters(
        names["regions"], names["whole_stock"], [x.name for x in names["shared"]]
    )
    if bridge:
        made += bridges.differences("differences", {survey: bridge}) + bridges.terms_table("bridge", bridge)
    return names, made


def report_context(folder: Path, job: ReportJob) -> Context:
    """The names for the templates, and the tables and figures that the report makes itself."""
    manifest = read_json(folder / "manifest.json")
    names, made = (_survey if job.kind == "survey" else stock_context)(folder, job, manifest)
    quantities = {x: {"label": label(x), "symbol": symbol(x), "unit": q.unit} for x, q in QUANTITIES.items()}
    since = job.context.get("since_previous")
    names = {"regions": {}, "region": None, "alike": [], "reference_points": {}, "catch_t": None} | names
    names |= {"manifest": manifest, "scenario": manifest["scenario"], "quantities": quantities}
    names |= {"ran": list(manifest["notebooks"]), "since_previous": since, "movers": bridges.movers}
    revised = {name: x["comparison"] for name, x in names["revises"].items()}
    made += bridges.differences("revision", revised, several=job.kind == "stock")
    made += bridges.terms_table("change", since) if since else []
    sides = {side: since[side] for side in ("before", "after")} if since else {}
    for name in ("bridge", "change") if since else ("bridge",):
        if (folder / "figures" / f"{name}.png").exists():
            made.append(items.figure(name, word("report.figures.bridge_alt"), **sides))
    return names, made + tables.provenance_tables(manifest)


def region_contexts(
    folder: Path, whole: dict[str, Any]
) -> Iterator[tuple[Path, dict[str, Any], list[Record]]]:
    """The folder, names and tables of what a survey's regions share, if anything, and then of each region."""
    if not whole["regions"]:
        return
    survey, regions = load_survey(folder / "parameters.yaml"), read_json(folder / "results.json")["regions"]
    common = {name: value for name, value in whole.items() if name not in whole["results"]}
    common["regions_with_trawls"] = [name for name, x in regions.items() if x["facts"].get("trawls")]
    pooled = survey.shared_part
    for name, part in (({SHARED: pooled} if pooled else {}) | dict(survey.regions)).items():
        place, settings = folder / "regions" / name, part.settings
        results = collect_results(place) if name == SHARED else regions[name]
        names: dict[str, Any] = common | findings_of(results, _pages_of(name)) | {"settings": settings}
        for shared in (x for x in whole["shared"] if x.name in names["results"] and name != SHARED):
            # Its method is the region's to describe, unless the region has other settings.
            section = "eggs" if shared.name == "Z" else "adults"
            own = names[shared.name]
            own.given = getattr(settings, section) != getattr(survey.settings, section)
            own.cell, own.note = shared.cell, ""
            own.basis = "shared" if shared.basis == "own" else shared.basis
        made = tables.survey_tables(results, names["results"], names["quoted"], settings)
        yield place, names | {"region": None if name == SHARED else name, "regions": {}}, made
