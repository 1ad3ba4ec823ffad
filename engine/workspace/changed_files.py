"""Hold a saved project against the raw files that are there now."""

from collections.abc import Mapping
from dataclasses import replace as with_changes
from pathlib import PurePosixPath

from msgspec.structs import replace

from engine.errors import listed
from engine.file_names import on_disk, readable
from engine.project.decisions import Project
from engine.readers.assembly import assemble, natural
from engine.readers.folder import FileRead, Scanner, logs_in, read_file
from engine.session import Analysis, Session
from engine.workspace.renaming import moved_files, new_names, renamed


def follow_files(project: Project, scanner: Scanner, session: Session) -> tuple[Project, list[str]]:
    """Let decisions follow their files, and name those that were renamed, changed or vanished.

    Only the vanished stay in `files`: the others are written down at each save.
    """
    now, before = session.checksums, project.files
    if not before or now == before:
        return replace(project, files={}), []
    moved = moved_files(before, now)
    earlier = _as_saved(project, scanner, moved)
    names = new_names(earlier, session)
    followed = renamed(project, names, session)
    remarks = []
    if moved:
        pairs = listed(f"{old} is now {new}" for old, new in moved.items())
        remarks.append(f"Renamed since the project was saved: {pairs}. Decisions follow.")
    named_anew = [
        f"{a.name} is now {names[a.name]}"
        for a in earlier.analyses
        if a.name in names and a.file in now and a.file not in moved
    ]
    if named_anew and replace(followed, view=project.view) != project:
        remarks.append(f"With the files that are here, {listed(named_anew)}; decisions follow.")
    staying = now.keys() - moved.values()
    if changed := [f for f in now if f in staying and before.get(f, now[f]) != now[f]]:
        remarks.append(
            f"Changed since the project was saved: {listed(changed, 12)}. Decisions are kept."
        )
        named = {run.trace: run.file for run in followed.long_runs}
        remarks += [
            f"If {named[a.name]} has grown with {a.file}, load it again."
            for a in session.analyses
            if a.name in named and a.file in changed
        ]
    unread = {*project.reading.set_aside, *(problem.file for problem in session.problems)}
    missing = sorted(before.keys() - now.keys() - moved.keys() - unread)
    if missing:
        remarks.append(
            f"Missing since the project was saved: {listed(missing, 12)}. Decisions are kept."
            + _doubt_of_names(project)
        )
    return replace(followed, files={file: before[file] for file in missing}), remarks


def _doubt_of_names(project: Project) -> str:
    """A missing file cannot be read, so the names that the others had beside it are unknown."""
    stems = {PurePosixPath(file).stem for file in project.files}
    if project.long_runs or project.analyses.keys() <= stems:
        return ""
    return (
        " If others shared a name with it, they are named anew and may have the wrong decisions:"
        " before going on, put it back and set it aside instead."
    )


def _as_saved(project: Project, scanner: Scanner, moved: Mapping[str, str]) -> Session:
    """The session as it was named then: the same files alone, under their earlier paths."""
    reads = {}
    for file in sorted(project.files, key=natural):
        path = moved.get(file, file)
        if file not in moved and file in moved.values():  # another has taken its place
            continue
        if path in scanner.outcomes:
            reads[file] = scanner.outcomes[path]
        elif on_disk(scanner.root, path).is_file():  # a flag has set it aside
            reads[file] = read_file(on_disk(scanner.root, path), path, project.reading)
    analyses = [analysis for file, read in reads.items() for analysis in _under(file, read)]
    logs = logs_in(reads)
    named, analytes = assemble(analyses, readable(scanner.root.name), project.reading, logs, [], [])
    return Session(scanner.root, named, analytes, project.files)


def _under(file: str, read: FileRead) -> list[Analysis]:
    """A file's analyses as they would be read from another path."""
    return [
        with_changes(
            analysis,
            file=file,
            name=PurePosixPath(file).stem
            if analysis.name == PurePosixPath(analysis.file).stem
            else analysis.name,
        )
        for analysis in (read.recording.analyses if read.recording else ())
    ]
