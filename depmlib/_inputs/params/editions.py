"""The settings that an older copy of a notebook would pass over, and so give a wrong number in silence.

A standard notebook states its `edition` when it opens its step. Those of the first release state none.
"""

from collections.abc import Iterable, Mapping
from functools import reduce
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from depmlib._inputs.params.model import Settings, Survey
from depmlib._inputs.params.steps import ADULTS, BIOMASS, EGGS, REGIONS
from depmlib._shared.errors import InputError, Problem
from depmlib._shared.records import Record
from depmlib._shared.sources import LINKED, Sources, edition_of

EDITION = 3
_UPDATE = "Bring the workspace up to date with `depm init --update DIR`."
#: Since edition 2: each key, with its new values if the key itself is older.
_EGGS: dict[str, tuple[str, ...]] = {
    "eggs.method": ("stages",),
    "eggs.station_areas": ("rectangles",),
    "eggs.ageing.model": ("stage_log_temperature", "incubation", "armstrong_1988"),
    "eggs.ageing.spawning_sd_h": (),
    "eggs.ageing.development_cv": (),
}
_ADULTS: dict[str, tuple[str, ...]] = {
    "adults.spawning_fraction": ("day1_day2_mean",),
    "adults.spawning_ratio": (),
    "adults.samples": (),
    "adults.min_females": (),
    "adults.fecundity_model": (),
    "adults.numbers_by": (),
}
#: By the edition that brought them, and by step.
_NEWER: dict[int, dict[str, dict[str, tuple[str, ...]]]] = {
    2: {EGGS: _EGGS, ADULTS: _ADULTS, BIOMASS: _EGGS | _ADULTS},
    3: {
        EGGS: {"borrow.shrink": (), "planning.target_cv": ()},
        BIOMASS: {"eggs.spacing": ()},
        REGIONS: {"eggs.spacing": (), "borrow.shrink": ()},
    },
}


def _changed(settings: Settings, key: str) -> Any:
    """The key's value, or None if it is at its default or its section is absent."""
    *path, name = key.split(".")
    section: BaseModel | None = reduce(lambda above, part: getattr(above, part, None), path, settings)  # type: ignore[arg-type,return-value]
    if section is None or getattr(section, name) == type(section).model_fields[name].get_default():
        return None
    return getattr(section, name)


def newer_settings(settings: Settings, step: str, edition: int) -> list[str]:
    """Those in use, each as `key: value`, that this edition of a step's notebook does not know."""
    found = []
    for since, by_step in _NEWER.items():
        for key, values in by_step.get(step, {}).items() if edition < since else ():
            value = _changed(settings, key)
            if value is not None and value is not False and (not values or value in values):
                found.append(f"{key}: {value}")
    return found


def refuse_newer_settings(survey: Survey, step: str, edition: int, file: str = "") -> None:
    newer = newer_settings(survey.settings, step, edition)
    if edition < 2 and step in _NEWER[2] and (survey.regions or survey.region):
        newer.append("regions")
    if newer:
        message = f"is from an earlier release, and would pass over `{'`, `'.join(newer)}`"
        raise InputError([Problem(file or f"{step}.ipynb", message, _UPDATE)])


def _refuse_mix(editions: Mapping[str, int]) -> None:
    """Before edition 3 these notebooks passed their samples on, and since then their replicates."""
    older = [name for name, edition in editions.items() if 0 < edition < EDITION]
    newer = [name for name, edition in editions.items() if edition >= EDITION]
    if older and newer:
        message = f"is from an earlier release, and cannot work with today's {Path(newer[0]).name}"
        remedy = f"Use notebooks of one release: move your edits into today's copy. {_UPDATE}"
        raise InputError([Problem(older[0], message, remedy)])


def refuse_mixed(sources: Sources) -> None:
    _refuse_mix({str(path): edition_of(path) for path in map(sources.notebook, LINKED)})


def refuse_other_editions(step: str, edition: int, records: Iterable[Record]) -> None:
    """`records` are those that the step reads."""
    earlier = {f"{record['step']}.ipynb": record.get("edition", 1) for record in records}
    _refuse_mix({f"{step}.ipynb": edition} | earlier)
