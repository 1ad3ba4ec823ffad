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
_K = 1.5
_INSIDE = math.erf(_K / 2**0.5)
_BETA = _INSIDE + _K**2 * (1 - _INSIDE) - _K * math.exp(-(_K**2) / 2) * (2 / math.pi) ** 0.5


def h15(values: Floats) -> tuple[Floats, Floats]:
    """Huber's proposal 2: the mean and SD of values drawn in to within 1.5 SD of the mean."""
    mean, sd = arrays.median(values), arrays.robust_sd(values)
    sd = np.where(sd > 0, sd, arrays.sd(values))
    for _ in range(50):
        drawn_in = np.clip(values, mean - _K * sd, mean + _K * sd)
        before, mean, sd = sd, arrays.mean(drawn_in), arrays.sd(drawn_in) / _BETA**0.5
        if not (np.abs(sd - before) > 1e-6 * sd).any():
            break
    return np.where(np.isnan(mean), arrays.median(values), mean), sd


def describe(values: Floats) -> Floats:
    """A row for each of `NAMES`."""
    n, sd, (robust_mean, robust_sd) = arrays.count(values), arrays.sd(values), h15(values)
    plain = arrays.mean(values), sd, divide(sd, n**0.5), arrays.median(values)
    return np.array([n, *plain, robust_mean, robust_sd, divide(robust_sd, n**0.5)])


def groups(results: Results) -> Iterator[tuple[str, Ablation | None, list[Ablation]]]:
    """Each ablation; then each sample, which pools the sweeps of its replicates."""
    yield from ((ablation.sample, ablation, [ablation]) for ablation in results.ablations)
    for sample in results.samples:
        if used := averages.spot_average(results, sample).used:
            yield sample, None, used


def sweeps_of(results: Results, ablations: list[Ablation]) -> Floats:
    return np.vstack([averages.replicate_profile(results, a).values for a in ablations])
