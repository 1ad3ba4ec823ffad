"""The base of every widget: it holds finished rows, and repaints the cells that differ."""

from collections.abc import Callable, Sequence

from rich.segment import Segment
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from tui import look

Painter = Callable[[int, int], Sequence[Strip]]  # rows, for a width and a height


class Painted(Widget):
    ALLOW_SELECT = False

    def __init__(self, id: str) -> None:
        super().__init__(id=id)
        self.strips: Sequence[Strip] = ()
        self._painter: Painter = lambda width, height: ()

    def paint(self, painter: Painter) -> None:
        self._painter = painter
        width, height = self.size
        old, self.strips = self.strips, painter(width, height) if width and height else ()
        if len(old) != len(self.strips):
            self.refresh()
        elif changed := [
            r
            for y, rows in enumerate(zip(old, self.strips, strict=True))
            for r in _changes(y, *rows)
        ]:
            self.refresh(*changed)

    def on_resize(self) -> None:
        self.strips = ()
        self.paint(self._painter)

    def render_line(self, y: int) -> Strip:
        return (
            self.strips[y] if y < len(self.strips) else Strip.blank(self.size.width, look.style(""))
        )

    def set_height(self, height: int) -> None:
        """Setting a style lays the screen out again, even if the value is the same."""
        if self.display != (height > 0):
            self.display = height > 0
        if height > 0 and (self.styles.height is None or self.styles.height.value != height):
            self.styles.height = height


def _changes(y: int, old: Strip, new: Strip) -> list[Region]:
    if old is new:
        return []
    before, after = list(old), list(new)
    if before == after:
        return []
    start, end = _shared(before, after), _shared(before[::-1], after[::-1], backwards=True)
    # A cell of margin keeps a wide character whole.
    start, stop = max(start - 1, 0), min(new.cell_length - end + 1, new.cell_length)
    return [Region(start, y, max(stop - start, 1), 1)]


def _shared(one: list[Segment], other: list[Segment], backwards: bool = False) -> int:
    """At least so many cells are alike at the start of two rows."""
    cells = 0
    for a, b in zip(one, other, strict=False):
        if a != b:
            if a.style == b.style:
                texts = (a.text[::-1], b.text[::-1]) if backwards else (a.text, b.text)
                alike = [x == y for x, y in zip(*texts, strict=False)]
                cells += [*alike, False].index(False)
            break
        cells += a.cell_length
    return cells
