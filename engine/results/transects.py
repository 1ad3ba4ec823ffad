"""Align the replicates of a transect, average them, and thin the result."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.arrays import Floats


@dataclass(frozen=True)
class Profile:
    time: Floats
    values: Floats  # sweep × analyte

    def shifted(self, seconds: float) -> "Profile":
        return Profile(self.time + seconds, self.values)


def mean_step(replicates: Sequence[Profile]) -> float:
    steps = [float(np.diff(r.time).mean()) for r in replicates if len(r.time) > 1]
    return sum(steps) / len(steps) if steps else 1.0


def average(replicates: Sequence[Profile], step: float) -> Profile:
    """Lay the replicates on one grid, sweep after sweep, and average each row."""
    earliest = min(replicate.time[0] for replicate in replicates)
    starts = [round((replicate.time[0] - earliest) / step) for replicate in replicates]
    length = max(start + len(r.time) for start, r in zip(starts, replicates, strict=True))
    values = np.full((len(replicates), length, replicates[0].values.shape[1]), np.nan)
    times = np.empty((len(replicates), length))
    for i, (start, replicate) in enumerate(zip(starts, replicates, strict=True)):
        values[i, start : start + len(replicate.time)] = replicate.values
        own = np.arange(length) - start
        nearest = np.clip(own, 0, len(replicate.time) - 1)
        times[i] = replicate.time[nearest] + (own - nearest) * step
    return Profile(times.mean(axis=0), arrays.mean(values))


def thinned(
    profile: Profile, beam_um: float, speed_um_s: float, step: float, first: int
) -> Profile:
    """Keep rows a beam's width apart, so that no two sample the same material."""
    rows = slice(first - 1, None, max(1, math.ceil(beam_um / speed_um_s / step - 1e-9)))
    return Profile(profile.time[rows], profile.values[rows])


def best_shift(reference: Profile, other: Profile, step: float) -> int:
    """The shift of `other`, in sweeps, at which its analytes correlate best with the reference."""
    one, two = _standardised(reference.values), _standardised(other.values)
    size = len(one) + len(two)
    spectrum = np.fft.rfft(one, size, axis=0) * np.fft.rfft(two, size, axis=0).conj()
    reach = min(len(one), len(two)) // 4
    lags = np.arange(-reach, reach + 1)
    shared = np.minimum(len(one), len(two) + lags) - np.maximum(lags, 0)
    correlation = np.fft.irfft(spectrum, size, axis=0)[lags] / np.sqrt(shared * len(two))[:, None]
    # Squaring lets the zoned analytes outvote those that hold only noise.
    score = (np.maximum(correlation, 0) ** 2).sum(axis=1)
    if correlation.max() < min(4 / len(two) ** 0.5, 0.8):
        return 0
    return int(lags[score.argmax()]) - round(float(other.time[0] - reference.time[0]) / step)


def _standardised(values: Floats) -> Floats:
    smooth = arrays.median_of_three(values)
    varies = arrays.sd(smooth) > 1e-9 * np.abs(arrays.mean(smooth))
    scores = arrays.divide(smooth - arrays.mean(smooth), arrays.sd(smooth)) * varies
    return np.asarray(np.nan_to_num(scores))
