"""`depm compare`: print the comparison of two runs, or of two scenarios of a stock."""

import re
from collections.abc import Sequence
from pathlib import Path

from depmlib._inputs.params.faults import nearest
from depmlib._report.change_rows import term_rows, told_apart
from depmlib._runner.compare.compare import compare_runs, differing
from depmlib._runner.run.headline import Headline, headlines
from depmlib._runner.run.series import series_order
from depmlib._runner.store.manifest import MANIFEST, RESULTS, SURVEYS, Saved, find_run, open_run
from depmlib._runner.store.names import ENDINGS, SERIES_FOLDER
from depmlib._runner.store.versions import home_of, versions_of
from depmlib._runner.terminal import Terminal
from depmlib._shared.change import assess_change
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.numbers import amount, number, percent, unit_label
from depmlib._shared.origins import Footnotes
from depmlib._shared.records import Record, read_json
from depmlib._shared.words import label

Pairs = dict[str, tuple[Saved, Saved]]


def _surveys_of(stock: Path, scenario: str) -> dict[str, Saved]:
    found = (path.parent for path in stock.glob(f"*/*/{MANIFEST}"))
    saved = [x for x in found if x.parent.name != SERIES_FOLDER and not x.name.endswith(ENDINGS)]
    if not saved:
        remedy = "Name a stock's output folder, like output/<stock>."
        raise InputError([Problem(str(stock), "holds no surveys' runs", remedy)])
    if runs := {folder.parent.name: open_run(folder) for folder in saved if folder.name == scenario}:
        return runs
    remedy = nearest(scenario, sorted({folder.name for folder in saved}))
    raise InputError([Problem(str(stock), "is not a scenario that was run here", remedy, value=scenario)])


def _surveys_in(series: Saved, terminal: Terminal) -> dict[str, Saved]:
    """The runs that a time series was made from, which may since have been replaced."""
    home, found = home_of(series), {}
    if series.altered({SURVEYS: series.manifest.inputs.get(SURVEYS, "")}):
        raise InputError(
            [Problem(str(series.folder / SURVEYS), "is not as the run left it", "Run it again.")]
        )
    for entry in read_json(series.folder / SURVEYS)["surveys"]:
        folder = home.parent.parent / entry["survey"] / series.manifest.scenario
        runs = filter(None, [find_run(folder), *reversed(versions_of(folder))])
        if run := next((run for run in runs if run.sound_results == entry["results"]), None):
            found[entry["survey"]] = run
        else:
            terminal.warn(f"{folder} no longer has the run that {series.folder} was made from")
    return found


def _pair_scenarios(before: dict[str, Saved], after: dict[str, Saved], terminal: Terminal) -> Pairs:
    for name in sorted(before.keys() ^ after.keys()):
        terminal.warn(f"{name} has only the run {(before | after)[name].folder}, and is left out")
    both = sorted(before.keys() & after.keys())
    if not both:
        raise InputError([Problem("depm compare", "no survey has both runs", "Run both scenarios first.")])
    both.sort(key=lambda name: series_order(after[name].manifest.parameters.get("year"), name))
    return {name: (before[name], after[name]) for name in both}


def _pairs(words: Sequence[str], terminal: Terminal) -> Pairs:
    if len(words) == 3:
        first, second = (_surveys_of(Path(words[0]), name) for name in words[1:])
        return _pair_scenarios(first, second, terminal)
    if len(words) != 2:
        remedy = "Give two run folders, or a stock's output folder and two scenarios."
        raise InputError([Problem("depm compare", f"cannot compare {len(words)} argument(s)", remedy)])
    before, after = (open_run(Path(word).resolve()) for word in words)
    if before.manifest.survey is not None and after.manifest.survey is not None:
        return {after.manifest.survey: (before, after)}
    if before.manifest.survey is not None or after.manifest.survey is not None:
        message = "one run is a survey's and the other is a time series"
        raise InputError([Problem("depm compare", message, "Name two of one kind.")])
    return _pair_scenarios(_surveys_in(before, terminal), _surveys_in(after, terminal), terminal)


def _check_intact(run: Saved, terminal: Terminal) -> None:
    altered = run.altered(run.manifest.files)
    if RESULTS in altered or RESULTS not in run.manifest.files:
        remedy = "Run the survey again, or see what `depm verify` finds."
        raise InputError([Problem(str(run.folder / RESULTS), "is not as the run left it", remedy)])
    if altered:
        terminal.warn(f"{run.folder}: {', '.join(altered)} changed after the run; the run's own are compared")


def _figure_path(figure: Path | None, comparison: Record) -> Path:
    def run_around(path: Path) -> Path | None:
        return next((x for x in path.parents if (x / MANIFEST).is_file() and (x / RESULTS).is_file()), None)

    if figure is None:
        name = re.sub(r"[^\w.-]+", "-", f"bridge-{comparison['before']}-to-{comparison['after']}")[:120]
        path = Path.cwd() / f"{name}.png"
        return run.parent / path.name if (run := run_around(path)) else path
    if run_around(figure.resolve()):
        message = "is inside a finished run folder, which must stay as it is"
        raise InputError([Problem("--figure", message, "Choose another place.", value=str(figure))])
    if figure.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(
            [Problem("--figure", "is not an image", "Use .png, .pdf or .svg.", value=str(figure))]
        )
    return figure


