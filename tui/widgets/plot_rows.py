"""The rows of a plot: its traces, with windows and cursor laid over them, between their labels."""

from itertools import groupby
from operator import itemgetter

from rich.segment import Segment
from textual.strip import Strip

from engine import views
from tui import look
from tui.widgets import plotter

LEFT = 8  # columns for the y labels, fixed so that time maps to the same columns throughout
CURSOR = "┃"
Shade = tuple[str, str]  # of a column: its band's tone, and an upright line
Place = tuple[int, int]  # row and column


class PlotRows:
    """The traces are plotted once. A cursor key then costs only the columns that it changes."""

    def __init__(self, canvas: views.Canvas, width: int) -> None:
        self._traces = plotter.plot(canvas)
        self._cells = [row.copy() for row in self._traces]
        self._shades: list[Shade | None] = [None] * canvas.width
        self._marks: dict[Place, plotter.Cell] = {}
        self._width = width
        self._ticks = [_tick(canvas.y_ticks.get(y, "")) for y in range(canvas.height)]
        room = width - LEFT - canvas.width
        self._names = [_name(canvas, y, room) for y in range(canvas.height)]
        self._rows = [Strip([])] * canvas.height

    def under(self, shades: list[Shade], marks: dict[Place, plotter.Cell]) -> list[Strip]:
        """`marks` are single cells that hide whatever lies there."""
        columns = [x for x, shade in enumerate(shades) if shade != self._shades[x]]
        marked = {y for (y, _), _ in marks.items() ^ self._marks.items()}
        self._shades, self._marks = list(shades), marks
        for y, cells in enumerate(self._cells):
            for x in columns:
                cells[x] = _shaded(self._traces[y][x], shades[x])
            if columns or y in marked:
                self._rows[y] = self._row(y)
        return self._rows

    def _row(self, y: int) -> Strip:
        cells = self._cells[y].copy()
        for (row, column), cell in self._marks.items():
            if row == y:
                cells[column] = cell
        runs = [
            Segment("".join(map(itemgetter(0), run)), look.style(tone))
            for tone, run in groupby(cells, itemgetter(1))
        ]
        return Strip([self._ticks[y], *runs, *self._names[y]], self._width)


def _shaded(cell: plotter.Cell, shade: Shade) -> plotter.Cell:
    """The cursor hides a trace; the edge of a window does not."""
    (character, tone), (band, upright) = cell, shade
    if upright == CURSOR:
        return upright, f"{band} key"
    if upright and character == " ":
        return upright, f"{band} faint"
    return character, f"{band} {tone}"


def _tick(label: str) -> Segment:
    return Segment(label[: LEFT - 1].rjust(LEFT - 1) + ("┤" if label else "│"), look.style("faint"))


def _name(canvas: views.Canvas, y: int, room: int) -> Strip:
    if not (series := canvas.names.get(y)):
        return look.line([], room)
    mark = series.mark if series.style in ("points", "ellipses", "ranges") else "─"
    tone = "faint" if series.style == "faint" else series.colour
    return look.line([(f" {mark} {look.padded(series.label, max(room - 3, 0))}", tone)], room)
