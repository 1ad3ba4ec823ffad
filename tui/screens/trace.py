"""Steps 2 and 4: the windows of one ablation over its trace, with the numbers that they give."""

from dataclasses import replace
from functools import partial

from engine import edits, views
from tui.dialogs import Dialog, Picker
from tui.screens.base import AblationScreen, Frame, after, on
from tui.screens.plotting import ManyAnalytes, Zooming


class Trace(AblationScreen, Zooming, ManyAnalytes):
    @property
    def stage(self) -> str:
        return self.among("stage", views.stages_for(self.results, self.item))

    @property
    def edge(self) -> str:
        return self.among("edge", list(edits.edges(self.item)))

    def arrive(self) -> None:
        if self.item.key != self.current(self.results.ablations).key:
            self.visit(next((a for a in self.items() if not a.accepted), self.items()[0]))

    def chart(self) -> views.Chart:
        ablation = self.item
        chart = views.trace_chart(self.results, ablation, self.stage, self.shown)
        return replace(chart, cursor=edits.edges(ablation)[self.edge])

    def draw(self) -> Frame:
        ablation, results, stage, shown = self.item, self.results, self.stage, self.shown
        colours = views.colours(results, shown)
        ratios = ablation.role == "standard" or stage in ("ratios", "normalised")
        analytes = [*shown, *(name for name in results.analytes if name not in shown)]
        unit = results[ablation].unit
        readout = [
            (
                name if ratios else views.headed(name, unit, ablation.denominator),
                text,
                colours.get(name, "faint"),
            )
            for name, text in views.readout(results, ablation, analytes, ratios)
        ]
        reasons = views.reasons(results, ablation)
        state = (
            "✓ accepted"
            if ablation.accepted
            else "set by hand"
            if ablation.by_hand
            else "automatic"
        )
        if ablation.choice.left_out:
            state = f"left out · {state}"
        kind = f" ({ablation.role} {ablation.material})" if ablation.material else ""
        what = (
            f"counts per {ablation.denominator}"
            if ratios
            else views.spread_text(results, [ablation])
        )
        doubts = (
            ("! " + "; ".join(reasons), "faint" if ablation.accepted else "warn")
            if reasons
            else ("Nothing looks doubtful.", "faint")
        )
        budget = self.recall("budget") == "yes"
        return Frame(
            f"{ablation.label}{kind} · {stage}",
            f"{{left}} and {{right}} move the {self.edge}; {{accept}} accepts and goes on.",
            aside=(
                f"{self.row + 1} of {len(self.items())} · {state}",
                "good" if ablation.accepted else "faint",
            ),
            charts=[] if budget else [self.viewed(self.chart())],
            listing=views.budget(results, ablation, analytes) if budget else None,
            readout=() if budget else readout,
            lines=[(views.windows_text(results, ablation), ""), doubts],
            legend=what.removesuffix(" internal").replace("ratios to", "per"),
            line_count=2,
        )

    @on("accept", "Accept these windows and go on", "accept")
    def accept(self) -> None:
        self.visit(self.item)
        self.work.accept(self.item.key)
        self._next_waiting()

    def _next_waiting(self) -> None:
        if waiting := next((a for a in after(self.items(), self.item) if not a.accepted), None):
            self.visit(waiting)
        elif self.item.accepted:
            self.app.go_on()

    @on("left right", "Move the edge by a sweep", "move")
    def move(self, step: int, stride: bool = False) -> None:
        edits.move_edge(self.work, self.item, self.edge, step, stride)
        self.follow(edits.edges(self.item)[self.edge])

    @on("far_left far_right", "Move the edge by a stride")
    def stride(self, step: int) -> None:
        self.move(step, stride=True)

    @on("edge", "Take the next edge: of the signal, the blank or an excluded span", "edge")
    def next_edge(self) -> None:
        self.turn("edge", list(edits.edges(self.item)))
        self.follow(edits.edges(self.item)[self.edge])

    @on("accept_all", "Accept all that are not in doubt", "all")
    def accept_all(self) -> None:
        self.accept_clean(self.items())
        if self.item.accepted:
            self._next_waiting()

    @on("previous_view view", "Show the previous or next stage, from raw to concentration", "stage")
    def step_stage(self, step: int) -> None:
        self.turn("stage", views.stages_for(self.results, self.item), step)

    @on("exclude", "Exclude a span, starting where the ratios stray most", "cut")
    def cut(self) -> None:
        self.work.look(edge=edits.add_cut(self.work, self.item, self.shown))

    @on("auto", "Go back to the automatic windows", "auto")
    def automatic(self) -> None:
        edits.pick_again(self.work, self.item)

    @on("type", "Type the limits of the window", "type")
    def type_limits(self) -> None:
        ablation, edge = self.item, self.edge
        title, then = (
            f"Limits of the {edge.rpartition(' ')[0]}",
            partial(edits.type_window, self.work, ablation, edge),
        )
        self.app.ask(
            Dialog(title, then, edits.window_text(ablation, edge), "In seconds, like 25-55.5.")
        )

    @on("delete", "Remove an excluded span")
    def uncut(self) -> None:
        edits.remove_cut(self.work, self.item, self.edge)

    @on("take_back", "Take acceptance back")
    def take_back(self) -> None:
        self.work.accept(self.item.key, accepted=False)

    @on("fill", "Apply these windows to all that remain")
    def apply_to_rest(self) -> None:
        model, others = self.item, edits.open_to_windows(self.item, self.items())
        if not others:
            self.app.say("Nothing to apply: those accepted or set by hand keep their own.", "warn")
            return

        def apply(answer: str) -> None:
            if answer == "yes":
                count = edits.apply_windows(self.work, model, others)
                self.app.say(f"Applied to {count} more. {self.app.press_of('undo')} undoes it.")

        title = f"Replace the windows of {views.counted(len(others), 'other ablation')}?"
        note = f"They get those of {model.label}. Those accepted or set by hand keep their own."
        self.app.ask(Picker(title, ["no", "yes"], apply, note=note))

    @on("leave_out", "Leave this ablation out of the calibration or average, or take it back in")
    def leave_out(self) -> None:
        edits.leave_out(self.work, self.item)

    @on("inspect", "Show the uncertainty budget of each analyte, or the trace again")
    def budget(self) -> None:
        self.turn("budget", ("no", "yes"))


class Standards(Trace):
    name = "standards"
    about = "blank and signal windows of each standard"

    def items(self) -> list[views.Ablation]:
        return self.results.standards

    @on("outliers", "Choose the outlier test for standards")
    def choose_test(self) -> None:
        tests = [
            ("ablations", "flag discordant standards whole"),
            ("rosner", "sweeps, by the generalised ESD test"),
            ("sd", "sweeps beyond 2 SD"),
            ("tietjen-moore", "sweeps, by Tietjen and Moore's test"),
            ("none", ""),
        ]
        now = self.results.options.outliers
        self.app.ask(
            Picker("Outliers in standards", tests, lambda test: self.work.set(outliers=test), now)
        )


class Samples(Trace):
    name = "samples"
    about = "blank and signal windows of each unknown and check"

    def items(self) -> list[views.Ablation]:
        return self.results.unknowns_and_checks
