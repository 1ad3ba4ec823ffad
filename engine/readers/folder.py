"""Find the raw files of a session, and read each at most once."""

import os
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from engine.errors import AblatioError, SettingError, listed
from engine.file_names import name_among, name_from, on_disk, readable
from engine.project.decisions import Cut
from engine.project.options import Reading
from engine.readers import Recording, read_recording
from engine.readers.assembly import assemble, natural
from engine.readers.batch_log import read_batch_log
from engine.readers.companions import companion_kind
from engine.readers.decoding import NotData, Unreadable
from engine.readers.laser_log import read_log
from engine.readers.running_numbers import Logs
from engine.readers.table import Table, table_and_checksum
from engine.session import Analysis, Session

EXPORT_MARK = ".ablatio-export"
Progress = Callable[[int, int], None]
Status = tuple[int, int]  # a file's size and time of change

_CLUTTER = re.compile(
    r"^[.~]|ablatio\.(json|toml)|^(thumbs\.db|desktop\.ini|__macosx|__pycache__)$", re.I
)
_NOT_TABLES = re.compile(
    r"\.(jpe?g|png|tiff?|bmp|gif|svg|pdf|docx?|pptx?|odt|rtf|md|html?|xml|json|toml|zip|gz|7z"
    r"|exe|dll|bin|ini|py|r|rdata|bak|tmp|part|mp4|avi|lnk)$",
    re.I,
)


@dataclass(frozen=True)
class FileRead:
    """The outcome of reading one file: a recording, a kind of companion, or an error."""

    checksum: str = ""
    recording: Recording | None = None
    companion: str = ""
    error: AblatioError | None = None
    sample_names: dict[str, str] = field(default_factory=dict)  # of a batch log
    shots: tuple[Cut, ...] = ()  # of a laser log


@dataclass
class Scanner:
    """Reads a folder or a file. A later scan rereads only what changed."""

    source: Path
    skip: Collection[Path] = ()  # tables that were named for another use
    outcomes: dict[str, FileRead] = field(default_factory=dict)  # of the last scan
    _last: dict[str, Analysis] = field(default_factory=dict)
    _read: dict[str, tuple[object, FileRead]] = field(default_factory=dict)

    @property
    def root(self) -> Path:
        return self.source.parent if self.source.is_file() else self.source

    def files(self) -> dict[str, Status]:
        """By their paths from the root."""
        statuses = {}
        alone = [(name_from(self.source.parent, Path(self.source.name)), self.source)]
        paths = alone if self.source.is_file() else _walk(self.source)
        for name, path in paths:
            try:
                status = path.stat()
            except OSError:
                statuses[name] = (-1, -1)  # reading it will say why
            else:
                statuses[name] = (status.st_size, status.st_mtime_ns)
        return dict(sorted(statuses.items(), key=lambda item: natural(item[0])))

    def retry(self, reading: Reading) -> bool:
        """Whether a file that the system refused can now be read. If so, the next scan has it."""
        refused = [n for n, (_, read) in self._read.items() if isinstance(read.error, Unreadable)]
        freed = [
            name
            for name in refused
            if not isinstance(read_file(on_disk(self.root, name), name, reading).error, Unreadable)
        ]
        for name in freed:
            self._read[name] = None, FileRead()
        return bool(freed)

    def scan(
        self,
        reading: Reading,
        progress: Progress | None = None,
        admit: Callable[[str, FileRead], FileRead | None] | None = None,
    ) -> Session:
        """`admit` may hold a file back, or a part of it."""
        root, files = self.root, self.files()
        single = self.source.is_file()
        aside = [n for n in files if n in reading.set_aside or Path(n).name in reading.set_aside]
        others = [name for name in files if _NOT_TABLES.search(name) and not single]
        skip = [name_from(root, p.relative_to(root)) for p in self.skip if p.is_relative_to(root)]
        unread = {*aside, *others, *skip}
        how = [getattr(reading, name) for name in reading.__struct_fields__ if name != "set_aside"]
        outcomes = {}
        for done, name in enumerate(name for name in files if name not in unread):
            if progress:
                progress(done, len(files))
            if name not in self._read or self._read[name][0] != (files[name], how):
                self._read[name] = (files[name], how), read_file(on_disk(root, name), name, reading)
            if outcome := admit(name, self._read[name][1]) if admit else self._read[name][1]:
                outcomes[name] = outcome
        self.outcomes = outcomes
        notes = [f"{name} is set aside." for name in aside]
        if others:
            notes.append(f"Skipped, as they are not tables: {listed(others)}.")
        session = _session(root, outcomes, notes, reading, single)
        # What did not change stays the same object, so that its results are still remembered.
        self._last = {a.name: _unless_changed(self._last.get(a.name), a) for a in session.analyses}
        return replace(session, analyses=tuple(self._last.values()))


