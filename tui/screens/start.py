"""Where to begin: a folder, a recent project, or an example."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from engine import copy_example, views
from tui.dialogs import Browser
from tui.screens.base import Frame, LooseList, on

Way = tuple[str, str, Callable[[], None]]


class Start(LooseList):
    name = "start"
    about = "open a session, a recent project or an example"
    needs_session = False

    def items(self) -> list[Way]:
        return [
            ("Open", "a folder or a file, with its saved project if it has one", self.browse),
            *(("Recent", _place(file), partial(self._open, file)) for file in views.recent()),
            *(
                ("Example", f"{name}: {about}", partial(self._example, name))
                for name, about in views.EXAMPLES.items()
            ),
            ("New", "start a folder afresh; its old project is kept aside", self.browse_afresh),
            ("Study", "a folder of sessions, to review each and pool them", self.browse_study),
        ]

    def draw(self) -> Frame:
        return Frame(
            "From raw LA-ICP-MS signals to concentrations",
            "Choose with {down} and {up}, then press {accept}.",
            listing=views.Listing(("", ""), self.items(), lambda way: way[:2], prose=True),
            row=self.row,
        )

    @on("accept", "Open the chosen session", "open")
    def choose(self) -> None:
        self.item[2]()

    @on("", "Open a folder, a file or a project")
    def browse(self) -> None:
        self.app.ask(Browser("Open", Path.cwd(), self._open, folders=True))

    @on("new", "Start a new project on a folder or a file", "new")
    def browse_afresh(self) -> None:
        self.app.ask(
            Browser("New project", Path.cwd(), partial(self._open, fresh=True), folders=True)
        )

    @on("", "Open a folder of sessions as a study")
    def browse_study(self) -> None:
        def open_study(path: Path) -> None:
            self.app.unless_unsaved(lambda: self.app.open(path, {}, is_study=True))

        self.app.ask(Browser("Open a study", Path.cwd(), open_study, folders=True))

    def _open(self, path: Path, fresh: bool = False) -> None:
        self.app.unless_unsaved(lambda: self.app.open(path, {"fresh": True} if fresh else {}))

    def _example(self, name: str) -> None:
        self._open(copy_example(name))


def _place(file: Path) -> str:
    return str(file.parent if file.name == "ablatio.json" else file)
