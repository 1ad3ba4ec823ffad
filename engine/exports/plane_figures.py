"""Ellipses, ranges and labelled points on paper."""

import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.views.shapes import PALETTE, Chart, Series

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CROWD = 60  # spots; more need finer lines to be told apart
_LETTER = 0.53  # of the font's size: a letter's mean width


def draw_shapes(axes: "Axes", series: Series, marker: str) -> Any:
    """Returns what stands for them in a legend."""
    from matplotlib.collections import LineCollection, PolyCollection
    from matplotlib.colors import to_rgba

    colour, is_crowded = PALETTE.get(series.colour, "black"), len(series.x) > _CROWD
    shapes = list(np.stack([series.x, series.y], axis=-1))
    line: Any = {"linewidth": 0.5 if is_crowded else 0.9, "linestyle": "-"}
    if series.dashed:
        line["linestyle"] = "--"
    if series.style == "ellipses":
        fill = "none" if series.dashed else to_rgba(colour, 0.06)
        axes.add_collection(PolyCollection(shapes, facecolor=fill, edgecolor=colour, **line))
    else:
        axes.add_collection(LineCollection(shapes, color=colour, **line))
    if series.style == "levels":
        return axes.plot([], [], color=colour, **line)[0]
    size = 1.5 if is_crowded else 3
    if series.dashed:
        size = 4.5  # the cross of a spot that is left out must show among the others
    return axes.plot(series.x.mean(1), series.y.mean(1), marker, color=colour, markersize=size)[0]


def finish_plane(axes: "Axes", chart: Chart) -> None:
    """Its limits, the labelled points, and under the axis how it is to be read."""
    from matplotlib import rcParams
    from matplotlib.ticker import MaxNLocator

    axes.set_ylim(chart.y_limits)
    if chart.x_label == "rank":
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    # Labels go above the curve, on whichever side it leaves free.
    rises = len(chart.labels) < 2 or chart.labels[0].x < chart.labels[-1].x
    for label in chart.labels:
        axes.plot(label.x, label.y, "o", color="black", markerfacecolor="white", markersize=3.5)
        axes.annotate(
            label.text,
            (label.x, label.y),
            (-4 if rises else 3, 3),
            textcoords="offset points",
            ha="right" if rises else "left",
            fontsize="small",
        )
    size = 0.85 * rcParams["font.size"]
    letters = int(axes.bbox.width / axes.figure.dpi * 72 / (_LETTER * size))
    lines = [
        line for text in (chart.finding, chart.caption) for line in textwrap.wrap(text, letters)
    ]
    axes.annotate(
        "\n".join(lines),
        (0, 0),
        (0, -4),
        xycoords=("axes fraction", axes.xaxis.label),
        textcoords="offset points",
        va="top",
        fontsize=size,
    )
