"""The stretches of one trace in which the laser fired."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from engine.ablations.contrast import HOST_RISE, LIVE_COUNTS, Contrast
from engine.arrays import Floats, mean, median, median_low, median_of_three, runs
from engine.session import Analysis

Rows = tuple[int, int]  # start and stop index of some sweeps

QUIET = 2.0  # the contrast up to which a sweep is blank
ON = 4.0  # the least contrast of a firing
SURELY_ON = 50.0  # a drifting blank, or the cell's memory of a rich sample, stays under this
FAINT = 0.01  # of a firing's level: where it begins and ends
SMALL_SPOT = 0.03  # of an analyte's highest signal in the file; the cell's memory leaves less
PAUSE = 20.0  # times under both sides; between two firings, the cell empties at least so far
BRIEF_PAUSE = 4.0  # the same, where the next firing began before it had; a crack may look alike
ABOVE_VALLEY = 3.0  # times the valley beside it: where a firing begins, if the cell is not empty
QUICKEST_MOVE = 0.5  # seconds; no stage reaches the next spot sooner, so these are laser pulses
STILL_THERE = 1 / 3  # of its level on both sides: an analyte that does not fall with the others
MATRIX_BLANKS = 3.0  # and the least that it must be above its blank, to show that the laser is on
SPOT_SHARE = 0.5  # of the length of a file's other firings; a faint signal is lost sooner
RISE_SHARE = 0.1  # of a firing, or two sweeps, in which it is up; a blank swells more slowly
FEWEST_FAINT = 3  # sweeps; a particle from the tubing gives fewer
MOSTLY_BRIGHT = 0.85  # of a raised stretch; the rest is its rise and washout, and hides no host


@dataclass(frozen=True)
class Firing:
    start: int
    stop: int
    level: float  # of the contrast
    pause: float = np.inf  # the depth of the valley between it and the one before

    @property
    def runs_on(self) -> bool:
        """Only a brief pause, or a crack, parts it from the one before."""
        return self.pause < PAUSE

    @property
    def sweeps(self) -> int:
        return self.stop - self.start


def find_firings(trace: Analysis, contrast: Contrast) -> list[Firing]:
    firings: list[Firing] = []
    for start, stop in _raised(contrast.values, trace.step):
        if contrast.values[start:stop].max() >= ON:
            firings += _divided(trace, contrast, start, stop)
    strongest = max((firing.level for firing in firings), default=0.0)
    least = min(max(FAINT * strongest, ON), SURELY_ON)
    if all(firing.level >= least for firing in firings):
        return firings
    nets = np.array([_net(trace, contrast, firing.start, firing.stop) for firing in firings])
    # A shell or a quartz has little contrast beside a glass, but much of its main element.
    matrix = np.maximum(HOST_RISE * contrast.blank, LIVE_COUNTS * trace.one_count)
    has_matrix = (nets > np.maximum(matrix, SMALL_SPOT * nets.max(axis=0))).any(axis=1)
    kept = [
        firing
        for firing, is_matrix in zip(firings, has_matrix, strict=True)
        if firing.level >= least or (is_matrix and firing.level >= ON)
    ]
    if len(kept) > 1:
        shortest = max(SPOT_SHARE * median_low(firing.sweeps for firing in kept), FEWEST_FAINT)
        spots = [f for f in firings if f.sweeps >= shortest and _stands_out(f, contrast.values)]
        kept = sorted({*kept, *spots}, key=lambda firing: firing.start)
    return _with_own_pauses(kept, firings, contrast)


def _stands_out(firing: Firing, values: Floats) -> bool:
    """With few analytes a spot can be as faint as the cell's memory, but it leaps up and ends."""
    start, stop, rise = firing.start, firing.stop, max(int(RISE_SHARE * firing.sweeps), 2)
    before, after = values[max(start - 2 * rise, 0) : start], values[stop : stop + 2 * rise]
    if not (len(before) and len(after)):
        return False
    least = max(firing.level / 2, ON, ABOVE_VALLEY * median(before), ABOVE_VALLEY * median(after))
    return bool(median(values[start : start + rise + 1]) >= least)


def _with_own_pauses(kept: list[Firing], found: list[Firing], contrast: Contrast) -> list[Firing]:
    """A firing's pause must not be the one after something faint that is left out."""
    found_before = {firing: before for before, firing in pairwise(found)}
    firings = [replace(first, pause=np.inf) for first in kept[:1]]
    for before, firing in pairwise(kept):
        pause = firing.pause
        if found_before[firing] != before:
            low = float(contrast.lows[before.stop : firing.start].min())
            pause = max(min(before.level, firing.level) / low, pause) if low > QUIET else np.inf
        firings.append(replace(firing, pause=pause))
    return firings


def _net(trace: Analysis, contrast: Contrast, start: int, stop: int) -> Floats:
    """The median net signal of each analyte that counts."""
    net = np.nan_to_num(median(trace.intensity[start:stop]) - contrast.blank)
    return np.where(contrast.weights > 0, net, 0.0)


