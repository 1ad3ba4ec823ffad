"""Steps 2 and 4: the windows of one ablation over its trace, with the numbers that they give."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from engine import edits, views
from tui import look
from tui.dialogs import Dialog, Picker
from tui.screens.base import Frame, on
from tui.screens.plotting import ManyAnalytes, Zooming
from tui.screens.reviewing import Reviewing

_ROWS_PER_NOTE_ROW = 5  # four rows of reasons at 24, so that the trace keeps the room
_SHORT_SCREEN = 16  # rows; with fewer, a second row of reasons would leave no plot


class Trace(Reviewing, Zooming, ManyAnalytes):
    @property
    def stages(self) -> list[str]:
        stages = views.stages_for(self.results, self.item)
        return ["age", *stages] if views.has_age(self.results, self.item) else stages

    @property
    def stage(self) -> str:
        return self.among("stage", self.stages)

    def _choose(self, names: Sequence[str]) -> None:
        super()._choose(names)
        if self.stage == "age":  # who chooses analytes wants to see them
            self.work.look(stage="raw")

    @property
    def edge(self) -> str:
        return self.among("edge", list(edits.edges(self.item)))

    def chart(self) -> views.Chart:
        ablation = self.item
        if self.stage == "age":
            chart = views.pit_chart(self.results, ablation, self.edge.startswith("blank"))
        else:
            chart = views.trace_chart(self.results, ablation, self.stage, self.shown)
        bands = views.bands_with_zones(self.results, ablation)
        return replace(chart, bands=bands, cursor=edits.edges(ablation)[self.edge])

    def draw(self) -> Frame:
        ablation, results, stage, shown = self.item, self.results, self.stage, self.shown
        colours = {} if stage == "age" else views.colours(results, shown)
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
        state = (
            "✓ accepted"
            if ablation.accepted
            else "set by hand"
            if ablation.by_hand
            else "automatic"
        )
        if ablation.choice.left_out:
            state = f"left out · {state}"
        role = (
            views.role_of(results, ablation) if views.has_age(results, ablation) else ablation.role
        )
        kind = f" ({role} {ablation.material})" if ablation.material else ""
        what = (
            f"counts per {ablation.denominator}"
            if ratios
            else views.spread_text(results, [ablation])
        )
        budget = self.recall("budget") == "yes"
        charts = [] if budget else [self.with_offers(self.viewed(self.chart()))]
        has_offers = bool(charts and charts[0].tracks)
        lines = [(views.windows_text(results, ablation), ""), *self._notes(has_offers)]
        if views.has_age(results, ablation):
            lines.insert(1, (views.age_text(results, ablation), "strong"))
        place = f"{self.row + 1} of {len(self.items())}"
        if self.recall("place"):
            place = f"queue {self.recall('place')}"
        return Frame(
            f"{ablation.label}{kind} · {stage}",
            self._hint(has_offers),
            aside=(
                f"{place} · {state}",
                "good" if ablation.accepted else "faint",
            ),
            charts=charts,
            listing=views.budget(results, ablation, analytes) if budget else None,
            readout=() if budget else readout,
            lines=lines,
            legend=what.removesuffix(" internal").replace("ratios to", "per"),
            line_count=len(lines),
        )

    def _notes(self, has_offers: bool) -> list[look.Piece]:
        """Why it is doubtful, and what the picker cut, in rows that fit the screen."""
        ablation, (width, height) = self.item, self.app.size
        reasons, picked = views.reasons(self.results, ablation), views.picked_text(ablation)
        tone = "warn" if views.is_waiting(self.results, ablation) else "faint"
        doubts = "! " + "; ".join(reasons) if reasons else "Nothing looks doubtful."
        rows = [(row, tone) for row in look.wrapped(doubts, width - 2, "  ")]
        if picked:
            rows += [(row, "faint") for row in look.wrapped(f"Cut: {picked}", width - 2, "  ")]
        most = 1 if height < _SHORT_SCREEN else height // _ROWS_PER_NOTE_ROW
        if len(rows) > most:
            rows = [*rows[: most - 1], (f"{rows[most - 1][0]} …", rows[most - 1][1])]
        if has_offers and len(rows) == 1 < most:  # the plot then holds still from offer to offer
            rows.append(("", ""))
        return rows

    def _hint(self, has_offers: bool) -> str:
        how = f"{{left}} and {{right}} move the {self.edge}"
        if has_offers and not self.recall("edge"):
            how = "{next_offer} takes another window"
        if not self.recall("place") and (
            self.item.choice.mode == "transect" or self.work.project.zones
        ):
            return how + "; {accept} accepts; {zones} shows zones."
        if self.recall("place"):
            return how + "; {accept} accepts; {leave_out} leaves the spot out."
        if self.stage == "age":
            return how + "; {accept} accepts; {view} shows the signals."
        return how + "; {accept} accepts and goes on."

    accept, step_offer = Reviewing.accept, Reviewing.step_offer  # these lead the footer

    @on("left right", "Move the edge by a sweep", "move")
    def move(self, step: int, stride: bool = False) -> None:
        edits.move_edge(self.work, self.item, self.edge, step, stride)
        self.follow(edits.edges(self.item)[self.edge])

    @on("far_left far_right", "Move the edge by a stride")
    def stride(self, step: int) -> None:
        self.move(step, stride=True)

    @on("edge", "Take the next edge: of the signal, an excluded span or the blank", "edge")
    def next_edge(self, step: int = 1) -> None:
        self.turn("edge", list(edits.edges(self.item)), step)
        self.follow(edits.edges(self.item)[self.edge])

    @on("previous_edge", "Go back an edge")
    def previous_edge(self) -> None:
        self.next_edge(-1)

    accept_all = Reviewing.accept_all

    @on("previous_view view", "Show the previous or next stage, from raw to concentration", "stage")
    def step_stage(self, step: int) -> None:
        self.turn("stage", self.stages, step)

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
