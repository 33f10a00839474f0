"""A survey's biomass beside another survey's, and beside a limit."""

import math
from dataclasses import dataclass

from depmlib._shared.quantities import SIGNS
from depmlib._shared.records import Record, quoted_figure

SIGNIFICANCE_LEVEL = 0.05
#: A change in ln B below this is rounding.
_ROUNDING = 1e-12


def _student(t: float, df: float | None) -> float:
    """The chance of a value below `t`. With no degrees of freedom, the curve is the normal one."""
    from scipy.special import stdtr

    return float(stdtr(df or math.inf, t))


def chance_below(quoted: Record, limit: float) -> float | None:
    """The chance that the biomass is under `limit`, from `quoted_figure`. None if its error is unknown.

    >>> round(chance_below({"value": 100.0, "cv": 0.25, "df": None}, 61.7), 3)
    0.025
    """
    if quoted["cv"] is None or quoted["value"] <= 0:
        return None
    if quoted["cv"] == 0:
        return float(quoted["value"] < limit)
    log_se = math.sqrt(math.log1p(quoted["cv"] ** 2))
    return _student(math.log(limit / quoted["value"]) / log_se, quoted.get("df"))


def given_errors(results: Record) -> dict[str, float]:
    """For each quantity that is given and not borrowed, the change in ln B for one standard error of it."""
    estimates, facts = results["estimates"], results["facts"]
    given = {
        name: entry
        for name, entry in estimates.items()
        if entry.get("source", "").startswith("given") and entry.get("se") and not entry.get("lenders")
    }
    if "common_errors" in facts:
        total = estimates["B"]["value"]
        return {name: sum(x.values()) / total for name, x in facts["common_errors"].items() if name in given}
    if "B" in given:
        return {"B": given["B"]["cv"]}
    factors = facts.get("factors", ())
    errors = {name: SIGNS[name] * given[name]["cv"] for name in factors if name in given}
    if "P0_positive" in given and "P0" in factors and "P0" not in given:
        errors["P0_positive"] = given["P0_positive"]["cv"]
    if "Z" in given and "Z_effect" in facts:
        errors["Z"] = facts["Z_effect"] * given["Z"]["se"]
    return errors


def given_alike(first: Record, second: Record) -> list[str]:
    """The quantities that two surveys were both given, with one value and one error.

    Two measurements that only round to the same value have errors of their own, and are not among them.
    """
    alike = []
    for name in given_errors(first).keys() & given_errors(second).keys():
        old, new = first["estimates"][name], second["estimates"][name]
        if old["value"] == new["value"] and math.isclose(old["se"], new["se"]):
            alike.append(name)
    return [name for name in first["estimates"] if name in alike]


@dataclass(frozen=True)
class ChangeTest:
    """A two-sided t test of the logarithm of two results' ratio. `cancelled` names the errors left out."""

    p: float
    cancelled: tuple[str, ...]

    @property
    def significant(self) -> bool:
        return self.p < SIGNIFICANCE_LEVEL


def _figure(results: Record) -> Record:
    return quoted_figure(results) or results["estimates"][results["headline"]]


def _log_variance(figure: Record, less: float = 0) -> float:
    """The variance of a figure's logarithm, without a part of its CV²."""
    # The jackknife adds a given value's variance on the log scale, and the delta method before it.
    if figure.get("method") == "jackknife":
        return max(math.log1p(figure["cv"] ** 2) - math.log1p(less), 0)
    return math.log1p(max(figure["cv"] ** 2 - less, 0))


def assess_change(before: Record, after: Record) -> ChangeTest | None:
    """Test the change between two surveys' results. None if they differ in kind, or a variance is unknown.

    The same given value in both cancels, as far as it acts alike on both. A borrowed value never does:
    its variance is mostly the true difference between years.
    """
    kinds = {(results["headline"] or "").removesuffix("_corrected") for results in (before, after)}
    if len(kinds) > 1 or "" in kinds:
        return None
    figures = [_figure(before), _figure(after)]
    if any(figure.get("cv") is None or figure["value"] <= 0 for figure in figures):
        return None
    cancelled = given_alike(before, after)
    errors = [given_errors(before), given_errors(after)]
    variance = sum((errors[0][name] - errors[1][name]) ** 2 for name in cancelled)
    uncertainty_of_variance = 0.0
    for results, figure, own_errors in zip((before, after), figures, errors, strict=True):
        variance += _log_variance(figure, less=sum(own_errors[name] ** 2 for name in cancelled))
        own_df = results["facts"].get("change_df") or figure.get("df") or math.inf
        uncertainty_of_variance += _log_variance(figure) ** 2 / own_df
    change = abs(math.log(figures[1]["value"] / figures[0]["value"]))
    if change < _ROUNDING or variance == 0:
        return ChangeTest(float(change < _ROUNDING), tuple(cancelled))
    # Welch and Satterthwaite's degrees of freedom.
    df = max(variance**2 / uncertainty_of_variance, 1) if uncertainty_of_variance else None
    return ChangeTest(2 * _student(-change / math.sqrt(variance), df), tuple(cancelled))


def change_is_significant(before: Record, after: Record) -> bool | None:
    test = assess_change(before, after)
    return test.significant if test else None
