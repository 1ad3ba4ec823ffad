"""The errors of values that were scaled to a total.

    C_i = T·X_i / Σ f_j·X_j        dC_i / C_i = dX_i / X_i − Σ w_j·dX_j / X_j

X is a mass ratio to the internal standard, f an oxide factor or 1, and w_j element j's share of
the total. What all X have in common cancels, and a main element is held by the total.
"""

from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.arrays import Floats, Mask, divide
from engine.calibration.reference_errors import reference_covariance
from engine.calibration.response import Calibration
from engine.results.basis import Basis
from engine.results.scale import Scale
from engine.signals import ratios
from engine.signals.blank import Blank
from engine.signals.measurement import Measurement, Summary

FEWEST_TO_CORRELATE = 5  # standards; with fewer, a measured correlation is mostly chance


@dataclass(frozen=True)
class Errors:
    """Per analyte, in the result's unit."""

    signal: Floats
    standards: Floats
    references: Floats
    sd: Floats
    lod: Floats


def errors_under_total(
    basis: Basis, measurement: Measurement, summary: Summary, keep: Mask | None, scale: Scale
) -> Errors:
    assert scale.in_total is not None
    options, ratio, factor = basis.layout.options, summary.ratio, scale.factor
    value = ratio.value * factor + scale.offset
    total = np.nansum(scale.in_total * value)
    shares = np.nan_to_num(scale.in_total * value / total)
    influence = np.eye(len(value)) - shares  # row i: dC_i / C_i for each dX_j / X_j

    sweeps = measurement.above_limit if options.ratio == "sums" else measurement.normalised
    internal = sweeps[:, measurement.column]
    sweeps = sweeps if keep is None else np.where(keep, sweeps, np.nan)
    amounts = sweeps * factor + np.outer(internal, scale.offset)
    # Where a sweep lacks an element, its mean stands in, or the sum would jump.
    filled = np.where(np.isnan(amounts), np.outer(internal, value), amounts)
    summed = np.nan_to_num(filled) @ scale.in_total / total
    summed[np.isnan(internal)] = np.nan
    own = ratios.estimate("sums", amounts, summed, ratios.sweep_ratios(amounts, summed))

    # The internal standard's net signal, as the total gives it and so without its own noise.
    strength = np.nansum(scale.in_total * (summary.level * factor)) / (
        total - np.nansum(scale.in_total * scale.offset)
    )
    per_signal = divide(factor, strength)
    variance = own.error**2
    if options.uncertainty == "full":
        blank, nothing = measurement.blank, np.zeros(len(value))
        no_blank = Blank(nothing, nothing, nothing + 1)
        variance = ratios.full_error(own, amounts, summed, None, no_blank, nothing) ** 2
        if options.ratio == "median":
            variance *= ratios.MEDIAN_WIDENING**2
        variance = np.maximum(
            variance, divide(measurement.trace.one_count * per_signal, own.n) ** 2
        )
        slopes = np.eye(len(value)) - np.outer(value, scale.in_total) / total
        variance += slopes**2 @ np.nan_to_num(divide((blank.sd * per_signal) ** 2, blank.n))

    def propagated(covariance: Floats) -> Floats:
        relative = ((influence @ covariance) * influence).sum(axis=1)
        return np.asarray(np.abs(value) * np.sqrt(np.maximum(relative, 0)))

    calibration = basis.calibration
    return Errors(
        signal=np.sqrt(variance),
        standards=propagated(_standards_covariance(calibration, scale.standard_variance)),
        references=propagated(reference_covariance(calibration, options.uncertainty == "full")),
        sd=own.sd,
        lod=summary.limit * per_signal,
    )


def _standards_covariance(calibration: Calibration, variance: Floats) -> Floats:
    """The standards' ratios share their denominator's noise, so their errors go together."""
    variance = np.nan_to_num(variance)
    if len(calibration.response) < FEWEST_TO_CORRELATE:
        # Take the denominator to be measured as well as the better of each pair.
        return np.asarray((np.minimum.outer(variance, variance) + np.diag(variance)) / 2)
    # Steps from one standard to the next hold little of the drift.
    relative = divide(calibration.response, arrays.mean(calibration.response))
    steps = np.nan_to_num(np.diff(relative, axis=0))
    steps = np.nan_to_num(divide(steps, np.sqrt((steps**2).sum(axis=0))))
    correlation = steps.T @ steps
    np.fill_diagonal(correlation, 1)
    return np.asarray(correlation * np.sqrt(np.outer(variance, variance)))
