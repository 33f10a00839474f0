"""How well the biomass is known: its intervals, and what it rests on."""

from typing import Any

import pandas as pd

from depmlib._inputs.params.model import Settings
from depmlib._notebook import checks, plots
from depmlib._notebook.output import titled
from depmlib._notebook.step import Earlier, Step
from depmlib._older.methods.biomass import Biomass, Covariances, biomass_sensitivity
from depmlib._older.methods.bootstrap import Bootstrap, bootstrap_biomass, regional_streams
from depmlib._older.methods.influence import trawl_influence
from depmlib._older.methods.jackknife import biomass_errors, pooled, sources
from depmlib._older.methods.samples import AdultSample, EggSample
from depmlib._older.methods.stages import Spread
from depmlib._older.steps.arithmetic import Term
from depmlib._older.steps.biomass import factors_of, given_names
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import finding
from depmlib._shared.quantities import ADULT_PARAMETERS
from depmlib._shared.words import word

Row = dict[str, Any]
_MAX_FAILED = 0.01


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
    adults = adult_sample(survey.settings, survey._earlier) if sampled else None
    return egg_sample(survey.settings, survey._earlier, survey.given("Z")), adults


def interval_row(method: str, estimate: Estimate, limits: tuple[float, float] | None = None) -> Row:
    lower, upper = limits or estimate.lognormal_interval() or (None, None)
    return {"method": method, "value": estimate.value, "lower": lower, "upper": upper, "cv": estimate.cv}


def delta_rows(survey: Step, B: Estimate) -> list[Row]:
    if not B.se:
        survey.explain("intervals.none", known=B.se is not None)
        return [interval_row(word("intervals.own"), B)]
    survey.explain("intervals.delta", B=B, limits=B.lognormal_interval(), t=B._quantile)
    two_se = (B.value - 2 * B.se, B.value + 2 * B.se)
    return [interval_row(word("intervals.delta"), B), interval_row(word("intervals.two_se"), B, two_se)]


def jackknife_rows(survey: Step, B: Estimate, errors: list[pd.DataFrame], other_variance: float) -> list[Row]:
    jackknife = pooled(B.value, errors, other_variance)
    if not jackknife.se:
        if B.se:
            survey.fact(jackknife_failed=True)
            survey.check(finding("jackknife_failed", "caveat", False))
        return []
    row = interval_row(word("intervals.jackknife"), jackknife)
    if survey._folder:
        parts = sources(errors)
        survey.explain(
            "intervals.jackknife",
            B=jackknife,
            row=row,
            t=jackknife._quantile,
            other=other_variance,
            parts=parts["variance"],
        )
        kind, name = (parts.index.str.partition(" ").get_level_values(i) for i in (0, 2))
        survey.show(
            "jackknife",
            parts.assign(name=[word(f"sources.{k}", name=n) for k, n in zip(kind, name, strict=True)]),
        )
        survey.show("jackknife_units", pd.concat(errors, ignore_index=True))
    survey.check(checks.jackknife_support(jackknife))
    survey.fact(
        **{f"jackknife_{key}": row[key] for key in ("lower", "upper", "cv")}, jackknife_df=jackknife.df
    )
    return [row]


def bootstrap_rows(survey: Step, boot: Bootstrap) -> list[Row]:
    summary, replicates = boot.summary().rename_axis("quantity"), len(boot.replicates) + boot.failed
    b = summary.loc["B"]
    mean = Estimate(b["mean"], (b["cv"] * b["mean"]) ** 2)
    survey.explain(
        "intervals.bootstrap", replicates=replicates, options=survey.settings.biomass_options.bootstrap
    )
    survey.record("B_bootstrap", mean, **b[["median", "iqr", "lower", "upper"]])
    survey.save("bootstrap_replicates", boot.replicates)
    survey.fact(bootstrap_failed=boot.failed, bootstrap_capped=boot.capped)
    enough = boot.failed <= _MAX_FAILED * replicates
    survey.check(finding("bootstrap_replicates", "caveat", enough, failed=boot.failed, replicates=replicates))
    survey.show("bootstrap", summary.rename(index=titled))
    estimates = {name: survey.get(name) for name in summary.index}
    limits = {
        name: x and (x.interval() if name == "Z" else x.lognormal_interval()) for name, x in estimates.items()
    }
    survey.draw("bootstrap", plots.bootstrap_distributions, boot.replicates, limits)
    return [interval_row(word("intervals.bootstrap"), mean, (b["lower"], b["upper"]))]


def show_intervals(survey: Step, name: str, rows: list[Row]) -> None:
    """This survey's intervals beside the published figure and the other methods'."""
    if not survey._folder:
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
    rows, (eggs, adults) = delta_rows(survey, estimate), _samples(survey)
    arguments = (factors_of(survey), eggs, adults, given_names(survey), covariances)
    if eggs and eggs.Z:
        survey.fact(Z_effect=eggs._mortality_effect(eggs.Z.value))
    region = survey._survey.region
    if eggs or adults:
        errors, other_variance = biomass_errors(*arguments, may_vanish=bool(region))
        rows += jackknife_rows(survey, estimate, errors, other_variance)
        survey.keep("biomass_errors", pd.concat(errors, ignore_index=True) if region and errors else None)
    if options and (eggs or adults or (region and not survey.given("B"))):
        common = survey._survey.common | ({"fecundity"} if survey.facts.get("fecundity_common") else set())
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
