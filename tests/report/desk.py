"""An author's desk: a finished run of the first release, the report's sources, and a folder of texts."""

import shutil

import yaml
from inprocess import ROOT

from depmlib._inputs.params.load import load_survey
from depmlib._notebook.in_process import calculate
from depmlib._report.job import ReportJob
from depmlib._report.render.engine import choose_renderer, render
from depmlib._report.sources import write_sources
from depmlib._shared import words
from depmlib._shared.records import read_json, write_json

ONLY_THE_TEXT = '{{ title_block("Title", "", "Simulated data") }}\n\n{{ discussion }}\n'


class Desk:
    """With a `template`, that is the whole report, and the run's tables are left out to save time."""

    def __init__(self, root, template=None):
        left_out = shutil.ignore_patterns("inputs", *(["tables"] if template else []))
        self.run = shutil.copytree(ROOT / "tests/promises/format-1", root / "run", ignore=left_out)
        self.reports = shutil.copytree(ROOT / "reports", root / "reports")
        self.texts = root / "params"
        self.texts.mkdir()
        if template:
            (self.reports / "survey.qmd").write_text(template, "utf-8")

    def write(self, name, text):
        (self.texts / name).parent.mkdir(exist_ok=True)
        (self.texts / name).write_text(text, "utf-8")

    def picture(self, name):
        (self.texts / name).parent.mkdir(exist_ok=True)
        shutil.copyfile(self.run / "figures/intervals.png", self.texts / name)

    def job(self, **context):
        return ReportJob("survey", self.reports, (self.texts / "stock.md", self.texts / "2021.md"), context)

    def render(self, formats=("html",), renderer="builtin", **context):
        with words.using(self.reports):
            origins = write_sources(self.run, self.job(**context))
        render(self.run, formats, choose_renderer(renderer), origins)
        return self.run / f"report.{formats[0]}"

    def results(self, **changes):
        """The run's results, with some of their entries replaced."""
        results = read_json(self.run / "results.json") | changes
        write_json(self.run / "results.json", results)
        return results

    def survey(self, parameters):
        """Make the run that of a survey with these parameters, which need no tables."""
        (self.run / "parameters.yaml").write_text(yaml.safe_dump(parameters), "utf-8")
        shutil.rmtree(self.run / "steps", ignore_errors=True)
        return self.results(**calculate(load_survey(self.run / "parameters.yaml")).results)
