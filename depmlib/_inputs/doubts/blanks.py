"""Rows lost to blanks, judged by the share of eggs, area or fish that they take."""

from collections.abc import Iterator

import pandas as pd

from depmlib._inputs.doubts.common import doubt
from depmlib._inputs.doubts.tables import (
    Frames,
    column,
    counted,
    eggs_by_station,
    mature_females,
    rows,
    says,
    share,
)
from depmlib._inputs.params.model import Settings
from depmlib._shared.findings import Check

#: Where a loss comes straight off the biomass, this much of it is worth a word.
LOST = 0.02
#: Where the other rows stand in for those lost, the biomass moves by only a part of the share.
STOOD_IN_FOR = 0.10
#: Surveys weigh and examine a subsample by design, so only the loss of nearly all is in doubt.
SUBSAMPLED = 0.80
#: Each kind of amount, by row of a table.
Amounts = dict[str, pd.Series]


def _lost(table: str, frame: pd.DataFrame, name: str, amounts: Amounts, limit: float) -> Iterator[Check]:
    if name in frame and (blank := frame[name].isna()).any():
        shares = {kind: share(amount, blank) for kind, amount in amounts.items()}
        if max(shares.values()) > limit:
            found = {"table": table, "column": name, "shares": shares, "limit": limit, "lost": limit == LOST}
            yield doubt("blank", f"{table}_{name}", **found, **rows(frame[blank]))


def _each(frame: pd.DataFrame) -> pd.Series:
    return pd.Series(1.0, frame.index)


def _plankton(settings: Settings, frames: Frames) -> Iterator[Check]:
    stations, eggs, options = frames["stations"], frames["eggs"], settings.eggs
    amounts = {"eggs": eggs_by_station(frames), "stations": _each(stations)}
    if options is None:
        limits = {"time": LOST, "stratum_volume_m3": LOST, "volume_m3": LOST}
    else:
        positioned = ("latitude", "longitude")
        sized = {"table": ("area_km2",), "voronoi": positioned, "rectangles": positioned, "equal": ()}
        whole = options.station_areas == "table" and not options.on_transects
        limits = dict.fromkeys(sized[options.station_areas], LOST if whole else STOOD_IN_FOR)
        needed = ["sampled_m2", *(("time", "temperature_c") if options.ageing else ())]
        limits |= dict.fromkeys([*needed, *(("transect",) if options.on_transects else ())], STOOD_IN_FOR)
    for name, limit in limits.items():
        yield from _lost("stations", stations, name, amounts, limit)
    yield from _lost("eggs", eggs, "count", {"rows": _each(eggs)}, STOOD_IN_FOR / 2)
    if options:
        name, limit = ("stage", LOST) if options.ageing else ("age_h", STOOD_IN_FOR)
        yield from _lost("eggs", eggs, name, {"eggs": counted(eggs)}, limit)


def _design(frames: Frames) -> Iterator[Check]:
    strata, transects = frames["strata"], frames["transects"]
    yield from _lost("strata", strata, "area_km2", {"strata": _each(strata)}, LOST)
    amounts = {"transects": _each(transects)}
    if "stations" in frames:
        eggs = eggs_by_station(frames).groupby(frames["stations"]["transect"]).sum()
        amounts["eggs"] = transects["transect"].map(eggs).fillna(0)
    for name in ("stratum", "length_km", *(() if "stations" in frames else ("acoustic_density",))):
        yield from _lost("transects", transects, name, amounts, STOOD_IN_FOR)


def _fish(fish: pd.DataFrame) -> Iterator[Check]:
    yield from _lost("fish", fish, "trawl", {"fish": _each(fish)}, STOOD_IN_FOR)
    grown = fish[says(fish, "mature")]
    unsexed = grown.assign(sex=grown["sex"].where(grown["sex"] != "unknown"))
    yield from _lost("fish", unsexed, "sex", {"mature fish": _each(grown)}, STOOD_IN_FOR)
    sexed = fish[fish["sex"] != "unknown"]
    by_sex = {"females": (sexed["sex"] == "female") * 1.0, "males": (sexed["sex"] == "male") * 1.0}
    yield from _lost("fish", sexed, "mature", by_sex, STOOD_IN_FOR)
    yield from _lost("fish", sexed, "weight_g", by_sex, SUBSAMPLED)
    females = fish[mature_females(fish)]
    yield from _lost("fish", females, "hydrated", {"mature females": _each(females)}, STOOD_IN_FOR)


def _trawls(settings: Settings, frames: Frames) -> Iterator[Check]:
    trawls, adults = frames["trawls"], settings.adults
    if "fish" in frames:
        fish = trawls["trawl"].map(frames["fish"]["trawl"].value_counts())
    else:
        fish = trawls["trawl"].map(frames["tallies"].set_index("trawl")["females"])
    if adults is None:
        needed = ["time"]
    elif adults.method == "transect":
        needed = ["raising_factor", "transect"]
    else:
        needed = ["raising_factor"] if adults.weighting == "raising_factor" else []
    for name in needed:
        yield from _lost("trawls", trawls, name, {"fish": fish.fillna(0)}, STOOD_IN_FOR)


def _larvae(frames: Frames) -> Iterator[Check]:
    tows, larvae = frames["larval_tows"], frames["larvae"]
    caught = {"larvae": tows["tow"].map(counted(larvae).groupby(larvae["tow"]).sum()).fillna(0)}
    for name in ("sampled_m2", "period"):
        yield from _lost("larval_tows", tows, name, caught, STOOD_IN_FOR)
    yield from _lost("larvae", larvae, "count", {"rows": _each(larvae)}, STOOD_IN_FOR)


def doubts(settings: Settings, frames: Frames) -> Iterator[Check]:
    if "stations" in frames and "eggs" in frames:
        yield from _plankton(settings, frames)
    if "strata" in frames and "transects" in frames:
        yield from _design(frames)
    if "fish" in frames:
        yield from _fish(frames["fish"])
    if "tallies" in frames:
        tallies = frames["tallies"]
        for name in ("females", "mean_female_g", "males", "day1", "not_spawned"):
            amounts = {"mature females": column(tallies, "females").fillna(1), "trawls": _each(tallies)}
            yield from _lost("tallies", tallies, name, amounts, STOOD_IN_FOR)
    if "trawls" in frames and {"fish", "tallies"} & frames.keys():
        yield from _trawls(settings, frames)
    if "larval_tows" in frames and "larvae" in frames:
        yield from _larvae(frames)
