"""The standards' reference values, and how much each counts where materials differ."""

import numpy as np

from engine.arrays import Floats, divide
from engine.calibration.response import Readings
from engine.project.options import Options
from engine.references.isotopes import enrichments
from engine.references.units import moles_per_mass


def reference_ratios(readings: Readings, options: Options) -> tuple[Floats, Floats, Floats]:
    """Per standard: K, the relative uncertainty of each analyte, and of the denominator."""
    analytes, shape = readings.analytes, readings.ratio.shape
    distinct = {material.name: material for material in readings.materials}
    amounts = {name: material.amounts(analytes) for name, material in distinct.items()}
    if options.isotopes == "honoured":
        amounts = {name: amounts[name] * enrichments(m, analytes) for name, m in distinct.items()}
    halve = options.uncertainty == "full"
    shares = {name: m.relative_uncertainties(analytes, halve) for name, m in distinct.items()}
    amount = np.array([amounts[material.name] for material in readings.materials]).reshape(shape)
    share = np.array([shares[material.name] for material in readings.materials]).reshape(shape)
    return amount / amount[:, [readings.column]], share, share[:, readings.column]


def standard_weights(
    readings: Readings, ratio: Floats, relative: Floats, reference: Floats, share: Floats, kind: str
) -> Floats:
    """Weights on r/K that are the same as a weighted fit of K = m·r through zero.

    absolute (latools; Branson et al. 2019):  K·r / (SE(r)² + u(K)²), with K in mol/mol
    relative:                                 1 / ((SE(r)/r)² + (u(K)/K)²)
    """
    if kind == "absolute":
        molar = reference * moles_per_mass(readings.analytes, readings.analytes[readings.column])
        weights = divide(molar * ratio, readings.error**2 + (molar * share) ** 2)
    else:
        weights = divide(1, relative + share**2)
    weights[:, readings.column] = 1
    unweighable = np.isnan(weights).all(axis=0)
    return np.where(np.isnan(ratio), 0, np.where(unweighable, 1, np.nan_to_num(weights)))


def reference_variance(names: list[str], weights: Floats, share: Floats, column: int) -> Floats:
    """Each material's uncertainty counts once, by its part in the calibration."""
    variance = np.zeros(weights.shape[1])
    for name in dict.fromkeys(names):
        rows = [row for row, other in enumerate(names) if other == name]
        variance += (divide(weights[rows].sum(axis=0), weights.sum(axis=0)) * share[rows[0]]) ** 2
    variance[column] = 0
    return variance
