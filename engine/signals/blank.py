"""The gas blank of one ablation, and the detection limits that follow from it."""

from dataclasses import dataclass, replace

import numpy as np

from engine import arrays
from engine.arrays import Floats, Mask
from engine.signals.noise import median_and_spread

SPIKE_SDS = 7  # wide, because the counts of a sparse blank have a long upper tail
FEWEST_TO_DESPIKE = 5  # fewer sweeps give no spread to judge by


@dataclass(frozen=True)
class Blank:
    level: Floats
    sd: Floats
    n: Floats
    # The counting variance of the blanks of an interference's sources. `sd` includes theirs.
    of_sources: Floats | float = 0.0


def spikes_in(sweeps: Floats, one_count: Floats) -> Mask:
    if len(sweeps) < FEWEST_TO_DESPIKE:
        return np.zeros(sweeps.shape, bool)
    middle, spread = median_and_spread(sweeps, one_count)
    return np.asarray(sweeps > middle + SPIKE_SDS * spread)


def measure_blank(sweeps: Floats, one_count: Floats, median: bool, despike: bool) -> Blank:
    if despike and np.count_nonzero(high := spikes_in(sweeps, one_count)):
        sweeps = np.where(high, np.nan, sweeps)
    level = arrays.median(sweeps) if median else arrays.mean(sweeps)
    return Blank(level, arrays.sd(sweeps), arrays.count(sweeps))


def with_source(blank: Blank, target: int, share: float, source: int, one_count: Floats) -> Blank:
    """Subtracting a share of the source brings that share of its blank's noise along.

    Analytes are on the last axis, so that a map's blank may have a row per line.
    """
    sd, of_sources = blank.sd.copy(), np.zeros(blank.sd.shape) + blank.of_sources
    sd[..., target] = np.hypot(sd[..., target], share * sd[..., source])
    counting = np.maximum(blank.level[..., source], 0) * one_count[source]
    of_sources[..., target] += share**2 * (counting + of_sources[..., source])
    return replace(blank, sd=sd, of_sources=of_sources)


def longerich_limit(
    blank: Blank, n: Floats, multiple: float, added: Floats | float = 0.0
) -> Floats:
    """Longerich et al. (1996), for n sweeps of signal; their multiple is 3.

        limit = 3·SD·√(1/n_blank + 1/n)

    >>> blank = Blank(level=np.array([50.0]), sd=np.array([10.0]), n=np.array([8.0]))
    >>> longerich_limit(blank, np.array([8.0]), 3).tolist()
    [15.0]
    """
    return np.asarray(multiple * np.sqrt(blank.sd**2 * (1 / blank.n + 1 / n) + added / n))


def pettke_limit(blank: Blank, n: Floats, one_count: Floats, added: Floats | float = 0.0) -> Floats:
    """Pettke et al. (2012), for a blank of B cps and a dwell time τ; one count is 1/τ cps.

        limit = (3.29·√(B·τ·n·(1 + n/n_blank)) + 2.71) / (n·τ)

    The constants are 2z and z² with z = 1.645: 5% false positives and 5% false negatives.

    >>> blank = Blank(level=np.array([500.0]), sd=np.array([220.0]), n=np.array([10.0]))
    >>> pettke_limit(blank, np.array([10.0]), one_count=np.array([100.0])).round(1).tolist()
    [356.1]
    """
    counts = (np.maximum(blank.level, 0) / one_count + blank.of_sources / one_count**2) * n
    variance = counts * (1 + n / blank.n) + added / one_count**2 * n
    return np.asarray((3.29 * np.sqrt(variance) + 2.71) * one_count / n)


def detection_limit(
    kind: str,
    multiple: float,
    blank: Blank,
    n: Floats,
    known_count: Floats,
    one_count: Floats,
    added: Floats | float = 0.0,
) -> Floats:
    """The net intensity that a mean of n sweeps must pass.

    Pettke's limit needs the size of one count. Where that is not known, Longerich's stands in,
    unless the blank has no spread and would give a limit of zero. `added` is the variance that
    interference corrections add to each sweep of the signal.
    """
    if kind == "sd":
        return np.asarray(multiple * np.sqrt(blank.sd**2 + added))
    with np.errstate(all="ignore"):
        if kind == "sd0":
            return np.asarray(multiple * np.sqrt(blank.sd**2 * (blank.n - 1) / blank.n + added))
        limit = longerich_limit(blank, n, multiple, added)
        counted = blank.sd == 0
        if kind == "pettke":
            counted |= ~np.isnan(known_count)
        if np.count_nonzero(counted):
            limit = np.where(counted, pettke_limit(blank, n, one_count, added), limit)
    return np.where(n > 0, limit, np.nan)


def censored(net: Floats, limit: Floats, blank: Floats, replacement: str) -> Floats:
    """elementR's treatment of sweeps under the limit."""
    substitute = blank if replacement == "blank" else 0.0 if replacement == "zero" else np.nan
    return np.where(net < limit, substitute, net)
