"""A listing in the terminal. Only the rows in view are worked out, and the first column stays."""

from collections.abc import Sequence

from rich.cells import cell_len
from textual import events
from textual.message import Message
from textual.strip import Strip

from engine import views
from tui import look
from tui.widgets.painted import Painted

_LEAST_COLUMN_WIDTH = 8  # a column cut any shorter cannot be read
_SCROLL_MARGIN = 2  # rows that stay in view beyond the cursor


class Grid(Painted):
    class RowClicked(Message):
        def __init__(self, row: int) -> None:
            super().__init__()
            self.row = row

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._top, self._left = 0, 1
        self._titles: Sequence[str] = ()
        self._widths: list[int] = []

    def show(self, listing: views.Listing, row: int | None, column: int | None) -> None:
        if listing.columns != self._titles:
            self._top, self._left, self._titles = 0, 1, listing.columns
            self._widths = [cell_len(title) for title in listing.columns]
        self.paint(lambda width, height: self._draw(listing, row, column, width, height))

    def on_click(self, event: events.Click) -> None:
        y = event.y - 1 if any(self._titles) else event.y
        if y >= 0:
            self.post_message(self.RowClicked(self._top + y))

    def _draw(
        self, listing: views.Listing, row: int | None, column: int | None, width: int, height: int
    ) -> list[Strip]:
        heading_rows = 1 if any(listing.columns) else 0
        room, count = max(height - heading_rows, 1), len(listing.items)
        margin, at = min(_SCROLL_MARGIN, (room - 1) // 2), row or 0
        self._top = max(min(self._top, at - margin), at + margin + 1 - room)
        self._top = max(min(self._top, count - room), 0)
        items = listing.items[self._top : self._top + room]
        table = [listing.cells(item) for item in items]
        # Columns only ever widen, so that they hold still while the rows scroll.
        self._widths = [
            max([old, *(cell_len(cells[c]) for cells in table)])
            for c, old in enumerate(self._widths)
        ]
        widths = self._fitted(column, width - 2)
        more = "‹" if self._left > 1 else ""
        if max(widths) < len(self._widths) - 1:
            more += "›"

        def pieces(cells: Sequence[str], tone: str, chosen: int | None) -> list[look.Piece]:
            texts = {c: look.padded(cells[c], w, c in listing.right) for c, w in widths.items()}
            if listing.prose and len(cells) - 1 in texts:
                texts[len(cells) - 1] = cells[-1]
            return [
                p
                for c, text in texts.items()
                for p in (("  " if c > 0 else "", ""), (text, "cursor" if c == chosen else tone))
            ]

        rows = [
            look.line([(" ", ""), *pieces(listing.columns, "faint", None)], width, [(more, "key")])
        ]
        for index, (item, cells) in enumerate(zip(items, table, strict=True), self._top):
            here = index == row
            row_pieces = pieces(cells, listing.tone(item), column if here else None)
            beyond = (
                "▲"
                if index == self._top > 0
                else "▼"
                if index == self._top + room - 1 < count - 1
                else ""
            )
            rows.append(
                look.line(
                    [("▸" if here else " ", "key"), *row_pieces],
                    width,
                    [(beyond, "faint")],
                    "row" if here else "",
                )
            )
        return rows if any(listing.columns) else rows[1:]

    def _fitted(self, column: int | None, width: int) -> dict[int, int]:
        """The widths of the columns in view, which include the cursor's."""
        natural = self._widths
        rest = sum(w + 2 for w in natural[1:])
        first = min(natural[0], max(width - rest, width // 3, 1))
        self._left = 1 if column is None else max(min(self._left, column), 1)
        while True:
            widths, used = {0: first}, first
            for c in range(self._left, len(natural)):
                room = width - used - 2
                if natural[c] > room and (
                    room < _LEAST_COLUMN_WIDTH or (column is not None and c > self._left)
                ):
                    break
                widths[c] = min(natural[c], room)
                used += widths[c] + 2
            if column is None or column in widths or self._left >= column:
                return widths
            self._left += 1
