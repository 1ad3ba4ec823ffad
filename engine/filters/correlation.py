"""Drop the stretches in which two analytes rise and fall together, as in a contaminant."""

import numpy as np

from engine.arrays import Mask, divide, running_mean
from engine.filters.base import Filter, Sweeps

NARROWEST = 4  # sweeps; fewer lie near a line by chance too often to test


def _uncorrelated(sweeps: Sweeps, window: int, r: float, p: float) -> Mask:
    """Drop a sweep if, over the n around it, Pearson's |R| exceeds r with a p-value under p.

        R² = cov(x, y)² / (var(x)·var(y))        p-value = I(1 − R²; (n − 2)/2, 1/2)

    I is the regularised incomplete beta function, which gives Student's two-sided test.
    After latools' correlation filter (Branson et al. 2019).

    >>> time = np.arange(8.0)
    >>> sweeps = Sweeps(time, np.c_[time, 2 * time], np.ones(8, bool), lambda train: None)
    >>> int(_uncorrelated(sweeps, window=5, r=0.9, p=0.05).sum())
    0
    """
    from scipy.special import betainc

    width = max(window, NARROWEST)
    partner_present = np.isfinite(sweeps.values[:, ::-1])
    x, y = np.where(partner_present, sweeps.values, np.nan).T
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
