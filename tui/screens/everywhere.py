"""The actions that work on every screen."""

from pathlib import Path

from engine import AblatioError, edits, views
from tui.dialogs import Dialog, typed_path
from tui.jobs import Job
from tui.screens.base import Action, after, on
from tui.screens.finding import Finding

_WITHOUT_SESSION = {"back", "picture", "palette", "quit", "find", "find_next"}


class Everywhere(Finding):
    name = "everywhere"
    about = "Everywhere"

    def actions_on_offer(self) -> list[Action]:
        every = super().actions_on_offer()
        return [a for a in every if self.app.work or _WITHOUT_SESSION.intersection(a.keys)]

    @on("undo redo", "Undo or redo a decision")
    def undo(self, step: int) -> None:
        what, verb = (self.work.undo(), "undo") if step < 0 else (self.work.redo(), "redo")
        if what:
            self.app.go(self.recall("screen", "project"), arrive=False)
        self.app.say(f"{verb.capitalize()}ne: {what}." if what else f"There is nothing to {verb}.")

    @on("back", "Go back to the screen before")
    def back(self) -> None:
        self.app.go_back()

    @on("doubtful", "Go to the next doubtful ablation, the worst first")
    def next_doubtful(self) -> None:
        def go(queue: list[views.Ablation]) -> None:
            tracing = self.app.page.name in ("standards", "samples")
            here = self.current(self.results.ablations) if tracing else None
            # From a spot that was met by chance, the queue starts at its head.
            is_skipping = here and self.recall("queue") == "session"
            if following := next(after(queue, here if is_skipping else None), None):
                self.show_trace(following)
            else:
                self.app.say("No other ablation is in doubt.")

        results = self.results
        self.app.start(Job("Looking", lambda progress: views.waiting(results), go))

    @on("watch", "Switch live mode on or off: take files in as they are written")
    def watch(self) -> None:
        self.app.toggle_live(self.work)

    @on("picture", "Save the plot on screen as a figure")
    def picture(self) -> None:
        frame = self.app.page.draw()
        if frame.picture:
            key = self.app.press_of("export")
            self.app.say(f"{key} exports the maps, with a figure of every analyte.", "warn")
            return
        if not (charts := frame.charts):
            raise AblatioError("this screen has no plot to save")
        save = Job(
            "Drawing",
            lambda _: edits.write_picture(self.app.work, charts),
            lambda p: self.app.say(f"Saved {p}."),
        )
        self.app.start(save)

    @on("palette", "Find any command by name")
    def palette(self) -> None:
        from tui.screens.palette import palette

        self.app.ask(palette(self.app))

    @on("", "Save the project elsewhere")
    def save_elsewhere(self) -> None:
        def save(text: str) -> None:
            path = typed_path(text).resolve()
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
