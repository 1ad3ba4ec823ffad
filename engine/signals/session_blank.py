"""One blank for the whole session: a curve through all its laser-off sweeps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine import arrays
from engine.arrays import Floats, Mask, divide

Stretch = tuple[Floats, Floats]  # the times and intensities of sweeps between two ablations

REACH_FWHM = 3  # further off, a Gaussian weight is under 1e-10
PIECES_PER_FWHM = 20  # so short that a piece's sweeps have nearly one weight
FEWEST_SWEEPS = 3  # in a piece, so that it has a spread
FIRING_TIMES = 30  # the blank's level and SD; no drift of the gas comes near this
NEIGHBOURS = 4  # pieces on either side: a median that a few high ones cannot move
LINE_REACH_SDS = 2  # of the blanks' times; a session's end is 1.3 from their middle
HIGH_SDS = 6  # wide, because every piece is tested on every analyte


@dataclass(frozen=True, eq=False)
class SessionBlank:
    """It keeps a mean per short piece, so its size does not grow with the number of sweeps."""

    time: Floats
    mean: Floats  # piece × analyte
    n: Floats
    sd: Floats  # per analyte, within a typical piece
    accepted: Mask
    fwhm: float
    order: int | None  # of the interpolation; None for the weighted mean
    sloped: bool = False  # a weighted line in place of the weighted mean

    @cached_property
    def _used(self) -> tuple[Floats, Floats, Floats]:
        return (
            self.time[self.accepted],
            np.nan_to_num(self.mean[self.accepted]),
            self.n[self.accepted],
        )

    @cached_property
    def _spline(self) -> Callable[[float], Floats]:
        from scipy.interpolate import make_interp_spline

        time, first = np.unique(self._used[0], return_index=True)
        means = self.mean[self.accepted][first]
        means = np.nan_to_num(np.where(np.isnan(means), arrays.mean(means), means))
        spline = make_interp_spline(time, means, k=min(self.order or 0, len(time) - 1))
        return lambda at: np.asarray(spline(np.clip(at, time[0], time[-1])))

    def at(self, time: float) -> Floats:
        """The interpolation, or the Gaussian-weighted mean of latools (Branson et al. 2019).

            weight = exp(−4·ln 2·(Δt / FWHM)²)

        >>> low = np.array([-1.0, 0, 1]), np.full((3, 1), 10.0)
        >>> high = np.array([299.0, 300, 301]), np.full((3, 1), 40.0)
        >>> session_blank([low, high], fwhm=600, order=None, reject=False).at(0).round(6).tolist()
        [20.0]
        """
        times, means, counts = self._used
        if self.order is not None:
            return self._spline(time) if len(times) > 1 else means[0]
        start, stop = times.searchsorted(
            (time - REACH_FWHM * self.fwhm, time + REACH_FWHM * self.fwhm)
        )
        near = slice(max(start - 1, 0), stop + 1)
        exponents = 4 * np.log(2) * ((times[near] - time) / self.fwhm) ** 2
        weights = np.exp(exponents.min() - exponents)[:, None] * counts[near]
        if self.sloped:
            return _local_line(times[near, None] - time, means[near], weights)
        return divide((weights * means[near]).sum(axis=0), weights.sum(axis=0))


def _local_line(times: Floats, means: Floats, weights: Floats) -> Floats:
    """A weighted line's level at time zero (Cleveland 1979).

    A mean lags behind a trend where the blanks lie on one side, as at a session's start.
    The line is held level far from the blanks, where its slope would be a guess.
    """
    shares = divide(weights, weights.sum(axis=0))
    middle, level = (shares * times).sum(axis=0), (shares * means).sum(axis=0)
    variance = (shares * (times - middle) ** 2).sum(axis=0)
    slope = np.nan_to_num(
        divide((shares * (times - middle) * (means - level)).sum(axis=0), variance)
    )
    reach = LINE_REACH_SDS * np.sqrt(variance)
    return np.asarray(np.maximum(level - slope * np.clip(middle, -reach, reach), 0))


def session_blank(
    stretches: Sequence[Stretch], fwhm: float, order: int | None, reject: bool, sloped: bool = False
) -> SessionBlank | None:
    pieces: list[Stretch] = []
    for time, values in stretches:
        count = 1 if order is not None else int((time[-1] - time[0]) * PIECES_PER_FWHM / fwhm) + 1
        count = max(min(count, len(time) // FEWEST_SWEEPS), 1)
        pieces += zip(np.array_split(time, count), np.array_split(values, count), strict=True)
    if not pieces:
        return None
    pieces.sort(key=lambda piece: piece[0][0])
    time = np.array([(times[0] + times[-1]) / 2 for times, _ in pieces])
    mean, n, sd = (
        np.array([f(sweeps) for _, sweeps in pieces])
        for f in (arrays.mean, arrays.count, arrays.sd)
    )
    typical = np.sqrt(arrays.median(sd**2))
    accepted = ~_firing(mean, typical)
    if reject:
        accepted &= ~_high(mean, divide(sd, n**0.5))
    if not accepted.any():
        accepted[:] = True
    return SessionBlank(time, mean, n, typical, accepted, fwhm, order, sloped)


def _firing(means: Floats, sd: Floats) -> Mask:
    """No blank at all, but a sample that lacks the analyte on which ablations are found."""
    ceiling = FIRING_TIMES * arrays.median(means) + FIRING_TIMES * sd
    return np.asarray(np.count_nonzero((means > ceiling) & (sd > 0), axis=1) > 1)


def _high(means: Floats, errors: Floats) -> Mask:
    """Pieces in which any analyte is far above its neighbours."""
    around = np.array(
        [
            arrays.median(means[max(i - NEIGHBOURS, 0) : i + NEIGHBOURS + 1])
            for i in range(len(means))
        ]
    )
    scatter = np.fmax(arrays.robust_sd(means - around), arrays.mean(errors))
    return np.asarray((means - around > HIGH_SDS * scatter).any(axis=1))
