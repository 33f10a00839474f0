"""The named quantities and their units. `reports/words/quantities.yaml` says what each one means."""

from dataclasses import dataclass, field

M2_PER_KM2 = 1e6
GRAMS_PER_TONNE = 1e6


@dataclass(frozen=True)
class Quantity:
    """`other_units` maps each unit accepted in `given` to the factor that converts it to `unit`."""

    unit: str = ""
    other_units: dict[str, float] = field(default_factory=dict)


_DENSITY = {"eggs/0.05m2/day": 1 / 0.05, "eggs/10m2/day": 1 / 10}
_AREA = {"nmi2": 1.852**2, "m2": 1 / M2_PER_KM2}

QUANTITIES = {
    "P0": Quantity("eggs/m2/day", _DENSITY),
    "P0_positive": Quantity("eggs/m2/day", _DENSITY),
    "Z": Quantity("1/day", {"1/h": 24}),
    "A": Quantity("km2", _AREA),
    "A_positive": Quantity("km2", _AREA),
    "P_total": Quantity("eggs/day"),
    "W": Quantity("g"),
    "F": Quantity("eggs"),
    "S": Quantity("1/day"),
    "R": Quantity(),
    "q": Quantity("eggs/g/day"),
    "B": Quantity("t"),
    "B_bias": Quantity("t"),
    "B_corrected": Quantity("t"),
    "B_bootstrap": Quantity("t"),
    "N_females": Quantity("fish"),
    "beta": Quantity(),
    "retention": Quantity(),
    "survival_to_hatch": Quantity(),
    "B_larval": Quantity("t"),
    "catch_A": Quantity(),
    "catch_B": Quantity("1/mm"),
    "catch_C": Quantity("1/mm"),
    "catch_R": Quantity(),
    "B_latest": Quantity("t"),
    "B_commercial_latest": Quantity("t"),
    "B_weekly_mean": Quantity("t"),
}

AREAS = ("A", "A_positive")
ADULT_PARAMETERS = ("W", "F", "S", "R")
FRACTIONS = ("S", "R", "retention", "survival_to_hatch")
#: Summaries of other results. Nothing is computed from them, so `given` refuses them.
SUMMARIES = ("B_bootstrap", "N_females", "B_latest", "B_commercial_latest", "B_weekly_mean")
#: The exponent of each factor in the biomass equation.
SIGNS = {"P0": 1, "A": 1, "P_total": 1, "W": 1, "F": -1, "S": -1, "R": -1, "q": -1}
