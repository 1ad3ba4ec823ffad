"""How much later than the log says a raster's signal comes."""

from collections.abc import Callable

import numpy as np

from engine.arrays import Floats, Mask
from engine.session import Analysis

REACH = 10.0  # seconds; how far off the alignment of a whole log may be
EDGE_SWEEPS = 4  # on either side of a line's start; enough to span a fast cell's rise
FEWEST_FOR_DRIFT = 20  # lines; each half of them gives a delay
MOST_COMPARED = 60  # pairs of lines; more only cost time
LEAST_LIKENESS = 0.5  # the correlation of neighbours; a featureless sample gives less
LEAST_GAIN = 0.02  # of that correlation, for which the lines' edges are overruled
Integral = Callable[[Floats], Floats]


def strength_of(trace: Analysis) -> Floats:
    """One figure a sweep. The root keeps a bright inclusion from outweighing the rest."""
    total = np.zeros(len(trace.time))
    for column in trace.intensity.T:
        total += np.sqrt(np.fmax(column, 0))
    return total


def estimate(trace: Analysis, starts: Floats, ends: Floats, backward: Mask) -> Floats:
    """The delay of each line, which changes steadily if the two clocks drift apart.

    The whole pattern of lines is fitted first. Their starts refine it, as they have no washout.
    """
    strength, step = strength_of(trace), trace.step
    running = np.concatenate(([0], np.cumsum(strength)))
    edges = np.append(trace.time, trace.time[-1] + step) - step / 2

    def integral(time: Floats) -> Floats:
        return np.asarray(np.interp(time, edges, running))

    tries = np.arange(-REACH, REACH, max(step / 2, 0.01))
    inside = [(integral(ends + d) - integral(starts + d)).sum() for d in tries]
    rough = float(tries[np.argmax(inside)])
    period = float(np.median(np.diff(starts)))
    reach = max(min(period / 3, 1.0), step)
    lines = np.column_stack((starts, ends))
    delays: Floats = np.full(len(starts), _by_edges(integral, lines, rough, reach, step))
    if len(starts) >= FEWEST_FOR_DRIFT:
        early, late = np.array_split(lines, 2)
        first, last = (_by_edges(integral, h, delays[0], reach, step) for h in (early, late))
        if abs(last - first) > step:  # less is within what sweeps can resolve
            delays = first + (last - first) * (starts - early.mean()) / (late.mean() - early.mean())
    turns = np.flatnonzero(backward[1:] != backward[:-1]).tolist()
    return delays + _by_neighbours(trace, strength, starts + delays, ends + delays, turns)


def _by_edges(integral: Integral, lines: Floats, near: float, reach: float, step: float) -> float:
    gap = float(np.median(lines[1:, 0] - lines[:-1, 1]))
    width = max(min(EDGE_SWEEPS * step, gap), step)
    tries = near + np.arange(-reach, reach, max(step / 8, 0.002))
    rises = [
        (integral(at + width) - 2 * integral(at) + integral(at - width)).sum()
        for at in (lines[:, 0] + delay for delay in tries)
    ]
    return float(tries[np.argmax(rises)])


def _by_neighbours(
    trace: Analysis, strength: Floats, starts: Floats, ends: Floats, turns: list[int]
) -> float:
    """A wrong delay moves lines of opposite direction apart, so that they look less alike."""
    lengths = ends - starts
    pairs = [n for n in turns if abs(lengths[n] - lengths[n + 1]) < trace.step]
    pairs = pairs[:: len(pairs) // MOST_COMPARED + 1]
    if not pairs:
        return 0.0
    reach = min(float(np.median(lengths)) / 8, 1.0)
    along = [np.arange(reach, lengths[n] - reach, trace.step / 2) for n in pairs]
    forth = np.concatenate([starts[n] + t for n, t in zip(pairs, along, strict=True)])
    back = np.concatenate([ends[n + 1] - t for n, t in zip(pairs, along, strict=True)])
    if len(forth) < MOST_COMPARED:
        return 0.0
    tries = np.linspace(-reach, reach, 81)
    with np.errstate(all="ignore"):
        likeness = np.nan_to_num(
            [
                np.corrcoef([np.interp(t + d, trace.time, strength) for t in (forth, back)])[0, 1]
                for d in tries
            ]
        )
    needed = max(LEAST_LIKENESS, likeness[len(tries) // 2] + LEAST_GAIN)
    return float(tries[likeness.argmax()]) if likeness.max() > needed else 0.0
