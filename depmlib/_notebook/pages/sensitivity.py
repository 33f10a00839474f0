"""What the biomass rests on: each factor, the values of other years, and single tows and trawls."""

from contextlib import suppress

import numpy as np
import pandas as pd

from depmlib._inputs.params.borrowing import lending
from depmlib._inputs.params.steps import OF_A_REGION, REGIONS, steps_for
from depmlib._notebook import checks, in_process, plots
from depmlib._notebook.output import titled
from depmlib._notebook.pages.biomass import replicates_of, sampled_factors, with_other_factors
from depmlib._notebook.pages.egg_checks import ranked
from depmlib._notebook.statistics.delta import Factors, Formula
from depmlib._notebook.step import Step
from depmlib._shared.errors import DepmError
from depmlib._shared.estimate import Estimate
from depmlib._shared.quantities import FRACTIONS
from depmlib._shared.words import word

__all__ = ["show", "with_own_values"]

#: A factor of unknown variance is moved by this share of itself.
_UNKNOWN_RANGE = 0.2


def _ranges(factors: Factors, biomass: Formula, B: float) -> pd.DataFrame:
    """The biomass with each factor in turn at the two ends of its 95% interval. Exact ones are left out."""
    values, rows = factors.arguments(biomass), {}
    for name in factors.slopes(biomass).index:
        factor = factors.estimates[name]
        if factor.variance != 0:
            interval = factor.lognormal_interval()
            low, high = interval or (factor.value * (1 - _UNKNOWN_RANGE), factor.value * (1 + _UNKNOWN_RANGE))
            high = min(high, 1.0) if name in FRACTIONS else high
            ends = [B * biomass(**values | {name: end}) / biomass(**values) for end in (low, high)]
            rows[name] = (factor.value, low, high, *ends, interval is not None)
    columns = ["value", "low", "high", "B_at_low", "B_at_high", "from_variance"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("factor")


def _variance_shares(factors: Factors, biomass: Formula, covariance_term: float | None) -> pd.Series:
    N = factors.normalised(biomass)
    terms = pd.Series(np.diag(N), N.index)
    off_diagonal = 2 * np.triu(N.to_numpy(), 1).sum()
    terms["covariances"] = off_diagonal if covariance_term is None else covariance_term
    return terms / (terms.sum(skipna=False) or np.nan)


def _show_influence(survey: Step, factors: Factors, biomass: Formula) -> None:
    def change(replicates: pd.DataFrame) -> pd.Series:
        B = biomass(**with_other_factors(replicates.where(replicates > 0), factors, biomass))
        return ranked(B / biomass(**factors.arguments(biomass)) - 1)

    changes = {}
    if "P0" in sampled_factors(survey) and (tows := survey.kept("egg_influence")) is not None:
        changes[word("phrases.tow")] = change((factors.values["P0"] * (1 + tows["change"])).to_frame("P0"))
    if (trawls := replicates_of(survey, "adult_influence")) is not None and len(trawls):
        by_trawl = changes[word("phrases.trawl")] = change(trawls)
        survey.show("trawl_influence", by_trawl.to_frame())
        survey.check(checks.influence(by_trawl, "trawl"))
    if changes:
        survey.draw("influence", plots.influence, changes)


def with_own_values(survey: Step) -> None:
    """The estimate with the survey's own values in place of other years', by the saved notebooks."""
    borrowed = any(given.lenders for given in survey.settings.given.values()) or "Z_shrunk" in survey.facts
    if not (survey.folder and borrowed) or survey.region:
        return
    with suppress(DepmError):  # It may have no value of its own.
        own = lending(survey.subject)
        steps = [step for step in steps_for(own) if step in (*OF_A_REGION, REGIONS)]
        if quoted := in_process.calculate(own, steps, survey.sources, diagnostics=False).results["quoted"]:
            survey.fact(B_own=quoted["value"])
            survey.explain("own_biomass", B=quoted["value"])


def show(
    survey: Step, factors: Factors, biomass: Formula, B: Estimate, covariance_term: float | None
) -> None:
    if survey.given("B"):
        survey.explain("rests_on_nothing")
        return
    ranges, shares = _ranges(factors, biomass, B.value), _variance_shares(factors, biomass, covariance_term)
    survey.save("variance_shares", shares.rename_axis("term").to_frame("share"))
    survey.fact(variance_shares=shares.dropna().to_dict())
    if len(ranges):
        survey.show("sensitivity", ranges.assign(share=shares, name=ranges.index.map(titled)))
        known = {"shares": shares.notna().any(), "all_known": ranges["from_variance"].all()}
        survey.draw("variance", plots.variance_budget, shares, ranges, B.value, **known)
    _show_influence(survey, factors, biomass)
    with_own_values(survey)
