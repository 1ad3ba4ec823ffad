"""A map in the terminal. It is coloured once; the cursor and outlines are laid over it."""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import groupby

from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip

from engine import views
from tui import look
from tui.widgets.painted import Painted

Cell = tuple[str, Style]
LEFT = 1
_TRUE_STEPS = 32  # the eye tells few more apart, and each costs bytes over SSH
_CHANNEL_STEPS = 8  # of red, green and blue each
_BAR_WIDTH = 24
# The nearest of fewer colours would not rise in lightness, so each depth has its own ramp.
_RAMPS = {
    "256": ["#5f005f", "#5f00af", "#005faf", "#008787", "#00af87", "#5fd75f", "#d7d700", "#ffff00"],
    "standard": ["#0000aa", "#aa00aa", "#00aaaa", "#55ff55", "#ffff55", "#ffffff"],
}
_SHADES = {"none": "·░▒▓█", "ascii": ".:-=+*%#"}


class MapPicture(Painted):
    def __init__(self, id: str) -> None:
        super().__init__(id)
        self.recolourings = 0
        self._coloured: object = None
        self._cells: list[list[Cell]] = []
        self._rows: dict[int, tuple[dict[int, Cell], Strip]] = {}

    def show(self, picture: views.Picture) -> None:
        self.paint(lambda width, height: self._draw(picture, width, height))

    def _draw(self, picture: views.Picture, width: int, height: int) -> list[Strip]:
        if self._coloured != (basis := (picture.layers, picture.window, width)):
            self._coloured, self._cells, self._rows = basis, _cells(picture), {}
            self.recolourings += 1
        over: dict[int, dict[int, Cell]] = {}
        for row, column in picture.outline:
            over.setdefault(row, {})[column] = "o", look.style("strong")
        row, column = picture.cursor
        over.setdefault(row, {})[column] = "X", look.style("strong cursor")
        count = min(len(self._cells), height - 1)
        rows = [self._row(row, over.get(row, {}), width) for row in range(count)]
        return [*rows, _legend(picture, width), *[look.line([], width)] * (height - count - 1)]

    def _row(self, row: int, over: dict[int, Cell], width: int) -> Strip:
        if row not in self._rows or self._rows[row][0] != over:
            cells = [over.get(column, cell) for column, cell in enumerate(self._cells[row])]
            self._rows[row] = over, _strip([(" " * LEFT, look.style("")), *cells], width)
        return self._rows[row][1]


def _strip(cells: Sequence[Cell], width: int) -> Strip:
    runs = (list(run) for _, run in groupby(cells, lambda cell: id(cell[1])))
    segments = [Segment("".join([text for text, _ in run]), run[0][1]) for run in runs]
    return Strip(segments, len(cells)).adjust_cell_length(width, look.style(""))


@cache
def _ramp(depth: str) -> Sequence[str]:
    return _SHADES.get(depth) or _RAMPS.get(depth) or views.palette_steps(_TRUE_STEPS)


@lru_cache(maxsize=20_000)
def _block(upper: str, lower: str, paper: Style) -> Cell:
    """An empty half shows the paper."""
    if not upper:
        return ("▄", paper + Style(color=lower)) if lower else (" ", paper)
    return "▀", paper + Style(color=upper, bgcolor=lower or None)


def _cells(picture: views.Picture) -> list[list[Cell]]:
    depth, paper = look.map_depth(), look.style("")
    ramp, mixed = _ramp(depth), len(picture.layers) > 1
    steps = _CHANNEL_STEPS if mixed else len(ramp)
    levels = [layer.levels(picture.window, steps) for layer in picture.layers]
    if depth in _SHADES:
        # One character for two dots: the upper, unless that is empty.
        if mixed:
            marks = [list(map(_letter, *rows)) for rows in zip(*levels, strict=True)]
        else:
            marks = [[ramp[level] if level >= 0 else "" for level in row] for row in levels[0]]
        return [[(a or b or " ", paper) for a, b in pairs] for pairs in _paired(marks)]
    if mixed:
        colours = [list(map(_mixed, *rows)) for rows in zip(*levels, strict=True)]
    else:
        colours = [[ramp[level] if level >= 0 else "" for level in row] for row in levels[0]]
    return [[_block(a, b, paper) for a, b in pairs] for pairs in _paired(colours)]


def _paired(dots: list[list[str]]) -> list[list[tuple[str, str]]]:
    lower = [*dots[1::2], [""] * len(dots[0])]
    return [list(zip(*rows, strict=True)) for rows in zip(dots[::2], lower, strict=False)]


@cache
def _mixed(*levels: int) -> str:
    if max(levels) < 0:
        return ""
    return "#" + bytes(255 * max(level, 0) // (_CHANNEL_STEPS - 1) for level in levels).hex()


def _letter(*levels: int) -> str:
    """Without colour, the strongest of the three is named: in capitals if it is high."""
    strongest = max(levels)
    if strongest <= 0:
        return "." if strongest == 0 else ""
    letter = "rgb"[levels.index(strongest)]
    return letter.upper() if strongest >= _CHANNEL_STEPS // 2 else letter


def _legend(picture: views.Picture, width: int) -> Strip:
    length, words = picture.scale_bar
    scale = [(f" {'━' * length} {words} ", "")]
    first, depth = picture.layers[0], look.map_depth()
    low, high, unit = first.legend
    log = ", log" if first.log else ""
    if len(picture.layers) > 1:
        pieces = [
            (" {} {}–{} {}".format(tone[0].upper(), *layer.legend), tone)
            for layer, tone in zip(picture.layers, ("red", "green", "blue"), strict=True)
        ]
        return look.line([*pieces, (log, "")], width, scale)
    ramp, unit = _ramp(depth), f" {unit}{log}"
    room = width - len(f" {low}  {high}{unit}{scale[0][0]}")
    count = max(min(_BAR_WIDTH, room), 2)
    steps = [ramp[n * (len(ramp) - 1) // (count - 1)] for n in range(count)]
    if count >= len(ramp):
        steps = [ramp[n * len(ramp) // count] for n in range(count)]
    paper = look.style("")
    bar = [(step, paper) if depth in _SHADES else _block(step, step, paper) for step in steps]
    start = _strip([(c, paper) for c in f" {low} "] + bar, len(low) + 2 + count)
    rest = look.line([(f" {high}{unit}", "")], max(width - start.cell_length, 0), scale)
    return Strip.join([start, rest]).crop(0, width)
