"""The steps from larval tows to the rates at which their catch declines with length."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from depmlib._inputs.params.sections import CatchCurves, LengthRange
from depmlib._notebook import plots
from depmlib._notebook.pages import catch_curves as pages
from depmlib._notebook.pages.catch_curves import curve_options
from depmlib._notebook.step import Step
from depmlib._older.methods import catch_curves as method
from depmlib._older.methods.catch_curves import CatchCurve, OnePeriodCurve
from depmlib._shared.errors import EstimationError
from depmlib._shared.words import entry, word

Curve = CatchCurve | OnePeriodCurve
#: Lenarz sums the catch up to this length.
_SUM_TO_MM = 15.75


def larval_tows(survey: Step) -> pd.DataFrame:
    """The tows that can be used, by name, each with its `weight`."""
    balanced = curve_options(survey).balance_months
    needed = ["period", "sampled_m2", "time"] if balanced else ["period", "sampled_m2"]
    listed = survey.tables["larval_tows"]
    tows = survey.usable("larval_tows", listed, needed, word("larvae.catch_curves")).set_index("tow")
    if tows.empty:
        blanks = ", ".join(f"`{x}` in {n:,}" for x, n in listed[needed].isna().sum().items() if n)
        raise EstimationError("no usable tows", f"of {len(listed):,} tows, these are blank: {blanks}")
    if "time" in tows:
        tows["year"], tows["month"] = tows["time"].dt.strftime("%Y"), tows["time"].dt.strftime("%Y-%m")
    tows["weight"] = 1 / tows.groupby("month")["month"].transform("size") if balanced else 1.0
    night, day = ((tows["period"] == period).sum() for period in method.PERIODS)
    survey.fact(night_tows=night, day_tows=day)
    survey.explain("catch_weights", balanced=balanced, night=night, day=day)
    survey.show("catch_tows", tows.drop(columns="row"))
    return tows


def larval_catch(survey: Step, tows: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows of larvae, and the weighted catch per m² by tow (rows) and length (columns)."""
    larvae = survey.usable("larvae", survey.tables["larvae"], ["count"], word("larvae.catch_curves"))
    catch = method.catch_by_tow(tows, larvae)
    pages.catch(survey, tows, larvae, catch)
    return larvae, catch


def _fit(survey: Step, tows: pd.DataFrame, catch: pd.DataFrame, lengths: LengthRange) -> Curve:
    """Every group takes the whole survey's model, so that its rates mean the same."""
    options = curve_options(survey)
    fit = method.fit_catch_curve if tows["period"].nunique() == 2 else method.fit_one_period
    limb = lengths.modal_length_mm, lengths.max_length_mm
    return fit(catch, tows["period"], *limb, options.replicates, options.seed)


def catch_curve(survey: Step, tows: pd.DataFrame, catch: pd.DataFrame) -> Curve:
    """The day and night model, or the one rate of a survey whose tows are all of one period."""
    options = curve_options(survey)
    curve = _fit(survey, tows, catch, options)
    if isinstance(curve, CatchCurve):
        constants = {"catch_A": curve.A, "catch_B": curve.B, "catch_C": curve.C, "catch_R": curve.R}
        rates = {"night": curve.B, "day": curve.day_rate, "pooled": curve.B_pooled}
        survey.explain("catch_curve", curve=curve, options=options)
    else:
        name = "catch_B" if curve.period == "night" else "catch_day_rate"
        constants = {"catch_A": curve.A, name: curve.rate, "catch_R": curve.R}
        rates = {f"{curve.period}_only": curve.rate}
        survey.fact(catch_period=curve.period)
        survey.explain("catch_curve_one_period", curve=curve, options=options)
    survey.draw("catch-curves", plots.catch_curves, catch.groupby(tows["period"]).sum(), curve.points)
    survey.show("catch_curve_points", curve.points)
    pages.record_constants(survey, constants, rates, curve.resamples)
    return curve


def _last_length(options: CatchCurves) -> float:
    return options.sum_to_mm or (
        _SUM_TO_MM if options.modal_length_mm < _SUM_TO_MM else options.max_length_mm
    )


