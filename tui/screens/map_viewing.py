"""Looking at a map: what it shows, which part of it, and the cursor."""

from collections.abc import Callable
from functools import lru_cache
from itertools import cycle

from engine import AblatioError, views
from tui.dialogs import Picker
from tui.screens.base import Screen, ScreenHost, on, within

_ROLES = {
    "one": ("Analyte",),
    "ratio": ("Divide", "By"),
    "three": ("Red", "Green", "Blue"),
}
_ROWS_AROUND_MAP = 7  # four bars, the colour bar and two lines of figures
_FAR = 8  # cells


class MapViewing(Screen):
    def __init__(self, app: ScreenHost) -> None:
        super().__init__(app)
        self._layers: Callable[..., tuple[views.Layer, ...]] = lru_cache(1)(views.map_layers)

    @property
    def map(self) -> views.Map:
        if not (maps := {one.name: one for one in self.work.maps()}):
            raise AblatioError("there is no map yet")
        return maps[self.among("map", list(maps))]

    @property
    def roles(self) -> tuple[str, ...]:
        return _ROLES[self.among("map_kind", list(_ROLES))]

    @property
    def analytes(self) -> tuple[str, ...]:
        """Until they are chosen, the first that are free; the internal standard would be flat."""
        every = self.map.analytes
        usual = [analyte for analyte in every if analyte != self.map.denominator] or every
        chosen = [self.recall(f"map_analyte_{n}") for n in range(len(self.roles))]
        free = cycle([analyte for analyte in usual if analyte not in chosen] or usual)
        return tuple(analyte if analyte in every else next(free) for analyte in chosen)

    @property
    def layers(self) -> tuple[views.Layer, ...]:
        return self._layers(self.map, self.analytes, self.recall("map_scale") == "log")

    def pixel(self, name: str) -> tuple[int, int]:
        """The row and column that the view holds under a name, or else the map's middle."""
        row, _, column = self.recall(name).partition(" ")
        rows, columns = self.map.shape
        if row.isdecimal() and column.isdecimal():
            return within(int(row), rows), within(int(column), columns)
        return rows // 2, columns // 2

    @property
    def cursor(self) -> tuple[int, int]:
        return self.pixel("map_cursor")

    @property
    def zoom(self) -> int:
        return self.number("map_zoom", views.deepest_zoom(self.map) + 1)

    @property
    def window(self) -> views.MapWindow:
        width, height = self.app.size
        rows = height - _ROWS_AROUND_MAP - (2 if self.app.is_live else 0)
        room = 2 * max(rows, 1), max(width - 2, 1)
        window = views.map_window(self.map, room, self.zoom, self.pixel("map_middle"))
        if window.shows(self.cursor):
            return window
        return views.map_window(self.map, room, self.zoom, self.cursor)

    def move(self, down: float, across: float, pan: bool = False) -> None:
        """By so many dots. The view follows only when the cursor leaves it."""
        window = self.window

        def moved(row: int, column: int) -> tuple[int, int]:
            return (
                window.down.moved(row, down) if down else row,
                window.across.moved(column, across) if across else column,
            )

        row, column = moved(*self.cursor)
        self.work.look(map_cursor=f"{row} {column}")
        if pan or not window.shows((row, column)):
            self.work.look(map_middle=f"{row} {column}")

    @on("previous_analyte next_analyte", "Show the previous or next analyte", "analyte")
    def step_analyte(self, step: int) -> None:
        self.work.look(map_analyte_0=self.analytes[0])
        self.turn("map_analyte_0", self.map.analytes, step)

    @on("find", "Find an analyte by name")
    def find(self) -> None:
        self._ask_for_analyte(0, last=0)

    @on("analytes", "Choose the analyte, the two of a ratio, or red, green and blue")
    def choose(self) -> None:
        self._ask_for_analyte(0, last=len(self.roles) - 1)

    def _ask_for_analyte(self, number: int, last: int) -> None:
        def then(analyte: str) -> None:
            self.work.look(**{f"map_analyte_{number}": analyte})
            if number < last:
                self._ask_for_analyte(number + 1, last)

        self.app.ask(Picker(self.roles[number], self.map.analytes, then, self.analytes[number]))

    @on("mode", "Show one analyte, a ratio of two, or three as red, green and blue", "ratio, RGB")
    def switch_kind(self) -> None:
        self.turn("map_kind", list(_ROLES))
        if len(self.roles) > 1:
            self.app.say(f"{self.app.press_of('analytes')} chooses the analytes.", "faint")

    @on("log", "Switch between a linear and a log scale of colours", "log")
    def switch_scale(self) -> None:
        self.turn("map_scale", ("linear", "log"))

    @on("previous_view view", "Show the previous or next raster")
    def step_raster(self, step: int) -> None:
        self.turn("map", [one.name for one in self.work.maps()] or [""], step)
        self.work.look(map_cursor="", map_middle="", map_zoom="", map_drawing="", map_details="")

    @on("zoom_out zoom_in", "Zoom out or in, around the cursor", "zoom")
    def step_zoom(self, step: int) -> None:
        self.work.look(map_zoom=str(max(self.zoom + step, 0)), map_middle=self.recall("map_cursor"))

    @on("whole", "Show the whole map")
    def whole(self) -> None:
        self.work.look(map_zoom="")

    @on("left right", "Move the cursor left or right")
    def step_across(self, step: int) -> None:
        self.move(0, step)

    @on("up down", "Move the cursor up or down")
    def step_down(self, step: int) -> None:
        if self.recall("map_details"):
            self.step_analyte(step)
        else:
            self.move(2 * step, 0)

    @on("far_left far_right", "Move the cursor far left or right")
    def leap_across(self, step: int) -> None:
        self.move(0, _FAR * step)

    @on("move_up move_down", "Move the cursor far up or down")
    def leap_down(self, step: int) -> None:
        self.move(_FAR * step, 0)

    @on("pan_left pan_right", "Pan left or right")
    def pan_across(self, step: int) -> None:
        self.move(0, step * self.window.across.dots / 2, pan=True)

    @on("page_up page_down", "Pan up or down")
    def pan_down(self, step: int) -> None:
        self.move(step * self.window.down.dots / 2, 0, pan=True)
