"""The simulated stocks of the coverage study, and what the notebooks make of each of their surveys."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from depmlib._inputs.params.load import survey_from
from depmlib._inputs.params.steps import ADULTS, BIOMASS, EGGS
from depmlib._notebook.in_process import Calculation, as_tables, calculate
from depmlib._shared.change import change_is_significant
from depmlib._shared.errors import DepmError
from depmlib._shared.records import Record, doubts_in
from depmlib.simulate import SimulatedSurvey, simulate_survey

#: A stock has this many surveys.
YEARS = 9
#: The true Z differs between years by this CV.
HARD = {"Z_cv": 0.3}
COMMON_S = {"value": 0.12, "cv": 0.2}
Row = dict[str, Any]


@dataclass(frozen=True)
class Setting:
    """A sea and a design, and the `analyses` that its surveys get besides the recommended one."""

    name: str
    design: Literal["stations", "transects"]
    sea: Literal["plain", "hard"]
    analyses: tuple[str, ...]
    conditions: dict[str, float] = field(default_factory=dict)


SETTINGS = [
    Setting("Harder sea, grid", "stations", "hard", ("papers", "faults"), HARD),
    Setting("Harder sea, transects", "transects", "hard", ("papers",), HARD),
    Setting(
        "Very patchy sea, grid",
        "stations",
        "hard",
        ("papers",),
        HARD | {"patchiness": 1.5, "young_shape": 0.08},
    ),
    Setting("Plain sea, grid", "stations", "plain", ("papers", "common S")),
    Setting("Plain sea, transects", "transects", "plain", ("papers",)),
    Setting("Harder sea, two regions", "stations", "hard", (), HARD | {"regions": 2}),
]
#: Ways to break the method's assumptions.
FAULTS: dict[str, dict[str, float]] = {
    "The net misses half of stage 1": {"young_missed": 0.5},
    "Spawning peaks 3 hours after `spawning_hour`": {"spawning_shift_h": 3},
    "Eggs develop 20% faster than the model": {"development_pace": 1.2},
    "Mortality is higher by 0.6 a day at spawning, fading over a day": {"young_mortality": 0.6},
}


def recommended(made: SimulatedSurvey) -> dict[str, Any]:
    on_transects = "strata" in made.tables
    ageing = {"model": "armstrong_1988", "ignore_stages": [1], "spawning_hour": 22}
    return papers(made) | {
        "eggs": {"method": "stages", "design": "transects" if on_transects else "grid", "ageing": ageing},
        "adults": made.parameters["adults"] | {"spawning_ratio": "pooled"},
        "biomass": {"bias_correction": True},
    }


def papers(made: SimulatedSurvey) -> dict[str, Any]:
    """The simulator's own parameters, less the truth, which no doubt may see."""
    return {key: value for key, value in made.parameters.items() if key != "other_estimates"}


def analyse(
    made: SimulatedSurvey,
    parameters: dict[str, Any],
    steps: tuple[str, ...] | None = None,
    earlier: Calculation | None = None,
    screened: bool = False,
) -> Calculation | None:
    """Run the notebooks' cells; None if they refuse. Steps that are not run come from `earlier`."""
    survey = survey_from(parameters)
    try:
        if earlier is None:
            return calculate(survey, steps, tables=as_tables(made.tables), diagnostics=screened)
        done = Calculation(survey, earlier.tables, screened, dict(earlier.records), dict(earlier.frames))
        done.take(steps or ())
    except DepmError as error:
        if error.__cause__:  # Not a refusal, but a fault in the kit.
            raise
        return None
    return done


def outcome(made: SimulatedSurvey, results: Record | None, screened: bool) -> Row:
    """The estimates and the quoted limits as multiples of the truth. A survey with no result has none."""
    if results is None:
        return {}
    row, truth = {}, made.truth
    for name in {"P0", "B"} & results["estimates"].keys():
        row[name] = results["estimates"][name]["value"] / truth[name]
    if quoted := results["quoted"]:
        row |= {key: (quoted[key] or math.nan) / truth["B"] for key in ("value", "lower", "upper")}
    if screened:
        row["doubts"] = " ".join(check["id"] for check in doubts_in(results)) or "none"
    return row


def with_changes(rows: list[Row]) -> Iterator[Row]:
    """One stock's rows, with whether each survey is said to differ from the last. In truth, none does."""
    last: dict[str, Record | None] = {}
    for row in rows:
        before, now = last.get(row["analysis"]), row["results"]
        last[row["analysis"]] = now
        significant = change_is_significant(before, now) if before and now and now["quoted"] else None
        changed = math.nan if significant is None else float(significant)
        yield {key: value for key, value in row.items() if key != "results"} | {"changed": changed}


def one_stock(setting: Setting, first_seed: int, closely: bool) -> Iterator[Row]:
    """A row for each analysis of each survey. A stock studied `closely` is screened and broken too."""

    def simulated(**fault: float) -> list[SimulatedSurvey]:
        options: dict[str, Any] = {"sea": setting.sea, "conditions": setting.conditions | fault}
        return [simulate_survey(setting.design, first_seed + year, **options) for year in range(YEARS)]

    def rows(analysis: str, done: list[Calculation | None], screened: bool = False) -> Iterator[Row]:
        for year, calculation in enumerate(done):
            results = calculation.results if calculation else None
            row = {"analysis": analysis, "seed": first_seed + year, "results": results}
            yield row | outcome(made[year], results, screened)

    def again(
        parameters: list[dict[str, Any]], *steps: str, screened: bool = False
    ) -> list[Calculation | None]:
        surveys = zip(made, parameters, own, strict=True)
        return [analyse(x, new, steps if first else None, first, screened) for x, new, first in surveys]

    made = simulated()
    own = [analyse(survey, recommended(survey), screened=closely) for survey in made]
    yield from rows("recommended", own, closely)
    if "common S" in setting.analyses:
        yield from rows(
            "common S", again([recommended(x) | {"given": {"S": COMMON_S}} for x in made], BIOMASS)
        )
    if "papers" in setting.analyses:
        # Where trawls are weighted by sample size, pooling changes nothing, so the adults' record serves.
        steps = (EGGS, BIOMASS) if setting.design == "stations" else (EGGS, ADULTS, BIOMASS)
        yield from rows("papers", again([papers(x) for x in made], *steps, screened=closely), closely)
    if "faults" in setting.analyses and closely:
        for name, fault in FAULTS.items():
            made = simulated(**fault)
            yield from rows(name, [analyse(x, recommended(x), (EGGS,), screened=True) for x in made], True)
