"""The time series notebook's view of a stock: the results of all its surveys."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from depmlib._inputs.params.steps import SERIES
from depmlib._notebook.display import say
from depmlib._notebook.output import Output
from depmlib._notebook.places import find_upwards, output_folder, refuse_unknown_parameters
from depmlib._shared import digests, words
from depmlib._shared.errors import DepmError, InputError, Problem
from depmlib._shared.records import Record, read_json
from depmlib._shared.sources import sources_for, sources_of_run

_FIELDS = ["value", "se", "cv", "lower", "upper", "unit", "source"]
_SURVEYS = "inputs/surveys.json"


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
        self._surveys: list[Record] = surveys
        self._title: str = latest.get("stock") or stock["folder"]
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
        say(self._title)


def _run_depm(*arguments: str) -> None:
    """Run the command in a process of its own, and raise what it printed if it fails."""
    command = [sys.executable, "-X", "utf8", "-m", "depmlib", *arguments]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
    if done.returncode:
        raise DepmError(done.stderr.strip() or done.stdout.strip())


def _run_stock(folder: Path, scenario: str, overrides: Sequence[str]) -> Record:
    """Run a stock's surveys in a scratch folder, and return what its series is made from."""
    options = [] if scenario == "base" else ["--scenario", scenario]
    options += [f"--set={setting}" for setting in overrides]
    # With overrides the runs get a scenario name of their own, so they get a folder of their own too.
    apart = [f"_set-{digests.of_bytes(repr(options).encode())[:8]}"] if overrides else []
    runs = output_folder("", folder, "_runs", *apart)
    _run_depm("run", str(folder), "--no-report", "--out", str(runs), *options)
    made = runs / folder.name / "_series"
    if overrides:
        scenario = next(x.name for x in made.iterdir() if x.name != "base" and (x / _SURVEYS).exists())
    return read_json(made / scenario / _SURVEYS)


def open_series(
    stock: str, scenario: str = "base", run_folder: str = "", overrides: Sequence[str] | str = ()
) -> Series:
    """Start the time series of a stock. Given its folder of parameter files, this runs its surveys first.

    Each of `overrides` is a `key.path=value`, as after `--set`, and applies to every survey.
    """
    refuse_unknown_parameters()
    path = find_upwards(stock, "stock")
    overrides = [overrides] * bool(overrides) if isinstance(overrides, str) else overrides
    words.use((sources_of_run(path) or sources_for(path)).reports)
    if path.is_dir():
        record, source = _run_stock(path, scenario, overrides), path
    elif overrides:
        remedy = "Set `stock` to the stock's folder of parameter files, so that its surveys run again."
        raise InputError([Problem(str(path), "holds saved results, which `overrides` cannot change", remedy)])
    else:
        record, source = read_json(path), path.parents[1]
    if overrides:
        say(words.word("notes.overrides", overrides=overrides), strong=True)
    return Series(record, output_folder(run_folder, source, record["folder"], "_series", scenario))
