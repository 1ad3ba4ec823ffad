"""Tell the populations of one analyte apart by the valleys between them."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats, robust_sd, runs
from engine.filters.base import OVER, Filter, Sweeps, Table

BINS = 256
GRID_PERCENTILES = (0.5, 99.5)  # a lone spike must not stretch the grid
MARGIN = 3  # bandwidths, beyond which a kernel is all but zero
FEWEST_SWEEPS = 5  # fewer cannot show two populations
VALLEY = 0.5  # of the peaks beside it; a shallower dip may be noise
SMALLEST_SHARE = 0.03  # of the sweeps; fewer are outliers, not a population


def density(values: Floats) -> tuple[Floats, Floats]:
    """A Gaussian kernel density on a grid, with Scott's bandwidth from a robust spread.

        height(x) = Σ exp(−((x − value) / h)² / 2)        h = SD · n^(−1/5)

    Scott (1992), Multivariate Density Estimation. The values are binned first, for speed.

    >>> grid, height = density(np.array([4.0, 5.0, 5.0, 5.0, 6.0]))
    >>> round(float(grid[height.argmax()]), 1)
    5.0
    """
    width = float(robust_sd(values) or values.std() or 1) * len(values) ** -0.2
    low, high = np.percentile(values, GRID_PERCENTILES) + np.array([-MARGIN, MARGIN]) * width
    counts, edges = np.histogram(
        values, BINS, (low, max(high, np.nextafter(low, np.inf) + abs(low) * 1e-9))
    )
    grid = (edges[1:] + edges[:-1]) / 2
    return grid, np.exp(-0.5 * ((grid[:, None] - grid) / width) ** 2) @ counts


def _valleys(values: Floats) -> Floats:
    """Only those that fall to under half of the peaks, and have some sweeps, on both sides."""
    if len(values) < FEWEST_SWEEPS:
        return values[:0]
    grid, height = density(values)
    rim = np.minimum(np.maximum.accumulate(height), np.maximum.accumulate(height[::-1])[::-1])
    below = np.sort(values).searchsorted(grid) / len(values)
    low = (height < rim * VALLEY) & (below > SMALLEST_SHARE) & (below < 1 - SMALLEST_SHARE)
    return np.array([grid[start + height[start:stop].argmin()] for start, stop in runs(low)])


def _population(sweeps: Sweeps, scale: str) -> Floats:
    def scaled(values: Floats) -> Floats:
        return np.log(np.where(values > 0, values, np.nan)) if scale == "log" else values

    def valleys(tables: Sequence[Table]) -> Floats:
        every = scaled(np.concatenate([values[:, 0] for _, values in tables]))
        return _valleys(every[~np.isnan(every)])

    levels = sweeps.values[:, 0]
    # What has no logarithm belongs to the lowest population.
    valleys_below = sweeps.learn(valleys).searchsorted(np.nan_to_num(scaled(levels), nan=-np.inf))
    return np.where(np.isfinite(levels), 1 + valleys_below, np.nan)


DISTRIBUTION = Filter(
    "a sweep's population of an analyte; 1 is the lowest",
    "distribution({a}) == 1",
    _population,
    "figure",
    options={"scale": ("linear", "log"), "over": OVER},
)
