"""Write the tables, and say what has not been looked at."""

from pathlib import Path

from engine import convert, views
from tui.dialogs import Browser, Checklist, Dialog, Picker
from tui.jobs import Job
from tui.screens.base import Frame, Screen, on


class Export(Screen):
    name = "export"
    about = "write the tables"
    slow = True

    @property
    def folder(self) -> Path:
        return self.app.out or self.work.session.root / "Results"

    def _waiting(self) -> str:
        labels = [ablation.label for ablation in self.results.ablations if not ablation.accepted]
        return f"Not yet accepted ({len(labels)}): {views.listed(labels, 8)}." if labels else ""

    def draw(self) -> Frame:
        what = {
            "full": "every table, with elementR's set",
            "summary": "results, analyses and the project",
        }
        lines = [
            ("", ""),
            (f"To      {self.folder}", ""),
            (f"What    {what.get(self.app.export, self.app.export)}", ""),
            (f"Format  {self.work.project.display.export_format}", ""),
            (f"Traces  {', '.join(self.work.project.display.export_traces) or 'none besides'}", ""),
            ("", ""),
            (
                self._waiting() or "✓ All windows are accepted.",
                "warn" if self._waiting() else "good",
            ),
            *((f"! {problem}", "bad") for problem in self.work.problems()),
            *((caution, "faint") for caution in views.cautions(self.results)),
        ]
        return Frame("Export", "{accept} writes the tables.", lines=lines)

    @on("accept", "Export the tables", "export")
    def export(self) -> None:
        def done(folder: Path) -> None:
            waiting = self._waiting()
            self.app.say(f"Exported to {folder}. {waiting}", "warn" if waiting else "good")

        self.app.start(
            Job("Exporting", lambda p: self.work.export(self.folder, self.app.export, p), done)
        )

    @on("type", "Type the folder to export to", "folder")
    def choose_folder(self) -> None:
        def then(text: str) -> None:
            self.app.out = self.work.session.root / Path(text).expanduser() if text else None

        self.app.ask(
            Dialog(
                "Export to", then, str(self.folder), "A new or empty folder, or an earlier export."
            )
        )

    @on("mode", "Choose the format: CSV, TSV, xlsx or ods", "format")
    def choose_format(self) -> None:
        now = self.work.project.display.export_format
        self.app.ask(
            Picker(
                "Format",
                ("csv", "tsv", "xlsx", "ods"),
                lambda text: self.work.set(export_format=text),
                now,
            )
        )

    @on("analytes", "Choose the stages at which traces are exported", "traces")
    def choose_traces(self) -> None:
        now = self.work.project.display.export_traces
        self.app.ask(
            Checklist("Export traces", views.STAGES, now, lambda s: self.work.set(export_traces=s))
        )

    @on("", "Convert an exported table between mass and molar ratios")
    def convert(self) -> None:
        def choose_unit(path: Path) -> None:
            units = [name for name, unit in views.UNITS.items() if unit.kind != "content"]
            self.app.ask(
                Picker(
                    "Convert to", units, lambda unit: self.app.say(f"Wrote {convert(path, unit)}.")
                )
            )

        self.app.ask(Browser("Table to convert", self.work.session.root, choose_unit))

    @on("view", "Switch between every table and the summary", "full/summary")
    def switch(self) -> None:
        self.app.export = "summary" if self.app.export == "full" else "full"
