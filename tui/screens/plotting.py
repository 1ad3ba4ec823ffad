"""What screens with a plot share: zoom, pan, log or linear, and the choice of analytes."""

from collections.abc import Sequence
from dataclasses import replace

from engine import views
from tui.dialogs import Checklist, Picker
from tui.screens.base import Screen, on

MOST_SUSPECTS = 2
MOST_SUGGESTED = 8  # as many as there are colours


class Zooming(Screen):
    def chart(self) -> views.Chart:
        """The whole chart, before the user's zoom."""
        raise NotImplementedError

    def viewed(self, chart: views.Chart) -> views.Chart:
        """The chart as the user has zoomed it. The view follows a cursor that leaves it."""
        log = (self.recall(f"{self.name}_log") or str(chart.log)) == "True"
        return replace(
            chart, log=log, x_range=(not chart.log_x and self._zoom(chart)) or chart.x_range
        )

    def _zoom(self, chart: views.Chart) -> tuple[float, float] | None:
        try:
            owner, start, end = self.recall("zoom").split()
            return (
                (float(start), float(end))
                if owner == self.name and float(start) < float(end)
                else None
            )
        except ValueError:
            return None

    def _look_at(self, factor: float, pan: float = 0) -> None:
        chart = self.chart()
        if whole := views.x_extent(chart):
            view = views.zoomed(
                self._zoom(chart) or whole, whole, None if pan else chart.cursor, factor, pan
            )
            self.work.look(zoom=f"{self.name} {view[0]} {view[1]}")

    def follow(self, cursor: float) -> None:
        """Keep a moving cursor in a zoomed view."""
        if (
            self.recall("zoom")
            and (view := self._zoom(self.chart()))
            and not view[0] <= cursor <= view[1]
        ):
            self._look_at(1)

    @on("zoom_out zoom_in", "Zoom out or in", "zoom")
    def zoom(self, step: int) -> None:
        self._look_at(0.5 if step > 0 else 2)

    @on("pan_left pan_right", "Pan left or right")
    def pan(self, step: int) -> None:
        self._look_at(1, step / 3)

    @on("whole", "Show the whole plot")
    def unzoom(self) -> None:
        self.work.look(zoom="")

    @on("log", "Switch between a log and a linear axis", "log")
    def switch_log(self) -> None:
        self.work.look(**{f"{self.name}_log": str(not self.viewed(self.chart()).log)})


class OneAnalyte(Screen):
    def analytes(self) -> Sequence[str]:
        return views.measured_analytes(self.results)

    @property
    def analyte(self) -> str:
        return self.among("analyte", views.calibrated_first(self.results))

    @on("previous_analyte next_analyte", "Show the previous or next analyte", "analyte")
    def step_analyte(self, step: int) -> None:
        self.turn("analyte", self.analytes(), step)

    @on("analytes", "Choose the analyte")
    def choose_analyte(self) -> None:
        self.app.ask(
            Picker(
                "Analyte", self.analytes(), lambda name: self.work.look(analyte=name), self.analyte
            )
        )


class ManyAnalytes(Screen):
    @property
    def shown(self) -> list[str]:
        chosen = self.recall("shown").split()
        every = self.results.analytes
        suspects = self.recall("suspects").split()[:MOST_SUSPECTS]
        others = views.usual_analytes(self.results)
        if suspects and self.recall("offers"):  # few traces, so that the one at stake stands out
            others = [self.results.internal_standard]
        if chosen := [name for name in every if name in chosen]:
            others, suspects = chosen, suspects[:1] if self._adds_suspect() else []
        names = [name for name in dict.fromkeys([*suspects, *others]) if name in every]
        return names if chosen else names[:MOST_SUGGESTED]

    def _adds_suspect(self) -> bool:
        """A queued spot shows what is at stake, until the user chooses analytes there."""
        return self.recall("place") not in ("", self.recall("chosen_at"))

    def _choose(self, names: Sequence[str]) -> None:
        self.work.look(shown=" ".join(names), chosen_at=self.recall("place"))

    @on("analytes", "Choose the analytes to plot", "analytes")
    def choose_analytes(self) -> None:
        self.app.ask(
            Checklist(
                "Analytes",
                self.results.analytes,
                self.shown,
                self._choose,
                "With none, Ablatio chooses.",
            )
        )

    @on("previous_analyte next_analyte", "Plot the previous or next analyte alone")
    def step_analyte(self, step: int) -> None:
        self.turn("shown", ["", *self.results.analytes], step)
        self._choose(self.recall("shown").split())
