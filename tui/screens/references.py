"""The library of reference materials."""

from collections.abc import Sequence

from engine import AblatioError, views
from tui.screens.base import Frame, ListScreen, on
from tui.screens.loading import Loading


class References(ListScreen, Loading):
    name = "references"
    about = "reference materials and their values"

    @property
    def material(self) -> str:
        """The one whose values are shown, if any."""
        known = self.recall("material") in self.results.layout.library.materials
        return self.recall("material") if known else ""

    def listing(self) -> views.Listing:
        if self.material:
            return views.values_listing(self.results, self.material)
        return views.materials_listing(self.results)

    def items(self) -> Sequence[str]:
        return self.listing().items

    def draw(self) -> Frame:
        hint = "{accept} shows the values; {exclude} chooses what calibrates."
        return Frame(
            self.material or "Reference materials",
            "{accept} returns to the list of materials." if self.material else hint,
            listing=self.listing(),
            row=self.row,
        )

    @on("accept", "Show this material's values, or the list again", "values")
    def switch(self) -> None:
        was = self.material
        self.work.look(material="" if was else self.item)
        self.select(self.items().index(was) if was else 0)

    @on("exclude", "Calibrate on this material, or make it a check", "calibrates")
    def calibrate(self) -> None:
        now = () if self.work.project.calibration else self.results.layout.calibrants
        if not (chosen := sorted({*now} ^ {self.material or self.item})):
            raise AblatioError("one material must calibrate", "Choose the other one first.")
        self.work.set(standards=chosen)

    @on("table", "Load reference values of your own", "load")
    def load(self) -> None:
        self.browse_for("references")
