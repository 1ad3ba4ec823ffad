"""A study's sessions and their state. The screen exists only while a study is open."""

from collections.abc import Sequence
from pathlib import Path

from engine import Workspace, edits, reduce_study, views
from tui.dialogs import Browser
from tui.flags import Flags
from tui.jobs import Job, Progress
from tui.look import Piece
from tui.screens.base import Frame, LooseList, ScreenHost, on

_NOTE_ROWS = 6  # under the list; a long study's notes must leave it room


class Study(LooseList):
    name = "study"
    about = "the list of the study's sessions"
    needs_session = False

    def __init__(self, app: ScreenHost, folder: Path, flags: Flags, progress: Progress) -> None:
        """It reads every session, so make it in a worker."""
        super().__init__(app)
        self.study, self.out = edits.find_study(folder, flags), app.out
        self.states = edits.states_of(self.study, progress)
        self.notes = list(self.study.notes)
        self._entered = ""

    def items(self) -> Sequence[edits.Member]:
        return self.study.members

    def draw(self) -> Frame:
        def cells(member: edits.Member) -> tuple[str, ...]:
            state = self.states[member.name]
            return member.name, str(state.ablations or ""), state.text

        def tone(member: edits.Member) -> str:
            state = self.states[member.name]
            return "warn" if state.problem or state.queued else ""

        problem = self.states[self.item.name].problem
        lines: list[Piece] = [(problem, "bad")] if problem else []
        done = sum(state.text == "done" for state in self.states.values())
        columns = "session", "ablations", "state"
        return Frame(
            f"The sessions of {self.study.folder.name}",
            "{accept} opens a session, and {start} returns here. {export} pools them all.",
            (f"{done} of {views.counted(len(self.states), 'session')} done", "faint"),
            listing=views.Listing(columns, self.items(), cells, (1,), tone, prose=True),
            row=self.row,
            lines=[*lines, *((note, "") for note in self.notes)],
            line_count=_NOTE_ROWS,
        )

    @on("accept", "Open this session", "open")
    def enter(self) -> None:
        member = self.item
        # The app saves what it is given, so the study's flags must not reach a saved project.
        flags = {} if member.has_project else self.study.settings

        def opened(progress: Progress) -> Workspace:
            work = edits.open_member(member, flags, autosave=True, progress=progress)
            self._entered = member.name
            return work

        self.app.load(f"Reading {member.name}", opened)

    def come_back(self) -> None:
        """Leave the session, with its state as it is now."""
        work = self.app.work

        def show(state: edits.State | None) -> None:
            if state and self._entered:
                self.states[self._entered] = state
                self.study.mark_saved(self._entered)
            self.app.close_session()

        look = Job("Looking", lambda _: work and edits.state_of(work), show)
        self.app.unless_unsaved(lambda: self.app.start(look))

    @on("export", "Reduce every session and pool the tables", "export")
    def export(self) -> None:
        def pool(progress: Progress) -> edits.Pooled:
            folder, settings = self.study.folder, self.study.settings
            return reduce_study(folder, self.out, self.app.export, progress=progress, **settings)

        def report(pooled: edits.Pooled) -> None:
            self.notes = pooled.notes
            self.states |= {n: edits.State("failed", problem=p) for n, p in pooled.failed.items()}
            failed = (
                f" Failed, and left out: {views.listed(pooled.failed)}." if pooled.failed else ""
            )
            self.app.say(f"Wrote {pooled.folder}.{failed}", "warn" if failed else "good")

        self.app.start(Job("Reducing the sessions", pool, report))

    @on("table", "Choose the table of specimens for the export", "specimens")
    def choose_specimens(self) -> None:
        def use(path: Path) -> None:
            self.study.settings["specimens"] = path
            self.notes = [f"The export will join {path.name}."]

        self.app.ask(Browser("The table of specimens", self.study.folder, use))

    @on("mode", "Open the whole folder as one session instead", "as one session")
    def as_one_session(self) -> None:
        self.app.open(self.study.folder, self.study.given, is_study=False)
