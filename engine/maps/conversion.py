"""From a raster's net signal to the result's unit, by the calibration that spots have."""

import math

import numpy as np

from engine.arrays import Floats
from engine.calibration.response import Calibration
from engine.maps.grid import Grid
from engine.maps.map import Conversion
from engine.project.options import Options
from engine.references.analytes import element_of, find_analyte
from engine.references.elements import oxide_factor
from engine.references.units import UNITS, content_in_ppm, moles_per_mass
from engine.results.measuring import calibration_of
from engine.results.results import Results
from engine.results.scale import PPM_IN_PERCENT, PPM_IN_WHOLE, factor_of, signal_scale


def conversion_of(results: Results, grid: Grid, options: Options) -> Conversion:
    """Where the unit needs a content that is not known, the values stay ratios in g/g."""
    analytes, unit = results.analytes, results.unit
    if unit.kind == "signal" or not (results.can_calibrate or results.project.calibration):
        scale = signal_scale(grid.tracks[0].trace, unit.name if unit.kind == "signal" else "cps")
        factor = np.tile(scale.factor, (len(grid.tracks), 1))
        return Conversion(scale.unit, "", factor, scale.offset, "net signal, not calibrated")
    denominator = results.denominator
    if unit.kind == "content" and options.is_value:
        denominator = find_analyte(options.is_of or results.internal_standard, analytes)
    calibration, clock = calibration_for_maps(results, denominator), results.session.clock
    by_time = results.order.axis == "time"
    times = [clock(t.trace) + (t.start + t.end) / 2 if by_time else math.nan for t in grid.tracks]
    response = np.array([calibration.at(time)[0] for time in times])
    method = f"ratios to {denominator}, calibrated on {', '.join(results.layout.calibrants)}"
    method += " at each line's time" if by_time else " by their mean"
    per_mass: Floats | float = 1.0
    in_total, total = None, 0.0
    if unit.kind == "molar ratio":
        per_mass = moles_per_mass(analytes, denominator)
    elif unit.kind == "content" and options.is_value:
        ppm = content_in_ppm(options.is_value, options.is_unit, denominator)
        per_mass, method = ppm / PPM_IN_WHOLE, f"{method}, with {ppm:g} ppm of it"
    elif unit.kind == "content" and options.normalise != "off":
        in_total = _in_total(analytes, denominator, response[0], options.normalise == "oxides")
        total = options.total * PPM_IN_PERCENT / PPM_IN_WHOLE * unit.scale
        method += f", with the {options.normalise} scaled to {options.total:g} wt%"
    elif unit.kind == "content":
        unit = UNITS["g/g"]
    if options.monitor:
        method += "; the monitor's correction of days and mounts is not applied"
    to_unit = per_mass * unit.scale
    factor, offset = factor_of(response, to_unit), to_unit * calibration.offset
    return Conversion(unit.name, denominator, factor, offset, method, in_total, total)


def calibration_for_maps(results: Results, denominator: str) -> Calibration:
    """The monitor's factors exist only for ablations, so here the standards go without them too.

    With them, the standards would show no drift, and a raster's would stay in it.
    """
    if not results.options.monitor:
        return results.calibration(denominator)
    memo, order, standards = results.memo, results.order, results.standards
    places = [(order.position[standard.key], order.x(standard)) for standard in standards]
    return memo(
        ("maps", denominator),
        calibration_of,
        memo,
        results.layout,
        denominator,
        standards,
        places,
        [],
        results.project.drift,
    )


def _in_total(analytes: tuple[str, ...], first: str, response: Floats, oxides: bool) -> Floats:
    """One calibrated isotope of each element counts."""
    weights, counted = np.zeros(len(analytes)), set()
    for column in (analytes.index(first), *range(len(analytes))):
        element = element_of(analytes[column])
        if element and element not in counted and response[column] > 0:
            weights[column] = oxide_factor(element) if oxides else 1.0
            counted.add(element)
    return weights
