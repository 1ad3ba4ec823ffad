"""The weighted mean age of each sample."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.ablations.ablation import Ablation
from engine.ages import decay
from engine.ages.dating import dating
from engine.ages.plan import PB206_U238
from engine.ages.spots import ages_of, dated, ratios_of
from engine.arrays import Floats
from engine.results.results import Results

UNLIKELY = 3.09  # SDs of a normal: an MSWD beyond this comes by chance once in a thousand times
POPULATIONS = 0.05  # of the age; no fault of an analysis scatters a single population so far


@dataclass(frozen=True)
class MeanAge:
    """Of Pb206/U238, in Ma and at 1σ. The age is missing if the spots are of several ages."""

    sample: str
    spots: list[Ablation]  # all that have an age and that the user has not left out
    age: float
    u_internal: float
    u_total: float
    mswd: float
    flag: str  # "overdispersed", "several-ages", or nothing


class WeightedMean(NamedTuple):
    value: float
    error: float
    mswd: float


def weighted_mean(values: Floats, errors: Floats) -> WeightedMean:
    """An MSWD over 1 widens the error by its root.

    >>> [round(x, 3) for x in weighted_mean(np.array([98.0, 102.0]), np.array([1.0, 1.0]))]
    [100.0, 2.0, 8.0]
    """
    weights = 1 / errors**2
    mean, error = float(weights @ values / weights.sum()), float(weights.sum() ** -0.5)
    if len(values) < 2:
        return WeightedMean(mean, error, math.nan)
    mswd = float(weights @ (values - mean) ** 2 / (len(values) - 1))
    return WeightedMean(mean, error * max(mswd, 1) ** 0.5, mswd)


def highest_mswd(count: int) -> float:
    """That chance gives to so many spots, by the cube root of Wilson and Hilferty (1931).

    >>> round(highest_mswd(11), 2)
    2.98
    """
    ninth = 2 / (9 * (count - 1))
    return float((1 - ninth + UNLIKELY * ninth**0.5) ** 3)


def mean_ages(results: Results) -> list[MeanAge]:
    samples: dict[str, list[Ablation]] = {}
    for ablation in dated(results):
        if ages_of(results, ablation).counts_in_mean:
            samples.setdefault(ablation.sample, []).append(ablation)
    return [mean_age(results, sample, spots) for sample, spots in samples.items()]


def calibration_variance(
    results: Results, spots: list[Ablation], errors: Floats, row: int
) -> float:
    """Relative, of the standards and the down-hole curve, in a weighted mean of one ratio."""
    bracket, weights = dating(results).brackets[row], errors**-2 / (errors**-2).sum()
    assert bracket
    shares = weights @ np.array([bracket.shares(results.order.x(ablation)) for ablation in spots])
    by_depth = weights @ np.array([ratios_of(results, a).depth_variance[row] ** 0.5 for a in spots])
    return float(shares @ shares * bracket.variance + by_depth**2)


def mean_age(results: Results, sample: str, spots: list[Ablation]) -> MeanAge:
    """What the spots share is added only after averaging (Horstwood et al. 2016)."""
    of_spots = [ages_of(results, ablation) for ablation in spots]
    ages, errors = np.array([(spot.age_206_238, spot.u_206_238) for spot in of_spots]).T
    age, error, mswd = weighted_mean(ages, errors)
    flag = ""
    if len(spots) > 1 and mswd > highest_mswd(len(spots)):
        # Weighted, so that a spot with a huge error cannot hide the spread of the others.
        if weighted_mean(ages, np.hypot(errors, POPULATIONS * ages)).mswd > 1:
            return MeanAge(sample, spots, math.nan, math.nan, math.nan, mswd, "several-ages")
        flag = "overdispersed"
    session = dating(results)
    row = session.row(PB206_U238)
    shared = calibration_variance(results, spots, errors, row) + session.systematic[row]
    ratio = math.expm1(decay.LAMBDA_238 * age)
    by_ratio = decay.age_error(ratio, ratio * shared**0.5, decay.LAMBDA_238)
    total = math.hypot(error, by_ratio, age * decay.LAMBDA_238_ERROR)
    return MeanAge(sample, spots, age, error, total, mswd, flag)
