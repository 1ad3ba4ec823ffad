"""The reference values' errors, where a result is not simply a ratio to the denominator."""

from functools import lru_cache

import numpy as np

from engine.arrays import Floats
from engine.calibration.response import Calibration
from engine.references.analytes import element_of


def reference_covariance(calibration: Calibration, halve: bool) -> Floats:
    """Each element has one error, whichever isotope measures it; the denominator's is as any."""
    readings = calibration.readings
    denominator = readings.analytes[readings.column]
    materials = {material.name: material for material in readings.materials}
    names = [material.name for material in readings.materials]
    internal = sum(
        (names.count(name) / len(names) * material.relative_uncertainties([denominator], halve)[0])
        ** 2
        for name, material in materials.items()
    )
    elements = np.array([element_of(analyte) or analyte for analyte in readings.analytes])
    own = np.fmax(calibration.reference_variance - internal, 0)
    own[elements == elements[readings.column]] = internal
    share = np.sqrt(np.nan_to_num(own))
    return np.where(elements[:, None] == elements, np.outer(share, share), 0)


@lru_cache(maxsize=8)  # every ablation under one calibration asks for the same
def reference_share_against(calibration: Calibration, known: int, halve: bool) -> Floats:
    """√(k² + k_known²): values that rest on another's content owe nothing to the denominator."""
    covariance = reference_covariance(calibration, halve)
    variance = covariance.diagonal() + covariance[known, known] - 2 * covariance[known]
    return np.asarray(np.sqrt(np.maximum(variance, 0)))
