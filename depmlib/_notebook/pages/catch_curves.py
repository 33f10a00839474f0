"""From larval tows to the rates at which their catch declines with length."""

import math
from collections.abc import Iterator, Mapping, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from depmlib._inputs.params.sections import CatchCurves
from depmlib._notebook import plots
from depmlib._notebook.pages.common import filled, has_positions
from depmlib._notebook.step import Step
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import Kind, finding
from depmlib._shared.words import phrase, word

__all__ = [
    "catch",
    "check_limb",
    "groups",
    "members",
    "rates_used",
    "record",
    "summed",
    "temperature",
    "tows",
]


def curve_options(survey: Step) -> CatchCurves:
    assert survey.settings.catch_curves
    return survey.settings.catch_curves


def tows(survey: Step, usable: pd.DataFrame, needed: Sequence[str]) -> None:
    if usable.empty:
        listed = survey.tables["larval_tows"]
        blanks = ", ".join(f"`{name}` in {n:,}" for name, n in listed[needed].isna().sum().items() if n)
        raise EstimationError("no usable tows", f"of {len(listed):,} tows, these are blank: {blanks}")
    night, day = ((usable["period"] == period).sum() for period in ("night", "day"))
    survey.fact(night_tows=night, day_tows=day)
    survey.explain("catch_weights", balanced=curve_options(survey).balance_months, night=night, day=day)
    survey.show("catch_tows", filled(usable).drop(columns="row"))


def catch(survey: Step, usable: pd.DataFrame, larvae: pd.DataFrame, by_tow: pd.DataFrame) -> None:
    options, measured = curve_options(survey), larvae["length_mm"] > 0
    in_range = larvae["length_mm"].between(options.modal_length_mm, options.max_length_mm)
    unused = {
        "not_measured": ~measured,
        "out_of_range": measured & ~in_range,
        "tow_left_out": ~larvae["tow"].isin(usable.index),
    }
    for reason, rows in unused.items():
        survey.leave_out("larvae", larvae.loc[rows, "row"], word(f"larvae.{reason}"))
    if "species" in larvae and (species := larvae["species"].nunique()):
        kind: Kind = "caveat" if "species" in options.by else "doubt"
        survey.check(finding("catch_species", kind, species == 1, species=species))
    survey.fact(larvae_measured=larvae.loc[measured, "count"].sum())
    survey.show("catch_by_length", by_tow.groupby(usable["period"]).sum().T)
    if has_positions(usable) and not survey.settings.eggs:
        density = by_tow.sum(axis=1) / usable["weight"]
        survey.draw("larval-map", plots.survey_map, usable, density, word("larvae.per_m2"))


def check_limb(limb: pd.DataFrame, period: pd.Series, periods: Sequence[str]) -> None:
    """Each period needs tows, and larvae at the modal length, which is the limb's first column."""
    for name in periods:
        if not (period == name).any():
            raise EstimationError(f"no {name} tows", "this model compares day with night")
        if not limb.loc[period == name].iloc[:, 0].any():
            explanation = f"no {name} tow has larvae of {limb.columns[0]:g} mm; check `modal_length_mm`"
            raise EstimationError("no larvae at the modal length", explanation)


def record_constants(
    survey: Step, constants: Mapping[str, Estimate], rates: Mapping[str, Estimate], resamples: int
) -> None:
    for name, estimate in constants.items():
        # Like B, the day rate may be of either sign.
        limits = estimate.interval() if name == "catch_day_rate" else None
        extra = {"lower": limits[0], "upper": limits[1]} if limits else {}
        survey.record(name, estimate, "estimated", "1/mm", **extra)
    rows = [
        (word(f"larvae.rates.{name}"), k.value, k.se, 1 - math.exp(-k.value)) for name, k in rates.items()
    ]
    survey.show("catch-rates", pd.DataFrame(rows, columns=["rate", "value", "se", "loss"]))
    tried = curve_options(survey).replicates
    failed = tried - resamples
    survey.check(finding("catch_resamples", "caveat", failed <= tried / 100, failed=failed, tried=tried))


