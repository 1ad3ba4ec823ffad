"""When the signal shows the laser going on or off, in several lines taken together."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import SD_PER_MAD, Floats

TRIES_A_SWEEP = 8  # sweeps fall differently on each line, so together they resolve less than one
FINEST = 0.001  # seconds, as logs are written
MOST_TRIES = 2000  # bounds the time where sweeps are very short
LONGEST_PAUSE = 5.0  # seconds of it that are looked at
EDGE_SDS = 3  # over the noise of the gas, in most lines at once; chance never gives that
EDGE_SHARE = 0.03  # of the usual signal's rise; the floor where the gas counts nothing
FEWEST_TO_OUTVOTE = 3  # lines; the median of fewer follows a spike in one of them
FEW_LINES_CAUTION = 2  # times as high an edge is asked of so few


@dataclass(frozen=True, eq=False)
class Strength:
    """One figure a sweep, of which any stretch of time can be summed."""

    time: Floats
    values: Floats
    step: float

    @cached_property
    def _running(self) -> tuple[Floats, Floats]:
        borders = np.append(self.time, self.time[-1] + self.step) - self.step / 2
        return borders, np.concatenate(([0], np.cumsum(self.values)))

    def between(self, starts: Floats, ends: Floats) -> Floats:
        """The sum of the sweeps, counting the part of each that lies within."""
        return np.asarray(np.interp(ends, *self._running) - np.interp(starts, *self._running))

    def tries(self, low: float, high: float) -> Floats:
        fineness = max(self.step / TRIES_A_SWEEP, FINEST, (high - low) / MOST_TRIES)
        return np.arange(low, high + fineness, fineness)


def onset(strength: Strength, starts: Floats, near: float, pause: float) -> float | None:
    """The delay of the first rise that most lines share; None if they share none.

    In a pause the signal can only decay, however slowly. So the first rise after it is the
    laser's, even if it is a faint one on resin and the sample's edge is steeper.
    """
    pause = min(pause, LONGEST_PAUSE)
    tries = strength.tries(near - pause - strength.step, near + pause / 2 + strength.step)
    before, rises = _around(strength, starts, tries)
    quiet = int(before.mean(axis=0)[tries <= near].argmin())
    shared = np.median(rises, axis=0) > _least_edge(before, rises[:, tries <= near])
    if not shared[quiet:].any():
        return None
    return _peak(tries, rises.mean(axis=0), quiet + int(shared[quiet:].argmax()), strength.step)


def cutoff(strength: Strength, ends: Floats, near: float, pause: float) -> float | None:
    """The delay of the steepest fall around the lines' ends, if most lines share it."""
    pause = min(pause, LONGEST_PAUSE)
    tries = strength.tries(near - pause, near + pause)
    before, rises = _around(strength, ends, tries)
    falls = -np.median(rises, axis=0)
    if falls.max() <= _least_edge(before, rises[:, tries >= near]):
        return None
    return _peak(tries, -rises.mean(axis=0), int(falls.argmax()), strength.step)


def _around(strength: Strength, times: Floats, tries: Floats) -> tuple[Floats, Floats]:
    """By line and try: the signal in a sweep's time before, and how much more follows."""
    at = times[:, None] + tries
    width = max(strength.step, float(tries[1] - tries[0]))
    before = strength.between(at - width, at)
    return before, strength.between(at, at + width) - before


def _least_edge(levels: Floats, rises_in_gas: Floats) -> float:
    noise = SD_PER_MAD * float(np.median(np.abs(rises_in_gas - np.median(rises_in_gas))))
    if len(levels) < FEWEST_TO_OUTVOTE:
        noise *= FEW_LINES_CAUTION
    return max(EDGE_SDS * noise, EDGE_SHARE * float(np.ptp(np.median(levels, axis=0))))


def _peak(tries: Floats, steepness: Floats, index: int, step: float) -> float:
    """The steepest moment of the edge that was found."""
    while True:
        close = np.flatnonzero(np.abs(tries - tries[index]) <= step)
        best = int(close[steepness[close].argmax()])
        if steepness[best] <= steepness[index]:
            return float(tries[index])
        index = best
