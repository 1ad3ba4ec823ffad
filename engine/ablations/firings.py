"""When the laser was on, and which sweeps are blank, judged from one analyte's signal."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.arrays import Floats, Mask, median, median_of_three, robust_sd, runs

Rows = tuple[int, int]  # start and stop index of some sweeps

APPROACH = 3.0  # seconds before an ablation in which the signal may already be rising
WASHOUT = 10.0  # the least that the cell needs to empty
BRIDGE = 5.0  # a shorter gap is a flicker of one ablation, not the space between two
SHORTEST = 2.0
PULSE = 6.0  # the longest cleaning pulse
FEWEST_BLANK = 3  # sweeps


@dataclass(frozen=True)
class Firing:
    ablations: list[Rows]
    off: list[Rows]  # clear of every approach and washout
    smooth: Floats
    level: float  # of the blank


def otsu(values: Floats) -> float:
    """The threshold that leaves the most variance between the two classes."""
    ordered = np.sort(values)
    below = np.arange(1.0, len(ordered))
    sums = np.cumsum(ordered - ordered.sum() / len(ordered))[:-1]
    split = int(np.argmax(sums * sums / (below * (len(ordered) - below))))
    return float(ordered[split] + ordered[split + 1]) / 2


def find_firing(time: Floats, signal: Floats, one_count: float, step: float) -> Firing:
    smooth = median_of_three(signal)
    if (missing := np.isnan(smooth)).any():
        if missing.all():
            return Firing([], [], smooth, np.nan)
        smooth = np.interp(time, time[~missing], smooth[~missing])
    # The offset keeps the logarithm from setting a blank's zeros far apart from its ones.
    logs = np.log(np.maximum(smooth, 0) + max(3 * one_count, smooth.max() * 1e-5))
    on = logs > otsu(logs)
    level = float(median(smooth[~on]))
    noise = max(float(robust_sd(smooth[~on])), one_count / 2)
    if not on.any() or median(smooth[on]) - level < max(8 * noise, 0.5 * level):
        return Firing([], [(0, len(time))], smooth, level)
    quiet = smooth < level + max(4 * noise, 0.05 * level)
    bursts = [(a, b) for a, b in runs(on) if b - a > 1 or step >= SHORTEST]
    ablations = _bridged(_without_pulses(bursts, step), step, quiet, smooth - level)
    lasting = [(a, b) for a, b in ablations if (b - a) * step >= SHORTEST]
    return Firing(lasting, laser_off(bursts, step, quiet), smooth, level)


def _without_pulses(bursts: list[Rows], step: float) -> list[Rows]:
    """Drop what is brief beside its neighbour: a cleaning pulse, or a particle in the washout."""
    lengths = [0, *(stop - start for start, stop in bursts), 0]
    return [
        burst
        for burst, before, own, after in zip(
            bursts, lengths, lengths[1:], lengths[2:], strict=False
        )
        if own * step > PULSE or own > max(before, after) / 4
    ]


def _bridged(bursts: list[Rows], step: float, quiet: Mask, net: Floats) -> list[Rows]:
    joined = bursts[:1]
    gaps = sorted(start - stop for (_, stop), (start, _) in pairwise(bursts))
    usual_gap = gaps[len(gaps) // 2] if len(gaps) > 1 else np.inf
    for start, stop in bursts[1:]:
        first, last = joined[-1]
        gap, firing = start - last, (last - first) + (stop - start)
        flicker = gap * step < BRIDGE and gap < firing / 8
        brief = gap < firing / 8 or (gap < firing / 4 and gap < usual_gap / 3)
        dip = brief and gap * step < 2 * BRIDGE and not quiet[last:start].any()
        # A cell would have emptied by now, so the laser is firing at something else.
        weak = (gap * step >= BRIDGE or len(bursts) == 2) and net[last:start].min() > 0.04 * net[
            first:last
        ].max()
        if flicker or dip or (weak and gap < 2 * firing and not quiet[last:start].any()):
            joined[-1] = first, stop
        else:
            joined.append((start, stop))
    return joined


def laser_off(bursts: list[Rows], step: float, quiet: Mask) -> list[Rows]:
    """The stretches between bursts, from when the cell is empty until the next approach."""
    stretches = []
    ends = [0, *(stop for _, stop in bursts)]
    starts = [*(start for start, _ in bursts), len(quiet)]
    for end, start in zip(ends, starts, strict=True):
        first = end + int(WASHOUT / step) if end else 0
        last = start - max(1, round(APPROACH / step)) if start < len(quiet) else start
        calm = quiet[first : max(last, 0)].nonzero()[0]
        if len(calm) >= FEWEST_BLANK:
            stretches.append((first + int(calm[0]) * (end > 0), first + int(calm[-1]) + 1))
    return stretches
