"""Everything that a run is made from, known before anything is executed."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import yaml

from depmlib._inputs.params.editions import refuse_mixed, refuse_newer_settings
from depmlib._inputs.params.model import Survey
from depmlib._inputs.params.steps import ADULTS, EGGS, OF_A_REGION, needs_for, step_and_region, steps_for
from depmlib._inputs.params.yaml_text import scalar
from depmlib._inputs.tables.locate import locate_tables
from depmlib._runner.plan.languages import languages_of
from depmlib._runner.store.manifest import DOUBTS, PARAMETERS, SURVEYS
from depmlib._runner.store.names import SERIES_FOLDER, folded
from depmlib._runner.workspace.changes import changes_in
from depmlib._runner.workspace.notebooks import (
    Notebook,
    modules_in,
    notebooks_for,
    read_notebook,
    standard_among,
)
from depmlib._shared import digests
from depmlib._shared import words as _words
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.findings import Check
from depmlib._shared.records import Record
from depmlib._shared.sources import Sources, sources_for


def injected(survey: str | None, scenario: str, notebook: str) -> dict[str, Any]:
    """What Papermill passes to the notebooks of a survey, or of a series. No default reaches a run."""
    if survey is None:
        return {"stock": SURVEYS, "scenario": scenario, "run_folder": ".", "overrides": []}
    step, region = step_and_region(notebook)
    of_region = {"region": region} if step in OF_A_REGION else {}
    return {"survey_file": PARAMETERS, "scenario": "base", "run_folder": ".", "overrides": []} | of_region


@dataclass(frozen=True)
class Plan:
    """One survey under one scenario or, with no `survey`, the stock's time series."""

    stock: Path
    survey: Survey | None
    scenario: str
    command: str
    parameters: dict[str, Any]
    #: By path in the run folder: the file to copy or the bytes to write, and its hash.
    inputs: dict[str, Path | bytes]
    hashes: dict[str, str]
    notebooks: dict[str, Notebook]
    #: How the code behind its results differs from the kit's.
    changes: list[Record]

    @property
    def name(self) -> str | None:
        return self.survey.name if self.survey else None

    def folder(self, out: Path) -> Path:
        return out / self.stock.name / (self.name or SERIES_FOLDER) / self.scenario

    @property
    def seed(self) -> int | None:
        bootstrap = self.parameters.get("biomass", {}).get("bootstrap")
        seed: int | None = (bootstrap or self.parameters.get("catch_curves", {})).get("seed")
        return seed

    @cached_property
    def fingerprint(self) -> str:
        notebooks = {name: notebook.digest for name, notebook in self.notebooks.items()}
        place = [self.stock.name, self.name, self.scenario]
        return digests.of_json(
            place,
            self.parameters,
            self.hashes,
            notebooks,
            self.changes,
            digests.library(),
            digests.versions(),
        )


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    """Also quotes the text that YAML 1.2 would take for something else, such as 1e12."""

    def text(self, text: str) -> Any:
        return self.represent_scalar("tag:yaml.org,2002:str", text, None if scalar(text) == text else "'")


_Dumper.add_representer(str, _Dumper.text)


def to_yaml(parameters: dict[str, Any]) -> bytes:
    text = yaml.dump(
        parameters, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=110
    )
    return text.encode()


def _copies(survey: Survey) -> tuple[dict[str, Any], dict[str, Path]]:
    """The `tables` section that reads copies in inputs/, and the file behind each copy."""
    tables: dict[str, Any] = {}
    copies: dict[Path, str] = {}
    settings = survey.settings.model_dump(mode="json", exclude_defaults=True, include={"tables"})
    for table, location in locate_tables(survey, needs_for(survey)).items():
        if location.path not in copies:
            name = location.path.name
            while folded(name) in map(folded, copies.values()) or not name[0].isalnum():
                name = f"{table}-{name}"
            copies[location.path] = name.replace("\\", "-")
        tables[table] = settings.get("tables", {}).get(table, {}) | {"file": copies[location.path]}
        if location.sheet is not None:
            tables[table]["sheet"] = location.sheet
    return tables, {f"inputs/{name}": path for path, name in copies.items()}


