"""Measures the kit and each of its baselines in one run, and prints a Markdown table.

    python benchmarks/speed.py [--repeats N] [--only NAME ...] [--tiny]

Every time is that of a whole command, from start to exit. Run it on a quiet machine.
"""

import argparse
import compileall
import csv
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from depmlib._runner.run.agreement import Agreement
from depmlib._shared.system import VARIABLE

HERE = Path(__file__).resolve().parent
PARAMS, STATIONS = HERE.parent / "params", "simulated-stations"
DEPM = shutil.which("depm", path=Path(sys.executable).parent) or "depm"
RUN = (DEPM, "run", "--jobs", "2", "--renderer", "builtin")
#: Work, baseline, kit, result, target, and whether it was met.
Row = tuple[str, str, str, str, str, bool]


@dataclass(frozen=True)
class Sizes:
    repeats: int
    examples: Path = PARAMS
    few_surveys: int = 3
    many_surveys: int = 30
    replicates: int = 3000
    copies: int = 10


@dataclass(frozen=True)
class Command:
    """`fresh` is a folder that is removed before each run. With no `method`, the system's own is used."""

    words: Sequence[str | Path]
    fresh: Path | None = None
    method: str = ""

    def environment(self) -> dict[str, str]:
        if self.fresh:
            shutil.rmtree(self.fresh, ignore_errors=True)
        return {**os.environ, VARIABLE: self.method}

    def seconds(self) -> float:
        environment, start = self.environment(), time.perf_counter()
        done = subprocess.run(self.words, capture_output=True, check=False, env=environment)
        if done.returncode:
            sys.exit(f"{self.words} failed:\n{(done.stdout + done.stderr).decode(errors='replace')}")
        return time.perf_counter() - start

    def peak_megabytes(self) -> float:
        """All its processes together, sampled. Shared pages count once where the system tells."""
        peak, quiet = 0, subprocess.DEVNULL
        with psutil.Popen(self.words, stdout=quiet, stderr=quiet, env=self.environment()) as process:
            while process.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    sizes = [x.memory_full_info() for x in (process, *process.children(recursive=True))]
                    peak = max(peak, sum(getattr(size, "pss", size.rss) for size in sizes))
                time.sleep(0.05)
        if process.returncode:
            sys.exit(f"{self.words} failed")
        return peak / 1e6


def run(path: Path, out: Path, *options: str, method: str = "") -> Command:
    """`depm run` into an empty folder; without options, with no report."""
    return Command([*RUN, path, "--out", out, *(options or ["--no-report"])], out, method)


