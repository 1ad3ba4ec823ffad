"""A study's charts: an analyte by a column of the specimens, and transects with their zones."""

from collections.abc import Sequence

import numpy as np

from engine.ablations.ablation import Ablation
from engine.exports.sheet import TypedNumber
from engine.readers.assembly import natural
from engine.readers.numbers import MISSING
from engine.references.analytes import element_of, spell
from engine.results import averages
from engine.results.results import Results
from engine.results.zones import course_of, zones_of
from engine.study.wide import Cell, Quantity, Row, header_of, specimen_columns
from engine.views.shapes import Band, Chart, Series, nth_colour, nth_mark, quantity

SESSION = "session"
_USUAL_ELEMENTS = ("Sr", "Ba")  # the two that tell one water from another
_MOST_GROUPS = 12  # a column with more values is a measure or a remark, and no grouping
_GROUP_WIDTH = 0.7  # of the room between two groups
_DOUBT_MARK = "x"


def named_by(wanted: str, analyte: str) -> bool:
    return spell(wanted) == analyte or wanted.lower() == element_of(analyte).lower()


def chosen_analytes(wanted: Sequence[str], analytes: Sequence[str], internal: str) -> list[str]:
    """Those asked for; else strontium and barium; else the first two."""
    others = [analyte for analyte in analytes if analyte != internal]
    fitting = [a for name in wanted or _USUAL_ELEMENTS for a in others if named_by(name, a)]
    return fitting if wanted or fitting else others[: len(_USUAL_ELEMENTS)]


def usual_column(rows: Sequence[Row]) -> str:
    """The first of the specimens' columns that sorts them into a few groups."""
    for column in specimen_columns(rows):
        if 1 < len({row.specimen.get(column) for row in rows} - {None, ""}) <= _MOST_GROUPS:
            return column
    return SESSION


def _label(row: Row, column: str) -> str:
    if column == SESSION and column not in row.specimen:
        return row.means[0].session if len(row.means) == 1 else "several"
    return row.specimen.get(column, "")


def _is_doubtful(row: Row, cell: Cell) -> bool:
    return bool(cell.flags) or any(mean.queued for mean in row.means)


def group_charts(rows: Sequence[Row], analytes: Sequence[str], column: str) -> dict[str, Chart]:
    """By a name for the file. Each unit has its own chart."""
    points: dict[Quantity, list[tuple[Row, Cell]]] = {}
    for row in rows:
        for what, cell in row.cells().items():
            if what.analyte in analytes and np.isfinite(cell.value):
                points.setdefault(what, []).append((row, cell))
    return {
        f"{header_of(what)} by {column}": _group_chart(what, of_quantity, column)
        for what, of_quantity in points.items()
    }


def _group_chart(what: Quantity, points: list[tuple[Row, Cell]], column: str) -> Chart:
    labels = [_label(row, column) for row, _ in points]
    numbers: dict[str, float] = {t: t.value for t in labels if isinstance(t, TypedNumber)}
    words = {text.lower() for text in labels if text not in numbers} - MISSING
    is_measure = column != SESSION and bool(numbers) and not words
    zone_of = np.array([row.means[0].zone for row, _ in points])
    zones = list(dict.fromkeys(zone_of.tolist()))
    groups = [] if is_measure else sorted(set(labels), key=lambda text: (not text, natural(text)))
    if is_measure:
        x = np.array([numbers.get(text, np.nan) for text in labels], dtype=float)
    else:
        places = [zones.index(zone) - (len(zones) - 1) / 2 for zone in zone_of]
        x = np.array([*map(groups.index, labels)]) + np.array(places) * _GROUP_WIDTH / len(zones)
    y, error = np.array([(cell.value, cell.error) for _, cell in points]).T
    marks = [mark for mark in map(nth_mark, range(len(zones) + 1)) if mark != _DOUBT_MARK]
    series = []
    for number, zone in enumerate(zones):
        here = zone_of == zone
        series.append(
            Series(
                zone,
                x[here],
                y[here],
                nth_colour(number),
                "points",
                error[here],
                marks[number % len(marks)],
            )
        )
    if (doubtful := np.array([_is_doubtful(*point) for point in points])).any():
        label = "flagged or queued"
        series.append(Series(label, x[doubtful], y[doubtful], "ink", "points", mark=_DOUBT_MARK))
    analyte, denominator, unit = what
    return Chart(
        f"{analyte} by {column}: each specimen ± 1 s",
        column,
        quantity(analyte, unit, denominator),
        series,
        x_range=None if is_measure else (-0.6, len(groups) - 0.4),
        categories=[group or "(none)" for group in groups],
    )


def is_transect(results: Results, ablation: Ablation) -> bool:
    if ablation.role != "unknown" or results[ablation].measurement.fault:
        return False
    mode = averages.mode_of(results.samples[ablation.sample])
    return mode == "transect" or any(zone.um for zone in zones_of(results, ablation))


def transect_charts(results: Results, ablation: Ablation, analytes: Sequence[str]) -> list[Chart]:
    """Against distance, or against time where no speed is known."""
    if not (course := course_of(results, ablation)):
        return []
    profile, result = averages.replicate_profile(results, ablation), results[ablation]
    x = np.array([course.along(time) for time in profile.time]) * (course.speed or 1)
    bands = [
        Band(span, "other" if number % 2 else "signal", f"{zone.name} ")
        for number, zone in enumerate(zones_of(results, ablation))
        if (span := zone.um if course.speed else zone.seconds)
    ]
    return [
        Chart(
            "" if number else ablation.label,
            "distance (µm)" if course.speed else "time along the transect (s)",
            quantity(analyte, result.unit, result.denominator),
            [Series("", x, profile.values[:, results.analytes.index(analyte)], nth_colour(number))],
            bands,
        )
        for number, analyte in enumerate(analytes)
    ]
