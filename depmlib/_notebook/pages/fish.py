"""The adult samples, from single fish or tallies to the means of each trawl."""

from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from depmlib._notebook import checks, plots
from depmlib._notebook.pages.common import adult_options, filled
from depmlib._notebook.plots import figures
from depmlib._notebook.statistics.line import Line, fit_line
from depmlib._notebook.step import Step
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Floats
from depmlib._shared.words import Verbatim, label, phrase, word

__all__ = ["can_fit_fecundity", "fecundity", "tallies", "too_few_females", "trawls", "weights"]

STATES = ["day0", "day1", "day2", "none"]


def check_hydration(survey: Step, fish: pd.DataFrame, has_line: bool) -> None:
    hydrated = (fish["sex"] == "female") & (fish["mature"] & fish["hydrated"]).fillna(False).astype(bool)
    correctable = fish["ovary_free_weight_g"].notna() & has_line
    survey.check(
        checks.hydration_correction(
            fish.assign(uncorrected=hydrated & ~correctable & fish["weight_g"].notna())
        )
    )


def _count_left_out(survey: Step, fish: pd.DataFrame) -> None:
    random, female = fish["random"], fish["mature_female"]
    sexed = fish[random & (fish["sex"] != "unknown")]
    survey.leave_out("fish", fish.loc[~random, "row"], word("reasons.histology"))
    survey.leave_out("fish", fish.loc[fish["sex"] == "unknown", "row"], word("reasons.unsexed"))
    survey.usable("fish", sexed, ["mature"], f"maturity_{adult_options(survey).sex_ratio}")
    survey.usable("fish", sexed, ["filled_g"], "R")
    unweighed = random & female & fish["corrected_g"].isna()
    survey.leave_out("fish", fish.loc[unweighed, "row"], word("reasons.unweighed"))
    if fish["spawned"].notna().any():
        survey.usable("fish", fish[female], ["spawned"], "S")


def weights(survey: Step, fish: pd.DataFrame, to_whole: Line | None, to_ovary_free: Line | None) -> None:
    if survey.folder:
        kinds = fish.groupby(["sex", "mature", "hydrated"], dropna=False)["weight_g"]
        survey.show("fish_kinds", kinds.agg(fish="size", weighed="count", mean_g="mean"))
        changed = fish[fish["corrected_g"].notna() & fish["corrected_g"].ne(fish["weight_g"])]
        unweighed = int((fish["filled_g"].notna() & fish["corrected_g"].isna()).sum())
        lines = to_whole and (to_whole, to_ovary_free)
        example = changed.iloc[0] if len(changed) else None
        survey.explain("water.fish", lines=lines, changed=len(changed), example=example, filled=unweighed)
        hidden = ["random", "mature_female", *([] if unweighed else ["filled_g"])]
        survey.show("fish", filled(fish.drop(columns=hidden)))
    check_hydration(survey, fish, to_whole is not None)
    survey.fact(weight_line=to_whole and vars(to_whole))
    _count_left_out(survey, fish)


def tallies(survey: Step, fish: pd.DataFrame) -> None:
    survey.show("tallies", filled(fish))
    survey.fact(weight_line=None)
    survey.usable("tallies", fish[fish["females"].ne(0)], ["females", "mean_female_g"], "female_tally")
    survey.usable("tallies", fish[fish["males"].ne(0)], ["males", "mean_male_g"], "R")
    scores = filled(fish[["day0", "day1", "day2", "not_spawned"]])
    survey.usable("tallies", fish, list(scores), "S")


def too_few_females(survey: Step, rows: pd.DataFrame, too_few: pd.Series) -> None:
    options = adult_options(survey)
    if too_few.all():
        raise EstimationError("too few females", "no trawl has `adults.min_females` weighed; lower it")
    reason = word("reasons.few_females", least=options.min_females)
    survey.leave_out(options.samples, rows.loc[too_few, "row"], reason)


