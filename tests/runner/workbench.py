"""A temporary workspace with tiny notebooks, and ways to run `depm` in it."""

import json
import re
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
import psutil
from typer.testing import CliRunner

from depmlib._runner.cli import app
from depmlib._shared import digests

BIOMASS, SERIES = "03_biomass_variance", "07_time_series"
GIVEN = {"P0": 100, "A": 1000, "W": 20, "F": 10000, "S": 0.1, "R": 0.5}  # B = 4,000 t
OPENING = """\
from pathlib import Path
from depmlib._inputs.params.load import load_survey
from depmlib._shared.records import *
settings = load_survey(Path(survey_file)).settings"""
TINY = {
    BIOMASS: OPENING + """
x = {name: entry.value for name, entry in settings.given.items()}
x["B"] = x["P0"] * x["A"] * x["W"] / (x["F"] * x["S"] * x["R"])
record = new_record("03_biomass_variance") | {"headline": "B"}
record["estimates"] = {name: {"value": x[name], "cv": 0.25, "unit": "t" * (name == "B")} for name in x}
if x["S"] > 0.5:
    record["checks"] = [{"name": "S", "passed": False, "message": "S is [bold]high[/bold].", "advice": ""}]
write_json(record_path(Path(), "03_biomass_variance"), record)
Path("tables").mkdir(exist_ok=True)
Path("tables/biomass.csv").write_text(f"name,value\\nB,{x['B']}\\n")""",
    "02_adult_parameters": OPENING + """
import pandas as pd
weight = pd.read_csv(Path(settings.data, settings.tables["fish"].file)).weight_g.mean()
record = new_record("02_adult_parameters")
record["estimates"] = {"mean_weight": {"value": float(weight), "cv": None, "unit": "g"}}
write_json(record_path(Path(), "02_adult_parameters"), record)""",
    SERIES: """\
import json
surveys = json.load(open(stock, encoding="utf-8"))["surveys"]
rows = [f"{x['survey']},{x['results']['estimates']['B']['value']},{x['stale']}" for x in surveys]
output = open("time_series.csv", "w")
output.write("\\n".join(["survey,B,stale", *rows]))""",
}  # fmt: skip
FISH = "trawl,sex,mature,hydrated,weight_g,spawned\nT1,female,yes,no,20,day1\nT2,male,yes,no,18,\n"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")
    return path


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def read(path):
    return json.loads(path.read_text("utf-8"))


def write_notebook(path, *cells):
    first = nbformat.v4.new_code_cell('run_folder = "."', metadata={"tags": ["parameters"]})
    notebook = nbformat.v4.new_notebook(cells=[first, *map(nbformat.v4.new_code_cell, cells)])
    return write(path, nbformat.writes(notebook))


def depm(*words, code=0):
    """Run a command in this process, which shares its kernels among all the tests."""
    result = CliRunner().invoke(app, [str(word) for word in words], catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result.output


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@dataclass
class Workbench:
    root: Path
    started: list = field(default_factory=list)

    @property
    def out(self):
        return self.root / "output"

    def notebook(self, name, *cells):
        return write_notebook(self.root / "notebooks" / f"{name}.ipynb", *cells)

    def survey(self, name, extra="", stock="anchovy", **given):
        entries = "".join(f"  {key}: {{value: {value}}}\n" for key, value in (GIVEN | given).items())
        year = f"year: {name}\n" if name.isdigit() else ""
        return write(self.root / "params" / stock / f"{name}.yaml", f"{year}given:\n{entries}{extra}")

    def survey_with_a_table(self, name):
        write(self.root / "data" / "fish.csv", FISH)
        return self.survey(name, "data: ../../data\nadults: {}\n")

    def folder(self, survey, scenario="base", stock="anchovy"):
        return self.out / stock / survey / scenario

    def biomass(self, *place):
        return read(self.folder(*place) / "results.json")["estimates"]["B"]["value"]

    def run(self, *words, code=0):
        return depm("run", "--no-report", *words, code=code)

    def states(self, *words, report=False):
        """What a run did with each survey: executed, rendered or unchanged."""
        lines = (depm("run", *words) if report else self.run(*words)).replace("\\", "/").splitlines()
        found = (
            re.match(r"(executed|rendered|unchanged) +output/(.+?)(/base)?(/report.*)?$", x) for x in lines
        )
        return {match[2]: match[1] for match in found if match}

    def snapshot(self, *place):
        return digests.of_folder(self.folder(*place))

    def start(self, *words, prelude="", **options):
        """Start `depm` as a process of its own, after some Python of the test's."""
        program = f"{prelude}\nfrom depmlib._runner.cli import main\nmain()"
        process = subprocess.Popen(
            [sys.executable, "-c", program, *map(str, words)],
            cwd=self.root, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", **options,
        )  # fmt: skip
        self.started.append(process)
        return process
