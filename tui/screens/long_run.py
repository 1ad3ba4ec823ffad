"""A whole file with its ablations, to merge, split, drop and rename."""

from collections.abc import Sequence
from functools import partial

from engine import edits, views
from tui.dialogs import Dialog, Picker
from tui.screens.base import Frame, ListScreen, on
from tui.screens.loading import Loading
from tui.screens.plotting import Zooming


class LongRun(ListScreen, Zooming, Loading):
    name = "run"
    about = "a long file's ablations: merge, split, drop and name them"

    @property
    def trace(self) -> str:
        return self.among("trace", list(self.results.layout.surveys))

    def arrive(self) -> None:
        self.work.look(trace=self.current(self.results.ablations).trace.name)

    def items(self) -> Sequence[int]:
        return views.cuts_listing(self.results, self.trace).items

    def select(self, row: int) -> None:
        super().select(row)
        if (cursor := self.chart().cursor) is not None:
            self.follow(cursor)

    def chart(self) -> views.Chart:
        return views.run_chart(self.results, self.trace, self.row)

    def draw(self) -> Frame:
        naming = self.results.layout.surveys[self.trace].naming
        return Frame(
            f"{self.trace} · {views.counted(len(self.items()), 'ablation')}",
            "{table} loads names or a laser log; {zoom_in} zooms in; {accept} returns.",
            charts=[self.viewed(self.chart())],
            listing=views.cuts_listing(self.results, self.trace),
            row=self.row,
            lines=[
                (f"! {naming.problem.cause}. {naming.problem.advice}", "bad")
                if naming.problem
                else (naming.remark, "faint")
            ],
        )

    @on("mode", "Merge this ablation with the next", "merge")
    def merge(self) -> None:
        edits.merge_cuts(self.work, self.trace, self.item)

    @on("exclude", "Split this ablation in two", "split")
    def split(self) -> None:
        where = self.work, self.trace, self.item
        then, dip = partial(edits.split_cut, *where), edits.deepest_dip(*where)
        self.app.ask(Dialog("Split at", then, f"{dip:.7g}", "In seconds; this is its deepest dip."))

    @on("delete", "Drop this ablation", "drop")
    def drop(self) -> None:
        edits.drop_cut(self.work, self.trace, self.item)

    @on("type", "Rename this ablation", "rename")
    def rename(self) -> None:
        now = self.results.layout.surveys[self.trace].cuts[self.item].name
        self.app.ask(
            Dialog("Name", partial(edits.rename_cut, self.work, self.trace, self.item), now)
        )

    @on("new", "Add an ablation that was not found", "add")
    def add(self) -> None:
        then = partial(edits.insert_cut, self.work, self.trace)
        self.app.ask(Dialog("New ablation", then, note="In seconds, like 120-160."))

    @on("table", "Name the ablations from a list or a laser log", "names")
    def load(self) -> None:
        kinds = [(kind, views.TABLES[kind]) for kind in ("names", "log")]
        self.app.ask(Picker("Names from", kinds, self.browse_for))

    @on("analytes", "Choose the analyte that ablations are found on, or all")
    def split_on(self) -> None:
        options, now = ["all", *self.results.analytes], self.results.options.split_on
        self.app.ask(Picker("Split on", options, lambda name: self.work.set(split_on=name), now))

    @on("left right", "Go to the previous or next file")
    def step_file(self, step: int) -> None:
        self.turn("trace", list(self.results.layout.surveys), step)

    @on("auto", "Find this file's ablations again")
    def automatic(self) -> None:
        edits.cut_again(self.work, self.trace)

    @on("", "Write one file per sample, for other tools")
    def write(self) -> None:
        self.app.say(f"Wrote one file per sample to {self.work.split()}.")

    @on("accept", "Return to the project")
    def close(self) -> None:
        self.app.go("project")
