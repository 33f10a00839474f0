"""Eggs that are patchiest when young, and whose stages are read with error."""

import numpy as np

from depmlib._shared.estimate import Floats, Integers
from depmlib.simulate.common import Plan
from depmlib.simulate.eggs import SAMPLED_M2, SPAWNING_HOUR, STAGES, refuse_too_many
from depmlib.simulate.hard.sea import Conditions

_NIGHTS_BACK = np.arange(-1, 5)
_STAGE_COUNT = 10
#: Hours in which a cohort's gamma shape grows e-fold, and in which the young eggs' extra mortality fades.
_MIXING_H, _FADING_H = 30, 24


def _spawned(
    plan: Plan, sea: Conditions, hours: Floats, line: Integers, production: Floats
) -> tuple[Integers, Floats]:
    """The station and age of each egg that would be in a tow if none had died."""
    nights, since = np.divmod(hours - SPAWNING_HOUR - sea.spawning_shift_h, 24)
    age, night = since[:, None] + 24 * _NIGHTS_BACK, nights.astype(int)[:, None] - _NIGHTS_BACK
    good_night = plan.effect(0.3, (line.max() + 1, np.ptp(night) + 1))[line[:, None], night - night.min()]
    shape = sea.young_shape * np.exp(np.maximum(age, 0) / _MIXING_H)
    expected = SAMPLED_M2 * production[:, None] * good_night * plan.rng.gamma(shape, 1 / shape)
    refuse_too_many(expected)
    count = plan.rng.poisson(expected)
    station = np.repeat(np.arange(len(hours)), count.sum(axis=1))
    return station, plan.rng.normal(np.repeat(age.ravel(), count.ravel()), sea.spawning_sd_h)


def stage_counts(
    plan: Plan,
    sea: Conditions,
    Z: float,
    hours: Floats,
    line: Integers,
    temperature: Floats,
    production: Floats,
) -> Integers:
    """The eggs caught, by station (rows) and stage from 1 (columns)."""
    rng = plan.rng
    station, age = _spawned(plan, sea, hours, line, production)
    hazard = Z * age - sea.young_mortality * _FADING_H * np.expm1(-age / _FADING_H)
    alive = (age > 0) & (rng.random(len(age)) < np.exp(-hazard / 24))
    station = station[alive]
    developed = age[alive] * sea.development_pace * plan.effect(sea.development_cv, len(station))

    a, b = np.array(list(STAGES.values())).T
    mean = np.exp(a - np.outer(temperature, b))
    hatching = mean[:, -1] + (mean[:, -1] - mean[:, -2]) / 2
    ends = np.column_stack([0.4 * mean[:, 0], (mean[:, 1:] + mean[:, :-1]) / 2, hatching])
    stage = sum(developed > end[station] for end in ends.T)
    station, stage = station[stage < _STAGE_COUNT], np.asarray(stage)[stage < _STAGE_COUNT]
    slip = rng.choice([-1, 0, 1], len(stage), p=[sea.misstaged / 2, 1 - sea.misstaged, sea.misstaged / 2])
    cell = station * _STAGE_COUNT + np.clip(stage + slip, 0, _STAGE_COUNT - 1)
    if sea.young_missed:
        cell = cell[(stage > 0) | (rng.random(len(stage)) >= sea.young_missed)]
    return np.bincount(cell, minlength=len(hours) * _STAGE_COUNT).reshape(-1, _STAGE_COUNT)
