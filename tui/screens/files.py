"""Each file as it was read, and the user's word where that is wrong."""

from collections.abc import Sequence
from pathlib import Path

from engine import edits, views
from tui.dialogs import Browser, Picker
from tui.look import Piece
from tui.screens.base import Frame, ListScreen, on
from tui.screens.settings import ask_for


class Files(ListScreen):
    name = "files"
    about = "how each file was read; separator, decimal mark, times and dates"

    def items(self) -> Sequence[str]:
        return views.files_listing(self.work).items

    def draw(self) -> Frame:
        outcome = self.work.scanner.outcomes.get(self.item) if self.items() else None
        lines: list[Piece] = [(str(outcome.error), "warn")] if outcome and outcome.error else []
        charts = []
        if outcome and (recording := outcome.recording):
            first = recording.analyses[0]
            dated = next(
                (a.acquired for a in self.work.session.analyses if a.file == first.file), None
            )
            lines = [(text, "") for text in views.how_read(recording)]
            lines.append((f"{views.sweeps_text(first)}; {dated or 'no date'}", ""))
            lines.append(
                (f"! {'; '.join(recording.warnings)}" if recording.warnings else "", "warn")
            )
            charts = [views.file_chart(first)]
        return Frame(
            "Files",
            "{mode} overrules how files are read; {exclude} sets this one aside.",
            charts=charts,
            listing=views.files_listing(self.work),
            row=self.row,
            lines=lines,
            line_count=4 if charts else 0,
        )

    @on(
        "mode",
        "Overrule separator, decimal mark, time unit, sweep or dwell times, or dates",
        "overrule",
    )
    def overrule(self) -> None:
        every = views.settings_listing(self.results).items
        reading = {setting.name: setting for setting in every if setting.group == "reading"}
        options = [(name, setting.text) for name, setting in reading.items()]
        self.app.ask(
            Picker("How files are read", options, lambda name: ask_for(self, reading[name]))
        )

    @on("exclude", "Set this file aside, or read it again", "set aside")
    def set_aside(self) -> None:
        self.work.set(set_aside=sorted({*self.work.project.reading.set_aside} ^ {self.item}))

    @on("table", "Read files by one of latools' format descriptions", "description")
    def describe(self) -> None:
        def load(path: Path) -> None:
            self.work.set(description=edits.read_description(path))

        self.app.ask(Browser("Format description (JSON)", self.work.session.root, load))

    @on("auto", "Recognise formats without a description")
    def undescribe(self) -> None:
        self.work.set(description="")

    @on("accept", "Return to the project", "back")
    def close(self) -> None:
        self.app.go("project")