def _unless_changed(old: Analysis | None, new: Analysis) -> Analysis:
    same = old and old.intensity is new.intensity and old.acquired == new.acquired
    return old if old and same else new


def table_files(root: Path) -> Iterator[tuple[str, Path]]:
    """The files under a folder that a scan would read, with their paths from it."""
    return ((name, path) for name, path in _walk(root) if not _NOT_TABLES.search(name))


def _walk(root: Path) -> Iterator[tuple[str, Path]]:
    """A folder that cannot be listed is given like a file, so that reading it will say why."""
    visited = set()
    refusals: list[OSError] = []
    for folder, folders, names in os.walk(root, onerror=refusals.append, followlinks=True):
        here = Path(folder)
        if (EXPORT_MARK in names and here != root) or here.resolve() in visited:
            folders.clear()
            continue
        visited.add(here.resolve())
        folders[:] = sorted(name for name in folders if not _CLUTTER.search(name))
        prefix = "" if here == root else name_from(root, here.relative_to(root)) + "/"
        for name in names:
            if not _CLUTTER.search(name):
                yield prefix + name_among(name, names), here / name
    for refusal in refusals:
        if not isinstance(refusal, FileNotFoundError | NotADirectoryError):
            path = Path(refusal.filename)
            yield name_from(root, path.relative_to(root)) + "/", path


def read_file(path: Path, name: str, reading: Reading) -> FileRead:
    table, checksum = None, ""
    try:
        table, checksum = table_and_checksum(path, name, reading)
        return FileRead(checksum, read_recording(table))
    except SettingError:
        raise
    except AblatioError as error:
        error.file = name
        try:
            kind = companion_kind(table) if table else ""
        except AblatioError:
            kind = ""
        return _companion(table, kind, checksum) if table and kind else FileRead(error=error)


def _companion(table: Table, kind: str, checksum: str) -> FileRead:
    if kind == "batch log":
        try:
            return FileRead(checksum, companion=kind, sample_names=read_batch_log(table))
        except AblatioError as error:
            return FileRead(error=error)
    if kind == "log":
        with suppress(AblatioError):  # it is reported if the log comes to be used
            log = read_log(table)
            # A log with rasters does more than name files, so it is loaded as a whole.
            return FileRead(checksum, companion=kind, shots=() if log.rasters else log.ablations)
    return FileRead(companion=kind)


def logs_in(outcomes: dict[str, FileRead]) -> Logs:
    batches = {
        str(PurePosixPath(name).parent): outcome.sample_names
        for name, outcome in outcomes.items()
        if outcome.sample_names
    }
    return Logs(batches, [shot for outcome in outcomes.values() for shot in outcome.shots])


def _session(
    root: Path, outcomes: dict[str, FileRead], notes: list[str], reading: Reading, single: bool
) -> Session:
    problems: list[AblatioError] = []
    analyses: list[Analysis] = []
    warned: dict[str, list[str]] = {}
    for name, outcome in outcomes.items():
        if outcome.recording:
            analyses.extend(outcome.recording.analyses)
            for warning in outcome.recording.warnings:
                warned.setdefault(warning, []).append(name)
        elif isinstance(outcome.error, NotData) and not single:
            notes.append(f"Skipped {name}: {outcome.error.cause}.")
        elif outcome.error:
            problems.append(outcome.error)
        elif single:
            cause = f"this is a {outcome.companion} table, and holds no sweeps"
            advice = (
                "Open its folder."
                if outcome.sample_names
                else f"Give it with --{outcome.companion}."
            )
            problems.append(AblatioError(cause, advice, name))
    notes.extend(f"{listed(names)}: {warning}." for warning, names in warned.items())
    assembled, analytes = assemble(
        analyses, readable(root.name), reading, logs_in(outcomes), notes, problems
    )
    # A log that gives the files their names is raw data too: a bundle needs it.
    naming = {analysis.named_by for analysis in assembled} - {""}
    return Session(
        root,
        assembled,
        analytes,
        {
            name: outcome.checksum
            for name, outcome in outcomes.items()
            if outcome.recording or (outcome.checksum and outcome.companion in naming)
        },
        {name: outcome.companion for name, outcome in outcomes.items() if outcome.companion},
        tuple(notes),
        tuple(problems),
    )
