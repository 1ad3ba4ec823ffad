"""Step 3: each analyte's standards through the run, and the model that corrects its drift."""

from collections.abc import Sequence

from engine import edits, views
from tui.dialogs import Picker
from tui.jobs import Progress
from tui.screens.base import Frame, ListScreen, on, within

VIEWS = ("drift", "calibration", "blank")
MODELS = [
    ("auto", "by the method's rule"),
    ("off", "the mean of all standards"),
    ("linear", "a straight line"),
    ("bracket", "between the neighbouring standards"),
    ("smooth", "a curve; it needs four groups of standards"),
]


class Drift(ListScreen):
    name = "drift"
    about = "drift and its correction; the calibration and the blank"
    slow = True

    def prepare(self, progress: Progress) -> None:
        listing = views.drift_listing(self.results)
        for done, item in enumerate(listing.items):
            progress(done, len(listing.items))
            listing.cells(item)

    def items(self) -> Sequence[str]:
        return views.drift_listing(self.results).items or self.results.analytes

    @property
    def row(self) -> int:
        return self.items().index(self.among("drifting", self.items()))

    def select(self, row: int) -> None:
        self.work.look(drifting=self.items()[within(row, len(self.items()))])

    @property
    def standard(self) -> views.Ablation:
        return self.current(self.results.standards)

    def draw(self) -> Frame:
        results, analyte, standard = self.results, self.item, self.standard
        plots = {"calibration": views.calibration_chart, "blank": views.blank_chart}
        other = plots.get(self.among("drift_view", VIEWS))
        chart = other(results, analyte) if other else views.drift_chart(results, analyte, standard)
        doubts = "; ".join(views.reasons(results, standard))
        return Frame(
            chart.title,
            "{mode} corrects this analyte, {mode_all} all; {accept} goes on.",
            aside=(f"at {standard.label}", "faint"),
            charts=[chart],
            listing=views.drift_listing(results),
            row=self.row,
            lines=[
                (f"! {standard.label}: {doubts}", "warn")
                if doubts
                else (views.drift_remark(results), "faint")
            ],
            line_count=1,
        )

    @on("accept", "Confirm the drift correction and go on", "go on")
    def accept(self) -> None:
        edits.confirm(self.work, "drift")
        self.app.go_on()

    @on("mode", "Choose the drift model of this analyte", "model")
    def choose_model(self) -> None:
        analyte = self.item
        now = self.work.project.drift.get(analyte, self.results.options.drift)
        self.app.ask(
            Picker(
                f"Drift of {analyte}",
                MODELS,
                lambda model: edits.set_drift(self.work, model, analyte),
                now,
            )
        )

    @on("mode_all", "Choose the drift model of all analytes", "for all")
    def choose_for_all(self) -> None:
        now = self.results.options.drift
        self.app.ask(
            Picker(
                "Drift of all analytes",
                MODELS,
                lambda model: edits.set_drift(self.work, model),
                now,
            )
        )

    @on("previous_view view", "Plot the drift, the calibration or the session's blank", "plot")
    def step_view(self, step: int) -> None:
        self.turn("drift_view", VIEWS, step)

    @on("left right", "Go to the previous or next standard", "standard")
    def step_standard(self, step: int) -> None:
        standards = self.results.standards
        self.visit(standards[within(standards.index(self.standard) + step, len(standards))])

    @on("exclude", "Leave this standard out for this analyte, or take it back in", "leave out")
    def leave_out_analyte(self) -> None:
        self.select(self.row)
        edits.leave_out(self.work, self.standard, self.item)

    @on("leave_out", "Leave this standard out for all analytes, or take it back in")
    def leave_out(self) -> None:
        self.select(self.row)
        edits.leave_out(self.work, self.standard)

    @on("inspect", "Show this standard's trace", "trace")
    def trace(self) -> None:
        self.show_trace(self.standard)
