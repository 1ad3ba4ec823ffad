"""How far sweeps scatter by chance: the yardstick against which a spike is judged."""

import numpy as np

from engine.arrays import SD_PER_MAD, Floats, median


def counting_sd(intensity: Floats, one_count: Floats) -> Floats:
    """Poisson noise in the intensity's unit: √(N + 1) counts, so that it is never zero.

    >>> counting_sd(np.array([0.0, 9900.0]), np.array([100.0, 100.0])).tolist()
    [100.0, 1000.0]
    """
    return np.asarray(np.sqrt(one_count * (np.abs(intensity) + one_count)))


def median_and_spread(sweeps: Floats, one_count: Floats) -> tuple[Floats, Floats]:
    """Per column, the median and the robust SD about it.

    Counting noise is the floor: a sparse blank has no spread, yet its counts are real.
    """
    middle = median(sweeps)
    robust_sd = SD_PER_MAD * median(np.abs(sweeps - middle))
    return middle, np.maximum(robust_sd, counting_sd(middle, one_count))
