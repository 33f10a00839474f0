"""The time series notebook's view of a stock: the results of all its surveys."""

import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import pandas as pd

from depmlib._inputs.params.steps import OF_A_STOCK, SERIES
from depmlib._notebook.display import Printed, say, show_table
from depmlib._notebook.marks import mark_cells
from depmlib._notebook.output import Output
from depmlib._notebook.places import find_upwards, output_folder, refuse_unknown_parameters
from depmlib._shared import digests, words
from depmlib._shared.change import assess_change, given_errors
from depmlib._shared.errors import DepmError, InputError, Problem
from depmlib._shared.languages import languages_of_series, translated
from depmlib._shared.quantities import GRAMS_PER_TONNE, QUANTITIES
from depmlib._shared.records import Record, doubts_in, quoted_figure, read_json
from depmlib._shared.sources import sources_for, sources_of_run

_NUMBERS = ["value", "se", "cv", "lower", "upper"]
_SURVEYS = "inputs/surveys.json"
#: A notebook 07 of an earlier edition knows nothing of `assessment.se`, `catch_t` and `reference_points`.
_EDITION = 3


def _estimates_of(results: Record) -> Record:
    """With regions, the whole stock's means stand in for the quantities that only the regions estimate."""
    estimates: Record = dict(results["estimates"])
    means = dict(results["facts"].get("whole_stock", {}))
    if means and "P_total" in estimates and estimates["B"]["value"]:
        means["q"] = estimates["P_total"]["value"] / estimates["B"]["value"] / GRAMS_PER_TONNE
    for name, value in means.items():
        if value is not None:
            estimates.setdefault(name, {"value": value, "unit": QUANTITIES[name].unit, "source": "computed"})
    return estimates


def _long_table(runs: list[Record], key: str) -> pd.DataFrame:
    """A row for each survey and quantity, from the `results` or the `base_results`."""
    rows = [
        {"survey": run["survey"], "quantity": name, "headline": name == run[key]["headline"]} | entry
        for run in runs
        if run[key]
        for name, entry in _estimates_of(run[key]).items()
    ]
    table = pd.DataFrame(rows, columns=["survey", "quantity", "headline", *_NUMBERS, "unit", "source"])
    return table.astype(dict.fromkeys(_NUMBERS, float) | {"headline": bool})


def _survey_table(runs: list[Record]) -> pd.DataFrame:
    facts = ("jackknife_lower", "jackknife_upper", "observed_census")
    rows = []
    for run in runs:
        row = {"survey": run["survey"], "year": run["parameters"].get("year"), "stale": run["stale"]}
        row["failed_checks"] = sum(not check["passed"] for check in run["results"]["checks"])
        rows.append(row | {fact: run["results"]["facts"].get(fact) for fact in facts})
    return pd.DataFrame(rows).astype(dict.fromkeys(facts, float) | {"year": "Int64"}).set_index("survey")


def _quoted_table(runs: list[Record]) -> pd.DataFrame:
    """The columns of time_series.csv that are about each survey's biomass."""
    rows = []
    for run, previous in zip(runs, [None, *runs], strict=False):
        results = run["results"]
        quoted = quoted_figure(results) or {}
        by_delta_method = results["estimates"].get(quoted.get("quantity"), {})
        change = assess_change(previous["results"], results) if previous and quoted else None
        row = {"survey": run["survey"], "biomass": by_delta_method.get("value")}
        row |= {f"biomass_{field}": by_delta_method.get(field) for field in ("cv", "lower", "upper")}
        row |= {"biomass_is": quoted.get("quantity"), "quoted": quoted.get("value")}
        row |= {f"quoted_{field}": quoted.get(field) for field in ("cv", "lower", "upper", "method", "df")}
        row |= {"change_p": change.p if change else None, "catch_t": run["parameters"].get("catch_t")}
        rows.append(row | {"doubts": len(doubts_in(results)), "edited": run.get("edited", False)})
    table = pd.DataFrame(rows).set_index("survey")
    numbers = table.columns.difference(["biomass_is", "quoted_method", "doubts", "edited"])
    return table.astype(dict.fromkeys(numbers, float))


def _time_series(runs: list[Record], surveys: pd.DataFrame, estimates: pd.DataFrame) -> pd.DataFrame:
    table = surveys.drop(columns="observed_census").join(_quoted_table(runs))
    columns: dict[str, pd.Series] = {}
    for name, rows in estimates.set_index("survey").groupby("quantity", sort=False):
        for column, values in ((str(name), rows["value"]), (f"{name}_se", rows["se"])):
            # A quantity of the user's own cannot take the place of another column.
            if column not in table:
                columns.setdefault(column, values)
    return table.join(pd.DataFrame(columns))


