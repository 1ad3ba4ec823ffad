"""How much later than the log says a raster's signal comes."""

from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np

from engine.arrays import Floats, Span
from engine.maps.edges import Strength, cutoff, onset
from engine.session import Analysis

REACH = 10.0  # seconds; how far off the alignment of a whole log may be
SWEEPS_AT_ONCE = 20_000  # keeps the work within the processor's cache
AS_GOOD = 0.1  # of one line's signal; fits that differ by less are alike
SPOT_MARGIN = 1.0  # seconds around a spot, for its washout and the alignment's error
SHORTEST_PAUSE = 1.5  # sweeps; a shorter one shows no edge
LINES_IN_BLOCK, MOST_BLOCKS, FEWEST_BLOCKS = 4, 12, 4  # each block gives a delay, for the drift
MOST_IN_BLOCK = 100  # lines; more only cost time
STEADY = 0.7  # of the blocks lie on one line; a grain's outline puts fewer there
LATE_OFF = 0.2  # seconds by which a log may outlast the firing, as the stage comes to rest
MOST_COMPARED = 30  # pairs of lines; more only cost time
MOST_POINTS = 500  # along each of them
LEAST_LIKENESS = 0.5  # the correlation of neighbours; a featureless sample gives less
LEAST_GAIN = 0.02  # of that correlation, for which the lines' edges are overruled
SHIFTS_TRIED = 201  # an odd number, so that no shift at all is among them
GAS_PERCENTILE = 1  # of the sweeps; even a file of lines without pauses has that much gas


def strength_of(trace: Analysis, tell: Callable[[float], None] | None = None) -> Floats:
    """One figure a sweep. The root keeps a bright inclusion from outweighing the rest."""
    total = np.zeros(len(trace.time))
    for first in range(0, len(total), SWEEPS_AT_ONCE):
        if tell:
            tell(first / len(total))
        rows = slice(first, first + SWEEPS_AT_ONCE)
        total[rows] = np.sqrt(np.fmax(trace.intensity[rows], 0)).sum(axis=1)
    return total


def estimate(
    trace: Analysis, values: Floats, lines: Floats, places: Floats, spots: Sequence[Span]
) -> Floats:
    """The delay of each line. A row of `lines` is its times, and of `places` its two ends.

    The pattern of lines is fitted first, and the edges that they share refine it. Where lines
    run both ways, neighbours have the last word, as washout shifts them against each other.
    """
    values, gas = values.copy(), float(np.percentile(values, GAS_PERCENTILE))
    for start, end in spots:  # a bright standard must not attract the lines
        values[trace.rows((start - SPOT_MARGIN, end + SPOT_MARGIN))] = gas
    strength = Strength(trace.time, values - gas, trace.step)
    near = _by_pattern(strength, lines, 0.0, REACH)
    pauses = np.append(np.inf, lines[1:, 0] - lines[:-1, 1])
    delays = _drifting(strength, lines, pauses, near)
    if delays is None:
        edge = _by_edges(strength, lines, pauses, near)
        delays = np.full(len(lines), near if edge is None else edge)
    return delays + _by_neighbours(strength, lines + delays[:, None], places)


def _by_pattern(strength: Strength, lines: Floats, near: float, reach: float) -> float:
    """The least change that puts the most signal within the lines."""
    tries = strength.tries(near - reach, near + reach)
    inside = np.zeros(len(tries))
    for start, end in lines:
        inside += strength.between(start + tries, end + tries)
    good = inside >= inside.max() * (1 - AS_GOOD / len(lines))
    return float(tries[good][np.abs(tries[good] - near).argmin()])


def _by_edges(strength: Strength, lines: Floats, pauses: Floats, near: float) -> float | None:
    """Starts are preferred, as they have no washout. Lines that begin on resin may show none."""
    paused = pauses > SHORTEST_PAUSE * strength.step
    if not paused.any():
        return None
    pause, stride = float(np.median(pauses[paused])), int(paused.sum()) // MOST_IN_BLOCK + 1
    start = onset(strength, lines[paused, 0][::stride], near, pause)
    end = cutoff(strength, lines[np.roll(paused, -1), 1][::stride], near, pause)
    if start is None or end is None:
        return end if start is None else start
    if start - end > LATE_OFF + 2 * strength.step:  # one of them is a straight edge of the sample
        return min(start, end, key=abs)
    return start


def _drifting(strength: Strength, lines: Floats, pauses: Floats, near: float) -> Floats | None:
    """A steady change, if the clocks drift apart: Theil and Sen's line through blocks of lines."""
    count = min(len(lines) // LINES_IN_BLOCK, MOST_BLOCKS)
    if count < FEWEST_BLOCKS:
        return None
    reach, by_block = min(float(np.median(np.diff(lines[:, 0]))) / 2, REACH), []
    for block in np.array_split(np.arange(len(lines)), count):
        here = _by_pattern(strength, lines[block], near, reach)
        if (delay := _by_edges(strength, lines[block], pauses[block], here)) is not None:
            by_block.append((float(lines[block, 0].mean()), delay))
    if len(by_block) < FEWEST_BLOCKS:
        return None
    pairs = combinations(by_block, 2)
    rate = np.median([(delay2 - delay1) / (t2 - t1) for (t1, delay1), (t2, delay2) in pairs])
    times, delays = np.array(by_block).T
    at_zero = np.median(delays - rate * times)
    is_steady = (np.abs(delays - at_zero - rate * times) < strength.step).sum() > STEADY * count
    if not is_steady or abs(rate) * np.ptp(lines) < strength.step:
        return None
    return np.asarray(at_zero + rate * lines[:, 0])


def _by_neighbours(strength: Strength, lines: Floats, places: Floats) -> float:
    """A wrong delay moves lines of opposite direction apart, so that they look less alike.

    So does a slanting boundary, but it pulls the turns at the two sides in opposite ways.
    """
    speeds = np.diff(places).ravel() / np.diff(lines).ravel()
    turns = np.flatnonzero(speeds[1:] * speeds[:-1] < 0)
    reach = min(float(np.median(np.diff(lines))) / 4, REACH / 2)
    tries, likeness = np.linspace(-reach, reach, SHIFTS_TRIED), []
    for side in (turns[speeds[turns] > 0], turns[speeds[turns] < 0]):
        times: list[Floats] = []
        for n in side[:: len(side) // MOST_COMPARED + 1]:
            pair, speed = slice(n, n + 2), abs(speeds[n])
            low, high = places[pair].min(axis=1).max(), places[pair].max(axis=1).min()
            stride = max(speed * strength.step / 2, (high - low) / MOST_POINTS)
            along = np.arange(low + speed * reach / 2, high - speed * reach / 2, stride)
            times.append(lines[pair, :1] + (along - places[pair, :1]) / speeds[pair, None])
        if sum(pair.shape[1] for pair in times) < MOST_COMPARED:
            return 0.0
        both = np.hstack(times)
        shifted = (np.interp(both + d, strength.time, strength.values) for d in tries)
        with np.errstate(all="ignore"):
            likeness.append(np.nan_to_num([np.corrcoef(pairs)[0, 1] for pairs in shifted]))
    best, mean = round(np.argmax(likeness, axis=1).mean()), np.mean(likeness, axis=0)
    needed = max(LEAST_LIKENESS, mean[len(tries) // 2] + LEAST_GAIN)
    return float(tries[best]) if mean[best] > needed else 0.0
