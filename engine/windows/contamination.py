"""What in an ablation is not its host: spikes, inclusions and dirt on its surface."""

from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.ablations.firings import Rows
from engine.arrays import Floats, Mask, divide, median, runs

SPIKE = 7.0  # SDs of a sweep's noise
SPIKE_ALONE = 2.0  # times the excess of its neighbours; else it is part of a longer rise
SPIKE_WEIGHT = 0.01  # the least by which a spike must move a mean to be worth cutting
SURE = 6.0  # SDs of a smoothed sweep's noise
LIKELY = 2.0  # the same, for the flanks of a rise that is sure somewhere
SHARP = 8.0  # how many times an inclusion's rise exceeds its host's own ups and downs
EDGE = 1.1  # times the host, where an excursion ends
WANDER = 0.15  # a host with greater ups and downs has no excursion that counts as sharp
SPARSE = 5  # counts a sweep; under that a median is too coarse
ANSCOMBE = 3 / 8  # counts, added under the root (Anscombe 1948)
STEP_TO_SD = 1.05  # the median step between normal values is 0.954 SD


@dataclass(frozen=True)
class Comparison:
    """Each sweep and analyte beside what a uniform host would give."""

    net: Floats
    expected: Floats
    z: Floats  # their difference, in SDs of the noise from sweep to sweep


@dataclass(frozen=True)
class Excursion:
    rows: Rows
    column: int
    factor: float
    sharp: bool  # the analyte is flat elsewhere, so this is no band of a zoned sample


def stabilised(intensity: Floats, one_count: Floats) -> Floats:
    """2·√(counts + 3/8), whose counting noise is 1 at any level (Anscombe 1948).

    >>> stabilised(np.array([2462.5]), np.array([100.0])).tolist()
    [10.0]
    """
    return np.asarray(2 * np.sqrt(np.maximum(intensity, 0) / one_count + ANSCOMBE))


def compare(net: Floats, column: int, blank: Floats, one_count: Floats) -> Comparison:
    if not arrays.all_finite(net):
        net = np.where(np.isnan(net), 0, net)
    internal = np.maximum(net[:, column : column + 1], one_count[column])
    host = median(net / internal)
    sparse = host * (internal.sum() / len(net)) < SPARSE * one_count
    if np.count_nonzero(sparse):
        host = np.where(sparse, np.maximum(net.sum(axis=0), 0) / internal.sum(), host)
    expected = host * internal
    expected[:, column] = arrays.median_of_three(net[:, column])
    roots = stabilised(net + blank, one_count)
    z = roots - stabilised(expected + blank, one_count)
    steps = z[1:] - z[:-1]
    steps[:, column] = roots[1:, column] - roots[:-1, column]
    return Comparison(net, expected, z / np.maximum(STEP_TO_SD * median(np.abs(steps)), 1))


def spikes(comparison: Comparison) -> Mask:
    """Single sweeps that would move a mean; at most a tenth of all, the worst first."""
    z, expected = comparison.z, comparison.expected
    spiked = np.zeros(len(z), bool)
    if z.max() > SPIKE:
        around = np.maximum(np.vstack([z[1:2], z[:-1]]), np.vstack([z[1:], z[-2:-1]]))
        weight = np.nan_to_num(divide(comparison.net - expected, expected.sum(axis=0)))
        weight = np.where((z > SPIKE) & (z > SPIKE_ALONE * around), weight, 0).max(axis=1)
        worst = np.argsort(-weight, kind="stable")[: max(len(z) // 10, 1)]
        spiked[worst[weight[worst] > SPIKE_WEIGHT]] = True
    return spiked


def excursions(
    comparison: Comparison, internal: int, skip: Mask, width: int, rise: float
) -> list[Excursion]:
    """Stretches where an analyte is over `rise` times its host, the highest first."""
    if comparison.z.max() < SURE / width**0.5:
        return []
    z = arrays.running_mean(np.where(skip[:, None], 0, comparison.z), width) * width**0.5
    every = []
    for column in (z.max(axis=0) > SURE).nonzero()[0].tolist():
        if column == internal:
            continue
        expected = comparison.expected[:, column]
        net = np.where(skip, expected, comparison.net[:, column])
        factor = divide(arrays.running_mean(net, width), arrays.running_mean(expected, width))
        every += _rises(np.nan_to_num(factor), z[:, column], column, rise)
    return sorted(every, key=lambda excursion: -excursion.factor)


def _rises(factor: Floats, z: Floats, column: int, rise: float) -> list[Excursion]:
    sure = (z > SURE) & (factor > rise)
    high = [(a, b) for a, b in runs((z > LIKELY) & (factor > EDGE)) if sure[a:b].any()]
    host = np.ones(len(z), bool)
    for start, stop in high:
        host[start:stop] = False
    wander = _wander(factor[host], z[host])
    rises = []
    for start, stop in high:
        peak = float(factor[start:stop].max())
        sharp = peak - 1 > SHARP * wander and wander < WANDER
        rises.append(Excursion((start, stop), column, peak, sharp))
    return rises


def _wander(factor: Floats, z: Floats) -> float:
    """The host's own ups and downs, beyond its noise, as a share of its level."""
    if len(z) < 3:
        return np.inf
    return float((factor.var() * (1 - 1 / max(z.var(), 1))) ** 0.5)
