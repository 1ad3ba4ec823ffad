"""From ratios to the result's unit: by the internal standard's content, or sum normalisation."""

import math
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
    in_total: Floats | None = None  # under sum normalisation, what each analyte counts for
    through: int | None = None  # the analyte whose content is known, if not the denominator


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
        return signal_scale(measurement.trace, unit.name)
    response, variance = calibration.at(basis.x)
    enrichment = _own_enrichment(basis)
    response = response * enrichment
    if basis.correction:
        response = response / basis.correction
        variance = variance + (basis.correction_variance or 0.0)
    per_mass: Floats | float = 1.0
    content_variance, in_total, through = 0.0, None, None
    if unit.kind == "molar ratio":
        per_mass = moles_per_mass(measurement.trace.analytes, basis.ablation.denominator)
    elif unit.kind == "content":
        ppm, ppm_variance = _denominator_content(basis, measurement, response, variance)
        options = basis.layout.options
        if options.normalise != "off" and math.isnan(
            _known_content(basis.ablation, basis.layout)[0]
        ):
            mass = measurement.summary.ratio.value / response + calibration.offset
            in_total = _in_total(measurement, mass, options)
            ppm, ppm_variance = content_for_total(mass, in_total, options.total), 0.0
        if ppm > 0:
            per_mass, content_variance = ppm / PPM_IN_WHOLE, ppm_variance
            if in_total is None and basis.ablation.content_of != basis.ablation.denominator:
                through = measurement.trace.analytes.index(basis.ablation.content_of)
        else:
            unit, in_total = UNITS["g/g"], None
    to_unit = per_mass * unit.scale
    return Scale(
        unit=unit.name,
        factor=factor_of(response, to_unit),
        offset=to_unit * calibration.offset,
        without_drift=factor_of(calibration.mean_response * enrichment, to_unit),
        standard_variance=variance,
        content_variance=content_variance,
        in_total=in_total,
        through=through,
    )


def _own_enrichment(basis: Basis) -> Floats | float:
    """A known material's isotopes are allowed for too, so that each gives the element's content."""
    layout, name = basis.layout, basis.ablation.material
    if not name or name in layout.library.isotopic or layout.options.isotopes == "natural":
        return 1.0
    factors = enrichments(layout.library.calibrant(name), layout.session.analytes)
    return np.asarray(factors / factors[basis.calibration.readings.column])


def signal_scale(trace: Analysis, unit: str) -> Scale:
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
    offset = basis.calibration.offset
    ppm, variance = _known_content(basis.ablation, basis.layout)
    known = measurement.trace.analytes.index(basis.ablation.content_of)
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
    if material and not material.ratios_only and (ppm := float(material.amounts([analyte])[0])) > 0:
        halve = layout.options.uncertainty == "full"
        return ppm, float(material.relative_uncertainties([analyte], halve)[0]) ** 2
    if ablation.given_content is None:
        return math.nan, 0.0
    value, unit, rsd = ablation.given_content
    return content_in_ppm(value, unit, analyte), (rsd / 100) ** 2


def content_for_total(mass: Floats, in_total: Floats, total: float) -> float:
    """Sum normalisation (Liu et al. 2008): the denominator's ppm.

        C_IS = T / Σ f·X

    T is the total in wt%, X an analyte's mass ratio to the denominator, and f what it counts for.

    >>> content_for_total(np.array([1.0, 1.5, 1.5]), np.array([1.0, 2.0, 0.0]), total=100)
    250000.0
    """
    summed = float(np.nansum(mass * in_total))
    return total * PPM_IN_PERCENT / summed if summed > 0 else math.nan


def _in_total(measurement: Measurement, mass: Floats, options: Options) -> Floats:
    """The oxide factor, or 1, for one isotope of each element, and 0 for its others."""
    analytes = measurement.trace.analytes
    factors, counted = np.zeros(len(analytes)), set()
    for column in (measurement.column, *range(len(analytes))):
        element = element_of(analytes[column])
        if element and element not in counted and not math.isnan(mass[column]):
            factors[column] = oxide_factor(element) if options.normalise == "oxides" else 1.0
            counted.add(element)
    return factors
