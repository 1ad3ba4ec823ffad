"""When the laser was on, and which sweeps are blank, judged from one analyte's signal."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.arrays import Floats, Mask, median, median_of_three, robust_sd, runs

Rows = tuple[int, int]  # start and stop index of some sweeps

APPROACH = 3.0  # seconds before an ablation in which the signal may already be rising
WASHOUT = 10.0  # the least that the cell needs to empty
BRIDGE = 5.0  # a shorter gap is a flicker of one ablation, not the space between two
SHORTEST = 2.0  # seconds; anything briefer is a particle
PULSE = 6.0  # the longest cleaning pulse
FEWEST_BLANK = 3  # sweeps
ON_NOISES, ON_SHARE = 8.0, 0.5  # a firing exceeds the blank by so many SDs, and by this share
QUIET_NOISES, QUIET_SHARE = 4.0, 0.05  # the same for a sweep that is still blank
PULSE_SHARE = 1 / 4  # of its neighbour's length; what is shorter is no ablation of its own
FLICKER_SHARE = 1 / 8  # of the firing around it; a shorter gap is a dip
WASHED_OUT = 0.04  # of the peak, which an empty cell is well under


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
    if not on.any() or median(smooth[on]) - level < max(ON_NOISES * noise, ON_SHARE * level):
        return Firing([], [(0, len(time))], smooth, level)
    quiet = smooth < level + max(QUIET_NOISES * noise, QUIET_SHARE * level)
    bursts = [(a, b) for a, b in runs(on) if b - a > 1 or step >= SHORTEST]
    ablations = _bridged(_without_pulses(bursts, step), step, quiet, smooth - level)
    lasting = [(a, b) for a, b in ablations if (b - a) * step >= SHORTEST]
    return Firing(lasting, laser_off(bursts, step, quiet), smooth, level)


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
            washed_out = first + int(calm[0]) if end else first
            stretches.append((washed_out, first + int(calm[-1]) + 1))
    return stretches
