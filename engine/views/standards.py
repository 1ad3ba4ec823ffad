"""The standards through the run: drift, and the tests of it."""

import math

import numpy as np

from engine import rounding
from engine.ablations.ablation import Ablation
from engine.arrays import Floats, divide
from engine.references.isotopes import enrichments
from engine.results.results import Results
from engine.views.shapes import Chart, Listing, Series, colours

SIGNIFICANT = 0.05  # the customary level, at which a slope is marked for a look


def run_axis(results: Results, ablations: list[Ablation]) -> tuple[Floats, str]:
    """Where these lie in the run, in a unit for people."""
    order = results.order
    if order.axis == "time":
        return np.array([a.time / 60 for a in ablations]), "time in the run (min)"
    if order.axis and all(not math.isnan(order.rank(a)) for a in ablations):
        return np.array([order.rank(a) for a in ablations]), "rank"
    return np.array([order.position[a.key] + 1.0 for a in ablations]), "place in the list"


def drift_listing(results: Results) -> Listing:
    """The analytes that drift most surely come first."""
    calibration = results.calibration()
    column = {
        analyte: c for c, analyte in enumerate(results.analytes) if c != calibration.readings.column
    }
    lines, models = calibration.lines, calibration.models

    def cells(analyte: str) -> list[str]:
        line, model = lines[column[analyte]], models[column[analyte]]
        by_hand = results.project.drift.get(analyte, results.options.drift) != "auto"
        change = (
            divide(100 * line.slope * np.ptp(line.x), line.y.mean()) if len(line.x) else math.nan
        )
        return [
            analyte,
            model + ("" if by_hand else " (auto)"),
            str(len(line.x)),
            rounding.significant(line.slope, 2),
            rounding.percent(float(change), signed=True),
            rounding.MISSING if math.isnan(line.r2) else f"{line.r2:.2f}",
            *map(rounding.p_value, (line.p, *line.residual_tests)),
        ]

    ordered = sorted(
        column,
        key=lambda analyte: np.nan_to_num(
            lines[column[analyte]].p, nan=2 if len(lines[column[analyte]].x) else 3
        ),
    )
    titles = ("", "model", "n", "slope", "change", "R²", "p", "normal", "homosc", "indep")
    return Listing(
        titles,
        ordered,
        cells,
        range(2, 10),
        lambda a: "warn" if lines[column[a]].p < SIGNIFICANT else "",
    )


def drift_remark(results: Results) -> str:
    """What so many standards can and cannot show."""
    usable = int(results.calibration().counts.max(initial=0))
    if not usable:
        return "No standard is usable, so there are no concentrations."
    if not results.order.axis:
        return "The run order is unknown, so drift is not corrected. Give ranks in step 1."
    few = {
        1: "One standard shows no drift.",
        2: "Two standards give a line, but no tests.",
        3: "With three standards the tests of the residuals mean nothing.",
    }
    return few.get(
        usable, "p is the slope's; the last three are those of the tests on the residuals."
    )


def drift_chart(results: Results, analyte: str, chosen: Ablation | None = None) -> Chart:
    calibration, column = results.calibration(), results.analytes.index(analyte)
    readings, reference = calibration.readings, calibration.reference[column]
    x, x_label = run_axis(results, results.standards)
    y = calibration.response[:, column] * reference
    times = results.project.display.coverage
    error = times * y * divide(readings.error[:, column], readings.ratio[:, column])
    series = [Series("standards", x, y, colours(results, [analyte])[analyte], "points", error)]
    if len(x):
        every = run_axis(results, results.ablations)[0] if results.order.axis == "time" else x
        along = np.linspace(every.min(), every.max(), 80)
        scale = {"time": 60, "rank": 1, "": math.nan}[results.order.axis]
        fitted = np.array([calibration.at(place * scale)[0][column] for place in along]) * reference
        model = calibration.models[column]
        series.insert(0, Series("mean" if model == "off" else model, along, fitted, "grey"))
    left_out = np.array([a.leaves_out(analyte) for a in results.standards], bool)
    if left_out.any():
        responses = np.array([_as_main(results, a, column) for a in results.standards])
        series.append(
            Series("left out", x[left_out], responses[left_out], "red", "points", mark="x")
        )
    y_label = f"{analyte} / {results.analytes[readings.column]}"
    cursor = float(x[results.standards.index(chosen)]) if chosen else None
    return Chart(f"Drift of {analyte}", x_label, y_label, series, cursor=cursor)


def _as_main(results: Results, standard: Ablation, column: int) -> float:
    """A standard's ratio, as if it were of the material that the chart is scaled to."""
    calibration = results.calibration()
    under = calibration.readings.column
    material = results.layout.library.calibrant(standard.material)
    amounts = material.amounts(results.analytes)
    if results.options.isotopes == "honoured":
        amounts = amounts * enrichments(material, results.analytes)
    ratio = results.measurement(standard, results.analytes[under]).summary.ratio.value[column]
    return float(ratio * calibration.reference[column] * amounts[under] / amounts[column])
