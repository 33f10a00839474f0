"""The biomass's factors, their covariances, and its variance and bias by the delta method."""

import numpy as np

from depmlib._notebook.pages.biomass import factors_of, show_factors
from depmlib._notebook.pages.common import tex_of
from depmlib._notebook.statistics.delta import Covariances
from depmlib._notebook.step import Step
from depmlib._older.methods.biomass import Biomass, delta_biomass, normalised_covariance
from depmlib._older.steps.arithmetic import Term, quantities
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import finding
from depmlib._shared.quantities import ADULT_PARAMETERS, SIGNS
from depmlib._shared.words import Verbatim, symbol


def gather_factors(survey: Step) -> list[Term]:
    """P0, A, W, F, S and R, as the earlier notebooks estimated them or the parameters give them."""
    factors = factors_of(survey)
    normalised_covariance(factors)  # It names a factor that is not above zero.
    show_factors(survey, factors)
    survey.fact(factors=list(factors))
    return quantities(survey, "P0", "A", *ADULT_PARAMETERS)


def _covariance_term(survey: Step) -> float | None:
    options = survey.settings.biomass_options
    return None if options.covariances == "none" else options.covariance_term


def delta_method(survey: Step, B: Term, covariances: Covariances) -> Biomass:
    """Show the matrix N, whose sum is the biomass's squared CV. Returns the bias and each factor's share."""
    factors, term = factors_of(survey), _covariance_term(survey)
    delta = delta_biomass(factors, covariances, term)
    if survey.folder:
        N = normalised_covariance(factors, covariances)
        diagonal, unknown = (
            float(np.trace(N)),
            [tex_of(x) for x, factor in factors.items() if factor.se is None],
        )
        survey.show("normalised_covariance", N.rename_axis("factor").assign(symbol=N.index.map(symbol)))
        survey.explain(
            "delta",
            B=delta.B,
            diagonal=diagonal,
            off_diagonal=N.to_numpy().sum() - diagonal if term is None else term,
            term=term,
            unknown=Verbatim(", ".join(unknown)),
            replaced=B.value if survey.given("B") else None,
        )
    return delta


def correct_bias(survey: Step, B: Term, delta: Biomass) -> Term:
    """Record the bias and the corrected biomass. Returns the headline: that, if `bias_correction` is on."""
    estimate, bias = survey.get("B"), survey.given("B_bias")
    assert estimate is not None
    if delta.bias is not None:
        divisors = [name for name in factors_of(survey) if SIGNS[name] < 0]
        terms = Verbatim(" + ".join(f"N_{{{name}{name}}}" for name in divisors))
        survey.explain("bias", terms=terms, B=B.value, share=delta.bias / delta.B.value)
        bias = survey.record("B_bias", Estimate(delta.bias * B.value / delta.B.value), "computed")
    elif not bias:
        survey.explain("no_bias")
    corrected = corrected_headline(survey, estimate, bias)
    return B.called("B_corrected", corrected.value) if corrected else B


def corrected_headline(survey: Step, B: Estimate, bias: Estimate | None) -> Estimate | None:
    """Record B less its bias. Returns that if it is the headline."""
    if bias and bias.value < B.value:
        survey.explain("corrected", B=B.value, bias=bias.value)
        survey.record("B_corrected", B.scaled(1 - bias.value / B.value), "computed")
    wanted, corrected = survey.settings.biomass_options.bias_correction, survey.get("B_corrected")
    if wanted and not corrected:
        survey.check(finding("bias_correction", "caveat", False, known=bool(bias)))
    survey.explain("headline", corrected=bool(wanted and corrected))
    return corrected if wanted else None
