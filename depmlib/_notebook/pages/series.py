"""The steps that line up a stock's surveys."""

import math

import pandas as pd

from depmlib._notebook import plots
from depmlib._notebook.output import titled
from depmlib._notebook.series import Series
from depmlib._older.methods.larval_census import adjust_for_survival
from depmlib._shared.records import doubts_in, quoted_figure
from depmlib._shared.words import word

_SIDES = {
    "egg": ["P0", "Z", "A", "P_total"],
    "adult": ["W", "F", "S", "R", "q"],
    "larval": ["beta", "survival_to_hatch", "B_larval", "catch_A", "catch_B", "catch_C", "catch_day_rate"],
}
_NUMBERS = ["value", "cv", "lower", "upper"]


def quoted_rows(series: Series, key: str = "results") -> pd.DataFrame:
    """The figure to quote of each survey that has one, from its `results` or its `base_results`."""
    found = ((survey["survey"], survey[key] and quoted_figure(survey[key])) for survey in series._surveys)
    rows = [{"survey": name} | quoted for name, quoted in found if quoted]
    table = pd.DataFrame(rows, columns=["survey", "quantity", *_NUMBERS, "method"])
    return table.astype(dict.fromkeys(_NUMBERS, float) | {"survey": str, "quantity": str})


def series_table(series: Series) -> pd.DataFrame:
    """Write `time_series.csv`, with a row for each survey, and return it."""
    estimates, quoted = series.estimates, quoted_rows(series).set_index("survey")
    own = estimates[estimates["headline"] & (estimates["unit"] == "t")].set_index("survey")
    columns = {"biomass": own["value"]} | {f"biomass_{x}": own[x] for x in _NUMBERS[1:]}
    columns |= {"biomass_is": own["quantity"], "quoted": quoted["value"]}
    columns |= {f"quoted_{x}": quoted[x] for x in (*_NUMBERS[1:], "method")}
    columns["doubts"] = pd.Series({x["survey"]: len(doubts_in(x["results"])) for x in series._surveys})
    for name, rows in estimates.set_index("survey").groupby("quantity", sort=False):
        # A quantity of the user's own cannot take the place of a column above.
        columns = columns | {name: rows["value"], f"{name}_se": rows["se"]} | columns
    table = series.surveys.drop(columns="observed_census").join(pd.DataFrame(columns))
    series.publish("time_series", table)
    methods = table["quoted_method"].map(lambda x: word(f"series.methods.{x}"), na_action="ignore")
    series._view("time_series", table.assign(quoted_method=methods).reset_index())
    return table


def series_biomass(series: Series) -> pd.DataFrame:
    """Each survey's quoted biomass, beside its published figure, its base run's and other methods'."""
    biomass, base = (
        quoted_rows(series).merge(series.published, how="left"),
        quoted_rows(series, "base_results"),
    )
    if biomass.empty:
        series.explain("series_no_biomass")
        return biomass
    printed = biomass[["survey", "published"]].dropna()
    series.draw("biomass-series", plots.biomass_series, series.surveys, biomass, base, printed, series.others)
    biomass = biomass.join(series.surveys, on="survey")
    biomass["base"] = biomass["survey"].map(base.set_index("survey")["value"])
    biomass["change"] = biomass["value"] / biomass["base"] - 1
    methods = biomass["method"].where(biomass["cv"].notna())
    interval = methods.map(lambda x: word(f"series.methods.{x}"), na_action="ignore")
    series.show("biomass-series", biomass.assign(interval=interval))
    ours = series.others["survey"].map(biomass.set_index("survey")["value"])
    series.show("other-estimates", series.others.assign(ratio=series.others["value"] / ours))
    return biomass


def series_parameters(series: Series, table: pd.DataFrame) -> None:
    """Draw the parameters that two or more surveys have, and list them all."""
    estimates = series.estimates
    sides = {side: [name for name in names if name in table] for side, names in _SIDES.items()}
    series.fact(series_parameters=sides)
    if repeated := [name for names in sides.values() for name in names if table[name].count() > 1]:
        ordered = pd.concat(estimates[estimates["quantity"] == name] for name in repeated)
        series.draw("parameter-series", plots.parameter_series, series.surveys, ordered, series.base)
    for side, names in sides.items():
        if names:
            rows = table[[column for name in names for column in (name, f"{name}_se")]]
            headers = {name: (titled(name), "t" if name == "B_larval" else "") for name in names}
            caption = word(f"series.parameters.{side}")
            series.table(f"{side}-series", rows, caption, {"survey": word("series.survey")} | headers)
    if not any(sides.values()):
        series.explain("series_no_parameters")


def series_census(series: Series, table: pd.DataFrame) -> pd.DataFrame:
    """Each larval census at common egg survivals. The observed census is taken where there was one."""
    observed, known = (
        series.surveys["observed_census"],
        table.reindex(columns=["B_larval", "survival_to_hatch"]),
    )
    kinds = {True: word("series.observed"), False: word("series.equivalent")}
    census = pd.DataFrame({"census": observed.fillna(known["B_larval"]), "kind": observed.notna().map(kinds)})
    census = census.assign(survival=known["survival_to_hatch"], B=table.get("B", math.nan))
    adjusted = adjust_for_survival(census.dropna(subset=["census", "survival"]))
    if adjusted.empty:
        series.explain("series_no_census")
    else:
        series.explain("series_census", survey=adjusted.index[0], row=adjusted.iloc[0])
    series.show("census-adjustment", adjusted)
    return adjusted
