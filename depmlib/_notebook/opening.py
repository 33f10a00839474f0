"""The start of a notebook: from its parameters to its survey, its folder and what came before it."""

import hashlib
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from IPython.utils.capture import capture_output

from depmlib._inputs.params.borrowing import with_borrowed
from depmlib._inputs.params.editions import refuse_newer_settings
from depmlib._inputs.params.load import BASE, load_survey, scenario_names, survey_files
from depmlib._inputs.params.model import SHARED, Survey
from depmlib._inputs.params.steps import (
    OF_A_REGION,
    READS,
    REGIONS,
    WEEKLY,
    needs_for,
    part_notebook,
    steps_for,
)
from depmlib._inputs.tables.locate import locate_tables
from depmlib._notebook import in_process
from depmlib._notebook.display import say
from depmlib._notebook.lending import own_estimate
from depmlib._notebook.marks import mark_cells
from depmlib._notebook.parts import FOLDER, each_part, parts_of, with_shared
from depmlib._notebook.places import find_upwards, output_folder, refuse_unknown_parameters
from depmlib._notebook.step import Earlier, Step
from depmlib._shared import languages, words
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.findings import finding
from depmlib._shared.records import read_json, record_path
from depmlib._shared.sources import Sources, sources_for, sources_of_run


def _fingerprint(survey: Survey) -> str:
    digest = hashlib.sha256(survey.settings.model_dump_json().encode())
    for location in locate_tables(survey, needs_for(survey)).values():
        digest.update(location.path.read_bytes())
    return digest.hexdigest()


def _saved(steps: list[str], folder: Path, fingerprint: str) -> Earlier | None:
    """The steps' records in a run that is being made, if each is whole and of these very inputs."""
    paths = [record_path(folder, step) for step in steps]
    records = [read_json(path) if path.exists() else {} for path in paths]
    whole = all(record.get("inputs") == fingerprint and record["finished"] for record in records)
    return Earlier(records, folder=folder) if whole else None


def _afresh(steps: list[str], survey: Survey, sources: Sources) -> Earlier:
    """What was tried in another notebook, or in this one earlier, cannot reach these results."""
    with capture_output():
        calculation = in_process.calculate(survey, steps, sources)
    if steps:
        say(words.word("notes.earlier", steps=[part_notebook(step, survey.region) for step in steps]))
    return calculation.earlier


def _load(file: Path, scenario: str, overrides: Sequence[str]) -> Survey:
    def sibling(path: Path) -> Survey:
        return load_survey(path, scenario if scenario in scenario_names(path) else BASE, overrides)

    survey = load_survey(file, scenario, overrides)
    return with_borrowed(survey, survey_files(survey.file.parent), sibling, own_estimate)


def _chosen(parts: dict[str, Survey], survey: Survey, region: str) -> Survey:
    if region not in parts:
        message = (
            "has no eggs, so its biomass is 0" if region in survey.regions else "is not one of its regions"
        )
        remedy = f"Set `region` to one of: {', '.join(parts)}." if parts else "Leave `region` empty."
        raise InputError([Problem(str(survey.file), message, remedy, column="region", value=region)])
    return parts[region]


def open_step(
    name: str,
    survey_file: str,
    scenario: str,
    run_folder: str,
    overrides: Sequence[str] | str,
    region: str,
    edition: int,
) -> Step:
    """See `depmlib.open_step`."""
    if calculation := in_process.current.get():
        refuse_newer_settings(calculation.survey, name, edition)
        return calculation.open(name, edition)
    refuse_unknown_parameters()
    file = find_upwards(survey_file, "survey_file")
    overrides = [overrides] * bool(overrides) if isinstance(overrides, str) else overrides
    sources = sources_of_run(file) or sources_for(file)
    words.use(sources.reports)
    survey = _load(file, scenario, overrides)
    if run_folder:
        words.use(sources.reports, dict(survey.settings))
    say(", ".join(str(part) for part in (survey.settings.stock, survey.settings.year) if part) or survey.name)
    if overrides:
        say(words.word("notes.overrides", overrides=overrides), strong=True)
    top = output_folder(run_folder, file.parent, file.parent.name, survey.name, scenario)
    fingerprint = _fingerprint(survey)

    def folder_of(part: Survey) -> Path:
        return top / FOLDER / part.region if part.region else top

    def left_by(part: Survey, steps: list[str] | None = None) -> Earlier:
        steps = steps_for(part) if steps is None else steps
        saved = _saved(steps, folder_of(part), fingerprint) if run_folder else None
        return saved or _afresh(steps, part, sources)

    if region or (survey.regions and name in OF_A_REGION):
        parts = parts_of(survey, sources=sources) if survey.regions else {}
        survey = _chosen(parts, survey, region)
        say(
            words.word("notes.shared_part" if region == SHARED else "notes.region", region=region),
            strong=True,
        )
        if SHARED in parts and region != SHARED:
            survey = with_shared(survey, left_by(parts[SHARED]).records)
    steps = steps_for(survey)
    if name in READS and name not in steps:
        remedy = f"Choose another `survey_file`; this one runs {', '.join(steps)}."
        raise InputError([Problem(str(survey.file), f"does not call for {name}", remedy)])
    refuse_newer_settings(survey, name, edition)
    earlier = left_by(survey, [step for step in READS.get(name, steps) if step in steps])
    if name == REGIONS:
        earlier.parts = each_part(parts_of(survey, sources=sources), left_by)
        for language, (part, _) in product(languages.further.get(), earlier.parts.values()):
            language.recall(folder_of(part))
    step = Step(name, survey, folder_of(survey), earlier, sources=sources, edition=edition)
    step.saved["inputs"] = fingerprint
    if name == WEEKLY and edition == 1:
        step.check(finding("older_weekly", "caveat", False))
    step._save()
    mark_cells()
    return step
