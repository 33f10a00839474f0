"""The biomass's factors, their covariances, and its variance and bias by the delta method."""

import numpy as np
import pandas as pd

from depmlib._notebook.step import Step
from depmlib._older.methods.biomass import (
    Biomass,
    Covariances,
    delta_biomass,
    normalised_covariance,
    residual_covariances,
)
from depmlib._older.steps.arithmetic import Term, quantities, tex_of
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import finding
from depmlib._shared.numbers import unit_label
from depmlib._shared.quantities import ADULT_PARAMETERS, QUANTITIES, SIGNS
from depmlib._shared.words import Verbatim, label, symbol, word


def given_names(survey: Step) -> set[str]:
    """What is not estimated from this survey's samples."""
    given = set(survey.settings.given)
    return given | {"P0"} if "P0_positive" in given else given


def factors_of(survey: Step) -> dict[str, Estimate]:
    """The terms of the biomass equation. A given `P_total` or `q` takes the place of its parts."""
    given = survey.settings.given
    names = (["P_total"] if "P_total" in given else ["P0", "A"]) + (
        ["q"] if "q" in given else [*ADULT_PARAMETERS]
    )
    return {name: estimate for name in names if (estimate := survey.get(name))}


def _as_typed(survey: Step, name: str) -> str:
    """A given value in the unit that the parameters have, if that is not the quantity's own."""
    given = survey.settings.given.get(name)
    return f"{given.value:,.10g} {unit_label(given.unit or '')}" if given and given.factor(name) != 1 else ""


def gather_factors(survey: Step) -> list[Term]:
    """P0, A, W, F, S and R, as the earlier notebooks estimated them or the parameters give them."""
    factors, entries = factors_of(survey), survey._entries
    normalised_covariance(factors)  # It names a factor that is not above zero.
    rows = [
        entries[name]
        | {
            "quantity": word("phrases.named", label=label(name), symbol=symbol(name)),
            "unit": unit_label(QUANTITIES[name].unit),
            "origin": entries[name].get("notebook") or entries[name]["source"],
            "typed": _as_typed(survey, name),
        }
        for name in factors
    ]
    survey._view("factors", pd.DataFrame(rows))
    survey.fact(factors=list(factors))
    return quantities(survey, "P0", "A", *ADULT_PARAMETERS)


def choose_covariances(survey: Step) -> Covariances:
    """The covariances that `biomass.covariances` lets in. Given ones replace estimated ones."""
    rule, names, given = (
        survey.settings.biomass_options.covariances,
        list(factors_of(survey)),
        given_names(survey),
    )
    residuals, of_eggs, adults = (
        survey.kept("adult_residuals"),
        survey.kept("egg_residuals"),
        survey.settings.adults,
    )
    if residuals is None:
        residuals = pd.DataFrame()
    elif adults and adults.method == "transect" and of_eggs is not None:
        residuals = of_eggs.join(residuals, how="outer")
    estimated = residual_covariances(residuals[[x for x in names if x in residuals and x not in given]])
    pairs = {
        frozenset((x["first"], x["second"])): x | {"source": "estimated"}
        for x in estimated.to_dict("records")
    }
    for (first, second), value in survey.given_covariances().items():
        pairs[frozenset((first, second))] = {
            "first": first,
            "second": second,
            "covariance": value,
            "source": "given",
        }
    for pair in pairs.values():
        allowed = survey.settings.biomass_options.keeps(pair.get("p_value", 0.0))
        pair["used"] = allowed and {pair["first"], pair["second"]} <= set(names)
    covariances = {(x["first"], x["second"]): x["covariance"] for x in pairs.values() if x["used"]}
    survey.record_covariances(covariances)
    survey.explain("covariances", rule=rule, pairs=len(pairs), used=len(covariances))
    if survey._folder:
        table = pd.DataFrame(list(pairs.values()), columns=[*estimated.columns, "source", "used"])
        worded = {f"{x}_symbol": table[x].map(symbol) for x in ("first", "second")}
        origin = table["source"].map(lambda source: word(f"phrases.{source}"))
        survey.show("covariances", table.assign(**worded, origin=origin))
    return covariances


def _covariance_term(survey: Step) -> float | None:
    options = survey.settings.biomass_options
    return None if options.covariances == "none" else options.covariance_term


def delta_method(survey: Step, B: Term, covariances: Covariances) -> Biomass:
    """Show the matrix N, whose sum is the biomass's squared CV. Returns the bias and each factor's share."""
    factors, term = factors_of(survey), _covariance_term(survey)
    delta = delta_biomass(factors, covariances, term)
    if survey._folder:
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
