"""What an older notebook's intervals rest on, so that an edit which they do not follow raises a doubt."""

from contextlib import suppress

import numpy as np

from depmlib._inputs.params.steps import BIOMASS, REGIONS
from depmlib._notebook.pages.biomass import factors_of, given_names
from depmlib._notebook.pages.region_errors import regions_of
from depmlib._notebook.step import Step
from depmlib._older.methods.biomass import delta_biomass, specific_fecundity, total_production
from depmlib._older.steps.uncertainty import adult_sample, egg_sample
from depmlib._shared.errors import EstimationError
from depmlib._shared.quantities import ADULT_PARAMETERS


def _of_eggs(survey: Step) -> dict[str, float]:
    eggs = egg_sample(survey.settings, survey.earlier, survey.given("Z"))
    if eggs is None or "P0" in given_names(survey):
        return {}
    P, Z = eggs._whole()
    if eggs.method == "stages":
        return {"Z": Z} if survey.given("A_positive") else {"Z": Z, "P0": P}
    share = survey.facts.get("positive_share")
    return {"Z": Z, "P0_positive": P} | ({"P0": share * P} if share else {})


def _of_adults(survey: Step) -> dict[str, float]:
    adults = adult_sample(survey.settings, survey.earlier)
    if adults is None:
        return {}
    return {
        name: float(values[0]) for name, values in adults._without(np.ones((1, len(adults._sums)))).items()
    }


def _of_formulas(survey: Step) -> dict[str, float]:
    """Each earlier notebook's own P_total and q are compared too, since the biomass never took them."""
    found, estimates = (
        {},
        {x: y for x in ("P0", "A", *ADULT_PARAMETERS) if (y := survey.get(x)) and y.value > 0},
    )
    if {"P0", "A"} <= estimates.keys():
        found["P_total"] = total_production(estimates["P0"], estimates["A"]).value
    if set(ADULT_PARAMETERS) <= estimates.keys():
        found["q"] = specific_fecundity(estimates).value
    if survey.name == BIOMASS:
        found["B"] = delta_biomass(factors_of(survey)).B.value
    return found


def note_resampled(survey: Step) -> None:
    if survey.name == REGIONS:
        survey.note_resampled(B=sum(region.value("B") for region in regions_of(survey).values()))
    elif not survey.subject.regions:
        with suppress(EstimationError):
            samples = _of_eggs(survey) | _of_adults(survey) if survey.name == BIOMASS else {}
            survey.note_resampled(**samples, **_of_formulas(survey))
