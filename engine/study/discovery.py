"""Which folders under a study are its sessions."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import takewhile
from pathlib import Path, PurePosixPath
from typing import Any

from engine.ablations.recognition import fits, parsed
from engine.errors import AblatioError, listed
from engine.file_names import name_from, on_disk
from engine.project import store
from engine.project.options import Reading
from engine.project.profiles import blank_project
from engine.project.settings import with_settings
from engine.readers.assembly import natural
from engine.readers.decoding import NotData
from engine.readers.folder import EXPORT_MARK, read_file, table_files
from engine.references.materials import built_in, material_in
from engine.references.short_names import short_names
from engine.workspace.opening import SETTINGS, open_session, with_files_read

_PARTS_OF_A_SESSION = {"standards", "samples"}  # elementR's folders
_FOR_ONE_SESSION = {"sheet", "names", "log", "monitor", "fresh"}  # flags that ask for one


@dataclass(frozen=True)
class Member:
    """A session of a study."""

    name: str  # its folder's path from the study's
    path: Path  # what opens it: the folder, or a project file
    has_project: bool = False
    set_aside: tuple[str, ...] = ()  # files in its folder that are another session's

    def settings(self, given: Mapping[str, Any]) -> dict[str, Any]:
        aside = [*given.get("set_aside", ()), *self.set_aside]
        return {**given, "set_aside": aside} if aside else dict(given)


@dataclass
class Study:
    folder: Path
    given: dict[str, Any]  # the user's flags
    settings: dict[str, Any]  # with what was found in the folder
    reading: Reading
    members: list[Member] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def mark_saved(self, name: str) -> None:
        self.members = [replace(m, has_project=True) if m.name == name else m for m in self.members]

    def name_of(self, path: Path) -> str:
        return name_from(self.folder, path.relative_to(self.folder))


def find_study(folder: Path | str, settings: Mapping[str, Any]) -> Study:
    """The folders that hold a project and, outside those, the subfolders with raw data."""
    folder = Path(folder).expanduser().resolve()
    if not folder.is_dir():
        raise AblatioError("there is no such folder", "Give a folder of sessions.", folder)
    study = _empty(folder, settings)
    if not _is_undivided(folder):
        claimed = _take_projects(study)
        for subfolder in _subfolders(folder):
            if members := _sessions_in(study, subfolder, claimed):
                study.members += members
            elif not any(m.path.is_relative_to(subfolder) for m in study.members):
                study.notes.append(f"Skipped {subfolder.name}: no raw data of its own were found.")
    if not study.members:
        advice = "A study has a subfolder for each session. For one session, use ablatio reduce."
        raise AblatioError("no sessions were found under it", advice, folder)
    if loose := [p.name for p in _loose(folder) if p not in claimed and _is_raw(study, p)]:
        study.notes.append(f"In no session's folder, and so left out: {listed(loose)}.")
    if (folder / SETTINGS).is_file() and "settings" not in settings:
        study.notes.append(f"The study's own {SETTINGS} is not used. Give it with --settings.")
    tables = [path for path in _loose(folder) if path.stem.lower() == "specimens"]
    if len(tables) == 1 and "specimens" not in settings:
        study.settings["specimens"] = tables[0]
        study.notes.append(f"Using the specimens found in the folder: {tables[0].name}.")
    study.members.sort(key=lambda member: natural(member.name))
    return study


def is_study(folder: Path, settings: Mapping[str, Any]) -> bool:
    """Whether it is plainly no session: it has only subfolders that can each stand alone."""
    folder = folder.expanduser().resolve()
    if not folder.is_dir() or _is_undivided(folder) or len(_subfolders(folder)) < 2:
        return False
    if store.exists(store.locate(folder)) or (folder / SETTINGS).is_file():
        return False
    study = _empty(folder, settings)
    asks_for_one = any(settings.get(name) for name in _FOR_ONE_SESSION)
    if asks_for_one or any(_is_raw(study, p) for p in _loose(folder)):
        return False
    with suppress(AblatioError):
        members = find_study(folder, settings).members
        return len(members) > 1 and all(
            member.has_project or _stands_alone(study, member.path) for member in members
        )
    return False


def _empty(folder: Path, settings: Mapping[str, Any]) -> Study:
    read = with_files_read(dict(settings))
    of_reading = {name: read[name] for name in Reading.__struct_fields__ if name in read}
    return Study(
        folder, dict(settings), dict(settings), with_settings(blank_project(), of_reading).reading
    )


def _subfolders(folder: Path) -> list[Path]:
    try:
        return sorted(
            path
            for path in folder.iterdir()
            if path.is_dir() and path.name[0] != "." and not os.path.exists(path / EXPORT_MARK)  # noqa: PTH110
        )
    except OSError:
        return []


def _loose(folder: Path) -> list[Path]:
    """The files that lie in the folder itself, which a walk gives first."""
    return [path for _, path in takewhile(lambda file: "/" not in file[0], table_files(folder))]


def _is_undivided(folder: Path) -> bool:
    """elementR's folders, and Agilent's folder for each analysis, are parts of one session."""
    names = [path.name.lower() for path in _subfolders(folder)]
    return any(name in _PARTS_OF_A_SESSION or name.endswith(".d") for name in names)


def _is_raw(study: Study, file: Path) -> bool:
    """A damaged file counts, so that its session fails by name and is not passed over."""
    outcome = read_file(file, file.name, study.reading)
    return bool(outcome.recording or (outcome.error and not isinstance(outcome.error, NotData)))


def _unclaimed(folder: Path, claimed: set[Path]) -> list[Path]:
    files = (path for _, path in table_files(folder))
    return [path for path in files if path not in claimed and claimed.isdisjoint(path.parents)]


def _holds_raw(study: Study, folder: Path, claimed: set[Path]) -> bool:
    return any(_is_raw(study, file) for file in _unclaimed(folder, claimed))


def _projects_under(folder: Path, visited: set[Path]) -> list[tuple[Path, Path]]:
    """What opens each project, and its raw data; the deepest first."""
    projects = []
    for subfolder in _subfolders(folder):
        if subfolder.resolve() in visited or subfolder.suffix.lower() == ".d":
            continue
        visited.add(subfolder.resolve())
        projects += _projects_under(subfolder, visited)
        if store.exists(of_folder := store.locate(subfolder)):
            projects.append((subfolder, subfolder))
        for file in sorted(set(subfolder.glob(f"*{store.NAME}")) - {of_folder}):
            source = os.path.normpath(on_disk(subfolder, store.source_in(file) or "."))
            projects.append((file, Path(source)))
    return projects


def _sets_aside(project: Path, source: Path, inner: Path) -> bool:
    """Whether a project leaves unread all the files of another session within its folder."""
    try:
        aside = store.load(store.locate(project) if project.is_dir() else project)[0].reading
    except AblatioError:
        return False
    files = [name for name, path in table_files(source) if path.is_relative_to(inner)]
    return set(files) <= set(aside.set_aside)


def _take_projects(study: Study) -> set[Path]:
    """Add the sessions that have a project, and return their raw folders and files."""
    taken: dict[Path, Path] = {}
    projects = _projects_under(study.folder, {study.folder})
    for path, source in sorted(
        projects, key=lambda project: not project[1].is_relative_to(project[0].parent)
    ):
        inner = {other for other in taken if other.is_relative_to(source)}
        inner = {other for other in inner if not _sets_aside(path, source, other)}
        is_covered = not taken.keys().isdisjoint((source, *source.parents))
        if is_covered or (inner and not _holds_raw(study, source, inner)):
            study.notes.append(f"Skipped the project {study.name_of(path)}: others have its data.")
            continue
        for other in inner:
            skipped = study.name_of(taken.pop(other))
            study.notes.append(f"Skipped the project {skipped}: it is part of {source.name}.")
        taken[source] = path
    folders = [path if path.is_dir() else path.parent for path in taken.values()]
    for folder, (source, path) in zip(folders, taken.items(), strict=True):
        is_shared = folders.count(folder) > 1 or (
            source.is_file() and _holds_raw(study, folder, set(taken))
        )
        name = study.name_of(folder / source.name if is_shared else folder)
        study.members.append(Member(name, path, has_project=True))
    return set(taken)


def _sessions_in(study: Study, folder: Path, claimed: set[Path]) -> list[Member]:
    if not _holds_raw(study, folder, claimed):
        return []
    free = set(_unclaimed(folder, claimed))
    others = tuple(name for name, path in table_files(folder) if path not in free)
    whole = [Member(study.name_of(folder), folder, set_aside=others)]
    if _is_undivided(folder):
        return whole
    parts = [member for sub in _subfolders(folder) for member in _sessions_in(study, sub, claimed)]
    is_divided = len(parts) > 1 or bool(parts and others)
    if not is_divided:
        return whole
    has_loose = any(_is_raw(study, path) for path in _loose(folder) if path in free)
    if not has_loose and all(_stands_alone(study, part.path) for part in parts):
        return parts
    if len(alone := [part.name for part in parts if _names_both(study, part.path)]) > 1:
        study.notes.append(
            f"{whole[0].name} is one session, as not all of its parts have standards and samples."
            f" If {listed(alone)} are separate runs, move them out of it."
        )
    return whole


def _names_both(study: Study, folder: Path) -> bool:
    """Whether the files' names show standards and samples, which spares reading them."""
    paths = [PurePosixPath(name) for name, _ in table_files(folder)]
    known, short = tuple(built_in()), short_names(path.stem for path in paths)
    patterns = [parsed(entry)[0] for entry in study.settings.get("materials", ())]
    is_standard = [
        path.parts[0].lower() == "standards"
        or path.stem in short
        or bool(material_in(path.stem, known))
        or any(fits(path.stem, pattern) for pattern in patterns)
        for path in paths
    ]
    samples = (path for path, standard in zip(paths, is_standard, strict=True) if not standard)
    return any(is_standard) and any(_is_raw(study, on_disk(folder, str(path))) for path in samples)


def _stands_alone(study: Study, folder: Path) -> bool:
    """Whether it has standards and samples. Long files and tables must be read to tell."""
    if _names_both(study, folder):
        return True
    try:
        results = open_session(folder, **study.settings).results
        return bool(results.ablations and results.standards and results.unknowns_and_checks)
    except AblatioError:
        return False
