"""How good the run is: checks against their accepted values, and the standards' precision."""

import math
from collections.abc import Sequence

import numpy as np

from engine import rounding
from engine.arrays import divide
from engine.results.results import Results
from engine.review import quality
from engine.review.quality import Check
from engine.views.shapes import (
    Chart,
    Listing,
    Series,
    colours,
    headed,
    nth_colour,
    nth_mark,
    quantity,
    unit_text,
)
from engine.views.standards import run_axis

OFF = 2  # standard uncertainties; chance alone gives such a bias about one time in twenty


def _distance(check: Check, column: int) -> float:
    """The bias in units of its uncertainty; what is under the limit says nothing."""
    if check.flags[column] == "<LOD":
        return -1.0
    return float(np.nan_to_num(abs(divide(check.bias[column], check.bias_uncertainty[column]))))


def correctness_listing(results: Results) -> Listing:
    """An item per check material and analyte, the worst first."""
    items = [
        (check, analyte, column)
        for check in quality.checks(results)
        for column, analyte in enumerate(results.analytes)
        if not math.isnan(check.bias[column])
    ]
    items.sort(key=lambda item: -_distance(item[0], item[2]))
    times = results.project.display.coverage

    def cells(item: tuple[Check, str, int]) -> list[str]:
        check, analyte, c = item
        scale, unit = rounding.handy_unit(check.accepted[c], check.unit)
        bias = rounding.percent(check.bias[c], signed=True)
        return [
            f"{check.material} {headed(analyte, unit, check.ablations[0].denominator)}",
            rounding.figure(
                check.observed[c] * scale, math.nan, check.lod[c] * scale, check.flags[c]
            ),
            rounding.significant(check.accepted[c] * scale, 4),
            unit,
            f"{bias} ± {rounding.percent(check.bias_uncertainty[c] * times)}",
            rounding.percent(check.rsd[c]),
            rounding.significant(check.lod[c] * scale, 2),
            "off" if _distance(check, c) > OFF else "",
        ]

    titles = ("", "observed", "accepted", "", f"bias ± {times}σ", "RSD", "limit", "")
    return Listing(
        titles,
        items,
        cells,
        (1, 2, 4, 5, 6),
        lambda i: "warn" if _distance(i[0], i[2]) > OFF else "",
    )


def bias_listing(results: Results) -> Listing:
    """A row per analyte and a column per check, with a star on what is off."""
    checks, times = quality.checks(results), results.project.display.coverage

    def bias(check: Check, c: int) -> str:
        if math.isnan(check.bias[c]) or check.flags[c] == "<LOD":
            return f"{'<LOD' if check.flags[c] == '<LOD' else rounding.MISSING} "
        error = rounding.percent(check.bias_uncertainty[c] * times)
        text = f"{rounding.percent(check.bias[c], signed=True)} ± {error}".replace("%", "")
        return text + ("*" if _distance(check, c) > OFF else " ")

    def cells(c: int) -> list[str]:
        return [results.analytes[c], *(bias(check, c) for check in checks)]

    columns = [
        c for c in range(len(results.analytes)) if any(not math.isnan(k.bias[c]) for k in checks)
    ]
    titles = ["", *(f"{check.material} ×{len(check.ablations)}" for check in checks)]
    return Listing(titles, columns, cells, range(1, len(titles)))


def precision_listing(results: Results) -> Listing:
    rsd, limit, unit = quality.precision(results)
    counts, corrected = results.calibration().counts, quality.corrected_precision(results)

    def cells(analyte: str) -> list[str]:
        c = results.analytes.index(analyte)
        scale, handy = rounding.handy_unit(limit[c], unit)
        return [
            analyte,
            str(counts[c]),
            rounding.percent(rsd[c]),
            rounding.percent(corrected[c]),
            rounding.significant(limit[c] * scale, 2),
            unit_text(handy, results.denominator),
        ]

    measured = [name for name in results.analytes if name != results.denominator]
    ordered = sorted(measured, key=lambda a: -np.nan_to_num(rsd[results.analytes.index(a)]))
    titles = ("", "standards", "RSD before drift correction", "after", "mean limit", "")
    return Listing(titles, ordered, cells, (1, 2, 3, 4))


def check_chart(results: Results, check: Check, analyte: str) -> Chart:
    """One check material through the run."""
    column = results.analytes.index(analyte)
    scale, unit = rounding.handy_unit(check.accepted[column], check.unit)
    x, x_label = run_axis(results, check.ablations)
    replicates = [results[ablation] for ablation in check.ablations]
    y = np.array([result.value[column] for result in replicates]) * scale
    error = (
        np.array([r.u_internal[column] for r in replicates])
        * scale
        * results.project.display.coverage
    )
    ends = np.array([x.min() - 0.5, x.max() + 0.5])
    used = np.array([not a.leaves_out(analyte) for a in check.ablations])
    colour = colours(results, [analyte])[analyte]
    series = [
        Series("accepted", ends, np.full(2, check.accepted[column] * scale), "grey"),
        Series("measured", x[used], y[used], colour, "points", error[used]),
    ]
    if not used.all():
        series.append(Series("left out", x[~used], y[~used], "red", "points", mark="x"))
    return Chart(
        f"{check.material}, {analyte}",
        x_label,
        quantity(analyte, unit, check.ablations[0].denominator),
        series,
    )


def bias_chart(results: Results, checks: Sequence[Check]) -> Chart:
    """Every analyte that is above its limit, against its accepted value."""
    shown = [
        c for c in range(len(results.analytes)) if any(_distance(check, c) > 0 for check in checks)
    ]
    x, times = np.arange(len(shown), dtype=float), results.project.display.coverage
    series = [Series("", np.array([-0.5, len(shown) - 0.5]), np.zeros(2), "grey")]
    for n, check in enumerate(checks):
        bias = np.where(np.array(check.flags) == "<LOD", np.nan, check.bias)[shown]
        beside, error = 0.6 * ((n + 0.5) / len(checks) - 0.5), check.bias_uncertainty[shown] * times
        series.append(
            Series(check.material, x + beside, bias, nth_colour(n), "points", error, nth_mark(n))
        )
    title = f"{', '.join(check.material for check in checks)} against accepted values"
    return Chart(
        title, "", f"bias ± {times}σ (%)", series, categories=[results.analytes[c] for c in shown]
    )
