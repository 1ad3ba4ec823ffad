"""Open a folder, a file or a saved project, and bring in the tables that go with it."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path, PurePosixPath

from msgspec.structs import replace

from engine.errors import AblatioError, SettingError, listed
from engine.pipeline import diagnosis
from engine.project import store
from engine.project.choices import with_sheet
from engine.project.decisions import FORMAT, Project
from engine.project.options import Options, Reading
from engine.project.settings import with_fields, with_settings
from engine.readers.folder import Progress, Scanner
from engine.readers.ratios import read_ratios
from engine.readers.reference_tables import read_references
from engine.readers.sheet import read_sheet
from engine.readers.table import Table, read_table
from engine.references.materials import merged
from engine.session import Session
from engine.workspace import Workspace

Location = Path | str | None


def open_session(
    path: Path | str,
    *,
    sheet: Location = None,
    references: Location = None,
    calibration: Location = None,
    calibration_unit: str = "",
    fresh: bool = False,
    autosave: bool = False,
    progress: Progress | None = None,
    **settings: object,
) -> Workspace:
    """Open raw data with the project that is saved beside them, if any.

    Keywords are the flags of `ablatio reduce`, and any setting. `fresh` ignores a saved project.
    Nothing is written unless `autosave` is set.
    """
    if calibration and settings.get("standards"):
        raise SettingError("a calibration file and --standard exclude each other", "Give one.")
    given = {"references": references, "calibration": calibration, "sheet": sheet}
    tables = {kind: Path(file).expanduser() for kind, file in given.items() if file}
    source, file, saved, remarks = _find(Path(path).expanduser(), fresh)
    reading = {name: settings.pop(name) for name in Reading.__struct_fields__ if name in settings}
    project = with_settings(saved or Project(FORMAT, ".", Options()), reading)
    scanner = Scanner(source, skip={table.resolve() for table in tables.values()})
    session = scanner.scan(project.reading, progress)
    project = _follow_files(project, session, remarks)
    work = Workspace(scanner, session, project, file)
    work.alerts += remarks
    if saved and file != Path(path).expanduser().resolve():
        work.remarks.append(f"Using the decisions saved in {file.name}.")
    # These name materials and samples, which the tables may bring.
    late = {name: settings.pop(name) for name in ("standards", "monitor") if name in settings}
    if session.analyses:
        work.set(**settings)
        if calibration_unit:
            work.apply(with_fields(work.project, {"calibration_unit": calibration_unit}), "unit")
        for kind in LOADERS:
            if kind in tables:
                load_table(work, kind, tables[kind])
            elif not saved and not (kind == "calibration" and late.get("standards")):
                _load_found(work, kind)
        work.set(**late)
    if not saved:
        work.history.past.clear()
    if autosave and session.analyses:
        _start_saving(work, fresh)
    return work


def _find(path: Path, fresh: bool) -> tuple[Path, Path, Project | None, list[str]]:
    """The raw data, the project file, the project in it, and remarks on it."""
    is_project = path.suffix.lower() == ".json"
    if not (store.exists(path) if is_project else path.exists()):
        raise AblatioError("there is no such file or folder", "Check the path.", path)
    source = path.resolve()
    file = source if is_project else store.locate(source)
    if not is_project and (fresh or not store.exists(file)):
        return source, file, None, []
    project, remarks = store.load(file)
    if is_project:
        source = (file.parent / project.source).resolve()
        if not source.exists():
            advice = (
                "Move the data back, or put the project file beside them and open their folder."
            )
            raise AblatioError(f"its raw data are no longer at {source}", advice, file)
    return source, file, None if fresh else project, remarks


def _follow_files(project: Project, session: Session, remarks: list[str]) -> Project:
    """Name raw files that changed or vanished, and let decisions follow those that were renamed."""
    now, before = session.checksums, project.files
    arrived = {checksum: name for name, checksum in now.items() if name not in before}
    analyses, cuts, vanished = dict(project.analyses), dict(project.cuts), {}
    unread = {*project.reading.set_aside, *(problem.file for problem in session.problems)}
    for old in sorted(before.keys() - now.keys() - unread):
        new, was = arrived.get(before[old]), PurePosixPath(old).stem
        if new is None:
            vanished[old] = before[old]
            continue
        remarks.append(f"{old} is now {new}; its decisions follow it.")
        own = [analysis.name for analysis in session.analyses if analysis.file == new]
        if len(own) == 1 and was in analyses:
            analyses[own[0]] = analyses.pop(was)
        if len(own) == 1 and was in cuts:
            cuts[own[0]] = tuple(
                replace(c, name=own[0]) if c.name == was else c for c in cuts.pop(was)
            )
    if changed := [name for name in now if before.get(name, now[name]) != now[name]]:
        names = listed(changed, 12)
        remarks.append(f"Changed since the project was saved: {names}. Decisions are kept.")
    if vanished:
        remarks.append(
            f"Missing since the project was saved: {listed(vanished, 12)}. Decisions are kept."
        )
    return replace(project, analyses=analyses, cuts=cuts, files=vanished)


def _start_saving(work: Workspace, fresh: bool) -> None:
    from engine.project.autosave import Held

    earlier = work.project_file.read_bytes() if fresh and work.project_file.is_file() else b""
    try:
        work.keep_saved()
        if earlier:
            copy = store.backup_of(work.project_file)
            store.write_whole(copy, earlier)
            work.remarks.append(f"The earlier project is kept as {store.set_aside(copy).name}.")
    except Held as held:
        work.read_only = f"This project is read-only here: {held.cause}"
        work.alerts.insert(0, work.read_only + ".")
    except (AblatioError, OSError):
        work.project_file = store.fallback_for(work.scanner.source)
        try:
            work.keep_saved(work.project_file)
            work.alerts.insert(
                0,
                f"The folder cannot be written to, so the project is saved as {work.project_file}.",
            )
        except Held as held:
            work.read_only = f"This project is read-only here: {held.cause}"
            work.alerts.insert(0, work.read_only + ".")
        except AblatioError as error:
            work.alerts.insert(0, str(error))


def _load_found(work: Workspace, kind: str) -> None:
    """Use a table that lies in the folder, if it is the only one of its kind."""
    found = [name for name, own in work.session.companions.items() if own == kind]
    if len(found) == 1:
        work.remarks.append(f"Using the {kind} file found in the folder: {found[0]}.")
        try:
            load_table(work, kind, work.session.root / found[0])
        except AblatioError as error:
            error.file = found[0]
            work.unusable[found[0]] = error
    elif found:
        work.remarks.append(f"Several {kind} files were found ({listed(found)}), so none is used.")


def load_table(work: Workspace, kind: str, path: Path) -> None:
    """Bring a sheet, calibration file or other such table into the project."""
    project, remarks = LOADERS[kind](
        work, read_table(path, Reading(decimal=work.project.reading.decimal))
    )
    try:
        diagnosis.check_choices(work.preview(project), str(path))
    except AblatioError as error:
        error.file = error.file or str(path)
        raise
    work.apply(project, f"load {path.name}")
    work.remarks += remarks


def _calibration(work: Workspace, table: Table) -> tuple[Project, list[str]]:
    options, ratios = replace(work.project.options, standards=()), read_ratios(table)
    internal = work.results.internal_standard
    remarks = (
        []
        if ratios.value(internal)
        else [f"{table.file} lacks {internal}: its values are taken as ratios to it."]
    )
    return replace(work.project, calibration=ratios, options=options), remarks


def _references(work: Workspace, table: Table) -> tuple[Project, list[str]]:
    own = read_references(table)
    references = tuple(merged({}, [*work.project.references, *own]).values())
    names = listed(material.name for material in own)
    return replace(work.project, references=references), [f"Own reference values for {names}."]


def _sheet(work: Workspace, table: Table) -> tuple[Project, list[str]]:
    rows, remarks = read_sheet(table)
    counts = Counter(ablation.analysis for ablation in work.results.ablations)
    project, more = with_sheet(work.project, rows, counts, table.file)
    return project, remarks + more


TABLES = {
    "sheet": "windows, ranks, roles and contents; or elementR's SummarySettings",
    "references": "reference values, in our layout, lasertram's or latools'",
    "calibration": "elementR's row of ratios",
}
# In the order in which they build on each other.
LOADERS: dict[str, Callable[[Workspace, Table], tuple[Project, list[str]]]] = {
    "references": _references,
    "calibration": _calibration,
    "sheet": _sheet,
}
