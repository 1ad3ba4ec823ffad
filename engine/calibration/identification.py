"""Tell which material each unnamed standard is."""

import numpy as np

from engine import arrays
from engine.arrays import Floats
from engine.references.materials import Material
from engine.signals.measurement import Measurement

STARTS = 8  # about so many ablations seed the search, each as every material
ROUNDS = 3  # of assigning and re-estimating the sensitivities; a good start settles at once
NATURAL_WEIGHT = 0.05  # small, so that isotopic abundances only break ties
CLEAR_LIMITS = 2  # nearer its detection limit, a ratio is too noisy to tell materials apart


def assign(measured: Floats, references: Floats, known: list[int], natural: Floats) -> list[int]:
    """The material of each ablation under which log(r/K) varies least between ablations.

    `measured` (ablation × analyte) and `references` (material × analyte) are logs of ratios.
    `known` has an ablation's material, or -1. `natural` is the log response that isotopic
    abundances alone would give: it decides only where all the ablations are of one material.
    """
    responses = measured[:, None] - references[None]  # ablation × material × analyte
    rows, best = np.arange(len(measured)), (np.inf, [0] * len(measured))
    fixed = np.array(known)
    for guess in responses[:: max(len(measured) // STARTS, 1)].reshape(-1, measured.shape[1]):
        sensitivity = guess
        for _ in range(ROUNDS):
            distance = np.nan_to_num(arrays.mean(np.abs(responses - sensitivity).T).T, nan=np.inf)
            chosen = np.where(fixed < 0, distance.argmin(axis=1), fixed)
            sensitivity = arrays.median(responses[rows, chosen])
        scatter = arrays.mean(arrays.mean(np.abs(responses[rows, chosen] - sensitivity)))
        cost = scatter + NATURAL_WEIGHT * np.nan_to_num(arrays.mean(np.abs(sensitivity - natural)))
        if cost < best[0]:
            best = cost, chosen.tolist()
    return best[1]


def log_ratios(measurement: Measurement) -> Floats:
    """Missing where an analyte is not clearly above its blank."""
    summary = measurement.summary
    clear = (
        (summary.level > CLEAR_LIMITS * summary.limit)
        & (summary.ratio.value > 0)
        & (not measurement.fault)
    )
    clear[measurement.column] = False
    return np.log(np.where(clear, summary.ratio.value, np.nan))


def log_references(material: Material, analytes: tuple[str, ...], column: int) -> Floats:
    amounts = material.amounts(analytes)
    return np.asarray(np.log(amounts / amounts[column]))
