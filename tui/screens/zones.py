"""Named parts of each transect, such as core and edge, with the values that they give."""

from dataclasses import replace

from engine import AblatioError, edits, views
from tui.dialogs import Dialog
from tui.screens.base import AblationScreen, Frame, on
from tui.screens.plotting import OneAnalyte, Zooming

HOW = "Like core=0:200um or edge=-30s:, in um, s or %. Minus counts back from the end."


class Zones(AblationScreen, OneAnalyte, Zooming):
    """The view holds `zone_edge`, like "core start", `zones_for` and `zones_of`."""

    name = "zones"
    about = "named parts of each transect, such as core and edge"

    @property
    def in_sight(self) -> bool:
        return self.app.work is not None and views.zones_in_sight(self.results)

    def items(self) -> list[views.Ablation]:
        return self.results.unknowns

    def arrive(self) -> None:
        """From elsewhere than a sample's trace, go to the first that has zones."""
        came_from = self.app.trail[-1] if self.app.trail else ""
        self.work.look(zones_of="average" if came_from == "average" else "ablation", zoom="")
        if came_from not in ("samples", "average", "results", "overview"):
            zoned = (a for a in self.items() if a.choice.zones or a.choice.mode == "transect")
            if first := next(zoned, None):
                self.stay_at(first)
        if not self.recall("analyte") and (traverse := self._traverse()) and self.analytes():
            self.work.look(analyte=views.most_zoned(self.results, traverse, self.analytes()))

    def visit(self, ablation: views.Ablation) -> None:
        self.stay_at(ablation)
        self.work.look(zoom="", place="", offers="")

    def _traverse(self) -> views.Traverse | None:
        if not self.items():
            return None
        ablation, averaged = self.item, self.recall("zones_of") == "average"
        return self.cached(
            lambda: views.traverse_of(self.results, ablation, averaged), ablation, averaged
        )

    @property
    def traverse(self) -> views.Traverse:
        if not (traverse := self._traverse()):
            raise AblatioError("zones need an unknown with a signal")
        return traverse

    @property
    def for_all(self) -> bool:
        return self.recall("zones_for") != "one"

    @property
    def edge(self) -> str:
        if not (edges := views.zone_edges(self.traverse)):
            raise AblatioError("there is no zone yet", f"{self.app.press_of('new')} adds one.")
        return self.among("zone_edge", list(edges))

    @property
    def zone(self) -> str:
        return self.edge.rpartition(" ")[0]

    def chart(self) -> views.Chart:
        traverse = self.traverse
        if not traverse.zones:
            return views.zones_chart(self.results, traverse, self.analyte)
        chart = views.zones_chart(self.results, traverse, self.analyte, self.zone)
        return replace(chart, cursor=views.zone_edges(traverse)[self.edge])

    def draw(self) -> Frame:
        if not (traverse := self._traverse()):
            title = f"{self.item.label} has no signal" if self.items() else "There is no unknown"
            return Frame(title, "{up} and {down} go to another; {back} goes back.")
        analytes = list(dict.fromkeys([self.analyte, *self.analytes()]))
        names = [zone.name for zone in traverse.zones]
        listing = views.zones_listing(self.results, traverse, analytes) if names else None
        listing = listing and views.with_zone_ages(self.results, traverse, listing)
        turned = " · reversed" if traverse.ablation.choice.reversed else ""
        scope = "for all" if self.for_all else "for this one"
        spread = views.spread_text(self.results, [traverse.ablation])
        return Frame(
            f"{traverse.label} · zones{turned}",
            self._hint(),
            aside=(f"{self.row + 1} of {len(self.items())} · {scope} · {spread}", "faint"),
            charts=[self.viewed(self.chart())],
            listing=listing,
            row=names.index(self.zone) if names else None,
            column=listing.columns.index("n") + 1 if listing else None,
        )

    def _hint(self) -> str:
        if not self.traverse.zones:
            return "{new} adds a zone, such as core=0:200um."
        if any(zone.flag == "no-speed" for zone in self.traverse.zones):
            return "Micrometres need the laser's speed: {speed} sets it."
        name = self.edge.replace("{", "{{").replace("}", "}}")
        if not self.traverse.is_shared(self.zone, self.work.project):
            return f"{{left}} and {{right}} move {name}, in this transect alone."
        other = "this transect alone" if self.for_all else "all"
        return f"{{left}} and {{right}} move {name}; {{mode}} switches to {other}."

    def select(self, row: int) -> None:
        """A click chooses a zone; the keys for rows go from transect to transect."""
        if 0 <= row < len(self.traverse.zones):
            self.work.look(zone_edge=f"{self.traverse.zones[row].name} start")

    @on("left right", "Move the zone's edge by a sweep", "move")
    def move(self, step: int, stride: bool = False) -> None:
        self.work.look(zone_edge=self.edge)  # the order may change under it
        edits.move_zone_edge(self.work, self.traverse, self.edge, step, stride, self.for_all)
        self._follow()

    @on("far_left far_right", "Move the zone's edge by a stride")
    def stride(self, step: int) -> None:
        self.move(step, stride=True)

    @on("edge", "Take the next edge of a zone", "edge")
    def next_edge(self, step: int = 1) -> None:
        self.work.look(zone_edge=self.edge)
        self.turn("zone_edge", list(views.zone_edges(self.traverse)), step)
        self._follow()

    @on("previous_edge", "Go back an edge")
    def previous_edge(self) -> None:
        self.next_edge(-1)

    def _follow(self) -> None:
        if (place := views.zone_edges(self.traverse)[self.edge]) is not None:
            self.follow(place)

    def _take(self, name: str) -> None:
        self.work.look(zone_edge=f"{name} end")

    @on("new", "Add a zone", "new")
    def add(self) -> None:
        traverse, for_all = self.traverse, self.for_all
        title = f"A new zone of {'every unknown' if for_all else traverse.label}"
        self.app.ask(
            Dialog(
                title,
                lambda text: self._take(edits.add_zone(self.work, traverse, text, for_all)),
                "",
                HOW,
            )
        )

    @on("type", "Type the zone's name and limits", "type")
    def retype(self) -> None:
        traverse, name = self.traverse, self.zone

        def then(text: str) -> None:
            self._take(edits.retype_zone(self.work, traverse, name, text, self.for_all))

        self.app.ask(Dialog(f"The zone {name}", then, edits.definition_text(traverse, name), HOW))

    @on("", "Rename the zone, in every transect")
    def rename(self) -> None:
        traverse, name = self.traverse, self.zone
        self.app.ask(
            Dialog(
                f"Rename {name}",
                lambda new: self._take(edits.rename_zone(self.work, traverse, name, new)),
                name,
            )
        )

    @on("delete", "Remove the zone")
    def remove(self) -> None:
        name, where = self.zone, "every transect" if self.for_all else self.traverse.label
        edits.remove_zone(self.work, self.traverse, name, self.for_all)
        self.app.say(f"Removed {name} from {where}. {self.app.press_of('undo')} undoes it.")

    @on("mode", "Make changes for all transects, or for this one alone", "all/one")
    def switch_scope(self) -> None:
        self.turn("zones_for", ("all", "one"))

    @on("auto", "Drop this transect's own zones, for those of all")
    def automatic(self) -> None:
        edits.drop_own_zones(self.work, self.traverse)

    @on("reverse", "Reverse this transect, or all replicates of this average", "reverse")
    def reverse(self) -> None:
        whole_sample = self.results.samples[self.item.sample]
        edits.reverse(self.work, whole_sample if self.traverse.average else [self.item])

    @on("", "Reverse every transect")
    def reverse_all(self) -> None:
        edits.reverse(self.work, self.items())

    @on("previous_view view", "Show the sample's averaged transect, or the replicate", "average")
    def switch_view(self, step: int) -> None:
        if views.mode_of(self.results.samples[self.item.sample]) != "transect":
            advice = f"Give it the mode transect in step {self.app.press_of('average')}."
            raise AblatioError(f"{self.item.sample} has no averaged transect", advice)
        self.turn("zones_of", ("ablation", "average"))
        self.work.look(zoom="")

    @on("speed", "Type the laser's speed")
    def type_speed(self) -> None:
        speed, sample = self.traverse.course.speed, self.item.sample

        def then(text: str) -> None:
            figure = text.replace(",", ".")
            if self.for_all:
                self.work.set(speed_um_s=figure)
            else:
                edits.set_geometry(self.work, sample, ("speed_um_s",), figure)

        whose = "all that have none from the sheet or the log" if self.for_all else sample
        self.app.ask(Dialog("Speed in µm/s", then, f"{speed:g}" if speed else "", f"For {whose}."))

    @on("up down", "Go to the previous or next transect")
    def step_row(self, step: int) -> None:
        items, here = self.items(), self.item
        ahead = items[self.row + 1 :] if step > 0 else items[: self.row][::-1]
        if (traverse := self._traverse()) and traverse.average:
            ahead = [ablation for ablation in ahead if ablation.sample != here.sample]
        self.visit(ahead[min(abs(step), len(ahead)) - 1] if ahead else here)

    @on("page_up page_down", "Go ten transects back or on")
    def step_page(self, step: int) -> None:
        self.step_row(10 * step)

    @on("first last", "Go to the first or last transect")
    def step_end(self, step: int) -> None:
        self.step_row(step * len(self.items()))

    @on("inspect", "Show this transect's trace")
    def trace(self) -> None:
        self.show_trace(self.item)
