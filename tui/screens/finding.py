"""Find a row or an analyte by name, on whichever screen is in view."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from engine import AblatioError, views
from tui.dialogs import Picker
from tui.screens.base import ListScreen, Screen, on
from tui.screens.overview import Overview
from tui.screens.plotting import ManyAnalytes, OneAnalyte
from tui.screens.reading import Page
from tui.screens.results import ResultsTable


@dataclass(frozen=True)
class Place:
    name: str
    go: Callable[[], object]
    remark: str = ""  # searched too


class Finding(Screen):
    _sought = ""
    _last = -1  # the place that was found last, among all

    @on("find", "Find an analysis, an analyte or any other row by name")
    def find(self) -> None:
        places = _places(self.app.page)

        def choose(_: str) -> None:
            # By the option itself, since two rows may have the same name.
            chosen = picker.matches()[picker.row]
            self._sought = picker.text.strip() or chosen[0]
            self._go(places, next(n for n, o in enumerate(picker.options) if o is chosen))

        picker = Picker("Find", [(place.name, place.remark) for place in places], choose)
        self.app.ask(picker)

    @on("find_next", "Go to the next match")
    def find_next(self) -> None:
        if not self._sought:
            self.find()
            return
        places = _places(self.app.page)
        if not (matches := self._matches(places)):
            raise AblatioError(f"nothing here matches {self._sought}")
        self._go(places, next((n for n in matches if n > self._last), matches[0]))

    def _matches(self, places: list[Place]) -> list[int]:
        words = self._sought.lower().split()
        texts = [f"{place.name} {place.remark}".lower() for place in places]
        return [n for n, text in enumerate(texts) if all(word in text for word in words)]

    def _go(self, places: list[Place], number: int) -> None:
        self._last, matches = number, self._matches(places)
        places[number].go()
        if len(matches) > 1:
            self.app.say(
                f"Match {matches.index(number) + 1} of {len(matches)} for {self._sought};"
                f" {self.app.press_of('find_next')} goes to the next."
            )


def _places(page: Screen) -> list[Place]:
    if places := [*_rows(page), *_analytes(page)]:
        return places
    raise AblatioError("this screen has no list to search")


def _rows(page: Screen) -> list[Place]:
    if page.name in ("standards", "samples"):
        return [Place(a.label, partial(page.show_trace, a)) for a in page.results.ablations]
    if not isinstance(page, ListScreen):
        return []
    return [
        Place(name, partial(page.select, row), remark)
        for row, (name, remark) in enumerate(_row_names(page))
        if name
    ]


def _row_names(page: ListScreen) -> list[tuple[str, str]]:
    items = page.items()
    if isinstance(page, Overview):
        return [(a.label, "; ".join(views.reasons(page.results, a))) for a in items]
    if isinstance(page, ResultsTable):
        return [(row[0].sample if page.rows == "samples" else row[0].label, "") for row in items]
    if isinstance(page, Page):
        return [(text.strip(), "") for text, _ in items]
    if items and isinstance(items[0], views.Ablation):
        return [(a.sample if page.name == "average" else a.label, "") for a in items]
    listing = page.draw().listing
    if listing is None or len(listing.items) != len(items):
        return [(item if isinstance(item, str) else "", "") for item in items]
    rows = [listing.cells(item) for item in listing.items]
    return [(cells[0].strip(), " ".join(cells[1:2]).strip()) for cells in rows]


def _analytes(page: Screen) -> list[Place]:
    """Those that the screen has as columns or plots, and not as rows."""
    if isinstance(page, ResultsTable):
        names = views.measured_analytes(page.results)
        return [Place(name, partial(page.show_column, name), "column") for name in names]
    if isinstance(page, OneAnalyte):
        return [Place(n, partial(page.work.look, analyte=n), "plot") for n in page.analytes()]
    if isinstance(page, ManyAnalytes):
        return [Place(n, partial(page.work.look, shown=n), "plot") for n in page.results.analytes]
    return []
