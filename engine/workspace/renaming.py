"""Let decisions follow their data when an analysis comes to have another name.

Decisions are filed by name. A name changes when its file is renamed, and also when a namesake
arrives or leaves: `a` becomes `day1_a`, and `glass_3` becomes `glass_2`.
"""

from collections.abc import Mapping
from dataclasses import replace as with_changes
from pathlib import PurePosixPath
from typing import TypeVar

from msgspec.structs import replace

from engine.project.decisions import LongRun, Project
from engine.session import Analysis, Session

Entry = TypeVar("Entry")


def moved_files(before: Mapping[str, str], now: Mapping[str, str]) -> dict[str, str]:
    """The new path of each file whose checksum has turned up under another.

    >>> moved_files({"a": "1", "b": "2", "c": "3"}, {"b": "1", "d": "2", "c": "3"})
    {'a': 'b', 'b': 'd'}
    """
    arrived = {checksum: file for file, checksum in now.items() if before.get(file) != checksum}
    return {
        file: arrived.pop(checksum)
        for file, checksum in before.items()
        if now.get(file) != checksum and checksum in arrived
    }


def new_names(before: Session, after: Session) -> dict[str, str]:
    """For each name that changes, what its decisions are filed under from now on.

    Those of a file that leaves wait under its path, if its name could pass to another.
    """
    moved, earlier, later = moved_files(before.checksums, after.checksums), *_by_file(before, after)
    names: dict[str, str] = {}
    departed, taken = {}, set(moved.values())
    for file, old in earlier.items():
        successor = moved.get(file, "" if file in taken else file)
        new = later.pop(successor, [])
        is_same = before.checksums.get(file) == after.checksums.get(successor)
        if len(old) == len(new) and (len(old) == 1 or is_same):
            names |= {one.name: other.name for one, other in zip(old, new, strict=True)}
        elif len(old) == 1 and not new:
            departed[old[0].name] = file
    in_use, present = set(names.values()), {analysis.name for analysis in after.analyses}
    for name, file in departed.items():
        is_borrowed = name != PurePosixPath(file).stem and name not in present
        if name in in_use or is_borrowed:
            names.setdefault(name, file)
    for name in in_use - names.keys():  # what a file that is long gone left under that name
        names[name] = f"{name} (earlier)"
    for file, new in later.items():
        if len(new) == 1:
            names.setdefault(file, new[0].name)
    return {old: new for old, new in names.items() if old != new}


def _by_file(*sessions: Session) -> list[dict[str, list[Analysis]]]:
    grouped: list[dict[str, list[Analysis]]] = [{} for _ in sessions]
    for files, session in zip(grouped, sessions, strict=True):
        for analysis in session.analyses:
            files.setdefault(analysis.file, []).append(analysis)
    return grouped


def with_departed(session: Session, earlier: Session, names: Mapping[str, str]) -> Session:
    """With the files that have left since, so that they are known again under another name."""
    moved = moved_files(earlier.checksums, session.checksums)
    gone = earlier.checksums.keys() - session.checksums.keys() - moved.keys()
    analyses = [
        with_changes(analysis, name=names.get(analysis.name, analysis.name))
        for analysis in earlier.analyses
        if analysis.file in gone
    ]
    checksums = session.checksums | {file: earlier.checksums[file] for file in gone}
    return with_changes(session, analyses=(*analyses, *session.analyses), checksums=checksums)


def renamed(project: Project, names: Mapping[str, str], session: Session) -> Project:
    """The project with these names in place of the old ones, wherever it holds one."""
    if not names:
        return project
    # A sample has its analysis's name, unless a folder names it.
    of_folders = {analysis.sample for analysis in session.analyses}
    samples = {old: new for old, new in names.items() if old not in of_folders}
    cuts = {
        trace: tuple(replace(c, name=names[trace]) if c.name == trace else c for c in its_cuts)
        if trace in names
        else its_cuts
        for trace, its_cuts in project.cuts.items()
    }
    if internal := project.internal_standards:
        internal = replace(internal, analyses=_members(internal.analyses, names))
    monitor = project.options.monitor
    return replace(
        project,
        options=replace(project.options, monitor=samples.get(monitor, monitor)),
        line_files=_members(project.line_files, names),
        subsets=_members(project.subsets, samples),
        sample_zones=_keys(project.sample_zones, samples),
        long_run=_run(project.long_run, names) if project.long_run else None,
        more_runs=tuple(_run(run, names) for run in project.more_runs),
        cuts=_keys(cuts, names),
        firings=_keys(project.firings, names),
        analyses=_keys(project.analyses, names),
        internal_standards=internal,
        view=renamed_view(project.view, names),
    )


def renamed_view(view: Mapping[str, str], names: Mapping[str, str]) -> dict[str, str]:
    places = view.keys() & {"analysis", "trace"}
    return {**view, **{place: names.get(view[place], view[place]) for place in places}}


def _keys(entries: dict[str, Entry], names: Mapping[str, str]) -> dict[str, Entry]:
    staying = {name: entry for name, entry in entries.items() if name not in names}
    return staying | {names[name]: entry for name, entry in entries.items() if name in names}


def _members(
    groups: dict[str, tuple[str, ...]], names: Mapping[str, str]
) -> dict[str, tuple[str, ...]]:
    return {group: tuple(names.get(n, n) for n in members) for group, members in groups.items()}


def _run(run: LongRun, names: Mapping[str, str]) -> LongRun:
    return replace(run, trace=names.get(run.trace, run.trace))
