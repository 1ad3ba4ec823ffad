"""All results in one table, rounded to their uncertainty."""

from collections.abc import Sequence
from typing import Any

from engine import views
from tui.dialogs import Checklist, Picker
from tui.screens.base import Frame, ListScreen, on

ROWS = ("samples", "ablations", "statistics")
SPREADS = [
    ("internal", "standard error, without the reference values'"),
    ("total", "standard error, with the reference values'"),
    ("sd", "SD of the replicates, or of the sweeps"),
]


class ResultsTable(ListScreen):
    name = "results"
    about = "a sortable table of all results"
    slow = True

    @property
    def rows(self) -> str:
        return self.among("rows", ROWS)

    def listing(self) -> views.Listing:
        if self.rows == "statistics":
            analyte = self.among("analyte", self.columns()[1:])
            return self.cached(lambda: views.statistics_listing(self.results, analyte), analyte)
        return views.with_analytes(self.results, self._table()[0], self.columns())

    def _table(self) -> tuple[views.Listing, str]:
        """With the remark on its unit, which also takes every result to work out."""
        results = self.results
        how = self.rows == "samples", self.recall("sort"), self.recall("falling") == "yes"
        return self.cached(
            lambda: (views.results_listing(results, *how), views.unit_remark(results)), how
        )

    def items(self) -> Sequence[Any]:
        return self.listing().items

    def columns(self) -> list[str]:
        return ["name", *(self._chosen() or views.measured_analytes(self.results))]

    def _chosen(self) -> list[str]:
        chosen = self.recall("columns").split()
        return [name for name in views.measured_analytes(self.results) if name in chosen]

    def show_column(self, analyte: str) -> None:
        """It joins the chosen columns, if they lack it."""
        if analyte not in self.columns():
            self.work.look(columns=" ".join([*self._chosen(), analyte]))
        self.work.look(analyte=analyte)

    @property
    def column(self) -> str:
        return self.among("analyte", self.columns())

    def draw(self) -> Frame:
        if self.rows == "statistics":
            hint = "{left} and {right} change the analyte; {view} lists the samples again."
            return Frame(
                "Statistics of the sweeps that pass the filters",
                hint,
                listing=self.listing(),
                row=self.row,
            )
        order = ""
        if sorted_by := self.recall("sort"):
            order = f" · by {sorted_by}"
            if self.recall("falling") == "yes":
                order += ", falling"
        if chosen := self._chosen():
            order += f" · {len(chosen)} of {len(views.measured_analytes(self.results))} analytes"
        marks = views.marks_text(self.results, self.item, self.column) if self.items() else ""
        remark = self._table()[1]
        return Frame(
            f"Results{order}",
            "{accept} shows the trace behind a number; {export} exports."
            if self.items()
            else "No spot was measured on an unknown or a check. {export} exports the rest.",
            aside=(views.spread_text(self.results, [row[0] for row in self.items()]), "faint"),
            listing=self.listing(),
            row=self.row,
            column=self.columns().index(self.column),
            lines=[(text, "warn") for text in (marks, remark) if text],
            line_count=2,
        )

    @on("accept", "Show the trace behind this number", "trace")
    def trace(self, budget: str = "no") -> None:
        ablation = self.item[0]
        if self.column != "name":
            self.work.look(shown=f"{self.column} {ablation.denominator}")
        self.work.look(budget=budget)
        count = len(self.results.samples.get(ablation.sample, ()))
        self.show_trace(ablation)
        if self.rows == "samples" and count > 1:
            self.app.say(f"This is the first of the {count} replicates behind that mean.")

    @on("left right", "Go to the previous or next column", "column")
    def step_column(self, step: int) -> None:
        self.turn("analyte", self.columns(), step)

    @on("analytes", "Choose the columns", "columns")
    def choose_columns(self) -> None:
        self.app.ask(
            Checklist(
                "Columns",
                views.measured_analytes(self.results),
                self._chosen(),
                lambda names: self.work.look(columns=" ".join(names)),
                "With none ticked, all are shown. Exports always have all.",
            )
        )

    @on("sort", "Sort by this column: rising, falling, then in run order", "sort")
    def sort(self) -> None:
        if self.recall("sort") != self.column:
            self.work.look(sort=self.column, falling="no")
        elif self.recall("falling") != "yes":
            self.work.look(sort=self.column, falling="yes")
        else:
            self.work.look(sort="", falling="yes")

    @on("view", "List samples, ablations, or statistics: mean, SD, SE, median and H15", "rows")
    def step_rows(self) -> None:
        self.turn("rows", ROWS)

    @on("mode", "Choose what follows ±: a standard error or the SD", "±")
    def spread(self) -> None:
        now = self.work.project.display.spread
        self.app.ask(
            Picker("What follows ±", SPREADS, lambda spread: self.work.set(spread=spread), now)
        )

    @on("mode_all", "Switch between 1σ and 2σ", "1σ/2σ")
    def coverage(self) -> None:
        self.work.set(coverage=2 if self.work.project.display.coverage == 1 else 1)

    @on("inspect", "Show the uncertainty budget behind this number", "budget")
    def budget(self) -> None:
        self.trace(budget="yes")

    @on("type", "Choose the unit", "unit")
    def unit(self) -> None:
        def choose(unit: str) -> None:
            self.work.set(unit=unit)
            if remark := views.unit_remark(self.results):
                self.app.say(remark, "warn")

        self.app.ask(Picker("Unit", list(views.UNITS), choose, self.results.unit.name))
