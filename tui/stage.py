"""The one Textual screen: it lays a frame out over the widgets."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.screen import Screen
from textual.strip import Strip

from tui import look
from tui.dialogs import Dialog
from tui.flags import in_app
from tui.screens.base import Frame
from tui.widgets import bars
from tui.widgets.grid import Grid
from tui.widgets.map_picture import MapPicture
from tui.widgets.painted import Painted
from tui.widgets.plot import Plot

MOST_CHARTS = 3
_BAR_ROWS = 4  # steps, title, status and keys
_LEAST_TABLE_ROWS = 3  # under a plot: the headings and two rows
_READOUT_WIDTH = 30  # columns allowed for an analyte with its value
_ROWS_PER_READOUT_ROW = 9  # two rows of readout at 24, so that the trace keeps the room


class Stage(Screen[None]):
    DEFAULT_CSS = """
    Stage { layers: base over; overflow: hidden hidden; }
    #steps, #title { height: 1; }
    #banner { display: none; }
    #plots { height: 0; }
    Plot { width: 1fr; height: 100%; display: none; }
    #grid, #map, #info, #dialog { display: none; }
    #keys { dock: bottom; height: 1; }
    #status { dock: bottom; height: 1; margin-bottom: 1; }
    #dialog { dock: bottom; layer: over; margin-bottom: 1; }
    """

    def __init__(self) -> None:
        super().__init__()
        self.styles.background = "ansi_default" if look.paper() == "none" else look.paper()
        names = ("steps", "banner", "title", "info", "status", "keys", "dialog")
        self.rows = {name: Painted(name) for name in names}
        self.plots = [Plot(f"plot{number}") for number in range(MOST_CHARTS)]
        self.grid = Grid("grid")
        self.map = MapPicture("map")
        self._plot_row = Horizontal(*self.plots, id="plots")

    def compose(self) -> ComposeResult:
        steps, banner, title, *below = self.rows.values()
        yield from (steps, banner, title, self._plot_row, self.map, self.grid, *below)

    def put(self, name: str, strips: Sequence[Strip]) -> None:
        self.rows[name].set_height(len(strips))
        self.rows[name].paint(lambda width, height: strips)

    def show(self, frame: Frame, moving: bool, banner: look.Piece) -> None:
        width, height = self.app.size
        above = look.wrapped(banner[0], width - 2)[:2] if banner[0] else []
        self.put("banner", [look.line([(f" {row}", banner[1])], width) for row in above])
        self.put(
            "title",
            [
                look.line(
                    [(f" {frame.title}", "strong")],
                    width,
                    [(f" {frame.aside[0]} ", frame.aside[1])],
                )
            ],
        )
        info = _info(frame, width, height)
        self.put("info", info)
        room = max(height - _BAR_ROWS - len(info) - len(above), 0)
        needed = len(frame.listing.items) + 1 if frame.listing else 0
        table = min(needed, max(room * 2 // 5, _LEAST_TABLE_ROWS)) if frame.charts else room
        table = (
            min(table, needed)
            if frame.lines and not (frame.charts or frame.line_count) and needed < room - 1
            else table
        )
        plots = max(room - table, 0) if frame.charts else 0
        if self._plot_row.styles.height is None or self._plot_row.styles.height.value != plots:
            self._plot_row.styles.height = plots
        for number, plot in enumerate(self.plots):
            if plot.display != (number < len(frame.charts)):
                plot.display = number < len(frame.charts)
            if plot.display:
                plot.show(frame.charts[number], moving)
        self.map.set_height(room if frame.picture else 0)
        if frame.picture:
            self.map.show(frame.picture)
        self.grid.set_height(table if frame.listing else 0)
        if frame.listing:
            self.grid.show(frame.listing, frame.row, frame.column)

    def show_dialog(self, dialog: Dialog | None) -> None:
        width, height = self.app.size
        self.put("dialog", dialog.rows(width, max(height * 2 // 3, 3)) if dialog else [])


def _info(frame: Frame, width: int, height: int) -> list[Strip]:
    # Its height does not follow its figures, or a changing digit could resize the plot.
    needed = -(-len(frame.readout) // max(width // _READOUT_WIDTH, 1))
    readout = bars.readout_rows(
        frame.readout, width, min(max(height // _ROWS_PER_READOUT_ROW, 1), needed)
    )
    if frame.line_count:
        lines = [*frame.lines, *[("", "")] * frame.line_count][: frame.line_count]
    else:
        lines = [
            (row, tone)
            for text, tone in frame.lines
            for row in look.wrapped(in_app(text), width - 2, "  ")
        ]
        most = max(height * 2 // 5 if frame.listing or frame.charts else height - 5, 1)
        lines = lines if len(lines) <= most else [*lines[: most - 1], ("…", "faint")]
    legends = [
        [(f" {frame.legend} ", "faint")] if frame.legend and row == 0 else []
        for row in range(len(lines))
    ]
    return readout + [
        look.line([(" " + text, tone)], width, legend)
        for (text, tone), legend in zip(lines, legends, strict=True)
    ]
