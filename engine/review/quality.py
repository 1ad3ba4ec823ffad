"""Precision from the standards, and correctness from the checks."""

from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.arrays import Floats, divide
from engine.references.units import UNITS, moles_per_mass
from engine.results import averages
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
    found = [results[standard] for standard in results.standards]
    limits = np.array([r.lod for r in found if r.unit == found[0].unit]).reshape(
        -1, len(results.analytes)
    )
    unit = found[0].unit if found else results.unit.name
    return 100 * divide(arrays.sd(response), arrays.mean(response)), arrays.mean(limits), unit


def accepted_values(results: Results, ablation: Ablation, unit: str) -> tuple[Floats, Floats]:
    """A known material's values in a result's unit, and their relative uncertainty."""
    library, analytes = results.layout.library, results.analytes
    material = library.materials.get(ablation.material) or library.calibrant(ablation.material)
    amounts, column = material.amounts(analytes), analytes.index(ablation.denominator)
    share = material.relative_uncertainties(analytes, halve=True)
    kind, scale = UNITS[unit].kind, UNITS[unit].scale
    if kind == "content":
        return amounts * scale / 1e6, share
    molar = moles_per_mass(analytes, ablation.denominator) if kind == "molar ratio" else 1.0
    return amounts / amounts[column] * molar * scale, np.hypot(share, share[column])


def checks(results: Results) -> list[Check]:
    by_material: dict[str, list[Ablation]] = {}
    for ablation in results.ablations:
        if ablation.role == "check" and ablation.material:
            by_material.setdefault(ablation.material, []).append(ablation)
    found = []
    for material, ablations in by_material.items():
        average = averages.average_of(results, ablations)
        if not average.used:
            continue
        accepted, share = accepted_values(results, average.used[0], average.unit)
        accepted[results.analytes.index(average.used[0].denominator)] = np.nan  # true by design
        found.append(
            Check(
                material,
                average.used,
                average.unit,
                average.mean,
                accepted,
                100 * (divide(average.mean, accepted) - 1),
                100 * np.hypot(divide(average.u_total, accepted), share),
                100 * divide(average.between, np.abs(average.mean)),
                average.lod,
                average.flags,
            )
        )
    return found
