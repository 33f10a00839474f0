"""Surveys made from known parameters, to test a method or to plan the effort of a real survey."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from numbers import Integral
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
import yaml

from depmlib.simulate import grid, larvae, transects, weekly
from depmlib.simulate.common import YEAR, Plan
from depmlib.simulate.hard import survey as hard
from depmlib.simulate.hard.sea import Conditions

__all__ = ["SimulatedSurvey", "simulate_survey"]

_DESIGNS = {"stations": grid, "transects": transects, "weekly": weekly, "larvae": larvae}
#: The range of each true value that is not just above 0.
_RANGES = {"Z": (0, 5), "S": (0, 1 / 3), "R": (0, 1), "W": (0.1, 1e5), "catch_C": (-0.2, 5)}
_MAX_EFFORT, _MAX_TRAWLS, _MAX_CV = 100, 20_000, 10
_TRANSECT_CV, _STATION_CV = 0.5, 1.3


@dataclass(frozen=True)
class SimulatedSurvey:
    """The `tables` by name, the `parameters` that analyse them, and the `truth` by quantity."""

    tables: dict[str, pd.DataFrame]
    parameters: dict[str, Any]
    truth: dict[str, float]

    def write(self, path: str | Path) -> Path:
        """Save a parameter file for `depm run`, and the tables and truth.json in a folder named after it.

        Raises `FileExistsError`, and writes nothing, if the file or the folder exists.
        """
        path = Path(path)
        if path.suffix != ".yaml" or path.stem == "stock":
            raise ValueError(f"path is {str(path)!r}; name a survey's file, such as params/trial/2021.yaml")
        folder = path.with_suffix("")
        if path.exists():
            raise FileExistsError(f"{path} exists; choose another name")
        folder.mkdir(parents=True)
        for name, table in self.tables.items():
            table.to_csv(folder / f"{name}.csv", index=False, encoding="utf-8", lineterminator="\n")
        truth = json.dumps({"simulated": True, "truth": self.truth}, indent=2)
        (folder / "truth.json").write_text(truth + "\n", encoding="utf-8")
        text = yaml.safe_dump(
            self.parameters | {"data": folder.name}, sort_keys=False, default_flow_style=None
        )
        path.write_text(text, encoding="utf-8")
        return path


def _faults(plan: Plan, known: Mapping[str, float], design: str) -> Iterator[str]:
    for name, value in plan.truth.items():
        low, high = _RANGES.get(name, (0, math.inf))
        if name not in known:
            yield f"the truth of {design!r} has no {name!r}; use {', '.join(known)}"
        elif not low < value < high:
            yield f"{name} is {value!r}; it must be above {low:g} and below {high:.3g}"
    for name, cv in (("transect_cv", plan.transect_cv), ("station_cv", plan.station_cv)):
        if not 0 <= cv <= _MAX_CV:
            yield f"{name} is {cv!r}; use a fraction from 0 to {_MAX_CV} (0.5, not 50)"
    if not (isinstance(plan.effort, Integral) and 1 <= plan.effort <= _MAX_EFFORT):
        yield f"effort is {plan.effort!r}; use a whole number from 1 to {_MAX_EFFORT}"
    elif design == "larvae":
        if plan.trawls:
            yield "a survey of larvae has no trawls; leave out `trawls`"
    elif not (isinstance(plan.trawls, Integral) and 1 <= plan.trawls <= _MAX_TRAWLS):
        yield f"trawls is {plan.trawls!r}; use a whole number from 1 to {_MAX_TRAWLS}"


def _sea_faults(plan: Plan, design: str, sea: str, conditions: Mapping[str, float]) -> Iterator[str]:
    if sea != "hard":
        if sea != "plain":
            yield f"sea is {sea!r}; use 'plain' or 'hard'"
        elif conditions:
            yield "`conditions` belong to the harder sea; add sea='hard'"
        return
    if design not in ("stations", "transects"):
        yield f"the harder sea has no {design!r} design; use stations or transects"
    if (plan.transect_cv, plan.station_cv) != (_TRANSECT_CV, _STATION_CV):
        yield "`transect_cv` and `station_cv` belong to the plain sea; set patchiness under `conditions`"
    if isinstance(plan.effort, Integral) and plan.effort > hard.MAX_EFFORT:
        yield f"effort is {plan.effort!r}; the harder sea has room for {hard.MAX_EFFORT}"
    ranges = {field.name: field.metadata["range"] for field in fields(Conditions)}
    for name, value in conditions.items():
        if name not in ranges:
            yield f"there is no condition {name!r}; use {', '.join(ranges)}"
        elif name == "regions" and value not in (1, 2):
            yield f"regions is {value!r}; use 1 or 2"
        elif not ranges[name][0] <= value <= ranges[name][1]:
            yield f"{name} is {value!r}; it must be from {ranges[name][0]:g} to {ranges[name][1]:g}"


def simulate_survey(
    design: Literal["stations", "transects", "weekly", "larvae"],
    seed: int = 1,
    *,
    truth: Mapping[str, float] | None = None,
    trawls: int | None = None,
    transect_cv: float = _TRANSECT_CV,
    station_cv: float = _STATION_CV,
    effort: int = 1,
    sea: Literal["plain", "hard"] = "plain",
    conditions: Mapping[str, float] | None = None,
) -> SimulatedSurvey:
    """Simulate one survey. The same arguments give the same survey.

    `truth` replaces any of the design's true values: B, Z, W, F, S and R for `stations` and
    `transects`; B_weekly_mean, F and R for `weekly`; catch_B and catch_C for `larvae`. The two CVs
    are the patchiness between transects, and between the stations of one. `effort` multiplies the
    number of transects, of fecundity fish and, unless `trawls` sets it, of trawls.

    The `hard` sea has wide patches, patchy young eggs, noisy ageing and fish with ages. Its `conditions`
    change those, split it into two regions, or break one of the method's assumptions (docs/simulator.md).

    >>> survey = simulate_survey("stations", seed=7, truth={"B": 100_000}, trawls=20)
    >>> len(survey.tables["stations"]), len(survey.tables["trawls"]), round(survey.truth["P0"], 1)
    (936, 20, 18.9)
    """
    if design not in _DESIGNS:
        raise ValueError(f"design is {design!r}; use one of {', '.join(_DESIGNS)}")
    maker, conditions = hard if sea == "hard" else _DESIGNS[design], conditions or {}
    trawls = maker.TRAWLS * effort if trawls is None else trawls
    values = maker.TRUTH | {name: float(value) for name, value in (truth or {}).items()}
    plan = Plan(np.random.default_rng(seed), values, trawls, transect_cv, station_cv, effort)
    if faults := [*_sea_faults(plan, design, sea, conditions), *_faults(plan, maker.TRUTH, design)]:
        raise ValueError("; ".join(faults))
    if sea == "hard":
        tables, sections, values = hard.make(plan, Conditions(**conditions), design == "stations")
    else:
        tables, sections, values = _DESIGNS[design].make(plan)
    parameters = {
        "format": 1,
        "stock": f"Simulated survey ({design})",
        "year": YEAR,
        "source": f"Simulated with depmlib.simulate, seed {seed}" + (", harder sea" if sea == "hard" else ""),
        "simulated": True,
        **sections,
    }
    if "B" in values:
        parameters["other_estimates"] = {"simulated truth": {"value": values["B"]}}
    return SimulatedSurvey(tables, parameters, values)