def workspace_inputs(sources: Sources, tags: Sequence[str] = ()) -> dict[str, Path]:
    """What else a notebook reads, by path in the run folder: modules beside it, and the user's words."""
    words = sorted((sources.reports / _words.FOLDER).glob("[!.]*.yaml"))
    words += [path for tag in tags for path in _words.catalogues_in(sources.reports, tag)]
    modules = {f"notebooks/{name}": sources.notebooks / name for name in modules_in(sources.notebooks)}
    return modules | {f"{_words.FOLDER}/{path.name}": path for path in words if _words.is_changed(path)}


def hashes_of(inputs: Mapping[str, Path | bytes]) -> dict[str, str]:
    try:
        return {
            name: digests.of_bytes(source) if isinstance(source, bytes) else digests.of_file(source)
            for name, source in inputs.items()
        }
    except OSError as error:
        problem = Problem(error.filename, f"cannot be read ({error.strerror})", "Close it, or allow access.")
        raise InputError([problem]) from None


def _doubts_file(survey: Survey, doubts: Sequence[Check], texts: Record) -> dict[str, bytes]:
    reasons = survey.settings.accept
    checks = [
        asdict(x) | ({"accepted": reasons[x.id]} if x.id in reasons else {}) for x in doubts if not x.passed
    ]
    record = {"checks": checks} | ({"texts": texts} if texts else {})
    return {DOUBTS: f"{json.dumps(record, indent=1, ensure_ascii=False)}\n".encode()} if checks else {}


def _changes(survey: Survey, notebooks: dict[str, Notebook], sources: Sources) -> list[Record]:
    """A borrowed value comes from a notebook that this survey may not run."""
    borrowed = (name for name, given in survey.settings.given.items() if given.lenders)
    steps = {*standard_among(notebooks), *(EGGS if name == "Z" else ADULTS for name in borrowed)}
    return changes_in({step: read_notebook(sources.notebook(step)) for step in steps}, sources.notebooks)


def plan_survey(
    survey: Survey,
    command: str,
    doubts: Sequence[Check] = (),
    parts: Sequence[str] = (),
    texts: Record | None = None,
) -> Plan:
    """Finds and hashes the survey's tables and notebooks without reading them as data.

    `doubts` are those that the stock's other surveys raise. They are an input, so that the run stands alone.
    `texts` has them in other languages, by tag. `parts` are the notebooks of its regions.
    """
    sources = sources_for(survey.file)
    refuse_mixed(sources)
    notebooks = notebooks_for([*parts, *steps_for(survey)], sources)
    for name, notebook in notebooks.items():
        step = step_and_region(name)[0]
        refuse_newer_settings(survey, step, notebook.edition, str(sources.notebook(step)))
    tables, files = _copies(survey)
    parameters = survey.settings.model_dump(mode="json", exclude_none=True, exclude={"scenarios", "data"})
    stock = survey.settings.stock or survey.file.parent.name
    parameters |= {"stock": stock, "data": "inputs", "tables": tables}
    if tags := languages_of(survey):
        parameters["lang"] = tags
    order = [key for key in type(survey.settings).model_fields if key in parameters]
    parameters = {key: parameters[key] for key in order}
    inputs: dict[str, Path | bytes] = {
        **files,
        **workspace_inputs(sources, tags),
        PARAMETERS: to_yaml(parameters),
    }
    inputs |= _doubts_file(survey, doubts, texts or {})
    hashes = hashes_of(inputs)
    changes = _changes(survey, notebooks, sources)
    return Plan(
        survey.file.parent, survey, survey.scenario, command, parameters, inputs, hashes, notebooks, changes
    )
