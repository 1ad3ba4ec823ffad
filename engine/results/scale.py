"""From ratios to the result's unit: by the internal standard's content, or sum normalisation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.ablations.ablation import Ablation
from engine.arrays import Floats, divide
from engine.project.options import Options
from engine.references.analytes import element_of
from engine.references.elements import oxide_factor
from engine.references.isotopes import enrichments
from engine.references.units import UNITS, content_in_ppm, moles_per_mass
from engine.results.basis import Basis
from engine.results.layout import Layout
from engine.session import Analysis
from engine.signals.measurement import Measurement

PPM_IN_WHOLE = 1e6
PPM_IN_PERCENT = 1e4


@dataclass(frozen=True)
class Scale:
    """What turns an ablation's ratios into values: `ratio * factor + offset`."""

    unit: str
    factor: Floats
    offset: Floats
    without_drift: Floats  # the factor from the standards' plain mean
    standard_variance: Floats  # s², relative
    content_variance: float  # c², relative


def factor_of(response: Floats, content: Floats | float) -> Floats:
    """What multiplies a net ratio r to give a concentration C (Longerich et al. 1996).

        C = r · C_IS / response        response = r_standard / K

    K is the standard's reference ratio, and C_IS the internal standard's content in the sample.
    Below, a standard with K = 0.001 reads 0.002, and a sample with 400,000 ppm Ca reads 0.01.

    >>> 0.01 * factor_of(np.array([0.002 / 0.001]), 400_000)
    array([2000.])
    """
    return content / response


def scale_of(basis: Basis, measurement: Measurement) -> Scale:
    """Where the unit needs a content that is not known, the values stay ratios in g/g."""
    calibration, unit = basis.calibration, basis.unit
    if unit.kind == "signal":
        return _signal_scale(measurement.trace, unit.name)
    response, variance = calibration.at(basis.x)
    enrichment = _own_enrichment(basis)
    response = response * enrichment
    if basis.correction:
        response = response / basis.correction
    per_mass: Floats | float = 1.0
    content_variance = 0.0
    if unit.kind == "molar ratio":
        per_mass = moles_per_mass(measurement.trace.analytes, basis.ablation.denominator)
    elif unit.kind == "content":
        ppm, ppm_variance = _denominator_content(basis, measurement, response, variance)
        if ppm > 0:
            per_mass, content_variance = ppm / PPM_IN_WHOLE, ppm_variance
        else:
            unit = UNITS["g/g"]
    to_unit = per_mass * unit.scale
    return Scale(
        unit=unit.name,
        factor=factor_of(response, to_unit),
        offset=to_unit * calibration.offset,
        without_drift=factor_of(calibration.mean_response * enrichment, to_unit),
        standard_variance=variance,
        content_variance=content_variance,
    )


def _own_enrichment(basis: Basis) -> Floats | float:
    """A known material's isotopes are allowed for too, so that each gives the element's content."""
    layout, name = basis.layout, basis.ablation.material
    if not name or layout.options.isotopes == "natural":
        return 1.0
    factors = enrichments(layout.library.calibrant(name), layout.session.analytes)
    return np.asarray(factors / factors[basis.calibration.readings.column])


def _signal_scale(trace: Analysis, unit: str) -> Scale:
    """cps = counts / dwell time. Without the dwell times, signals stay in the file's unit."""
    factor, nothing = np.ones(len(trace.analytes)), np.zeros(len(trace.analytes))
    if unit != trace.unit:
        dwell = np.array([trace.dwell.get(analyte, np.nan) for analyte in trace.analytes])
        is_measured = ~np.isnan(trace.intensity).all(axis=0)
        if np.isnan(dwell[is_measured]).any():
            unit = trace.unit
        else:
            factor = 1 / dwell if unit == "cps" else dwell
    return Scale(unit, factor, nothing, factor, nothing, 0.0)


def _denominator_content(
    basis: Basis, measurement: Measurement, response: Floats, standard_variance: Floats
) -> tuple[float, float]:
    """The content in ppm of the analyte that the ratios are to, and its relative variance."""
    options, offset = basis.layout.options, basis.calibration.offset
    ppm, variance = _known_content(basis.ablation, basis.layout)
    known = measurement.trace.analytes.index(basis.ablation.content_of)
    if math.isnan(ppm) and options.normalise != "off":
        return _normalised(measurement, response, offset, options)
    if known != measurement.column:
        # Any element's content fixes the denominator's, through their calibrated ratio.
        ratio = measurement.summary.ratio
        ppm = float(divide(ppm, ratio.value[known] / response[known] + offset[known]))
        variance += float(divide(ratio.error, ratio.value)[known] ** 2 + standard_variance[known])
    return ppm, variance


def _known_content(ablation: Ablation, layout: Layout) -> tuple[float, float]:
    """The internal standard's content in ppm, and its relative variance."""
    analyte = ablation.content_of
    material = layout.library.materials.get(ablation.material)
    if material and (ppm := float(material.amounts([analyte])[0])) > 0:
        halve = layout.options.uncertainty == "full"
        return ppm, float(material.relative_uncertainties([analyte], halve)[0]) ** 2
    if ablation.given_content is None:
        return math.nan, 0.0
    value, unit, rsd = ablation.given_content
    return content_in_ppm(value, unit, analyte), (rsd / 100) ** 2


def content_for_total(parts: Sequence[tuple[float, float]], total: float) -> tuple[float, float]:
    """Sum normalisation (Liu et al. 2008): the denominator's ppm, and its relative variance.

        C_IS = T / Σ f·X        variance = Σ (f·u(X) / Σ f·X)²

    T is the total in wt%. Each part is an element's f·X and f·u(X), where X is its mass ratio
    to the denominator, and f its oxide factor or 1.

    >>> ppm, variance = content_for_total([(1.0, 0.0), (3.0, 0.04)], total=100)
    >>> ppm, round(variance**0.5, 6)
    (250000.0, 0.01)
    """
    mass = sum(part for part, _ in parts)
    if not mass > 0:
        return math.nan, 0.0
    return total * PPM_IN_PERCENT / mass, sum((error / mass) ** 2 for _, error in parts)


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
    return content_for_total(list(parts.values()), options.total)
