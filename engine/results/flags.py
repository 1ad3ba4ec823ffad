"""The flags that a value can carry, and which of them applies.

A new flag needs its meaning in `FLAGS` and its condition in `_conditions`. If it can apply to a
value above its limit under a plain calibration, `_all_clear` must test for it too.
"""

import math

import numpy as np

from engine.arrays import Floats, Mask
from engine.results.basis import Basis
from engine.signals.measurement import Measurement, Summary

FLAGS = {
    "no-ablation": "no ablation was found in the trace",
    "empty-window": "the signal window holds no sweeps",
    "no-blank": "there are no blank sweeps",
    "no-internal-standard": "the internal standard is not above its blank",
    "not-measured": "the file lacks this analyte",
    "no-reference": "no usable standard has a reference value for it",
    "filtered-out": "the filters leave no sweeps",
    "<LOD": "under the detection limit",
    "discordant": "this standard disagrees with the others; consider leaving it out",
    "no-rank": "its place in the run is unknown, so drift is not corrected",
    "single-standard": "one standard shows neither drift nor scatter",
}


def flags_of(basis: Basis, measurement: Measurement, summary: Summary, factor: Floats) -> list[str]:
    """One flag per analyte: the gravest that applies, or "" if none does.

    `summary` is of the sweeps that pass the filters, and `factor` turns ratios into values.
    """
    if measurement.fault:
        return [measurement.fault] * len(factor)
    flags = [""] * len(factor)
    if _all_clear(basis, summary, factor):
        return flags
    for flag, applies in _conditions(basis, measurement, summary, factor).items():
        for column in applies.nonzero()[0].tolist():
            flags[column] = flags[column] or flag
    return flags


def _conditions(
    basis: Basis, measurement: Measurement, summary: Summary, factor: Floats
) -> dict[str, Mask]:
    """The analytes that each flag applies to, gravest flag first."""
    calibration = basis.calibration
    conditions = {
        "not-measured": np.isnan(measurement.summary.level),
        "no-reference": np.isnan(factor),
        "filtered-out": np.isnan(summary.level),
        "<LOD": (summary.level <= summary.limit) | np.isnan(summary.ratio.value),
    }
    if math.isnan(basis.x):
        conditions["no-rank"] = calibration.drifts
    conditions["single-standard"] = calibration.counts == 1
    if basis.standard is not None:
        conditions["discordant"] = calibration.departures[basis.standard] != 0
    return conditions


def _all_clear(basis: Basis, summary: Summary, factor: Floats) -> bool:
    """A quick test that spares most ablations the work of `_conditions`."""
    calibration = basis.calibration
    if math.isnan(basis.x) or not calibration.plain:
        return False
    if basis.standard is not None and calibration.departures[basis.standard].any():
        return False
    margin = factor * (summary.level - summary.limit)  # one missing value makes its min() missing
    return bool(margin.min() > 0) and not math.isnan(summary.ratio.value.min())
