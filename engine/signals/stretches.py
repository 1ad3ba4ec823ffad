"""How surely two neighbouring stretches of a trace differ in level, given their noise."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats

TRIMMED = 0.08  # of each end of a stretch, where the washout of a step may linger
MOST_CORRELATION = 0.98  # keeps the inflation of a smooth stretch finite
LEAST_VARIANCE = 1e-18  # of a trace scaled to 1: less is rounding


@dataclass(frozen=True)
class Bounds:
    """What the whole trace says of the noise of any stretch."""

    inflation: float  # at most
    one_count: float  # a few equal counts in a row still have the variance of counts


@dataclass(frozen=True)
class Noise:
    variance: float
    inflation: float  # how many times autocorrelation multiplies the variance of a mean


@dataclass(frozen=True)
class Stretch:
    length: int  # in sweeps
    count: int  # of sweeps once trimmed, which all that follows describes
    level: float
    slope: float  # per sweep
    about_level: Noise
    about_line: Noise

    @property
    def leverage(self) -> float:
        """The sum of the sweeps' squared distances from the middle one."""
        return self.count * (self.count**2 - 1) / 12


def describe(values: Floats, bounds: Bounds) -> Stretch:
    trim = round(TRIMMED * len(values))
    inner = values[trim : len(values) - trim]
    places = np.arange(len(inner)) - (len(inner) - 1) / 2
    level = float(inner.mean())
    slope = float(places @ inner / (places @ places))
    least_variance = max(level * bounds.one_count, LEAST_VARIANCE)
    about_level = _noise(inner - level, 1, least_variance, bounds.inflation)
    about_line = _noise(inner - level - slope * places, 2, least_variance, bounds.inflation)
    return Stretch(len(values), len(inner), level, slope, about_level, about_line)


def _noise(residuals: Floats, fitted: int, least_variance: float, most_inflation: float) -> Noise:
    """The inflation is the greater of an AR(1) process's and Geyer's (1992) sum of correlations."""
    count, squares = len(residuals), float(residuals @ residuals)
    if squares < LEAST_VARIANCE:
        return Noise(least_variance, 1.0)
    power = np.abs(np.fft.rfft(residuals, 2 * count)) ** 2
    correlations = np.fft.irfft(power)[:count] / squares
    pairs = correlations[: count - 1 : 2] + correlations[1::2]
    summed = 2 * np.minimum.accumulate(pairs).clip(0).sum() - 1
    # Fitting a level or a line takes some of the correlation out of the residuals (Kendall 1954).
    first = correlations[1] + fitted * (1 + 3 * correlations[1]) / count
    first = min(first, MOST_CORRELATION)
    inflation = max(1.0, summed, (1 + first) / (1 - first))
    variance = max(squares / (count - fitted), least_variance)
    return Noise(variance, float(min(inflation, count, most_inflation)))


def common_inflation(stretches: Sequence[Stretch]) -> float:
    """That of the typical sweep: a short stretch cannot show its own."""
    inflations = [stretch.about_line.inflation for stretch in stretches]
    return float(np.median(np.repeat(inflations, [stretch.length for stretch in stretches])))


def step_score(before: Stretch, after: Stretch, inflation: float) -> float:
    """The squared step over its variance, between two levels or between two parallel lines.

    Two levels count only if they fit better than one straight line through both stretches.
    """
    counts = before.count, after.count
    step = after.level - before.level
    apart = (before.length + after.length) / 2
    leverage = before.leverage + after.leverage
    slope = (before.slope * before.leverage + after.slope * after.leverage) / leverage

    first, second = _long_run(before.about_line, after.about_line, counts, inflation)
    slope_variance = (first * before.leverage + second * after.leverage) / leverage**2
    variance = first / before.count + second / after.count + slope_variance * apart**2
    between_lines = (step - slope * apart) ** 2 / variance

    weight = before.count * after.count / sum(counts)
    line_gain = (slope * leverage + weight * apart * step) ** 2 / (leverage + weight * apart**2)
    if line_gain > weight * step**2:
        return between_lines
    first, second = _long_run(before.about_level, after.about_level, counts, inflation)
    return max(between_lines, step**2 / (first / before.count + second / after.count))


def _long_run(one: Noise, other: Noise, counts: tuple[int, int], inflation: float) -> list[float]:
    """Each one's long-run variance. Neither is believed to be quieter than the two together."""
    pooled = (one.variance * counts[0] + other.variance * counts[1]) / sum(counts)
    return [max(noise.variance, pooled) * max(noise.inflation, inflation) for noise in (one, other)]
