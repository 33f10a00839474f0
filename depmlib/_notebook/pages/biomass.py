"""The biomass's factors and their covariances, its variance and bias, and the replicates of the factors."""

import math
from collections.abc import Collection

import numpy as np
import pandas as pd

from depmlib._notebook.pages.common import adult_options, known, tex_of
from depmlib._notebook.plots import figures
from depmlib._notebook.resampling import changes, random_numbers
from depmlib._notebook.statistics.delta import Covariances, Factors, Formula, residual_covariances
from depmlib._notebook.statistics.draws import draw_lognormal
from depmlib._notebook.step import Step
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import finding
from depmlib._shared.numbers import unit_label
from depmlib._shared.quantities import ADULT_PARAMETERS, QUANTITIES
from depmlib._shared.words import Verbatim, label, symbol, word

__all__ = [
    "bias", "bootstrap_replicates", "conclude", "covariance_with_classes", "factors", "headline",
    "jackknife_replicates", "keep_for_total", "numbers", "outside_errors", "record", "variance",
]  # fmt: skip

ZERO_FACTORS = {
    "S": (
        "no day-1 females",
        "S is 0, so the biomass has no bound. Examine more ovaries, or supply `given.S`",
    ),
    "R": ("no females", "R is 0, so the biomass has no bound. Check the codes of `sex`, or supply `given.R`"),
    "F": ("fecundity not above zero", "check the `fecundity` table's weights, or supply `given.F`"),
}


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


def show_factors(survey: Step, names: Collection[str]) -> None:
    entries = survey.entries
    rows = [
        entries[name]
        | {
            "quantity": word("phrases.named", label=label(name), symbol=symbol(name)),
            "unit": unit_label(QUANTITIES[name].unit),
            "origin": entries[name].get("notebook") or entries[name]["source"],
            "typed": _as_typed(survey, name),
        }
        for name in names
    ]
    survey.view("factors", pd.DataFrame(rows))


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
    if survey.folder:
        table = pd.DataFrame(list(pairs.values()), columns=[*estimated.columns, "source", "used"])
        worded = {f"{x}_symbol": table[x].map(symbol) for x in ("first", "second")}
        origin = table["source"].map(lambda source: word(f"phrases.{source}"))
        survey.show("covariances", table.assign(**worded, origin=origin))
    return covariances


def factors(survey: Step) -> Factors:
    """Every factor that the survey has, with the covariances that `biomass.covariances` lets in."""
    used = factors_of(survey)
    has_eggs = "P_total" in used or {"P0", "A"} <= used.keys()
    has_both = has_eggs and ("q" in used or set(ADULT_PARAMETERS) <= used.keys())
    for name in (name for name, estimate in used.items() if has_both and estimate.value <= 0):
        raise EstimationError(*ZERO_FACTORS.get(name, (f"{name} not above zero", "check its inputs")))
    survey.fact(factors=list(used) if has_both else [])
    if survey.folder:
        show_factors(survey, used)
    covariances = choose_covariances(survey) if used else {}
    for (first, second), value in covariances.items():
        one, other = used[first].variance, used[second].variance
        if one is not None and other is not None and value**2 > one * other * (1 + 1e-9):
            raise EstimationError(
                "impossible covariance",
                f"that of {first} and {second} implies a correlation beyond 1; check its units",
            )
    names = ("P0", "A", *ADULT_PARAMETERS, "P_total", "q", "B")
    return Factors({name: estimate for name in names if (estimate := survey.get(name))}, covariances)


def record(survey: Step, name: str, estimate: Estimate, factors: Factors, B: float | None = None) -> None:
    if survey.folder:
        values = {x: entry["value"] for x, entry in survey.entries.items()} | factors.values
        survey.explain(f"formula.{name}", x=values, value=estimate.value, B=B)
    survey.record(name, estimate, "computed")


def _note_slopes(survey: Step, factors: Factors, biomass: Formula, B: float) -> None:
    """The change in ln B for a unit of each factor, and of a Z that is not the survey's own."""
    slopes = (factors.slopes(biomass) / B).to_dict()
    survey.fact(slopes=slopes)
    if survey.given("Z") and "P0_slope_in_Z" in survey.facts and not survey.given("B"):
        survey.fact(Z_effect=slopes.get("P0", 0) * factors.values["P0"] * survey.facts["P0_slope_in_Z"])


