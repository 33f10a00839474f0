"""How well the biomass is known: its intervals, and what it rests on."""

from typing import Any

import pandas as pd

from depmlib._inputs.params.model import Settings
from depmlib._notebook import checks, plots
from depmlib._notebook.output import titled
from depmlib._notebook.pages.biomass import factors_of, given_names
from depmlib._notebook.pages.intervals import bootstrap_rows, by_delta_method, by_jackknife, interval_row
from depmlib._notebook.statistics.delta import Covariances
from depmlib._notebook.statistics.jackknife import with_jackknife_variance
from depmlib._notebook.step import Earlier, Step
from depmlib._older.methods.biomass import Biomass, biomass_sensitivity
from depmlib._older.methods.bootstrap import bootstrap_biomass, regional_streams
from depmlib._older.methods.influence import trawl_influence
from depmlib._older.methods.jackknife import added, biomass_errors
from depmlib._older.methods.samples import AdultSample, EggSample
from depmlib._older.methods.stages import Spread
from depmlib._older.steps.arithmetic import Term
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import finding
from depmlib._shared.quantities import ADULT_PARAMETERS
from depmlib._shared.words import word

Row = dict[str, Any]


def egg_sample(settings: Settings, earlier: Earlier, Z: Estimate | None) -> EggSample | None:
    """The eggs as their notebook left them."""
    if (rows := earlier.kept("egg_rows")) is None or settings.eggs is None:
        return None
    facts, ageing, spread = earlier.facts, settings.eggs.ageing, None
    if settings.eggs.method == "stages" and ageing:
        spread = Spread(facts["development_cv"], ageing.spawning_sd_h)
    design = earlier.kept("egg_transects"), earlier.kept("egg_strata")
    return EggSample(rows, settings.eggs.method, *design, facts["dispersion"], Z, spread)


def adult_sample(settings: Settings, earlier: Earlier) -> AdultSample | None:
    if (terms := earlier.kept("adult_terms")) is None or settings.adults is None:
        return None
    fecundity, trawls, transects, strata = (
        earlier.kept(f"adult_{name}") for name in ("fecundity", "trawls", "transects", "strata")
    )
    factor, model = settings.adults.preserved_weight_factor, settings.adults.fecundity_model
    return AdultSample(terms, fecundity, trawls, transects, strata, factor, model)


def _samples(survey: Step) -> tuple[EggSample | None, AdultSample | None]:
    """The samples on which the biomass depends."""
    given = given_names(survey)
    if "B" in given:
        return None, None
    sampled = set(ADULT_PARAMETERS) & factors_of(survey).keys() - given
    adults = adult_sample(survey.settings, survey.earlier) if sampled else None
    return egg_sample(survey.settings, survey.earlier, survey.given("Z")), adults


def jackknife_rows(survey: Step, B: Estimate, errors: list[pd.DataFrame], other_variance: float) -> list[Row]:
    jackknife = with_jackknife_variance(B.value, added(errors), other_variance)
    rows = by_jackknife(survey, jackknife, added(errors), other_variance)
    if rows:  # Each sample's own deviations, as the second edition saved them.
        survey.save("jackknife_units", pd.concat(errors, ignore_index=True))
    return rows


def show_intervals(survey: Step, name: str, rows: list[Row]) -> None:
    """This survey's intervals beside the published figure and the other methods'."""
    if not survey.folder:
        return
    printed = survey.settings.published.get(name)
    others: list[tuple[str, Any]] = [
        *([(word("intervals.published"), printed)] if printed else []),
        *survey.settings.other_estimates.items(),
    ]
    table = pd.DataFrame(
        [row | {"ours": True} for row in rows]
        + [
            interval_row(method, Estimate(x.value, x.cv and (x.cv * x.value) ** 2)) | {"ours": False}
            for method, x in others
        ]
    ).astype({"lower": float, "upper": float, "cv": float})
    if len(table) > 1:
        survey.show("intervals", table)
        survey.draw("intervals", plots.intervals, table)


def find_intervals(survey: Step, B: Term, covariances: Covariances) -> None:
    """Show each 95% interval that this survey allows. The jackknife's, if it has one, is the one to quote."""
    estimate, options = survey.get(B.name), survey.settings.biomass_options.bootstrap
    assert estimate is not None
    rows, (eggs, adults) = by_delta_method(survey, estimate), _samples(survey)
    arguments = (factors_of(survey), eggs, adults, given_names(survey), covariances)
    if eggs and eggs.Z:
        survey.fact(Z_effect=eggs._mortality_effect(eggs.Z.value))
    region = survey.subject.region
    if eggs or adults:
        errors, other_variance = biomass_errors(*arguments, may_vanish=bool(region))
        rows += jackknife_rows(survey, estimate, errors, other_variance)
        survey.keep("biomass_errors", pd.concat(errors, ignore_index=True) if region and errors else None)
    if options and (eggs or adults or (region and not survey.given("B"))):
        common = survey.subject.common | ({"fecundity"} if survey.facts.get("fecundity_common") else set())
        streams = regional_streams(options.seed, region, common) if region else None
        try:
            boot = bootstrap_biomass(*arguments, **options.model_dump(), streams=streams)
            rows += bootstrap_rows(survey, boot)
            survey.keep("bootstrap", boot.replicates[["B"]].rename_axis("replicate") if region else None)
        except EstimationError as error:
            survey.check(finding("bootstrap", "caveat", False, error=str(error)))
    show_intervals(survey, B.name, rows)


def show_sensitivity(survey: Step, B: Term, delta: Biomass) -> None:
    """Show each factor's share of the variance, and the tows and trawls that move the biomass most."""
    if survey.given("B"):
        survey.explain("rests_on_nothing")
        return
    sensitivity, shares = biomass_sensitivity(B.value, factors_of(survey)).rename_axis("factor"), delta.shares
    survey.save("variance_shares", shares.rename_axis("term").to_frame("share"))
    survey.fact(variance_shares=shares.dropna().to_dict())
    if len(sensitivity):
        survey.show("sensitivity", sensitivity.assign(share=shares, name=sensitivity.index.map(titled)))
        known = {"shares": shares.notna().any(), "all_known": sensitivity["from_variance"].all()}
        survey.draw("variance", plots.variance_budget, shares, sensitivity, B.value, **known)
    changes, adults = {}, _samples(survey)[1]
    if (tows := survey.kept("egg_influence")) is not None:
        changes[word("phrases.tow")] = tows["change"]
    if adults:
        change = changes[word("phrases.trawl")] = trawl_influence(adults, given_names(survey))
        survey.show("trawl_influence", change.to_frame())
        survey.check(checks.influence(change, "trawl"))
    if changes:
        survey.draw("influence", plots.influence, changes)
