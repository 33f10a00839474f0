"""Day and night catch curves of larvae (Lenarz)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import fdtrc

from depmlib._notebook.statistics.draws import count_copies, draw_within
from depmlib._shared.errors import EstimationError
from depmlib._shared.estimate import Estimate, Floats, divide

PERIODS = ("night", "day")
_CHUNK = 250


def catch_by_tow(tows: pd.DataFrame, larvae: pd.DataFrame) -> pd.DataFrame:
    """Larvae per m², times the tow's `weight`, by tow (rows) and length (columns).

    `tows` is indexed by tow. Empty tows are rows of zeros; larvae of length 0 or none were not measured.
    """
    measured = larvae[larvae["length_mm"] > 0]
    raised = measured["count"] * measured.get("subsample_factor", pd.Series(1.0, measured.index)).fillna(1.0)
    counts = raised.groupby([measured["tow"], measured["length_mm"].round(6)]).sum().unstack(fill_value=0.0)
    per_m2 = tows.get("weight", 1.0) / tows["sampled_m2"]
    return counts.reindex(tows.index, fill_value=0.0).mul(per_m2, axis=0).sort_index()


@dataclass(frozen=True)
class CatchCurve:
    """ln(N / N at the mode) = ln A − B x − C x [day], with x the length beyond the mode in mm.

    `B` is the night rate of decline, `day_rate` is B + C, and `B_pooled` is the rate of the model
    without C. `points` has `period`, `length_mm`, `x`, `catch`, `y` and `fitted`. `resamples` counts
    those that could be fitted.
    """

    A: Estimate
    B: Estimate
    C: Estimate
    R: Estimate
    day_rate: Estimate
    B_pooled: Estimate
    points: pd.DataFrame
    resamples: int


@dataclass(frozen=True)
class OnePeriodCurve:
    """ln(N / N at the mode) = ln A − `rate` x, for tows made only at night or only by day."""

    period: str
    A: Estimate
    rate: Estimate
    R: Estimate
    points: pd.DataFrame
    resamples: int


def _regress(design: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Coefficients and residual sums of squares, for each row of y. NaN in y marks a missing point."""
    present, values = np.isfinite(y) * 1.0, np.nan_to_num(y)
    normal = np.einsum("rp,pi,pj->rij", present, design, design, optimize=True)
    solvable = np.linalg.matrix_rank(normal) == design.shape[1]
    coefficients = np.full((len(y), design.shape[1]), np.nan)
    coefficients[solvable] = np.linalg.solve(normal[solvable], (values @ design)[solvable, :, None])[..., 0]
    return coefficients, (present * (values - coefficients @ design.T) ** 2).sum(axis=1)


def _design(x: Floats, day: NDArray[np.bool_]) -> Floats:
    """The columns of ln A, the rate, and C if there are both periods."""
    return np.column_stack([np.ones(len(x)), -x, -x * day][: 1 + len(set(day))])


def _log_relative(totals: Floats) -> Floats:
    """ln(N / N at the mode) from totals by resample, period and length, with the periods side by side."""
    relative = divide(totals, totals[:, :, :1]).reshape(len(totals), -1)
    return np.log(np.where(relative > 0, relative, np.nan))


def _statistics(design: Floats, y: Floats) -> Floats:
    """A, the rate and R; and with both periods C, the day rate and the rate without C."""
    full, residual = _regress(design, y)
    R = np.sqrt(np.maximum(1 - divide(residual, _regress(design[:, :1], y)[1]), 0))
    columns = [np.exp(full[:, 0]), full[:, 1], R]
    if design.shape[1] == 3:
        columns += [full[:, 2], full[:, 1] + full[:, 2], _regress(design[:, :2], y)[0][:, 1]]
    return np.column_stack(columns)


def _fit(
    catch: pd.DataFrame, period: pd.Series, limb_mm: tuple[float, float], replicates: int, seed: int
) -> tuple[list[Estimate], pd.DataFrame, int]:
    """`_statistics` with their variances, the points, and the number of resamples that could be fitted."""
    mode, longest = limb_mm
    lengths = np.array(sorted({mode, *(s for s in catch if mode <= s <= longest)}))
    by_length = catch.reindex(columns=lengths, fill_value=0.0).to_numpy(float)
    is_day = (period.reindex(catch.index) == "day").to_numpy()
    tows = {name: mask for name, mask in zip(PERIODS, (~is_day, is_day), strict=True) if mask.any()}

    def totals(copies: Floats) -> Floats:
        return np.stack([(copies * mask) @ by_length for mask in tows.values()], axis=1)

    observed = totals(np.ones((1, len(catch))))
    for name, at_mode in zip(tows, observed[0, :, 0], strict=True):
        if at_mode == 0:
            explanation = f"no {name} tow has larvae of {mode:g} mm; check `modal_length_mm`"
            raise EstimationError("no larvae at the modal length", explanation)
    periods, at_length = np.repeat(list(tows), len(lengths)), np.tile(lengths, len(tows))
    design, y = _design(at_length - mode, periods == "day"), _log_relative(observed)
    [values] = _statistics(design, y)
    if np.isnan(values).any():
        raise EstimationError(
            "too few lengths", f"the {' and the '.join(tows)} tows need larvae beyond the modal length"
        )

    rng, parts = np.random.default_rng(seed), []
    strata = (is_day & (len(tows) == 2)).astype(np.intp)
    for start in range(0, replicates, _CHUNK):
        drawn = draw_within(strata, min(_CHUNK, replicates - start), rng)
        parts.append(_statistics(design, _log_relative(totals(count_copies(drawn, len(catch))))))
    draws = np.concatenate(parts)
    draws = draws[np.isfinite(draws).all(axis=1)]
    known = len(draws) > 1 and min(mask.sum() for mask in tows.values()) > 1
    estimates = [
        Estimate(float(value), float(draws[:, i].var(ddof=1)) if known else None)
        for i, value in enumerate(values)
    ]
    points = {"period": periods, "length_mm": at_length, "x": at_length - mode, "catch": observed.ravel()}
    points |= {"y": y[0], "fitted": design @ _regress(design, y)[0][0]}
    return estimates, pd.DataFrame({name: x[np.isfinite(y[0])] for name, x in points.items()}), len(draws)


