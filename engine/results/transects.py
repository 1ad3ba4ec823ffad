"""Align the replicates of a transect, average them, and thin the result."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.arrays import Floats

ROUNDING = 1e-9  # a difference this small comes from the arithmetic, not from the data
# Replicates may slide by a quarter of their length: beyond that, too little overlaps to compare.
MAX_SHIFT_SHARE = 0.25
# Noise alone correlates by about 1/√n, so a match must stand this many times higher.
CHANCE_MULTIPLE = 4
# In a very short transect that would be out of reach, so this correlation always counts.
CLEAR_CORRELATION = 0.8


@dataclass(frozen=True)
class Profile:
    time: Floats
    values: Floats  # sweep × analyte

    def shifted(self, seconds: float) -> "Profile":
        return Profile(self.time + seconds, self.values)

    def reversed(self) -> "Profile":
        return Profile(self.time[0] + self.time[-1] - self.time[::-1], self.values[::-1])


def mean_step(replicates: Sequence[Profile]) -> float:
    steps = [float(np.diff(r.time).mean()) for r in replicates if len(r.time) > 1]
    return sum(steps) / len(steps) if steps else 1.0


def first_rows(replicates: Sequence[Profile], step: float) -> list[int]:
    """The row of the average at which each replicate starts."""
    earliest = min(replicate.time[0] for replicate in replicates)
    return [round((replicate.time[0] - earliest) / step) for replicate in replicates]


def average(replicates: Sequence[Profile], step: float) -> Profile:
    """Lay the replicates on one grid, sweep after sweep, and average each row.

    As in elementR (Sirot et al. 2017), a replicate starts at row round((t₀ − earliest t₀) / step).

    >>> early = Profile(np.array([0.0, 1.0]), np.array([[2.0], [4.0]]))
    >>> late = Profile(np.array([1.0, 2.0]), np.array([[6.0], [8.0]]))
    >>> average([early, late], step=1.0).values.ravel()
    array([2., 5., 8.])
    """
    starts = first_rows(replicates, step)
    length = max(start + len(r.time) for start, r in zip(starts, replicates, strict=True))
    values = np.full((len(replicates), length, replicates[0].values.shape[1]), np.nan)
    times = np.empty((len(replicates), length))
    for i, (start, replicate) in enumerate(zip(starts, replicates, strict=True)):
        values[i, start : start + len(replicate.time)] = replicate.values
        sweep = np.arange(length) - start
        nearest = np.clip(sweep, 0, len(replicate.time) - 1)
        times[i] = replicate.time[nearest] + (sweep - nearest) * step
    return Profile(times.mean(axis=0), arrays.mean(values))


def thinned(
    profile: Profile, beam_um: float, speed_um_s: float, step: float, first: int
) -> Profile:
    """Keep rows a beam's width apart, so that no two sample the same material.

    As in elementR (Sirot et al. 2017), that is every ceil(beam / speed / step)-th row, starting
    at row `first`, counted from 1.

    >>> profile = Profile(np.arange(7.0), np.ones((7, 1)))
    >>> thinned(profile, beam_um=25, speed_um_s=10, step=1.0, first=1).time
    array([0., 3., 6.])
    """
    rows_per_beam = max(1, math.ceil(beam_um / speed_um_s / step - ROUNDING))
    rows = slice(first - 1, None, rows_per_beam)
    return Profile(profile.time[rows], profile.values[rows])


def best_shift(reference: Profile, other: Profile, step: float) -> int:
    """The shift of `other`, in sweeps, at which its analytes correlate best with the reference."""
    one, two = _standardised(reference.values), _standardised(other.values)
    size = len(one) + len(two)
    spectrum = np.fft.rfft(one, size, axis=0) * np.fft.rfft(two, size, axis=0).conj()
    reach = int(min(len(one), len(two)) * MAX_SHIFT_SHARE)
    lags = np.arange(-reach, reach + 1)
    shared = np.minimum(len(one), len(two) + lags) - np.maximum(lags, 0)
    correlation = np.fft.irfft(spectrum, size, axis=0)[lags] / np.sqrt(shared * len(two))[:, None]
    # Squaring lets the zoned analytes outvote those that hold only noise.
    score = (np.maximum(correlation, 0) ** 2).sum(axis=1)
    if correlation.max() < min(CHANCE_MULTIPLE / len(two) ** 0.5, CLEAR_CORRELATION):
        return 0
    return int(lags[score.argmax()]) - round(float(other.time[0] - reference.time[0]) / step)


def _standardised(values: Floats) -> Floats:
    smooth = arrays.median_of_three(values)
    varies = arrays.sd(smooth) > ROUNDING * np.abs(arrays.mean(smooth))
    scores = arrays.divide(smooth - arrays.mean(smooth), arrays.sd(smooth))
    return np.where(varies, np.nan_to_num(scores), 0.0)
