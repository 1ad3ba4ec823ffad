"""The longest stretch in which some analytes are both low and steady."""

import numpy as np

from engine import arrays
from engine.arrays import Floats, Mask
from engine.filters.base import Filter, Sweeps
from engine.filters.distribution import density

MOST_EDGES = 400  # a longer ablation is searched in coarser steps


def _threshold(figures: Floats, rule: str) -> float:
    if rule in ("median", "mean"):
        return float(np.median(figures) if rule == "median" else figures.mean())
    grid, height = density(figures[:: len(figures) // 20_000 + 1])
    peaks = (
        (height >= np.roll(height, 1))
        & (height >= np.roll(height, -1))
        & (height > height.max() / 4)
    )
    peak = int(height.argmax() if rule == "highest_peak" else peaks.argmax())
    # The peak's own upper flank belongs to the same material.
    return float(grid[peak + int((height[peak:] < height[peak] / 2).argmax())])


def _optimise(sweeps: Sweeps, min_points: int, aim: str, threshold: str) -> Mask:
    """The mean and SD of every stretch come from running sums, at no cost per sweep."""
    keep, rows = (
        np.zeros(len(sweeps.time), bool),
        np.flatnonzero(~np.isnan(sweeps.values).any(axis=1)),
    )
    values = sweeps.values[rows] * (1 if aim == "minimise" else -1)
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
        best = int((n[:, 0] * good).argmax())
        keep[rows[start[best] : stop[best]]] = True
    return keep


OPTIMISE = Filter(
    "the longest stretch that is low and steady",
    "optimise({a}, min_points=5)",
    _optimise,
    "mask",
    range(1, 1000),
    {
        "min_points": 5,
        "aim": ("minimise", "maximise"),
        "threshold": ("first_peak", "highest_peak", "median", "mean"),
    },
)
