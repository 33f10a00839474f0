"""The mortality fits as array operations: each row of `weights` is one resample of the same data.

A fit that fails gives NaN, so one bad resample does not stop the rest. `z` holds the mortality at
given values, one for each resample, in place of fitting it.
"""

import numpy as np
from scipy.optimize import brentq
from scipy.special import digamma

from depmlib._shared.estimate import Floats, Integers, divide

TOLERANCE = 1e-10
MAX_ITERATIONS = 200
#: Z is sought where the oldest and youngest rows differ by at most e to this power.
MAX_LOG_RANGE = 20.0
#: A dispersion this large is a Poisson distribution for all purposes.
POISSON = 1e7
#: Arrays of about this many numbers stay in the processor's cache, and their memory is reused.
_BLOCK = 32_768


def least_squares(
    t: Floats, y: Floats, weights: Floats, z: Floats | None = None, max_z: float = np.inf
) -> tuple[Floats, Floats]:
    """P and Z of y = P exp(−Z t). For a fixed Z the best P is a ratio of two sums."""
    if z is None:
        z = _best_mortality(t - t.mean(), y, weights, max_z)
    top, bottom = _decay_sums(t, y, weights, np.arange(len(z)), z, 1)
    return divide(top[:, 0], bottom[:, 0]), z


