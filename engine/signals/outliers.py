"""Tests for outlying sweeps. Each returns the indexes of the outliers in one column."""

from collections.abc import Callable
from functools import cache

import numpy as np

from engine.arrays import Floats, Mask

FEWEST = 30
MOST = 3
ALPHA = 0.05


def rosner(values: Floats) -> list[int]:
    """The generalised extreme Studentised deviate test (Rosner 1983)."""
    from scipy.special import stdtrit

    left, removed, found = list(range(len(values))), [], 0
    for i in range(1, MOST + 1):
        rest, n = values[left], len(left)
        if not (spread := rest.std(ddof=1)):
            break
        distance = np.abs(rest - rest.mean()) / spread
        removed.append(left.pop(int(distance.argmax())))
        t = stdtrit(n - 2, 1 - ALPHA / (2 * n))
        if distance.max() > (n - 1) * t / np.sqrt((n - 2 + t * t) * n):
            found = i
    return removed[:found]


def two_sd(values: Floats) -> list[int]:
    return [int(i) for i in (np.abs(values - values.mean()) > 2 * values.std(ddof=1)).nonzero()[0]]


def tietjen_moore(values: Floats) -> list[int]:
    """The largest number of extremes, up to three, that Tietjen and Moore's (1972) test rejects."""
    order = np.argsort(np.abs(values - values.mean()))
    for k in range(MOST, 0, -1):
        # The mildest of them must stand out alone, or one true outlier would take others along.
        rest = values[order[: len(values) - k + 1]]
        if _rejects(values, k) and _rejects(rest, 1):
            return [int(i) for i in order[-k:]]
    return []


def _rejects(values: Floats, k: int) -> bool:
    return bool(values.std() > 0 and _share_left(values[None], k)[0] < _critical(len(values), k))


def _share_left(samples: Floats, k: int) -> Floats:
    """Per row, the share of the sum of squares that remains without its k extremes."""
    centred = samples - samples.mean(axis=1, keepdims=True)
    kept = np.take_along_axis(centred, np.argsort(np.abs(centred), axis=1)[:, :-k], axis=1)
    return np.asarray(kept.var(axis=1) * kept.shape[1] / (centred**2).sum(axis=1))


@cache
def _critical(n: int, k: int) -> float:
    normal = np.random.default_rng(0).standard_normal((min(2000, 10**7 // n + 20), n))
    return float(np.quantile(_share_left(normal, k), ALPHA))


TESTS: dict[str, Callable[[Floats], list[int]]] = {
    "rosner": rosner,
    "sd": two_sd,
    "tietjen-moore": tietjen_moore,
}


def find_outliers(table: Floats, test: str) -> Mask:
    """Outliers per column; none in a column with under 30 values or no spread."""
    found = np.zeros(table.shape, bool)
    for column, values in enumerate(table.T):
        rows = (~np.isnan(values)).nonzero()[0]
        if len(rows) >= FEWEST and np.ptp(values[rows]) > 0:
            found[rows[TESTS[test](values[rows])], column] = True
    return found
