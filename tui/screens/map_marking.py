"""Drawing regions and profile lines on a map."""

from engine import AblatioError, edits, views
from tui.dialogs import Dialog, Picker
from tui.screens.base import on
from tui.screens.map_viewing import MapViewing

Marked = views.Region | views.Profile
_KINDS = {
    "rectangle": "a region, from the cursor to an opposite corner",
    "threshold": "a region, where an analyte is above or below a value",
    "both": "a region, by a threshold within a rectangle",
    "line": "a profile, from the cursor to another pixel",
}


class MapMarking(MapViewing):
    @property
    def marks(self) -> dict[str, Marked]:
        def make() -> dict[str, Marked]:
            regions = {f"region {r.mark.name}": r for r in self.work.regions() if r.on is one}
            lines = {f"line {p.mark.name}": p for p in self.work.profile_lines() if p.on is one}
            return {**regions, **lines}

        one = self.map
        return self.cached(make, one)

    @property
    def marked(self) -> Marked | None:
        return self.marks.get(self.recall("map_mark"))

    def _chosen(self) -> Marked:
        if self.marked is None:
            key = self.app.press_of
            advice = f"{key('edge')} chooses one." if self.marks else f"{key('new')} makes one."
            raise AblatioError("no region or profile is chosen", advice)
        return self.marked

    @on("new", "Make a region, by a rectangle or a threshold, or a profile line", "region")
    def new(self) -> None:
        def then(kind: str) -> None:
            self.work.look(map_details="", map_anchor=self.recall("map_cursor"))
            if kind == "threshold":
                self._ask_for_threshold("")
            else:
                self.work.look(map_drawing=kind)

        self._ask_on_map(Picker("New", list(_KINDS.items()), then))

    def _ask_on_map(self, dialog: Dialog) -> None:
        if not self.work.maps():
            raise AblatioError("there is no map yet")
        self.app.ask(dialog)

    def finish(self) -> None:
        (top, left), (bottom, right) = self.pixel("map_anchor"), self.cursor
        if self.recall("map_drawing") == "line" and (top, left) == (bottom, right):
            raise AblatioError("a line needs two ends", "Move the cursor to the other one.")
        ends = f"x{left + 1}:{right + 1} y{top + 1}:{bottom + 1}"
        if self.recall("map_drawing") == "both":
            self._ask_for_threshold(ends)
        else:
            self._ask_for_name(ends, is_line=self.recall("map_drawing") == "line")

    def _ask_for_threshold(self, rectangle: str) -> None:
        def then(text: str) -> None:
            typed = f"{analyte}{text}" if text.startswith(("<", ">")) else text
            edits.check_region(self.map, f"{rectangle} {typed}")
            self._ask_for_name(f"{rectangle} {typed}", is_line=False)

        analyte = self.analytes[0]
        note = f"In {self.map.unit}. Like >100 for {analyte}, or {analyte}>100 {analyte}<500."
        self.app.ask(Dialog("Threshold", then, note=note))

    def _ask_for_name(self, definition: str, is_line: bool) -> None:
        def then(name: str) -> None:
            edits.put_mark(self.work, self.map, name, definition, is_line)
            details = "shown" if is_line else ""
            self.work.look(map_mark=f"{kind} {name}", map_drawing="", map_details=details)

        kind = "line" if is_line else "region"
        numbers = range(1, len(self.marks) + 2)
        free = next(f"{kind} {n}" for n in numbers if f"{kind} {kind} {n}" not in self.marks)
        self.app.ask(Dialog("Its name", then, free))

    @on("previous_edge edge", "Choose the previous or next region or profile")
    def step_mark(self, step: int) -> None:
        if not self.marks:
            self._chosen()
        self.turn("map_mark", ["", *self.marks], step)
        if not self.marked:
            self.work.look(map_details="")

    @on("inspect", "Show this region's table or this profile's plot, or the map again")
    def details(self) -> None:
        self._chosen()
        self.turn("map_details", ("", "shown"))

    @on("type", "Type this region's or profile's name and place")
    def retype(self) -> None:
        def then(text: str) -> None:
            name, _, definition = (part.strip() for part in text.partition("="))
            edits.put_mark(self.work, self.map, name, definition, is_line, old)
            self.work.look(map_mark=f"{'line' if is_line else 'region'} {name}")

        old, is_line = self._chosen().mark, isinstance(self.marked, views.Profile)
        self.app.ask(Dialog("Name and place", then, f"{old.name}={old.definition}"))

    @on("delete", "Remove this region or profile")
    def remove(self) -> None:
        marked = self._chosen()
        edits.remove_mark(self.work, marked.mark, isinstance(marked, views.Profile))
        self.work.look(map_details="")
        self.app.say(f"Removed {marked.mark.name}.")

    @on("back", "Stop drawing, return to the map, or go back")
    def back(self) -> None:
        if self.recall("map_drawing") or self.recall("map_details"):
            self.work.look(map_drawing="", map_details="")
        else:
            self.app.go_back()