def _decay_sums(
    t: Floats, y: Floats, weights: Floats, resamples: Integers, z: Floats, terms: int
) -> tuple[Floats, Floats]:
    """Σ w y e t^k and Σ w e² t^k for each k below `terms`, with e = exp(−Z t), in the listed resamples."""
    powers = np.vander(t, terms, increasing=True)
    moments, sums = y[:, None] * powers, np.empty((2, len(z), terms))
    step = max(_BLOCK // len(t), 1)
    for start in range(0, len(z), step):
        block = slice(start, start + step)
        e = np.outer(-z[block], t)
        np.exp(e, out=e)
        weighted = weights[resamples[block]]
        weighted *= e
        sums[0, block] = weighted @ moments
        weighted *= e
        sums[1, block] = weighted @ powers
    return sums[0], sums[1]


def _best_mortality(t: Floats, y: Floats, weights: Floats, max_z: float) -> Floats:
    """Maximise 2 ln Σwye − ln Σwe², with e = exp(−Z t): first on a grid, then by Newton's method."""
    limit = MAX_LOG_RANGE / np.ptp(t)
    # The grid is finest near 0, where real mortalities lie.
    grid = np.unique(np.minimum(limit * np.sinh(np.linspace(-4, 4, 81)) / np.sinh(4), max_z))
    decay = np.exp(-np.outer(t, grid))
    explained = np.nan_to_num(divide((weights @ (y[:, None] * decay)) ** 2, weights @ decay**2))
    best = explained.argmax(axis=1)
    low, high = grid[np.maximum(best - 1, 0)], grid[np.minimum(best + 1, len(grid) - 1)]
    runaway = (best == 0) | ((best == len(grid) - 1) & (grid[-1] < max_z))
    z = np.where(runaway, np.nan, _peak(grid, explained, best))
    active = np.flatnonzero(~runaway)
    for _ in range(MAX_ITERATIONS):
        if not active.size:
            break
        now = z[active]
        a, b = _decay_sums(t, y, weights, active, now, 3)
        a, b = a / a[:, :1], b / b[:, :1]
        slope = b[:, 1] - a[:, 1]
        curvature = (a[:, 2] - a[:, 1] ** 2) - 2 * (b[:, 2] - b[:, 1] ** 2)
        low[active] = np.where(slope > 0, now, low[active])
        high[active] = np.where(slope > 0, high[active], now)
        newton = now - divide(slope, curvature)
        bracketed = (newton >= low[active]) & (newton <= high[active])
        z[active] = np.where(bracketed, newton, (low[active] + high[active]) / 2)
        # Newton's method squares the error at each step.
        active = active[np.abs(z[active] - now) > np.where(bracketed, TOLERANCE**0.5, TOLERANCE)]
    z[active] = np.nan
    return z


def _peak(grid: Floats, heights: Floats, best: Integers) -> Floats:
    """The top of the parabola through each row's best point and its neighbours: it saves a Newton step."""
    around = np.clip(best + np.array([[-1], [0], [1]]), 0, len(grid) - 1)
    (low, x, high), (left, top, right) = grid[around], heights[np.arange(len(best)), around]
    a, b = (x - low) * (top - right), (high - x) * (top - left)
    shift = divide((high - x) * b - (x - low) * a, 2 * (a + b))
    return np.asarray(np.where((high > x) & np.isfinite(shift), x + shift, x))


def negative_binomial(
    t: Floats, counts: Floats, exposure: Floats, weights: Floats, dispersion: float, z: Floats | None = None
) -> tuple[Floats, Floats]:
    """P and Z of mean count = exposure × P exp(−Z t), for a known dispersion, by Newton's method."""
    free = z is None
    slope = np.zeros(len(weights)) if z is None else z.copy()
    expected = (weights * exposure * np.exp(-np.outer(slope, t))).sum(axis=1)
    start = divide(weights @ counts, expected)
    level = np.log(np.where(start > 0, start, np.nan))
    limit = MAX_LOG_RANGE / np.ptp(t) if free else np.inf
    active = np.flatnonzero(np.isfinite(level))
    for _ in range(MAX_ITERATIONS):
        if not active.size:
            break
        mean = exposure * np.exp(level[active, None] - np.outer(slope[active], t))
        damped = weights[active] / (1 + mean / dispersion)
        score = damped * (counts - mean)
        information = damped * mean * (dispersion + counts) / (dispersion + mean)
        centre = divide(information @ t, information.sum(axis=1))
        dz = np.zeros(len(active))
        if free:
            spread = information @ t**2 - centre * (information @ t)
            dz = divide(centre * score.sum(axis=1) - score @ t, spread)
        dlevel = divide(score.sum(axis=1), information.sum(axis=1)) + centre * dz
        size = np.maximum(np.abs(dlevel), np.abs(dz) * t.max())
        level[active] += dlevel / np.maximum(size, 1)
        slope[active] += dz / np.maximum(size, 1)
        active = active[(size > TOLERANCE) & (np.abs(slope[active]) < limit)]
    level[active] = np.nan
    failed = np.isnan(level) | ~(np.abs(slope) < limit)
    return np.exp(np.where(failed, np.nan, level)), np.where(failed, np.nan, slope)


def _best_dispersion(counts: Floats, mean: Floats, weights: Floats) -> float:
    def score(log_dispersion: float) -> float:
        k = np.exp(log_dispersion)
        terms = digamma(counts + k) - digamma(k) - np.log1p(mean / k) + (mean - counts) / (mean + k)
        return float(weights @ terms)

    # Beyond 1e5 the score is lost in rounding.
    low, high = np.log(1e-6), np.log(1e5)
    return POISSON if score(high) >= 0 else float(np.exp(brentq(score, low, high, xtol=1e-10)))


def negative_binomial_ml(
    t: Floats, counts: Floats, exposure: Floats, weights: Floats, z: float | None = None
) -> tuple[float, float, float]:
    """P, Z and the dispersion of one data set by maximum likelihood, fitting each in turn."""
    dispersion, fixed = 1.0, None if z is None else np.array([z])
    for _ in range(MAX_ITERATIONS):
        [p], [slope] = negative_binomial(t, counts, exposure, weights[None], dispersion, fixed)
        if np.isnan(p):
            break
        previous, dispersion = (
            dispersion,
            _best_dispersion(counts, exposure * p * np.exp(-slope * t), weights),
        )
        if abs(1 / dispersion - 1 / previous) < 1e-8 * (1 + 1 / dispersion):
            return float(p), float(slope), dispersion
    return np.nan, np.nan, np.nan


def iterated_slope(t: Floats, log_density: Floats, n: Floats) -> tuple[Floats, Floats]:
    """Z and Var(Z) from ln(density) on t, with weights n exp(−Z t). Classes with n = 0 do not count."""
    classes = (n > 0).sum(axis=1)
    z = np.where(classes >= 3, 0.0, np.nan)
    for _ in range(MAX_ITERATIONS):
        w = n * np.exp(-z[:, None] * t)
        w = divide(w, w.sum(axis=1, keepdims=True))
        dt = t - (w * t).sum(axis=1, keepdims=True)
        dy = log_density - (w * log_density).sum(axis=1, keepdims=True)
        spread = (w * dt**2).sum(axis=1)
        previous, z = z, -divide((w * dt * dy).sum(axis=1), spread)
        z[np.abs(z) * t.max(axis=1) > 2 * MAX_LOG_RANGE] = np.nan
        moving = np.abs(z - previous) > TOLERANCE
        if not moving.any():
            break
    z[moving] = np.nan
    return z, divide((w * (dy + z[:, None] * dt) ** 2).sum(axis=1), (classes - 2) * spread)
