"""Whether a change between two surveys is more than their own sampling errors explain."""

import math

from depmlib._shared.quantities import SIGNS
from depmlib._shared.records import Record, quoted_figure


def given_errors(results: Record) -> dict[str, float]:
    """For each given or borrowed quantity, the change in ln B for one standard error of it."""
    estimates, facts = results["estimates"], results["facts"]
    given = {name: x for name, x in estimates.items() if x["source"].startswith("given") and x.get("se")}
    if "common_errors" in facts:
        total = estimates["B"]["value"]
        return {name: sum(x.values()) / total for name, x in facts["common_errors"].items() if name in given}
    if "B" in given:
        return {"B": given["B"]["cv"]}
    errors = {name: SIGNS[name] * given[name]["cv"] for name in facts.get("factors", ()) if name in given}
    if "P0_positive" in given and "P0" in facts.get("factors", ()) and "P0" not in given:
        errors["P0_positive"] = given["P0_positive"]["cv"]
    return errors | (
        {"Z": facts["Z_effect"] * given["Z"]["se"]} if "Z" in given and "Z_effect" in facts else {}
    )


def _is_common(first: Record, second: Record) -> bool:
    return bool(first.get("lenders") and second.get("lenders")) or first["value"] == second["value"]


def _log_variance(results: Record) -> tuple[float, float] | None:
    """The variance of the headline's logarithm, and its degrees of freedom."""
    figure = quoted_figure(results) or results["estimates"][results["headline"]]
    if figure.get("cv") is None or figure["value"] <= 0:
        return None
    jackknife = figure.get("method") == "jackknife"
    df = (
        results["facts"].get("jackknife_df")
        if jackknife
        else results["estimates"][results["headline"]].get("df")
    )
    return math.log1p(figure["cv"] ** 2), df or math.inf


def change_is_significant(before: Record, after: Record) -> bool | None:
    """At the 5% level, by a t test of the log of the headlines' ratio. None if a variance is unknown.

    A value that is given or borrowed for both cancels, as far as it acts alike on both.
    """
    from scipy.special import stdtrit

    if (first := _log_variance(before)) is None or (second := _log_variance(after)) is None:
        return None
    old, new = given_errors(before), given_errors(after)
    common = [x for x in old if x in new and _is_common(before["estimates"][x], after["estimates"][x])]
    variance, spread = 0.0, 0.0
    for results, (own, df), errors in ((before, first, old), (after, second, new)):
        shared = sum(errors[name] ** 2 for name in common)
        # The jackknife adds a given value's variance on the log scale, and the delta method before it.
        if (quoted_figure(results) or {}).get("method") == "jackknife":
            variance += max(own - math.log1p(shared), 0)
        else:
            variance += math.log1p(max(math.expm1(own) - shared, 0))
        spread += own**2 / df
    variance += sum((old[name] - new[name]) ** 2 for name in common)
    values = [results["estimates"][results["headline"]]["value"] for results in (before, after)]
    df = max(variance**2 / spread, 1) if spread else math.inf
    return bool(abs(math.log(values[1] / values[0])) > stdtrit(df, 0.975) * math.sqrt(variance) + 1e-12)
