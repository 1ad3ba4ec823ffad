"""Pages to read: the keys of a screen, and the notes on a session."""

from collections.abc import Sequence

from engine import views
from tui import look
from tui.flags import in_app
from tui.look import Piece
from tui.screens.base import Frame, LooseList, Screen, on


class Page(LooseList):
    indent = "  "

    def paragraphs(self) -> Sequence[Piece]:
        raise NotImplementedError

    def items(self) -> list[Piece]:
        width = self.app.size.width - 3
        return [
            (row, tone)
            for text, tone in self.paragraphs()
            for row in look.wrapped(in_app(text), width, self.indent)
        ]

    def arrive(self) -> None:
        self._row = 0

    def frame(self, title: str) -> Frame:
        listing = views.Listing(
            ("",), self.items(), lambda item: item[:1], tone=lambda item: item[1]
        )
        return Frame(
            title, "{down} and {up} scroll; {back} goes back.", listing=listing, row=self.row
        )

    @on("accept", "Go back", "back")
    def close(self) -> None:
        self.app.go_back()


class Help(Page):
    name = "help"
    about = "the keys of this screen"
    needs_session = False
    indent = " " * 12

    def _keys(self, screen: Screen) -> list[Piece]:
        keyed_actions = [action for action in screen.actions_on_offer() if action.keys]
        return [
            (f"{' '.join(map(self.app.press_of, action.keys)):<11} {action.text}", "")
            for action in keyed_actions
        ]

    def paragraphs(self) -> list[Piece]:
        app = self.app
        before = app.pages[app.trail[-1] if app.trail else "start"]
        pages = [page for page in app.pages.values() if page.name in app.keys and page.in_sight]
        pages = [page for page in pages if app.work or not page.needs_session]
        return [
            (f"{before.name.capitalize()}: {before.about}", "strong"),
            *self._keys(before),
            ("", ""),
            ("Everywhere", "strong"),
            *self._keys(app.everywhere),
            ("", ""),
            ("Screens", "strong"),
            *(
                (f"{app.press_of(page.name):<11} {page.name.capitalize()}: {page.about}", "")
                for page in pages
            ),
        ]

    def draw(self) -> Frame:
        return self.frame("Keys")

    @on("help", "Close the help")
    def again(self) -> None:
        self.app.go_back()


class Notes(Page):
    name = "notes"
    about = "every problem, and all that was skipped or inferred"
    slow = True

    def paragraphs(self) -> list[Piece]:
        def make() -> list[Piece]:
            problems = [(f"! {problem}", "bad") for problem in self.work.problems()]
            saved = f"The project is {self.work.project_file}."
            return [*problems, *((note, "") for note in self.work.notes()), (saved, "faint")]

        return self.cached(make)

    def draw(self) -> Frame:
        return self.frame("Notes")
