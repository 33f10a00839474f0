"""The biomass's 95% confidence intervals: by the delta method, the jackknife and the bootstrap."""

from typing import Any

import numpy as np
import pandas as pd

from depmlib._inputs.params.editions import EDITION
from depmlib._notebook import checks, plots
from depmlib._notebook.output import titled
from depmlib._notebook.statistics.draws import Bootstrap
from depmlib._notebook.statistics.jackknife import pooled_df, sources
from depmlib._notebook.step import Step
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import finding
from depmlib._shared.words import word

__all__ = ["by_bootstrap", "by_delta_method", "by_jackknife", "show"]

Row = dict[str, Any]
_MAX_FAILED = 0.01


def interval_row(method: str, estimate: Estimate, limits: tuple[float, float] | None = None) -> Row:
    lower, upper = limits or estimate.lognormal_interval() or (None, None)
    return {"method": method, "value": estimate.value, "lower": lower, "upper": upper, "cv": estimate.cv}


def by_delta_method(survey: Step, B: Estimate) -> list[Row]:
    if not B.se:
        survey.explain("intervals.none", known=B.se is not None)
        return [interval_row(word("intervals.own"), B)]
    survey.fact(interval_quantile=B.quantile)
    survey.explain("intervals.delta", B=B, limits=B.lognormal_interval(), t=B.quantile)
    two_se = (B.value - 2 * B.se, B.value + 2 * B.se)
    # The saved tables of earlier editions name the delta method here, and must still verify.
    is_stated = "B" in survey.settings.given and survey.edition >= EDITION
    first, second = ("stated", "stated_two_se") if is_stated else ("delta", "two_se")
    return [interval_row(word(f"intervals.{first}"), B), interval_row(word(f"intervals.{second}"), B, two_se)]


def by_jackknife(survey: Step, B: Estimate, errors: pd.Series, other_variance: float) -> list[Row]:
    """`B` has the jackknife's variance, which comes from these deviations of its logarithm."""
    if not B.se:
        if (own := survey.get("B")) and own.se:
            survey.fact(jackknife_failed=True)
            survey.check(finding("jackknife_failed", "caveat", False))
        return []
    row, parts = interval_row(word("intervals.jackknife"), B), sources(errors)
    if survey.folder:
        found = {"B": B, "row": row, "t": B.quantile, "other": other_variance, "parts": parts["variance"]}
        survey.explain("intervals.jackknife", **found)
        kinds = (source.partition(" ") for source in parts.index)
        names = [word(f"sources.{kind}", name=name) for kind, _, name in kinds]
        survey.show("jackknife", parts.assign(name=names))
        survey.show("jackknife_units", errors.to_frame("e"))
    survey.check(checks.jackknife_support(B))
    survey.fact(**{f"jackknife_{key}": row[key] for key in ("lower", "upper", "cv")}, jackknife_df=B.df)
    survey.fact(jackknife_variances=parts["variance"].to_dict() | {"given": other_variance})
    if survey.settings.is_systematic:
        # With the interval's own degrees of freedom, the test of a change would be too cautious.
        freedoms = (parts["units"] - 1 - (parts.index == "eggs")).clip(lower=1)
        survey.fact(change_df=pooled_df(parts["variance"], freedoms, other_variance))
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


def by_bootstrap(survey: Step, resamples: pd.DataFrame) -> list[Row]:
    """`resamples` has each one's `B` and factors. One that gave no biomass has failed."""
    options, B = survey.settings.biomass_options.bootstrap, resamples["B"]
    assert options is not None
    good = resamples[np.isfinite(B) & (B > 0)]
    if len(good) < 2:
        survey.check(finding("bootstrap", "caveat", False, error=word("bootstrap_faults.failed")))
        return []
    if survey.region:
        survey.keep("bootstrap", good[["B"]].rename_axis("replicate"))
    capped = sum(part.facts.get("bootstrap_capped", 0) for _, part in survey.earlier.parts.values())
    if "Z" in good and options.max_z_per_day and not survey.given("Z"):
        capped = int((good["Z"] >= options.max_z_per_day - 1e-9).sum())
    varied = [name for name in good if name == "B" or good[name].nunique() > 1]
    return bootstrap_rows(survey, Bootstrap(good[varied], len(resamples) - len(good), capped))


def show(survey: Step, rows: list[Row]) -> None:
    """This survey's intervals beside the other estimates, which have only the limits that were printed."""
    if not survey.folder:
        return
    published = survey.settings.published
    others: dict[str, Any] = {
        word("intervals.published"): published.get(survey.saved["headline"]),
        word("intervals.published_bootstrap"): published.get("B_bootstrap"),
    }
    others |= survey.settings.other_estimates
    table = [row | {"ours": True} for row in rows]
    table += [{"method": name, "ours": False} | x.model_dump() for name, x in others.items() if x]
    if len(table) > 1:
        frame = pd.DataFrame(table, columns=["method", "value", "lower", "upper", "cv", "ours"])
        frame = frame.astype({"lower": float, "upper": float, "cv": float})
        survey.show("intervals", frame)
        survey.draw("intervals", plots.intervals, frame)
