"""The settings that an older copy of a notebook would pass over, and so give a wrong number in silence.

A standard notebook states its `edition` when it opens its step. Those of the first release state none.
"""

from functools import reduce
from typing import Any

from pydantic import BaseModel

from depmlib._inputs.params.model import Settings, Survey
from depmlib._inputs.params.steps import ADULTS, BIOMASS, EGGS
from depmlib._shared.errors import InputError, Problem

EDITION = 2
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
_NEWER = {EGGS: _EGGS, ADULTS: _ADULTS, BIOMASS: _EGGS | _ADULTS}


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
    for key, values in _NEWER.get(step, {}).items() if edition < EDITION else ():
        if (value := _changed(settings, key)) is not None and (not values or value in values):
            found.append(f"{key}: {value}")
    return found


def refuse_newer_settings(survey: Survey, step: str, edition: int, file: str = "") -> None:
    newer = newer_settings(survey.settings, step, edition)
    if edition < EDITION and step in _NEWER and (survey.regions or survey.region):
        newer.append("regions")
    if newer:
        message = f"is from an earlier release, and would pass over `{'`, `'.join(newer)}`"
        remedy = "Bring the workspace up to date with `depm init --update DIR`."
        raise InputError([Problem(file or f"{step}.ipynb", message, remedy)])
