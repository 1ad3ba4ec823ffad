"""The statistics of a set of sweeps, per analyte."""

import math
from collections.abc import Iterator

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.arrays import Floats, divide
from engine.results import averages
from engine.results.results import Results

NAMES = ("n", "mean", "sd", "se", "median", "h15_mean", "h15_sd", "h15_se")
_K = 1.5  # in SD: the "15" of H15
_INSIDE = math.erf(_K / 2**0.5)  # the share of normal values within _K of their mean
# The variance that is left of a standard normal once it is drawn in to ±_K.
_BETA = _INSIDE + _K**2 * (1 - _INSIDE) - _K * math.exp(-(_K**2) / 2) * (2 / math.pi) ** 0.5
_TOLERANCE = 1e-6  # a change in the SD this small is far below its own uncertainty
_MAX_ROUNDS = 50  # bounds the work where the SD settles slowly


def h15(values: Floats) -> tuple[Floats, Floats]:
    """Huber's proposal 2: the mean and SD of values drawn in to within 1.5 SD of the mean.

        z = clip(x, mean − 1.5·SD, mean + 1.5·SD)      mean = mean(z)      SD = SD(z) / √β

    with β = 0.778, repeated until the SD settles (Huber 1964; Analytical Methods Committee 1989).
    The outlier below would take a plain mean to 14.5.

    >>> mean, sd = h15(np.array([[1.0, 2, 3, 4, 5, 6, 7, 8, 9, 100]]).T)
    >>> mean.round(1), sd.round(1)
    (array([5.6]), array([3.6]))
    """
    mean, sd = arrays.median(values), arrays.robust_sd(values)
    sd = np.where(sd > 0, sd, arrays.sd(values))
    for _ in range(_MAX_ROUNDS):
        drawn_in = np.clip(values, mean - _K * sd, mean + _K * sd)
        before, mean, sd = sd, arrays.mean(drawn_in), arrays.sd(drawn_in) / _BETA**0.5
        if not (np.abs(sd - before) > _TOLERANCE * sd).any():
            break
    return np.where(np.isnan(mean), arrays.median(values), mean), sd


def describe(values: Floats) -> Floats:
    """A row for each of `NAMES`. SE = SD / √n (JCGM 100:2008, section 4.2.3).

    >>> describe(np.array([[1.0], [1.0], [1.0], [5.0]]))[:5, 0].tolist()
    [4.0, 2.0, 2.0, 1.0, 1.0]
    """
    n, mean, sd = arrays.count(values), arrays.mean(values), arrays.sd(values)
    robust_mean, robust_sd = h15(values)
    se, robust_se = divide(sd, n**0.5), divide(robust_sd, n**0.5)
    return np.array([n, mean, sd, se, arrays.median(values), robust_mean, robust_sd, robust_se])


def groups(results: Results) -> Iterator[tuple[str, Ablation | None, list[Ablation]]]:
    """Each ablation; then each sample, which pools the sweeps of its replicates."""
    yield from ((ablation.sample, ablation, [ablation]) for ablation in results.ablations)
    for sample in results.samples:
        if used := averages.spot_average(results, sample).used:
            yield sample, None, used


def sweeps_of(results: Results, ablations: list[Ablation], pooled: bool) -> Floats:
    """An ablation's own row keeps what the user left out of its sample."""
    profile_of = averages.contribution_of if pooled else averages.replicate_profile
    return np.vstack([profile_of(results, ablation).values for ablation in ablations])
