"""The actions that work on every screen."""

from pathlib import Path

from tui.dialogs import Dialog
from tui.screens.base import Screen, on


class Everywhere(Screen):
    name = "everywhere"
    about = "Everywhere"

    @on("undo redo", "Undo or redo a decision")
    def undo(self, step: int) -> None:
        what, verb = (self.work.undo(), "undo") if step < 0 else (self.work.redo(), "redo")
        if what:
            self.app.go(self.seen("screen", "project"), arrive=False)
        self.app.say(f"{verb.capitalize()}ne: {what}." if what else f"There is nothing to {verb}.")

    @on("back", "Go back to the screen before")
    def back(self) -> None:
        self.app.go_back()

    @on("palette", "Find any command by name")
    def palette(self) -> None:
        from tui.palette import palette

        self.app.ask(palette(self.app))

    @on("", "Save the project elsewhere")
    def save_elsewhere(self) -> None:
        def save(text: str) -> None:
            path = Path(text).expanduser().resolve()
            self.work.keep_saved(path if path.suffix == ".json" else path / "ablatio.json")
            self.app.say(f"The project is now saved as {self.work.project_file}.")

        note = "A folder or a .json file. Open that file later to go on from there."
        self.app.ask(
            Dialog(
                "Save the project as", save, str(Path.home() / self.work.session.root.name), note
            )
        )

    @on("quit", "Quit; every decision is saved")
    def quit(self) -> None:
        self.app.unless_unsaved(self.app.exit)
