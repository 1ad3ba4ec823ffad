"""Choose filters while seeing what they remove."""

from collections.abc import Sequence
from functools import partial

from engine import AblatioError, edits, views
from tui.dialogs import Checklist, Dialog, Picker
from tui.screens.base import Frame, ListScreen, on, within
from tui.screens.plotting import OneAnalyte, Zooming

VIEWS = ("histogram", "trace", "crossplot", "gradients")
EVERY, NEW = "(all samples)", "(a new subset)"
_FAR_MOVE = 5  # a far key goes as far as so many presses of the near one


class Filters(ListScreen, OneAnalyte, Zooming):
    name = "filters"
    about = "remove contaminated sweeps by stated rules"
    slow = True

    def items(self) -> Sequence[int]:
        return range(len(self.work.project.filters))

    @property
    def rule(self) -> views.Rule | None:
        return self.work.project.filters[self.row] if self.items() else None

    def _chosen(self) -> views.Rule:
        if self.rule is None:
            raise AblatioError("there is no filter yet", f"{self.app.press_of('new')} adds one.")
        return self.rule

    @property
    def ablations(self) -> list[views.Ablation]:
        return self.results.unknowns_and_checks or self.results.ablations

    @property
    def other(self) -> str:
        return self.among(
            "other", [a for a in self.analytes() if a != self.analyte] or [self.analyte]
        )

    def select(self, row: int) -> None:
        super().select(row)
        if self.rule and (named := views.analytes_of(self.results, self.rule)):
            self.work.look(analyte=named[0], other=named[1] if named[1:] else self.other, zoom="")

    def chart(self) -> views.Chart:
        view, pair = self.among("filter_view", VIEWS), [self.analyte, self.other]
        if view == "histogram":
            return views.histogram(self.results, self.rule, self.analyte)
        if view == "trace":
            return views.trace_chart(self.results, self.current(self.ablations), "filtered", pair)
        return views.crossplot(self.results, self.rule, pair, view == "gradients")

    def draw(self) -> Frame:
        results, ablation, chart = self.results, self.current(self.ablations), self.chart()
        analytes = list(dict.fromkeys([self.analyte, self.other, *results.analytes]))
        colours = views.colours(results, analytes[:2])
        means = views.before_and_after(results, ablation, analytes)
        start = "{left} and {right} set a threshold here; {new} adds any other filter."
        return Frame(
            chart.title,
            (
                "{left} and {right} move the threshold; {view} changes the plot."
                if self.rule
                else start
            ),
            charts=[self.viewed(chart)],
            listing=views.rules_listing(results) if self.rule else None,
            row=self.row,
            readout=[(name, text, colours.get(name, "faint")) for name, text in means],
            lines=[
                (
                    (f"Means before › after in {views.share_removed(results, ablation)}."),
                    "faint",
                )
            ],
            line_count=1,
        )

    @on("left right", "Move the threshold, or set one on this analyte", "threshold")
    def move(self, step: int) -> None:
        if self.rule and self.analyte in views.analytes_of(self.results, self.rule):
            edits.move_threshold(self.work, self.row, step)
        else:
            self._add(edits.usual_threshold(self.work, self.analyte))

    @on("far_left far_right", "Move the threshold by a stride")
    def stride(self, step: int) -> None:
        self.move(_FAR_MOVE * step)

    def _note(self, rule: views.Rule | None) -> str:
        return (
            f"The sweeps to keep. Figures are in {views.filter_unit(self.results, rule)}. Join with"
            " and, or, not."
        )

    def _add(self, text: str) -> None:
        edits.add_rule(self.work, text)
        self.select(len(self.items()))

    @on("new", "Add a filter: threshold, gradient, correlation, cluster, optimiser, trim…", "new")
    def add(self) -> None:
        kinds = [
            ("threshold", "an analyte's own value", edits.usual_threshold(self.work, self.analyte))
        ]
        kinds += views.filter_examples(self.analyte, self.other)
        examples = {name: example for name, _, example in kinds}
        self.app.ask(
            Picker(
                "Kind of filter",
                [kind[:2] for kind in kinds],
                lambda name: self.app.ask(
                    Dialog("Keep", self._add, examples[name], self._note(None))
                ),
            )
        )

    @on("type", "Edit this filter's expression", "edit")
    def edit(self) -> None:
        if not self.rule:
            self.app.ask(Dialog("Keep", self._add, note=self._note(None)))
            return
        change = partial(edits.change_rule, self.work, self.row)
        self.app.ask(
            Dialog("Keep", lambda text: change(keep=text), self.rule.keep, self._note(self.rule))
        )

    @on(
        "previous_view view",
        "Show the histogram, the trace, or a crossplot of values or gradients",
        "plot",
    )
    def step_view(self, step: int) -> None:
        self.turn("filter_view", VIEWS, step)
        self.work.look(zoom="", filters_log="")

    @on("exclude", "Switch this filter off or on", "on/off")
    def switch(self) -> None:
        edits.change_rule(self.work, self.row, on=not self._chosen().on)

    @on("page_up page_down", "Go to the previous or next ablation", "ablation")
    def step_ablation(self, step: int) -> None:
        every = self.ablations
        self.visit(every[within(every.index(self.current(every)) + step, len(every))])

    @on("inspect", "Choose the second analyte of the trace and the crossplots")
    def choose_other(self) -> None:
        self.app.ask(
            Picker("Second analyte", self.analytes(), lambda a: self.work.look(other=a), self.other)
        )

    @on("delete", "Remove this filter")
    def remove(self) -> None:
        edits.remove_rule(self.work, self.item)

    @on("move_up move_down", "Apply this filter earlier or later")
    def reorder(self, step: int) -> None:
        edits.move_rule(self.work, self.item, step)
        self.select(self.row + step)

    @on("leave_out", "Switch this filter on or off per analyte")
    def spare(self) -> None:
        every, row = self.results.analytes, self.row
        ticked = views.filtered_by(self.results, self._chosen())

        def then(names: list[str]) -> None:
            edits.change_rule(self.work, row, spares=[a for a in every if a not in names])

        self.app.ask(Checklist("It filters", every, ticked, then))

    @on("fill", "Let the filters act on checks too, or spare them again")
    def switch_checks(self) -> None:
        self.work.set(filter_checks=not self.results.options.filter_checks)

    @on("mode", "Choose the subset of samples that this filter is for")
    def choose_subset(self) -> None:
        def then(name: str) -> None:
            if name == NEW:
                self.app.ask(Dialog("Name of the subset", lambda new: self._members(new, use=True)))
            else:
                edits.change_rule(self.work, self.row, subset="" if name == EVERY else name)

        options = [EVERY, *self.work.project.subsets, NEW]
        self.app.ask(Picker("This filter is for", options, then, self._chosen().subset))

    @on("mode_all", "Make or change a subset of samples")
    def edit_subset(self) -> None:
        self.app.ask(
            Dialog(
                "Name of the subset", self._members, note=views.listed(self.work.project.subsets, 9)
            )
        )

    def _members(self, name: str, use: bool = False) -> None:
        def then(samples: list[str]) -> None:
            edits.set_subset(self.work, name, samples)
            if use:
                edits.change_rule(self.work, self.row, subset=name)

        patterns = self.work.project.subsets.get(name, ())
        ticked = [a.sample for a in self.ablations if views.in_subset(a, patterns)]
        self.app.ask(Checklist(f"Samples of {name}", list(self.results.samples), ticked, then))

    @on("accept", "Go on to the results")
    def accept(self) -> None:
        self.app.go("results")
