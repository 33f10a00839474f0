"""The names that a report's templates, and its author, can quote."""

from pathlib import Path
from typing import Any

import yaml

from depmlib._params.load import load_survey
from depmlib._params.model import Settings
from depmlib._quantities import QUANTITIES
from depmlib._records import Record, read_json
from depmlib._report import tables
from depmlib._report.job import ReportJob
from depmlib._report.values import Amount, change_between, results_of
from depmlib._words import label

Context = tuple[dict[str, Any], list[Record]]


def _findings(results: Record) -> dict[str, Any]:
    """One survey's results: each estimate by its own name, and all of them as `results`."""
    estimates = results_of(results)
    return estimates | {
        "results": estimates,
        "headline": estimates.get(results["headline"]),
        "facts": results["facts"],
        "checks": results["checks"],
        "failed": [check for check in results["checks"] if not check["passed"]],
    }


def _parameter_text(settings: Settings) -> str:
    """The parameters as short YAML, without what is empty."""
    tables = {
        name: source.model_dump(mode="json", exclude_defaults=True)
        for name, source in settings.tables.items()
    }
    entries = settings.model_dump(mode="json", exclude_none=True) | {"tables": tables}
    entries = {key: value for key, value in entries.items() if value not in ({}, [])}
    return yaml.safe_dump(entries, default_flow_style=None, sort_keys=False, allow_unicode=True, width=66)


def _survey(folder: Path, job: ReportJob, manifest: Record) -> Context:
    results, settings = read_json(folder / "results.json"), load_survey(folder / "parameters.yaml").settings
    previous, bridge = job.context.get("previous"), job.context.get("bridge")
    names: dict[str, Any] = _findings(results) | {
        "settings": settings,
        "stock": settings.stock or manifest["stock"],
        "species": settings.species,
        "source": settings.source,
        "simulated": settings.simulated,
        "survey": manifest["survey"],
        "year": settings.year,
        "published": {name: Amount(x.value, QUANTITIES[name].unit) for name, x in settings.published.items()},
        "previous": previous,
        "change": previous and change_between(previous["survey"], previous["results"], results),
        "bridge": bridge,
        "parameters": _parameter_text(settings),
    }
    items = tables.survey_tables(results, names["results"], settings)
    return names, items + tables.bridge_tables({manifest["survey"]: bridge} if bridge else {}, several=False)


def _stock(folder: Path, job: ReportJob, manifest: Record) -> Context:
    surveys = read_json(folder / "inputs" / "surveys.json")["surveys"]
    *earlier, latest = surveys
    parameters = latest["parameters"]
    names = _findings(latest["results"]) | {
        "stock": parameters.get("stock") or manifest["stock"],
        "species": parameters.get("species"),
        "source": parameters.get("source"),
        "simulated": any(survey["parameters"].get("simulated") for survey in surveys),
        "survey": latest["survey"],
        "surveys": {x["survey"]: _findings(x["results"]) | {"stale": x["stale"]} for x in surveys},
        "change": change_between(earlier[-1]["survey"], earlier[-1]["results"], latest["results"])
        if earlier
        else None,
    }
    names["facts"] = names["facts"] | read_json(folder / "results.json")["facts"]
    bridges = {name: found for name, found in (job.context.get("bridge") or {}).items() if found}
    return names, tables.bridge_tables(bridges, several=True)


def report_context(folder: Path, job: ReportJob) -> Context:
    """The names for the templates, and the tables that the report makes itself."""
    manifest = read_json(folder / "manifest.json")
    names, items = (_survey if job.kind == "survey" else _stock)(folder, job, manifest)
    quantities = {name: {"label": label(name), "unit": x.unit} for name, x in QUANTITIES.items()}
    names |= {"manifest": manifest, "scenario": manifest["scenario"], "quantities": quantities}
    names["ran"] = list(manifest["notebooks"])
    if (folder / "figures" / "bridge.png").exists():
        caption = "From the base run's biomass to this scenario's, term by term."
        alt = "Bars of the change in biomass that each term causes."
        items.append(
            {"kind": "figure", "name": "bridge", "file": "figures/bridge.png", "caption": caption, "alt": alt}
        )
    return names, items + tables.provenance_tables(manifest)
