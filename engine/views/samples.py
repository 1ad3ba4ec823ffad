"""Samples: their replicates, their averages, and the table of all results."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from engine import arrays, rounding
from engine.ablations.ablation import Ablation
from engine.results import averages
from engine.results.averages import SpotAverage
from engine.results.concentrations import Result
from engine.results.flags import FLAGS
from engine.results.results import Results
from engine.review.marks import Marks, flags_text, marks_of, marks_of_sample
from engine.views.shapes import (
    Chart,
    Listing,
    Series,
    colours,
    headed,
    nth_colour,
    quantity,
    unit_text,
)
from engine.views.traces import spread_of

Row = tuple[Ablation, Result | SpotAverage]
IN_QUEUE, FLAGGED = "!", "*"


def _figures(results: Results, result: Result | SpotAverage, scales: Sequence[float]) -> list[str]:
    values = result.value if isinstance(result, Result) else result.mean
    rows = zip(values, spread_of(results, result), result.lod, result.flags, scales, strict=True)
    return [rounding.figure(v * k, spread * k, lod * k, flag) for v, spread, lod, flag, k in rows]


def _handy(results: Results, typical: Result | SpotAverage) -> tuple[list[float], list[str]]:
    """Per analyte, the scale and unit in which a table's column reads well."""
    values = typical.value if isinstance(typical, Result) else typical.mean
    pairs = [rounding.handy_unit(size, typical.unit) for size in np.fmax(values, typical.lod)]
    return [scale for scale, _ in pairs], [unit for _, unit in pairs]


def _denominator_is_found(results: Results) -> bool:
    """Whether its content follows from a total, or from the content of another element."""
    normalises = results.options.normalise != "off"
    return results.unit.kind == "content" and any(
        a.content_of != a.denominator if a.given_content else normalises for a in results.unknowns
    )


def _but_denominator(results: Results, cells: Sequence[str]) -> list[str]:
    """The internal standard's own result is mostly given, and then says nothing."""
    if results.in_counts or results.memo("", _denominator_is_found, results):
        return list(cells)
    return [c for a, c in zip(results.analytes, cells, strict=True) if {a} != results.denominators]


def _titles(results: Results, units: Sequence[str], denominator: str) -> list[str]:
    pairs = zip(results.analytes, units, strict=True)
    return _but_denominator(results, [f"{headed(a, u, denominator)} {u}" for a, u in pairs])


def replicates_listing(results: Results, sample: str) -> Listing:
    """The replicates, then their mean and their scatter. A × marks a value left out on its own."""
    replicates, average = results.samples[sample], averages.spot_average(results, sample)
    scales, units = _handy(results, average)
    under = (average.used or replicates)[0].denominator
    shared_unit = unit_text(average.unit, under)
    transect = (
        averages.transect(results, sample) if averages.mode_of(replicates) == "transect" else None
    )
    shifts = dict(zip(transect.used, transect.shifts, strict=True)) if transect else {}

    def cells(item: Ablation | str) -> list[str]:
        if isinstance(item, Ablation):
            label, result = f"[{'x' if item in average.used else ' '}] {item.label}", results[item]
            label += f" {shifts[item]:+d}" if item in shifts else ""
            figures = _figures(results, result, scales)
            for analyte in item.choice.left_out_analytes or ():
                column = results.analytes.index(analyte)
                figures[column] = f"× {figures[column]}"
            if (unit := unit_text(result.unit, item.denominator)) != shared_unit:
                figures = [f"in {unit}"] * len(scales)
        elif item == "mean":
            label, figures = f"mean of {len(average.used)}", _figures(results, average, scales)
        else:
            rsd = 100 * arrays.divide(average.between, np.abs(average.mean))
            rsd[np.array(average.flags) == "<LOD"] = np.nan
            label, figures = "RSD", list(map(rounding.percent, rsd))
        return [label, *_but_denominator(results, figures)]

    def tone(item: Ablation | str) -> str:
        if item == "mean":
            return "strong"
        return "" if item in average.used else "faint"

    titles = _titles(results, units, under)
    return Listing(
        ["", *titles], [*replicates, "mean", "RSD"], cells, range(1, len(titles) + 1), tone
    )


def average_chart(results: Results, sample: str, analyte: str) -> Chart:
    """Replicates about their mean: as points, as aligned transects, or along a line of spots."""
    column, replicates = results.analytes.index(analyte), results.samples[sample]
    mode, title = averages.mode_of(replicates), f"{sample}, {analyte}"
    if mode == "transect" and (transect := averages.transect(results, sample)):
        return _transect_chart(title, transect, analyte, column)
    average = averages.spot_average(results, sample)
    scales, units = _handy(results, average)
    scale, unit = scales[column], units[column]
    under = (average.used or replicates)[0].denominator
    x, x_label = np.arange(1.0, len(replicates) + 1), "replicate"
    if mode == "line":
        replicates, x, x_label = averages.line_of_spots(results, sample)
    spots = [results[a] for a in replicates]
    shared_unit = unit_text(average.unit, under)
    comparable = [unit_text(r.unit, r.denominator) == shared_unit for r in spots]
    y = np.where(comparable, [r.value[column] for r in spots], np.nan) * scale
    error = np.array([spread_of(results, r)[column] for r in spots]) * scale
    used = np.array([a in average.used and not a.leaves_out(analyte) for a in replicates], bool)
    colour = colours(results, [analyte])[analyte]
    line = Series(
        "mean", np.array([0.5, len(x) + 0.5]), np.full(2, average.mean[column] * scale), "grey"
    )
    series = [line, Series("in use", x[used], y[used], colour, "points", error[used])]
    if mode == "line":
        series = [
            Series("", x[used], y[used], "grey"),
            Series("spots", x[used], y[used], colour, "points", error[used]),
        ]
    if not used.all():
        series.append(Series("left out", x[~used], y[~used], "red", "points", mark="x"))
    return Chart(title, x_label, quantity(analyte, unit, under), series)


