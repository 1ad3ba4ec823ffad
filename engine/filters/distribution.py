"""Tell the populations of one analyte apart by the valleys between them."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats, robust_sd, runs
from engine.filters.base import OVER, Filter, Sweeps, Table

BINS = 256


def density(values: Floats) -> tuple[Floats, Floats]:
    """A Gaussian kernel density on a grid, with Scott's bandwidth from a robust spread."""
    width = float(robust_sd(values) or values.std() or 1) * len(values) ** -0.2
    low, high = np.percentile(values, (0.5, 99.5)) + np.array([-3, 3]) * width
    counts, edges = np.histogram(
        values, BINS, (low, max(high, np.nextafter(low, np.inf) + abs(low) * 1e-9))
    )
    grid = (edges[1:] + edges[:-1]) / 2
    return grid, np.exp(-0.5 * ((grid[:, None] - grid) / width) ** 2) @ counts


def _valleys(values: Floats) -> Floats:
    """Only those that fall to under half of the peaks, and have some sweeps, on both sides."""
    if len(values) < 5:
        return values[:0]
    grid, height = density(values)
    rim = np.minimum(np.maximum.accumulate(height), np.maximum.accumulate(height[::-1])[::-1])
    below = np.sort(values).searchsorted(grid) / len(values)
    low = (height < rim / 2) & (below > 0.03) & (below < 0.97)
    return np.array([grid[start + height[start:stop].argmin()] for start, stop in runs(low)])


def _population(sweeps: Sweeps, scale: str) -> Floats:
    def scaled(values: Floats) -> Floats:
        return np.log(np.where(values > 0, values, np.nan)) if scale == "log" else values

    def valleys(tables: Sequence[Table]) -> Floats:
        every = scaled(np.concatenate([values[:, 0] for _, values in tables]))
        return _valleys(every[~np.isnan(every)])

    own = sweeps.values[:, 0]
    return np.asarray(
        1 + sweeps.learn(valleys).searchsorted(np.nan_to_num(scaled(own), nan=-np.inf)) + 0 * own
    )


DISTRIBUTION = Filter(
    "which of an analyte's populations a sweep is in, from the lowest",
    "distribution({a}) == 1",
    _population,
    "figure",
    options={"scale": ("linear", "log"), "over": OVER},
)