def catch_over_size(survey: Step, curve: Curve) -> float:
    """The catch summed over size for one larva at the mode. A given B or C takes the fitted one's place."""
    options, B, C = curve_options(survey), survey.get("catch_B"), survey.get("catch_C")
    if B and C:
        rate, growth = B.value, C.value
    else:
        assert isinstance(curve, OnePeriodCurve)
        rate, growth = (B if B and curve.period == "night" else curve.rate).value, 0.0
    mode, last = options.modal_length_mm, _last_length(options)
    total = method.summed_catch(rate, growth, mode, last)
    survey.fact(summed_catch=total, summed_to_mm=last)
    survey.explain("catch_summed", both=bool(B and C), B=rate, C=growth, mode=mode, last=last, total=total)
    return total


def _groups(
    survey: Step, by: str, tows: pd.DataFrame, larvae: pd.DataFrame, catch: pd.DataFrame
) -> Iterator[tuple[str, pd.DataFrame, LengthRange]]:
    """Each group's name, catch and range of lengths."""
    options, purpose = curve_options(survey), word("larvae.fits_by", by=word(f"larvae.by.{by}"))
    if by == "species":
        for name, members in survey.usable("larvae", larvae, [by], purpose).groupby(by):
            yield name, method.catch_by_tow(tows, members), options.species.get(name, options)
    else:
        for name, members in survey.usable("larval_tows", tows, [by], purpose).groupby(by):
            yield name, catch.loc[members.index], options


def _described(curve: Curve, mode_mm: float, last_mm: float) -> dict[str, Any]:
    rates = {"B": curve.B, "C": curve.C} if isinstance(curve, CatchCurve) else {"rate": curve.rate}
    row: dict[str, Any] = {"A": curve.A.value}
    for name, k in rates.items():
        row |= {name: k.value, f"{name}_se": k.se}
    summed = method.summed_catch(row["B" if "B" in row else "rate"], row.get("C", 0.0), mode_mm, last_mm)
    return row | {"R": curve.R.value, "summed": summed}


def catch_groups(survey: Step, tows: pd.DataFrame, larvae: pd.DataFrame, catch: pd.DataFrame) -> pd.DataFrame:
    """A row for each group of each grouping in `by`, with its `curve` and its catch-weighted temperature."""
    options, rows = curve_options(survey), []
    for by in options.by:
        for name, part, lengths in _groups(survey, by, tows, larvae, catch):
            row = {"by": by, "group": name, "tows": len(part)}
            try:
                curve = _fit(survey, tows, part, lengths)
            except EstimationError as error:
                rows.append(row | {"note": entry(f"larvae.no_fit.{error.cause}", error.cause)})
                continue
            if "temperature_c" in tows:
                weight = part.sum(axis=1).where(tows["temperature_c"].notna())
                row["temperature_c"] = (weight / weight.sum() * tows["temperature_c"]).sum(min_count=1)
            rows.append(
                row | _described(curve, lengths.modal_length_mm, _last_length(options)) | {"curve": curve}
            )
    groups = pd.DataFrame(rows)
    survey.explain("catch_groups", by=[word(f"larvae.by.{by}") for by in options.by])
    survey.show(
        "catch-groups", groups.drop(columns="curve", errors="ignore"), both=tows["period"].nunique() == 2
    )
    return groups


def catch_temperature(survey: Step, groups: pd.DataFrame) -> pd.DataFrame:
    """The rates as lines in temperature, for each grouping of tows with three or more temperatures."""
    fitted, rows = groups.reindex(columns=["by", "group", "temperature_c", "curve"]).dropna(), []
    for by, members in fitted.set_index("group").groupby("by", sort=False):
        if by != "species" and members["temperature_c"].nunique() >= 3:
            model = method.fit_temperature_model(dict(members["curve"]), dict(members["temperature_c"]))
            name = word(f"larvae.by.{by}")
            survey.explain(
                "catch_temperature", by=name, model=model, groups=len(members), tested=model.F >= 0
            )
            rows.append({"by": name} | vars(model) | {"df": model.df[1], "groups": len(members)})
    if not rows:
        survey.explain("catch_temperature_not_fitted")
    models = pd.DataFrame(rows)
    survey.show("catch-temperature", models, both="C" in groups)
    return models
