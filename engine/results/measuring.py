"""Measure ablations, and gather the standards' measurements into a calibration."""

from collections.abc import Mapping

import numpy as np

from engine.ablations.ablation import Ablation
from engine.calibration.fitting import calibrate
from engine.calibration.groups import group_numbers
from engine.calibration.left_out import left_out_ratios
from engine.calibration.response import Calibration, Readings
from engine.memo import Memo
from engine.results.layout import Layout
from engine.signals.measurement import Measurement, measure


def measurement_of(
    memo: Memo,
    layout: Layout,
    ablation: Ablation,
    denominator: str,
    net_counts: bool = False,
    slot: str = "",
) -> Measurement:
    """A trial of other windows takes a `slot` of its own, so that the real one is not forgotten."""
    curve, is_standard = layout.blanks.get(ablation.trace.name), ablation.role == "standard"
    shared = (curve, ablation.time) if curve else None
    return memo(
        (ablation.key, denominator, net_counts, slot),
        measure,
        ablation.trace,
        ablation.windows,
        ablation.blank,
        denominator,
        is_standard,
        layout.options,
        shared,
        net_counts,
    )


def calibration_of(
    memo: Memo,
    layout: Layout,
    denominator: str,
    standards: list[Ablation],
    places: list[tuple[int, float]],
    corrections: list[tuple[float, ...]],
    drift: Mapping[str, str],
) -> Calibration:
    analytes = layout.session.analytes
    ratio, error = np.full((2, len(standards), len(analytes)), np.nan)
    for row, standard in enumerate(standards):
        measurement = measurement_of(memo, layout, standard, denominator)
        if not (measurement.fault or standard.choice.left_out):
            summary = measurement.summary
            factor = np.array(corrections[row] if corrections else 1.0)
            ratio[row], error[row] = summary.ratio.value * factor, summary.ratio.error * factor
            # A standard that cannot be told from its blank would calibrate on noise.
            ratio[row, ~(ratio[row] > 0) | (summary.level <= summary.limit)] = np.nan
            if standard.choice.left_out_analytes:
                ratio[row, left_out_ratios(standard, measurement.column)] = np.nan
    readings = Readings(
        analytes,
        analytes.index(denominator),
        np.array([x for _, x in places]),
        group_numbers(standards, [position for position, _ in places]),
        ratio,
        error,
        tuple(layout.library.calibrant(standard.material) for standard in standards),
    )
    return calibrate(readings, layout.options, drift)
