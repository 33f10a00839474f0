"""Times the kit against its baselines. Prints the table of docs/speed.md, and then which targets are met.

    python benchmarks/speed.py [--only ROW ...] [--repeats N] [--examples PATH] [--tiny]

Every time is that of a whole command, and the baseline and the kit take turns. Run it on a quiet machine.
"""

import argparse
import compileall
import csv
import json
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from depmlib._runner.run.agreement import Agreement

HERE = Path(__file__).resolve().parent
PARAMS, STATIONS = HERE.parent / "params", "simulated-stations"
DEPM = shutil.which("depm", path=Path(sys.executable).parent) or "depm"
RUN = (DEPM, "run", "--jobs", "2", "--renderer", "builtin")


@dataclass(frozen=True)
class Target:
    """The most that the kit may take: time, as a multiple of its baseline's, and memory."""

    times_as_long: float
    megabytes: float | None = None


TARGETS = {
    "loop": Target(1 / 12),
    "edited": Target(1.3),
    "unchanged": Target(1.5),
    "surveys": Target(10, megabytes=1500),
    "stations": Target(12, megabytes=1000),
}


@dataclass(frozen=True)
class Sizes:
    repeats: int
    examples: Path
    edited_surveys: int = 10
    few_surveys: int = 3
    many_surveys: int = 30
    replicates: int = 3000
    copies: int = 10


def seconds_in_words(times: Sequence[float]) -> str:
    return f"{statistics.median(times):.3g} s ({min(times):.3g} to {max(times):.3g})"


def ratio_in_words(ratio: float) -> str:
    return f"{1 / ratio:.1f} times faster" if ratio < 0.5 else f"{ratio:.2f} times as long"


@dataclass(frozen=True)
class Row:
    work: str
    baseline: str
    kit_seconds: list[float]
    baseline_seconds: list[float]
    megabytes: float | None = None

    @property
    def ratio(self) -> float:
        return statistics.median(self.kit_seconds) / statistics.median(self.baseline_seconds)

    def markdown(self) -> str:
        result = ratio_in_words(self.ratio) + (f"; {self.megabytes:,.0f} MB" if self.megabytes else "")
        kit, baseline = seconds_in_words(self.kit_seconds), seconds_in_words(self.baseline_seconds)
        return f"| {self.work} | {kit} | {self.baseline} | {baseline} | {result} |"

    def verdict(self, target: Target) -> str:
        goal, is_met = ratio_in_words(target.times_as_long), self.ratio <= target.times_as_long
        if target.megabytes and self.megabytes:
            goal += f", under {target.megabytes:,} MB"
            is_met &= self.megabytes < target.megabytes
        return f"{self.work}: the target ({goal}) is {'met' if is_met else 'NOT met'}."


