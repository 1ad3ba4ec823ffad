"""The flags that a value can carry, and which of them applies.

A new flag needs its meaning in `FLAGS`, which has the gravest first, and its condition in
`_conditions`. If it can apply to a value above its limit under a plain calibration, `_all_clear`
must test for it too. One that rests on other results is raised in `engine.review.flagging`.
"""

import math
from collections.abc import Iterable

import numpy as np

from engine.arrays import Floats, Mask, divide
from engine.results.basis import Basis
from engine.signals import bias
from engine.signals.measurement import Measurement, Summary

FLAGS = {
    "no-ablation": "no ablation was found in the trace",
    "no-speed": "the zone is in micrometres, and the laser's speed is not known",
    "empty-window": "the signal window holds no sweeps",
    "no-blank": "there are no blank sweeps",
    "no-internal-standard": "the internal standard is not above its blank",
    "not-measured": "the file lacks this analyte",
    "no-reference": "no usable standard has a reference value for it",
    "filtered-out": "the filters leave no sweeps",
    "<LOD": "under the detection limit",
    "left-out": "you left it out, so no mean or calibration uses it",
    "impossible": "the elements or their oxides sum to far over 100%, or it is far below zero",
    "zone-cut": "the zone reaches past an end of the transect, and is cut to it",
    "uncalibrated": "it is a net signal, and no concentration",
    "unblanked": "no file of the session shows a gas blank, so none is subtracted",
    "window": "its window is in doubt, or strays",
    "isotopes-disagree": "another isotope of the element gives another content",
    "check-off": "the checks miss this analyte's accepted value",
    "extrapolated": "it lies far outside the standards that fix the line's intercept",
    "biased": "the session's blank misses its own, or replacing low sweeps moves its mean",
    "discordant": "this standard disagrees with the others; consider leaving it out",
    "no-rank": "its place in the run is unknown, so drift is not corrected",
    "single-standard": "one standard shows neither drift nor scatter",
    "borrowed-blank": "it has no blank before it, so one after it or in another file is used",
}
NO_VALUE = frozenset({"not-measured", "no-reference", "filtered-out"})
_GRAVITY = {flag: place for place, flag in enumerate(FLAGS)}


def flags_of(
    basis: Basis, measurement: Measurement, summary: Summary, factor: Floats
) -> list[tuple[str, ...]]:
    """The flags of each analyte, gravest first.

    `summary` is of the sweeps that pass the filters, and `factor` turns ratios into values.
    """
    if measurement.fault:
        return [(measurement.fault,)] * len(factor)
    flags = [_of_blank(basis)] * len(factor)
    if measurement.bias is None and _all_clear(basis, summary, factor):
        return flags
    for flag, applies in _conditions(basis, measurement, summary, factor).items():
        for column in applies.nonzero()[0].tolist():
            # What is said of a value says nothing where there is none.
            if NO_VALUE.isdisjoint(flags[column]):
                flags[column] = gravest_first((*flags[column], flag))
    return flags


def gravest_first(flags: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(flags), key=_GRAVITY.__getitem__))


def _of_blank(basis: Basis) -> tuple[str, ...]:
    ablation = basis.ablation
    if basis.layout.blanks.get(ablation.trace.name):  # the session's curve serves all alike
        return ()
    if ablation.blank is None:
        return ("unblanked",)
    return ("borrowed-blank",) if ablation.blank.is_borrowed else ()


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
    if measurement.bias is not None:
        relative_error = np.abs(divide(summary.ratio.error, summary.ratio.value))
        is_biased = bias.matters(measurement.bias, summary.level, relative_error)
        conditions["biased"] = is_biased & ~conditions["<LOD"]
    if basis.unit.kind == "signal":
        return conditions | {"uncalibrated": np.ones(len(factor), bool)}
    if math.isnan(basis.x):
        conditions["no-rank"] = calibration.drifts | bool(basis.correction)
    if calibration.has_intercept:
        calibrated = basis.calibrated(summary.ratio.value)
        conditions["extrapolated"] = calibration.intercepts.far_outside(calibrated)
    conditions["single-standard"] = calibration.counts == 1
    if basis.standard is not None:
        conditions["discordant"] = calibration.departures[basis.standard] != 0
    return conditions


def _all_clear(basis: Basis, summary: Summary, factor: Floats) -> bool:
    """A quick test that spares most ablations the work of `_conditions`."""
    calibration = basis.calibration
    if basis.unit.kind == "signal" or math.isnan(basis.x) or not calibration.plain:
        return False
    if calibration.has_intercept:
        return False
    if basis.standard is not None and calibration.departures[basis.standard].any():
        return False
    margin = factor * (summary.level - summary.limit)  # one missing value makes its min() missing
    return bool(margin.min() > 0) and not math.isnan(summary.ratio.value.min())
