"""The gas blank of one ablation, and the detection limits that follow from it."""

from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.arrays import Floats, Mask


@dataclass(frozen=True)
class Blank:
    level: Floats
    sd: Floats
    n: Floats


def spikes_in(sweeps: Floats, one_count: Floats) -> Mask:
    middle = arrays.median(sweeps)
    # Counting noise is the floor: a sparse blank has no spread, yet its counts are real.
    counting = np.sqrt(one_count * (np.abs(middle) + one_count))
    spread = np.maximum(1.4826 * arrays.median(np.abs(sweeps - middle)), counting)
    return np.asarray((sweeps > middle + 7 * spread) & (len(sweeps) > 4))


def measure_blank(sweeps: Floats, one_count: Floats, median: bool, despike: bool) -> Blank:
    if despike and (high := spikes_in(sweeps, one_count)).any():
        sweeps = np.where(high, np.nan, sweeps)
    level = arrays.median(sweeps) if median else arrays.mean(sweeps)
    return Blank(level, arrays.sd(sweeps), arrays.count(sweeps))


def detection_limit(
    kind: str, multiple: float, blank: Blank, n: Floats, known_count: Floats, one_count: Floats
) -> Floats:
    """The net intensity that a mean of n sweeps must pass.

    Longerich et al. (1996): 3·SD·√(1/n_blank + 1/n).
    Pettke et al. (2012): (3.29·√(B·τ·n·(1 + n/n_blank)) + 2.71) / (n·τ), where 1/τ is one count.
    """
    if kind == "sd":
        return multiple * blank.sd
    with np.errstate(all="ignore"):
        if kind == "sd0":
            return np.asarray(multiple * blank.sd * np.sqrt((blank.n - 1) / blank.n))
        longerich = multiple * blank.sd * np.sqrt(1 / blank.n + 1 / n)
        counts = np.maximum(blank.level, 0) / one_count * n
        pettke = (3.29 * np.sqrt(counts * (1 + n / blank.n)) + 2.71) * one_count / n
    counted = (blank.sd == 0) | (~np.isnan(known_count) & (kind == "pettke"))
    return np.where(n > 0, np.where(counted, pettke, longerich), np.nan)


def censored(net: Floats, limit: Floats, blank: Floats, replacement: str) -> Floats:
    """elementR's treatment of sweeps under the limit."""
    substitute = blank if replacement == "blank" else 0.0 if replacement == "zero" else np.nan
    return np.where(net < limit, substitute, net)
