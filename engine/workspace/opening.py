"""Open a folder, a file or a saved project."""

from pathlib import Path
from typing import Any

from msgspec.structs import replace

from engine.errors import AblatioError, SettingError
from engine.file_names import on_disk
from engine.project import profiles, store
from engine.project.decisions import Project
from engine.project.history import History
from engine.project.options import Reading
from engine.project.settings import with_fields, with_settings
from engine.readers.described import read_description
from engine.readers.folder import Progress, Scanner
from engine.readers.settings_file import read_settings
from engine.results.results import Results
from engine.workspace.edits.all_samples import settle_samples
from engine.workspace.internal_standards import as_it_was_reduced
from engine.workspace.loading import LOADERS, load_found, load_table
from engine.workspace.workspace import Workspace

SETTINGS = "ablatio.toml"


def open_session(
    path: Path | str,
    *,
    fresh: bool = False,
    autosave: bool = False,
    progress: Progress | None = None,
    **settings: Any,
) -> Workspace:
    """Open raw data with the project that is saved beside them, if any.

    Keywords are the flags of `ablatio reduce`, and any setting. `fresh` ignores a saved project.
    Nothing is written unless `autosave` is set.
    """
    path = Path(path).expanduser()
    if path.suffix.lower() == ".zip" and path.is_file():
        from engine.workspace.unpacking import unpacked_beside

        path = unpacked_beside(path.resolve())
    settings_file = path / SETTINGS
    uses_settings_file = (
        "settings" not in settings
        and settings_file.is_file()
        and (fresh or not store.exists(store.locate(path.resolve())))
    )
    settings = with_files_read(
        {"settings": settings_file, **settings} if uses_settings_file else settings
    )
    for one, other in (("calibration", "standards"), ("names", "log")):
        if settings.get(one) and settings.get(other):
            raise SettingError(
                f"--{one} and --{other.removesuffix('s')} exclude each other", "Give one."
            )
    tables = {kind: Path(f).expanduser() for kind in LOADERS if (f := settings.pop(kind, None))}
    source, file, saved, remarks = _find(path, fresh)
    project = saved or profiles.blank_project()
    profile = settings.pop("profile", "") or ("" if saved else profiles.default())
    if profile == "none":
        profile = ""
    if profile:
        project = profiles.with_profile(project, profiles.load(profile))
    reading = {name: settings.pop(name) for name in Reading.__struct_fields__ if name in settings}
    if saved and saved.format == 1:
        reading["names_of_format_1"] = True
    project = with_settings(project, reading)
    scanner = Scanner(source, skip={table.resolve() for table in tables.values()})
    if project.specimens:
        scanner.skip = {*scanner.skip, on_disk(scanner.root, project.specimens.file)}
    session = scanner.scan(project.reading, progress)
    if saved:
        from engine.workspace.changed_files import follow_files

        project, on_files = follow_files(as_it_was_reduced(project, session), scanner, session)
        remarks += on_files
    work = Workspace(scanner, session, project, file)
    work.alerts += remarks
    if saved:
        from engine.workspace.migration import carry_over

        carry_over(work, saved)
    if uses_settings_file:
        work.remarks.append(f"Using the settings found in the folder: {SETTINGS}.")
    if profile:
        work.remarks.append(f"Using the profile {profile}.")
    if saved and file != path.resolve():
        work.remarks.append(f"Using the decisions saved in {file.name}.")
    try:
        _configure(work, settings, tables, look_around=not saved)
    except AblatioError as error:
        raise profiles.blamed(error, profile) if profile else error from None
    if not saved:
        work.history.past.clear()
    # A folder whose files are all missing is left alone: they may only be out of reach.
    if autosave and (session.analyses or session.problems or (saved and saved.reading.set_aside)):
        if saved and not remarks and _is_as_saved(work, saved):
            from engine.project.history_file import read_history

            work.history = read_history(file, replace(saved, files=work.project.files))
        _start_saving(work, fresh)
        if work.read_only:
            work.history = History()
    return work


def _is_as_saved(work: Workspace, saved: Project) -> bool:
    """No flag and no migration changed the project, so its steps of undo still lead from it."""
    return replace(work.project, files=saved.files, firings=saved.firings) == saved


def with_files_read(settings: dict[str, Any]) -> dict[str, Any]:
    """The settings, with a settings file and a format description replaced by what they say."""
    settings = dict(settings)
    if file := settings.pop("settings", None):
        settings = read_settings(Path(file).expanduser()) | settings
    if file := settings.pop("format_description", None):
        settings["description"] = read_description(Path(file).expanduser())
    return settings


def _configure(
    work: Workspace, settings: dict[str, Any], tables: dict[str, Path], look_around: bool
) -> None:
    # These name materials and samples, or rest on a unit, which the tables may bring.
    late = {
        name: settings.pop(name)
        for name in ("standards", "materials", "monitor", "replicates", "ratios", "regions")
        if name in settings
    }
    for_all = settings.pop("all_samples", "")
    if not look_around:  # saved filters keep the unit that they had before the flags
        work.settle_filters()
    project = work.project
    if unit := settings.pop("calibration_unit", ""):
        project = with_fields(project, {"calibration_unit": unit})
    work.tables = dict(tables)
    with work.still_opening():
        if look_around:  # nothing is decided yet, so no change needs care
            # Checked further down: a log may yet turn a thousand firings into one raster.
            work.show(Results(work.session, with_settings(project, settings), work.results.memo))
        else:
            work.apply(with_settings(project, settings), "apply the flags")
        given = {
            "calibration": late.get("standards") or work.project.options.standards,
            "log": "names" in tables,
        }
        kinds = list(LOADERS) if work.session.analyses else ["references"]
        for kind in kinds:
            if kind == "specimens":  # once the samples have their names
                continue
            if kind in tables:
                load_table(work, kind, tables[kind])
            elif look_around and not given.get(kind):
                load_found(work, kind)
        work.results.validate()
        work.set(**late)
        if "specimens" in tables and work.session.analyses:
            load_table(work, "specimens", tables["specimens"])
    if for_all and work.results.ablations:
        work.remarks.append(settle_samples(work, for_all))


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
        source = on_disk(file.parent, project.source).resolve()
        if not source.exists():
            advice = (
                "Move the data back, or put the project file beside them and open their folder."
            )
            raise AblatioError(f"its raw data are no longer at {source}", advice, file)
    return source, file, None if fresh else project, remarks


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