def variance(survey: Step, B: Estimate, factors: Factors, biomass: Formula, term: float | None) -> None:
    """Show the matrix N, whose sum is the biomass's squared CV. `term` replaces its sum off the diagonal."""
    _note_slopes(survey, factors, biomass, B.value)
    if not survey.folder:
        return
    N = factors.normalised(biomass)
    diagonal = float(np.trace(N))
    survey.explain("matrix")
    survey.show("normalised_covariance", N.rename_axis("factor").assign(symbol=N.index.map(symbol)))
    survey.explain(
        "delta",
        B=B,
        diagonal=diagonal,
        off_diagonal=N.to_numpy().sum() - diagonal if term is None else term,
        term=term,
        unknown=Verbatim(", ".join(tex_of(name) for name in N if factors.estimates[name].se is None)),
        replaced=known(survey, "B").value if survey.given("B") else None,
    )


def bias(survey: Step, share: float, curvature: pd.DataFrame) -> None:
    """Record the bias, which is this share of the biomass, unless it is unknown."""
    B = known(survey, "B").value
    if math.isfinite(share):
        terms = " + ".join(f"N_{{{name}{name}}}" for name in curvature if curvature.at[name, name])
        survey.explain("bias", terms=Verbatim(terms or "0"), B=B, share=share)
        survey.record("B_bias", Estimate(share * B), "computed")
    elif not survey.given("B_bias"):
        survey.explain("no_bias")


def headline(survey: Step, corrected: Estimate | None) -> Estimate:
    """Record the corrected biomass. Returns the one to quote: that, if `biomass.bias_correction` is on."""
    if corrected:
        survey.explain("corrected", B=known(survey, "B").value, bias=known(survey, "B_bias").value)
        survey.record("B_corrected", corrected, "computed")
    wanted, corrected = survey.settings.biomass_options.bias_correction, survey.get("B_corrected")
    if wanted and not corrected:
        survey.check(finding("bias_correction", "caveat", False, known=bool(survey.get("B_bias"))))
    survey.explain("headline", corrected=bool(wanted and corrected))
    survey.saved["headline"] = name = "B_corrected" if wanted and corrected else "B"
    return known(survey, name)


def sampled_factors(survey: Step) -> list[str]:
    """Those of the biomass that come from the survey's own samples."""
    kept = {name for record in survey.earlier.records for name in record.get("resampled", ())}
    return (
        [] if survey.given("B") else [x for x in survey.facts["factors"] if x in kept - given_names(survey)]
    )


def replicates_of(survey: Step, name: str) -> pd.DataFrame | None:
    """A table of replicates that an earlier notebook kept, with only the factors that the biomass takes."""
    table = survey.kept(name)
    columns = [] if table is None else [x for x in sampled_factors(survey) if x in table]
    return table[columns] if table is not None and columns else None


def with_other_factors(table: pd.DataFrame, factors: Factors, biomass: Formula) -> pd.DataFrame:
    """The replicates, with each factor that they lack at its estimate."""
    columns = {x: table.get(x, value) for x, value in factors.arguments(biomass).items()}
    return pd.DataFrame(columns, table.index)


def jackknife_replicates(survey: Step, factors: Factors, biomass: Formula) -> pd.DataFrame | None:
    """The factors without each transect, trawl and counted female; None if none was resampled."""
    recorded = {name: known(survey, name).value for name in sampled_factors(survey)}
    survey.note_resampled(B=biomass(**factors.arguments(biomass) | recorded))
    tables = []
    for name in ("adult_jackknife", "egg_jackknife"):
        table = replicates_of(survey, name)
        if table is not None and (in_sample := changes(table, recorded)).any():
            tables.append(with_other_factors(table[in_sample], factors, biomass))
    return pd.concat(tables) if tables else None


def keep_for_total(survey: Step, errors: pd.Series) -> None:
    if survey.region:
        survey.keep("biomass_errors", errors.to_frame("e"))


def outside_errors(survey: Step, factors: Factors, biomass: Formula) -> tuple[float, float]:
    """The squared CV that the given factors bring, and the variance of ln B from a Z that is not fitted."""
    N, sampled = factors.normalised(biomass), sampled_factors(survey)
    is_given = ~N.index.isin(sampled)
    cv_squared = float(np.maximum(N.to_numpy()[np.ix_(is_given, is_given)].sum(), 0))
    if "P0" not in sampled:
        return cv_squared, 0.0
    of_log_P0 = survey.facts["outside_Z_variances"][0]
    elasticity = survey.facts["slopes"].get("P0", 0) * factors.values["P0"]
    return cv_squared, math.nan if of_log_P0 is None else elasticity**2 * of_log_P0


