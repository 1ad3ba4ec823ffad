"""Draw maps on paper, with the first row on top, as in their matrices."""

import math
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from engine.arrays import Floats, Mask
from engine.exports.figures import styled, typeset
from engine.maps.map import Map
from engine.views.map_colours import CLIPPED_PERCENT, colour_limits
from engine.views.shapes import unit_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

EMPTY = "#d9d9d9"  # the palette has no grey, and its low end is dark
KEY = "Grey is empty. The first row is on top."
_BAR_SHARE = 0.3  # of the map's width, at most
_MOST_STRETCH = 3  # a map without a scale is drawn no longer than this, either way
_LONG_NUMBER = 100_000  # from here on, a colour bar counts in k and M
_PANEL, _ALONE = 2.8, 6.0  # inches across a map on the sheet, and in a figure of its own
_BESIDE, _UNDER = 0.9, 0.6  # inches for the colour bar; and for the title and the scale bar


def height_over_width(map_: Map) -> float:
    (rows, columns), (width, height) = map_.shape, map_.pixel_um
    if width and height:
        return rows * height / (columns * width)
    return min(max(rows / columns, 1 / _MOST_STRETCH), _MOST_STRETCH)


def key_of(map_: Map) -> str:
    colours = (
        f"Colours saturate beyond percentiles {CLIPPED_PERCENT:g} and {100 - CLIPPED_PERCENT:g}."
    )
    return f"{colours} {KEY}" + ("" if all(map_.pixel_um) else " The aspect is not true.")


def save_map(map_: Map, analyte: str, path: Path) -> None:
    from matplotlib.figure import Figure

    tall = height_over_width(map_)
    with styled():
        size = _ALONE + _BESIDE, _ALONE * min(max(tall, 0.25), 1.3) + _UNDER + 0.2
        figure = Figure(size)
        axes = figure.add_axes((0, 0.5 / size[1], _ALONE / size[0], 1 - 0.8 / size[1]), anchor="S")
        draw_map(axes, map_, analyte, f"{map_.name}: {analyte}")
        figure.text(0, 0.1 / size[1], key_of(map_), fontsize=7)
        figure.savefig(path, dpi=200, bbox_inches="tight")


def save_sheet(map_: Map, path: Path) -> None:
    from matplotlib.figure import Figure

    tall = min(max(height_over_width(map_), 0.25), 2)
    across = min(math.ceil(math.sqrt(len(map_.analytes) * tall)), len(map_.analytes))
    down = math.ceil(len(map_.analytes) / across)
    with styled():
        size = max(across * (_PANEL + _BESIDE), _ALONE), down * (_PANEL * tall + _UNDER) + 0.6
        figure = Figure(size)
        draw_panels(figure, map_, across, (0.1, 0.3, size[0] - 0.2, size[1] - 0.6))
        figure.text(0.5, 1 - 0.22 / size[1], typeset(map_.name, ()), ha="center", fontsize=12)
        figure.text(0.5, 0.1 / size[1], key_of(map_), ha="center", fontsize=8)
        figure.savefig(path, dpi=150)


def draw_panels(
    figure: "Figure", map_: Map, across: int, room: tuple[float, float, float, float]
) -> "list[Axes]":
    """Every analyte, in the room given by its left, bottom, width and height in inches."""
    import matplotlib

    left, bottom, width, height = room
    page_width, page_height = figure.get_size_inches()
    cell_width, cell_height = width / across, height / math.ceil(len(map_.analytes) / across)
    letters = matplotlib.rcParams["font.size"] / 9  # the margins are for text of 9 points
    beside, under = _BESIDE * letters, _UNDER * letters
    panels = []
    for number, analyte in enumerate(map_.analytes):
        row, column = divmod(number, across)
        x, y = left + column * cell_width, bottom + height - (row + 1) * cell_height + under / 2
        size = (cell_width - beside) / page_width, (cell_height - under) / page_height
        panels.append(figure.add_axes((x / page_width, y / page_height, *size)))
        draw_map(panels[-1], map_, analyte, analyte)
    return panels


