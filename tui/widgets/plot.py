"""A chart in the terminal. The traces are plotted once; windows and cursor are laid over them."""

from itertools import groupby
from operator import itemgetter

from rich.cells import cell_len
from textual.strip import Strip
from textual.timer import Timer

from engine import views
from tui import look
from tui.widgets import plot_tracks
from tui.widgets.painted import Painted
from tui.widgets.plot_rows import CURSOR, LEFT, PlotRows

SETTLE = 0.15  # seconds of quiet after a cursor key before changed traces are plotted again
Overlay = tuple[str, str, str]  # per column: the band's tone, an upright line, the axis's character
_AXIS = {"blank": "░", "signal": "━", "exclude": "x", "other": "━"}
_FRAME_ROWS = 3  # the heading, the axis and its labels
_LEAST_WIDTH, _LEAST_HEIGHT = 24, 5  # any smaller, and the labels leave no room for a trace
_LEGEND_WIDTH = 8  # fits an analyte's name, so that the plot holds still from one to the next
_WIDTH_FOR_LEGEND = 50  # a narrower plot gives its legend only what the names need


class Plot(Painted):
    def __init__(self, id: str) -> None:
        super().__init__(id)
        self.replots = 0
        self._chart = views.Chart("", "", "", ())
        self._canvas: views.Canvas | None = None
        self._rows: PlotRows | None = None
        self._room = 0, 0, 0
        self._plotted: object = None
        self._timer: Timer | None = None

    def show(self, chart: views.Chart, moving: bool = False) -> None:
        """While the user is `moving` something, the traces wait."""
        self._chart = chart
        if self._timer:
            self._timer.stop()
        waits = moving and self._canvas is not None and self._identity() != self._plotted
        self._timer = self.set_timer(SETTLE, lambda: self.show(chart)) if waits else None
        self.paint(self._draw)

    def _identity(self) -> object:
        chart = self._chart
        return chart if chart.data is None else chart.data, chart.log, chart.x_range, self.size

    def _draw(self, width: int, height: int) -> list[Strip]:
        chart = self._chart
        least_right = _LEGEND_WIDTH if width > _WIDTH_FOR_LEGEND else 0
        right = min(max([least_right, *(len(s.label) + 3 for s in chart.series)]), width // 5)
        if width < _LEAST_WIDTH or height < _LEAST_HEIGHT:
            self._canvas = None
            return [look.line([(" too small for a plot", "faint")], width)]
        tracks = chart.tracks if height - len(chart.tracks) >= _LEAST_HEIGHT else ()
        units, headings, *figures = plot_tracks.figures(chart, width) if tracks else ("", "")
        size = width - LEFT - max(right, len(units)), height - _FRAME_ROWS - len(tracks)
        if size[0] < 1:
            return [look.line([(" too small for a plot", "faint")], width)]
        stale = self._canvas is None or self._room != (width, *size)
        if stale or (self._identity() != self._plotted and not self._timer):
            self._canvas, self._room = views.fit(chart, *size), (width, *size)
            self._rows, self._plotted = PlotRows(self._canvas, width), self._identity()
            self.replots += 1
        canvas = self._canvas
        assert canvas and self._rows
        overlay = _overlay(chart, canvas)
        rows = self._rows.under([column[:2] for column in overlay], views.laid_over(chart, canvas))
        heading = chart.heading or (f"{chart.y_label}, log" if chart.log else chart.y_label)
        empty = ""
        if not canvas.strokes:
            empty = "   nothing to plot above zero" if chart.log else "   nothing to plot"
        top = look.line(
            [
                (" " * min(LEFT - 1, max(width - len(heading), 0)) + heading, "faint"),
                (empty, "warn"),
            ],
            width,
            [(chart.x_label + " ", "faint")] if width > LEFT + len(heading + chart.x_label) else [],
        )
        if not tracks:
            return [top, *rows, _axis(overlay, width), _ticks(canvas, width)]
        rest, room = width - len(units), len(units)
        return [
            top,
            *rows,
            Strip.join([_axis(overlay, rest), look.line([(units, "faint")], room)]),
            Strip.join([_ticks(canvas, rest), look.line([(headings, "")], room)]),
            *(
                plot_tracks.row(track, canvas, LEFT, numbers, width)
                for track, numbers in zip(tracks, figures, strict=True)
            ),
        ]


def _overlay(chart: views.Chart, canvas: views.Canvas) -> list[Overlay]:
    columns: list[Overlay] = [("", "", "─")] * canvas.width
    windows = [band for band in chart.bands if band.kind != "zone"]
    for band in windows:
        start, end = map(canvas.column, band.span)
        inside = range(max(start, 0), min(end + 1, canvas.width))
        for column in inside:
            edge = column in (start, end) and band.kind != "other"
            columns[column] = band.kind, "│" if edge else "", _AXIS[band.kind]
    for band in (band for band in windows if band.label):
        start, end = map(canvas.column, band.span)
        band_mask = "".join(
            "x" if columns[c][0] == band.kind else " "
            for c in range(max(start, 0), min(end + 1, canvas.width))
        )
        clear, label = max(band_mask.split(" "), key=len), f" {band.label} "
        if len(label) + 2 <= len(clear):
            first = max(start, 0) + band_mask.index(clear) + (len(clear) - len(label)) // 2
            for column, character in enumerate(label, first):
                columns[column] = band.kind, "", character if character.isprintable() else "?"
    for band in chart.bands:
        if band.kind == "zone":
            _lay_zone(band, canvas, columns)
    if chart.cursor is not None and 0 <= (column := canvas.column(chart.cursor)) < canvas.width:
        columns[column] = columns[column][0], CURSOR, "▲"
    return columns


def _lay_zone(zone: views.Band, canvas: views.Canvas, columns: list[Overlay]) -> None:
    """Brackets on the axis with the name between them, so that no colour is needed."""
    start, end = map(canvas.column, zone.span)
    inside = range(max(start + 1, 0), min(end, canvas.width))
    name = "".join(c if c.isprintable() and cell_len(c) == 1 else "?" for c in zone.label)
    for column, mark in zip(inside, name[: len(inside)].center(len(inside), "━"), strict=True):
        band, upright, under = columns[column]
        columns[column] = band or "signal", upright, under if band == "exclude" else mark
    for column, bracket in ((start, "["), (end, "]")):
        if 0 <= column < canvas.width:
            is_shared = columns[column][2] in "[]" and columns[column][2] != bracket
            columns[column] = columns[column][0] or "signal", "│", "|" if is_shared else bracket


def _axis(overlay: list[Overlay], width: int) -> Strip:
    tones = {"": "faint", "blank": "faint", "signal": "sky", "exclude": "bad", "other": "green"}
    cells = [(mark, "key" if mark == "▲" else tones[band]) for band, _, mark in overlay]
    runs = [("".join(map(itemgetter(0), run)), tone) for tone, run in groupby(cells, itemgetter(1))]
    return look.line([("└".rjust(LEFT), "faint"), *runs], width)


def _ticks(canvas: views.Canvas, width: int) -> Strip:
    text = ""
    for column, label in canvas.x_ticks.items():
        start = LEFT + column - (len(label) - 1) // 2
        if start > len(text) and start + len(label) <= width:
            text = text.ljust(start) + label
    return look.line([(text, "faint")], width)
