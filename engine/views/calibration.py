"""The calibration and the blank, through the whole session."""

import numpy as np

from engine import arrays
from engine.arrays import divide
from engine.results.results import Results
from engine.views.shapes import Chart, Series, colours, nth_colour, nth_mark
from engine.views.standards import run_axis


def calibration_chart(results: Results, analyte: str) -> Chart:
    """Reference against measured ratios, with the samples where the calibration puts them."""
    calibration, column = results.calibration(), results.analytes.index(analyte)
    readings, offset = calibration.readings, calibration.offset[column]
    measured = readings.ratio[:, column]
    reference = divide(measured, calibration.response[:, column]) + offset
    names = np.array([material.name for material in readings.materials])
    measurements = (
        results.measurement(a)
        for a in results.unknowns_and_checks
        if a.denominator == results.denominator
    )
    samples = np.array([m.summary.ratio.value[column] for m in measurements if not m.fault])
    every = np.concatenate([measured, samples])
    every = every[every > 0]
    along = np.geomspace(every.min() / 1.5, every.max() * 1.5, 60) if len(every) else every
    slope = 1 / calibration.mean_response[column]
    series = [
        Series("fit", along, along * slope + offset, "grey"),
        Series("samples", samples, samples * slope + offset, "ink", "points", mark="·"),
    ]
    for n, name in enumerate(dict.fromkeys(names.tolist())):
        rows = names == name
        series.append(
            Series(name, measured[rows], reference[rows], nth_colour(n), "points", mark=nth_mark(n))
        )
    under = results.denominator
    labels = f"measured {analyte} / {under}", f"reference {analyte} / {under} (g/g)"
    return Chart(f"Calibration of {analyte}", *labels, series, log=True, log_x=True)


def blank_chart(results: Results, analyte: str) -> Chart:
    """Each ablation's own blank, and the session's curve if there is one."""
    column, ablations = results.analytes.index(analyte), results.ablations
    colour, unit = colours(results, [analyte])[analyte], ablations[0].trace.unit
    curve = results.layout.blanks.get(ablations[0].trace.name) if results.session.dated else None
    if curve:
        along = np.linspace(curve.time[0], curve.time[-1], 120)
        x, y, error = (
            curve.time / 60,
            curve.mean[:, column],
            divide(curve.sd[column], curve.n[:, column] ** 0.5),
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
        series = [Series("blanks", x, y, colour, "points", error)]
    return Chart(f"Blank of {analyte}", x_label, f"{analyte} ({unit})", series)
