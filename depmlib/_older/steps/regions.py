"""The total of a survey's regions, and how well it is known."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from depmlib._notebook import checks
from depmlib._notebook.pages.biomass import show_numbers
from depmlib._notebook.pages.common import has_positions
from depmlib._notebook.pages.intervals import bootstrap_rows, by_delta_method
from depmlib._notebook.pages.regions import show_regions
from depmlib._notebook.plots import figures
from depmlib._notebook.statistics.draws import Bootstrap
from depmlib._notebook.step import Step
from depmlib._older.steps.arithmetic import Term
from depmlib._older.steps.biomass import corrected_headline
from depmlib._older.steps.region_errors import Region, common_errors, cross_variance, regions_of, total_errors
from depmlib._older.steps.uncertainty import jackknife_rows, show_intervals
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import finding
from depmlib._shared.records import Record
from depmlib._shared.words import label, word

_OF_THE_SEA = {"P_total": ("W", "F", "S", "R", "q", "curve"), "N_females": ("W", "R")}


def _show_stations(survey: Step) -> None:
    if (stations := survey.tables.get("stations")) is None or "eggs" not in survey.tables:
        return
    stations = stations.set_index("station")
    eggs = survey.tables["eggs"].groupby("station")["count"].sum().reindex(stations.index, fill_value=0)
    times = stations["time"].dropna() if "time" in stations else pd.Series()
    survey.fact(stations=len(stations), first_tow=times.min(), last_tow=times.max())
    if has_positions(stations):
        survey.draw("map", figures.value_map, stations, stations["region"], "region", regions=True)
    if "transect" in stations and "strata" not in survey.tables and survey.screening:
        survey.check(checks.eggs_at_edge(stations.assign(area_km2=stations.get("area_km2", 1.0)), eggs))


def gather_regions(survey: Step) -> pd.DataFrame:
    """Each region's results, from its own notebooks: `B` in tonnes, its `variance`, and its parameters."""
    table = show_regions(survey)
    _show_stations(survey)
    return table


def shared_errors(survey: Step) -> float:
    """What the errors that regions have in common add to the variance of their sum, in t²."""
    regions = regions_of(survey)
    errors, cross = common_errors(regions), cross_variance(regions, "B")
    survey.explain("regions.common", any=bool(errors), cross=cross)
    if errors:
        names = [
            word("phrases.curve_error", term=x.split()[-1]) if x.startswith("curve") else label(x)
            for x in errors
        ]
        table = pd.DataFrame(list(errors.values()), pd.Index(names, name="error")).fillna(0.0)
        survey.show("common_errors", table)
    survey.fact(common_errors=errors, cross_variance=cross)
    return cross


def _sum_of(regions: dict[str, Region], name: str) -> Estimate | None:
    entries = [region.results["estimates"].get(name) for region in regions.values()]
    if None in entries:
        return None
    variance = sum(math.nan if x["variance"] is None else x["variance"] for x in entries)
    if name in _OF_THE_SEA:
        variance += cross_variance(regions, name, without=_OF_THE_SEA[name])
    return Estimate(sum(x["value"] for x in entries), None if math.isnan(variance) else variance)


def record_total(survey: Step, B: float, variance: float) -> Term:
    """Record the total biomass and the other sums. Returns the headline, which may be corrected for bias."""
    regions, total = regions_of(survey), Estimate(float(B), None if math.isnan(variance) else float(variance))
    parts = [region.results["estimates"]["B"] for region in regions.values()]
    survey.explain("regions.total", parts=parts, B=total, cross=survey.facts["cross_variance"])
    survey.record("B", total, "computed")
    for name in ("P_total", "N_females", *(["A"] if len(regions) == len(survey.settings.regions) else [])):
        if found := _sum_of(regions, name):
            survey.record(name, found, "computed")
    if bias := _sum_of(regions, "B_bias"):
        survey.record("B_bias", bias, "computed")
    corrected = corrected_headline(survey, total, bias)
    return Term.of("B_corrected", corrected) if corrected else Term.of("B", total)


def _summed_bootstrap(survey: Step, regions: dict[str, Region], replicates: int) -> list[Record]:
    """A replicate counts only if it gave a biomass in every region."""
    drawn = {name: region.earlier.kept("bootstrap") for name, region in regions.items()}
    if lacking := [name for name, table in drawn.items() if table is None]:
        survey.check(
            finding("bootstrap", "caveat", False, error=word("phrases.no_bootstrap", regions=lacking))
        )
        return []
    total = pd.concat(drawn.values(), axis=1).sum(axis=1, skipna=False).dropna().to_frame("B")
    capped = sum(region.results["facts"]["bootstrap_capped"] for region in regions.values())
    return bootstrap_rows(survey, Bootstrap(total, replicates - len(total), capped))


def find_total_intervals(survey: Step, B: Term) -> None:
    """Show each 95% interval of the total. The jackknife's, if there is one, is the one to quote."""
    regions, estimate, options = regions_of(survey), survey.get(B.name), survey.settings.biomass_options
    assert estimate is not None
    rows, (errors, other_variance) = by_delta_method(survey, estimate), total_errors(survey, regions)
    if errors:
        rows += jackknife_rows(survey, estimate, errors, other_variance)
    if options.bootstrap:
        rows += _summed_bootstrap(survey, regions, options.bootstrap.replicates)
    show_intervals(survey, B.name, rows)


def add_numbers(survey: Step) -> None:
    """Show the number of females and, if the settings ask, the fish of each class over all regions."""
    regions, females, adults = regions_of(survey), survey.get("N_females"), survey.settings.adults
    survey.explain("regions.females", females=females)
    if not (adults and adults.numbers_by):
        return
    tables = {name: region.earlier.kept("numbers") for name, region in regions.items()}
    lacking = [name for name, table in tables.items() if table is None]
    survey.check(finding("region_numbers", "caveat", not lacking, regions=lacking))
    if lacking:
        return
    rows = pd.concat(tables, names=["region"]).reset_index()
    by_class = rows.groupby("class", sort=False)
    total = by_class[["number", "biomass_t", "classed"]].sum()
    total[["number_se", "mean_weight_g", "mean_weight_se"]] = np.nan
    for name, part in by_class:
        numbers, weights = part.set_index("region")["number"], part["number"] / part["number"].sum()
        amounts = {x: replace(region, amount=numbers.get(x, 0.0)) for x, region in regions.items()}
        variance = (part["number_se"] ** 2).sum(skipna=False) + cross_variance(amounts, None)
        total.at[name, "number_se"] = np.sqrt(max(variance, 0.0))
        total.at[name, "mean_weight_g"] = (weights * part["mean_weight_g"]).sum(min_count=1)
        total.at[name, "mean_weight_se"] = np.sqrt(((weights * part["mean_weight_se"]) ** 2).sum(min_count=1))
    if adults.numbers_by == "age":
        total = total.sort_index(key=lambda ages: ages.astype(float))
    survey.show("region_numbers", rows)
    columns = ["number", "number_se", "mean_weight_g", "mean_weight_se", "classed", "biomass_t"]
    show_numbers(survey, total[columns], adults.numbers_by)
