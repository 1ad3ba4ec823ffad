"""How far each sweep stands above the gas blank, judged from all analytes at once."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Mask, median, median_of_three, runs
from engine.session import Analysis

SPARE_COUNTS = 3  # added to a blank, so that one of zeros does not make a single count a firing
SPARE_SHARE = 1e-4  # of an analyte's mean, for the same end where a count's size is unknown
QUIETEST_SHARE = 0.02  # of the sweeps, and at least three, are taken for blank at first
NOISES = 4.0  # a sweep this many SDs above the blank has a contrast of 2
WANDER = 0.1  # of the blank, by which it moves within a file whatever its noise
LEAST_RISE = 0.5  # in blanks, summed over the analytes; less is never told from noise
SLOW_SWEEP = 1.0  # seconds; from here on, the pause between two firings can be a single sweep
MOST_DROPOUTS = 0.05  # of the sweeps; more zeros than that are the blank itself
LIVE_COUNTS = 30  # a blank of so many counts a sweep never gives none by chance
HOST_RISE = 1.5  # in its own blanks; no high blank wanders so far in a file
PLAIN = 30.0  # blanks; an analyte with a higher mean stands out of any sum
HOST_CONTRAST = 100.0  # at the host's full signal, so that the last hundredth of it is washout


@dataclass(frozen=True, eq=False)
class Contrast:
    """A figure per sweep: 1 on the blank, and under 2 within its noise."""

    values: Floats  # without one-sweep spikes
    lows: Floats  # the same, but with one-sweep pauses where sweeps are slow
    blank: Floats  # per analyte
    weights: Floats  # the contrast that one unit of each analyte's net signal adds


def contrast_of(trace: Analysis, column: int | None = None, gas: Floats | None = None) -> Contrast:
    """Each analyte's net signal, counted in its own blanks, and summed.

    The blank is that of the trace's quietest sweeps, unless `gas` gives one. With `column`, that
    analyte alone counts.
    """
    sweeps = _without_gaps(trace)
    means = np.abs(sweeps.sum(axis=0)) / len(sweeps)
    spare = np.maximum(SPARE_COUNTS * trace.one_count, SPARE_SHARE * means)
    counted = np.ones(len(spare)) if column is None else np.eye(len(spare))[column]
    if gas is None:
        quiet = sweeps[_quiet(sweeps, counted / (means + spare), counted, spare)]
    else:
        quiet = np.nan_to_num(gas)[None, :]
    blank = quiet.sum(axis=0) / len(quiet)
    weights = counted / (np.abs(blank) + spare)
    at_rest = float(blank @ weights)
    # The mean deviation, as a sparse blank has no median one; it is 0.8 SD for normal noise.
    noise = float(np.abs(quiet @ weights - at_rest).sum()) / len(quiet) / 0.8
    unit = max(NOISES * noise, WANDER * at_rest, LEAST_RISE)
    rough = np.maximum(1 + (sweeps @ weights - at_rest) / unit, 1)
    may_be_host = (counted > 0) & (blank > LIVE_COUNTS * trace.one_count) & (means < PLAIN * blank)
    if may_be_host.any():
        host = int(np.where(may_be_host, means - blank, -np.inf).argmax())
        rough = np.maximum(rough, _host_contrast(sweeps[:, host], blank[host]))
    values = median_of_three(rough)
    lows = np.minimum(values, rough) if trace.step >= SLOW_SWEEP else values
    return Contrast(values, lows, blank, weights / unit)


def _host_contrast(signal: Floats, blank: float) -> Floats:
    """Pure quartz raises silicon alone, to a few blanks, which the other analytes' noise hides."""
    net, place = signal - blank, len(signal) * 9 // 10
    top = np.partition(net, place)[place]
    if top < HOST_RISE * blank:
        return np.ones(len(signal))
    contrast: Floats = 1 + HOST_CONTRAST * (net - LEAST_RISE * blank) / top
    return contrast


def _quiet(sweeps: Floats, rough_weights: Floats, counted: Floats, spare: Floats) -> Mask:
    """The quietest few sweeps, and all that are within their noise of them."""
    few = min(max(int(QUIETEST_SHARE * len(sweeps)), 3), len(sweeps))
    roughly = np.argpartition(median_of_three(sweeps @ rough_weights), few - 1)[:few]
    # Their least, as the end of a washout is among them where another analyte's noise hides it.
    total = sweeps @ (counted / (np.abs(sweeps[roughly].min(axis=0)) + spare))
    smooth = median_of_three(total)
    quietest = np.argpartition(smooth, few - 1)[:few]
    floor = float(median(smooth[quietest]))
    # On a firing's flank the step to the next sweep is no noise, hence the cap.
    step = min(float(median(np.abs(total[quietest] - total[quietest - 1]))), abs(floor) + 1)
    margin = max(NOISES * step, 2 * WANDER * abs(floor), LEAST_RISE)
    quiet = (smooth <= floor + margin) & (total <= floor + 3 * margin)
    return quiet if quiet.any() else smooth <= floor


def _without_gaps(trace: Analysis) -> Floats:
    """Missing cells, and sweeps in which the detector gave nothing, take their neighbours'."""
    sweeps = trace.intensity
    counts = sweeps @ (1 / trace.one_count)
    if counts.min() > 0:  # false if any is missing
        return sweeps
    sweeps = sweeps.copy()
    rows = np.arange(len(sweeps))
    if np.isnan(counts).any():
        for values in sweeps.T:
            present = ~np.isnan(values)
            values[:] = np.interp(rows, rows[present], values[present]) if present.any() else 0
    dead = ~sweeps.any(axis=1)
    counts = sweeps @ (1 / trace.one_count)
    if 0 < dead.sum() <= MOST_DROPOUTS * len(sweeps) and counts[~dead].min() > LIVE_COUNTS:
        for start, stop in runs(np.asarray(dead)):
            neighbours = [row for row in (start - 1, stop) if 0 <= row < len(sweeps)]
            sweeps[start:stop] = sweeps[neighbours].min(axis=0)
    return sweeps
