"""Write tables, figures, the report, the workbook and the bundle."""

from collections.abc import Callable, Sequence
from pathlib import Path

from engine import convert, views, write_bundle, write_figures, write_report, write_workbook
from tui.dialogs import Browser, Checklist, Dialog, Picker, typed_path
from tui.jobs import Job, Progress
from tui.screens.base import Frame, LooseList, on
from tui.screens.settings import ask_for

Product = tuple[str, str, Callable[[], None]]


class Export(LooseList):
    name = "export"
    about = "write tables, figures, a report, a workbook or a bundle"
    slow = True
    _cautions: Sequence[str] = ()

    def prepare(self, progress: Progress) -> None:
        super().prepare(progress)
        self._cautions = list(views.cautions(self.results))

    def arrive(self) -> None:
        self.select(0)

    @property
    def folder(self) -> Path:
        return self.app.out or self.work.session.root / "Results"

    @property
    def _only_maps(self) -> bool:
        return bool(self.work.maps()) and not self.results.ablations

    def _waiting(self) -> str:
        labels = [ablation.label for ablation in self.results.ablations if not ablation.is_decided]
        return f"Not yet accepted ({len(labels)}): {views.listed(labels, 6)}." if labels else ""

    def items(self) -> list[Product]:
        display = self.work.project.display
        what = (
            "results and analyses" if self.app.export == "summary" else "all, with elementR's set"
        )
        if self._only_maps:
            is_full = self.app.export == "full"
            what = "TIFFs and figures of the maps, and their matrices" if is_full else "the maps"
        elif self.work.maps():
            what += " and the maps"
        traces = f", traces ({', '.join(display.export_traces)})" if display.export_traces else ""
        products: list[Product] = [
            ("Tables", f"{what}{traces}, as {display.export_format}", self.tables),
            (
                "Workbook",
                "results, uncertainties, limits, quality and settings in one file",
                self.workbook,
            ),
            ("Report", "a PDF to read in two minutes, with a methods paragraph", self.report),
            (
                "Figures",
                f"of the kinds, analyses and analytes that you choose, as {display.image}",
                self.figures,
            ),
            (
                "Bundle",
                "raw data, project and results in one zip that reproduces them",
                self.bundle,
            ),
        ]
        return [p for p in products if not (self._only_maps and p[0] == "Figures")]

    def draw(self) -> Frame:
        waiting = self._waiting()
        windows = (waiting, "warn") if waiting else ("✓ All windows in use are accepted.", "good")
        lines = [
            (f"Tables go to {self.folder}", ""),
            *([] if self._only_maps else [windows]),
            *((f"! {problem}", "bad") for problem in self.work.problems()),
            *((caution, "faint") for caution in self._cautions),
        ]
        listing = views.Listing(("", ""), self.items(), lambda product: product[:2], prose=True)
        return Frame(
            "Export",
            "{accept} writes the chosen one.",
            listing=listing,
            row=self.row,
            lines=lines,
            idle=("analytes",) if self._only_maps else (),
        )

    def _write(self, work: Callable[[Progress], object]) -> None:
        def done(place: object) -> None:
            # `reduce` refuses a session with a problem, so its tables must not pass for sound.
            if problems := self.work.map_problems() if self._only_maps else self.work.problems():
                self.app.say(f"Exported {place}, but with a problem: {problems[0]}", "bad")
            else:
                waiting = self._waiting()
                self.app.say(f"Exported {place}. {waiting}", "warn" if waiting else "good")

        self.app.start(Job("Exporting", work, done))

    @on("accept", "Write the chosen product", "export")
    def accept(self) -> None:
        self.item[2]()

    @on("", "Export the tables")
    def tables(self) -> None:
        self._write(lambda progress: self.work.export(self.folder, self.app.export, progress))

    @on("", "Write the workbook")
    def workbook(self) -> None:
        self._write(lambda _: write_workbook(self.work))

    @on("", "Write the PDF report and the methods paragraph")
    def report(self) -> None:
        self._write(lambda _: write_report(self.work))

    @on("", "Write a bundle that reproduces the results")
    def bundle(self) -> None:
        def then(names: list[str]) -> None:
            whole = len(names) == len(self.results.analytes)
            self._write(lambda _: write_bundle(self.work, None, None if whole else names))

        every, note = self.results.analytes, "With all, the raw files go in as they are."
        self.app.ask(Checklist("Analytes to bundle", every, every, then, note))

    @on("", "Save figures of chosen analyses and analytes")
    def figures(self) -> None:
        results, note = self.results, "With none ticked, all."
        questions = [
            ("Kinds of figure", views.figure_kinds(self.results), ["trace"]),
            ("Analyses", list(dict.fromkeys(a.analysis for a in results.ablations)), []),
            ("Analytes", list(results.analytes), []),
        ]

        def save(answers: list[list[str]], progress: Progress) -> str:
            kinds, analyses, analytes = answers
            saved = write_figures(
                self.work,
                None,
                kinds,
                analyses,
                analytes,
                self.among("stage", views.STAGES),
                progress,
            )
            return views.counted(len(saved), "figure") + (f" to {saved[0].parent}" if saved else "")

        def ask(answers: list[list[str]]) -> None:
            if len(answers) == len(questions):
                self._write(lambda progress: save(answers, progress))
            else:
                self.app.ask(
                    Checklist(*questions[len(answers)], lambda new: ask([*answers, new]), note)
                )

        ask([])

    @on("type", "Type the folder that tables go to", "folder")
    def choose_folder(self) -> None:
        def then(text: str) -> None:
            self.app.out = self.work.session.root / typed_path(text) if text else None

        self.app.ask(
            Dialog(
                "Export to", then, str(self.folder), "A new or empty folder, or an earlier export."
            )
        )

    @on(
        "mode",
        "Choose the format of tables (CSV, TSV, xlsx, ods) or figures (PNG, SVG, PDF)",
        "format",
    )
    def choose_format(self) -> None:
        name = "image" if self.item[0] == "Figures" else "export_format"
        ask_for(self, next(s for s in views.settings_listing(self.results).items if s.name == name))

    @on("view", "Switch between every table and the summary", "full/summary")
    def switch(self) -> None:
        self.app.export = "summary" if self.app.export == "full" else "full"

    @on("", "Add 2 SE and 2 SD of the sweeps to the tables, or take them out")
    def switch_2sd(self) -> None:
        wanted = not self.work.project.display.export_2sd
        self.work.set(export_2sd=wanted)
        self.app.say(f"The tables {'get' if wanted else 'have no'} columns of 2 SE and 2 SD.")

    @on("analytes", "Choose the stages at which traces are exported", "traces")
    def choose_traces(self) -> None:
        now = self.work.project.display.export_traces
        self.app.ask(
            Checklist("Export traces", views.STAGES, now, lambda s: self.work.set(export_traces=s))
        )

    @on("", "Convert an exported table between mass and molar ratios")
    def convert(self) -> None:
        def choose_unit(path: Path) -> None:
            units = [name for name, unit in views.UNITS.items() if unit.is_ratio]
            self.app.ask(
                Picker("Convert to", units, lambda u: self.app.say(f"Wrote {convert(path, u)}."))
            )

        self.app.ask(Browser("Table to convert", self.work.session.root, choose_unit))
