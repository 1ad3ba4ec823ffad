"""Column statistics that skip missing values, without NumPy's warnings or overhead.

A session calls these thousands of times on small arrays, where `numpy.nanmedian` and its kin
spend most of their time on argument handling.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Span = tuple[float, float]

SD_PER_MAD = 1.4826  # 1/Φ⁻¹(3/4): the SD of normal values over their median absolute deviation
FEW_FIGURES = 100  # under this, Python's sum is quicker than NumPy's


@np.errstate(all="ignore")
def divide(top: Any, bottom: Any) -> Floats:
    """top / bottom, missing where that is not a finite number."""
    quotient = np.asarray(np.true_divide(top, bottom))
    return quotient if all_finite(quotient) else np.where(np.isinf(quotient), np.nan, quotient)


def all_finite(values: Floats) -> bool:
    return bool(np.count_nonzero(np.isfinite(values)) == values.size)


def _none_missing(figures: Any) -> bool:
    if not figures.ndim:
        return not math.isnan(figures)
    if figures.ndim == 1 and len(figures) < FEW_FIGURES:
        return not math.isnan(sum(figures.tolist()))
    return not np.count_nonzero(np.isnan(figures))


def count(values: Floats) -> Any:
    missing = np.isnan(values)
    if values.ndim > 1 and not np.count_nonzero(missing):
        return np.zeros(values.shape[1:], np.int64) + len(values)
    return len(values) - missing.sum(axis=0)


def zero_if_missing(values: Floats) -> Floats:
    """As `numpy.nan_to_num`."""
    return values.copy(order="K") if all_finite(values) else np.nan_to_num(values)


def mean(values: Floats) -> Any:
    if len(values) and _none_missing(sums := np.add.reduce(values)):
        return sums / len(values)
    missing = np.isnan(values)
    return divide(np.where(missing, 0, values).sum(axis=0), len(values) - missing.sum(axis=0))


def sd(values: Floats, ddof: int = 1) -> Any:
    deviations = values - mean(values)
    squares = np.add.reduce(deviations * deviations)
    if len(values) > ddof and _none_missing(squares):
        return np.sqrt(squares / (len(values) - ddof))
    freedom = np.maximum(count(values) - ddof, 0)
    return np.sqrt(divide(np.nansum(deviations**2, axis=0), freedom))


def median(values: Floats) -> Any:
    if not len(values):
        return np.full(values.shape[1:], np.nan)
    ordered = values.copy("F")
    ordered.sort(0)
    if _none_missing(ordered[-1]):
        half = len(values) // 2
        return ordered[half].copy() if len(values) % 2 else (ordered[half - 1] + ordered[half]) / 2
    present = np.maximum(count(values), 1)
    middle = np.stack([(present - 1) // 2, present // 2])
    return np.take_along_axis(ordered, middle, axis=0).mean(axis=0)


def median_low(figures: Iterable[float]) -> float:
    ordered = sorted(figures)
    return ordered[(len(ordered) - 1) // 2]


def robust_sd(values: Floats) -> Any:
    """The median absolute deviation, scaled to equal the SD of normal values (Hampel 1974).

        SD = 1.4826·median(|x − median(x)|)

    >>> float(robust_sd(np.array([1.0, 2, 3, 4, 100])))
    1.4826
    """
    return SD_PER_MAD * median(np.abs(values - median(values)))


def median_of_three(values: Floats) -> Floats:
    """A running median that removes one-sweep spikes and keeps edges sharp."""
    smooth = values.copy()
    if len(values) > 2:
        before, here, after = values[:-2], values[1:-1], values[2:]
        smooth[1:-1] = np.fmax(np.fmin(before, here), np.fmin(np.fmax(before, here), after))
    return smooth


def running_mean(values: Floats, width: int) -> Floats:
    """The centred mean of `width` rows; near the ends, of those that exist."""
    low, high = _reaches(len(values), width)
    if _none_missing((sums := running_sum(values))[-1]):
        return np.asarray(((sums.take(high, 0) - sums.take(low, 0)).T / (high - low)).T)
    present = ~np.isnan(values)
    sums, counts = running_sum(np.where(present, values, 0)), running_sum(present)
    return divide(sums[high] - sums[low], counts[high] - counts[low])


@lru_cache(maxsize=32)
def _reaches(length: int, width: int) -> tuple[Any, Any]:
    rows = np.arange(length)
    return np.maximum(rows - width // 2, 0), np.minimum(rows + (width + 1) // 2, length)


def running_sum(values: Floats | Mask) -> Floats:
    """Sums such that `sums[j] - sums[i]` is the total of rows i to j - 1."""
    sums = np.zeros((len(values) + 1, *values.shape[1:]))
    values.cumsum(axis=0, out=sums[1:])
    return sums


def runs(mask: Mask) -> list[tuple[int, int]]:
    """The start and stop index of each stretch of True.

    >>> runs(np.array([True, True, False, True]))
    [(0, 2), (3, 4)]
    """
    if not np.count_nonzero(mask):
        return []
    padded = np.zeros(len(mask) + 2, bool)
    padded[1:-1] = mask
    edges = (padded[1:] != padded[:-1]).nonzero()[0].tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def overlap(one: Span, other: Span) -> float:
    """The length that two spans share; negative if there is a gap between them."""
    return min(one[1], other[1]) - max(one[0], other[0])


def touching(spans: Sequence[Span], others: Sequence[Span]) -> list[bool]:
    """Whether each span meets any of the others.

    >>> touching([(0, 1), (2, 5)], [(4, 9)])
    [False, True]
    """
    ordered = sorted(others)
    starts = [start for start, _ in ordered]
    reach = [-np.inf, *accumulate((end for _, end in ordered), max)]
    return [reach[bisect_right(starts, end)] >= start for start, end in spans]
