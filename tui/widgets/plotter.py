"""The one adapter to plotext: strokes in, rows of coloured cells out."""

import re
import threading

from engine import views

Cell = tuple[str, str]  # a character and its tone
_LOCK = threading.Lock()  # plotext's figure is a global
_CODE = re.compile(r"\x1b\[([\d;]*)m")
_FIRST = 16  # tones travel through plotext as colour numbers from here


def plot(canvas: views.Canvas) -> list[list[Cell]]:
    import plotext

    tones = list(dict.fromkeys(map(_tone, canvas.strokes)))
    with _LOCK:
        figure = plotext.figure
        figure.clear()
        plotext.terminal.limit(False, False)
        figure.plot_size(canvas.width, canvas.height)
        figure.axes(False)
        figure.theme("colorless")
        for axis in ("x", "y"):
            figure.ruler(axis).frequency(0)
            figure.ruler(axis).lim(0, 1)
        figure.ruler("both").alignment(lim="edge")
        for stroke in canvas.strokes:
            if stroke.x:
                colour = plotext.pixel(_FIRST + tones.index(_tone(stroke)))
                marker = plotext.marker(stroke.mark or "braille", colour)
                signal = figure.signal(stroke.x, stroke.y, marker=marker)
                if stroke.breaks is not None:
                    signal.lines()
                    for point in stroke.breaks:
                        signal.line(point, False)
                figure.draw(signal)
        text = figure.build().string()
    rows = [_cells(row, tones) for row in text.split("\n")] + [[]] * canvas.height
    return [(row + [(" ", "")] * canvas.width)[: canvas.width] for row in rows[: canvas.height]]


def _tone(stroke: views.Stroke) -> str:
    return "faint" if stroke.series.style == "faint" else stroke.series.colour


def _cells(row: str, tones: list[str]) -> list[Cell]:
    cells, tone = [], ""
    for index, part in enumerate(_CODE.split(row)):
        if index % 2:
            number = int(part.rpartition(";")[2]) - _FIRST if part.startswith("38;5;") else -1
            tone = tones[number] if 0 <= number < len(tones) else ""
        else:
            cells += [(" ", "") if c in " \u2800" else (c, tone) for c in part]
    return cells
