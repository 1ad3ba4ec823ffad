"""The longest stretch in which some analytes are both low and steady."""

import numpy as np

from engine import arrays
from engine.arrays import Floats, Mask
from engine.filters.base import ONE_OR_MORE, Filter, Sweeps
from engine.filters.distribution import density

MOST_EDGES = 400  # a longer ablation is searched in coarser steps
MOST_FIGURES = 20_000  # enough to draw their density; more would only cost time
LOWEST_PEAK = 0.25  # of the highest; a lower bump in the density is a few stray stretches


def _threshold(figures: Floats, rule: str) -> float:
    if rule in ("median", "mean"):
        return float(np.median(figures) if rule == "median" else figures.mean())
    grid, height = density(figures[:: len(figures) // MOST_FIGURES + 1])
    peaks = (
        (height >= np.roll(height, 1))
        & (height >= np.roll(height, -1))
        & (height > height.max() * LOWEST_PEAK)
    )
    peak = int(height.argmax() if rule == "highest_peak" else peaks.argmax())
    # The peak's own upper flank belongs to the same material.
    return float(grid[peak + int((height[peak:] < height[peak] / 2).argmax())])


def _optimise(sweeps: Sweeps, min_points: int, aim: str, threshold: str) -> Mask:
    """The longest stretch whose level and spread are both within their thresholds.

        z = (value − mean) / SD        level = mean(z)        spread = SD₀(z)

    Both are averaged over the analytes. After latools' signal optimiser (Branson et al. 2019).
    The mean and SD of every stretch come from running sums, at no cost per sweep.

    >>> values = np.array([[90.0], [80.0], [1.0], [1.0], [1.0], [1.0]])
    >>> sweeps = Sweeps(np.arange(6.0), values, np.ones(6, bool), lambda train: None)
    >>> _optimise(sweeps, min_points=3, aim="minimise", threshold="mean").tolist()
    [False, False, True, True, True, True]
    """
    keep = np.zeros(len(sweeps.time), bool)
    rows = np.flatnonzero(~np.isnan(sweeps.values).any(axis=1))
    values = sweeps.values[rows] if aim == "minimise" else -sweeps.values[rows]
    scores = np.nan_to_num(arrays.divide(values - arrays.mean(values), arrays.sd(values)))
    edges = np.unique(np.linspace(0, len(rows), MOST_EDGES).round().astype(int))
    start, stop = (edges[side] for side in np.triu_indices(len(edges), 1))
    long_enough = stop - start >= max(min_points, 2)
    start, stop = start[long_enough], stop[long_enough]
    if not len(start):
        return keep
    sums, squares, n = (
        arrays.running_sum(scores),
        arrays.running_sum(scores**2),
        (stop - start)[:, None],
    )
    means = (sums[stop] - sums[start]) / n
    spread = np.sqrt(np.maximum((squares[stop] - squares[start]) / n - means**2, 0)).mean(axis=1)
    level = means.mean(axis=1)
    good = (level <= _threshold(level, threshold)) & (spread <= _threshold(spread, threshold))
    if good.any():
        best = int(np.where(good, stop - start, 0).argmax())
        keep[rows[start[best] : stop[best]]] = True
    return keep


OPTIMISE = Filter(
    "the longest stretch that is low and steady",
    "optimise({a}, min_points=5)",
    _optimise,
    "mask",
    ONE_OR_MORE,
    {
        "min_points": 5,
        "aim": ("minimise", "maximise"),
        "threshold": ("first_peak", "highest_peak", "median", "mean"),
    },
)
