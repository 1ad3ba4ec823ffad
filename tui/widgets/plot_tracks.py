"""Other windows under a plot's time axis, a row each, with their figures at the right."""

import re

from textual.strip import Strip

from engine import views
from tui import look

_FIGURE_WIDTH = 8  # at least, so that the plot is as wide from spot to spot
_WIDTH_PER_FIGURE = 36  # two figures at 80 columns, so that the trace keeps two thirds
_MARKS = {"signal": "━", "exclude": "x"}


def figures(chart: views.Chart, width: int) -> list[str]:
    """The text at the right of the plot: units, headings, then a row for each track."""
    rows = [chart.track_units, chart.track_columns, *(track.figures for track in chart.tracks)]
    count = max(width // _WIDTH_PER_FIGURE, 1)
    widest = max((len(text) for row in rows for text in row[:count]), default=0)
    each = max(_FIGURE_WIDTH, widest + 1)
    return ["".join(text.rjust(each) for text in row[:count]) + " " for row in rows]


def row(track: views.Track, canvas: views.Canvas, left: int, numbers: str, width: int) -> Strip:
    marks = [" "] * canvas.width
    for band in track.bands:
        start, end = map(canvas.column, band.span)
        for column in range(max(start, 0), min(end + 1, canvas.width)):
            marks[column] = _MARKS[band.kind]
    tone = "strong" if track.in_use else ""
    pieces = [
        (("in use▸" if track.in_use else "").ljust(left), "key"),
        (_labelled("".join(marks), track.label), tone),
    ]
    return look.line(pieces, width, [(numbers, tone)])


def _labelled(bar: str, label: str) -> str:
    """The label goes where it hides no edge: beside the bar, or else within it."""
    label = f" {label} "
    before, after = len(bar) - len(bar.lstrip()), len(bar.rstrip())
    longest = max(re.finditer("━+", bar), key=lambda run: len(run[0]), default=None)
    inside = len(longest[0]) - 2 if longest else 0
    room = max(before, len(bar) - after, inside)
    if len(label) > room:
        label = label.strip()[:room]
    if len(label) <= before:
        start = 0
    elif longest and len(label) > len(bar) - after:
        start = longest.start() + 1
    else:
        start = after
    return bar[:start] + label + bar[start + len(label) :]
