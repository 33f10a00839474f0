"""A folder of tables, and the reader pointed at it."""

import openpyxl
import pytest

from depmlib._inputs.params.model import Settings, Survey
from depmlib._inputs.params.steps import Need, needs_for
from depmlib._inputs.tables.reader import read_tables
from depmlib._shared.errors import InputError

AGEING = {
    "stages": {stage: {"a": 2 + stage / 4, "b": 0.1} for stage in (2, 3, 4)},
    "ignore_stages": [1],
    "spawning_hour": 22,
    "earliest_spawning_hour": 17,
}


class Folder:
    def __init__(self, path):
        self.path = path

    def write(self, **tables):
        """Each table as a CSV file, from text or bytes."""
        for name, content in tables.items():
            (self.path / f"{name}.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return self

    def workbook(self, name, **sheets):
        """A cell is a value, or a value and its number format."""
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for r, row in enumerate(rows, 1):
                for c, cell in enumerate(row, 1):
                    if isinstance(cell, tuple):
                        sheet.cell(r, c, cell[0]).number_format = cell[1]
                    else:
                        sheet.cell(r, c, cell)
        book.save(self.path / name)
        return self

    def survey(self, **settings):
        parsed = Settings.model_validate(settings)
        return Survey(self.path / "survey.yaml", parsed, self.path / (parsed.data or ""))

    def read(self, needs=None, **settings):
        """`needs` is {table: "its needed columns"}; by default, what the settings call for."""
        survey = self.survey(**settings)
        if needs is None:
            return read_tables(survey, needs_for(survey))
        return read_tables(survey, {table: Need(frozenset(names.split())) for table, names in needs.items()})

    def problems(self, needs=None, **settings):
        with pytest.raises(InputError) as caught:
            self.read(needs, **settings)
        return caught.value.problems

    def table(self, name, content=None, need="", year=None, **source):
        """Read one table alone."""
        if content is not None:
            self.write(**{name: content})
        return self.read({name: need}, year=year, tables={name: source})

    def frame(self, name, content=None, **options):
        return self.table(name, content, **options).frames[name]

    def refusal(self, name, content=None, **options):
        with pytest.raises(InputError) as caught:
            self.table(name, content, **options)
        return caught.value

    def eggs(self, tables=None):
        """Read stations and staged eggs, with stages 2 to 4 aged and stage 1 ignored."""
        needs = {"stations": "station", "eggs": "station stage count"}
        return self.read(needs, eggs={"ageing": AGEING}, tables=tables or {})


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


@pytest.fixture
def ageing():
    return AGEING
