"""The firings that the first release found, and numbered its decisions by. Never improve it."""

from itertools import pairwise

import numpy as np

from engine.arrays import Floats, Mask, Span, mean, median, median_of_three, robust_sd, runs
from engine.references.analytes import find_analyte
from engine.session import Analysis

Rows = tuple[int, int]  # start and stop index of some sweeps

BRIDGE = 5.0  # a shorter gap is a flicker of one ablation, not the space between two
SHORTEST = 2.0  # seconds; anything briefer is a particle
PULSE = 6.0  # the longest cleaning pulse
ON_NOISES, ON_SHARE = 8.0, 0.5  # a firing exceeds the blank by so many SDs, and by this share
QUIET_NOISES, QUIET_SHARE = 4.0, 0.05  # the same for a sweep that is still blank
PULSE_SHARE = 1 / 4  # of its neighbour's length; what is shorter is no ablation of its own
FLICKER_SHARE = 1 / 8  # of the firing around it; a shorter gap is a dip
WASHED_OUT = 0.04  # of the peak, which an empty cell is well under


def firings_in(trace: Analysis, analyte: str) -> tuple[Span, ...]:
    """Judged from one analyte, or from the geometric mean of "all"."""
    if analyte == "all":
        signal = np.exp(mean(np.log(np.maximum(trace.intensity, 0) + 3 * trace.one_count).T))
        one_count = float(np.fmin.reduce(signal)) / 20
    else:
        column = trace.analytes.index(find_analyte(analyte, trace.analytes))
        signal, one_count = trace.intensity[:, column], float(trace.one_count[column])
    return tuple(trace.between(*rows) for rows in _fired(trace.time, signal, one_count, trace.step))


def _otsu(values: Floats) -> float:
    """The threshold that leaves the most variance between the two classes."""
    ordered = np.sort(values)
    below = np.arange(1.0, len(ordered))
    sums = np.cumsum(ordered - ordered.sum() / len(ordered))[:-1]
    split = int(np.argmax(sums * sums / (below * (len(ordered) - below))))
    return float(ordered[split] + ordered[split + 1]) / 2


def _fired(time: Floats, signal: Floats, one_count: float, step: float) -> list[Rows]:
    smooth = median_of_three(signal)
    if (missing := np.isnan(smooth)).any():
        if missing.all():
            return []
        smooth = np.interp(time, time[~missing], smooth[~missing])
    # The offset keeps the logarithm from setting a blank's zeros far apart from its ones.
    logs = np.log(np.maximum(smooth, 0) + max(3 * one_count, smooth.max() * 1e-5))
    on = logs > _otsu(logs)
    level = float(median(smooth[~on]))
    noise = max(float(robust_sd(smooth[~on])), one_count / 2)
    if not on.any() or median(smooth[on]) - level < max(ON_NOISES * noise, ON_SHARE * level):
        return []
    quiet = smooth < level + max(QUIET_NOISES * noise, QUIET_SHARE * level)
    bursts = [(a, b) for a, b in runs(on) if b - a > 1 or step >= SHORTEST]
    ablations = _bridged(_without_pulses(bursts, step), step, quiet, smooth - level)
    return [(a, b) for a, b in ablations if (b - a) * step >= SHORTEST]


def _without_pulses(bursts: list[Rows], step: float) -> list[Rows]:
    """Drop what is brief beside its neighbour: a cleaning pulse, or a particle in the washout."""
    lengths = [0, *(stop - start for start, stop in bursts), 0]
    return [
        burst
        for burst, before, length, after in zip(
            bursts, lengths, lengths[1:], lengths[2:], strict=False
        )
        if length * step > PULSE or length > PULSE_SHARE * max(before, after)
    ]


def _bridged(bursts: list[Rows], step: float, quiet: Mask, net: Floats) -> list[Rows]:
    joined = bursts[:1]
    gaps = sorted(start - stop for (_, stop), (start, _) in pairwise(bursts))
    usual_gap = gaps[len(gaps) // 2] if len(gaps) > 1 else np.inf
    for start, stop in bursts[1:]:
        first, last = joined[-1]
        gap, firing = start - last, (last - first) + (stop - start)
        flicker = gap * step < BRIDGE and gap < FLICKER_SHARE * firing
        brief = gap < FLICKER_SHARE * firing or (gap < firing / 4 and gap < usual_gap / 3)
        dip = brief and gap * step < 2 * BRIDGE and not quiet[last:start].any()
        # A cell would have emptied by now, so the laser is firing at something else.
        weak = (gap * step >= BRIDGE or len(bursts) == 2) and net[
            last:start
        ].min() > WASHED_OUT * net[first:last].max()
        if flicker or dip or (weak and gap < 2 * firing and not quiet[last:start].any()):
            joined[-1] = first, stop
        else:
            joined.append((start, stop))
    return joined
