"""Mortality and production from the count of each stage."""

import math

import numpy as np
import pandas as pd

from depmlib._notebook import checks
from depmlib._notebook.pages.ages import require_stage_order
from depmlib._notebook.pages.common import egg_options, example_row, has_positions
from depmlib._notebook.plots import figures
from depmlib._notebook.statistics.ratio import ratio_estimate
from depmlib._notebook.step import Step
from depmlib._older.methods.jackknife import egg_deviations
from depmlib._older.methods.mortality import not_converged
from depmlib._older.methods.samples import EggSample
from depmlib._older.methods.stages import Spread, stage_rows
from depmlib._older.steps.by_transect import show_strata
from depmlib._older.steps.stations import strata_of
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate
from depmlib._shared.findings import finding
from depmlib._shared.words import word

_DAY_H = 24


def stage_sample(
    survey: Step, eggs: pd.DataFrame, stations: pd.DataFrame, ends: pd.DataFrame, used: tuple[int, int] | None
) -> EggSample:
    """Every station of `ends` whose counts are known. Nothing is shown."""
    options, ageing = egg_options(survey), egg_options(survey).ageing
    assert ageing is not None
    require_stage_order(eggs, ends, used)
    transects, strata = strata_of(survey) if options.on_transects else (None, None)
    stations = stations.loc[ends.index]
    if transects is not None:
        stations = stations[stations["transect"].isin(transects.index)]
    rows = stage_rows(eggs, stations, ends, ageing.spawning_hour, used)
    unknown = {
        *rows.loc[rows["count"].isna(), "station"],
        *eggs.loc[eggs["stage"].isna() & eggs["count"].ne(0), "station"],
    }
    rows = rows[~rows["station"].isin(unknown)].reset_index(drop=True)
    cv = survey.facts["incubation"]["sigma"] if ageing.model == "incubation" else ageing.development_cv
    return EggSample(
        rows, "stages", transects, strata, Z=survey.given("Z"), spread=Spread(cv, ageing.spawning_sd_h)
    )


def spans(rows: pd.DataFrame) -> pd.Series:
    """The hours of age that the stages used cover, at each station."""
    return (rows["end_h"] - rows["start_h"]).groupby(rows["station"]).sum()


def is_too_short(eggs: EggSample) -> bool:
    """Where fish spawn at one hour, stages that last under a day hold no eggs for part of it."""
    return bool(eggs.rows["since_peak_h"].notna().any() and spans(eggs.rows).min() < _DAY_H)


def sample(survey: Step, eggs: pd.DataFrame, stations: pd.DataFrame, ends: pd.DataFrame) -> EggSample:
    options, ageing = egg_options(survey), egg_options(survey).ageing
    assert ageing is not None
    survey.usable("eggs", eggs, ["stage"], word("purposes.station"))
    found = stage_sample(survey, eggs, stations, ends, options.stages_used)
    rows = found.rows
    if not (rows["count"] > 0).any():
        raise EstimationError("no eggs", "no station that can be used has an egg of the stages used")
    first, last = int(rows["stage"].min()), int(rows["stage"].max())
    unused = (eggs["count"] > 0) & eggs["stage"].notna()
    unused &= ~eggs["stage"].clip(lower=ends.columns[0]).between(first, last)
    survey.leave_out("eggs", eggs.loc[unused, "row"], word("reasons.stage_unused"))
    survey.leave_out(
        "stations", stations.loc[ends.index.difference(rows["station"]), "row"], word("reasons.unknown_eggs")
    )
    if ageing.spawning_hour is not None:
        hours = spans(rows)
        survey.check(
            finding(
                "stages_span",
                "doubt",
                not is_too_short(found),
                short=(hours < _DAY_H).sum(),
                station=hours.idxmin(),
                hours=hours.min(),
                first=first,
                last=last,
            )
        )
    idle = {"min_age_h": options.min_age_h, "max_age_h": options.max_age_h}
    idle["earliest_spawning_hour"] = ageing.earliest_spawning_hour
    survey.explain(
        "stage_densities",
        row=example_row(survey, rows),
        first=first,
        last=last,
        from_zero=first == ends.columns[0],
        idle=[name for name, value in idle.items() if value is not None],
    )
    survey.show("stage_densities", rows[rows["count"] > 0])
    survey.fact(
        stages_used=[first, last],
        stations_used=rows["station"].nunique(),
        development_cv=found.spread and found.spread.development_cv,
    )
    return found