@dataclass(frozen=True)
class Command:
    """`fresh` is a folder that is removed before each run."""

    words: Sequence[str | Path]
    fresh: Path | None = None

    def _clear(self) -> None:
        if self.fresh:
            shutil.rmtree(self.fresh, ignore_errors=True)

    def seconds(self) -> float:
        self._clear()
        start = time.perf_counter()
        done = subprocess.run(self.words, capture_output=True, check=False)
        if done.returncode:
            sys.exit(f"{self.words} failed:\n{(done.stdout + done.stderr).decode(errors='replace')}")
        return time.perf_counter() - start

    def peak_megabytes(self) -> float:
        """All its processes together, sampled. Shared pages count once where the system tells."""
        self._clear()
        peak = 0
        with psutil.Popen(self.words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    sizes = [x.memory_full_info() for x in (process, *process.children(recursive=True))]
                    peak = max(peak, sum(getattr(size, "pss", size.rss) for size in sizes))
                time.sleep(0.05)
        if process.returncode:
            sys.exit(f"{self.words} failed")
        return peak / 1e6


def run(path: Path, out: Path, *options: str) -> Command:
    """`depm run` into an empty folder; without options, with no report."""
    return Command([*RUN, path, "--out", out, *(options or ["--no-report"])], out)


def in_turns(repeats: int, kit: Command, baseline: Command) -> tuple[list[float], list[float]]:
    """The commands take turns, so that a change in load hits both alike."""
    kit_seconds, baseline_seconds = [], []
    for _ in range(repeats):
        kit_seconds.append(kit.seconds())
        baseline_seconds.append(baseline.seconds())
    return kit_seconds, baseline_seconds


def require_the_same_results(kit: Path, other: Path) -> None:
    agreement = Agreement(1e-6)
    for results in kit.glob("*/*/base/results.json"):
        agreement.files(str(results), results, other / results.relative_to(kit))
    if agreement.faults or not agreement.numbers:
        sys.exit("\n".join([f"The results in {other.name} are not the kit's:", *agreement.faults]))


def loop(scratch: Path, sizes: Sizes) -> Row:
    ours, theirs = scratch / "kit", scratch / "plain"
    plain = Command([sys.executable, HERE / "speed_baseline.py", ours, theirs], fresh=theirs)
    kit, baseline = in_turns(sizes.repeats, run(sizes.examples, ours), plain)
    require_the_same_results(ours, theirs)
    return Row("All examples, no reports", "A plain Papermill loop", kit, baseline)


def simulated_stock(folder: Path, surveys: int, borrow_Z: bool) -> Path:
    from depmlib.simulate import simulate_survey

    for number in range(1, surveys + 1):
        survey = simulate_survey("stations", seed=number)
        if borrow_Z:
            survey.parameters["borrow"] = {"Z": "others"}
        survey.write(folder / f"survey-{number:02d}.yaml")
    return folder


def add_a_line(path: Path) -> None:
    """Edit the cell that opens the notebook's step, and change no result."""
    notebook = json.loads(path.read_bytes())
    code = (cell for cell in notebook["cells"] if cell["cell_type"] == "code")
    cell = next(cell for cell in code if "open_step(" in "".join(cell["source"]))
    cell["source"] = "".join(cell["source"]) + "\nwas_edited = True"
    path.write_text(json.dumps(notebook), "utf-8")


def edited(scratch: Path, sizes: Sizes) -> Row:
    commands = []
    for name in ("edited", "unedited"):
        Command([DEPM, "init", scratch / name]).seconds()
        stock = simulated_stock(scratch / name / "params" / "stock", sizes.edited_surveys, borrow_Z=False)
        commands.append(run(stock, scratch / f"{name}-output"))
    for notebook in (scratch / "edited" / "notebooks").glob("0[123]_*.ipynb"):
        add_a_line(notebook)
    kit, baseline = in_turns(sizes.repeats, *commands)
    require_the_same_results(scratch / "unedited-output", scratch / "edited-output")
    work = f"{sizes.edited_surveys} surveys, with a cell edited in each of notebooks 01 to 03"
    return Row(work, "The same, unedited", kit, baseline)


def unchanged(scratch: Path, sizes: Sizes) -> Row:
    first = run(sizes.examples, scratch / "out", "--to", "html,pdf,docx")
    work = f"All examples with reports again, unchanged (at first, {first.seconds():.3g} s)"
    pandas = Command([sys.executable, "-c", "import pandas"])
    kit, baseline = in_turns(3 * sizes.repeats, Command(first.words), pandas)
    return Row(work, '`python -c "import pandas"`', kit, baseline)


def surveys(scratch: Path, sizes: Sizes) -> Row:
    def stock_of(count: int) -> Command:
        stock = simulated_stock(scratch / f"stock-{count}", count, borrow_Z=True)
        return run(stock, scratch / "out", "--to", "html")

    many = stock_of(sizes.many_surveys)
    kit, baseline = in_turns(sizes.repeats, many, stock_of(sizes.few_surveys))
    work = f"{sizes.many_surveys} surveys, each with the mean Z of the others, to HTML"
    return Row(work, f"{sizes.few_surveys} surveys", kit, baseline, many.peak_megabytes())


def multiplied(source: Path, target: Path, copies: int) -> Path:
    """Each station and transect several times, under new names."""
    shutil.copytree(source, target)
    for table in (target / "stations.csv", target / "eggs.csv"):
        with table.open(encoding="utf-8", newline="") as stream:
            rows = list(csv.DictReader(stream))
        names = rows[0].keys() & {"station", "transect"}
        with table.open("w", encoding="utf-8", newline="") as stream:
            writer = csv.DictWriter(stream, list(rows[0]))
            writer.writeheader()
            for copy in range(copies):
                writer.writerows(row | {name: f"{row[name]}-{copy}" for name in names} for row in rows)
    return target


def stations(scratch: Path, sizes: Sizes) -> Row:
    def survey(*settings: str) -> Command:
        changes = ("eggs.method=stages", f"biomass.bootstrap.replicates={sizes.replicates}", *settings)
        options = [word for change in changes for word in ("--set", change)]
        return run(PARAMS / STATIONS / "2023.yaml", scratch / "out", "--no-report", *options)

    data = multiplied(HERE.parent / "data" / STATIONS / "2023", scratch / "data", sizes.copies)
    larger = survey(f"data={data}")
    kit, baseline = in_turns(sizes.repeats, larger, survey())
    work = f"{sizes.copies} times the stations, under `stages` with {sizes.replicates:,} replicates"
    return Row(work, "The usual size", kit, baseline, larger.peak_megabytes())


STUDIES: dict[str, Callable[[Path, Sizes], Row]] = {
    study.__name__: study for study in (loop, edited, unchanged, surveys, stations)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=list(STUDIES), default=list(STUDIES))
    parser.add_argument("--repeats", type=int, default=3, help="each time is the median of this many")
    parser.add_argument("--examples", type=Path, default=PARAMS, help="a stock in place of all examples")
    parser.add_argument("--tiny", action="store_true", help="only try the script, on sizes that mean nothing")
    arguments = parser.parse_args()
    sizes = Sizes(arguments.repeats, arguments.examples)
    if arguments.tiny:
        one_survey = PARAMS / "california-anchovy" / "1980.yaml"
        sizes = Sizes(
            1, one_survey, edited_surveys=2, few_surveys=2, many_surveys=3, replicates=100, copies=2
        )
    # As pip does on installing. A checkout may not have the compiled files, or be told not to write them.
    compileall.compile_dir(HERE.parent / "depmlib", quiet=1)
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, Python {platform.python_version()}; load at the start {psutil.getloadavg()[0]:.1f}.")
    if sizes.examples != PARAMS:
        print(f"Here, all examples are only {sizes.examples}.")
    print("\n| Work | Time | Compared with | Its time | Result |\n|---|--:|---|--:|---|")
    verdicts = []
    for name in arguments.only:
        with tempfile.TemporaryDirectory() as scratch:
            row = STUDIES[name](Path(scratch), sizes)
        print(row.markdown(), flush=True)
        verdicts.append(row.verdict(TARGETS[name]))
    print("", *verdicts, sep="\n")


if __name__ == "__main__":
    main()
