"""Filters that tidy what the filters above them keep."""

import numpy as np

from engine.arrays import Mask, runs
from engine.filters.base import Filter, Sweeps


def _defragment(sweeps: Sweeps, n: int, mode: str) -> Mask:
    keep, fill = sweeps.passing.copy(), mode == "include"
    for start, stop in runs(~sweeps.passing if fill else sweeps.passing):
        if stop - start <= n and not (fill and (start == 0 or stop == len(keep))):
            keep[start:stop] = fill
    return keep


def _downhole(sweeps: Sweeps, n: int) -> Mask:
    """A dirty surface does not count: the first clean sweep starts the search."""
    keep = sweeps.passing.copy()
    for start, stop in runs(~sweeps.passing):
        if start > 0 and stop - start >= n:
            keep[start:] = False
            break
    return keep


def _trim(sweeps: Sweeps, start: int, end: int) -> Mask:
    keep = np.zeros_like(sweeps.passing)
    for first, stop in runs(sweeps.passing):
        keep[max(first + start, 0) : max(stop - end, 0)] = True
    return keep


DEFRAGMENT = Filter(
    "fill gaps of up to n sweeps, or drop scraps that short",
    "defragment(n=3, mode=include)",
    _defragment,
    "new mask",
    range(1),
    {"n": 3, "mode": ("include", "exclude")},
)
DOWNHOLE = Filter(
    "drop all that lies below n dropped sweeps in a row",
    "downhole(n=5)",
    _downhole,
    "new mask",
    range(1),
    {"n": 5},
)
TRIM = Filter(
    "shorten each kept stretch by so many sweeps; below 0, lengthen it",
    "trim(start=1, end=1)",
    _trim,
    "new mask",
    range(1),
    {"start": 1, "end": 1},
)
