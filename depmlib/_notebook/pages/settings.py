"""A step's settings, as a table."""

from typing import Any

import pandas as pd

from depmlib._inputs.params.model import Settings
from depmlib._inputs.params.steps import steps_for
from depmlib._notebook.cells import cell_text
from depmlib._notebook.step import Step
from depmlib._shared.findings import finding
from depmlib._shared.words import Verbatim

__all__ = ["show"]

_OF_COHORTS = ("min_age_h", "max_age_h", "ageing.earliest_spawning_hour")
_OF_STAGES = ("ageing.spawning_sd_h", "ageing.development_cv", "ageing.ages")
_OF_GRID_FITS = ("variance", "stratum_variance")


def _not_shown(settings: Settings, section: str) -> list[str]:
    """The keys that belong to a method which this survey does not use, or that have a table of their own."""
    keys = ["ageing.stages"]
    if section == "eggs" and (eggs := settings.eggs):
        keys += _OF_COHORTS if eggs.method == "stages" else _OF_STAGES
        keys += () if eggs.method in ("nls", "glm") else _OF_GRID_FITS
        keys += ["spacing"] if eggs.on_transects else []
        if eggs.ageing and eggs.ageing.spawning_hour is None:
            keys.append("ageing.spawning_sd_h")
        if eggs.ageing and (eggs.ageing.published or eggs.ageing.model == "incubation"):
            keys += ["ageing.ages"] if eggs.ageing.published else ["ageing.ages", "ageing.development_cv"]
    if section == "adults" and (adults := settings.adults):
        by_trawl = adults.method == "trawl"
        keys += ["preserved_weight_factor"] if by_trawl else ["weighting", "fecundity_variance"]
        keys += ["fecundity_variance", "preserved_weight_factor"] if adults.fecundity_model == "power" else []
    return keys


def _flat(values: dict[str, Any], hidden: list[str], prefix: str = "") -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in values.items():
        if f"{prefix}{key}" not in hidden and value not in ([], {}):
            nested = isinstance(value, dict)
            found |= _flat(value, hidden, f"{prefix}{key}.") if nested else {f"{prefix}{key}": value}
    return found


def _text(value: Any) -> str:
    return ", ".join(map(_text, value)) if isinstance(value, list) else cell_text(value, "exact")


def show_lenders(survey: Step) -> None:
    lenders = {name: given.lenders for name, given in survey.settings.given.items() if given.lenders}
    for name, values in lenders.items():
        given = survey.settings.given[name]
        survey.explain("borrowed", name=Verbatim(name), values=list(values.values()), given=given)
    years = survey.settings.reference_years or {}
    if len(years) >= 2:
        lenders["Z"] = {name: own.value for name, own in years.items()}
    survey.show("lenders", pd.DataFrame(lenders).rename_axis("survey"))
    for name in (
        name for name in survey.settings.borrow_rules if name in survey.settings.given.keys() - lenders
    ):
        survey.check(finding("borrow_unused", "caveat", False, name))


def show(survey: Step, section: str) -> None:
    """Show the settings that one section of the parameters, such as "eggs", gives this survey.

    The survey's first notebook also shows what it borrows.
    """
    if survey.name == steps_for(survey.subject)[0]:
        show_lenders(survey)
    if not survey.folder:
        return
    options = survey.settings.biomass_options if section == "biomass" else getattr(survey.settings, section)
    values = _flat(options.model_dump(mode="json", exclude_none=True), _not_shown(survey.settings, section))
    rows = [{"setting": f"{section}.{key}", "value": _text(value)} for key, value in values.items()]
    survey.view("settings", pd.DataFrame(rows))