def _fixed_inputs(runs: list[Record]) -> pd.DataFrame:
    rows = []
    for run in runs:
        estimates = run["results"]["estimates"]
        for name, effect in given_errors(run["results"]).items():
            if name != "B":
                rows.append(
                    (run["survey"], name, estimates[name]["value"], estimates[name]["se"], abs(effect))
                )
    table = pd.DataFrame(rows, columns=["survey", "quantity", "value", "se", "biomass_cv"])
    return table.astype({"survey": str, "value": float, "se": float, "biomass_cv": float})


class Series(Output):
    """Made by `open_series`.

    `time_series` has one row for each survey, in order, with the columns of time_series.csv.
    `surveys` has the first few of them, and the `observed_census` if any. `estimates` has one row for each
    survey and quantity, and `base` the same for the base runs when this is a scenario. `published` and
    `others` have the printed figures and the other methods' biomass. `fixed_inputs` has each given value
    that has an error, with the CV that it alone gives the biomass. `runs` has each survey's `parameters`
    and `results`, by its name.
    """

    def __init__(self, stock: Record, folder: Path, name: str = SERIES) -> None:
        runs = stock["surveys"]
        self.is_simulated = any(run["parameters"].get("simulated") for run in runs)
        super().__init__(name, folder, self.is_simulated)
        self.runs: dict[str, Record] = {run["survey"]: run for run in runs}
        self.title: str = runs[-1]["parameters"].get("stock") or stock["folder"]
        self.scenario: str = stock["scenario"]
        self.run_folder = folder
        self.estimates, self.base = _long_table(runs, "results"), _long_table(runs, "base_results")
        self.surveys = _survey_table(runs)
        self.time_series = _time_series(runs, self.surveys, self.estimates)
        self.fixed_inputs = _fixed_inputs(runs)
        published, others = [], []
        for survey, run in self.runs.items():
            for quantity, entry in run["parameters"].get("published", {}).items():
                published.append((survey, quantity, entry["value"]))
            for method, entry in run["parameters"].get("other_estimates", {}).items():
                others.append((survey, method, entry["value"], entry.get("cv")))
        self.published = pd.DataFrame(published, columns=["survey", "quantity", "published"])
        self.others = pd.DataFrame(others, columns=["survey", "method", "value", "cv"]).astype({"cv": float})
        self._save()
        say(self.title)

    def table_as_printed(
        self, name: str, frame: pd.DataFrame, caption: str, as_text: Callable[[], Printed]
    ) -> None:
        """As `table`, for one whose printed cells are more than its numbers."""
        self.save(name, frame)
        item = {"kind": "table", "name": name, "file": f"tables/{name}.csv"}
        self._put_item(lambda: item | {"caption": translated(caption)} | vars(as_text()))
        show_table(as_text(), caption)


def _newer_settings(runs: list[Record]) -> list[str]:
    in_use = set()
    for parameters in (run["parameters"] for run in runs):
        if (parameters.get("assessment") or {}).get("se", "own") != "own":
            in_use.add("assessment.se")
        if parameters.get("catch_t") is not None:
            in_use.add("catch_t")
        if parameters.get("reference_points"):
            in_use.add("reference_points")
    return sorted(in_use)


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
    stock: str,
    scenario: str = "base",
    run_folder: str = "",
    overrides: Sequence[str] | str = (),
    *,
    edition: int = 1,
    name: str = SERIES,
) -> Series:
    """Start the time series of a stock. Given its folder of parameter files, this runs its surveys first.

    Each of `overrides` is a `key.path=value`, as after `--set`, and applies to every survey. `edition` says
    which of the kit's settings the notebook knows, so that an older copy does not pass over a newer one.
    `name` is the notebook's file name without `.ipynb`.
    """
    refuse_unknown_parameters()
    path = find_upwards(stock, "stock")
    overrides = [overrides] * bool(overrides) if isinstance(overrides, str) else overrides
    reports = (sources_of_run(path) or sources_for(path)).reports
    words.use(reports)
    if path.is_dir():
        record, source = _run_stock(path, scenario, overrides), path
    elif overrides:
        remedy = "Set `stock` to the stock's folder of parameter files, so that its surveys run again."
        raise InputError([Problem(str(path), "holds saved results, which `overrides` cannot change", remedy)])
    else:
        record, source = read_json(path), path.parents[1]
    if edition < _EDITION and (newer := _newer_settings(record["surveys"])):
        message = f"is from an earlier release, and would pass over `{'`, `'.join(newer)}`"
        remedy = "Bring the workspace up to date with `depm init --update DIR`."
        refusal = InputError([Problem(f"{SERIES}.ipynb", message, remedy)])
        # Outside a run nothing is handed on, and the caller may be a script of the user's own.
        if run_folder:
            raise refusal
        say(str(refusal), strong=True)
    if run_folder:
        words.use(reports, languages_of_series([x["parameters"] for x in record["surveys"]]))
    if overrides:
        say(words.word("notes.overrides", overrides=overrides), strong=True)
    series = Series(record, output_folder(run_folder, source, record["folder"], "_series", scenario), name)
    series.marks_cells = edition >= _EDITION and name in OF_A_STOCK
    mark_cells()
    return series
