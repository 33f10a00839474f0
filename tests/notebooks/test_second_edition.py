"""The cells against the second edition's library, which has the same estimators in other code."""

import numpy as np
import pandas as pd
import pytest
from notebooks.editing import calculation, in_regions, results, survey
from older.surveys import SECOND_EDITION

from depmlib._older.steps.uncertainty import egg_sample

Z = {"Z": {"value": 0.4, "se": 0.1}}
SURVEYS = {
    "clustered, given Z": lambda: survey("nls", eggs={"variance": "transect"}, given=Z),
    "glm, given Z, power": lambda: survey(
        "glm", given=Z, adults={"fecundity_model": "power", "fecundity_variance": "at_mean"}
    ),
    "trimmed transects, pooled": lambda: survey(
        "transect", eggs={"positive_area": "bounded"}, adults={"spawning_ratio": "pooled"}
    ),
    "transects, given Z": lambda: survey("transect", given=Z, biomass={"covariances": "significant"}),
    "stages on transects, classes": lambda: survey(
        "stages on transects", adults={"numbers_by": "weight", "weight_bins_g": [12, 16]}
    ),
    "stages, given area and S": lambda: survey(
        "stages", given={"A_positive": {"value": 50_000}, "S": {"value": 0.1, "cv": 0.2}}
    ),
    "regions": lambda: in_regions(*survey("stages", biomass={"bias_correction": True}), ["Z", "F", "S"]),
    "regions, given Z": lambda: in_regions(*survey("nls", given=Z)),
}


def figures(found):
    estimates = {
        (x, field): np.nan if entry[field] is None else entry[field]
        for x, entry in found["estimates"].items()
        for field in ("value", "se")
    }
    classes = {
        (row["class"], x): row[x]
        for row in found["facts"].get("numbers", ())
        for x in ("number", "number_se")
    }
    return estimates | classes | {field: found["quoted"][field] for field in ("value", "lower", "upper")}


@pytest.mark.parametrize("name", SURVEYS)
def test_every_estimate_and_the_quoted_interval_are_the_same(name):
    then, now = (figures(results(*SURVEYS[name](), sources=sources)) for sources in (SECOND_EDITION, None))
    assert now == pytest.approx(then, rel=1e-4, nan_ok=True)


@pytest.mark.parametrize("design", ["nls", "glm", "transect", "stages on transects"])
def test_a_resample_of_the_eggs_gives_what_the_older_fit_does(design):
    old, new = (calculation(*survey(design), sources=sources) for sources in (SECOND_EDITION, None))
    cells, eggs = new.names["01_egg_production"], egg_sample(old.survey.settings, old.earlier, None)
    tows, copies = cells["tows"], cells["sample"].once
    times = pd.Series(
        np.random.default_rng(1).integers(0, 3, tows["transect"].nunique()), tows["transect"].unique()
    )
    copies.tows = tows["transect"].map(times).to_numpy(float)
    if cells["transects"] is not None:
        copies.transects = times.reindex(cells["transects"].index, fill_value=0).to_numpy(float)
    found, theirs = cells["egg_production"](copies), eggs._estimate(copies.tows[None])
    share = cells["positive_share"] if design in ("nls", "glm") else 1
    assert (found["P0"], found["Z"]) == pytest.approx((share * theirs["P"][0], theirs["Z"][0]), rel=1e-4)


@pytest.mark.parametrize(
    ("design", "within_trawls"), [("nls", True), ("transect", True), ("transect", False)]
)
def test_the_bootstraps_have_the_same_spread(design, within_trawls):
    biomass = {"bootstrap": {"replicates": 400, "within_trawls": within_trawls}}
    old, new = (calculation(*survey(design, biomass=biomass), sources=x) for x in (SECOND_EDITION, None))
    then, now = (x.results["estimates"]["B_bootstrap"] for x in (old, new))
    # Each figure has a standard error of its own: about CV/20 for the mean, and 4% of the CV.
    assert now["value"] == pytest.approx(then["value"], rel=4 * then["cv"] / 20)
    assert now["cv"] == pytest.approx(then["cv"], rel=0.16)
