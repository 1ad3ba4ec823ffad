"""Take files in as the instrument writes them.

It polls sizes and times of change, as notifications do not cross network shares. Waiting is timed
by this computer's clock alone, since the instrument's may differ.
"""

import math
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import msgspec

from engine.ablations.gas import fire_in
from engine.errors import AblatioError, listed
from engine.file_names import on_disk, readable
from engine.project.decisions import Cut, Project
from engine.readers.decoding import Unreadable
from engine.readers.folder import FileRead, Status
from engine.results.filter_units import left_in_counts
from engine.results.results import Results
from engine.session import Analysis, Session
from engine.workspace.internal_standards import written_down
from engine.workspace.loading import LOADERS, load_found, load_table
from engine.workspace.renaming import new_names, renamed, renamed_view, with_departed
from engine.workspace.workspace import Workspace

QUIET = 2.0  # seconds without change, for a file that looks whole
ABANDONED = 120.0  # and for one that does not
WASHOUT = 10.0  # seconds of blank after which a firing is surely over
WHOLE_SHARE = 0.98  # of the median number of sweeps, as whole files differ by a sweep or two


class Watcher:
    """`look` may run in a thread; `take_in` changes the workspace."""

    def __init__(self, work: Workspace, clock: Callable[[], float] = time.monotonic) -> None:
        self.work, self._clock = work, clock
        self.waiting: list[str] = []
        self.news: list[str] = []  # what the last files changed, besides arriving
        self._files: dict[str, Status] = work.scanner.files()
        newest = max(self._files, key=lambda name: self._files[name][1], default="")
        self._changed = {name: clock() if name == newest else -ABANDONED for name in self._files}
        self._loaded = {kind: self._stamp(kind) for kind in work.tables if work.session.analyses}
        work.tables |= _table_of_names(work)
        self._last_state: object = None
        # A renamed file leaves at once and comes back only when it has been still.
        self._known = work.session

    def _stamp(self, kind: str) -> float:
        try:
            return self.work.tables[kind].stat().st_mtime
        except OSError:
            return 0.0

    def look(self, last: bool = False) -> Session | None:
        """The session as it now stands, if anything changed. The `last` look waits for nothing."""
        source = self.work.scanner.source
        with suppress(OSError):  # a share that drops fails in many ways, and at any moment
            if source.exists():
                return self._look(last)
        raise AblatioError("it cannot be reached", "Watching goes on when it is back.", source)

    def _look(self, last: bool) -> Session | None:
        scanner, now = self.work.scanner, self._clock()
        files = scanner.files()
        self._changed |= {n: now for n, status in files.items() if self._files.get(n) != status}
        self._files = files
        ages = {name: now - self._changed[name] for name in files}
        state = (
            files,
            [(a >= QUIET, a >= ABANDONED) for a in ages.values()],
            last,
            list(map(self._stamp, self.work.tables)),
        )
        table_is_held = any(isinstance(e, Unreadable) for e in self.work.unusable.values())
        freed = scanner.retry(self.work.project.reading)
        if state == self._last_state and not (freed or table_is_held):
            return None
        latest = max((self._changed[name] for name in files), default=now)
        waiting = []

        def admit(name: str, read: FileRead) -> FileRead | None:
            age, overtaken = ages.get(name, 0), self._changed.get(name, now) < latest - QUIET / 2
            settled = age >= QUIET and (overtaken or read.companion or self._looks_whole(read))
            if last or age >= ABANDONED or settled:
                return read
            waiting.append(name)
            return self._finished_part(read)

        session = scanner.scan(self.work.project.reading, admit=admit)
        self._last_state, self.waiting = state, waiting
        return session

    def _ends(self, trace: Analysis) -> list[float]:
        return [float(trace.time[firing.stop - 1]) for firing in fire_in(trace, None).firings]

    def _looks_whole(self, read: FileRead) -> bool:
        """It is as long as the others are; or there are none, and its laser has stopped."""
        if not read.recording or any(w.startswith("line") for w in read.recording.warnings):
            return False
        trace = read.recording.analyses[-1]
        others = sorted(len(a.time) for a in self.work.session.analyses if a.file != trace.file)
        if others:
            return len(trace.time) >= WHOLE_SHARE * others[len(others) // 2]
        return any(end + WASHOUT <= trace.span[1] for end in self._ends(trace)[-1:])

    def _finished_part(self, read: FileRead) -> FileRead | None:
        """Of a long file or a table that grows: all but what is being measured."""
        if not read.recording:
            return None
        *earlier, trace = read.recording.analyses
        ends = []
        if not earlier:
            ends = [end for end in self._ends(trace) if end + WASHOUT / 2 <= trace.span[1]]
        if len(ends) > 1 or (ends and self.work.tables.keys() & {"names", "log"}):
            rows = trace.rows((trace.span[0], ends[-1] + WASHOUT / 2))
            earlier = [replace(trace, time=trace.time[rows], intensity=trace.intensity[rows])]
        recording = replace(read.recording, analyses=tuple(earlier), warnings=())
        return replace(read, recording=recording) if earlier else None

    def take_in(self, session: Session) -> list[str]:
        """Returns the labels of the new ablations. Decisions and the user's place stay."""
        work, before = self.work, self.work.results
        known = with_departed(before.session, self._known, {})
        names = new_names(known, session)
        project = msgspec.structs.replace(work.project, internal_standards=written_down(before))
        results = Results(session, renamed(project, names, session), before.memo)
        results.validate()
        self._known = with_departed(session, known, names)
        work.view = renamed_view(work.view, names)
        only_arrivals = names.keys() <= session.checksums.keys() and results.project == project
        if not only_arrivals:
            work.history.rewrite(lambda step: renamed(step, names, session))
        work.show(results)
        old = {(names.get(a.analysis, a.analysis), a.number) for a in before.ablations}
        if session.analyses:
            with work.still_opening():
                self._follow_tables({name for name, _ in old})
            self._extend_cuts(before, names)
        self.news = list(self._changes(before)) if before.ablations else []
        return [a.label for a in work.results.ablations if a.key not in old]

    def _changes(self, before: Results) -> Iterator[str]:
        now = self.work.results
        if before.in_counts:
            yield from left_in_counts(now)
        if now.internal_standard != before.internal_standard:
            yield f"The internal standard is now {now.internal_standard}."
        if now.layout.calibrants and now.layout.calibrants != before.layout.calibrants:
            yield f"Calibrating on {listed(now.layout.calibrants)} now."
        same = (
            (a, now.ablation(a.key))
            for a in before.ablations
            if a.accepted and a.key in now.order.position
        )
        # An ablation that was cut off by its file's end must be looked at again.
        if grown := [
            new
            for old, new in same
            if old.laser and old.laser[1] == old.trace.span[1] < new.trace.span[1]
        ]:
            self.work.accept([ablation.key for ablation in grown], accepted=False)
            yield f"{listed(a.label for a in grown)} grew, and is no longer accepted."

    def _follow_tables(self, known: set[str]) -> None:
        """A log grows with its run, and a sheet may have rows for what has only now come."""
        work = self.work
        for kind in LOADERS:
            if kind not in work.tables:
                if not known:
                    load_found(work, kind)
            elif kind == "sheet" or self._loaded.get(kind) != self._stamp(kind):
                self._load_again(kind, known)

    def _load_again(self, kind: str, known: set[str]) -> None:
        """It is no step of undo, repeats no remark, and changes no decision on a known analysis."""
        work, path, history = self.work, self.work.tables[kind], self.work.history
        before, remarks = work.project, list(work.remarks)
        steps = list(history.past), list(history.future)
        try:
            load_table(work, kind, path)
        except AblatioError as error:
            work.unusable[readable(path.name)] = error
            return
        work.unusable.pop(readable(path.name), None)
        self._loaded[kind] = self._stamp(kind)
        work.remarks, (history.past, history.future) = remarks, steps
        project = work.project
        if kind == "sheet":
            new = {name: rows for name, rows in project.analyses.items() if name not in known}
            project = msgspec.structs.replace(project, analyses=new | before.analyses)
        elif before.cuts:  # they number the ablations as before, whatever the log now says
            project = msgspec.structs.replace(project, cuts=before.cuts, analyses=before.analyses)
        work.show(work.preview(project))
        if project != before:
            history.rewrite(lambda step: _caught_up(step, before, project))

    def _extend_cuts(self, before: Results, names: Mapping[str, str]) -> None:
        """Cuts made by hand settle a file as far as it went. What it gains is found as usual."""
        work = self.work
        if not (work.project.cuts and before.session.analyses):
            return
        earlier = {names.get(trace, trace): cuts for trace, cuts in _found(before).items()}
        gained = {}
        for trace, cuts in _found(work.results).items():
            end = max((cut.end for cut in earlier.get(trace, ())), default=-math.inf)
            gained[trace] = [cut for cut in cuts if cut.start > end and trace in earlier]
        if any(gained.get(trace) for trace in work.project.cuts):
            work.show(work.preview(_with_later_cuts(work.project, gained)))
            work.history.rewrite(lambda step: _with_later_cuts(step, gained))


def _table_of_names(work: Workspace) -> dict[str, Path]:
    """A reopened project has its long file's log or list as it was, and that may grow on."""
    run = work.project.long_run
    if not run or len(work.session.analyses) != 1 or work.tables.keys() & {"names", "log"}:
        return {}
    path = on_disk(work.session.root, run.file)
    return {"names" if run.names else "log": path} if path.is_file() else {}


def _caught_up(step: Project, before: Project, after: Project) -> Project:
    """A step of undo with what a table has brought, wherever the step does not differ itself."""
    fields = {
        name: getattr(after, name)
        for name in Project.__struct_fields__
        if getattr(step, name) == getattr(before, name)
    }
    new = {name: rows for name, rows in after.analyses.items() if name not in before.analyses}
    return msgspec.structs.replace(step, **(fields | {"analyses": new | step.analyses}))


def _found(results: Results) -> dict[str, list[Cut]]:
    """Each trace's ablations without anybody's cuts. Only a log's names are fixed to them."""
    project = msgspec.structs.replace(results.project, cuts={})
    logged = {run.trace for run in project.long_runs if run.log}
    return {
        trace: [Cut(c.name if trace in logged else "", *c.span, c.speed) for c in survey.cuts]
        for trace, survey in Results(results.session, project, results.memo).surveys.items()
    }


def _with_later_cuts(project: Project, gained: Mapping[str, list[Cut]]) -> Project:
    extended = {}
    for trace, cuts in project.cuts.items():
        end = max((cut.end for cut in cuts), default=-math.inf)
        extended[trace] = (*cuts, *(cut for cut in gained.get(trace, ()) if cut.start > end))
    return msgspec.structs.replace(project, cuts=extended)