def record(
    survey: Step,
    usable: pd.DataFrame,
    by_tow: pd.DataFrame,
    curve: Mapping[str, Estimate],
    points: pd.DataFrame,
    resamples: int,
) -> None:
    """Record the day and night model, or the one rate of a survey whose tows are all of one period."""
    options, period = curve_options(survey), usable["period"].iloc[0]
    shown = SimpleNamespace(**curve, rate=curve["B"], period=period, resamples=resamples)
    if "C" in curve:
        constants = {f"catch_{name}": curve[name] for name in "ABCR"}
        rates = {"night": curve["B"], "day": curve["day_rate"], "pooled": curve["without_C"]}
        survey.explain("catch_curve", curve=shown, options=options)
    else:
        name = "catch_B" if period == "night" else "catch_day_rate"
        constants = {"catch_A": curve["A"], name: curve["B"], "catch_R": curve["R"]}
        rates = {f"{period}_only": curve["B"]}
        survey.fact(catch_period=period)
        survey.explain("catch_curve_one_period", curve=shown, options=options)
    totals = by_tow.groupby(usable["period"]).sum()
    points = points.assign(period=np.where(points["is_day"], "day", "night"))
    points["length_mm"] = (points["x"] + options.modal_length_mm).round(6)
    points["catch"] = np.exp(points["y"]) * points["period"].map(totals[options.modal_length_mm])
    survey.draw("catch-curves", plots.catch_curves, totals, points)
    survey.show("catch_curve_points", points.drop(columns="is_day"))
    record_constants(survey, constants, rates, resamples)


def rates_used(survey: Step, curve: Mapping[str, Estimate]) -> tuple[float, float]:
    """B and C as they were recorded. Tows of one period have their own rate, and no C."""
    B, C = survey.get("catch_B"), survey.get("catch_C")
    if B and C:
        return B.value, C.value
    return (B if B and survey.facts["catch_period"] == "night" else curve["B"]).value, 0.0


def summed(survey: Step, B: float, C: float, last_mm: float, total: float) -> None:
    survey.fact(summed_catch=total, summed_to_mm=last_mm)
    both, mode = bool(survey.get("catch_B") and survey.get("catch_C")), curve_options(survey).modal_length_mm
    survey.explain("catch_summed", both=both, B=B, C=C, mode=mode, last=last_mm, total=total)


def members(
    survey: Step, usable: pd.DataFrame, larvae: pd.DataFrame
) -> Iterator[tuple[str, str, pd.DataFrame]]:
    """Each grouping of `catch_curves.by`, each of its groups, and the group's tows or, by species, larvae."""
    for by in curve_options(survey).by:
        table, rows = ("larvae", larvae) if by == "species" else ("larval_tows", usable)
        purpose = word("larvae.fits_by", by=word(f"larvae.by.{by}"))
        for name, group in survey.usable(table, rows, [by], purpose).groupby(by):
            yield by, name, group


def groups(survey: Step, table: pd.DataFrame, periods: Sequence[str]) -> None:
    both = len(periods) == 2
    table = table if both else table.rename(columns={"B": "rate", "B_se": "rate_se"})
    if "note" in table:
        table = table.assign(note=table["note"].map(lambda x: phrase(f"larvae.no_fit.{x}", x), "ignore"))
    columns = ["by", "group", "tows", "temperature_c", "A", "B", "B_se", "C", "C_se", "rate", "rate_se", "R"]
    survey.show("catch-groups", filled(table.filter([*columns, "summed", "note"])), both=both)


def temperature(survey: Step, models: Sequence[Mapping[str, Any]]) -> None:
    rows = []
    for model in models:
        by = word(f"larvae.by.{model['by']}")
        found = {"model": SimpleNamespace(**model), "groups": model["groups"], "tested": model["F"] >= 0}
        survey.explain("catch_temperature", by=by, **found)
        rows.append({**model, "by": by, "df": model["df"][1]})
    if not rows:
        survey.explain("catch_temperature_not_fitted")
    table = pd.DataFrame(rows, columns=["by", "B0", "B1", "C0", "C1", "F", "df", "p_value", "groups"])
    survey.show("catch-temperature", table, both=any("C0" in model for model in models))
