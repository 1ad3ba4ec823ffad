"""The signal window of one ablation, from the internal standard's net signal."""

import numpy as np

from engine.arrays import Floats, median
from engine.reduction.laser import Rows


def plateau(net: Floats) -> Rows:
    """From the first to the last sweep that reaches half the median, less one at each end."""
    strong = (net >= median(net) / 2).nonzero()[0]
    if not len(strong):
        return 0, len(net)
    start, stop = int(strong[0]), int(strong[-1]) + 1
    return (start + 1, stop - 1) if stop - start > 4 else (start, stop)


def settling(net: Floats) -> int:
    """How many sweeps a plateau takes to join its own trend: the rise and the overshoot."""
    quarter = len(net) // 4
    if quarter < 2:
        return 0
    early, late = median(net[quarter : 2 * quarter]), median(net[2 * quarter : 3 * quarter])
    if not (early > 0 and late > 0):
        return 0
    trend = early * (early / late) ** (1.5 - np.arange(quarter) / quarter)
    astray = np.abs(net[:quarter] / trend - 1) > 0.12
    settled = (~astray[:-1] & ~astray[1:]).nonzero()[0]
    return int(settled[0]) if len(settled) else quarter
