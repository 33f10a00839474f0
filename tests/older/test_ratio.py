import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import depmlib as depm

seeds = st.integers(0, 10_000)


def design(seed):
    rng = np.random.default_rng(seed)
    units = pd.DataFrame(
        {"y": rng.gamma(3, 5, 18), "w": rng.gamma(2, 1, 18), "h": np.repeat(list("abc"), [4, 6, 8])}
    )
    return units, pd.Series(rng.gamma(2, 100, 3), list("abc"))


@given(seeds)
def test_one_stratum_is_picquelle_and_hewitts_equation_7(seed):
    units, _ = design(seed)
    y, m, n = units["y"], units["w"], len(units)
    mean = (m * y).sum() / m.sum()
    found = depm.ratio_estimate(y, m).estimate
    assert found.value == pytest.approx(mean)
    assert found.variance == pytest.approx(((m / m.mean()) ** 2 * (y - mean) ** 2).sum() / (n * (n - 1)))


@given(seeds)
def test_grouped_strata_follow_armstrongs_appendix_2(seed):
    units, size = design(seed)
    found = depm.ratio_estimate(
        units["y"], units["w"], units["h"], size, pd.Series("one", size.index)
    ).estimate
    variance = 0
    for h, part in units.groupby("h"):
        spread = (part["w"] * part["y"] - found.value * part["w"]).var()
        variance += (size[h] / part["w"].mean()) ** 2 * spread / len(part)
    assert found.variance == pytest.approx(variance / size.sum() ** 2)


@given(seeds, st.floats(1e-6, 1e6), st.floats(1e-6, 1e6))
def test_order_and_the_scale_of_the_weights_change_nothing(seed, k, v):
    units, size = design(seed)
    plain = depm.ratio_estimate(units["y"], units["w"], units["h"], size)
    mixed = units.sample(frac=1, random_state=seed)
    other = depm.ratio_estimate(mixed["y"], k * mixed["w"], mixed["h"], v * size[::-1])
    assert other.estimate.value == pytest.approx(plain.estimate.value)
    assert other.residuals.sort_index().tolist() == pytest.approx(plain.residuals.tolist())


def test_units_without_a_value_or_a_weight_do_not_count():
    found = depm.ratio_estimate(
        pd.Series([1.0, 3.0, np.nan, 9.0, 9.0]), pd.Series([1.0, 1.0, 1.0, 0.0, np.nan])
    )
    assert (found.estimate.value, found.estimate.variance) == pytest.approx((2, 1))


def test_a_stratum_with_one_unit_has_no_variance_and_an_empty_one_no_weight():
    size = pd.Series({"a": 1.0, "b": 3.0, "empty": 100.0})
    found = depm.ratio_estimate(
        pd.Series([1.0, 3.0, 6.0]), pd.Series([1.0] * 3), pd.Series(list("aab")), size
    )
    assert found.estimate == depm.Estimate(5.0, None)
