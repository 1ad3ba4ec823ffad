"""The p-values of the drift line's tests.

SciPy has them, but importing it takes longer than reducing a session. The tests hold these to it.
"""

import math
from functools import cache

import numpy as np

from engine.arrays import Floats

_NODES = 128  # of Gauss's rule: good to eleven digits, even with thousands of standards

# Royston's fitted polynomials, highest power first.
_OUTER_WEIGHTS = (  # in 1/√n: what to add to the last weight, and to the last but one
    (-2.706056, 4.434685, -2.071190, -0.147981, 0.221157, 0),
    (-3.582633, 5.682633, -1.752461, -0.293762, 0.042981, 0),
)
_MOST_WITH_ONE_OUTER = 5  # values; in so few, only the last weight is corrected
_MOST_OF_FEW = 11  # values; up to here the polynomials are in n, and beyond in ln n
_FEW_BOUND = (0.459, -2.273)
_FEW_MEAN = (-0.0006714, 0.025054, -0.39978, 0.5440)
_FEW_LOG_SD = (-0.0020322, 0.062767, -0.77857, 1.3822)
_MANY_MEAN = (0.0038915, -0.083751, -0.31082, -1.5861)
_MANY_LOG_SD = (0.0030302, -0.082676, -0.4803)


def p_of_slope(r2: float, freedom: int) -> float:
    """The upper tail of F = f·R²/(1 − R²), with 1 and f degrees of freedom.

        p = ∫ sin^(f−1) t dt from 0 to arccos R, over the same from 0 to π/2

    (Abramowitz and Stegun 1964, 26.5.28, with x = sin² t.)

    >>> round(p_of_slope(0.64, 2), 6)
    0.2
    """
    if math.isnan(r2):
        return math.nan
    nodes, weights = _gauss_rule()

    def integral(end: float) -> float:
        return end * float(weights @ np.sin(end * (nodes + 1) / 2) ** (freedom - 1))

    r2 = max(r2, 0.0)  # rounding may leave it just under
    return min(integral(math.atan2((1 - r2) ** 0.5, r2**0.5)) / integral(math.pi / 2), 1.0)


@cache
def _gauss_rule() -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(_NODES)


def p_of_normality(values: Floats) -> float:
    """By Shapiro and Wilk's (1965) test, for four values or more, in Royston's (1992) form.

        W = (Σ a_i·x_(i))² / Σ (x − mean)²

    The x_(i) are the values in order, and ln(1 − W) is taken to a normal deviate.

    >>> p_of_normality(np.array([1.0, 2, 3, 4, 5, 6, 7, 100])) < 0.001
    True
    """
    n, deviations = len(values), np.sort(values - values.mean())
    w = float((_shapiro_weights(n) @ deviations) ** 2 / (deviations @ deviations))
    if w >= 1:
        return 1.0
    statistic = math.log(1 - w)
    if n <= _MOST_OF_FEW:
        statistic = -math.log(np.polyval(_FEW_BOUND, n) - statistic)
        mean, log_sd = np.polyval(_FEW_MEAN, n), np.polyval(_FEW_LOG_SD, n)
    else:
        mean, log_sd = np.polyval(_MANY_MEAN, math.log(n)), np.polyval(_MANY_LOG_SD, math.log(n))
    return math.erfc((statistic - mean) / math.exp(log_sd) / 2**0.5) / 2


def _shapiro_weights(n: int) -> Floats:
    """Blom's normal scores, with the outermost corrected, scaled so that Σ a² = 1."""
    from statistics import NormalDist

    shares = (np.arange(1, n + 1) - 3 / 8) / (n + 1 / 4)
    scores = np.array([NormalDist().inv_cdf(share) for share in shares])
    corrections = _OUTER_WEIGHTS[:1] if n <= _MOST_WITH_ONE_OUTER else _OUTER_WEIGHTS
    outer = scores[::-1][: len(corrections)] / np.linalg.norm(scores)
    outer += [np.polyval(correction, n**-0.5) for correction in corrections]
    inner = scores[len(outer) : -len(outer)]
    inner = inner * math.sqrt((1 - 2 * outer @ outer) / (inner @ inner))
    return np.concatenate([-outer, inner, outer[::-1]])
