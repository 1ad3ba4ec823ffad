"""Filters on how high an analyte is, or on how fast it changes."""

from collections.abc import Callable, Sequence

import numpy as np

from engine.arrays import Floats, Mask, divide, running_mean
from engine.filters.base import OVER, Filter, Sweeps, Table


def slopes(time: Floats, values: Floats, window: int) -> Floats:
    """Of a straight line through each sweep's neighbourhood, per second.

    >>> slopes(np.arange(5.0), 3 * np.arange(5.0), 3).round(9).tolist()
    [3.0, 3.0, 3.0, 3.0, 3.0]
    """
    x, width = time - time[:1] + 0 * values, max(window, 3)
    mean_x = running_mean(x, width)
    covariance = running_mean(x * values, width) - mean_x * running_mean(values, width)
    return np.asarray(divide(covariance, running_mean(x * x, width) - mean_x**2) + 0 * values)


def _gradient(sweeps: Sweeps, window: int) -> Floats:
    return np.abs(slopes(sweeps.time, sweeps.values[:, 0], window))


def _ranked(sweeps: Sweeps, figure: Callable[[Floats, Floats], Floats]) -> Floats:
    def ordered(tables: Sequence[Table]) -> Floats:
        every = np.concatenate([figure(time, values[:, 0]) for time, values in tables])
        return np.sort(every[~np.isnan(every)])

    every, own = sweeps.learn(ordered), figure(sweeps.time, sweeps.values[:, 0])
    middle = (every.searchsorted(own, "left") + every.searchsorted(own, "right")) / 2
    return np.asarray(divide(100 * middle, len(every)) + 0 * own)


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
    "drop sweeps where an analyte is negative", "positive({a})", _positive, "mask", range(1, 1000)
)
