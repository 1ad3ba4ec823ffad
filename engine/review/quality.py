"""Precision from the standards, and correctness from the checks."""

from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.arrays import Floats, divide
from engine.references.units import UNITS, moles_per_mass
from engine.results import averages
from engine.results.results import Results
from engine.results.scale import PPM_IN_WHOLE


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
    standards = [results[standard] for standard in results.standards]
    unit = standards[0].unit if standards else results.unit.name
    limits = np.array([standard.lod for standard in standards if standard.unit == unit])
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


def accepted_values(results: Results, ablation: Ablation, unit: str) -> tuple[Floats, Floats]:
    """A known material's values in a result's unit, and their relative uncertainty."""
    library, analytes = results.layout.library, results.analytes
    material = library.materials.get(ablation.material) or library.calibrant(ablation.material)
    amounts, column = material.amounts(analytes), analytes.index(ablation.denominator)
    share = material.relative_uncertainties(analytes, halve=True)
    kind, scale = UNITS[unit].kind, UNITS[unit].scale
    if kind == "signal":  # no material has an accepted count rate
        return np.full(len(analytes), np.nan), share
    if kind == "content":
        return amounts * scale / PPM_IN_WHOLE, share
    molar = moles_per_mass(analytes, ablation.denominator) if kind == "molar ratio" else 1.0
    return amounts / amounts[column] * molar * scale, np.hypot(share, share[column])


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
        accepted, share = accepted_values(results, average.used[0], average.unit)
        accepted[results.analytes.index(average.used[0].denominator)] = np.nan  # true by design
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
