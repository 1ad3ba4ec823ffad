"""Precision from the standards, and correctness from the checks."""

from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.arrays import Floats, divide
from engine.calibration.left_out import left_out_ratios
from engine.results import averages
from engine.results.accuracy import accepted_values, true_by_design
from engine.results.results import Results


@dataclass(frozen=True)
class Check:
    """One check material against its accepted values. Shares are in percent."""

    material: str
    ablations: list[Ablation]
    unit: str
    observed: Floats
    accepted: Floats
    bias: Floats
    bias_uncertainty: Floats  # 1 s, of the measurement and of both materials' reference values
    rsd: Floats
    lod: Floats
    flags: list[str]


def precision(results: Results) -> tuple[Floats, Floats, str]:
    """Per analyte: the standards' RSD in percent and their mean limit; and the limit's unit."""
    response = results.calibration().response
    in_use = [standard for standard in results.standards if not standard.choice.left_out]
    standards = [results[standard] for standard in in_use]
    unit = standards[0].unit if standards else results.unit.name
    limits = np.array(
        [
            np.where(left_out_ratios(standard, result.measurement.column), np.nan, result.lod)
            for standard, result in zip(in_use, standards, strict=True)
            if result.unit == unit
        ]
    )
    mean_limit = arrays.mean(limits.reshape(-1, len(results.analytes)))
    return rsd_percent(arrays.sd(response), arrays.mean(response)), mean_limit, unit


def corrected_precision(results: Results) -> Floats:
    """The standards' RSD in percent after the drift correction; `precision` is from before it."""
    return 100 * results.calibration().corrected_scatter


def rsd_percent(sd: Floats, mean: Floats) -> Floats:
    """100·SD / mean: precision as elementR reports it (Sirot et al. 2017).

    >>> rsd_percent(np.array([2.0]), np.array([40.0]))
    array([5.])
    """
    return 100 * divide(sd, mean)


def bias_percent(observed: Floats, accepted: Floats) -> Floats:
    """100·(observed / accepted − 1): the measurement bias (JCGM 200:2012, 2.18), made relative.

    >>> bias_percent(np.array([50.0]), np.array([40.0]))
    array([25.])
    """
    return 100 * (divide(observed, accepted) - 1)


def checks(results: Results) -> list[Check]:
    by_material: dict[str, list[Ablation]] = {}
    for ablation in results.ablations:
        if ablation.role == "check" and ablation.material and not results.in_counts:
            by_material.setdefault(ablation.material, []).append(ablation)
    compared = []
    for material, ablations in by_material.items():
        average = averages.average_of(results, ablations)
        if not average.used:
            continue
        accepted, share = accepted_values(results.layout, average.used[0], average.unit)
        accepted[results.analytes.index(true_by_design(average.used[0], average.unit))] = np.nan
        compared.append(
            Check(
                material,
                average.used,
                average.unit,
                average.mean,
                accepted,
                bias_percent(average.mean, accepted),
                100 * np.hypot(divide(average.u_total, accepted), share),
                rsd_percent(average.between, np.abs(average.mean)),
                average.lod,
                average.flags,
            )
        )
    return compared
