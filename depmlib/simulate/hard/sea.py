"""One stock in a sea of 600 × 150 km. The truth is that of the stock as it lies, not of its expectation."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from depmlib._shared.estimate import Floats
from depmlib.simulate.common import Plan

CELL_KM, COLUMNS, ROWS = 2.5, 240, 60
AREA_KM2 = COLUMNS * ROWS * CELL_KM**2
WEIGHT_CV, SHOAL_WEIGHT_CV, FECUNDITY_POWER = 0.18, 0.10, 1.2
#: The variance of ln(weight) among the fish of one place, between shoals and within them.
LOG_WEIGHT_VARIANCE = float(np.log1p(WEIGHT_CV**2) + np.log1p(SHOAL_WEIGHT_CV**2))
_COLD_END_C, _WARM_END_C = 14.5, 18.5


def _within(default: float, low: float, high: float) -> Any:
    return field(default=default, metadata={"range": (low, high)})


@dataclass(frozen=True)
class Conditions:
    """What can be varied, each with its default and range. docs/simulator.md says what they mean."""

    regions: float = _within(1, 1, 2)
    Z_cv: float = _within(0, 0, 2)
    patchiness: float = _within(0.9, 0, 3)
    young_shape: float = _within(0.2, 0.01, 100)
    warm_link: float = _within(0, -2, 2)
    spawning_sd_h: float = _within(2, 0, 6)
    development_cv: float = _within(0.06, 0, 1)
    temperature_error_c: float = _within(0.4, 0, 3)
    temperature_bias_c: float = _within(0, -5, 5)
    misstaged: float = _within(0.1, 0, 1)
    day0_catchability: float = _within(1, 0, 10)
    young_missed: float = _within(0, 0, 1)
    spawning_shift_h: float = _within(0, -12, 12)
    development_pace: float = _within(1, 0.75, 2)
    young_mortality: float = _within(0, 0, 5)


@dataclass(frozen=True)
class Stock:
    """Maps, by column along the coast and row out to sea. Biomass is in g/m², production in eggs/m²/day."""

    biomass: Floats
    temperature_c: Floats
    W: Floats
    S: Floats
    F: Floats
    production: Floats


def _field(plan: Plan, smoothing_km: float) -> Floats:
    from scipy.ndimage import gaussian_filter

    noise = plan.rng.standard_normal((COLUMNS, ROWS))
    smooth = gaussian_filter(noise, smoothing_km / CELL_KM, mode="wrap", truncate=3)
    return np.asarray((smooth - smooth.mean()) / smooth.std())


def batch(plan: Plan, weight_g: Floats) -> Floats:
    """The mean batch fecundity of females of this weight."""
    return plan.truth["F"] * (weight_g / plan.truth["W"]) ** FECUNDITY_POWER


def make_stock(plan: Plan, sea: Conditions) -> Stock:
    truth = plan.truth
    x, y = np.meshgrid((np.arange(COLUMNS) + 0.5) / COLUMNS, (np.arange(ROWS) + 0.5) * CELL_KM, indexing="ij")
    temperature = np.interp(x, [0, 1], [_COLD_END_C, _WARM_END_C]) + 0.3 * _field(plan, 20)
    edge_km = 85 + 25 * np.sin(2 * np.pi * (1.5 * x + plan.rng.random()))
    habitat = np.clip((edge_km - y) / 30, 0, 1) * np.clip(np.minimum(x, 1 - x) / 0.08, 0, 1)
    patches = sea.patchiness * (0.8 * _field(plan, 18) + 0.6 * _field(plan, 4))
    biomass = habitat * np.exp(patches + sea.warm_link * temperature)
    biomass *= truth["B"] / AREA_KM2 / biomass.mean()
    W = truth["W"] * np.exp(0.12 * _field(plan, 30))
    S = np.minimum(truth["S"] * np.exp(0.15 * _field(plan, 30)), 1 / 3)
    F = batch(plan, W) * np.exp(FECUNDITY_POWER * (FECUNDITY_POWER - 1) * LOG_WEIGHT_VARIANCE / 2)
    return Stock(biomass, temperature, W, S, F, biomass * truth["R"] / W * F * S)


def true_values(stock: Stock, R: float, columns: slice = slice(None)) -> dict[str, float]:
    """The truth of these columns of the sea. W, F and S are means over females."""
    biomass, P0 = stock.biomass[columns], float(stock.production[columns].mean())
    females, A = biomass * R / stock.W[columns], biomass.size * CELL_KM**2
    truth = {
        name: float(np.average(getattr(stock, name)[columns], weights=females)) for name in ("W", "F", "S")
    }
    # Tonnes per km² are grams per m².
    truth |= {"B": float(biomass.mean()) * A, "R": R, "A": A, "P0": P0, "P_total": P0 * A * 1e6}
    return truth | {"q": P0 / float(biomass.mean()), "N_females": float(females.mean()) * A * 1e6}
