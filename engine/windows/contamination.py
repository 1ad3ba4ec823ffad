"""What in an ablation is not its host: spikes, inclusions and dirt on its surface."""

from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.ablations.firings import Rows
from engine.arrays import Floats, Mask, divide, median, runs

SPIKE = 7.0  # SDs of a sweep's noise
SURE = 6.0  # SDs of a smoothed sweep's
SHARP = 8.0  # how many times an inclusion's rise exceeds its host's own ups and downs
EDGE = 1.1  # times the host, where an excursion ends
WANDER = 0.15  # a host with greater ups and downs has no excursion that counts as sharp
BLOCKS = 10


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


def compare(net: Floats, column: int, blank: Floats, one_count: Floats) -> Comparison:
    """Counts are compared as square roots, in which their noise is the same at any level."""
    net = np.where(np.isnan(net), 0, net)
    internal = np.maximum(net[:, column : column + 1], one_count[column])
    host = median(net / internal)
    sparse = host * (internal.sum() / len(net)) < 5 * one_count  # there a median is too coarse
    expected = np.where(sparse, np.maximum(net.sum(axis=0), 0) / internal.sum(), host) * internal
    expected[:, column] = arrays.median_of_three(net[:, column])
    seen, due = (
        2 * np.sqrt(np.maximum(own + blank, 0) / one_count + 0.375) for own in (net, expected)
    )
    z = seen - due
    steps = z[1:] - z[:-1]
    steps[:, column] = seen[1:, column] - seen[:-1, column]
    return Comparison(net, expected, z / np.maximum(1.05 * median(np.abs(steps)), 1))


def spikes(found: Comparison) -> Mask:
    """Single sweeps that would move a mean by over 1%; at most a tenth of all, the worst first."""
    z, spiked = found.z, np.zeros(len(found.z), bool)
    if z.max() > SPIKE:
        around = np.maximum(np.vstack([z[1:2], z[:-1]]), np.vstack([z[1:], z[-2:-1]]))
        weight = np.nan_to_num(divide(found.net - found.expected, found.expected.sum(axis=0)))
        weight = np.where((z > SPIKE) & (z > 2 * around), weight, 0).max(axis=1)
        worst = np.argsort(-weight, kind="stable")[: max(len(z) // 10, 1)]
        spiked[worst[weight[worst] > 0.01]] = True
    return spiked


def excursions(
    found: Comparison, column: int, skip: Mask, width: int, rise: float
) -> list[Excursion]:
    """Stretches where an analyte is over `rise` times its host, the highest first."""
    if found.z.max() < SURE / width**0.5:
        return []
    smooth = arrays.running_mean(np.where(skip[:, None], 0, found.z), width) * width**0.5
    every = []
    for c in (c for c in (smooth.max(axis=0) > SURE).nonzero()[0].tolist() if c != column):
        net, due = np.where(skip, found.expected[:, c], found.net[:, c]), found.expected[:, c]
        factor = np.nan_to_num(
            divide(arrays.running_mean(net, width), arrays.running_mean(due, width))
        )
        sure = (smooth[:, c] > SURE) & (factor > rise)
        high = [(a, b) for a, b in runs((smooth[:, c] > 2) & (factor > EDGE)) if sure[a:b].any()]
        host = np.ones(len(skip), bool)
        for start, stop in high:
            host[start:stop] = False
        wander = _wander(factor[host], smooth[host, c])
        for start, stop in high:
            peak = float(factor[start:stop].max())
            every.append(
                Excursion((start, stop), c, peak, peak - 1 > SHARP * wander and wander < WANDER)
            )
    return sorted(every, key=lambda excursion: -excursion.factor)


def _wander(factor: Floats, z: Floats) -> float:
    """The host's own ups and downs, beyond its noise, as a share of its level."""
    return float(factor.var() * (1 - 1 / max(z.var(), 1))) ** 0.5 if len(z) > 2 else np.inf


def unsteadiness(net: Floats, column: int) -> Floats:
    """Per analyte, the relative SD of its ratio through an ablation that noise cannot explain."""
    net = net[~np.isnan(net[:, column])]
    n, internal = len(net), net[:, column : column + 1]
    if n < 4:
        return np.zeros(net.shape[1])
    # So few sweeps cannot show their noise apart: then each is a block, and the noise stays in.
    starts = np.arange(n) if n < 2 * BLOCKS else np.arange(BLOCKS) * n // BLOCKS
    sums = np.add.reduceat(net, starts)
    under, lengths = sums[:, column : column + 1], np.diff(starts, append=n)
    with np.errstate(all="ignore"):
        residuals, weight = (
            net - np.repeat(sums / under, lengths, axis=0) * internal,
            (under**2).sum(),
        )
        noise = (residuals * residuals).sum(axis=0) / weight * n / max(n - len(starts), 1)
        mean = sums.sum(axis=0) / under.sum()
        between = ((sums - mean * under) ** 2).sum(axis=0) / weight
        real = (
            (between > 4.5 * noise)
            & (mean > 0)
            & (mean * mean > (9 * noise if n > len(starts) else 2 * between) / len(starts))
        )
        return np.where(real, np.sqrt(between - noise) / mean, 0.0)
