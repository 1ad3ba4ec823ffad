"""Filters on how high an analyte is, or on how fast it changes."""

from collections.abc import Callable, Sequence

import numpy as np

from engine.arrays import Floats, Mask, divide, running_mean
from engine.filters.base import ONE_OR_MORE, OVER, Filter, Sweeps, Table

NARROWEST = 3  # sweeps: one and its two neighbours


def slopes(time: Floats, values: Floats, window: int) -> Floats:
    """Of a straight line through each sweep's neighbourhood, per second.

        slope = (mean(t·y) − mean(t)·mean(y)) / (mean(t²) − mean(t)²)

    Ordinary least squares, as in the gradient filter of latools (Branson et al. 2019).

    >>> slopes(np.arange(5.0), 3 * np.arange(5.0), 3).round(9).tolist()
    [3.0, 3.0, 3.0, 3.0, 3.0]
    """
    present, width = np.isfinite(values), max(window, NARROWEST)
    x = np.where(present, time - time[:1], np.nan)
    mean_x = running_mean(x, width)
    covariance = running_mean(x * values, width) - mean_x * running_mean(values, width)
    variance = running_mean(x * x, width) - mean_x**2
    return np.where(present, divide(covariance, variance), np.nan)


def _gradient(sweeps: Sweeps, window: int) -> Floats:
    return np.abs(slopes(sweeps.time, sweeps.values[:, 0], window))


def percentile_ranks(figures: Floats, ordered: Floats) -> Floats:
    """Where each figure stands among the n sorted ones: the mid-rank definition.

        rank = 100 · (those below + half of those equal) / n

    >>> percentile_ranks(np.array([1.0, 2.0, np.nan]), np.array([1.0, 2.0, 2.0, 9.0])).tolist()
    [12.5, 50.0, nan]
    """
    middle = (ordered.searchsorted(figures, "left") + ordered.searchsorted(figures, "right")) / 2
    return np.where(np.isfinite(figures), divide(100 * middle, len(ordered)), np.nan)


def _ranked(sweeps: Sweeps, figure: Callable[[Floats, Floats], Floats]) -> Floats:
    def ordered(tables: Sequence[Table]) -> Floats:
        every = np.concatenate([figure(time, values[:, 0]) for time, values in tables])
        return np.sort(every[~np.isnan(every)])

    return percentile_ranks(figure(sweeps.time, sweeps.values[:, 0]), sweeps.learn(ordered))


def _percentile(sweeps: Sweeps) -> Floats:
    return _ranked(sweeps, lambda time, values: values)


def _gradient_percentile(sweeps: Sweeps, window: int) -> Floats:
    return _ranked(sweeps, lambda time, values: np.abs(slopes(time, values, window)))


def _positive(sweeps: Sweeps) -> Mask:
    return np.asarray(~(sweeps.values < 0).any(axis=1))


PERCENTILE = Filter(
    "a sweep's rank, from 0 to 100",
    "percentile({a}) < 90",
    _percentile,
    "figure",
    options={"over": OVER},
)
GRADIENT = Filter(
    "how steeply an analyte changes, per second",
    "gradient({a}, window=15) < 1e-6",
    _gradient,
    "figure",
    options={"window": 15},
)
GRADIENT_PERCENTILE = Filter(
    "the rank of that steepness",
    "gradient_percentile({a}) < 90",
    _gradient_percentile,
    "figure",
    options={"window": 15, "over": OVER},
)
POSITIVE = Filter(
    "drop sweeps where an analyte is negative", "positive({a})", _positive, "mask", ONE_OR_MORE
)
