"""The time series notebook's view of a stock: the results of all its surveys."""

import subprocess
import sys
from pathlib import Path

import pandas as pd

from depmlib import _words
from depmlib._errors import DepmError
from depmlib._notebook.display import say
from depmlib._notebook.output import Output
from depmlib._notebook.places import find_upwards, output_folder, refuse_unknown_parameters
from depmlib._params.steps import SERIES
from depmlib._records import Record, read_json
from depmlib._sources import sources_for, sources_of_run

_FIELDS = ["value", "se", "cv", "lower", "upper", "unit", "source"]


def _long(surveys: list[Record], key: str) -> pd.DataFrame:
    rows = [
        {"survey": survey["survey"], "quantity": name, "headline": name == survey[key]["headline"]} | entry
        for survey in surveys
        if survey[key]
        for name, entry in survey[key]["estimates"].items()
    ]
    table = pd.DataFrame(rows, columns=["survey", "quantity", "headline", *_FIELDS])
    return table.astype(dict.fromkeys(_FIELDS[:5], float) | {"headline": bool})


class Series(Output):
    """Made by `open_series`.

    `surveys` has one row for each survey, in order: `year`, `stale`, `failed_checks`, the jackknife's
    limits, and the `observed_census` if any. `estimates` has one row for each survey and quantity, and
    `base` the same for the base runs when this is a scenario. `published` and `others` have the
    printed figures and the other methods' biomass.
    """

    def __init__(self, stock: Record, folder: Path) -> None:
        surveys = stock["surveys"]
        latest = surveys[-1]["parameters"]
        super().__init__(SERIES, folder, any(survey["parameters"].get("simulated") for survey in surveys))
        self.scenario: str = stock["scenario"]
        self.estimates, self.base = _long(surveys, "results"), _long(surveys, "base_results")
        rows, published, others = [], [], []
        for survey in surveys:
            name, parameters, results = survey["survey"], survey["parameters"], survey["results"]
            row = {"survey": name, "year": parameters.get("year"), "stale": survey["stale"]}
            row["failed_checks"] = sum(not check["passed"] for check in results["checks"])
            for fact in ("jackknife_lower", "jackknife_upper", "observed_census"):
                row[fact] = results["facts"].get(fact)
            rows.append(row)
            for quantity, entry in parameters.get("published", {}).items():
                published.append((name, quantity, entry["value"]))
            for method, entry in parameters.get("other_estimates", {}).items():
                others.append((name, method, entry["value"], entry.get("cv")))
        numbers = dict.fromkeys(("jackknife_lower", "jackknife_upper", "observed_census"), float)
        self.surveys = pd.DataFrame(rows).astype(numbers | {"year": "Int64"}).set_index("survey")
        self.published = pd.DataFrame(published, columns=["survey", "quantity", "published"])
        self.others = pd.DataFrame(others, columns=["survey", "method", "value", "cv"]).astype({"cv": float})
        self._save()
        say(latest.get("stock") or stock["folder"])


def _run_depm(*arguments: str) -> None:
    """Run the command in a process of its own, and raise what it printed if it fails."""
    command = [sys.executable, "-X", "utf8", "-m", "depmlib", *arguments]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
    if done.returncode:
        raise DepmError(done.stderr.strip() or done.stdout.strip())


def open_series(stock: str, scenario: str = "base", run_folder: str = "") -> Series:
    """Start the time series of a stock. Given its folder of parameter files, this runs its surveys first."""
    refuse_unknown_parameters()
    path = find_upwards(stock, "stock")
    _words.use((sources_of_run(path) or sources_for(path)).reports)
    if not path.is_dir():
        record = read_json(path)
        return Series(
            record, output_folder(run_folder, path.parents[1], record["folder"], "_series", scenario)
        )
    runs = output_folder("", path, "_runs")
    named = [] if scenario == "base" else ["--scenario", scenario]
    _run_depm("run", str(path), "--no-report", "--out", str(runs), *named)
    record = read_json(runs / path.name / "_series" / scenario / "inputs" / "surveys.json")
    return Series(record, output_folder(run_folder, path, path.name, "_series", scenario))
