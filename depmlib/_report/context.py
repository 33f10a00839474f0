"""The names that a report's templates, and its author, can quote."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from depmlib._inputs.params.load import load_survey
from depmlib._inputs.params.model import SHARED, Settings
from depmlib._report import bridges, items, tables
from depmlib._report.job import ReportJob
from depmlib._report.values import PAGES, Amount, change_between, quoted_of, results_of, verdict
from depmlib._shared.quantities import QUANTITIES
from depmlib._shared.records import Record, collect_results, read_json
from depmlib._shared.words import label, symbol, word

Context = tuple[dict[str, Any], list[Record]]


def _findings(results: Record, pages: str = PAGES) -> dict[str, Any]:
    """One survey's results: each estimate by its own name, and all of them as `results`."""
    estimates, checks = results_of(results, pages), results["checks"]
    return estimates | {
        "results": estimates,
        "headline": estimates.get(results["headline"]),
        "quoted": quoted_of(results, pages),
        "facts": results["facts"],
        "checks": checks,
        "failed": [check for check in checks if not check["passed"]],
        "doubts": [check for check in checks if verdict(check) == "doubt"],
        "caveats": [check for check in checks if verdict(check) == "caveat"],
        "accepted": [check for check in checks if verdict(check) == "accepted"],
    }


def _pages_of(region: str) -> str:
    return f"notebooks/{{}}.{region}.html"


def _parameter_text(settings: Settings) -> str:
    """The parameters as short YAML, without what is empty."""
    tables = {
        name: source.model_dump(mode="json", exclude_defaults=True)
        for name, source in settings.tables.items()
    }
    entries = settings.model_dump(mode="json", exclude_none=True) | {"tables": tables}
    entries = {key: value for key, value in entries.items() if value not in ({}, [])}
    return yaml.safe_dump(entries, default_flow_style=None, sort_keys=False, allow_unicode=True, width=66)


def _history(folder: Path, surveys: list[Record], simulated: bool) -> tuple[dict[str, Amount], list[Record]]:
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
    (folder / "figures" / "history.png").write_bytes(save(figure, simulated))
    return values, [items.figure("history", str(figure.get_label()))]


def _survey(folder: Path, job: ReportJob, manifest: Record) -> Context:
    results, settings = read_json(folder / "results.json"), load_survey(folder / "parameters.yaml").settings
    previous, bridge, revises = (job.context.get(key) for key in ("previous", "bridge", "revises"))
    survey = manifest["survey"]
    history, made = _history(folder, job.context.get("history") or [], settings.simulated)
    names: dict[str, Any] = _findings(results) | {
        "settings": settings,
        "stock": settings.stock or manifest["stock"],
        "species": settings.species,
        "source": settings.source,
        "simulated": settings.simulated,
        "survey": survey,
        "year": settings.year,
        "published": {name: Amount(x.value, QUANTITIES[name].unit) for name, x in settings.published.items()},
        "previous": previous,
        "regions": {name: _findings(x, _pages_of(name)) for name, x in results.get("regions", {}).items()},
        "history": history,
        "change": previous and change_between(previous["survey"], previous["results"], results),
        "bridge": bridge,
        "revises": {survey: revises} if revises and revises["changed"] else {},
        "parameters": _parameter_text(settings),
    }
    names["shared"] = [names[x] for x in settings.shared if x not in settings.given]
    made += tables.survey_tables(results, names["results"], names["quoted"], settings)
    if bridge:
        made += bridges.differences("differences", {survey: bridge}) + bridges.terms_table("bridge", bridge)
    return names, made


def _stock(folder: Path, job: ReportJob, manifest: Record) -> Context:
    surveys = read_json(folder / "inputs" / "surveys.json")["surveys"]
    found = {
        x["survey"]: _findings(x["results"], f"../../{x['survey']}/{manifest['scenario']}/{PAGES}")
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
        "surveys": {x["survey"]: found[x["survey"]] | {"stale": x["stale"]} for x in surveys},
        "history": {name: x["quoted"].value for name, x in found.items() if x["quoted"]},
        "change": previous and change_between(previous["survey"], previous["results"], latest["results"]),
        "revises": {name: x for name, x in (job.context.get("revises") or {}).items() if x["changed"]},
    }
    own = read_json(folder / "results.json")
    names |= {"facts": names["facts"] | own["facts"], "series_checks": own["checks"]}
    compared = {name: x for name, x in (job.context.get("bridge") or {}).items() if x}
    return names, bridges.differences("differences", compared, several=True) + bridges.effects_table(compared)


def report_context(folder: Path, job: ReportJob) -> Context:
    """The names for the templates, and the tables and figures that the report makes itself."""
    manifest = read_json(folder / "manifest.json")
    names, made = (_survey if job.kind == "survey" else _stock)(folder, job, manifest)
    quantities = {x: {"label": label(x), "symbol": symbol(x), "unit": q.unit} for x, q in QUANTITIES.items()}
    since = job.context.get("since_previous")
    names = {"regions": {}, "region": None, "alike": []} | names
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
        names: dict[str, Any] = common | _findings(results, _pages_of(name)) | {"settings": settings}
        for shared in (x for x in whole["shared"] if x.name in names["results"] and name != SHARED):
            # Its method is the region's to describe, unless the region has other settings.
            section = "eggs" if shared.name == "Z" else "adults"
            own = names[shared.name]
            own.cell, own.given = shared.cell, getattr(settings, section) != getattr(survey.settings, section)
        made = tables.survey_tables(results, names["results"], names["quoted"], settings)
        yield place, names | {"region": None if name == SHARED else name, "regions": {}}, made
