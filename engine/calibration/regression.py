"""The straight line through the standards' ratios, its tests, and the rules that use them."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from engine.arrays import Floats
from engine.calibration.p_values import p_of_normality, p_of_slope

ELEMENTR_ALPHA = 0.05  # elementR corrects a slope with a smaller p-value
F_TEST_ALPHA = 0.01  # and lasertram one with a p-value under this
ROUNDING = 1e-13  # of the ratios: residuals so small are no scatter to test


@dataclass(frozen=True)
class Line:
    """A test that the standards are too few or too alike for is missing."""

    x: Floats
    y: Floats
    intercept: float
    slope: float

    @cached_property
    def residuals(self) -> Floats:
        return self.y - self.intercept - self.slope * self.x

    def _testable(self, fewest: int) -> bool:
        return len(self.x) >= fewest and not math.isnan(self.slope) and bool(np.ptp(self.y) > 0)

    @property
    def r2(self) -> float:
        return float(1 - self.residuals.var() / self.y.var()) if self._testable(3) else math.nan

    @property
    def p(self) -> float:
        """Of the slope, by the F-test: F = (n − 2)·R²/(1 − R²) (Draper and Smith 1998).

        >>> round(regress(np.arange(4.0), np.array([1.0, 3, 2, 4])).p, 6)
        0.2
        """
        freedom = len(self.x) - 2
        return p_of_slope(self.r2, freedom) if freedom > 0 else math.nan

    @cached_property
    def residual_tests(self) -> tuple[float, float, float]:
        """The p-values of Shapiro–Wilk, Harrison–McCabe and Durbin–Watson, for residuals e.

            Harrison and McCabe (1979):  Σ e² of the first half / Σ e², lower tail
            Durbin and Watson (1950):    Σ (e_i − e_i−1)² / Σ e², lower tail

        >>> x = np.arange(10.0)
        >>> regress(x, x**2).residual_tests[2] < 0.001  # a line through a curve
        True
        """
        e = self.residuals
        if not self._testable(4) or e.std() <= ROUNDING * np.abs(self.y).max():
            return math.nan, math.nan, math.nan
        first_half, steps = _null_weights(tuple(self.x))
        early, jumps = e[: len(e) // 2], np.diff(e)
        return (
            p_of_normality(e / e.std()),
            _imhof(first_half - early @ early / (e @ e)),
            _imhof(steps - jumps @ jumps / (e @ e)),
        )


def regress(x: Floats, y: Floats) -> Line:
    if not len(y) or not np.ptp(x) > 0:
        return Line(x, y, float(y.mean()) if len(y) else math.nan, math.nan)
    if np.ptp(y) == 0:
        return Line(x, y, float(y[0]), 0.0)
    offsets = x - x.mean()
    slope = float(offsets @ (y - y.mean()) / (offsets @ offsets))
    return Line(x, y, float(y.mean() - slope * x.mean()), slope)


@lru_cache(maxsize=8)
def _null_weights(x: tuple[float, ...]) -> tuple[Floats, Floats]:
    """The eigenvalues behind each statistic's null distribution."""
    n = len(x)
    basis = np.linalg.qr(np.column_stack([np.ones(n), np.array(x) - x[0]]), mode="complete")[0]
    early = basis[: n // 2, 1:]  # values less their mean, as R simulates it
    steps = np.diff(basis[:, 2:], axis=0)  # the regression's residuals
    return np.linalg.eigvalsh(early.T @ early), np.linalg.eigvalsh(steps.T @ steps)


def _imhof(weights: Floats) -> float:
    """P(Σ w·χ²₁ < 0) by Imhof's (1961) integral, taken over log u.

        P = 1/2 − (1/π)·∫ sin(Σ arctan(w·u) / 2) / (u·Π (1 + w²·u²)^(1/4)) du

    >>> round(_imhof(np.array([3.0, -1.0])), 4)  # (2/π)·arctan √(1/3)
    0.3333
    """
    step = 0.05
    scaled = np.exp(np.arange(-20, 25, step))[:, None] * weights
    angle, damping = np.arctan(scaled).sum(axis=1) / 2, np.log1p(scaled**2).sum(axis=1) / 4
    return float(np.clip(0.5 - (np.sin(angle) * np.exp(-damping)).sum() * step / np.pi, 0, 1))


def model_by_rule(rule: str, line: Line, r2_threshold: float) -> str:
    if rule == "elementr":
        return (
            ("linear" if line.r2 > r2_threshold else "bracket")
            if line.p < ELEMENTR_ALPHA
            else "off"
        )
    if rule == "f-test":
        return "linear" if line.p < F_TEST_ALPHA else "off"
    if rule == "rmse":
        n = len(line.y)
        return "linear" if n > 2 and line.residuals.std() < line.y.std(ddof=1) / n**0.5 else "off"
    return "bracket"
