"""The tables and figures of a stock's surveys. `surveys` is the notebook's copy of `series.time_series`."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import pandas as pd

from depmlib._notebook.cells import cell_text, with_index
from depmlib._notebook.display import Columns, Printed, printed, show_table
from depmlib._notebook.output import titled
from depmlib._notebook.plots.series import biomass_series, parameter_series
from depmlib._notebook.series import Series
from depmlib._shared.change import chance_below
from depmlib._shared.languages import joined, translatable
from depmlib._shared.numbers import day
from depmlib._shared.origins import Footnotes, origin_in_words, origin_of
from depmlib._shared.records import Record, quoted_figure
from depmlib._shared.words import entry, label, phrase, symbol, word

__all__ = ["biomass", "census", "harvest_and_limits", "overview", "parameters", "sampling"]

_SIDES = {
    "egg": ["P0", "Z", "A", "P_total"],
    "adult": ["W", "F", "S", "R", "q"],
    "larval": ["beta", "survival_to_hatch", "B_larval", "catch_A", "catch_B", "catch_C", "catch_day_rate"],
}
_INPUTS_OF_BIOMASS = ["P0_positive", *_SIDES["egg"], *_SIDES["adult"], "B"]
_SAMPLE_SIZES = ["stations", "stations_with_eggs", "eggs_counted", "trawls", "females_weighed"]
#: The columns of `surveys`, by the names that a quoted figure has for them.
_QUOTED = {"biomass_is": "quantity", "quoted": "value"} | {
    f"quoted_{field}": field for field in ("cv", "lower", "upper", "method")
}


def _show(
    series: Series,
    name: str,
    table: pd.DataFrame,
    caption: str,
    columns: Columns,
    texts: Mapping[str, Callable[[], pd.Series]],
) -> None:
    """Show and save a table whose columns in `texts` are printed as those functions write them."""
    numeric = printed(with_index(table), columns, len(table)).numeric

    def as_text() -> Printed:
        written = table.assign(**{column: write() for column, write in texts.items()})
        return replace(printed(with_index(written), columns, len(table)), numeric=numeric)

    series.table_as_printed(name, table, caption, as_text)


def _marked(values: pd.Series, marks: Mapping[str, str], style: str = "") -> pd.Series:
    """Each survey's value as it is printed, with the letters of its notes."""
    return pd.Series({x: cell_text(value, style) + marks[str(x)] for x, value in values.dropna().items()})


def _origin(run: Record, name: str) -> str | None:
    return origin_in_words(origin_of(name, run["results"], run["parameters"]))


def _biomass_notes(run: Record, quantity: str) -> list[str | None]:
    """What a reader must know of a survey's biomass: inputs that are not its own, edits, and its source's."""
    by_origin: dict[str, list[str]] = {}
    for name in _INPUTS_OF_BIOMASS:
        if origin := _origin(run, name):
            by_origin.setdefault(origin, []).append(label(name))
    notes: list[str | None] = [
        word("origins.of", quantities=labels, origin=origin) for origin, labels in by_origin.items()
    ]
    if run.get("edited"):
        notes.append(word("origins.edited"))
    return [*notes, run["parameters"].get("published", {}).get(quantity, {}).get("note")]


def _quoted(surveys: pd.DataFrame) -> pd.DataFrame:
    """The surveys that have a biomass."""
    return surveys[list(_QUOTED)].rename(columns=_QUOTED).dropna(subset="value")


