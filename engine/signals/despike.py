"""Three ways to replace spikes. Each takes and returns one analyte's intensities."""

from collections.abc import Iterable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.arrays import Floats, median


def by_counting(values: Floats) -> Floats:
    """A sweep above m + 12·√m, with m the mean of it and its neighbours, becomes m.

    >>> by_counting(np.array([100.0, 100, 700, 100, 100])).round().tolist()
    [100.0, 100.0, 300.0, 100.0, 100.0]
    """
    values = values.copy()
    for _ in range(4):
        mean = (values[:-2] + values[1:-1] + values[2:]) / 3
        high = values[1:-1] > mean + 12 * np.sqrt(np.maximum(mean, 0))
        if not high.any():
            break
        values[1:-1][high] = mean[high]
    return values


def by_washout(values: Floats, one_count: Floats, step: float, constant: float) -> Floats:
    """A peak or a trough that the cell could not have emptied from becomes its neighbours' mean."""
    values = values.copy()
    for peaks in (True, False):
        before, here, after = values[:-2], values[1:-1], values[2:]
        top, bottom = (here, after) if peaks else (before, here)
        least = top * np.exp(-constant * step) - 5 * np.sqrt(one_count * (np.abs(top) + one_count))
        # It must stand alone: the edge of an ablation is no spike.
        far = np.abs(before - after) < np.abs(top - bottom) / 2
        alone = (bottom < least) & far
        here[alone] = ((before + after) / 2)[alone]
    return values


def washout_constant(tails: Iterable[Floats], step: float) -> float:
    """Per second, from net signals that start where the laser stops."""
    constants = []
    for tail in tails:
        fall = tail[: int(np.argmin(np.append(tail > tail[:1] / 300, False)))]
        if len(fall) > 1:
            constants.append(float(-median(np.diff(np.log(fall))) / step))
    return float(median(np.array(constants))) if constants else np.inf


def by_z_score(values: Floats, one_count: Floats, width: int = 11, most: float = 6.0) -> Floats:
    """A sweep too many robust SDs from the running median becomes that median."""
    values = values.copy()
    for column, own in enumerate(values.T if len(values) > width else ()):
        windows = sliding_window_view(np.pad(own, width // 2, "reflect"), width).T
        middle, unit = median(windows), one_count[column]
        spread = np.maximum(
            1.4826 * median(np.abs(windows - middle)), np.sqrt(unit * (np.abs(middle) + unit))
        )
        astray = np.abs(own - middle) > most * spread
        own[astray] = middle[astray]
    return values
