"""The zones screen with its keys for breaks. A break is held as the edge of a zone."""

from engine import edits
from tui.dialogs import Picker
from tui.screens.base import on
from tui.screens.zones import Zones


class ZonesAndBreaks(Zones):
    @property
    def at_break(self) -> bool:
        return any(zone.from_breaks and zone.name == self.zone for zone in self.traverse.zones)

    def arrive(self) -> None:
        super().arrive()
        if self.results.options.breaks:
            self.work.look(analyte=self.results.options.breaks)

    def _hint(self) -> str:
        if not self.traverse.zones:
            return "{new} adds a zone, such as core=0:200um; {breaks} finds changes of level."
        if not self.at_break or self.traverse.average:
            return super()._hint()
        keys = "{left}/{right} move, {add_break} adds, {delete} removes"
        if self.item.choice.breaks is not None:
            return f"Your breaks: {keys}, {{auto}} drops them all."
        options = self.results.options
        analyte = options.breaks.replace("{", "{{").replace("}", "}}")
        return (
            f"Breaks in {analyte}, sensitivity {options.break_sensitivity:g}"
            f" by {{fewer_breaks}} and {{more_breaks}}; {keys}."
        )

    @on("breaks", "Find breaks where an analyte changes level", "breaks")
    def choose_break_analyte(self) -> None:
        def then(name: str) -> None:
            self.work.set(breaks=name)
            if name != "none":
                self.work.look(analyte=name)

        now = self.results.options.breaks or self.analyte
        self.app.ask(Picker("Find breaks in", ["none", *self.results.analytes], then, now))

    @on("fewer_breaks more_breaks", "Find fewer or more breaks, in every transect")
    def step_sensitivity(self, step: int) -> None:
        edits.step_sensitivity(self.work, up=step > 0)
        stay = " Breaks set by hand stay." if self.item.choice.breaks is not None else ""
        self.app.say(f"Sensitivity {self.results.options.break_sensitivity:g}.{stay}")

    @on("add_break", "Add a break in the middle of the zone")
    def add_break(self) -> None:
        name = self.zone if self.traverse.zones else ""
        self.work.look(zone_edge=edits.halve_zone(self.work, self.traverse, name))

    @on("left right", "Move the zone's edge, or the break, by a sweep", "move")
    def move(self, step: int, stride: bool = False) -> None:
        if self.at_break:
            edge = edits.move_break_edge(self.work, self.traverse, self.edge, step, stride)
            self.work.look(zone_edge=edge)
            self._follow()
        else:
            super().move(step, stride)

    @on("delete", "Remove the zone, or the break")
    def remove(self) -> None:
        if self.at_break:
            edits.remove_break_edge(self.work, self.traverse, self.edge)
        else:
            super().remove()

    @on("auto", "Drop this transect's own zones; at a break, its own breaks")
    def automatic(self) -> None:
        if self.at_break and not self.traverse.average:
            self.work.change(self.item.key, breaks=None)
        else:
            super().automatic()
