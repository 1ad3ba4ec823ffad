"""Drop the stretches in which two analytes rise and fall together, as in a contaminant."""

import numpy as np

from engine.arrays import Mask, divide, running_mean
from engine.filters.base import Filter, Sweeps


def _uncorrelated(sweeps: Sweeps, window: int, r: float, p: float) -> Mask:
    from scipy.special import betainc

    width = max(window, 4)
    x, y = (sweeps.values + 0 * sweeps.values[:, ::-1]).T
    mean_x, mean_y = running_mean(x, width), running_mean(y, width)
    covariance = running_mean(x * y, width) - mean_x * mean_y
    variances = (running_mean(x * x, width) - mean_x**2) * (running_mean(y * y, width) - mean_y**2)
    squared = np.clip(divide(covariance**2, variances), 0, 1)
    n = np.convolve(~np.isnan(x), np.ones(width))[(width - 1) // 2 :][: len(x)]
    chance = betainc(np.maximum(n - 2, 1) / 2, 0.5, 1 - squared)
    return np.asarray(~((squared > r * r) & (chance < p)))


CORRELATION = Filter(
    "drop stretches in which two analytes correlate",
    "correlation({a}, {b}, window=15, r=0.9)",
    _uncorrelated,
    "mask",
    range(2, 3),
    {"window": 15, "r": 0.9, "p": 0.05},
)
