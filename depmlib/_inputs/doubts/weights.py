"""Weights and batches that are not in the same unit throughout."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from depmlib._inputs.doubts.common import CLEAR, apart, doubt, unit_stated
from depmlib._inputs.doubts.plausible import beyond
from depmlib._inputs.doubts.tables import Frames, column, mature_females, rows, says
from depmlib._inputs.params.model import Settings
from depmlib._shared.findings import Check

FEWEST = 10
#: Fish picked for fecundity are seldom half or twice the females' weight; males get twice that room.
SAMPLES = 2.0
#: Shoals of snapper differ fivefold, which is under this from their middle. A decimal mark is tenfold.
SHOALS = 6.0
#: Even a hydrated ovary is under this share of its fish.
OVARY = 0.4
#: Eggs per gram scatter about threefold either way; beyond this, a value has lost or gained a digit.
BATCHES = 6.0
#: Odd batches are worth a word if they move the mean by this share.
ODD_SHARE = 0.03
#: A batch grows about in proportion to weight. Under this exponent, it does not follow weight at all.
EXPONENT = 0.3


def _fish(fish: pd.DataFrame) -> Iterator[Check]:
    grown = fish[says(fish, "mature") & fish["weight_g"].notna()]
    if len(grown) < FEWEST:
        return
    weight, usual = grown["weight_g"], float(grown["weight_g"].median())
    shoal = weight.groupby(grown["trawl"]).transform("median")
    sampled = weight.groupby(grown["trawl"]).transform("size") >= FEWEST / 2
    odd = sampled & ((shoal > SHOALS * usual) | (shoal < usual / SHOALS))
    light = weight < shoal / (2 * SHOALS)
    if odd.any() or light.mean() > ODD_SHARE / 2:
        odd |= light
        found = {"value": float(weight[odd].iloc[0]), "usual": usual}
        yield doubt("odd_value", "weight_g", table="fish", **found, **rows(grown[odd]))
    females, males = (weight[grown["sex"] == sex] for sex in ("female", "male"))
    if min(len(females), len(males)) >= FEWEST and apart(females.median(), males.median()) > 2 * SAMPLES:
        yield doubt("weight_units", "males", theirs=float(males.median()), females=float(females.median()))
    rest = (column(grown, "ovary_free_weight_g") / weight)[grown["sex"] == "female"].dropna()
    if len(rest) >= FEWEST and (rest.median() < 1 - OVARY or 0.999 < rest.median() < 1):
        yield doubt("ovary_weight", ovary=1 - float(rest.median()))


def _batches(table: str, fish: pd.DataFrame, weight: pd.Series) -> Iterator[Check]:
    per_gram = (fish["batch_fecundity"] / weight).dropna()
    if len(per_gram) < FEWEST or not (usual := float(per_gram.median())):
        return
    odd = (per_gram > BATCHES * usual) | (per_gram < usual / BATCHES)
    if odd.all() or abs(per_gram.mean() / per_gram[~odd].mean() - 1) > ODD_SHARE:
        found = {"value": float(per_gram[odd].iloc[0]), "usual": usual}
        yield doubt("odd_batch", table=table, **found, **rows(fish.loc[odd.index[odd]]))
    x, y = np.log(weight[odd.index[~odd]].to_numpy(float)), np.log(per_gram[~odd].to_numpy(float))
    if len(x) >= 2 * FEWEST and x.std() > 0.01:
        slope, intercept = np.polyfit(x, y, 1)
        error = np.std(y - intercept - slope * x, ddof=2) / (x.std() * np.sqrt(len(x)))
        if slope + 1 < EXPONENT and slope < -1.5 * CLEAR * error:
            yield doubt("batch_and_weight", table=table, exponent=float(slope + 1))


def doubts(settings: Settings, frames: Frames) -> Iterator[Check]:
    if "fish" in frames:
        fish = frames["fish"]
        yield from _fish(fish)
        females = fish.loc[mature_females(fish), "weight_g"].dropna()
        if settings.weekly:
            yield from _batches("fish", fish, fish["weight_g"])
            per_gram = (fish["batch_fecundity"] / fish["weight_g"]).dropna()
            if len(per_gram):
                yield from beyond("eggs_per_gram", float(per_gram.median()))
    else:
        females = frames["tallies"]["mean_female_g"].dropna()
    if "fecundity" in frames and "F" not in settings.given:
        sample = frames["fecundity"].dropna(subset=["batch_fecundity", "ovary_free_weight_g"])
        yield from _batches("fecundity", sample, sample["ovary_free_weight_g"])
        weights = ("weight_g", "ovary_free_weight_g", "mean_female_g")
        adults = "fish" if "fish" in frames else "tallies"
        stated = all(unit_stated(settings, table, *weights) for table in ("fecundity", adults))
        if len(sample) and len(females) and not stated:
            theirs, ours = float(sample["ovary_free_weight_g"].median()), float(females.median())
            if apart(theirs, ours) > SAMPLES:
                yield doubt("weight_units", "fecundity", theirs=theirs, females=ours)
