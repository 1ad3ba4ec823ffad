"""An open session: its raw data, its project, and the results of the two."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from engine.errors import AblatioError
from engine.file_names import readable
from engine.memo import Memo
from engine.project import home, store
from engine.project.choices import own_choice, with_choices
from engine.project.decisions import Choice, Key, Project
from engine.project.history import History
from engine.project.profiles import blank_project
from engine.project.settings import with_fields
from engine.readers.folder import Progress, Scanner
from engine.results.filter_units import left_in_counts, with_units_pinned
from engine.results.following import following
from engine.results.results import Results
from engine.review import notes, problems
from engine.session import Analysis, Session
from engine.workspace.checked_settings import with_checked_settings
from engine.workspace.continuity import changes_meaning, keeping_meaning
from engine.workspace.outputs import Outputs
from engine.workspace.recording import with_basis_recorded
from engine.workspace.renaming import new_names, renamed

if TYPE_CHECKING:
    from engine.project.autosave import Autosave

_WINDOWS = {"blank", "signal", "exclude"}


class Workspace(Outputs):
    """Make one with `open_session`. A change that is refused leaves it as it was."""

    def __init__(self, scanner: Scanner, session: Session, project: Project, file: Path) -> None:
        self.scanner, self.project_file = scanner, file
        self.results = Results(session, project, Memo())
        self.view = dict(project.view)
        self.remarks: list[str] = []  # on the project file and the tables that were loaded
        self.alerts: list[str] = []  # those remarks that the user must not miss
        self.read_only = ""  # why, if it is
        self.unusable: dict[str, AblatioError] = {}  # tables in the folder that failed to load
        self.tables: dict[str, Path] = {}  # those that were given or found, by kind
        self.history = History()
        self._autosave: Autosave | None = None
        self._opening = False
        self._filter_warnings: list[str] = []

    @property
    def project(self) -> Project:
        return self.results.project

    @property
    def session(self) -> Session:
        return self.results.session

    def problems(self, calibrated: bool = True) -> list[AblatioError]:
        """What must be settled before the results can be trusted."""
        unusable = [
            error for name, error in self.unusable.items() if name in self.session.companions
        ]
        return unusable + problems.problems(self.results, calibrated)

    def bad_files(self) -> list[str]:
        """The files whose problems go away if they are set aside."""
        known = {*self.unusable, *(problem.file for problem in self.session.problems)}
        return list(dict.fromkeys(p.file for p in self.problems() if p.file in known))

    def unread(self) -> list[str]:
        """Warnings of the files that are left out while the others go on."""
        return problems.unread(self.session)

    @property
    def file_notes(self) -> list[str]:
        """A list of names is no raw file, but once loaded it was not skipped either."""
        used = tuple(f"Skipped {readable(path.name)}:" for path in self.tables.values())
        return [note for note in self.session.notes if not note.startswith(used)]

    def notes(self, results: bool = True, brief: bool = False) -> list[str]:
        """What was skipped and inferred; with `results`, also why any of them is flagged.

        With `brief`, long lists of names give way to counts, so that all of it fits a screen.
        """
        cautions = notes.cautions(self.results, brief) if results else ()
        return [
            *self.alerts,
            *self.remarks,
            *self.file_notes,
            *notes.inferences(self.results, brief),
            *cautions,
            *self.unread(),
        ]

    def set(self, **settings: object) -> None:
        """Change settings by name, as in `work.set(method="latools", drift="off")`."""
        project, remarks = with_checked_settings(self.results, settings)
        self.remarks += remarks
        if project.maps != self.project.maps:
            from engine.maps.marks import check_marks, with_thresholds_pinned
            from engine.maps.rasters import maps_of

            # A setting that gives no map is refused too.
            maps = maps_of(self.preview(project))
            check_marks(maps, project.maps)
            project = replace(project, maps=with_thresholds_pinned(maps, project.maps))
        self.apply(project, "set " + ", ".join(settings))

    def change(
        self, ablations: Key | Iterable[Key], burst: object = None, **fields: object
    ) -> None:
        """Set columns of the sheet, as in `work.change(("spot-1", 1), signal=(25, 55))`.

        None makes a field automatic again. Moving a window takes acceptance back.
        """
        changed = {}
        for key in _keys(ablations):
            ablation, choice = self.results.ablation(key), own_choice(self.project, key)
            if fields.keys() & _WINDOWS:
                choice = replace(choice, accepted=None)
            changed[key] = with_fields(choice, fields)
            problems.check_windows(ablation, changed[key])
        label = f"change {', '.join(fields)}"
        self.choose(changed, label, burst, check="rank" in fields)

    def accept(self, ablations: Key | Iterable[Key], accepted: bool = True) -> None:
        """Accept windows as they stand, which also holds them there; or take that back."""
        windows = {key: self.results.ablation(key).windows for key in _keys(ablations)}
        changed = {
            key: replace(own_choice(self.project, key), accepted=current if accepted else None)
            for key, current in windows.items()
        }
        self.choose(changed, "accept" if accepted else "take acceptance back")

    def choose(
        self, changed: dict[Key, Choice], label: str, burst: object = None, check: bool = False
    ) -> None:
        self.apply(with_choices(self.project, changed), label, burst, check)

    def apply(
        self, project: Project, label: str, burst: object = None, check: bool = False
    ) -> None:
        """Make this the project, as one step of undo."""
        if project == self.project:
            return
        if self.read_only:
            raise AblatioError(self.read_only, "Save it elsewhere to go on.")
        results = self.preview(project)
        if results.session is not self.session:  # a file that is set aside may free a name
            names = new_names(self.session, results.session)
            results = self.preview(renamed(project, names, results.session)) if names else results
        if check:
            problems.check_choices(results)
        if changes_meaning(self.results, results):
            results = self.preview(keeping_meaning(self.results, results))
        self.history.record(label, replace(self.project, view=dict(self.view)), burst)
        self.show(results)
        self.settle_filters()

    def settle_filters(self) -> None:
        """Pin each new filter to its unit, and warn of those that calibration left in counts."""
        if self._opening:
            return
        if (pinned := with_units_pinned(self.results)) is not self.project:
            self.show(self.preview(pinned))
        warnings = left_in_counts(self.results)
        others = [alert for alert in self.alerts if alert not in self._filter_warnings]
        self.alerts, self._filter_warnings = [*others, *warnings], warnings

    @contextmanager
    def still_opening(self) -> Iterator[None]:
        """Filters take their unit when this ends, not at each change within it.

        A threshold is meant in the unit that the results have once the session's tables have
        brought the standards and contents. In live mode, that may be many files later.
        """
        self._opening = True
        try:
            yield
        finally:
            self._opening = False
        self.settle_filters()

    def preview(self, project: Project) -> Results:
        """The results that another project would give. It raises if there can be none."""
        if results := following(self.results, project):
            return results
        session = self.session
        if project.reading != self.project.reading:
            session = self.scanner.scan(project.reading)
        results = Results(session, project, self.results.memo)
        results.validate()
        return results

    def show(self, results: Results) -> None:
        self.results = results
        if self._autosave:
            self._autosave.changed()

    def undo(self, back: bool = True) -> str:
        """Take back the last change, return to where it was made, and say what it was."""
        if not (steps := self.history.past if back else self.history.future):
            return ""
        label, project = steps[-1]
        results = self.preview(project)  # if this is refused, the step stays
        self.history.step(replace(self.project, view=dict(self.view)), back)
        self.view = dict(project.view)
        self.show(results)
        self.settle_filters()
        return label

    def redo(self) -> str:
        return self.undo(back=False)

    def look(self, **view: str) -> None:
        """Note where the user is, so that reopening returns there."""
        if not view.items() <= self.view.items():
            self.view = self.view | view
            self.show(self.results)

    def snapshot(self, folder: Path) -> Project:
        """The project to save in a folder, with the files and reference values that it used."""
        project = replace(with_basis_recorded(self.results), view=self.view)
        return store.placed(project, self.scanner.source, folder)

    def keep_saved(self, file: Path | None = None) -> None:
        """From now on, save after every change: to the project's own file, or to another."""
        from engine.project.autosave import Autosave

        path = file or self.project_file
        if file and store.exists(file) and file != self.project_file:
            raise AblatioError("a project is already there", "Choose another place.", file)
        if not self._autosave or path != self._autosave.path:
            try:
                if file:
                    file.parent.mkdir(parents=True, exist_ok=True)
                saver = Autosave(path, self.snapshot, self.history)
            except OSError as error:
                cause = f"the project cannot be saved here ({error.strerror})"
                raise AblatioError(cause, "Choose another place.", path.parent) from None
            self.close()
            self._autosave, self.project_file, self.read_only = saver, path, ""
        self._autosave.changed()
        self._autosave.flush()
        home.remember(path)

    @property
    def save_state(self) -> str:
        """ "saved", "saving", "read-only", or "not saved" with the cause."""
        saver = self._autosave
        if saver is None:
            return "read-only" if self.read_only else "not saved"
        if saver.error:
            return f"not saved: {saver.error}"
        return "saving" if saver.pending else "saved"

    def flush(self) -> None:
        if self._autosave:
            self._autosave.flush()

    def close(self) -> None:
        """Save what is pending, and let others open the project."""
        if self._autosave:
            self._autosave.close()
            self._autosave = None

    def export(
        self, out: Path | str | None = None, what: str = "full", progress: Progress | None = None
    ) -> Path:
        """Write the tables ("full" or "summary") to a folder, by default `Results`."""
        from engine.exports.export import export

        folder = Path(out).expanduser().resolve() if out else self.session.root / "Results"
        export(self.results, self.snapshot(folder), folder, what, progress)
        return folder

    def treat_as_lines(self) -> None:
        """Take the numbered files that are no standards for the lines of rasters."""
        from engine.maps.line_files import line_files_in

        if not (line_files := line_files_in(self.results)):
            advice = (
                "A map needs a laser log with the stage's positions (--log), or a numbered file"
                " per line. Logged lines must follow the X or Y axis, with positions in µm."
                " A project that was saved without its rasters needs --fresh."
            )
            raise AblatioError("there is no raster here", advice, self.session.root)
        self.apply(
            replace(self.project, line_files=line_files, logged_lines=()),
            "treat the files as lines",
        )

    def map_problems(self) -> list[AblatioError]:
        """As `problems`, but maps need no ablations, nor standards unless some were named."""
        results = self.results
        if self.maps() and (results.names_standards or results.can_calibrate):
            return self.problems(not results.in_counts)
        if not self.session.analyses:
            return self.problems(calibrated=False)
        return list(results.layout.naming_problems)


def in_memory(analyses: Sequence[Analysis]) -> Workspace:
    """A workspace on analyses that no files stand behind, such as simulated ones."""
    session = Session(Path("session"), tuple(analyses), analyses[0].analytes)
    return Workspace(Scanner(session.root), session, blank_project(), session.root / store.NAME)


def _keys(ablations: Key | Iterable[Key]) -> list[Key]:
    if isinstance(ablations, tuple) and ablations and isinstance(ablations[0], str):
        return [ablations]
    return list(ablations)  # type: ignore[arg-type]