def level_of(values: Floats) -> float:
    """The upper quartile of what is no washout: neither a peak nor a long tail moves it far."""
    ordered = np.sort(values)
    high = ordered[len(ordered) * 9 // 10]
    ordered = ordered[ordered.searchsorted(FAINT * high) :]
    return float(ordered[(len(ordered) - 1) * 3 // 4])


def _raised(values: Floats, step: float) -> list[Rows]:
    stretches: list[Rows] = []
    for start, stop in runs(values > QUIET):
        if stretches and (start - stretches[-1][1]) * step < QUICKEST_MOVE:
            start = stretches.pop()[0]
        stretches.append((start, stop))
    return stretches


def _divided(trace: Analysis, contrast: Contrast, start: int, stop: int) -> list[Firing]:
    """Cut at every valley, then undo the cuts that are no pause, from the shallowest on."""
    edges = [start, *valleys_in(contrast, start, stop, trace.step, BRIEF_PAUSE), stop]
    levels = [level_of(contrast.values[a:b]) for a, b in pairwise(edges)]

    def depth(n: int) -> float:
        fall = min(levels[n - 1], levels[n]) / contrast.lows[edges[n]]
        if fall >= BRIEF_PAUSE and _still_ablating(trace, contrast, *edges[n - 1 : n + 2]):
            return 1.0
        return float(fall)

    depths = [np.inf, *(depth(n) for n in range(1, len(levels))), np.inf]
    while min(depths) < BRIEF_PAUSE:
        n = depths.index(min(depths))
        del edges[n], levels[n], depths[n]
        levels[n - 1] = level_of(contrast.values[edges[n - 1] : edges[n]])
        for neighbour in {n - 1, n} - {0, len(levels)}:
            depths[neighbour] = depth(neighbour)
    return [
        Firing(*_trimmed(trace, contrast, rows, level), level, fall)
        for rows, level, fall in zip(pairwise(edges), levels, depths, strict=False)
    ]


def valleys_in(contrast: Contrast, start: int, stop: int, step: float, depth: float) -> list[int]:
    """The lowest sweep of each stretch that lies `depth` times under a peak on either side."""
    valleys, waiting = [], [(start, stop)]
    while waiting:
        first, last = waiting.pop()
        values, lows = contrast.values[first:last], contrast.lows[first:last]
        rim = np.minimum(np.maximum.accumulate(values), np.maximum.accumulate(values[::-1])[::-1])
        deep = runs(lows * depth < rim)
        bottoms = [
            first + a + int(lows[a:b].argmin())
            for a, b in deep
            if a > 0 and b < len(values) and _width(values, rim, a, b) * step >= QUICKEST_MOVE
        ]
        valleys += bottoms
        # A weak firing between two strong ones lies within one such stretch.
        waiting += pairwise([first, *bottoms, last]) if bottoms else ()
    return sorted(valleys)


def _width(values: Floats, rim: Floats, start: int, stop: int) -> int:
    """In sweeps, at half of the valley's rim, looking no further than thrice its bottom's."""
    reach = 3 * (stop - start)
    around = slice(max(start - reach, 0), stop + reach)
    return max(int((values[around] < rim[start] / 2).sum()), stop - start)


def _still_ablating(trace: Analysis, contrast: Contrast, start: int, low: int, stop: int) -> bool:
    """Between two inclusions the contrast falls, but the host's main element does not."""
    if contrast.lows[low] < ON:
        return False
    near = trace.intensity[max(low - 1, start) : low + 2] - contrast.blank
    net = np.nan_to_num(near.min(axis=0))
    column = int(np.where(contrast.weights > 0, net, -np.inf).argmax())
    sides = (mean(trace.intensity[a:b, column]) for a, b in ((start, low), (low, stop)))
    blank = contrast.blank[column]
    return bool(net[column] > max(STILL_THERE * (min(sides) - blank), MATRIX_BLANKS * blank))


def _trimmed(trace: Analysis, contrast: Contrast, rows: Rows, level: float) -> Rows:
    """Without the washout, and whatever else is faint, at either end."""
    start, stop = rows
    values, lows = contrast.values[start:stop], contrast.lows
    # At a file's ends there is no valley: the laser may be on.
    before = lows[max(start - 1, 0) : start + 1].min() if start else 0.0
    after = lows[stop - 1 : stop + 1].min() if stop < len(lows) else 0.0
    first, last = (
        (values >= min(max(FAINT * level, ABOVE_VALLEY * valley), level / 2)).nonzero()[0]
        for valley in (before, after)
    )
    bright = start + int(first[0]), start + int(last[-1]) + 1
    if bright[1] - bright[0] > MOSTLY_BRIGHT * (stop - start):
        return bright
    host = _host_rows(trace, contrast, rows) or bright
    return min(bright[0], host[0]), max(bright[1], host[1])


def _host_rows(trace: Analysis, contrast: Contrast, rows: Rows) -> Rows | None:
    """Where the main element is up. Inclusions can outshine a pure host a hundredfold."""
    start, stop = rows
    main = int(_net(trace, contrast, start, stop).argmax())
    net = trace.intensity[start:stop, main] - contrast.blank[main]
    least = max(STILL_THERE * level_of(np.nan_to_num(np.abs(net))), contrast.blank[main])
    up = (median_of_three(net) > least).nonzero()[0]
    return (start + int(up[0]), start + int(up[-1]) + 1) if len(up) else None
