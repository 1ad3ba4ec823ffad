"""The ratio standards: their fractionation down the hole, and their drift through the run."""

from collections.abc import Sequence

from engine import AblatioError, edits, views
from tui.dialogs import Checklist, Picker
from tui.screens.base import Frame, ListScreen, on, within
from tui.screens.drift import MODELS

VIEWS = ("hole", "run")
AUTOMATIC = "(automatic)"
CURVES = [
    ("auto", "by cross-validation"),
    ("line", "a straight line"),
    ("exponential", "it levels off, or rises ever faster"),
    ("smooth", "it follows the standards, and stays level beyond them"),
    ("off", "no correction"),
]


class Ratios(ListScreen):
    name = "ratios"
    about = "isotope ratios: their standard, down-hole fractionation and drift"
    always_offered = False

    @property
    def in_sight(self) -> bool:
        return self.app.work is not None and views.ratios_in_sight(self.results)

    def items(self) -> Sequence[str]:
        return views.ratios_listing(self.results).items

    @property
    def standards(self) -> list[views.Ablation]:
        return views.standards_of_ratio(self.results, self.item)

    @property
    def standard(self) -> views.Ablation:
        return self.current(self.standards)

    def _down_the_hole(self) -> list[views.Chart]:
        if self.among("ratios_view", VIEWS) == "run":
            return []
        return views.down_hole_charts(self.results, self.item)

    def draw(self) -> Frame:
        if not self.items():
            lines = [(f"! {problem}", "bad") for problem in self.work.problems()]
            return Frame(
                "Isotope ratios",
                "{new} chooses ratios, {calibration} the material that calibrates them.",
                lines=lines or [("No isotope ratio is given.", "")],
            )
        standard, charts = self.standard, self._down_the_hole()
        hint = "{mode} changes the curve; {view} shows the standards through the run."
        line, aside = (
            (views.ratios_text(self.results), "faint"),
            "by seconds since the laser started",
        )
        if not charts:
            charts = [views.bracket_chart(self.results, self.item, standard)]
            hint = "{left} and {right} go to a standard; {leave_out} leaves it out, or takes it in."
            aside = f"at {standard.label}{', left out' if standard.choice.left_out else ''}"
            if doubts := "; ".join(views.reasons(self.results, standard)):
                line = f"! {standard.label}: {doubts}", "warn"
        return Frame(
            charts[0].title,
            hint,
            aside=(aside, "faint"),
            charts=charts,
            listing=views.ratios_listing(self.results),
            row=self.row,
            lines=[line],
            line_count=1,
        )

    @on("previous_view view", "Plot the standards down the hole, or through the run", "plot")
    def step_view(self, step: int) -> None:
        self.turn("ratios_view", VIEWS, step)

    @on("mode", "Choose the curve of down-hole fractionation", "curve")
    def choose_curve(self) -> None:
        now = self.work.project.isotope_ratios.down_hole
        self.app.ask(Picker("Down-hole curve", CURVES, lambda c: self.work.set(down_hole=c), now))

    @on("mode_all", "Choose the drift model, which ratios share with the analytes", "drift")
    def choose_drift(self) -> None:
        title, now = "Drift of all ratios and analytes", self.results.options.drift
        self.app.ask(Picker(title, MODELS, lambda model: self.work.set(drift=model), now))

    @on("calibration", "Choose the ratio standard", "standard")
    def choose_standard(self) -> None:
        def choose(name: str) -> None:
            self.work.set(ratio_standard="" if name == AUTOMATIC else name)

        counts = views.ratio_materials(self.results)
        options = [(name, views.counted(count, "ablation")) for name, count in counts.items()]
        now = self.work.project.isotope_ratios.ratio_standard or AUTOMATIC
        self.app.ask(Picker("Ratio standard", [*options, AUTOMATIC], choose, now))

    @on("new", "Choose further isotope ratios", "ratios")
    def choose_ratios(self) -> None:
        if not (options := views.possible_ratios(self.results)):
            raise AblatioError("no material here has a known ratio of the measured isotopes")
        now, note = self.work.project.isotope_ratios.ratios, "Those of ages come by themselves."
        self.app.ask(Checklist("Ratios", options, now, lambda r: self.work.set(ratios=r), note))

    @on("left right", "Go to the previous or next ratio standard")
    def step_standard(self, step: int) -> None:
        standards = self.standards
        if not self._down_the_hole():
            self.visit(standards[within(standards.index(self.standard) + step, len(standards))])
        self.work.look(ratios_view="run")

    def _standard_in_view(self) -> views.Ablation:
        if self._down_the_hole():
            advice = f"{self.app.press_of('view')} shows them one by one."
            raise AblatioError("the standards are pooled here", advice)
        return self.standard

    @on("leave_out", "Leave this ratio standard out, or take it back in", "leave out")
    def leave_out(self) -> None:
        edits.leave_out(self.work, self._standard_in_view())

    @on("inspect", "Show this ratio standard's trace")
    def trace(self) -> None:
        self.show_trace(self._standard_in_view())