def medians(repeats: int, *commands: Command) -> list[float]:
    """The commands take turns, so that a change in load hits all alike."""
    rounds = [[command.seconds() for command in commands] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def faster(work: str, baseline: float, kit: float, target: float) -> Row:
    goal = f"At least {target:g} times faster" if target > 1 else "Faster"
    result = f"{baseline / kit:.1f} times faster"
    return work, f"{baseline:.3g} s", f"{kit:.3g} s", result, goal, baseline / kit >= target


def longer(
    work: str, baseline: float, kit: float, most: float, memory: tuple[float, float] | None = None
) -> Row:
    """`memory` is the peak and its limit, in megabytes."""
    result, goal, met = (
        f"{kit / baseline:.2f} times as long",
        f"At most {most:g} times",
        kit / baseline <= most,
    )
    if memory:
        result, goal = f"{result}; {memory[0]:,.0f} MB", f"{goal}; under {memory[1]:,} MB"
    return (
        work,
        f"{baseline:.3g} s",
        f"{kit:.3g} s",
        result,
        goal,
        met and (not memory or memory[0] < memory[1]),
    )


def require_the_same_results(kit: Path, other: Path) -> None:
    agreement = Agreement(1e-6)
    for results in kit.glob("*/*/base/results.json"):
        agreement.files(str(results), results, other / results.relative_to(kit))
    if agreement.faults or not agreement.numbers:
        sys.exit("\n".join([f"The results in {other.name} are not the kit's:", *agreement.faults]))


def spawn(scratch: Path, sizes: Sizes) -> Iterator[Row]:
    if sys.platform == "linux":
        commands = [run(sizes.examples, scratch / method, method=method) for method in ("fork", "spawn")]
        forked, spawned = medians(sizes.repeats, *commands)
        require_the_same_results(scratch / "fork", scratch / "spawn")
        yield longer("All examples without fork, against with it", forked, spawned, 1.5)


def loop(scratch: Path, sizes: Sizes) -> Iterator[Row]:
    """The loop is so long that it is timed once, between the kit's runs."""
    kit = run(sizes.examples, scratch / "kit")
    times = [kit.seconds() for _ in range(sizes.repeats // 2 + 1)]
    plain = Command(
        [sys.executable, HERE / "speed_baseline.py", scratch / "kit", scratch / "plain"]
    ).seconds()
    times += [kit.seconds() for _ in range(sizes.repeats - len(times))]
    require_the_same_results(scratch / "kit", scratch / "plain")
    yield faster("All examples, against a plain Papermill loop", plain, statistics.median(times), 12)


def borrowing_stock(folder: Path, surveys: int) -> Path:
    """Simulated station surveys, each with the mean Z of the others."""
    from depmlib.simulate import simulate_survey

    for number in range(surveys):
        survey = simulate_survey("stations", seed=number + 1)
        survey.parameters["borrow"] = {"Z": "others"}
        survey.write(folder / f"survey-{number + 1:02d}.yaml")
    return folder


def series(scratch: Path, sizes: Sizes) -> Iterator[Row]:
    few, many = (
        run(borrowing_stock(scratch / f"stock-{count}", count), scratch / "out", "--to", "html")
        for count in (sizes.few_surveys, sizes.many_surveys)
    )
    work = f"{sizes.many_surveys} surveys with a borrowed Z to HTML, against {sizes.few_surveys}"
    short, long = medians(sizes.repeats, few, many)
    yield longer(work, short, long, 10, (many.peak_megabytes(), 1500))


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


def stages(scratch: Path, sizes: Sizes) -> Iterator[Row]:
    def survey(*settings: str) -> Command:
        changes = (f"biomass.bootstrap.replicates={sizes.replicates}", *settings)
        options = [word for change in changes for word in ("--set", change)]
        return run(PARAMS / STATIONS / "2023.yaml", scratch / "out", "--no-report", *options)

    data = multiplied(HERE.parent / "data" / STATIONS / "2023", scratch / "data", sizes.copies)
    larger = survey("eggs.method=stages", f"data={data}")
    nls, usual, large = medians(
        sizes.repeats, survey("eggs.method=nls"), survey("eggs.method=stages"), larger
    )
    yield longer(f"`stages` with {sizes.replicates:,} replicates, against `nls`", nls, usual, 1.5)
    work = f"{sizes.copies} times the stations under `stages`, against the usual"
    yield longer(work, usual, large, 12, (larger.peak_megabytes(), 1000))


def rerun(scratch: Path, sizes: Sizes) -> Iterator[Row]:
    first = run(sizes.examples, scratch / "out", "--to", "html,pdf,docx")
    taken, (again,) = first.seconds(), medians(2 * sizes.repeats - 1, Command(first.words))
    work, result = "All examples with reports again, unchanged", f"{again / taken:.1%} of the first run"
    yield work, f"{taken:.3g} s", f"{again:.3g} s", result, "About half a second", round(again, 1) <= 0.5


def start(_: Path, sizes: Sizes) -> Iterator[Row]:
    commands = Command([sys.executable, "-c", "import pandas"]), Command([DEPM, "--help"])
    baseline, kit = medians(5 * sizes.repeats, *commands)
    yield faster("`depm --help`, against importing pandas", baseline, kit, 1)


STUDIES: dict[str, Callable[[Path, Sizes], Iterator[Row]]] = {
    study.__name__: study for study in (spawn, loop, series, stages, rerun, start)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--repeats", type=int, default=3, help="each time is the median of this many")
    parser.add_argument("--only", nargs="+", choices=list(STUDIES), default=list(STUDIES))
    parser.add_argument("--tiny", action="store_true", help="only try the script, on sizes that mean nothing")
    arguments = parser.parse_args()
    tiny = Sizes(1, PARAMS / "california-anchovy" / "1980.yaml", 2, 3, 100, 2)
    sizes = tiny if arguments.tiny else Sizes(arguments.repeats)
    # As pip does on installing. A checkout may not have the compiled files, or be told not to write them.
    compileall.compile_dir(HERE.parent / "depmlib", quiet=1)
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, Python {platform.python_version()}; load at the start {psutil.getloadavg()[0]:.1f}.\n")
    print("| Work | Baseline | Kit | Result | Target | Met |\n|---|--:|--:|---|---|---|")
    for name in arguments.only:
        with tempfile.TemporaryDirectory() as scratch:
            for *cells, met in STUDIES[name](Path(scratch), sizes):
                print(f"| {' | '.join(cells)} | {'Yes' if met else '**No**'} |", flush=True)


if __name__ == "__main__":
    main()
