"""These results beside another method's, or another project's."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from engine import AblatioError, edits, open_session, reproduce, views
from tui.dialogs import Browser, Picker
from tui.jobs import Job
from tui.screens.base import Frame, LooseList, on

HINT = "{mode} compares with another method, {table} with another project."


class Compare(LooseList):
    name = "compare"
    about = "where another method or project gives other numbers"
    _made: tuple[views.Results, views.Comparison, list[views.Listing]] | None = None

    def _listings(self) -> list[views.Listing]:
        return self._made[2] if self._made and self._made[0] is self.results else []

    def items(self) -> Sequence[Any]:
        return self._listings()[0].items if self._listings() else ()

    def draw(self) -> Frame:
        if not (self._made and self._listings()):
            return Frame(
                "Compare", HINT, lines=[("See what would change before changing tools.", "")]
            )
        comparison = self._made[1]
        return Frame(
            "{1} against {0}".format(*comparison.names),
            "{view} switches between analytes and single results.",
            listing=self._listings()[0],
            row=self.row,
            lines=[(comparison.verdict, "")],
        )

    def _compare(self, name: str, other: Callable[[], views.Results]) -> None:
        results = self.results

        def show(comparison: views.Comparison) -> None:
            self._made = (
                results,
                comparison,
                [views.analytes_listing(comparison), views.differences_listing(comparison)],
            )

        self.app.start(
            Job("Comparing", lambda _: edits.compare(results, other(), ("this", name)), show)
        )

    @on("mode", "Compare with another method", "method")
    def with_method(self) -> None:
        def then(name: str) -> None:
            self._compare(name, lambda: edits.by_method(self.results, name))

        self.app.ask(Picker("Compare with", list(views.METHODS), then))

    @on("table", "Compare with another project or bundle", "project")
    def with_project(self) -> None:
        def then(path: Path) -> None:
            self._compare("the other", lambda: open_session(path).results)

        self.app.ask(Browser("Compare with", self.work.session.root, then, folders=True))

    @on("view", "List the analytes, or each result that differs", "rows")
    def switch(self) -> None:
        self._listings().reverse()
        self.select(0)

    @on("", "Check that a bundle reproduces its results")
    def check_bundle(self) -> None:
        def check(path: Path) -> str:
            reproduction = reproduce(path)
            if reproduction.differences:
                raise AblatioError(f"not reproduced: {views.listed(reproduction.differences, 2)}")
            return f"Reproduced: all {reproduction.numbers} numbers agree."

        def then(path: Path) -> None:
            self.app.start(Job("Reproducing", lambda _: check(path), self.app.say))

        self.app.ask(Browser("Bundle", self.work.session.root, then))
