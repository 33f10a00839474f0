"""A good simulated survey, for a test to spoil."""

import copy
from functools import cache

from depmlib._inputs.doubts import screen_inputs
from depmlib._inputs.params.load import survey_from
from depmlib._inputs.params.steps import needs_for, steps_for
from depmlib._notebook.in_process import as_tables, calculate
from depmlib._shared.records import doubts_in
from depmlib.simulate import simulate_survey


@cache
def _made(design):
    return simulate_survey(design, seed=2)


class Case:
    """Its tables are attributes, and `parameters` is what its file would hold."""

    def __init__(self, design="stations"):
        self.parameters = copy.deepcopy(_made(design).parameters)
        self.parameters.pop("other_estimates", None)
        self._tables = list(_made(design).tables)
        for name, table in _made(design).tables.items():
            setattr(self, name, table.copy())

    def set(self, path, value):
        *sections, key = path.split(".")
        section = self.parameters
        for name in sections:
            section = section.setdefault(name, {})
        section[key] = value
        return self

    def scale(self, table, column, factor, where=slice(None)):
        getattr(self, table).loc[where, column] *= factor
        return self

    def put(self, table, column, value, where=slice(None)):
        getattr(self, table).loc[where, column] = value
        return self

    def recode(self, table, column, codes):
        frame = getattr(self, table)
        frame[column] = frame[column].replace(codes).astype(frame[column].dtype)
        return self

    def _inputs(self):
        tables = as_tables({name: getattr(self, name).reset_index(drop=True) for name in self._tables})
        return survey_from(self.parameters), tables

    def screened(self):
        """The doubts about the inputs alone, as text by id. Nothing is estimated."""
        survey, tables = self._inputs()
        found = {}
        for step in steps_for(survey):
            frames = {
                name: tables.frames[name] for name in needs_for(survey, [step]) if name in tables.frames
            }
            found |= {x.id: f"{x.message} {x.advice}" for x in screen_inputs(step, survey, frames, [])}
        return found

    def run(self):
        """The biomass, and all the doubts of a whole calculation."""
        survey, tables = self._inputs()
        results = calculate(survey, tables=tables).results
        doubts = {x["id"]: f"{x['message']} {x['advice']}" for x in doubts_in(results)}
        return results["estimates"]["B"]["value"], doubts