def can_fit_fecundity(survey: Step, batches: pd.DataFrame) -> bool:
    """Raises `EstimationError` if the curve is needed and has too few fish."""
    enough = (
        len(batches) >= 3
        and batches["ovary_free_weight_g"].nunique() > 1
        and batches["batch_fecundity"].any()
    )
    if not (enough or survey.given("F")):
        raise EstimationError(
            "too few fish for a regression",
            f"{len(batches)} rows have both ovary_free_weight_g and batch_fecundity; at least 3, of "
            "different weights, are needed",
        )
    if survey.region:
        survey.fact(fecundity_common=bool(batches["region"].isna().all()))
    return bool(enough)


def fecundity(
    survey: Step,
    batches: pd.DataFrame,
    batch_fecundity: Callable[..., Any],
    curve: Sequence[float],
    covariance: Floats | None,
) -> None:
    """The notebook's own curve is drawn. A straight line stands beside a power."""
    if given := survey.given("F"):
        survey.explain("given", name=Verbatim(label("F")), value=given.value)
        return
    a, b = curve
    if not np.isfinite([a, b]).all():
        raise EstimationError("the fecundity fit did not converge", "use `adults.fecundity_model: line`")
    x, y = batches["ovary_free_weight_g"], batches["batch_fecundity"]
    line = fit_line(x, y)
    fitted = SimpleNamespace(n=line.n, predict=lambda weight: batch_fecundity(weight, a, b))
    survey.show("fecundity", filled(batches))
    if adult_options(survey).fecundity_model == "power":
        error = None if covariance is None else float(np.sqrt(covariance[1, 1]))
        power = {"scale": float(np.exp(a)), "exponent": b, "exponent_se": error}
        survey.explain("fecundity.power", power=SimpleNamespace(n=line.n, **power))
        survey.draw("fecundity", figures.fecundity_curves, x, y, line, fitted, power=True)
        survey.fact(fecundity_power=power, fecundity_line=vars(line), fecundity_fish=line.n)
        return
    r_squared = 1 - ((y - fitted.predict(x)) ** 2).mean() / y.var(ddof=0) if y.nunique() > 1 else 1.0
    summary = vars(line) | {"intercept": a, "slope": b, "r_squared": r_squared}
    # The band is that of least squares, so another fit has none.
    band = line.error if covariance is not None else np.zeros_like
    drawn = SimpleNamespace(**summary, predict=fitted.predict, error=band)
    survey.explain("fecundity.line", line=drawn)
    titles = (str(phrase(f"columns.{name}")) for name in ("ovary_free_weight_g", "batch_fecundity"))
    survey.draw("fecundity", plots.regression, x, y, drawn, *titles, power=False)
    survey.fact(fecundity_line=summary, fecundity_fish=line.n)


def trawls(survey: Step, fish: pd.DataFrame, rows: pd.DataFrame, means: pd.DataFrame) -> None:
    options = adult_options(survey)
    scores = rows.groupby("trawl")[STATES].sum().reindex(means.index, fill_value=0).astype(int)
    if survey.folder and len(means):
        name = means["W_size"].idxmax()
        trawl = means.loc[name]
        sums = trawl.to_dict() | {
            "W_sum": trawl["W"] * trawl["W_size"],
            "R_sum": trawl["R"] * trawl["R_size"],
        }
        survey.explain("trawl.means", trawl=name, sums=sums, means=trawl, options=options)
        if scores.loc[name].any():
            survey.explain(f"trawl.{options.spawning_fraction}", n=scores.loc[name], S=trawl["S"])
        survey.show("trawl_means", means.join(scores) if scores.any(axis=None) else means)
    survey.check(checks.enough_trawls(means["W"].count()))
    fish = fish.loc[rows.index[rows["trawl"].isin(means.index)]]
    if options.samples == "tallies":
        sampled = sexed = (fish["females"] + fish["males"]).sum()
    else:
        sampled, sexed = len(fish), (rows.loc[fish.index, "sexed_g"] > 0).sum()
    survey.fact(
        trawls=len(means),
        fish=sampled,
        females_weighed=int(means["W_size"].sum()),
        fish_sexed=sexed,
        females_examined=int(means["examined"].sum()),
    )
