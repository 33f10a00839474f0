"""The tables, their columns, and the values that each column may hold. No heavy imports."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Kind = Literal["text", "number", "code", "flag", "stage", "time"]


@dataclass(frozen=True)
class Column:
    """A column's kind, with the range of a number or the spellings of each code."""

    kind: Kind
    low: float = 0
    high: float = math.inf
    above_low: bool = False
    spellings: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    blank: str | None = None
    hint: str = ""


@dataclass(frozen=True)
class Table:
    """A table's columns. `key` is unique; `parent` is the column that says whose row this is."""

    columns: tuple[str, ...]
    key: str | None = None
    parent: str | None = None
    may_be_empty: bool = False

    @property
    def time(self) -> str | None:
        """The column that the date and time end up in."""
        return None if "time" not in self.columns else "date" if "catch_t" in self.columns else "time"


_TEXT, _TIME = Column("text"), Column("time")
_AMOUNT, _POSITIVE = Column("number"), Column("number", above_low=True)
_FRACTION = Column("number", high=1, above_low=True, hint="Write a fraction as 0.25 or 25%.")
_DEGREES = "Use decimal degrees, or 34°30.5' S. For 3430.5, set its `units` to ddmm.mm."
_FLAG = Column(
    "flag",
    spellings={
        "true": ("t", "yes", "y", "1", "sí", "si", "verdadero"),
        "false": ("f", "no", "n", "0", "falso"),
    },
)
_FLOWMETER = ("flowmeter_revolutions", "revolutions_per_m", "mouth_m2")
TIME_PARTS = ("time", "date", "year", "month", "day", "hour", "minute")

COLUMNS: dict[str, Column] = {
    **dict.fromkeys(("station", "transect", "stratum", "group", "trawl", "tow", "region", "species"), _TEXT),
    **dict.fromkeys(TIME_PARTS, _TIME),
    **dict.fromkeys(
        (
            "count", "age_h", "area_km2", "acoustic_density", "raising_factor", "ovary_weight_g",
            "batch_fecundity", "oocytes_counted", "length_mm", "mean_catch", "feeding_larvae", "catch_t",
            "age", "females", "males", "day0", "day1", "day2", "not_spawned",
        ),
        _AMOUNT,
    ),
    **dict.fromkeys(
        (
            "sampled_m2", "volume_m3", "depth_m", "standard_haul_factor", "stratum_volume_m3", "duration_h",
            "length_km", "weight_g", "ovary_free_weight_g", "subsample_weight_g", "adjustment",
            "duration_days", "age_days", "mean_female_g", "mean_ovary_free_g", "mean_male_g", *_FLOWMETER,
        ),
        _POSITIVE,
    ),
    "offshore_km": Column("number", low=-math.inf),
    # Wide enough for undeclared Fahrenheit, which gets a warning.
    "temperature_c": Column("number", low=-3, high=95),
    "latitude": Column("number", low=-90, high=90, hint=_DEGREES),
    "longitude": Column("number", low=-180, high=360, hint=_DEGREES),
    "subsample_factor": Column("number", low=1, hint="The share that was sorted is `sorted_fraction`."),
    "sorted_fraction": _FRACTION,
    "retention": _FRACTION,
    "stage": Column("stage"),
    "mature": _FLAG,
    "hydrated": _FLAG,
    "sex": Column(
        "code",
        spellings={"female": ("f", "hembra"), "male": ("m", "macho"), "unknown": ("u",)},
        blank="unknown",
    ),
    "spawned": Column(
        "code", spellings={"day0": ("day 0",), "day1": ("day 1",), "day2": ("day 2",), "none": ()}
    ),
    "sample": Column("code", spellings={"random": (), "histology": ()}, blank="random"),
    "period": Column("code", spellings={"day": ("d",), "night": ("n",)}),
}  # fmt: skip

_EFFORT = ("sampled_m2", "volume_m3", "depth_m", "standard_haul_factor", *_FLOWMETER)
_POSITION = ("latitude", "longitude")
SUBSAMPLE = ("subsample_factor", "sorted_fraction")
_WEIGHTS = ("weight_g", "ovary_free_weight_g", "ovary_weight_g")
_BATCH = ("batch_fecundity", "oocytes_counted", "subsample_weight_g")

#: A table comes after those that it refers to.
TABLES: dict[str, Table] = {
    "strata": Table(("stratum", "area_km2", "group"), key="stratum"),
    "transects": Table(
        ("transect", "stratum", "length_km", "acoustic_density"), key="transect", parent="stratum"
    ),
    "stations": Table(
        (
            "station", *TIME_PARTS, "temperature_c", *_EFFORT, "area_km2", "transect", "offshore_km",
            *_POSITION, "stratum_volume_m3", "feeding_larvae", *SUBSAMPLE, "region",
        ),
        key="station",
    ),
    "eggs": Table(
        ("station", "stage", "age_h", "duration_h", "count", *SUBSAMPLE), parent="station", may_be_empty=True
    ),
    "incubation": Table(("temperature_c", "age_h", "stage", "count", "region")),
    "trawls": Table(("trawl", *TIME_PARTS, "transect", "raising_factor", *_POSITION, "region"), key="trawl"),
    "fish": Table(
        (
            "trawl", "sex", "mature", "hydrated", *_WEIGHTS, "spawned", *_BATCH, "sample", "age", "length_mm",
            "region",
        ),
        parent="trawl",
    ),
    "tallies": Table(
        (
            "trawl", "females", "mean_female_g", "mean_ovary_free_g", "males", "mean_male_g",
            "day0", "day1", "day2", "not_spawned", "region",
        ),
        key="trawl",
    ),
    "fecundity": Table((*_WEIGHTS, *_BATCH, "region")),
    "larval_sizes": Table(
        ("length_mm", "retention", "adjustment", "duration_days", "mean_catch", "age_days"), key="length_mm"
    ),
    "larval_tows": Table(
        ("tow", "period", *_EFFORT, *TIME_PARTS, "temperature_c", "region", *_POSITION), key="tow"
    ),
    "larvae": Table(("tow", "length_mm", "count", *SUBSAMPLE, "species"), parent="tow", may_be_empty=True),
    "catches": Table((*TIME_PARTS, "catch_t"), may_be_empty=True),
}  # fmt: skip

#: The table that lists each kind of identifier.
LISTED_IN = {
    "stratum": "strata", "transect": "transects", "station": "stations", "trawl": "trawls",
    "tow": "larval_tows",
}  # fmt: skip

#: The other sets of columns from which a column can be worked out.
ALTERNATIVES: dict[str, tuple[tuple[str, ...], ...]] = {
    "sampled_m2": (("volume_m3", "depth_m"), ("standard_haul_factor",)),
    "volume_m3": (_FLOWMETER,),
    "ovary_free_weight_g": (("weight_g", "ovary_weight_g"),),
    "batch_fecundity": (("ovary_weight_g", "oocytes_counted", "subsample_weight_g"),),
    "subsample_factor": (("sorted_fraction",),),
    "period": (("time", "latitude", "longitude"),),
    "time": (("date",), ("year", "month", "day")),
    "date": (("time",), ("year", "month", "day")),
}

#: A file may have these headers for a purpose of its own. A survey that does not need such a column passes
#: it over if it cannot be read.
LENIENT = ("age", "length_mm", "region", *_FLOWMETER)
#: The mean of no fish is no weight, though a tally may write 0 for it.
MEANS_OF = {"mean_female_g": "females", "mean_ovary_free_g": "females", "mean_male_g": "males"}
