"""One ablation's raw isotope ratios, with their errors and how those are correlated."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.ages.down_hole import DownHole, Pit
from engine.arrays import Floats, Mask
from engine.signals.measurement import Measurement

FEWEST_SWEEPS = 3  # to show any scatter
RISE_SWEEPS = 4  # either side of a firing's first, in which the signal gets half-way up

Columns = tuple[int, int]  # of a ratio's numerator and denominator


@dataclass(frozen=True, eq=False)
class RawRatios:
    """In the order of the ratios, corrected for depth but not yet for mass bias and drift."""

    value: Floats
    covariance: Floats
    halves: Floats  # the second half's ratio less the first's, in the same unit
    halves_error: Floats
    depth_variance: Floats  # relative, of the correction; all pits of such a window share it
    beyond: Floats  # the share of the signal from deeper or shallower than any standard's


def onset(ablation: Ablation, blank: Floats) -> float:
    """When the signal got half-way up. A whole sweep is too coarse: it can be 1% of an age."""
    trace = ablation.trace
    start = (ablation.laser or ablation.windows.signal or trace.span)[0]
    row = int(trace.time.searchsorted(start))
    rows = slice(max(row - RISE_SWEEPS, 0), row + 2 * RISE_SWEEPS)
    net, time = arrays.zero_if_missing(trace.intensity[rows] - blank), trace.time[rows]
    total = net.sum(axis=1)
    half = arrays.median(total[-RISE_SWEEPS:]) / 2
    first = int((total > half).argmax())
    if first == 0:
        return start
    return float(np.interp(half, total[first - 1 : first + 1], time[first - 1 : first + 1]))


def begins_in_firing(ablation: Ablation) -> bool:
    """Whether the laser was already on at the file's first sweep."""
    return ablation.laser is not None and ablation.laser[0] <= ablation.trace.span[0]


def pit_of(measured: Measurement, start: float, columns: Columns, keep: Mask | None = None) -> Pit:
    return _pit(measured, start, columns, _in_use(measured, columns, keep))


def _pit(measured: Measurement, start: float, columns: Columns, in_use: Mask) -> Pit:
    above, below = (measured.net[:, column][in_use] for column in columns)
    return Pit(measured.time[in_use] - start, above, below)


def _in_use(measured: Measurement, columns: Columns, keep: Mask | None) -> Mask:
    above, below = columns
    in_use = ~np.isnan(measured.net[:, above] + measured.net[:, below])
    return np.asarray(in_use if keep is None else in_use & keep[:, above] & keep[:, below])


def raw_ratios(
    measured: Measurement,
    start: float,
    ratios: Sequence[Columns],
    curves: Sequence[DownHole | None],
    keep: Mask | None,
) -> RawRatios:
    """r = Σ above / Σ (below·f), on net signals. `keep` has the sweeps that pass the filters.

    Each sweep's part in the error is its residual (above − r·f·below) / Σ (below·f), and the
    covariance is that of those parts (Cochran 1977), plus that of the blanks which ratios share.
    """
    count, depth = len(ratios), measured.time - start
    value, halves, halves_error, depth_variance, beyond = np.full((5, count), np.nan)
    parts, by_blank = np.zeros((count, len(depth))), np.zeros((count, measured.net.shape[1]))
    floor = np.zeros(count)
    for row, (columns, curve) in enumerate(zip(ratios, curves, strict=True)):
        in_use = _in_use(measured, columns, keep)
        pit = _pit(measured, start, columns, in_use)
        factor = curve.at(pit.depth) if curve else np.ones(len(pit.depth))
        below, n = pit.below * factor, len(factor)
        total = below.sum()
        if n < FEWEST_SWEEPS or not total > 0:
            continue
        value[row] = pit.above.sum() / total
        residuals = pit.above - value[row] * below
        parts[row, in_use] = residuals / total * (n / (n - 1)) ** 0.5
        by_blank[row, list(columns)] = -n / total, value[row] * factor.sum() / total
        floor[row] = (measured.trace.one_count[columns[0]] / total) ** 2  # no count is no certainty
        halves[row], halves_error[row] = _between_halves(residuals, below)
        depth_variance[row] = curve.variance(pit) if curve else 0.0
        beyond[row] = _share_beyond(curve, pit) if curve else 0.0
    blanks = arrays.zero_if_missing(arrays.divide(measured.blank.sd**2, measured.blank.n))
    covariance = parts @ parts.T + (by_blank * blanks) @ by_blank.T
    np.fill_diagonal(covariance, np.maximum(covariance.diagonal(), floor))
    return RawRatios(value, covariance, halves, halves_error, depth_variance, beyond)


def _between_halves(residuals: Floats, below: Floats) -> tuple[float, float]:
    """The noise comes from the steps between sweeps, which a slope does not enter."""
    middle, steps = len(below) // 2, residuals - np.concatenate((residuals[1:2], residuals[:-1]))
    difference = variance = 0.0
    for sign, rows in ((-1, slice(0, middle)), (1, slice(middle, None))):
        total = float(below[rows].sum())
        if not total > 0:
            return np.nan, np.nan
        difference += sign * float(residuals[rows].sum()) / total
        variance += float(steps[rows] @ steps[rows]) / 2 / total**2
    return difference, variance**0.5


def _share_beyond(curve: DownHole, pit: Pit) -> float:
    reach = curve.depth[1] - curve.depth[0]
    outside = (pit.depth < curve.depth[0] - reach) | (pit.depth > curve.depth[-1] + reach)
    return float(pit.below[outside].sum() / pit.below.sum()) if outside.any() else 0.0
