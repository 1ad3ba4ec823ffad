"""The element maps of a session's rasters."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial

from engine import AblatioError, edits, views
from tui.dialogs import Dialog, Picker
from tui.jobs import Job, Progress
from tui.look import Piece
from tui.screens.base import Frame, ScreenHost, on
from tui.screens.map_marking import MapMarking, Marked

_LAYOUT = {
    "delay": "seconds from the laser to the signal, or auto",
    "line_speed": "µm/s; it gives a pixel its width",
    "line_spacing": "µm between lines; it gives a pixel its height",
    "alternate": "yes, if every second line runs backwards",
}
_ON_THE_PICTURE = "previous_offer", "new", "zoom_out"
_ON_A_MAP = *_ON_THE_PICTURE, "previous_analyte", "mode", "log"


class Maps(MapMarking):
    name = "maps"
    about = "element maps of rasters, with regions and profiles"
    always_offered = False
    slow = True

    def __init__(self, app: ScreenHost) -> None:
        super().__init__(app)
        # A cursor key must not work these out again.
        self._outline = lru_cache(1)(views.outline)
        self._mark_text = lru_cache(1)(views.mark_text)
        self._problem = lru_cache(1)(lambda _: next(iter(self.work.map_problems()), None))

    @property
    def in_sight(self) -> bool:
        return self.app.work is not None and views.maps_in_sight(self.results)

    @property
    def answers_its_key(self) -> bool:
        return self.in_sight or bool(self.app.work and views.line_files_in(self.results))

    def prepare(self, progress: Progress) -> None:
        if self.work.maps(progress):
            self._layers(self.map, self.analytes, self.recall("map_scale") == "log")

    def draw(self) -> Frame:
        try:
            maps = self.work.maps()
        except AblatioError as error:
            lines = [(f"! {error}", "bad")]
            return Frame("Maps", "{undo} undoes the last change.", lines=lines, idle=_ON_A_MAP)
        if not maps:
            return replace(self._proposal(), idle=_ON_A_MAP)
        one, layers, marked = self.map, self.layers, self.marked
        if marked and self.recall("map_details"):
            return self._details(marked)
        window, (row, column), drawing = self.window, self.cursor, self.recall("map_drawing")
        outline = self._outline(marked, window) if marked else set()
        if drawing:
            outline = views.sketch(window, self.pixel("map_anchor"), self.cursor, drawing != "line")
        cursor = window.down.dot(row) // 2, window.across.dot(column)
        place = f" ({maps.index(one) + 1} of {len(maps)})" if len(maps) > 1 else ""
        zoom = f" · ×{2**self.zoom}" if self.zoom else ""
        shown = [layer.label for layer in layers]
        if len(shown) > 1:
            shown = [f"{colour} {label}" for colour, label in zip("RGB", shown, strict=True)]
        return Frame(
            f"{'  '.join(shown)} · {one.name}{place}{zoom}",
            self._hint(),
            aside=(f"delay {one.delay:+z.3f} s{', estimated' if one.delay_estimated else ''}", ""),
            picture=views.Picture(layers, window, window.scale_bar(one), cursor, outline),
            lines=[(views.pixel_text(one, layers, self.cursor), ""), self._remark()],
            line_count=2,
        )

    def _remark(self) -> Piece:
        if problem := self._problem(self.results):
            return f"! {problem}", "bad"
        if self.marked:
            return self._mark_text(self.marked, self.analytes[0]), ""
        one = self.map
        if not one.signal.has_blank:
            return "No gas blank was found, so none is subtracted.", "warn"
        if not all(one.pixel_um):
            key = self.app.press_of("speed")
            return f"Stretched to fit: {key} takes the lines' speed and spacing.", "warn"
        size, method = f"{one.shape[1]} × {one.shape[0]} pixels", one.conversion.method
        if one.denominator and len(f" {size} · {method}") > self.app.size.width:
            calibrants = ", ".join(self.results.layout.calibrants) or "a file"
            method = f"ratios to {one.denominator}, calibrated on {calibrants}"
        return f"{size} · {method}", "faint"

    def _hint(self) -> str:
        if self.recall("map_drawing"):
            return "Move the cursor to the other end; {accept} finishes, {back} cancels."
        if self.marked:
            return "{inspect} details · {type} changes it · {delete} removes it · {edge} next"
        hint = "Arrows move · {find} finds an analyte"
        hint += " · {view} next raster" if len(self.work.maps()) > 1 else ""
        return hint + (" · {edge} regions" if self.marks else " · {export} exports")

    def _details(self, marked: Marked) -> Frame:
        title = f"{marked.mark.name} on {self.map.name} · {marked.mark.definition}"
        hint = "{inspect} returns to the map · {edge} next · {export} exports"
        if isinstance(marked, views.Profile):
            chart = views.profile_chart(marked, self.layers)
            return Frame(
                title,
                hint,
                charts=[chart],
                lines=[self._remark()],
                line_count=1,
                idle=_ON_THE_PICTURE,
            )
        row = self.map.analytes.index(self.analytes[0])
        return Frame(title, hint, listing=views.region_listing(marked), row=row, idle=_ON_A_MAP)

    def _proposal(self) -> Frame:
        rasters = views.line_files_in(self.results)
        lines = [
            (f"{name}: {len(files)} files, from {files[0]} to {files[-1]}", "")
            for name, files in rasters.items()
        ]
        if not lines:
            return Frame("This session has no raster", "{back} goes back to the screen before.")
        lines.append(
            ("Each file becomes a row of a map, and leaves the list of ablations.", "faint")
        )
        hint = "{accept} makes the map; {undo} takes that back; {back} leaves them as they are."
        return Frame("Are these files the lines of a raster?", hint, lines=lines)

    def _regrid(self, change: Callable[[], None]) -> None:
        def work(progress: Progress) -> None:
            change()
            self.prepare(lambda done, total: None)  # the change is made, so it is not cancelled

        self.app.start(Job("Gridding", work, lambda _: None))

    @on("accept", "Finish the rectangle or line; or take the files for the lines of a raster")
    def accept(self) -> None:
        if not self.work.maps():
            self.work.treat_as_lines()
            self.app.go(self.name)
        elif self.recall("map_drawing"):
            self.finish()
        else:
            self.details()

    @on("previous_offer next_offer", "Shorten or lengthen the delay by a sweep", "delay")
    def step_delay(self, step: int) -> None:
        self._regrid(partial(edits.step_delay, self.work, self.map, step))

    @on("auto", "Let the data give the delay")
    def estimate_delay(self) -> None:
        self._regrid(partial(edits.set_layout, self.work, self.map, "delay", "auto"))
        self.app.say("The delay is left to the data.")

    @on("speed", "Type the delay, or the speed, spacing and direction of lines without a log")
    def lay_out(self) -> None:
        def ask(setting: str) -> None:
            def then(text: str) -> None:
                self._regrid(partial(edits.set_layout, self.work, one, setting, text))

            given = edits.layout_text(self.work, one, setting)
            if setting == "alternate":
                self.app.ask(Picker(setting, ("no", "yes"), then, given, _LAYOUT[setting]))
            else:
                self.app.ask(Dialog(setting, then, given, _LAYOUT[setting]))

        one = self.map
        if one.origin_um is None:  # no log says where its lines lay
            self.app.ask(Picker(one.name, list(_LAYOUT.items()), ask))
        else:
            ask("delay")