def fit_catch_curve(
    catch: pd.DataFrame,
    period: pd.Series,
    modal_length_mm: float,
    max_length_mm: float,
    replicates: int = 1000,
    seed: int = 1,
) -> CatchCurve:
    """Fit eq. 3 to `catch_by_tow`. Variances come from resampling the day and the night tows.

    >>> catch = pd.DataFrame([[8.0, 4.0, 2.0], [16.0, 4.0, 1.0]], columns=[5.0, 6.0, 7.0])
    >>> curve = fit_catch_curve(catch, pd.Series(["night", "day"]), 5, 7)
    >>> round(math.exp(-curve.B.value), 6), round(math.exp(-curve.day_rate.value), 6)
    (0.5, 0.25)
    """
    for name in PERIODS:
        if not (period.reindex(catch.index) == name).any():
            raise EstimationError(
                f"no {name} tows",
                "this model compares day with night. Today's notebook 05 also fits one period alone; "
                "bring an older copy up to date with `depm init --update DIR`",
            )
    limb = modal_length_mm, max_length_mm
    (A, B, R, C, day_rate, pooled), points, resamples = _fit(catch, period, limb, replicates, seed)
    return CatchCurve(A, B, C, R, day_rate, pooled, points, resamples)


def fit_one_period(
    catch: pd.DataFrame,
    period: pd.Series,
    modal_length_mm: float,
    max_length_mm: float,
    replicates: int = 1000,
    seed: int = 1,
) -> OnePeriodCurve:
    """`fit_catch_curve` for tows that are all of one period.

    >>> catch = pd.DataFrame([[8.0, 4.0, 2.0]], columns=[5.0, 6.0, 7.0])
    >>> round(math.exp(-fit_one_period(catch, pd.Series(["day"]), 5, 7).rate.value), 6)
    0.5
    """
    (A, rate, R), points, resamples = _fit(catch, period, (modal_length_mm, max_length_mm), replicates, seed)
    return OnePeriodCurve(points["period"].iloc[0], A, rate, R, points, resamples)


def summed_catch(B: float, C: float, modal_length_mm: float, last_length_mm: float = 15.75) -> float:
    """The catch summed over size, in 1 mm steps, for one larva at the mode: the mean of day and night.

    >>> round(summed_catch(B=0.48, C=0.21, modal_length_mm=3), 1)
    2.3
    """
    x = np.arange(math.floor(last_length_mm - modal_length_mm + 1e-9) + 1)
    return float((np.exp(-B * x) + np.exp(-(B + C) * x)).sum() / 2)


@dataclass(frozen=True)
class TemperatureModel:
    """B = `B0` + `B1` T and C = `C0` + `C1` T, with Hotelling's test against constant B and C, as an F.

    With tows of one period, B is that period's rate and C is NaN. With too few groups, so is the test.
    """

    B0: float
    B1: float
    C0: float
    C1: float
    F: float
    df: tuple[int, int]
    p_value: float


def _hotelling(rates: Floats, T: Floats) -> tuple[float, tuple[int, int]]:
    """The F, and its degrees of freedom, for no slope on T in any column of `rates`."""
    groups, p = rates.shape
    df = (p, groups - 1 - p)
    T, rates = T - T.mean(), rates - rates.mean(axis=0)
    slopes = T @ rates / (T @ T)
    residuals = rates - np.outer(T, slopes)
    scatter = residuals.T @ residuals
    if df[1] < 1 or np.linalg.matrix_rank(scatter) < p:
        return math.nan, df
    return float((T @ T) * slopes @ np.linalg.solve(scatter, slopes) * df[1] / p), df


def fit_temperature_model(
    curves: Mapping[str, CatchCurve | OnePeriodCurve], temperature_c: Mapping[str, float]
) -> TemperatureModel:
    """Fit the points of several groups together, with B and C linear in each group's temperature.

    A group's points share their tows and their modal catch, so the test takes the G groups as its
    observations: Hotelling's T² on their own (B, C), with 2 and G − 3 degrees of freedom.
    """
    groups = {name: x for name, x in curves.items() if math.isfinite(temperature_c.get(name, math.nan))}
    T = np.array([temperature_c[name] for name in groups], float)
    if len(set(T)) < 3:
        raise EstimationError(
            "too few temperatures", "the model needs 3 or more groups at different temperatures"
        )
    points = pd.concat([curve.points.assign(T=temperature_c[name]) for name, curve in groups.items()])
    plain = _design(points["x"].to_numpy(float), (points["period"] == "day").to_numpy())
    centre = float(points["T"].mean())
    full = np.column_stack([plain, plain[:, 1:] * (points[["T"]].to_numpy() - centre)])
    [coefficients], _ = _regress(full, points["y"].to_numpy()[None])
    at_centre, slopes = coefficients[1:].reshape(2, -1)
    (B0, C0, *_), (B1, C1, *_) = ([*x.tolist(), math.nan] for x in (at_centre - slopes * centre, slopes))
    own = [[x.B.value, x.C.value] if isinstance(x, CatchCurve) else [x.rate.value] for x in groups.values()]
    F, df = _hotelling(np.array(own), T)
    return TemperatureModel(B0, B1, C0, C1, F, df, float(fdtrc(*df, F)))