def _bootstrap_fault(survey: Step, factors: Factors) -> str | None:
    """Resampling one trawl, or a stratum's one transect, would pass an unknown variance off as zero."""
    options, lines = survey.settings.biomass_options.bootstrap, replicates_of(survey, "egg_jackknife")
    assert options is not None
    if survey.given("B"):
        return word("bootstrap_faults.given")
    unknown = [name for name in survey.facts["factors"] if factors.estimates[name].variance is None]
    if lines is not None and survey.facts["outside_Z_variances"][0] is None:
        unknown.append("Z")
    if unknown:
        return word("bootstrap_faults.unknown", names=unknown)
    if lines is not None and len(lines) == 1 and options.egg_unit == "transect":
        return word("bootstrap_faults.one_transect")
    return None


def bootstrap_replicates(survey: Step, factors: Factors, biomass: Formula) -> pd.DataFrame | None:
    """The factors, and Z, of each resample; None, with a caveat, if a factor cannot be varied."""
    options = survey.settings.biomass_options.bootstrap
    assert options is not None
    if fault := _bootstrap_fault(survey, factors):
        survey.check(finding("bootstrap", "caveat", False, error=fault))
        return None
    table = pd.DataFrame(index=pd.RangeIndex(options.replicates))
    for name in ("egg_bootstrap", "adult_bootstrap"):
        if (kept := replicates_of(survey, name)) is not None:
            table = table.join(kept)
    drawn = [x for x in survey.facts["factors"] if x not in table and factors.estimates[x].variance]
    if drawn:
        common = survey.subject.common
        normal = [random_numbers(survey, x, x in common).standard_normal(len(table)) for x in drawn]
        means, covariance = [factors.values[x] for x in drawn], factors.covariance.loc[drawn, drawn]
        table[drawn] = draw_lognormal(np.array(means), covariance.to_numpy(), np.column_stack(normal))
    resamples = with_other_factors(table.where(table > 0), factors, biomass)
    if "P0" in sampled_factors(survey) and (eggs := survey.kept("egg_bootstrap")) is not None:
        resamples.insert(1, "Z", eggs["Z"])
    return resamples


def covariance_with_classes(survey: Step) -> pd.Series:
    """Of ln B with each class's fish per gram, over the trawls or transects."""
    of_classes, of_factors = survey.kept("adult_class_residuals"), survey.kept("adult_residuals")
    assert of_classes is not None and of_factors is not None
    names = [name for name in sampled_factors(survey) if name in of_factors]
    slopes = np.array([survey.facts["slopes"].get(name, 0.0) for name in names])
    of_biomass = of_factors[names].reindex(of_classes.index, fill_value=0.0) @ slopes
    return of_biomass @ of_classes


def show_numbers(survey: Step, table: pd.DataFrame, by: str) -> None:
    survey.show("numbers", table, by_age=by == "age")
    survey.draw("numbers", figures.numbers_by_class, table, by, by_age=by == "age")
    survey.publish("numbers", table)
    survey.fact(numbers_by=by, numbers=table.reset_index().to_dict("records"))


def numbers(survey: Step, classes: pd.DataFrame, B: Estimate) -> None:
    name = classes["per_gram"].idxmax()
    survey.explain("classes.numbers", B=B.value, name=name, **classes.loc[name, ["per_gram", "number"]])
    table = classes.filter(["number", "number_se", "mean_weight_g", "mean_weight_se", "classed", "biomass_t"])
    show_numbers(survey, table, str(adult_options(survey).numbers_by))
    survey.keep("numbers", table)


def conclude(survey: Step) -> None:
    """End the notebook. A survey with no biomass has the one side of it that it sampled."""
    facts = survey.facts
    left_behind = [x for side in ("eggs", "adults") for x in facts.get(f"{side}_variance_from_jackknife", ())]
    if left_behind:
        survey.fact(variance_from_jackknife=left_behind)
    other = next((name for name in ("P_total", "q", "W") if survey.get(name)), None)
    survey.conclude(survey.saved["headline"] or other)
