"""The regions of a survey side by side, and their total."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from depmlib._inputs.params.model import SHARED
from depmlib._notebook import checks
from depmlib._notebook.pages import biomass
from depmlib._notebook.pages.common import adult_options
from depmlib._notebook.pages.region_errors import kept_stations, regions_of
from depmlib._notebook.pages.settings import show_lenders
from depmlib._notebook.pages.stations import draw_maps, record_facts
from depmlib._notebook.plots import figures
from depmlib._notebook.statistics.delta import Factors
from depmlib._notebook.step import Step
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import Check, finding
from depmlib._shared.quantities import ADULT_PARAMETERS
from depmlib._shared.records import Record, add_up, new_record
from depmlib._shared.words import label, word

__all__ = ["bootstrap_replicates", "classes", "gather", "headline", "numbers", "record_total", "whole_stock"]

_SUMMED = (
    "trawls",
    "fish",
    "fish_sexed",
    "females_weighed",
    "females_examined",
    "stations_with_eggs",
    "eggs_counted",
)
_AMOUNTS = ["B", "B_bias", "P_total", "N_females"]


def _no_eggs(survey: Step, name: str) -> Record:
    nothing = {"value": 0.0, "variance": 0.0, "se": 0.0, "cv": None, "lower": 0.0, "upper": 0.0}
    record: Record = new_record("") | {"headline": "B", "facts": {"no_eggs": True}}
    for quantity, unit in (("P_total", "eggs/day"), ("B", "t")):
        record["estimates"][quantity] = nothing | {"unit": unit, "source": "computed"}
    survey.explain("regions.no_eggs", region=name)
    return add_up([record])


def _found_by(results: dict[str, Record], key: str, *identity: str) -> list[tuple[Record, list[str]]]:
    """Each different entry under `key`, with the parts that have it."""
    found: dict[tuple[Any, ...], tuple[Record, list[str]]] = {}
    for part, record in results.items():
        for entry in record[key]:
            _, parts = found.setdefault(tuple(entry[field] for field in identity), (entry, []))
            parts.append(part)
    return list(found.values())


def _in_regions(entry: Record, field: str, regions: list[str]) -> Record:
    named = {field: word("phrases.in_region", text=entry[field], region=", ".join(regions))}
    return entry | named | ({"region": regions[0]} if len(regions) == 1 else {})


def _pass_on_findings(survey: Step) -> None:
    """The parts' checks and rows left out. What several found alike, as in a common table, is said once."""
    results = {name: add_up(earlier.records) for name, (_, earlier) in survey.earlier.parts.items()}
    for entry, parts in _found_by(results, "checks", "id", "message"):
        if parts == [SHARED]:
            entry = entry | {"name": word("phrases.in_shared", text=entry["name"])}
        elif SHARED not in parts:
            entry = _in_regions(entry, "name", parts)
        survey.saved["checks"].append(entry)
    for rows, parts in _found_by(results, "left_out", "table", "reason", "rows"):
        # The shared part has every region's rows, and what it finds in them they find too.
        if parts != [SHARED]:
            survey.saved["left_out"].append(_in_regions(rows, "reason", parts) if len(parts) == 1 else rows)
    for entry in (x for x in survey.saved["checks"] if not x["passed"]):
        check = Check(*(entry[field] for field in ("name", "passed", "message", "advice", "id", "kind")))
        survey.note(
            "accepted" if entry.get("accepted") else check.kind, check=check, reason=entry.get("accepted")
        )


def show_regions(survey: Step) -> pd.DataFrame:
    """Show each region's results, and return them: `B` in tonnes, its `variance`, and its parameters."""
    regions, survey.saved["checks"], survey.saved["left_out"] = regions_of(survey), [], []
    if not regions:
        raise EstimationError("no eggs", "no region has an egg, so there is no production to estimate")
    results = {
        x: regions[x].results if x in regions else _no_eggs(survey, x) for x in survey.settings.regions
    }
    survey.saved["regions"] = results
    _pass_on_findings(survey)
    show_lenders(survey)
    for name in (str(x) for x in survey.settings.shared if x not in survey.settings.given):
        entry = add_up(survey.earlier.parts[SHARED][1].records)["estimates"][name]
        survey.explain("regions.shared", name=label(name), value=entry["value"], se=entry["se"])
        survey.record(name, Estimate(entry["value"], entry["variance"]))
    rows = {}
    for name, found in results.items():
        estimates, quoted = found["estimates"], found["quoted"]
        rows[name] = {
            x: estimates[x]["value"] for x in ("A", "P0", "Z", *ADULT_PARAMETERS, "B") if x in estimates
        }
        rows[name] |= {"variance": estimates["B"]["variance"]} | {
            x: quoted[x] for x in ("value", "cv", "lower", "upper")
        }
    table = pd.DataFrame.from_dict(rows, orient="index").astype(float).rename_axis("region")
    table["share"] = table["value"] / table["value"].sum()
    survey.show("region-parameters", table)
    survey.show("regions", table)
    survey.draw("regions", figures.region_biomass, table)
    facts = [region.results["facts"] for region in regions.values()]
    survey.fact(regions=list(results), shared=survey.settings.shared, region_shares=table["share"].to_dict())
    survey.fact(
        **{key: sum(x[key] for x in facts if key in x) for key in _SUMMED if any(key in x for x in facts)}
    )
    return table


