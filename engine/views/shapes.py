"""What a view is made of. The terminal and the figures draw the same charts."""

from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from engine.arrays import Floats, Span
from engine.references.analytes import element_of, spell
from engine.references.units import UNITS
from engine.results.results import Results

# After Okabe and Ito: told apart by colour-blind readers, and legible on black and on white.
PALETTE = {
    "blue": "#2f86c8",
    "orange": "#e69f00",
    "green": "#009e73",
    "pink": "#cc79a7",
    "sky": "#56b4e9",
    "red": "#d55e00",
    "yellow": "#c9b800",
    "grey": "#999999",
}
MARKS = "o+x*#^v="


@dataclass(frozen=True, eq=False)
class Series:
    label: str
    x: Floats
    y: Floats
    colour: str = "blue"
    # Ellipses, ranges and levels have a row of x and of y each, and need the chart's `y_limits`.
    style: Literal["line", "faint", "dots", "points", "bars", "ellipses", "ranges", "levels"] = (
        "line"
    )
    error: Floats | None = None
    mark: str = "o"  # of points, so that colour is not all that tells them apart
    dashed: bool = False


@dataclass(frozen=True)
class Label:
    x: float
    y: float
    text: str


@dataclass(frozen=True)
class Band:
    span: Span
    kind: Literal["blank", "signal", "exclude", "other", "zone"]
    label: str = ""


@dataclass(frozen=True)
class Track:
    """Another window, drawn under a chart's time axis with the figures that it gives."""

    label: str
    bands: Sequence[Band]
    figures: Sequence[str]
    in_use: bool


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    bands: Sequence[Band] = ()
    log: bool = False
    log_x: bool = False
    x_range: Span | None = None
    y_range: Span | None = None  # at least this is shown
    heading: str = ""  # for a plot among several in a terminal, which has no room for titles
    categories: Sequence[str] = ()  # the names of x = 0, 1, 2…
    cursor: float | None = None
    data: Hashable = None  # if given, equal whenever the series are
    tracks: Sequence[Track] = ()
    track_columns: Sequence[str] = ()  # the headings of their figures
    track_units: Sequence[str] = ()
    y_limits: Span | None = None  # exactly this is shown, and the lines are cut there
    labels: Sequence[Label] = ()
    selected: Series | None = None  # like the cursor, it is laid over the plot
    finding: str = ""  # what the chart shows, in figures
    caption: str = ""  # how to read it


@dataclass(frozen=True, eq=False)
class Listing:
    """A table whose rows are worked out only when they are looked at."""

    columns: Sequence[str]
    items: Sequence[Any]
    cells: Callable[[Any], Sequence[str]]
    right: Collection[int] = ()  # columns of figures
    tone: Callable[[Any], str] = lambda item: ""  # "", "faint", "warn" or "strong"
    prose: bool = False  # the last column is text, which loses its end if room is short


def colours(results: Results, analytes: Sequence[str]) -> dict[str, str]:
    """The user's colours; for the rest, each its own unless one of these has taken it."""
    entries = (entry.partition("=") for entry in results.project.display.colours)
    given = {spell(name) or name.strip(): colour.strip() for name, _, colour in entries}
    chosen, names = {a: given[a] for a in analytes if a in given}, list(PALETTE)
    for analyte in analytes:
        start = results.analytes.index(analyte) % len(names)
        turn = names[start:] + names[:start]
        chosen.setdefault(analyte, next((c for c in turn if c not in chosen.values()), turn[0]))
    return chosen


def headed(analyte: str, unit: str, denominator: str) -> str:
    """What a figure in this unit is of. A ratio in µg/g must not pass for ppm.

    >>> headed("Ba138", "µg/g", "Ca43"), headed("Ba138", "ppm", "Ca43")
    ('Ba138/Ca', 'Ba138')
    """
    return f"{analyte}/{element_of(denominator)}" if UNITS[unit].is_ratio else analyte


def unit_text(unit: str, denominator: str) -> str:
    """For figures whose heading cannot say what they are ratios to.

    >>> unit_text("µg/g", "Ca43"), unit_text("ppm", "Ca43")
    ('µg/g Ca', 'ppm')
    """
    return f"{unit} {element_of(denominator)}" if UNITS[unit].is_ratio else unit


def quantity(analyte: str, unit: str, denominator: str) -> str:
    """An axis's label."""
    return f"{headed(analyte, unit, denominator)} ({unit})"


def nth_mark(index: int) -> str:
    return MARKS[index % len(MARKS)]


def nth_colour(index: int) -> str:
    return list(PALETTE)[index % len(PALETTE)]