def _transect_chart(title: str, transect: averages.Transect, analyte: str, column: int) -> Chart:
    mean = transect.mean
    scale, unit = rounding.handy_unit(float(arrays.mean(mean.values)[column]), transect.unit)
    origin, speed = (mean.time[0], transect.speed) if transect.speed else (0.0, 1.0)
    series = [
        Series(a.label, (p.time - origin) * speed, p.values[:, column] * scale, nth_colour(n))
        for n, (a, p) in enumerate(zip(transect.used, transect.replicates, strict=True))
    ]
    series.append(
        Series("mean", (mean.time - origin) * speed, mean.values[:, column] * scale, "ink")
    )
    if thin := transect.thinned:
        along, values = (thin.time - origin) * speed, thin.values[:, column] * scale
        series.append(Series("thinned", along, values, "ink", "points", mark="+"))
    return Chart(
        title,
        "distance (µm)" if transect.speed else "time (s)",
        quantity(analyte, unit, transect.used[0].denominator),
        series,
    )


def row_marks(results: Results, row: Row) -> Marks:
    ablation, result = row
    if isinstance(result, Result):
        return marks_of(results, [ablation])
    return marks_of_sample(results, ablation.sample, result.used)


def marks_text(results: Results, row: Row, analyte: str) -> str:
    """The reasons for a row's marks: those of this analyte's figure, or else of all."""
    marks = row_marks(results, row)
    flags = "; ".join(f"{flag}: {FLAGS[flag]}" for flag in marks.flags.get(analyte, ()))
    flags = flags or flags_text(results, marks)
    parts = ((IN_QUEUE, marks.review), (FLAGGED, flags))
    return "  ".join(f"{mark} {text}" for mark, text in parts if text)


def results_listing(
    results: Results,
    by_sample: bool,
    sort_by: str = "",
    falling: bool = False,
    only: Collection[str] = (),
) -> Listing:
    """Every sample or ablation. Each item is the ablation behind its row, and its figures.

    `only` names the samples to list, if not all.
    """
    rows: list[Row]
    if by_sample:
        rows = []
        for replicates in results.samples.values():
            average = averages.average_of(results, replicates)
            rows.append(((average.used or replicates)[0], average))
    else:
        rows = [(ablation, results[ablation]) for ablation in results.ablations]
    if only:
        rows = [row for row in rows if row[0].sample in only]
    shared = len({unit_text(result.unit, a.denominator) for a, result in rows}) == 1
    scales: list[float] = []
    titles = _but_denominator(results, results.analytes)
    if shared:
        scales, units = _handy(results, rows[0][1])
        titles = _titles(results, units, rows[0][0].denominator)
    if sort_by in results.analytes:
        column, sign = results.analytes.index(sort_by), -1 if falling else 1

        def value(result: Result | SpotAverage) -> float:
            figure = (result.value if isinstance(result, Result) else result.mean)[column]
            return math.inf if math.isnan(figure) else float(sign * figure)

        rows.sort(key=lambda row: (row[1].unit, value(row[1])))
    elif sort_by:
        rows.sort(
            key=lambda row: (row[0].sample if by_sample else row[0].label).lower(), reverse=falling
        )

    def cells(row: Row) -> list[str]:
        ablation, result = row
        name = ablation.label if isinstance(result, Result) else ablation.sample
        if isinstance(result, SpotAverage) and len(result.used) > 1:
            name += f" ×{len(result.used)}"
        if shared:
            texts = _figures(results, result, scales)
        else:
            row_scales, row_units = _handy(results, result)
            pairs = zip(_figures(results, result, row_scales), row_units, strict=True)
            texts = [f"{text} {unit_text(unit, ablation.denominator)}" for text, unit in pairs]
        marks = row_marks(results, row)
        texts = [
            text + (FLAGGED if analyte in marks.flags else " ")
            for analyte, text in zip(results.analytes, texts, strict=True)
        ]
        return [f"{IN_QUEUE} {name}" if marks.review else name, *_but_denominator(results, texts)]

    def tone(row: Row) -> str:
        return "warn" if row_marks(results, row).review else ""

    titles = ["sample" if by_sample else "ablation", *titles]
    return Listing(titles, rows, cells, range(1, len(titles)), tone)


def with_analytes(results: Results, listing: Listing, analytes: Collection[str]) -> Listing:
    """A table of `results_listing` with only these analytes' columns."""
    with_column = _but_denominator(results, results.analytes)
    shown = [0, *(column for column, name in enumerate(with_column, 1) if name in analytes)]

    def cells(row: Row) -> list[str]:
        whole = listing.cells(row)
        return [whole[column] for column in shown]

    titles = [listing.columns[column] for column in shown]
    return Listing(titles, listing.items, cells, range(1, len(shown)), listing.tone)


def measured_analytes(results: Results) -> list[str]:
    """Those that have a column in the tables of results."""
    return _but_denominator(results, results.analytes) or list(results.analytes)


def calibrated_first(results: Results) -> list[str]:
    counts = dict(zip(results.analytes, results.calibration().counts, strict=True))
    return sorted(
        measured_analytes(results), key=lambda a: (not counts[a], {a} == results.denominators)
    )
