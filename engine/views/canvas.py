"""A chart fitted to a grid of character cells: scaled, clipped, thinned and given its ticks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Span, median
from engine.views.shapes import Chart, Series

MARGIN = 0.03  # of an axis, so that no point lies on the frame
INSET = 1e-6  # of an axis; keeps every point strictly within the plotting library's limits
ROUNDING = 1e-9  # relative; positions closer than this are one position
HUGE, TINY = 1e200, 1e-200  # beyond these, the arithmetic of scaling could overflow
NEARLY_LINEAR = 0.8  # decades; a shorter log axis takes the ticks of a linear one
FEW_DECADES = 2.2  # a shorter log axis needs ticks between the powers of ten
LOW_PLOT = 12  # rows; a lower plot needs its ticks closer together to have enough of them
LABEL_WIDTH = 7  # characters that fit beside the y axis
LARGEST_PLAIN = 1e5  # from here on, zeros are hard to count
NARROWEST_VIEW = 1e-4  # of the whole; zooming stops before the view has no width


@dataclass(frozen=True)
class Stroke:
    """Points that are all finite and within 0–1, as the plotting library needs them."""

    series: Series
    x: list[float]
    y: list[float]
    breaks: list[int] | None  # points that no line leads to; None if there are no lines
    mark: str = ""


@dataclass(frozen=True)
class Canvas:
    width: int
    height: int
    x_range: Span  # of the logarithm, on a log axis
    log_x: bool
    strokes: list[Stroke]
    x_ticks: dict[int, str]  # by column
    y_ticks: dict[int, str]  # by row, from the top
    names: dict[int, Series]  # by row: each beside the level of its series
    y_range: Span = (0.0, 1.0)

    def column(self, x: float) -> int:
        """Beyond the view, -1 or the width."""
        if self.log_x:
            x = math.log10(x) if x > 0 else -math.inf
        share = (x - self.x_range[0]) / (self.x_range[1] - self.x_range[0])
        if not -ROUNDING <= share <= 1 + ROUNDING:
            return self.width if share > 1 else -1
        return min(int(share * self.width), self.width - 1)


def fit(chart: Chart, width: int, height: int) -> Canvas:
    xs = [_scaled(series.x, chart.log_x) for series in chart.series]
    dotted = any(series.style in ("points", "dots") for series in chart.series)
    if chart.x_range:
        x_range = _limits([np.array(chart.x_range)], 0)
    else:
        x_range = _limits(xs, MARGIN if dotted else 0)
    in_view = []
    for series, x in zip(chart.series, xs, strict=True):
        inside = (x >= x_range[0]) & (x <= x_range[1])
        error = None if series.error is None else np.nan_to_num(series.error[inside])
        y = series.y[inside]
        reach = y if error is None else np.concatenate([y - error, y + error])
        reach = np.append(reach, 0) if series.style == "bars" else reach
        in_view.append(
            (series, _share(x[inside], x_range), _scaled(y, chart.log), _scaled(reach, chart.log))
        )
    least = _scaled(np.array(chart.y_range or ()), chart.log)
    y_range = chart.y_limits or _limits(
        [least, *(values for *_, y, reach in in_view for values in (y, reach))], MARGIN
    )
    strokes: list[Stroke] = []
    levels = []
    for series, x, y, reach in in_view:
        strokes += _strokes(series, x, _share(y, y_range), _share(reach, y_range), width)
        if series.label:
            present = _share(y[np.isfinite(y)], y_range)
            level = median(present[present >= median(present)]) if len(present) else 0.0
            levels.append((float(level), series))
    x_ticks = {
        int(s * width): text for s, text in _ticks(x_range, chart.log_x, max(width // 10, 3))
    }
    y_ticks = {
        _row(s, height): text
        for s, text in _ticks(
            y_range, chart.log, max(height * 2 // 3 if height < LOW_PLOT else height // 2, 3)
        )
    }
    names = spread(levels, height)
    return Canvas(width, height, x_range, chart.log_x, strokes, x_ticks, y_ticks, names, y_range)


def _scaled(values: Floats, log: bool) -> Floats:
    return np.log10(np.where(values > 0, values, np.nan)) if log else values


def _share(values: Floats, limits: Span) -> Floats:
    return np.clip((values - limits[0]) / (limits[1] - limits[0]), INSET, 1 - INSET)


def _row(share: float, height: int) -> int:
    return min(max(int((1 - share) * height), 0), height - 1)


def _limits(arrays: list[Floats], margin: float) -> Span:
    finite = [drawable for values in arrays if len(drawable := values[np.abs(values) < HUGE])]
    if not finite:
        return 0.0, 1.0
    low, high = min(float(v.min()) for v in finite), max(float(v.max()) for v in finite)
    if high - low <= ROUNDING * abs(high) + TINY:
        return low - (abs(low) * 0.1 or 0.5), high + (abs(high) * 0.1 or 0.5)
    return low - margin * (high - low), high + margin * (high - low)


def _strokes(series: Series, x: Floats, y: Floats, reach: Floats, width: int) -> Iterator[Stroke]:
    present = ~np.isnan(y)
    if not present.any():
        return
    if series.style == "bars":
        dots = np.linspace(x[0], x[-1], 2 * width)
        tops = np.nan_to_num(y)[np.clip(np.searchsorted((x[1:] + x[:-1]) / 2, dots), 0, None)]
        floor = np.nan_to_num(reach[-1], nan=INSET)
        standing = tops > floor
        yield _uprights(series, dots[standing], np.full(standing.sum(), floor), tops[standing])
    elif series.style in ("points", "dots"):
        if series.error is not None:
            low, high = np.nan_to_num(reach, nan=INSET).reshape(2, -1)[:, present]
            yield _uprights(series, x[present], low, high)
        x, y = np.unique(np.round([x[present], y[present]], 3).clip(INSET, 1 - INSET), axis=1)
        yield Stroke(
            series, x.tolist(), y.tolist(), None, series.mark if series.style == "points" else ""
        )
    else:
        if len(x) > 4 * width:
            x, y = _extremes(x, y, 2 * width)
            present = ~np.isnan(y)
        rows = present.nonzero()[0]
        breaks = (np.diff(rows) > 1).nonzero()[0] + 1
        yield Stroke(series, x[rows].tolist(), y[rows].tolist(), breaks.tolist())


def _uprights(series: Series, x: Floats, low: Floats, high: Floats) -> Stroke:
    ends = np.column_stack([low, high]).ravel().tolist()
    return Stroke(series, np.repeat(x, 2).tolist(), ends, list(range(2, 2 * len(x), 2)))


def _extremes(x: Floats, y: Floats, columns: int) -> tuple[Floats, Floats]:
    """The lowest and highest value in each column of dots, so that no spike is lost."""
    starts = np.diff((x * columns).astype(int), prepend=-1).nonzero()[0]
    low, high = np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)
    return np.repeat(x[starts], 2), np.column_stack([low, high]).ravel()


def _ticks(limits: Span, log: bool, most: int) -> list[tuple[float, str]]:
    low, high = limits
    rough = (high - low) / max(most, 2)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * m for m in (1, 2, 5, 10) if power * m >= rough * 0.999)
    if log and NEARLY_LINEAR <= high - low < FEW_DECADES:
        marks = (1, 2, 5) if most >= 3 * (high - low) else (1, 3)
        steps = [m * 10.0**n for n in range(math.floor(low), math.ceil(high)) for m in marks]
        shares = (((math.log10(at) - low) / (high - low), at) for at in steps)
        return [(share, _label(at)) for share, at in shares if 0 <= share <= 1]
    if log and high - low < NEARLY_LINEAR:
        ends = 10**low, 10**high
        values = [
            (ends[0] + s * (ends[1] - ends[0]), text) for s, text in _ticks(ends, False, most)
        ]
        return [((math.log10(v) - low) / (high - low), text) for v, text in values]
    step = max(step, 1) if log else step
    places = [step * n for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return [((at - low) / (high - low), _label(10**at if log else at)) for at in places]


def _label(value: float) -> str:
    plain = f"{value:.6g}"
    if len(plain) <= LABEL_WIDTH and "e" not in plain and abs(value) < LARGEST_PLAIN:
        return plain
    digits, _, power = f"{value:.2e}".partition("e")
    return f"{digits.rstrip('0').rstrip('.')}e{int(power)}"


def spread(levels: list[tuple[float, Series]], height: int) -> dict[int, Series]:
    """Names in the order of their series, pushed apart where they would collide."""
    ordered = sorted(levels, key=lambda level: -level[0])[:height]
    names, row = {}, -1
    for place, (level, series) in enumerate(ordered):
        row = min(max(_row(level, height), row + 1), height - len(ordered) + place)
        names[row] = series
    return names


def x_extent(chart: Chart) -> Span | None:
    """All that there is to see along x; None on a log axis, which is not zoomed."""
    return None if chart.log_x else chart.x_range or _limits([s.x for s in chart.series], 0)


def zoomed(view: Span, whole: Span, centre: float | None, factor: float, pan: float = 0) -> Span:
    """A view made `factor` times as wide about a centre, or moved by a share of its width."""
    full = whole[1] - whole[0]
    width = min(max((view[1] - view[0]) * factor, full * NARROWEST_VIEW), full)
    centre = (view[0] + view[1]) / 2 if centre is None else centre
    start = min(max(centre + (pan - 0.5) * width, whole[0]), whole[1] - width)
    return start, start + width
