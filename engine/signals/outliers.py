"""Tests for outlying sweeps. Each returns the indexes of the outliers in one column."""

from collections.abc import Callable
from functools import cache

import numpy as np

from engine.arrays import Floats, Mask

FEWEST = 30  # values; elementR tests no shorter column
MOST = 3  # outliers in a column, as in elementR
ALPHA = 0.05  # the chance of an outlier being named among normal values
SIMULATIONS = 2000  # normal samples behind a critical value
SIMULATED_VALUES = 10**7  # bounds their memory; long columns get fewer samples
FEWEST_SIMULATIONS = 20  # a 5% quantile needs as many


def rosner(values: Floats) -> list[int]:
    """The generalised extreme Studentised deviate test (Rosner 1983).

    The most extreme of the n values left is removed, up to three times. The outliers are all
    those up to the last for which, with t Student's quantile 1 − α/2n at n − 2 degrees of freedom,

        max|x − mean| / SD > (n − 1)·t / √((n − 2 + t²)·n)

    >>> rosner(np.array([9.0, 10, 11] * 10 + [20]))
    [30]
    """
    from scipy.special import stdtrit

    left, removed, outlier_count = list(range(len(values))), [], 0
    for i in range(1, MOST + 1):
        rest, n = values[left], len(left)
        if not (spread := rest.std(ddof=1)):
            break
        distance = np.abs(rest - rest.mean()) / spread
        removed.append(left.pop(int(distance.argmax())))
        t = stdtrit(n - 2, 1 - ALPHA / (2 * n))
        if distance.max() > (n - 1) * t / np.sqrt((n - 2 + t * t) * n):
            outlier_count = i
    return removed[:outlier_count]


def two_sd(values: Floats) -> list[int]:
    return [int(i) for i in (np.abs(values - values.mean()) > 2 * values.std(ddof=1)).nonzero()[0]]


def tietjen_moore(values: Floats) -> list[int]:
    """The largest number k of extremes, up to three, that Tietjen and Moore's (1972) test rejects.

        E = Σ(x − mean)² without the k extremes / Σ(x − mean)² of all

    It rejects where E is under the α quantile of simulated normal samples.

    >>> tietjen_moore(np.array([9.0, 10, 11] * 10 + [20]))
    [30]
    """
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
    rest = np.take_along_axis(centred, np.argsort(np.abs(centred), axis=1)[:, :-k], axis=1)
    return np.asarray(rest.var(axis=1) * rest.shape[1] / (centred**2).sum(axis=1))


@cache
def _critical(n: int, k: int) -> float:
    samples = min(SIMULATIONS, SIMULATED_VALUES // n + FEWEST_SIMULATIONS)
    normal = np.random.default_rng(0).standard_normal((samples, n))
    return float(np.quantile(_share_left(normal, k), ALPHA))


TESTS: dict[str, Callable[[Floats], list[int]]] = {
    "rosner": rosner,
    "sd": two_sd,
    "tietjen-moore": tietjen_moore,
}


def find_outliers(table: Floats, test: str) -> Mask:
    """Outliers per column; none in a column with under 30 values or no spread."""
    outlying = np.zeros(table.shape, bool)
    for column, values in enumerate(table.T):
        rows = (~np.isnan(values)).nonzero()[0]
        if len(rows) >= FEWEST and np.ptp(values[rows]) > 0:
            outlying[rows[TESTS[test](values[rows])], column] = True
    return outlying
