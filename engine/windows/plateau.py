"""The signal window of one ablation, from the internal standard's net signal."""

import numpy as np

from engine.ablations.firings import Rows
from engine.arrays import Floats, median, running_mean, runs

TAIL = 400  # sweeps after an ablation in which its washout is looked for
OVERSHOOT = 1.4  # times the median
THROUGH = 1 / 3  # of what down-hole decay alone would leave
MOST_DECAY = 2.0  # the logarithm of the fall that is put down to the hole's depth
SETTLED = 0.12  # a sweep this near the plateau's trend is within the usual flicker
WASHED_OUT = 0.04  # of the plateau


def plateau(net: Floats) -> Rows:
    """From the first to the last sweep that reaches half the median, less one at each end."""
    strong = (net >= median(net) / 2).nonzero()[0]
    if not len(strong):
        return 0, len(net)
    start, stop = int(strong[0]), int(strong[-1]) + 1
    return (start + 1, stop - 1) if stop - start > 4 else (start, stop)


def decay(net: Floats) -> float:
    """The fall of a plateau's logarithm per sweep, between its second and third quarter."""
    quarter = len(net) // 4
    early, late = median(net[quarter : 2 * quarter]), median(net[2 * quarter : 3 * quarter])
    return float(np.log(early / late) / quarter) if early > 0 and late > 0 else 0.0


def settling(net: Floats, fall: float) -> int:
    """How many sweeps a plateau spends rising and overshooting; at most a quarter."""
    quarter = len(net) // 4
    if quarter < 2:
        return 0
    trend = median(net[quarter : 2 * quarter]) * np.exp(fall * (1.5 * quarter - np.arange(quarter)))
    # Even where it follows the decay, the bright start of a pit gives other ratios than the rest.
    overshoots = net[:quarter] > OVERSHOOT * median(net)
    astray = overshoots | (np.abs(net[:quarter] - trend) > SETTLED * trend)
    settled = (~astray[:-1] & ~astray[1:]).nonzero()[0]
    return int(settled[0]) if len(settled) else quarter


def burn_through(net: Floats, fall: float, width: int) -> int:
    """The sweep at which the signal first stays far under its best, as the grain is gone.

    `fall` is the decay that reference materials show, and `width` that of the smoothing.
    """
    most_gain = np.exp(min(max(fall, 0) * len(net), MOST_DECAY))
    if len(net) and net.min() > THROUGH * most_gain * net.max() > 0:  # it never comes near
        return len(net)
    level = running_mean(net, width) * np.exp(
        np.minimum(max(fall, 0) * np.arange(len(net)), MOST_DECAY)
    )
    peak = int(level[: len(level) // 2 + 1].argmax())
    gone = (
        a
        for a, b in runs(level < THROUGH * level[peak])
        if a > peak and (b - a > width or b == len(net))
    )
    return next(gone, len(net))


def tail(net: Floats, start: int, stop: int) -> int:
    """How many sweeps after a plateau the signal needs to wash out."""
    washed_out = (~(net[stop:] > WASHED_OUT * median(net[start:stop]))).nonzero()[0]
    return int(washed_out[0]) if len(washed_out) else len(net[stop:])