def _base_runs(series: Series, surveys: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for name in surveys.index:
        results = series.runs[name]["base_results"]
        if results and (quoted := quoted_figure(results)):
            rows.append({"survey": name} | quoted)
    limits = ["value", "lower", "upper"]
    return pd.DataFrame(rows, columns=["survey", *limits]).astype(dict.fromkeys(limits, float))


def _limits(series: Series, surveys: pd.DataFrame) -> pd.DataFrame:
    """A column for each reference point. A survey that names none is held against the next that does."""
    named = [series.runs[name]["parameters"].get("reference_points", {}) for name in surveys.index]
    return pd.DataFrame(named, surveys.index, dtype=float).bfill().ffill()


def _in_words(methods: pd.Series) -> pd.Series:
    return methods.map(lambda method: word(f"series.methods.{method}"), na_action="ignore")


def overview(series: Series, surveys: pd.DataFrame) -> None:
    """Show the main columns of the time series."""
    table = surveys.assign(quoted_method=_in_words(surveys["quoted_method"])).reset_index()
    columns = entry("tables.time_series.columns")
    show_table(printed(table, columns, len(table)), word("tables.time_series.caption"))


def sampling(series: Series, surveys: pd.DataFrame) -> None:
    """Each survey's sample sizes, spawning area and egg-weighted temperature."""
    wanted = ["first_tow", *_SAMPLE_SIZES, "egg_weighted_temperature_c"]
    facts = [series.runs[name]["results"]["facts"] for name in surveys.index]
    table = pd.DataFrame(facts, surveys.index).reindex(columns=wanted)
    if table[_SAMPLE_SIZES].isna().all(axis=None):
        series.explain("series_no_samples")
        return
    table["first_tow"] = table["first_tow"].map(translatable(partial(day, short=True)), na_action="ignore")
    table["A_positive"] = surveys.get("A_positive")
    series.show("sampling", table.dropna(how="all"))


def biomass(series: Series, surveys: pd.DataFrame) -> pd.DataFrame:
    """Each survey's biomass, beside its published figure, its base run's and other methods'."""
    table = _quoted(surveys).reset_index()
    if table.empty:
        series.explain("series_no_biomass")
        return table
    table = table.merge(series.published, how="left").join(series.surveys, on="survey").set_index("survey")
    notes = Footnotes()
    marks = {x: notes.mark(_biomass_notes(series.runs[x], table["quantity"][x])) for x in table.index}
    base, limits = _base_runs(series, surveys), _limits(series, surveys)
    others = series.others[series.others["survey"].isin(surveys.index)]
    published = table["published"].dropna().reset_index()
    drawn = table.assign(mark=pd.Series(marks)).reset_index()
    caption = word("figures.biomass-series", others=others["cv"].notna().any(), limits=list(limits))
    parts = (surveys, drawn, base, published, others, limits)
    series._draw_captioned("biomass-series", notes.after(caption), biomass_series, *parts)

    table["base"] = base.set_index("survey")["value"]
    table["change"] = table["value"] / table["base"] - 1
    table["interval"] = _in_words(table["method"].where(table["cv"].notna()))
    table["change_p"] = surveys["change_p"]
    table["own"] = pd.Series({x: series.runs[x]["results"]["facts"].get("B_own") for x in marks}, dtype=float)
    caption = word("tables.biomass-series.caption", has={x: table[x].notna().any() for x in table})
    columns = phrase("tables.biomass-series.columns")
    texts = {"value": partial(_marked, table["value"], marks, "t")}
    _show(series, "biomass-series", table, notes.after(caption), columns, texts)
    series.show(
        "other-estimates", others.assign(ratio=others["value"] / others["survey"].map(table["value"]))
    )
    return table.reset_index()


def harvest_and_limits(series: Series, surveys: pd.DataFrame) -> None:
    """Each year's harvest rate, and the chance that its biomass was under each reference point."""
    limits = _limits(series, surveys)
    table = surveys[["quoted", "catch_t", "harvest_rate"]].copy()
    if limits.empty and table["catch_t"].isna().all():
        series.explain("series_no_harvest")
        return
    figures = _quoted(surveys).join(surveys["quoted_df"].rename("df"))
    figures = figures[figures["cv"].notna()].fillna({"df": float("inf")})
    columns, texts = dict(phrase("tables.harvest.columns")), {}
    for limit, tonnes in limits.items():
        chances = {x: chance_below(dict(row), tonnes[x]) for x, row in figures.iterrows()}
        column = f"chance_below_{limit}"
        table[column] = pd.Series(chances, dtype=float)
        columns[column] = word("series.chance_below", limit=limit)
        texts[column] = partial(table[column].map, lambda x: word("series.chance", chance=x), "ignore")
    caption = word("tables.harvest.caption", catches=table["catch_t"].notna().any(), limits=list(limits))
    _show(series, "harvest", table, caption, columns, texts)


def _parameter_figure(series: Series, surveys: pd.DataFrame, names: list[str]) -> None:
    """A panel for each parameter that two or more surveys have."""
    if "A_positive" in surveys and "A" in names:
        # The whole area says nothing more where it never changes, or is itself the spawning area.
        says_more = surveys["A"].nunique() > 1 and not surveys["A"].equals(surveys["A_positive"])
        place = names.index("A")
        names = names[:place] + ["A"] * says_more + ["A_positive"] + names[place + 1 :]
    estimates = series.estimates[series.estimates["survey"].isin(surveys.index)]
    panels = [estimates[estimates["quantity"] == name] for name in names if surveys[name].count() > 1]
    if panels:
        drawn = pd.concat(panels)
        drawn["own"] = [not _origin(series.runs[str(x.survey)], str(x.quantity)) for x in drawn.itertuples()]
        base = series.base[series.base["survey"].isin(surveys.index)]
        series.draw("parameter-series", parameter_series, surveys, drawn, base, all_own=drawn["own"].all())


def _parameter_table(series: Series, surveys: pd.DataFrame, side: str, names: list[str]) -> None:
    table = surveys[[column for name in names for column in (name, f"{name}_se")]]
    notes, texts = Footnotes(), {}
    for name in names:
        marks = {x: notes.mark([_origin(series.runs[x], name)]) for x in table[name].dropna().index}
        texts[name] = partial(_marked, table[name], marks, "t" if name == "B_larval" else "")
    symbols = {symbol(name): label(name) for name in names if symbol(name) != label(name)}
    with_regions = [x for x in table.index if "whole_stock" in series.runs[x]["results"]["facts"]]
    sentences = [word(f"series.parameters.{side}"), word("series.parameters.key", symbols=symbols)]
    sentences.append(word("series.parameters.regions", surveys=with_regions))
    columns = {"survey": word("series.survey")} | {name: titled(name) for name in names}
    _show(series, f"{side}-series", table, notes.after(joined(sentences)), columns, texts)


def parameters(series: Series, surveys: pd.DataFrame) -> None:
    """Draw and list the parameters, and mark each value that is not its survey's own."""
    sides = {side: [name for name in names if name in surveys] for side, names in _SIDES.items()}
    series.fact(series_parameters=sides)
    _parameter_figure(series, surveys, [name for names in sides.values() for name in names])
    for side, names in sides.items():
        if names:
            _parameter_table(series, surveys, side, names)
    if not any(sides.values()):
        series.explain("series_no_parameters")


def census(series: Series, adjusted: pd.DataFrame) -> pd.DataFrame:
    """Show each larval census at the common egg survivals, and say whether it was observed."""
    kinds = {True: word("series.observed"), False: word("series.equivalent")}
    observed = series.surveys["observed_census"].notna()
    table = adjusted.assign(kind=adjusted.index.map(observed).map(kinds))
    if table.empty:
        series.explain("series_no_census")
    else:
        series.explain("series_census", survey=table.index[0], row=table.iloc[0])
    series.show("census-adjustment", table)
    return table
