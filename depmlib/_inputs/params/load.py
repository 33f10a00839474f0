"""From parameter files to a checked `Survey`."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from depmlib._inputs.params.faults import ROOT, explain, nearest, sift
from depmlib._inputs.params.layers import merge, override
from depmlib._inputs.params.model import Settings, Survey
from depmlib._inputs.params.regions import reaching_regions, region_faults, region_root
from depmlib._inputs.params.yaml_text import Node, parse_nodes, read_text
from depmlib._shared.errors import InputError, Problem

BASE = "base"
SUFFIXES = (".yaml", ".yml")
#: `depm check` works each one out.
MOST_SCENARIOS = 200


def is_stock_file(path: Path) -> bool:
    return path.stem.lower() == "stock" and path.suffix.lower() in SUFFIXES


def survey_files(folder: Path) -> list[Path]:
    """A stock's parameter files, but for its own."""
    files = (
        x for x in folder.iterdir() if x.suffix.lower() in SUFFIXES and not x.name.startswith((".", "~"))
    )
    return sorted((x for x in files if x.is_file() and not is_stock_file(x)), key=lambda x: x.name)


def _read_files(path: Path) -> list[Node]:
    """The stock's file, if there is one, and the survey's."""
    beside = sorted(file for file in path.parent.glob("[Ss][Tt]*") if is_stock_file(file))
    layers, problems = [], []
    if len(beside) > 1:
        problems.append(
            Problem(str(beside[1]), f"is a second stock file beside {beside[0].name}", "Keep one.")
        )
    for file in dict.fromkeys([*beside[:1], path]):
        try:
            layer = parse_nodes(read_text(file), str(file))
        except InputError as error:
            problems += error.problems
            continue
        if isinstance(layer.value, dict):
            layers.append(layer)
        elif layer.value is not None:
            problems.append(Problem(str(file), "does not hold parameters", "Write lines like `year: 2021`."))
    if problems:
        raise InputError(problems)
    return layers


def _scenarios(files: list[Node]) -> dict[str, list[Node]]:
    """Each scenario's layers: the stock's, then the survey's."""
    found: dict[str, list[Node]] = {}
    for section in (file.entries["scenarios"] for file in files if "scenarios" in file.entries):
        if section.value is None:
            found.clear()
        for name, layer in section.entries.items():
            if layer.value is None:
                found.pop(name, None)
            else:
                found.setdefault(name, []).append(layer)
        if len(found) > MOST_SCENARIOS:
            message = f"has {len(found):,} scenarios, and a survey can have {MOST_SCENARIOS}"
            remedy = "Keep those that the report needs, and try others with --set."
            raise InputError([Problem(section.place, message, remedy, column="scenarios")])
    return found


def scenario_names(path: Path) -> list[str]:
    """The scenarios that a survey's own file and its stock's define."""
    return list(_scenarios(_read_files(path)))


def _scenario_layers(files: list[Node], path: Path, name: str, problems: list[Problem]) -> list[Node]:
    defined = _scenarios(files)
    for reserved in (key for key in defined if key.casefold() == BASE):
        message = "`base` is the run with no scenario"
        problems.append(Problem(defined[reserved][-1].place, message, "Rename it.", column="scenarios"))
    if name == BASE:
        return []
    if name not in defined:
        remedy = nearest(name, list(defined)) if defined else "Define it under `scenarios`."
        problems.append(Problem(str(path), "is not a scenario of this survey", remedy, value=name))
    layers = [layer for layer in defined.get(name, ()) if isinstance(layer.value, dict)]
    return [sift(layer, problems, path=("scenarios", name)) for layer in layers]


def load_survey(path: Path, scenario: str = BASE, overrides: Sequence[str] = ()) -> Survey:
    """A survey's file over its stock's, then the scenario, then each `key.path=value`.

    Raises one `InputError` with every problem.
    """
    path = path.parent.resolve() / path.name
    files = _read_files(path)
    problems: list[Problem] = []
    root = Node({}, str(path))
    for layer in files:
        root = merge(root, sift(layer, problems))
    later = [(layer, False) for layer in _scenario_layers(files, path, scenario, problems)]
    for setting in overrides:
        try:
            later.append((sift(override(setting), problems), True))
        except InputError as error:
            problems += error.problems
    # Of two settings of one key, that for a region is the more exact, in whichever order they come.
    later.sort(key=lambda entry: entry[1] and "regions" in entry[0].entries)
    for layer, by_key in later:
        if nested := layer.entries.get("scenarios"):
            remedy = "Define scenarios at the top level of a parameter file."
            problems.append(Problem(nested.place, "cannot be set here", remedy, column="scenarios"))
        root = merge(reaching_regions(root, layer, by_key), layer, by_key)
    return _survey(replace(root, file=str(path), line=None), path, scenario, problems)


def survey_from(parameters: Mapping[str, Any]) -> Survey:
    """A survey that has no file, such as a simulated one."""
    root = parse_nodes(json.dumps(parameters), "the parameters")
    problems: list[Problem] = []
    return _survey(merge(None, sift(root, problems)), Path("survey.yaml"), BASE, problems)


def _validated(root: Node, problems: list[Problem]) -> Settings:
    try:
        return Settings.model_validate(ROOT.data(root))
    except ValidationError as error:
        raise InputError(problems + explain(root, error)) from None


def _survey(root: Node, path: Path, scenario: str, problems: list[Problem]) -> Survey:
    settings = _validated(root, problems)
    problems += region_faults(root, settings)
    # A file written on Windows must work on the reviewer's machine too.
    data = (path.parent / (settings.data or ".").replace("\\", "/")).resolve()
    regions = {}
    for name, layer in root.entries["regions"].entries.items() if settings.regions else ():
        own = _validated(region_root(root, sift(layer, problems, path=("regions", name))), problems)
        regions[name] = Survey(path, own, data, scenario, region=name, whole=settings)
    if problems:
        raise InputError(problems)
    return Survey(path, settings, data, scenario, regions)
