"""Mature fish by class of age or weight, in each trawl."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd


def weight_classes(weight_g: pd.Series, bins: Sequence[float]) -> pd.Series:
    """Each weight's class. One that is on a limit belongs to the heavier class.

    >>> weight_classes(pd.Series([9.0, 10.0, 25.0]), [10, 20]).tolist()
    ['< 10', '10–20', '≥ 20']
    """
    inner = [f"{low:g}–{high:g}" for low, high in pairwise(bins)]
    names = [f"< {bins[0]:g}", *inner, f"≥ {bins[-1]:g}"]
    return pd.cut(weight_g, [0, *bins, np.inf], right=False, labels=names)


def age_classes_of(age: pd.Series) -> pd.Series:
    ages = sorted(age.dropna().unique())
    return age.astype(pd.CategoricalDtype(ages)).cat.rename_categories([f"{x:g}" for x in ages])


def class_shares(
    trawl: pd.Series, weight_g: pd.Series, classes: pd.Series
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """By trawl and class: the fish per gram of mature fish, and the share of their weight.

    All the fish give the number per gram, and those with a class share it out. A trawl with none is NaN.
    """
    per_gram = weight_g.groupby(trawl).count() / weight_g.groupby(trawl).sum()
    by_class = weight_g.groupby([trawl, classes], observed=False)
    count, mass = (total.unstack().reindex(per_gram.index) for total in (by_class.count(), by_class.sum()))
    return count.mul(per_gram / count.sum(axis=1), axis=0), mass.div(mass.sum(axis=1), axis=0)