def _quoted_rows(before: Saved, after: Saved) -> list[list[str]]:
    figures = [next(iter(headlines(run.results, {})), Headline()) for run in (before, after)]
    rows = [
        ["Quantity", *(x.quantity for x in figures)],
        ["Value", *(x.value for x in figures)],
        ["CV", *(x.cv for x in figures)],
        ["95% confidence interval", *(x.interval for x in figures)],
        ["Jackknife", *("failed: delta method used" * x.jackknife_failed for x in figures)],
    ]
    return [row for row in rows if any(row[1:])]


def _estimate_rows(before: Saved, after: Saved) -> list[list[str]]:
    estimates = [run.results["estimates"] for run in (before, after)]
    rows = []
    for name, old, new in differing(*({x: found[x]["value"] for x in found} for found in estimates)):
        unit = (estimates[0] | estimates[1])[name]["unit"] or ""
        change = percent(new / old - 1, signed=True) if old and new is not None else ""
        if old is None or new is None:
            values = ["–" if value is None else amount(value, unit) for value in (old, new)]
        else:
            values = [f"{text} {unit_label(unit)}".rstrip() for text in told_apart(old, new, unit)]
        rows.append([label(name), *values, change])
    return rows


def _region_rows(before: Saved, after: Saved) -> list[list[str]]:
    old, new = (
        {k: x["quoted"]["value"] for k, x in run.results.get("regions", {}).items()}
        for run in (before, after)
    )
    rows = []
    for name in old | new:
        change = percent(new[name] / old[name] - 1, signed=True) if old.get(name) and name in new else ""
        rows.append([name, *(amount(run[name], "t") if name in run else "–" for run in (old, new)), change])
    return rows


def _say_test(before: Saved, after: Saved, terminal: Terminal) -> None:
    """Two runs of one survey share their samples, so only different surveys are tested."""
    if before.manifest.survey == after.manifest.survey or before.manifest.stock != after.manifest.stock:
        return
    if test := assess_change(before.results, after.results):
        verdict = "is significant" if test.significant else "is not significant"
        terminal.say(f"The change {verdict} at the 5% level (p = {number(test.p)}).")
        for name in test.cancelled:
            terminal.say(
                f"{label(name)} is the same fixed input in both, so its error is left out of the test."
            )


def _show(comparison: Record, before: Saved, after: Saved, terminal: Terminal) -> None:
    sides = [comparison["before"], comparison["after"]]
    rows = [
        [entry["kind"], entry["name"], *("–" if entry[x] is None else entry[x] for x in ("before", "after"))]
        for entry in comparison["differences"]
    ]
    if rows:
        terminal.table(["Differs", "Name", *sides], rows)
    else:
        terminal.say("The parameters, inputs, notebooks and versions are the same.")
    terminal.say()
    if rows := _quoted_rows(before, after):
        terminal.table(["The estimate", *sides], rows, right=(1, 2))
        _say_test(before, after, terminal)
        terminal.say()
    if rows := _region_rows(before, after):
        terminal.table(["Region", *sides, "Change"], rows, right=(1, 2, 3))
        terminal.say()
    notes = Footnotes()
    if rows := term_rows(comparison, notes):
        terminal.table(
            ["Factor", *sides, "Change in ln B", "Effect on the estimate"], rows, right=(1, 2, 3, 4)
        )
        if footnotes := notes.after("").strip():
            terminal.say(footnotes)
    elif rows := _estimate_rows(before, after):
        terminal.say("The runs have no factor of the biomass in common. These estimates differ:")
        terminal.table(["Quantity", *sides, "Change"], rows, right=(1, 2, 3))
    else:
        terminal.say("Every estimate has the same value.")
    terminal.say()


def explain(words: Sequence[str], figure: Path | None, terminal: Terminal) -> None:
    pairs = _pairs(words, terminal)
    runs = [run for pair in pairs.values() for run in pair]
    for run in runs:
        _check_intact(run, terminal)
    comparisons = {name: compare_runs(*pair) for name, pair in pairs.items()}
    path = _figure_path(figure, next(iter(comparisons.values())))
    simulated = any(run.manifest.parameters.get("simulated") for run in runs)
    for name, (before, after) in pairs.items():
        terminal.say(f"From {before.folder} to {after.folder}{' (simulated data)' * simulated}", "bold")
        terminal.say()
        _show(comparisons[name], before, after, terminal)
    if split := {name: comparison for name, comparison in comparisons.items() if comparison["terms"]}:
        from depmlib._runner.compare.waterfall import draw_bridge

        draw_bridge(split, path, simulated)
        terminal.say(f"Figure: {path}")
