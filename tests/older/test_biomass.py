import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import pearsonr

import depmlib as depm
from depmlib import Estimate

FACTORS = {
    "P0": Estimate(60, 9),
    "A": Estimate(2e5, 0),
    "W": Estimate(19, 0.4),
    "F": Estimate(1e4, 2e5),
    "S": Estimate(0.12, 4e-5),
    "R": Estimate(0.5, 4e-4),
}
COVARIANCES = {("W", "F"): 200.0, ("S", "R"): -4e-5, ("P0", "S"): 0.005}


def test_delta_variance_and_bias_match_a_monte_carlo_draw():
    names = list(FACTORS)
    matrix = np.diag([factor.variance for factor in FACTORS.values()])
    for (a, b), value in COVARIANCES.items():
        matrix[names.index(a), names.index(b)] = matrix[names.index(b), names.index(a)] = value
    errors = np.random.default_rng(1).multivariate_normal(np.zeros(6), matrix, 400_000)
    # Each draw comes with its mirror image, which removes most of the noise from the mean.
    P0, A, W, F, S, R = (np.array([f.value for f in FACTORS.values()]) + np.vstack([errors, -errors])).T
    draws = P0 * A * W / (F * S * R)
    found = depm.delta_biomass(FACTORS, COVARIANCES)
    assert found.B.variance == pytest.approx(draws.var(), rel=0.03)
    assert found.bias == pytest.approx(draws.mean() - found.B.value, rel=0.03)
    assert found.shares.sum() == pytest.approx(1)


@given(st.lists(st.floats(1e-6, 1e6), min_size=6, max_size=6))
def test_cv_does_not_depend_on_units(scales):
    k = dict(zip(FACTORS, scales, strict=True))
    scaled = depm.delta_biomass(
        {name: factor.scaled(k[name]) for name, factor in FACTORS.items()},
        {(a, b): value * k[a] * k[b] for (a, b), value in COVARIANCES.items()},
    )
    assert scaled.B.cv == pytest.approx(depm.delta_biomass(FACTORS, COVARIANCES).B.cv)


def test_an_unknown_variance_is_never_zero():
    found = depm.delta_biomass(FACTORS | {"S": Estimate(0.12)})
    assert (found.B.variance, found.bias, found.B.lognormal_interval()) == (None, None, None)


@pytest.mark.parametrize(
    ("covariances", "term", "cause"),
    [({("W", "F"): 1e4}, None, "impossible covariance"), ({}, -1, "negative variance")],
)
def test_impossible_covariances_are_refused(covariances, term, cause):
    with pytest.raises(depm.EstimationError, match=cause):
        depm.delta_biomass(FACTORS, covariances, term)


def test_significance_is_pearsons_test():
    residuals = pd.DataFrame(np.random.default_rng(2).normal(size=(15, 2)), columns=["W", "S"])
    # Transects with eggs but no trawl add no degrees of freedom to a pair of adult parameters.
    with_eggs = (residuals - residuals.mean()).reindex(range(30)).assign(P0=1.0)
    pair = depm.residual_covariances(with_eggs).iloc[0]
    assert (pair.correlation, pair.p_value) == pytest.approx(tuple(pearsonr(residuals["W"], residuals["S"])))