def fitted(eggs: EggSample) -> tuple[Estimate, Estimate, pd.Series]:
    """P0 and Z with their jackknife variances, and P0's residual for each transect."""
    if eggs.Z is None and eggs.rows["stage"].nunique() < 2:
        raise EstimationError("one stage", "it cannot show mortality; supply `given.Z`, or `borrow` it")
    P, z = eggs._whole()
    if not math.isfinite(P):
        raise not_converged()
    e = egg_deviations(eggs, log=False).set_index("unit")
    P_variance, Z_variance = (None if e[x].isna().any() else float(e[x] @ e[x]) for x in ("P", "Z"))
    P0 = Estimate(P, P_variance)
    if eggs.Z:
        P0 = P0.plus_variance(eggs.Z.scaled(P * eggs._mortality_effect(z)).variance)
    # Leaving a transect out moves the mean away from it.
    return P0, eggs.Z or Estimate(z, Z_variance), -e["P"].rename_axis("transect")


def _by_station(eggs: EggSample, Z: Estimate) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each station's share of the sea and its production, and each stage's eggs beside the model's."""
    model, z = eggs._model, np.array([Z.value])
    table = eggs._stations.filter(["transect"]).assign(
        share=eggs._shares(np.ones((1, len(eggs._stations))))[0]
    )
    E, (production, older) = model.expected(z)[0][..., 0], model.at(z)
    found = {"density": model.density.sum(axis=1), "expected": E.sum(axis=1), "production": production[:, 0]}
    table = table.join(pd.DataFrame(found | {"older": older[:, 0]}, table.index[model.with_eggs]))
    share = table["share"].to_numpy()[model.with_eggs]
    stages = pd.DataFrame(
        {"observed": share @ model.density, "expected": share @ (production * E)},
        pd.Index(eggs.rows["stage"].unique(), name="stage"),
    )
    return table.fillna(dict.fromkeys(["density", "production"], 0.0)), stages


def mortality(survey: Step, eggs: EggSample) -> tuple[EggSample, Estimate]:
    ageing, Z = egg_options(survey).ageing, fitted(eggs)[1]
    assert ageing is not None
    survey.explain("mortality.stages", Z=Z, given=bool(eggs.Z), spread=eggs.spread, hour=ageing.spawning_hour)
    if survey.folder:
        stages = _by_station(eggs, Z)[1]
        survey.show("stage-fit", stages.assign(ratio=stages["observed"] / stages["expected"]))
        survey.draw("stage-fit", figures.stage_fit, stages)
    if eggs.transects is None and "transect" in eggs.rows:
        lines = eggs.rows.loc[eggs.rows["count"] > 0, "transect"].nunique()
        survey.check(checks.enough_transects(pd.Series({word("phrases.positive_area"): lines}), "eggs"))
    return eggs, Z


def production(survey: Step, eggs: EggSample, Z: Estimate) -> Estimate:
    P0, _, residuals = fitted(eggs)
    if eggs.transects is not None:
        survey.keep("egg_residuals", residuals.to_frame("P0"))
    if not (survey.folder or survey.screening):
        return P0
    table = _by_station(eggs, Z)[0]
    table["part"] = table["share"] * table["production"]
    station = example_row(survey, eggs.rows)["station"]
    survey.explain(
        "production.stages",
        station=station,
        row=table.loc[station],
        P=P0,
        stations=len(table),
        in_strata=eggs.transects is not None,
        given=bool(eggs.Z),
    )
    survey.show("station_production", table[table["density"] > 0])
    if has_positions(places := survey.tables["stations"].set_index("station").loc[table.index]):
        survey.draw("production-map", figures.production_map, places, table["production"])
    if (transects := eggs.transects) is not None and (strata := eggs.strata) is not None:
        means = pd.Series(eggs._design.transect_means(table["production"].to_numpy()), transects.index)
        design = (transects["length_km"], transects["stratum"], strata["area_km2"], strata.get("group"))
        show_strata(survey, eggs, means, ratio_estimate(means, *design))
    return P0
