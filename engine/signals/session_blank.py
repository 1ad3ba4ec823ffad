"""One blank for the whole session: a curve through all its laser-off sweeps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine import arrays
from engine.arrays import Floats, Mask, divide

Stretch = tuple[Floats, Floats]  # the times and intensities of sweeps between two ablations


@dataclass(frozen=True, eq=False)
class SessionBlank:
    """It keeps a mean per short piece, so its size does not grow with the number of sweeps."""

    time: Floats
    mean: Floats  # piece × analyte
    n: Floats
    sd: Floats  # per analyte, within a typical piece
    kept: Mask
    fwhm: float
    order: int | None  # of the interpolation; None for the weighted mean

    @cached_property
    def _used(self) -> tuple[Floats, Floats, Floats]:
        return self.time[self.kept], np.nan_to_num(self.mean[self.kept]), self.n[self.kept]

    @cached_property
    def _spline(self) -> Callable[[float], Floats]:
        from scipy.interpolate import make_interp_spline

        time, first = np.unique(self._used[0], return_index=True)
        means = self.mean[self.kept][first]
        means = np.nan_to_num(np.where(np.isnan(means), arrays.mean(means), means))
        spline = make_interp_spline(time, means, k=min(self.order or 0, len(time) - 1))
        return lambda at: np.asarray(spline(np.clip(at, time[0], time[-1])))

    def at(self, time: float) -> Floats:
        times, means, counts = self._used
        if self.order is not None:
            return self._spline(time) if len(times) > 1 else means[0]
        start, stop = times.searchsorted((time - 3 * self.fwhm, time + 3 * self.fwhm))
        near = slice(max(start - 1, 0), stop + 1)
        exponents = 4 * np.log(2) * ((times[near] - time) / self.fwhm) ** 2
        weights = np.exp(exponents.min() - exponents)[:, None] * counts[near]
        return divide((weights * means[near]).sum(axis=0), weights.sum(axis=0))


def session_blank(
    stretches: Sequence[Stretch], fwhm: float, order: int | None, reject: bool
) -> SessionBlank | None:
    pieces: list[Stretch] = []
    for time, values in stretches:
        count = 1 if order is not None else int((time[-1] - time[0]) * 20 / fwhm) + 1
        count = max(min(count, len(time) // 3), 1)
        pieces += zip(np.array_split(time, count), np.array_split(values, count), strict=True)
    if not pieces:
        return None
    pieces.sort(key=lambda piece: piece[0][0])
    time = np.array([(own[0] + own[-1]) / 2 for own, _ in pieces])
    mean, n, sd = (
        np.array([f(own) for _, own in pieces]) for f in (arrays.mean, arrays.count, arrays.sd)
    )
    typical = np.sqrt(arrays.median(sd**2))
    kept = ~_firing(mean, typical)
    if reject:
        kept &= ~_high(mean, divide(sd, n**0.5))
    return SessionBlank(time, mean, n, typical, kept | ~kept.any(), fwhm, order)


def _firing(means: Floats, sd: Floats) -> Mask:
    """No blank at all, but a sample that lacks the analyte on which ablations are found."""
    usual = arrays.median(means)
    return np.asarray(((means > 30 * usual + 30 * sd) & (sd > 0)).sum(axis=1) > 1)


def _high(means: Floats, errors: Floats) -> Mask:
    """Pieces in which any analyte is far above its neighbours."""
    around = np.array([arrays.median(means[max(i - 4, 0) : i + 5]) for i in range(len(means))])
    scatter = np.fmax(arrays.robust_sd(means - around), arrays.mean(errors))
    return np.asarray((means - around > 6 * scatter).any(axis=1))
