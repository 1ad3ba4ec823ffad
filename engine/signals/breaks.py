"""Where the level of a trace changes.

Seeded binary segmentation (Kovács, Bühlmann, Li and Munk 2023) proposes breaks. The weakest is then
removed until each one left beats a penalty, in units of the long-run variance around it.
"""

from functools import cache
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.arrays import Floats
from engine.signals.stretches import (
    TRIMMED,
    Bounds,
    Stretch,
    common_inflation,
    describe,
    step_score,
)

FEWEST_SWEEPS = 3  # of a stretch: one or two that stand out are a spike
PENALTY_PER_LOG = 3.0  # times ln(sweeps): the modified Schwarz penalty of Zhang and Siegmund (2007)
LEAST_PENALTY = 20.0  # a short trace tells its own noise badly
PROPOSED_AT = 0.6  # of the penalty: a seeded interval sees only part of the evidence
SLOWEST_WASHOUT = 1.5  # seconds: the time constant of a slow cell
LONGEST_FLICKER = 3.0  # seconds: what wanders more slowly is the sample, and no longer noise
SLOW_INFLATION = 2.5  # is allowed however slow the sweeps: a correlation of 0.4 between neighbours
SPIKE = 4.0  # times the distance from the running median that nine sweeps in ten stay within


def find_breaks(times: Floats, values: Floats, sensitivity: float = 1.0) -> list[int]:
    """The first sweep of each new level. NaN is skipped, and `sensitivity` divides the penalty.

    >>> noise = np.random.default_rng(1).normal(size=200)
    >>> find_breaks(np.arange(200.0), noise + np.repeat([0, 9], 100))
    [100]
    """
    usable = np.flatnonzero(np.isfinite(values))
    if len(usable) < 2 * FEWEST_SWEEPS or np.ptp(values[usable]) == 0:
        return []
    trace = _without_spikes(values[usable] / np.abs(values[usable]).max())
    sweep = float(np.median(np.diff(times)))
    bounds = Bounds(max(2 * LONGEST_FLICKER / sweep, SLOW_INFLATION), _one_count(trace))
    penalty = max(PENALTY_PER_LOG * np.log(len(trace)), LEAST_PENALTY) / sensitivity
    edges = [0, *_proposed(trace, PROPOSED_AT * penalty), len(trace)]
    while True:
        fewer = _pruned(trace, _placed(trace, edges), penalty, bounds)
        if len(fewer) == len(edges):
            fewer = _without_washout(times[usable], trace, fewer)
        if len(fewer) == len(edges):
            return [int(usable[edge]) for edge in fewer[1:-1]]
        edges = fewer


def _running_median(trace: Floats) -> Floats:
    around = sliding_window_view(np.pad(trace, FEWEST_SWEEPS - 1, "reflect"), 2 * FEWEST_SWEEPS - 1)
    median: Floats = np.median(around, axis=1)
    return median


def _one_count(trace: Floats) -> float:
    """The height of a lone count among sweeps that have none, or 0 if there are no such sweeps."""
    lone = trace[(trace > 0) & (_running_median(trace) <= 0)]
    return float(np.median(lone)) if len(lone) >= FEWEST_SWEEPS else 0.0


def _without_spikes(trace: Floats) -> Floats:
    median = _running_median(trace)
    distance = np.abs(trace - median)
    # Where most sweeps count nothing, a lone count is the noise itself.
    is_spike = (distance > SPIKE * np.quantile(distance, 0.9)) & (median > 0)
    return np.where(is_spike, median, trace)


def _gains(rows: Floats) -> Floats:
    """The fall in each row's sum of squares for a break at each place, from `FEWEST_SWEEPS` on."""
    width = rows.shape[-1]
    before = np.arange(FEWEST_SWEEPS, width - FEWEST_SWEEPS + 1)
    sums = np.cumsum(rows - rows.mean(axis=-1, keepdims=True), axis=-1)[..., before - 1]
    gains: Floats = sums**2 * width / (before * (width - before))
    return gains


def _proposed(trace: Floats, threshold: float) -> list[int]:
    """The best break of overlapping intervals of every width, taken strongest first."""
    proposals = []
    width = len(trace)
    while width >= 2 * FEWEST_SWEEPS:
        last = len(trace) - width
        starts = np.unique([*range(0, last, width // 3), last])
        rows = sliding_window_view(trace, width)[starts]
        gains = _gains(rows)
        best, places = gains.max(axis=1), gains.argmax(axis=1) + FEWEST_SWEEPS
        variance = (rows.var(axis=1) * width - best) / (width - 2)
        for row in np.flatnonzero((best > threshold * variance) & (np.ptp(rows, axis=1) > 0)):
            proposals.append((best[row], int(starts[row]), width, int(starts[row] + places[row])))
        width = int(width / np.sqrt(2))
    is_break = np.zeros(len(trace), bool)
    for _, start, width, place in sorted(proposals, reverse=True):
        if not is_break[start + 1 : start + width].any():
            is_break[place] = True
    return [int(place) for place in np.flatnonzero(is_break)]


def _placed(trace: Floats, edges: list[int]) -> list[int]:
    """Each break at the best place between its neighbours, clear of their washouts."""
    edges = list(edges)
    for n in range(1, len(edges) - 1):
        start = edges[n - 1] + round(TRIMMED * (edges[n] - edges[n - 1]))
        end = edges[n + 1] - round(TRIMMED * (edges[n + 1] - edges[n]))
        edges[n] = start + FEWEST_SWEEPS + int(_gains(trace[start:end]).argmax())
    return edges


def _pruned(trace: Floats, edges: list[int], penalty: float, bounds: Bounds) -> list[int]:
    """Without the breaks that do not earn the penalty, the weakest going first."""

    @cache
    def stretch(start: int, end: int) -> Stretch:
        return describe(trace[start:end], bounds)

    @cache
    def score(start: int, place: int, end: int) -> float:
        return step_score(stretch(start, place), stretch(place, end), inflation)

    edges = list(edges)
    inflation = common_inflation([stretch(*span) for span in pairwise(edges)])
    while len(edges) > 2:
        scores = list(map(score, edges, edges[1:], edges[2:]))
        if min(scores) > penalty:
            break
        del edges[1 + scores.index(min(scores))]
    return edges


def _without_washout(times: Floats, trace: Floats, edges: list[int]) -> list[int]:
    """Without the lesser break of the first stretch that is only the way between two levels."""
    levels = [np.median(trace[start:end]) for start, end in pairwise(edges)]
    for n, (into, out_of) in enumerate(pairwise(np.diff(levels)), 1):
        if into * out_of <= 0:
            continue
        # The nearer the stretch is to the next level, the longer a washout takes to get there.
        time_constants = 2 + np.log((into + out_of) / out_of)
        if times[edges[n + 1] - 1] - times[edges[n]] < time_constants * SLOWEST_WASHOUT:
            lesser = n if abs(into) < abs(out_of) else n + 1
            return edges[:lesser] + edges[lesser + 1 :]
    return edges
