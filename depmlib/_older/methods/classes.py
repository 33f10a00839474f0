"""Mature fish by class of age or weight, in each trawl."""

import pandas as pd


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
