"""Charts that are cut on all four sides and whose lines may turn back, such as a concordia."""

from collections.abc import Iterator, Set
from dataclasses import replace

import numpy as np

from engine.arrays import Floats, median
from engine.views import canvas as grid
from engine.views.canvas import Canvas, Stroke
from engine.views.shapes import Chart, Label, Series

Place = tuple[int, int]  # a row from the top, and a column
Cell = tuple[str, str]  # a character and its tone
SELECTED, TICK = "◉", "¤"
_BRAILLE = np.array([[1, 8], [2, 16], [4, 32], [64, 128]])  # the bit of each dot in a cell
_MOST_STEPS = 1000  # along one segment; no terminal has more dots across
_DASH = 2  # dots


def fit(chart: Chart, width: int, height: int) -> Canvas:
    """Any chart, on a grid of character cells."""
    if not chart.y_limits:
        return grid.fit(chart, width, height)
    canvas = grid.fit(replace(chart, series=()), width, height)
    strokes, marks, levels = [], [], []
    for series in chart.series:
        across, up = _dots(series, canvas)
        x, y = (across + 0.5) / (2 * width), (up + 0.5) / (4 * height)
        strokes.append(Stroke(series, x.tolist(), y.tolist(), None))
        if series.style in ("ellipses", "ranges"):
            middles = _inside(*_shares(series.x.mean(1), series.y.mean(1), canvas))
            marks.append(Stroke(series, *_lists(middles), None, series.mark))
        if series.label and len(y):
            # Between a pair of levels, the name would seem to be another line's.
            levels.append((float(y.max() if series.style == "levels" else median(y)), series))
    return replace(canvas, strokes=strokes + marks, names=grid.spread(levels, height))


def _lists(points: tuple[Floats, Floats]) -> tuple[list[float], list[float]]:
    return points[0].tolist(), points[1].tolist()


def _shares(x: Floats, y: Floats, canvas: Canvas) -> tuple[Floats, Floats]:
    (left, right), (bottom, top) = canvas.x_range, canvas.y_range
    return (x - left) / (right - left), (y - bottom) / (top - bottom)


def _inside(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    is_inside = (x >= 0) & (x <= 1) & (y >= 0) & (y <= 1)
    limits = grid.INSET, 1 - grid.INSET
    return x[is_inside].clip(*limits), y[is_inside].clip(*limits)


def _dots(series: Series, canvas: Canvas) -> tuple[Floats, Floats]:
    """The braille dots that its lines pass through, each once, counted from the lower left."""
    x, y = _shares(np.atleast_2d(series.x), np.atleast_2d(series.y), canvas)
    starts, ends = np.array([x[:, :-1], y[:, :-1]]), np.array([x[:, 1:], y[:, 1:]])
    may_cross = ((np.maximum(starts, ends) >= 0) & (np.minimum(starts, ends) <= 1)).all(0)
    starts, ends = starts[:, may_cross], ends[:, may_cross]
    # A level or upright line is cut to the view first, so that a deep zoom leaves no gaps in it.
    is_straight = (starts == ends).any(0)
    starts, ends = (np.where(is_straight, both.clip(0, 1), both) for both in (starts, ends))
    size = np.array([[2 * canvas.width], [4 * canvas.height]])
    steps = np.ceil((np.abs(ends - starts) * size).max(0)).clip(1, _MOST_STEPS).astype(int)
    segment = np.repeat(np.arange(len(steps)), steps)
    along = (np.arange(len(segment)) - (steps.cumsum() - steps)[segment]) / steps[segment]
    points = starts[:, segment] + along * (ends - starts)[:, segment]
    dots = np.unique(np.floor(np.array(_inside(*points)) * size), axis=1)
    if series.dashed:
        dots = dots[:, (dots // _DASH).sum(0) % 2 == 0]
    return dots[0], dots[1]


def _place(x: float, y: float, canvas: Canvas) -> Iterator[Place]:
    """Nothing, beyond the view."""
    for across, up in zip(*_inside(*_shares(np.array([x]), np.array([y]), canvas)), strict=True):
        yield int((1 - up) * canvas.height), int(across * canvas.width)


def laid_over(chart: Chart, canvas: Canvas) -> dict[Place, Cell]:
    """The selection and the labels, so that a new selection needs no new plot."""
    outline: dict[Place, Cell] = {}
    cells: dict[Place, Cell] = {}
    if series := chart.selected:
        outline = {place: (dots, "key") for place, dots in _braille(series, canvas).items()}
        for place in _place(*_middle(series), canvas):
            cells[place] = "X" if series.dashed else SELECTED, "key"
    for label in chart.labels:
        cells |= _label_cells(label, canvas, cells.keys())
    return outline | cells


def _label_cells(label: Label, canvas: Canvas, taken: Set[Place]) -> dict[Place, Cell]:
    """It is whole or absent, as a part of a number is another number."""
    for row, column in _place(label.x, label.y, canvas):
        left, right = f"{label.text} {TICK}", f"{TICK} {label.text}"
        for text, start in ((left, column - len(left) + 1), (right, column)):
            cells = {(row, at): (letter, "ink") for at, letter in enumerate(text, start)}
            if 0 <= start <= canvas.width - len(text) and taken.isdisjoint(cells):
                return cells
    return {}


def _braille(series: Series, canvas: Canvas) -> dict[Place, str]:
    patterns: dict[Place, int] = {}
    for across, up in np.array(_dots(series, canvas), int).T.tolist():
        down = 4 * canvas.height - 1 - up
        place = down // 4, across // 2
        patterns[place] = patterns.get(place, 0) | int(_BRAILLE[down % 4, across % 2])
    return {place: chr(0x2800 + pattern) for place, pattern in patterns.items()}


def _middle(series: Series) -> tuple[float, float]:
    return float(series.x.mean()), float(series.y.mean())
