"""One ablation's values in the result's unit, with uncertainties, limits and flags."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.ablations.ablation import Ablation
from engine.arrays import Floats, Mask, divide
from engine.calibration.response import Calibration
from engine.project.options import Options
from engine.references.analytes import element_of
from engine.references.elements import oxide_factor
from engine.references.units import UNITS, Unit, content_in_ppm, moles_per_mass
from engine.results.layout import Layout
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


class Basis(NamedTuple):
    """All that a result rests on, besides the ablation's own sweeps."""

    ablation: Ablation
    calibration: Calibration
    x: float  # on the drift axis
    correction: tuple[float, ...]  # the two-stage factor of each analyte, if there is one
    standard: int | None  # its row in the calibration, if discordance is to be flagged
    unit: Unit
    layout: Layout


@dataclass(frozen=True)
class Scale:
    """What turns an ablation's ratios into values: `ratio * factor + offset`."""

    unit: str
    factor: Floats
    offset: Floats
    without_drift: Floats  # the factor from the standards' plain mean
    standard_variance: Floats  # s², relative
    content_variance: float  # c², relative


@dataclass(frozen=True, eq=False)
class Result:
    """An array per quantity, in the order of the session's analytes. Uncertainties are 1 s."""

    value: Floats
    unit: str
    u_internal: Floats
    u_total: Floats
    sd: Floats
    n: Floats
    lod: Floats
    flags: list[str]
    budget: dict[str, Floats]  # each source's part of the uncertainty, in the result's unit
    scale: Scale
    measurement: Measurement
    keep: Mask | None  # the sweeps that pass the filters

    def sweeps(self, corrected: bool = True, filtered: bool = True) -> Floats:
        """The value of each sweep of the signal window."""
        factor = self.scale.factor if corrected else self.scale.without_drift
        values = self.measurement.normalised * factor + self.scale.offset
        return np.where(self.keep, values, np.nan) if filtered and self.keep is not None else values


def _scale(basis: Basis, measurement: Measurement) -> Scale:
    ablation, calibration, x, correction, _, unit, layout = basis
    options = layout.options
    response, variance = calibration.at(x)
    response = response / correction if correction else response
    analytes, content_variance = measurement.trace.analytes, 0.0
    per_mass: Floats | float = 1.0
    if unit.kind == "molar ratio":
        per_mass = moles_per_mass(analytes, ablation.denominator)
    elif unit.kind == "content":
        ppm, content_variance = _content(ablation, layout)
        known = analytes.index(ablation.content_of)
        if math.isnan(ppm) and options.normalise != "off":
            ppm, content_variance = _normalised(measurement, response, calibration.offset, options)
        elif known != measurement.column:
            # Any element's content fixes the denominator's, through their calibrated ratio.
            ratio = measurement.summary.ratio
            ppm = float(
                divide(ppm, ratio.value[known] / response[known] + calibration.offset[known])
            )
            content_variance += float(
                divide(ratio.error, ratio.value)[known] ** 2 + variance[known]
            )
        if not ppm > 0:
            unit, content_variance = UNITS["g/g"], 0.0
        else:
            per_mass = ppm / 1e6
    to_unit = per_mass * unit.scale
    return Scale(
        unit.name,
        to_unit / response,
        to_unit * calibration.offset,
        to_unit / calibration.mean_response,
        variance,
        content_variance,
    )


def _content(ablation: Ablation, layout: Layout) -> tuple[float, float]:
    """The internal standard's content in ppm, and its relative variance."""
    options, analyte = layout.options, [ablation.content_of]
    material = layout.library.materials.get(ablation.material)
    if material and (ppm := float(material.amounts(analyte)[0])) > 0:
        return ppm, float(
            material.relative_uncertainties(analyte, options.uncertainty == "full")[0]
        ) ** 2
    if ablation.given_content is None:
        return math.nan, 0.0
    value, unit, rsd = ablation.given_content
    return content_in_ppm(value, unit, analyte[0]), (rsd / 100) ** 2


def _normalised(
    measurement: Measurement, response: Floats, offset: Floats, options: Options
) -> tuple[float, float]:
    """The content at which the elements, each counted once, or their oxides reach the total."""
    ratio, analytes = measurement.summary.ratio, measurement.trace.analytes
    mass, errors = ratio.value / response + offset, np.nan_to_num(ratio.error / response)
    parts: dict[str, tuple[float, float]] = {}
    for column in (measurement.column, *range(len(analytes))):
        element = element_of(analytes[column])
        if element and element not in parts and not math.isnan(mass[column]):
            factor = oxide_factor(element) if options.normalise == "oxides" else 1.0
            parts[element] = mass[column] * factor, errors[column] * factor
    total = sum(part for part, _ in parts.values())
    if not total > 0:
        return math.nan, 0.0
    return options.total * 1e4 / total, sum((error / total) ** 2 for _, error in parts.values())


def result_of(
    basis: Basis, measurement: Measurement, summary: Summary, keep: Mask | None
) -> Result:
    """`summary` is of the sweeps in `keep`."""
    calibration, standard, ranked = basis.calibration, basis.standard, not math.isnan(basis.x)
    filtered = keep is not None and not np.isnan(summary.level[measurement.column])
    scale = _scale(basis, replace(measurement, summary=summary) if filtered else measurement)
    ratio = summary.ratio
    factor = scale.factor * math.nan if measurement.fault else scale.factor
    value = ratio.value * factor + scale.offset
    size = np.abs(value)
    budget = {
        "signal and blank": ratio.error * factor,
        "standards and drift": size * np.sqrt(scale.standard_variance),
        "internal standard's content": size * scale.content_variance**0.5,
        "reference values": size * calibration.reference_share,
    }
    signal, standards, content, references = (part * part for part in budget.values())
    internal = signal + standards + content
    lod = divide(summary.limit, measurement.summary.level[measurement.column]) * factor
    flags = _flags(measurement, summary, factor, calibration, ranked)
    for column in () if standard is None else calibration.departures[standard].nonzero()[0]:
        flags[column] = flags[column] or "discordant"
    uncertainties = np.sqrt(internal), np.sqrt(internal + references)
    spread = ratio.sd * factor, ratio.n
    return Result(
        value, scale.unit, *uncertainties, *spread, lod, flags, budget, scale, measurement, keep
    )


def _flags(
    measurement: Measurement,
    summary: Summary,
    factor: Floats,
    calibration: Calibration,
    ranked: bool,
) -> list[str]:
    """One flag per analyte: the gravest that applies."""
    if measurement.fault:
        return [measurement.fault] * len(factor)
    if (
        ranked
        and calibration.plain
        and (factor * (summary.level - summary.limit) + 0 * summary.ratio.value).min() > 0
    ):
        return [""] * len(factor)
    flags = [""] * len(factor)
    reasons = {
        "single-standard": calibration.counts == 1,
        "no-rank": calibration.drifts & (not ranked),
        "<LOD": (summary.level <= summary.limit) | np.isnan(summary.ratio.value),
        "filtered-out": np.isnan(summary.level),
        "no-reference": np.isnan(factor),
        "not-measured": np.isnan(measurement.summary.level),
    }
    for flag, applies in reasons.items():
        for column in applies.nonzero()[0].tolist():
            flags[column] = flag
    return flags
