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
    def table(self) -> str:
        return self.among("quality", TABLES)

    def listing(self) -> views.Listing:
        make = views.correctness_listing if self.table == "correctness" else views.precision_listing
        return self.cached(lambda: make(self.results), self.table)

    def items(self) -> Sequence[Any]:
        return self.listing().items

    def draw(self) -> Frame:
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
        self.turn("quality", TABLES)
        self.select(0)

    @on("accept", "Show the trace of this check", "trace")
    def trace(self) -> None:
        if self.table == "correctness":
            self.work.look(shown=self.item[1])
            self.show_trace(self.item[0].ablations[0])
