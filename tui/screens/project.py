"""Step 1: what was found, what is wrong with it, and the sheet of ranks, roles and contents."""

from collections import Counter
from functools import partial

from engine import edits, views
from tui.dialogs import Checklist, Dialog, Picker
from tui.look import Piece
from tui.screens.base import AblationScreen, Frame, on
from tui.screens.grouping import Grouping
from tui.screens.loading import Loading

AUTOMATIC = "(automatic)"
CONTENT = "With its unit: like 380000 ppm, 38 wt% or 11.9 wt% oxide."


class Project(AblationScreen, Loading, Grouping):
    name = "project"
    about = "what was found; internal standard, calibration, ranks and contents"

    def items(self) -> list[views.Ablation]:
        return self.results.ablations

    @property
    def field(self) -> str:
        return self.among("field", list(views.FIELDS))

    def draw(self) -> Frame:
        work, problems = self.work, self.work.problems()
        lines = [(f"! {problem}", "bad") for problem in problems]
        if views.has_rasters(work.project):
            lines.append((f"{self.app.press_of('maps')} shows the maps.", ""))
        elif views.maps_in_sight(self.results):
            offer = f"These files look like the lines of a raster: {self.app.press_of('maps')}"
            lines.insert(0, (f"{offer} makes a map of them.", "warn"))
        if self.app.is_live and not self.items():
            return Frame(
                str(work.session.root), "Analyses show here as the instrument finishes them."
            )
        if not self.items():
            lines += [(note, "faint") for note in work.session.notes]
            if self._has_only_maps():
                hint = "{accept} shows the maps; {files} changes how files are read."
                idle = "type", "move_up", "fill", "left", "inspect"
                return Frame("Every file is a line of a map", hint, lines=lines, idle=idle)
            return Frame(
                str(work.session.root),
                "{start} opens another folder; {files} changes how files are read.",
                lines=lines,
            )
        order = {
            "time": "order by time",
            "rank": "order by rank",
            "": (
                f"order unknown, so no drift correction: reorder, or {self.app.press_of('sort')} if"
                " it is as listed"
            ),
        }
        calibration = ", ".join(self.results.layout.calibrants) or "nothing yet"
        if work.project.calibration:
            calibration += " (by file)"
        internal = views.internal_standards_text(self.results)
        basis = f"Internal standard {internal} · calibration on {calibration}"
        ratios = views.ratios_text(self.results)
        if only_ages := views.gives_only_ages(self.results):
            basis = ratios
        elif ratios:
            ways = f"{self.app.press_of('ratios')} shows the standards"
            if self.app.pages["ages"].in_sight:
                ways += f", {self.app.press_of('ages')} the ages"
            lines.insert(0, (f"{ratios}: {ways}.", ""))
        lines.insert(0, (f"{basis} · {order[self.results.order.axis]}", ""))
        lines += self._missing() if not problems else []
        if proposed := views.proposal(self.results):
            doubt = ", or a sibling of it" if proposed.is_guess else ""
            offer = f"Press {self.app.press_of('proposal')} to use what the signals look like"
            lines.insert(1, (f"{offer}: {views.proposal_text(proposed)}{doubt}.", "warn"))
        if offer := self.grouping_offer():
            lines.append((offer, ""))
        if notes := [*work.alerts, *work.file_notes, *work.remarks]:
            count = f"{views.counted(len(notes), 'note')} (press {self.app.press_of('notes')})"
            lines.append(
                (f"{count}: {notes[0]}", "warn" if work.alerts or work.file_notes else "faint")
            )
        hint = (
            "{accept} goes on · {internal_standard} internal standard · {calibration} calibration"
        )
        if only_ages:
            hint = "{accept} goes on · {ages} ages · {ratios} standard · {quality} checks"
        hint += " · {overview} overview"
        return Frame(
            views.contents_text(self.results),
            "{accept} helps with the first problem." if problems else hint,
            aside=(f"method {self.results.options.method}", "faint"),
            listing=views.sheet_listing(self.results),
            row=self.row,
            column=list(views.FIELDS).index(self.field) + 1,
            lines=lines,
        )

    def _has_only_maps(self) -> bool:
        return not self.items() and views.has_rasters(self.work.project)

    def _missing(self) -> list[Piece]:
        """The materials that are known, the files that are left out, and what to fill in."""
        key, lines = self.app.press_of, []
        if materials := views.materials_text(self.results):
            lines.append((f"Materials: {materials}", ""))
        if warnings := self.work.unread():
            lines.append((warnings[0], "warn"))
            lines.append((f"{warnings[-1]} {key('files')} lists the files.", "warn"))
        if gap := views.first_gap(self.results):
            if gap.field == "is_value":
                how = f"{key('type')} types it, {key('fill')} fills down"
            elif self.results.standards:
                how = f"{key('calibration')} chooses what calibrates"
            else:
                how = f"{key('type')} gives a row its material"
            lines.append((f"{gap.text}: {how}.", "warn"))
        return lines

    def begin(self) -> None:
        """On first opening, the cursor starts on what is missing."""
        if not self.recall("analysis") and (gap := views.first_gap(self.results)):
            self.visit(gap.ablation)
            self.work.look(field=gap.field)

    @on("accept", "Confirm the project and go on", "go on")
    def accept(self) -> None:
        work = self.work
        if work.bad_files() and not self.items():
            self.app.go("files")
        elif files := work.bad_files():
            aside = work.project.reading.set_aside
            note = "The rest go on without them. Undo, or the list of files, brings them back."
            self.app.ask(
                Checklist(
                    "Set aside these files?",
                    files,
                    files,
                    lambda chosen: work.set(set_aside=(*aside, *chosen)),
                    note,
                )
            )
        elif not self.items():
            self.app.go("maps" if self._has_only_maps() else "start")
        elif work.problems(calibrated=False) or (
            work.problems() and len(work.session.analyses) == 1
        ):
            self.app.go("run")
        elif work.problems():
            self.choose_calibration()
        else:
            edits.confirm(work, "project")
            self.app.go_on()

    @on(
        "type", "Change the cell: rank, role, material, sample, content, internal standard…", "edit"
    )
    def edit(self) -> None:
        ablation, field = self.item, self.field
        title, now = (
            f"{field} of {ablation.label}",
            views.sheet_cells(self.results, ablation)[field],
        )
        change = partial(edits.set_cell, self.work, ablation, field)
        if choices := views.field_choices(self.results, field):
            self.app.ask(
                Picker(
                    title,
                    [*choices, AUTOMATIC],
                    lambda text: change("" if text == AUTOMATIC else text),
                    now,
                )
            )
        else:
            if field == "is_value":
                title = f"Content of {ablation.internal_standard} in {ablation.label}"
            note = CONTENT if field == "is_value" else "Empty makes it automatic."
            self.app.ask(Dialog(title, change, now, note))

    @on("move_up move_down", "Move this analysis earlier or later in the run", "reorder")
    def move(self, step: int) -> None:
        ablation = self.item
        self.visit(ablation)
        edits.move_row(self.work, ablation, step)

    @on("fill", "Copy the cell to the rows below of the same role", "fill down")
    def fill(self) -> None:
        self.app.say(
            f"Copied to {views.counted(edits.fill_down(self.work, self.item, self.field), 'row')}."
        )

    @on("left right", "Go to the previous or next column", "column")
    def column(self, step: int) -> None:
        self.turn("field", list(views.FIELDS), step)

    @on("table", "Load a table: a sheet, reference values, names, a laser log…", "load")
    def load(self) -> None:
        self.app.ask(
            Picker("Load which kind of table?", list(views.TABLES.items()), self.browse_for)
        )

    @on("inspect", "Show how this file was read", "file")
    def preview(self) -> None:
        files = views.files_listing(self.work).items
        self.work.look(files_row=str(files.index(self.item.trace.file) if self.items() else 0))
        self.app.go("files")

    @on("auto", "Make the cell automatic again")
    def clear(self) -> None:
        edits.set_cell(self.work, self.item, self.field, "")

    @on("sort", "Take the order of the list as the ranks")
    def rank(self) -> None:
        edits.rank_as_listed(self.work)

    @on("internal_standard", "Choose the internal standard")
    def choose_internal_standard(self) -> None:
        analytes, now = self.results.analytes, self.results.internal_standard
        self.app.ask(
            Picker(
                "Internal standard",
                analytes,
                lambda name: self.work.set(internal_standard=name),
                now,
            )
        )

    @on("calibration", "Choose the materials that calibrate, or a calibration file")
    def choose_calibration(self) -> None:
        layout, ablation_counts = self.results.layout, Counter(a.material for a in self.items())
        names = sorted(layout.library.materials, key=lambda name: -ablation_counts[name])
        options = [
            (
                name,
                views.counted(ablation_counts[name], "ablation") if ablation_counts[name] else "",
            )
            for name in names
        ]
        ticked = () if self.work.project.calibration else layout.calibrants
        note = "Other known materials become checks."
        materials = Checklist(
            "Calibrate on", options, ticked, lambda chosen: self.work.set(standards=chosen), note
        )
        ways = {
            "Reference materials": partial(self.app.ask, materials),
            "elementR's calibration file": partial(self.browse_for, "calibration"),
        }
        self.app.ask(Picker("Calibrate with", list(ways), lambda way: ways[way]()))

    @on("proposal", "Use the glasses that were recognised by their signals")
    def use_proposal(self) -> None:
        if not (proposed := views.proposal(self.results)):
            self.app.say("No glasses are proposed.")
            return
        self.work.set(materials=proposed.patterns)
        self.app.say(f"Using {views.proposal_text(proposed)}.")

    @on("mode_all", "Choose the method: ablatio, elementr, lasertram or latools")
    def choose_method(self) -> None:
        methods, now = views.METHODS, self.results.options.method
        self.app.ask(Picker("Method", list(methods), lambda name: self.work.set(method=name), now))

    @on("", "Give one content of the internal standard for all unknowns")
    def set_content(self) -> None:
        title = f"Content of {self.results.internal_standard} in all unknowns"
        self.app.ask(Dialog(title, partial(edits.set_content, self.work), "", CONTENT))
