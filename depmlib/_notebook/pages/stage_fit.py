"""The stage method's fit: each stage beside the model, and each tow's production."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from depmlib._notebook.pages.common import ageing_options
from depmlib._notebook.pages.eggs import check_transects, show_strata
from depmlib._notebook.plots import figures
from depmlib._notebook.resampling import Production, Tows
from depmlib._notebook.statistics.ratio import RatioMean
from depmlib._notebook.step import Step
from depmlib._shared.estimate import Floats

__all__ = ["show"]


def show(
    survey: Step,
    sample: Tows,
    production: Production,
    density: pd.DataFrame,
    at_tows: pd.Series,
    expected_at: Callable[[int], Floats],
    over_sea: Callable[[Any, Any], RatioMean],
    pace_cv: float,
) -> None:
    """`at_tows` is each tow's production, and `expected_at(j)` the eggs of each stage for one a day."""
    ageing, tows, given = ageing_options(survey), sample.tows, bool(survey.given("Z"))
    with_eggs = np.flatnonzero(density.to_numpy().any(axis=1))
    survey.fact(development_cv=pace_cv)

    def mean(values: Any) -> float:
        return over_sea(values, sample.once).value

    if survey.folder:
        spread = SimpleNamespace(development_cv=pace_cv, spawning_sd_h=ageing.spawning_sd_h)
        survey.explain(
            "mortality.stages", Z=production.Z, given=given, spread=spread, hour=ageing.spawning_hour
        )
        expected = pd.DataFrame(0.0, density.index, density.columns)
        expected.iloc[with_eggs] = [expected_at(int(j)) for j in with_eggs]
        stages = {"observed": density.apply(mean), "expected": expected.mul(at_tows, axis=0).apply(mean)}
        fit = pd.DataFrame(stages).rename(index=int).rename_axis("stage")
        survey.show("stage-fit", fit.assign(ratio=fit["observed"] / fit["expected"]))
        survey.draw("stage-fit", figures.stage_fit, fit)

        totals = {"density": density.sum(axis=1), "expected": expected.sum(axis=1), "production": at_tows}
        table = tows[["transect"]].assign(**totals).iloc[with_eggs]
        table["share"] = [mean(np.arange(len(tows)) == j) for j in with_eggs]
        table["part"] = table["share"] * table["production"]
        station = survey.facts["example_station"]
        station = station if station in table.index else table["density"].idxmax()
        found = {"P": production.P0, "stations": len(tows), "in_strata": sample.transects is not None}
        survey.explain("production.stages", station=station, row=table.loc[station], given=given, **found)
        survey.show("station_production", table)
    if sample.transects is None:
        check_transects(survey, tows["transect"].iloc[with_eggs])
    else:
        show_strata(survey, sample, over_sea(at_tows, sample.once))
