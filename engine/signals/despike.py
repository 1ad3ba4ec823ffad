"""Three ways to replace spikes. Each takes and returns one analyte's intensities."""

from collections.abc import Iterable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.arrays import Floats, median
from engine.signals.noise import counting_sd, median_and_spread

COUNTING_SDS = 12  # latools' default
COUNTING_PASSES = 4  # latools' default; each pass only lowers a spike to a mean that includes it
WASHOUT_SDS = 5  # of counting noise, by which a fall may outrun the cell by chance
TAIL_FALL = 300  # a tail is fitted until it has fallen this many times; then noise takes over


def by_counting(values: Floats) -> Floats:
    """A sweep above m + 12·√m, with m the mean of it and its neighbours, becomes m.

    This is the noise despiker of latools (Branson et al. 2019).

    >>> by_counting(np.array([100.0, 100, 700, 100, 100])).round().tolist()
    [100.0, 100.0, 300.0, 100.0, 100.0]
    """
    values = values.copy()
    for _ in range(COUNTING_PASSES):
        mean = (values[:-2] + values[1:-1] + values[2:]) / 3
        high = values[1:-1] > mean + COUNTING_SDS * np.sqrt(np.maximum(mean, 0))
        if not high.any():
            break
        values[1:-1][high] = mean[high]
    return values


def by_washout(values: Floats, one_count: Floats, step: float, constant: float) -> Floats:
    """A peak or a trough that the cell could not have emptied from becomes its neighbours' mean.

    In one step a signal I falls at most to I·exp(−constant·step) (Branson et al. 2019).

    >>> by_washout(np.array([100.0, 100, 9000, 100, 100]), np.ones(1), 0.5, 1.0).tolist()
    [100.0, 100.0, 100.0, 100.0, 100.0]
    """
    values = values.copy()
    for peaks in (True, False):
        before, here, after = values[:-2], values[1:-1], values[2:]
        top, bottom = (here, after) if peaks else (before, here)
        least = top * np.exp(-constant * step) - WASHOUT_SDS * counting_sd(top, one_count)
        # It must stand alone: the edge of an ablation is no spike.
        far = np.abs(before - after) < np.abs(top - bottom) / 2
        alone = (bottom < least) & far
        here[alone] = ((before + after) / 2)[alone]
    return values


def washout_constant(tails: Iterable[Floats], step: float) -> float:
    """Per second, from net signals that start where the laser stops."""
    constants = []
    for tail in tails:
        fall = tail[: int(np.argmin(np.append(tail > tail[:1] / TAIL_FALL, False)))]
        if len(fall) > 1:
            constants.append(float(-median(np.diff(np.log(fall))) / step))
    return float(median(np.array(constants))) if constants else np.inf


def by_z_score(values: Floats, one_count: Floats, width: int = 11, most: float = 6.0) -> Floats:
    """A sweep too many robust SDs from the running median becomes that median."""
    values = values.copy()
    if len(values) <= width:
        return values
    for column, sweeps in enumerate(values.T):
        windows = sliding_window_view(np.pad(sweeps, width // 2, "reflect"), width).T
        middle, spread = median_and_spread(windows, one_count[column])
        astray = np.abs(sweeps - middle) > most * spread
        sweeps[astray] = middle[astray]
    return values
