"""Sexes, maturity and follicles that contradict each other, or the rule for the spawning fraction."""

from collections.abc import Iterator

import pandas as pd

from depmlib._inputs.doubts.common import doubt
from depmlib._inputs.doubts.tables import Frames, column, mature_females, rows, says
from depmlib._inputs.params.model import Settings
from depmlib._shared.findings import Check

#: Fewer fish than this may be single slips of the pen, which move no estimate.
FEWEST = 10
#: The share of a class that may contradict it. Staging by eye gets some wrong.
CONTRADICTED = 0.10
#: Where even one female in ten is in a class, a sample this large misses it once in 200 times.
EXAMINED = 50
#: Each day's spawners pass through all three classes. A trawl's selection changes one by less than this.
UNEVEN = 3
#: The classes that each rule takes to have been scored, besides day 1 and `none`.
_NEEDED = {"day1_adjusted": "day0", "day0_day1_mean": "day0", "day1_day2_mean": "day2"}


def _many(chosen: pd.Series, among: pd.Series) -> bool:
    count = (chosen & among).sum()
    return bool(count >= FEWEST and count > CONTRADICTED * among.sum())


def _codes(fish: pd.DataFrame) -> Iterator[Check]:
    spawning = says(fish, "hydrated") | column(fish, "spawned").isin(["day0", "day1", "day2"])
    male, immature = fish["sex"] == "male", says(fish, "mature", False)
    # One column of maturity stages often serves both sexes, so a running male reads as hydrated.
    examined = column(fish, "spawned").isin(["day0", "day1", "day2"]) | column(fish, "batch_fecundity").gt(0)
    if _many(male, examined):
        yield doubt("sexes", **rows(fish[male & examined]))
    weights = [fish.loc[chosen, "weight_g"].dropna() for chosen in (immature, says(fish, "mature"))]
    heavier = min(map(len, weights)) >= FEWEST and weights[0].median() > 1.25 * weights[1].median()
    if heavier or _many(immature, spawning & ~male):
        count = int((immature & spawning & ~male).sum())
        yield doubt(
            "maturity", count=count, weights=[float(x.median()) for x in weights] if heavier else None
        )
    females = fish[mature_females(fish)]
    ovary = 1 - column(females, "ovary_free_weight_g") / females["weight_g"]
    wet, dry = (ovary[says(females, "hydrated", answer)].dropna() for answer in (True, False))
    if min(len(wet), len(dry)) >= FEWEST and wet.median() < 0.75 * dry.median():
        yield doubt("hydration_codes", hydrated=float(wet.median()), others=float(dry.median()))


def _classes(counts: pd.Series, rule: str) -> Iterator[Check]:
    if counts.sum() >= EXAMINED:
        for name in ("none", *filter(None, [_NEEDED.get(rule)])):
            if not counts.get(name):
                yield doubt("class_missing", name, examined=int(counts.sum()), rule=rule)
    day1, *others = (int(counts.get(name, 0)) for name in ("day1", "day0", "day2"))
    if min(others) >= FEWEST and not min(others) / UNEVEN <= day1 <= max(others) * UNEVEN:
        yield doubt("classes_uneven", day0=others[0], day1=day1, day2=others[1])


def _follicles(females: pd.DataFrame, rule: str) -> Iterator[Check]:
    spawned, hydrated = females["spawned"], says(females, "hydrated")
    yield from _classes(spawned.value_counts(), rule)
    # Trawls whose ovaries were read, but for those of the females that had not spawned.
    trawls = pd.DataFrame({"read": spawned.notna(), "none": spawned == "none", "blank": spawned.isna()})
    trawls = trawls.groupby(females["trawl"]).sum()
    partial = (trawls["read"] >= 3) & (trawls["none"] == 0) & (trawls["blank"] > 0)
    usual = trawls["none"].sum() / max(trawls.loc[~partial, "read"].sum(), 1)
    if partial.sum() >= 2 and (1 - usual) ** trawls.loc[partial, "read"].sum() < 1e-9 and usual > 0:
        yield doubt("none_left_blank", trawls=trawls.index[partial].tolist()[:5], count=int(partial.sum()))
    # `day1` needs no day 0, unless that class has been scored as day 1.
    wrong = spawned.notna() & (spawned != "day0")
    if rule == "day1":
        wrong = (spawned == "day1") & (spawned != "day0").all()
    if _many(wrong, hydrated & spawned.notna()):
        scored = females[hydrated & wrong]
        yield doubt("hydrated_not_day0", **rows(scored), score=sorted(set(scored["spawned"])), rule=rule)
        return
    # Two rules divide by all females, so they need the hydrated ones in their true share.
    if rule in ("day1", "day0_day1_mean") and min(hydrated.sum(), (~hydrated).sum()) >= FEWEST:
        read = spawned.notna().groupby(hydrated).mean()
        if read.loc[True] < read.loc[False] / 2:
            unread = females[hydrated & spawned.isna()]
            yield doubt("hydrated_not_day0", **rows(unread), score=None, rule=rule)


def doubts(settings: Settings, frames: Frames) -> Iterator[Check]:
    rule = settings.adults.spawning_fraction if settings.adults and "S" not in settings.given else None
    if "fish" in frames:
        fish = frames["fish"]
        yield from _codes(fish)
        if rule and "spawned" in fish:
            yield from _follicles(fish[mature_females(fish)], rule)
    elif rule:
        counts = frames["tallies"][["day0", "day1", "day2", "not_spawned"]].sum()
        yield from _classes(counts.rename({"not_spawned": "none"}), rule)
