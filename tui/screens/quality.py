"""Checks against their accepted values, and the precision of the standards."""

from collections.abc import Sequence
from typing import Any

from engine import views
from tui.screens.base import Frame, ListScreen, on

TABLES = ("correctness", "precision")


class Quality(ListScreen):
    name = "quality"
    about = "correctness of the checks, precision and limits"
    slow = True

    @property
    def tables(self) -> tuple[str, ...]:
        if views.gives_only_ages(self.results):
            return ("ages",)
        return ("ages", *TABLES) if views.age_checks_listing(self.results).items else TABLES

    @property
    def table(self) -> str:
        return self.among("quality", self.tables)

    def listing(self) -> views.Listing:
        if self.table == "ages":
            return views.age_checks_listing(self.results)
        make = views.correctness_listing if self.table == "correctness" else views.precision_listing
        return self.cached(lambda: make(self.results), self.table)

    def items(self) -> Sequence[Any]:
        return self.listing().items

    def _ages(self) -> Frame:
        more = (
            "{view} shows the contents" if len(self.tables) > 1 else "{ratios} shows the standard"
        )
        if not self.items():
            advice = "No second known zircon was measured. Step 1 gives an analysis its material."
            return Frame("Check zircons", f"{more}.", lines=[(advice, "")])
        chart = views.age_check_chart(self.results, self.item)
        return Frame(
            f"Check zircons · {chart.title}",
            f"Off means beyond 2σ, with all shared errors. {more}.",
            aside=("worst first", "faint"),
            charts=[chart],
            listing=self.listing(),
            row=self.row,
        )

    def draw(self) -> Frame:
        if self.table == "ages":
            return self._ages()
        if self.table == "precision":
            charts = [views.drift_chart(self.results, self.item)] if self.results.standards else []
            return Frame(
                "Precision of the standards",
                "{view} shows the checks' correctness.",
                charts=charts,
                listing=self.listing(),
                row=self.row,
            )
        if not self.items():
            advice = (
                "No check has accepted values. Give an analysis the role check and a material"
                " in step 1, where a table of your own values can be loaded too."
            )
            return Frame(
                "Correctness", "{view} shows the standards' precision.", lines=[(advice, "")]
            )
        chart = views.check_chart(self.results, *self.item[:2])
        return Frame(
            f"Correctness · {chart.title}",
            "Off means beyond 2σ. {view} shows the standards' precision.",
            aside=("worst first", "faint"),
            charts=[chart],
            listing=self.listing(),
            row=self.row,
        )

    @on("view", "Switch between correctness and precision", "table")
    def switch(self) -> None:
        self.turn("quality", self.tables)
        self.select(0)

    @on("accept", "Show the trace of this check", "trace")
    def trace(self) -> None:
        if self.table == "ages":
            self.show_trace(self.item.mean.spots[0])
        elif self.table == "correctness":
            self.work.look(shown=self.item[1])
            self.show_trace(self.item[0].ablations[0])
