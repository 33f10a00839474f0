"""From individual fish to the totals of each trawl."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from depmlib._notebook.statistics.line import Line, fit_line
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Floats, divide

#: Each rule's numerator and denominator, as weights on the follicle classes.
SPAWNING_RULES = {
    "day1": ({"day1": 1.0}, {"day0": 1.0, "day1": 1.0, "day2": 1.0, "none": 1.0}),
    "day1_adjusted": ({"day1": 1.0}, {"day1": 2.0, "day2": 1.0, "none": 1.0}),
    "day0_day1_mean": ({"day0": 0.5, "day1": 0.5}, {"day0": 1.0, "day1": 1.0, "day2": 1.0, "none": 1.0}),
    "day1_day2_mean": ({"day1": 0.5, "day2": 0.5}, {"day1": 1.5, "day2": 1.5, "none": 1.0}),
}


def flag(column: pd.Series) -> pd.Series:
    """True where a yes-or-no column says yes; a blank is not a yes."""
    return column.fillna(False).astype(bool)


def is_random(fish: pd.DataFrame) -> pd.Series:
    """Fish drawn at random, as opposed to females picked for histology."""
    return fish["sample"] != "histology" if "sample" in fish else pd.Series(True, fish.index)


def is_mature_female(fish: pd.DataFrame) -> pd.Series:
    return (fish["sex"] == "female") & flag(fish["mature"])


def _ovary_free(fish: pd.DataFrame) -> pd.Series:
    return fish.get("ovary_free_weight_g", pd.Series(np.nan, fish.index))


def weight_lines(fish: pd.DataFrame) -> tuple[Line, Line] | None:
    """Weight on ovary-free weight, and the reverse, over mature females that are not hydrated.

    Picquelle and Hewitt (1983) eq. 8. `None` if fewer than three such females have both weights.
    """
    usable = fish[is_random(fish) & is_mature_female(fish) & flag(~fish["hydrated"].astype("boolean"))]
    whole, free = usable["weight_g"], _ovary_free(usable)
    try:
        return fit_line(free, whole), fit_line(whole, free)
    except EstimationError:
        return None


def correct_weights(fish: pd.DataFrame, lines: tuple[Line, Line] | None) -> pd.DataFrame:
    """The fish with three more weights, in grams, and a flag.

    `corrected_g` takes the water out of hydrated females; `uncorrected` marks those for whom it
    could not. `ovary_free_g` is measured or predicted. `filled_g` is `corrected_g`, with an
    unweighed fish at the mean of its sex and maturity in its trawl, else in the survey.
    """
    female, free = is_mature_female(fish), _ovary_free(fish)
    hydrated = female & flag(fish["hydrated"])
    correctable = hydrated & free.notna() & (lines is not None)
    corrected = fish["weight_g"]
    if lines is not None:
        corrected = corrected.mask(correctable, lines[0].predict(free))
        free = free.mask(female & free.isna(), lines[1].predict(fish["weight_g"]))
    filled, sampled = corrected, corrected.where(is_random(fish))
    for keys in (["trawl", "sex", "mature"], ["sex", "mature"]):
        filled = filled.fillna(sampled.groupby([fish[key] for key in keys], dropna=False).transform("mean"))
    uncorrected = hydrated & ~correctable & corrected.notna()
    return fish.assign(corrected_g=corrected, ovary_free_g=free, filled_g=filled, uncorrected=uncorrected)


def fish_terms(
    fish: pd.DataFrame, spawning_fraction: str = "day1", sex_ratio: str = "mature"
) -> pd.DataFrame:
    """What each fish of `correct_weights` adds to the numerator and denominator of W, W*, R and S."""
    if spawning_fraction not in SPAWNING_RULES or sex_ratio not in ("mature", "all"):
        raise ValueError(f"use one of {list(SPAWNING_RULES)}, and a sex_ratio of 'mature' or 'all'")
    random, female = is_random(fish), is_mature_female(fish)
    weighed = random & female & fish["corrected_g"].notna()
    free = weighed & fish["ovary_free_g"].notna()
    sexed = random & fish["sex"].isin(["female", "male"]) & (flag(fish["mature"]) | (sex_ratio == "all"))
    mass = fish["filled_g"].where(sexed).fillna(0.0)
    follicles = fish.get("spawned", pd.Series(np.nan, fish.index)).where(female)
    spawners, examined = (follicles.map(rule).astype(float) for rule in SPAWNING_RULES[spawning_fraction])
    return pd.DataFrame(
        {
            "trawl": fish["trawl"],
            "random": random,
            "W_sum": fish["corrected_g"].where(weighed, 0.0),
            "W_size": weighed.astype(float),
            "W_free_sum": fish["ovary_free_g"].where(free, 0.0),
            "W_free_size": free.astype(float),
            "R_sum": mass.where(fish["sex"] == "female", 0.0),
            "R_size": mass,
            "S_sum": spawners.fillna(0.0),
            "S_size": examined.fillna(0.0),
        }
    )


def tally_terms(tallies: pd.DataFrame, spawning_fraction: str) -> pd.DataFrame:
    """The terms of `fish_terms`, with one row for all the mature fish of a trawl, and `S_examined`."""
    columns = ["females", "mean_female_g", "mean_ovary_free_g", "males", "mean_male_g"]
    females, W, free, males, male_g = (tallies.reindex(columns=columns)[name] for name in columns)
    scores = tallies.reindex(columns=["day0", "day1", "day2", "not_spawned"])
    scores = scores.rename(columns={"not_spawned": "none"})
    scores = scores.where(scores.notna().all(axis=1))
    spawners, examined = (scores[list(x)] @ pd.Series(x) for x in SPAWNING_RULES[spawning_fraction])
    female_mass, male_mass = (females * W).mask(females == 0, 0.0), (males * male_g).mask(males == 0, 0.0)
    terms = {
        "W_sum": females * W,
        "W_size": females.where(W.notna()),
        "W_free_sum": females * free,
        "W_free_size": females.where(free.notna()),
        "R_sum": female_mass.where(male_mass.notna()),
        "R_size": female_mass + male_mass,
        "S_sum": spawners,
        "S_size": examined,
        "S_examined": scores.sum(axis=1),
    }
    return tallies[["trawl"]].assign(random=True).join(pd.DataFrame(terms).fillna(0.0))


def means_of(totals: Mapping[str, Floats]) -> dict[str, Floats]:
    """Each trawl's means from the totals of its terms. A pooled S takes `S_top` and `S_bottom`."""
    pairs = {name: (f"{name}_sum", f"{name}_size") for name in ("W", "W_free", "R", "S")}
    pairs |= {"S_top": ("S_sum", "S_examined"), "S_bottom": ("S_size", "S_examined")}
    pairs |= {"F": ("F_sum", "W_free_size"), "F_slope": ("F_slope_sum", "W_free_size")}
    return {
        name: divide(totals[a], totals[b]) for name, (a, b) in pairs.items() if a in totals and b in totals
    }


def trawl_means(terms: pd.DataFrame) -> pd.DataFrame:
    """W, W_free, R and S of each trawl, each beside its sample size (`W_size` and so on).

    >>> fish = pd.DataFrame({"trawl": "T1", "sex": ["female", "male"], "weight_g": [12.0, 8.0]})
    >>> fish[["mature", "hydrated"]] = True, False
    >>> trawl_means(fish_terms(correct_weights(fish, None))).loc["T1", ["W", "R"]].tolist()
    [12.0, 0.6]
    """
    sums = terms.drop(columns="random").groupby("trawl").sum()
    columns: dict[str, Floats | pd.Series] = {}
    for name, values in means_of({name: sums[name].to_numpy(float) for name in sums}).items():
        size = "S_examined" if name == "S_bottom" else f"{name}_size"
        columns |= {name: values} | ({size: sums[size]} if size in sums else {})
    return pd.DataFrame(columns, sums.index)
