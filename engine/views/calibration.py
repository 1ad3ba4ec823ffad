"""The calibration and the blank, through the whole session."""

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.arrays import Floats, divide
from engine.references.isotopes import enrichments
from engine.results.results import Results
from engine.views.shapes import Chart, Series, colours, nth_colour, nth_mark
from engine.views.standards import run_axis

LINE_OVERHANG = 1.5  # times: how far the line runs past the outermost ratios
TICKS_BELOW = 0.08  # of the plot's height, so that the samples' ticks stand clear of the line


def calibration_chart(results: Results, analyte: str) -> Chart:
    """Reference against measured ratios. Samples have no reference, so they are ticks below."""
    calibration, column = results.calibration(), results.analytes.index(analyte)
    readings, offset = calibration.readings, calibration.offset[column]
    measured = readings.ratio[:, column]
    reference = divide(measured, calibration.response[:, column]) + offset
    names = np.array([material.name for material in readings.materials])
    points = {
        name: (measured[names == name], reference[names == name])
        for name in dict.fromkeys(names.tolist())
    }
    shown = [a for a in results.unknowns_and_checks if not a.leaves_out(analyte)]
    for name in dict.fromkeys(a.material for a in shown if a.role == "check" and a.material):
        ratios = _measured(results, [a for a in shown if a.material == name], column)
        if len(ratios) and (accepted := _accepted(results, name, column)) > 0:
            points[f"check {name}"] = ratios, np.full(len(ratios), accepted)
    samples = _measured(results, [a for a in shown if a.role == "unknown"], column)
    along = np.concatenate([samples, *(x for x, _ in points.values())])
    if len(along := along[along > 0]):
        along = np.geomspace(along.min() / LINE_OVERHANG, along.max() * LINE_OVERHANG, 60)
    series = [Series("fit", along, along / calibration.mean_response[column] + offset, "grey")]
    for n, (name, (x, y)) in enumerate(points.items()):
        series.append(Series(name, x, y, nth_colour(n), "points", mark=nth_mark(n)))
    heights = np.concatenate([each.y for each in series])
    if len(samples) and len(heights := heights[heights > 0]):
        floor = heights.min() * (heights.min() / heights.max()) ** TICKS_BELOW
        ticks = np.full(len(samples), floor)
        series.append(Series("samples", samples, ticks, "ink", "points", mark="|"))
    under = results.denominator
    labels = f"measured {analyte} / {under}", f"reference {analyte} / {under} (g/g)"
    return Chart(f"Calibration of {analyte}", *labels, series, log=True, log_x=True)


def _measured(results: Results, ablations: list[Ablation], column: int) -> Floats:
    """The ratios that are above zero, after any two-stage correction, as the standards' are."""
    two_stage, ratios = results.two_stage(), []
    factors = two_stage.daily[:, column] * two_stage.by_mount[:, column] if two_stage else None
    for ablation in ablations:
        if ablation.denominator == results.denominator:
            measurement = results.measurement(ablation)
            factor = 1.0 if factors is None else factors[results.order.position[ablation.key]]
            if not measurement.fault:
                ratios.append(measurement.summary.ratio.value[column] * factor)
    return np.array([ratio for ratio in ratios if ratio > 0])


def _accepted(results: Results, name: str, column: int) -> float:
    """A check's reference ratio, as it would be if the check calibrated."""
    material = results.layout.library.calibrant(name)
    amounts = material.amounts(results.analytes)
    if results.options.isotopes == "honoured":
        amounts = amounts * enrichments(material, results.analytes)
    return float(amounts[column] / amounts[results.calibration().readings.column])


def blank_chart(results: Results, analyte: str) -> Chart:
    """Each ablation's own blank, and the session's curve if there is one."""
    column, ablations = results.analytes.index(analyte), results.ablations
    colour, unit = colours(results, [analyte])[analyte], ablations[0].trace.unit
    curve = results.layout.blanks.get(ablations[0].trace.name) if results.session.dated else None
    times = results.project.display.coverage
    if curve:
        along = np.linspace(curve.time[0], curve.time[-1], 120)
        x, y, error = (
            curve.time / 60,
            curve.mean[:, column],
            times * divide(curve.sd[column], curve.n[:, column] ** 0.5),
        )
        series = [
            Series("in use", along / 60, np.array([curve.at(t)[column] for t in along]), "grey"),
            Series(
                "blanks",
                x[curve.accepted],
                y[curve.accepted],
                colour,
                "points",
                error[curve.accepted],
            ),
        ]
        rejected = ~curve.accepted
        if rejected.any():
            series.append(Series("rejected", x[rejected], y[rejected], "red", "points", mark="x"))
        x_label = "time in the run (min)"
    else:
        x, x_label = run_axis(results, ablations)
        sweeps = [a.blank_sweeps[:, column] for a in ablations]
        y = np.array([arrays.mean(blank) for blank in sweeps])
        error = np.array([divide(arrays.sd(blank), len(blank) ** 0.5) for blank in sweeps])
        series = [Series("blanks", x, y, colour, "points", times * error)]
    return Chart(f"Blank of {analyte}", x_label, f"{analyte} ({unit})", series)
