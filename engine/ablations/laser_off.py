"""The stretches of a trace that are gas blank."""

from collections.abc import Iterable

import numpy as np

from engine.ablations.firings import FAINT, QUIET, Rows, level_of
from engine.arrays import Floats, median, runs

FEWEST_BLANK = 3  # sweeps
FEWEST_SLOW_BLANK, SLOW_SWEEP = 2, 2.0  # two will do where each lasts so many seconds
ABOVE_FLOOR = 1.5  # times the lowest of a pause, where the blank has drifted above the quietest
# A particle does not end a blank, as despiking sees to it. It lasts so many sweeps at most,
# or such a share of the pause.
PARTICLE_SWEEPS, PARTICLE_SHARE = 2, 0.08


def laser_off(contrast: Floats, fired: Iterable[Rows], step: float) -> list[Rows]:
    """One stretch for each pause in which the cell empties, clear of its washout and next rise."""
    fewest = FEWEST_SLOW_BLANK if step >= SLOW_SWEEP else FEWEST_BLANK
    stretches, before, end = [], None, 0
    for after in (*sorted(fired), None):
        start = len(contrast) if after is None else after[0]
        if start - end >= fewest:
            first, last = _settled(contrast, (end, start), before, after)
            if last - first >= fewest:
                stretches.append((first, last))
        if after and after[1] > end:
            before, end = after, after[1]
    return stretches


def _settled(contrast: Floats, pause: Rows, before: Rows | None, after: Rows | None) -> Rows:
    start, stop = pause
    values = contrast[start:stop]
    limit = QUIET
    if (floor := float(median(values[len(values) // 2 :]))) * ABOVE_FLOOR > QUIET:
        levels = [level_of(contrast[slice(*rows)]) for rows in (before, after) if rows]
        # Before a file's first firing nothing washes out, so that any level there is the blank.
        if before is None or floor < FAINT * max(levels):
            limit = floor * ABOVE_FLOOR
    first, last = _longest_calm(values, limit)
    calm, washout = last - first, first
    if before:
        if calm < washout / 2:  # it is still falling
            return 0, 0
        # What is under the limit goes on falling, so it gets as long again.
        first += min(washout + 1, calm // 2)
    if after:
        head = contrast[slice(*after)]
        rise = int(np.argmax(head > median(head) / 2)) if len(head) else 0
        last -= min(rise + 1, (last - first) // 4)
    return start + first, start + last


def _longest_calm(values: Floats, limit: float) -> Rows:
    stretches: list[Rows] = []
    particle = max(PARTICLE_SWEEPS, PARTICLE_SHARE * len(values))
    for start, stop in runs(values <= limit):
        if stretches and start - stretches[-1][1] <= particle:
            start = stretches.pop()[0]
        stretches.append((start, stop))
    return max(reversed(stretches), key=lambda rows: rows[1] - rows[0], default=(0, 0))