def _check_unusable_eggs(survey: Step) -> None:
    """A region may have caught a few eggs, and none of a stage or an age that counts."""
    eggs, stations = survey.tables["eggs"], survey.tables["stations"].set_index("station")
    caught = eggs["count"].groupby(eggs["station"].map(stations["region"])).sum()
    for name in caught.index[caught > 0].difference(list(survey.earlier.parts)):
        survey.check(finding("unusable_eggs", "caveat", False, name, eggs=caught[name]))


def gather(survey: Step) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each region's estimates, and their variances. One with no eggs has a biomass of 0."""
    show_regions(survey)
    if SHARED in survey.earlier.parts:
        facts = survey.earlier.parts[SHARED][1].facts
        if "Z_shrunk" in facts:
            survey.fact(Z_shrunk=facts["Z_shrunk"])
        if "outside_Z_variances" in facts:
            survey.fact(shared_outside_Z_variance=facts["outside_Z_variances"][1])
    if (stations := kept_stations(survey)) is not None and "eggs" in survey.tables:
        _check_unusable_eggs(survey)
        record_facts(survey, stations)
        draw_maps(survey, stations)
        if survey.screening and stations["transect"].notna().any() and "strata" not in survey.tables:
            survey.check(checks.eggs_at_edge(stations.fillna({"area_km2": 0.0}), stations["eggs"]))
    names, tables = [*_AMOUNTS, "A", "A_positive", "P0", *ADULT_PARAMETERS], []
    for field in ("value", "variance"):
        rows = {
            region: {name: entry[field] for name, entry in results["estimates"].items()}
            for region, results in survey.saved["regions"].items()
        }
        table = pd.DataFrame(rows, dtype=float).T.reindex(columns=names)
        table.loc[~table.index.isin(list(survey.earlier.parts)), [*_AMOUNTS, "A_positive"]] = 0.0
        tables.append(table)
    return tables[0], tables[1]


def record_total(survey: Step, B: Estimate, biomasses: Factors) -> Estimate:
    covariance = biomasses.covariance.to_numpy()
    cross = 2 * float(np.triu(covariance, 1).sum())
    survey.fact(cross_variance=cross)
    survey.explain("regions.common", any=bool(survey.facts["common_errors"]), cross=cross)
    survey.explain("regions.total", parts=list(map(vars, biomasses.estimates.values())), B=B, cross=cross)
    return survey.record("B", B, "computed")


def headline(survey: Step, bias: Estimate | None, corrected: Estimate | None) -> Estimate:
    if bias:
        survey.record("B_bias", bias, "computed")
    return biomass.headline(survey, corrected)


def whole_stock(survey: Step, values: Mapping[str, float]) -> None:
    survey.fact(whole_stock={name: value for name, value in values.items() if np.isfinite(value)})


def bootstrap_replicates(survey: Step) -> pd.DataFrame | None:
    """Each region's biomass in each resample, blank where it failed; None, with a caveat, if one has none."""
    options = survey.settings.biomass_options.bootstrap
    assert options is not None
    table = pd.DataFrame(0.0, pd.RangeIndex(options.replicates), list(survey.settings.regions))
    lacking = []
    for name, region in regions_of(survey).items():
        if (drawn := region.earlier.kept("bootstrap")) is None:
            lacking.append(name)
        else:
            table[name] = drawn["B"]
    if lacking:
        survey.check(
            finding("bootstrap", "caveat", False, error=word("phrases.no_bootstrap", regions=lacking))
        )
    return None if lacking else table


def classes(survey: Step) -> pd.DataFrame | None:
    """The fish of each class in each region, if the settings ask for them and every region has them."""
    if not (survey.settings.adults and survey.settings.adults.numbers_by):
        return None
    tables = {name: region.earlier.kept("numbers") for name, region in regions_of(survey).items()}
    lacking = [name for name, table in tables.items() if table is None]
    survey.check(finding("region_numbers", "caveat", not lacking, regions=lacking))
    return None if lacking else pd.concat(tables, names=["region"]).reset_index()


def numbers(survey: Step, in_regions: pd.DataFrame, totals: Mapping[str, Mapping[str, Any]]) -> None:
    by = str(adult_options(survey).numbers_by)
    table = (
        pd.DataFrame.from_dict(dict(totals), orient="index").rename_axis("class").astype({"number_se": float})
    )
    survey.show("region_numbers", in_regions)
    biomass.show_numbers(
        survey, table.sort_index(key=lambda x: x.astype(float)) if by == "age" else table, by
    )
