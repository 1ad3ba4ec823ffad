"""Lay headings, paragraphs, tables and charts out on the A4 pages of a PDF."""

import math
import textwrap
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from engine.exports.figures import draw, typeset
from engine.views.shapes import PALETTE, Chart, Listing

if TYPE_CHECKING:
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure

WIDTH, HEIGHT, MARGIN = 8.27, 11.69, 0.75  # inches
ROOM = WIDTH - 2 * MARGIN
LETTER, ROW = 0.062, 0.15  # of a table
LINE = 112  # letters of a paragraph that fit between the margins
SHORT_TABLE = 12  # rows; folding so few saves no room worth having
GAP = "  "
_TONES: dict[str, dict[str, Any]] = {
    "warn": {"color": PALETTE["red"]},
    "faint": {"color": "#777777"},
    "strong": {"fontweight": "bold"},
}


def _widths(rows: Sequence[Sequence[str]]) -> list[float]:
    return [
        min(max(map(len, column)) * LETTER + 0.16, ROOM / 2) for column in zip(*rows, strict=True)
    ]


def folded(listing: Listing) -> Listing:
    """A narrow table in as many blocks side by side as the page has room for."""
    if len(listing.items) <= SHORT_TABLE:
        return listing
    # An empty column parts the blocks, or a figure would seem to be the next block's.
    rows = [[*listing.cells(item), GAP] for item in listing.items]
    titles = [*listing.columns, GAP]
    across, blocks = len(titles), int(ROOM / sum(_widths([titles, *rows])))
    if blocks < 2:
        return listing
    height = math.ceil(len(rows) / blocks)
    blocks = math.ceil(len(rows) / height)
    rows += [[""] * across] * (blocks * height - len(rows))
    return Listing(
        titles * blocks,
        range(height),
        lambda line: [cell for row in rows[line::height] for cell in row],
        [block * across + column for block in range(blocks) for column in listing.right],
    )


class Pages:
    def __init__(self, pdf: "PdfPages", footer: str, analytes: Collection[str]) -> None:
        self._pdf, self._footer, self._analytes = pdf, footer, analytes
        self._count = 0
        self._open()

    def _open(self) -> None:
        from matplotlib.figure import Figure

        self._figure, self._y = Figure((WIDTH, HEIGHT)), MARGIN

    def close(self) -> None:
        self._y = HEIGHT - 0.5
        self._text(MARGIN, self._footer, 7, color="#777777")
        self._count += 1
        self._text(WIDTH - MARGIN, str(self._count), 7, color="#777777", ha="right")
        self._pdf.savefig(self._figure)  # type: ignore[no-untyped-call]

    def _need(self, inches: float) -> bool:
        """Whether that took a new page."""
        if full := self._y + inches > HEIGHT - MARGIN:
            self.close()
            self._open()
        return full

    def turn(self) -> None:
        self._need(HEIGHT)

    @contextmanager
    def space(self, height: float) -> Iterator[tuple["Figure", tuple[float, float, float, float]]]:
        """The page, and the left, bottom, width and height in inches of a place to draw on."""
        import matplotlib

        self._need(height + 0.1)
        self._y += height + 0.1
        with matplotlib.rc_context({"font.size": 6}):
            yield self._figure, (MARGIN, HEIGHT - self._y, ROOM, height)

    def _text(self, x: float, text: str, size: float, **style: Any) -> None:
        self._figure.text(
            x / WIDTH, 1 - self._y / HEIGHT, typeset(text, self._analytes), fontsize=size, **style
        )

    def heading(self, text: str, size: float = 12, keep: float = 1.0) -> None:
        """`keep` is the room that must remain under it."""
        self._need(keep + 0.5)
        self._y += 0.34
        self._text(MARGIN, text, size, fontweight="bold")
        self._y += 0.08

    def paragraph(self, text: str, bullet: bool = False) -> None:
        left, letters = (MARGIN + 0.15, LINE - 3) if bullet else (MARGIN, LINE)
        for number, line in enumerate(textwrap.wrap(text, letters, break_on_hyphens=False)):
            self._need(0.17)
            self._y += 0.17
            if bullet and not number:
                self._text(MARGIN, "•", 8.5)
            self._text(left, line, 8.5)
        self._y += 0.04

    def table(self, listing: Listing, most: int = 0) -> None:
        """Columns that do not fit go on in a table below, with the first one again."""
        items = listing.items[: most or None]
        rows = [(listing.cells(item), listing.tone(item)) for item in items]
        every = [listing.columns, *(cells for cells, _ in rows)]
        widths = _widths(every)
        groups: list[list[int]] = [[0]]
        for column in range(1, len(widths)):
            if sum(widths[c] for c in groups[-1]) + widths[column] > ROOM:
                groups.append([0])
            groups[-1].append(column)
        for group in groups:
            columns = {column: widths[column] for column in group}
            self._y += 0.08
            for number, (cells, tone) in enumerate(rows):
                if self._need(ROW * (1 if number else 4)) or not number:
                    self._row(listing.columns, columns, listing.right, "strong")
                self._row(cells, columns, listing.right, tone, shaded=number % 2 == 0)
        if len(items) < len(listing.items):
            self.paragraph(f"… and {len(listing.items) - len(items)} more, in the exported tables.")
        self._y += 0.06

    def _row(
        self,
        cells: Sequence[str],
        columns: dict[int, float],
        right: Collection[int],
        tone: str,
        shaded: bool = False,
    ) -> None:
        from matplotlib.patches import Rectangle

        self._y, x = self._y + ROW, MARGIN
        if shaded:
            corner = MARGIN / WIDTH, 1 - (self._y + 0.04) / HEIGHT
            size = sum(columns.values()) / WIDTH, ROW / HEIGHT
            self._figure.add_artist(
                Rectangle(corner, *size, color="#f1f3f5", linewidth=0, zorder=0)
            )
        for column, width in columns.items():
            text, side = (
                cells[column][: int(width / LETTER)],
                "right" if column in right else "left",
            )
            self._text(
                x + (width - 0.06 if column in right else 0.04),
                text,
                7,
                ha=side,
                **_TONES.get(tone, {}),
            )
            x += width

    def charts(self, charts: Sequence[Chart], across: int, height: float, below: float = 0) -> None:
        """`below` is the room for captions under each row."""
        import matplotlib

        width, legend = ROOM / across, across == 1
        for start in range(0, len(charts), across):
            self._need(height + below)
            self._y += height
            for place, chart in enumerate(charts[start : start + across]):
                left, bottom = MARGIN + place * width + 0.62, HEIGHT - self._y + 0.5
                size = (width - 0.72 - legend) / WIDTH, (height - 0.9) / HEIGHT
                with matplotlib.rc_context({"font.size": 7}):
                    draw(
                        self._figure.add_axes((left / WIDTH, bottom / HEIGHT, *size)),
                        chart,
                        self._analytes,
                        legend,
                    )
            self._y += below