def draw_map(axes: "Axes", map_: Map, analyte: str, title: str) -> None:
    import matplotlib
    from matplotlib.ticker import EngFormatter, MaxNLocator

    values, (rows, columns) = map_.matrix(analyte), map_.shape
    low, high = _limits(values)
    image = axes.imshow(
        values,
        matplotlib.colormaps["viridis"].with_extremes(bad=EMPTY),
        vmin=low,
        vmax=high,
        origin="upper",
        aspect=height_over_width(map_) * columns / rows,
        interpolation="nearest",
    )
    axes.set_axis_off()
    axes.set_title(
        typeset(f"{title}, {unit_text(map_.unit, map_.denominator)}", map_.analytes), pad=3
    )
    if np.isfinite(values).any():
        axes.apply_aspect()
        inches = axes.bbox.width / axes.figure.dpi
        bar = axes.inset_axes((1 + 0.05 / inches, 0, 0.09 / inches, 1))
        ticks = MaxNLocator("auto", steps=[1, 2, 5, 10], min_n_ticks=2)
        labels = EngFormatter(sep="") if high >= _LONG_NUMBER else "%g"
        axes.figure.colorbar(image, bar, ticks=ticks, format=labels)
    else:
        axes.text(0.5, 0.5, "no values", ha="center", va="center", transform=axes.transAxes)
    _scale_bar(axes, map_)


def _limits(values: Floats) -> tuple[float, float]:
    """The internal standard's map is level but for rounding, which must not look like zoning."""
    measured = values[np.isfinite(values)]
    if measured.size and measured.min() > 0 and math.isclose(measured.min(), measured.max()):
        return 0.0, 2 * float(measured.max())
    return colour_limits(values)


def outline(axes: "Axes", pixels: Mask, label: str) -> None:
    """Along the edges of the pixels, in white on black, which shows on any colour."""
    from matplotlib.collections import LineCollection
    from matplotlib.patheffects import withStroke

    if not pixels.any():
        return
    padded = np.pad(pixels, 1)
    sides = np.argwhere(padded[1:-1, 1:] != padded[1:-1, :-1]) - 0.5
    tops = np.argwhere(padded[1:, 1:-1] != padded[:-1, 1:-1]) - 0.5
    edges = [[(x, y), (x, y + 1)] for y, x in sides] + [[(x, y), (x + 1, y)] for y, x in tops]
    for colour, width in (("black", 1.1), ("white", 0.5)):
        lines = LineCollection(edges, colors=colour, linewidths=width, capstyle="projecting")
        axes.add_collection(lines, autolim=False)
    row, column = np.argwhere(pixels)[0]
    rim = [withStroke(linewidth=1.5, foreground="black")]
    axes.text(column, row, label, color="white", va="top", path_effects=rim)


def round_length(most: float) -> float:
    """The longest of 1, 2 and 5 times a power of ten that fits.

    >>> round_length(216), round_length(99)
    (200.0, 50.0)
    """
    power = 10.0 ** math.floor(math.log10(most))
    return max((step * power for step in (1, 2, 5) if step * power <= most), default=power)


def _scale_bar(axes: "Axes", map_: Map) -> None:
    """Under the map, so that it hides no pixel. Without a scale it counts pixels."""
    from matplotlib.transforms import offset_copy

    pixel = map_.pixel_um[0]
    across = map_.shape[1] * (pixel or 1)
    length = round_length(across * _BAR_SHARE)
    label = f"{length:g} µm" if pixel else f"{length:g} pixels; scale unknown"
    under = offset_copy(axes.transAxes, axes.get_figure(), y=-7, units="points")  # type: ignore[arg-type]
    ends = [0, length / across]
    axes.plot(ends, [0, 0], "k", lw=2.5, solid_capstyle="butt", transform=under, clip_on=False)
    axes.text(length / across, 0, f"  {label}", va="center", transform=under)
