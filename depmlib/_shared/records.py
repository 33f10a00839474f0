"""What a notebook leaves in a run folder, and how those records add up to `results.json`."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

FORMAT = 1
Record = dict[str, Any]


def read_json(path: Path) -> Record:
    record: Record = json.loads(path.read_text("utf-8"))
    return record


def write_json(path: Path, record: Record, compact: bool = False) -> None:
    """Write strict JSON: a NaN or an infinity is an error, never a result."""
    path.parent.mkdir(parents=True, exist_ok=True)
    text = json.dumps(record, indent=None if compact else 1, ensure_ascii=False, allow_nan=False)
    path.write_text(text + "\n", "utf-8")


def record_path(folder: Path, step: str) -> Path:
    return folder / "steps" / f"{step}.json"


def new_record(step: str) -> Record:
    """An empty record. `items` lists the figures, tables and notes saved for the report."""
    return {
        "format": FORMAT,
        "step": step,
        "headline": None,
        "estimates": {},
        "covariances": [],
        "checks": [],
        "left_out": [],
        "facts": {},
        "items": [],
    }


def read_records(folder: Path) -> list[Record]:
    """Every step's record, in the order of the notebooks' names."""
    return [read_json(path) for path in sorted((folder / "steps").glob("*.json"))]


def _quoted(results: Record) -> Record | None:
    """The headline biomass, with the jackknife's CV and interval if there is one, else its own."""
    name, facts = results["headline"], results["facts"]
    entry = results["estimates"].get(name)
    if entry is None or entry["unit"] != "t":
        return None
    quoted = {"quantity": name, "value": entry["value"]}
    if name in ("B", "B_corrected") and facts.get("jackknife_lower") is not None:
        quoted |= {key: facts[f"jackknife_{key}"] for key in ("cv", "lower", "upper")}
        quoted["df"] = facts.get("jackknife_df")
        return quoted | {"method": "jackknife"}
    quoted |= {key: entry.get(key) for key in ("cv", "lower", "upper", "df")} | {"method": "delta"}
    return quoted | ({"jackknife_failed": True} if facts.get("jackknife_failed") else {})


def add_up(records: Iterable[Record]) -> Record:
    """The content of `results.json`. A later notebook's estimate replaces an earlier one's."""
    results: Record = {"format": FORMAT, "headline": None, "quoted": None, "estimates": {}, "facts": {}}
    results |= {"covariances": [], "checks": [], "left_out": []}
    headlines = []
    for record in records:
        headlines += [record["headline"]] if record["headline"] else []
        for key in ("estimates", "facts"):
            results[key] |= record[key]
        results |= {"regions": record["regions"]} if "regions" in record else {}
        for key in ("covariances", "checks", "left_out"):
            results[key] += [entry for entry in record[key] if entry not in results[key]]
    biomasses = sorted(
        (x for x in headlines if x.startswith("B")), key=lambda x: x not in ("B", "B_corrected")
    )
    results["headline"] = next(iter(biomasses + headlines), None)
    return results | {"quoted": _quoted(results)}


def collect_results(folder: Path) -> Record:
    return add_up(read_records(folder))


def quoted_figure(results: Record) -> Record | None:
    """The one biomass that is handed on, also of a run saved before `results.json` named it."""
    return _quoted(results) if "df" not in (results.get("quoted") or {}) else results["quoted"]


def doubts_in(results: Record) -> list[Record]:
    """The doubts that nobody has accepted. In a run saved before checks had kinds, every failed check."""
    failed = (check for check in results["checks"] if not check["passed"])
    return [check for check in failed if check.get("kind", "doubt") == "doubt" and not check.get("accepted")]
