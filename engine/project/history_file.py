"""The last steps of undo, in a hidden file beside the project, so that they outlive the app.

Each step holds only what differs from its neighbour, the nearest one from the saved project. So
the steps mean something only for that very project, and the file names it by a checksum.
"""

import hashlib
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, get_args

import msgspec
from msgspec import Raw, Struct
from msgspec.structs import replace

from engine.project import store
from engine.project.decisions import Project
from engine.project.history import History

MOST_STEPS = 100  # each of undo and of redo
_BY_ENTRY = ("analyses", "firings", "cuts")  # these grow with the session, and change by the entry
_NO_DECISIONS = ("format", "source", "files")
_VIEW = re.compile(rb'\n "view": \{\n.*?\n \},?', re.DOTALL)
_TYPES: dict[str, Any] = {field.name: field.type for field in msgspec.structs.fields(Project)}
_encode = msgspec.json.encode
Steps = Sequence[tuple[str, Project]]


class _Step(Struct, omit_defaults=True):
    label: str
    fields: dict[str, Raw] = {}
    entries: dict[str, dict[str, Raw]] = {}
    removed: dict[str, list[str]] = {}


class _Line(Struct):
    project: str  # its checksum
    past: list[Raw]  # the nearest step first
    future: list[Raw]


def path_for(project_file: Path) -> Path:
    return project_file.with_name(f".{project_file.name}.undo")


class HistoryFile:
    """Written before the project, with a line for the old one and a line for the new.

    Whenever the process dies, one of the two lines belongs to the project that is on disk.
    """

    def __init__(self, project_file: Path, saved: bytes) -> None:
        self._path = path_for(project_file)
        self._of_saved = self._written = _line_for(project_file, saved)
        self._encoded: dict[tuple[int, int], tuple[Project, Project, Raw]] = {}

    def write(self, history: History, project: Project, data: bytes) -> None:
        """`data` is the project as it is about to be saved."""
        earlier, self._encoded = self._encoded, {}
        past, future = (
            self._chain(steps[-MOST_STEPS:], project, earlier)
            for steps in (history.past, history.future)
        )
        line = _encode(_Line(_checksum(data), past, future)) + b"\n" if past or future else b""
        if line != self._written:
            store.write_whole(self._path, line + self._of_saved)
            self._written = line

    def project_was_saved(self) -> None:
        self._of_saved = self._written

    def _chain(
        self,
        steps: Steps,
        neighbour: Project,
        earlier: dict[tuple[int, int], tuple[Project, Project, Raw]],
    ) -> list[Raw]:
        """A step is encoded once. Its projects are held with it, so that their ids stay theirs."""
        chain = []
        for label, project in reversed(steps):
            key = id(neighbour), id(project)
            step = earlier[key][2] if key in earlier else _difference(label, neighbour, project)
            self._encoded[key] = neighbour, project, step
            chain.append(step)
            neighbour = project
        return chain


def read_history(project_file: Path, project: Project) -> History:
    """The steps of the project that was opened from this file; none if they are another's."""
    with suppress(OSError, KeyError, IndexError, TypeError, *store.DAMAGE):
        line = msgspec.json.decode(_line_for(project_file, project_file.read_bytes()), type=_Line)
        return History(_steps(line.past, project), _steps(line.future, project))
    return History()


def _line_for(project_file: Path, data: bytes) -> bytes:
    with suppress(OSError):
        lines = path_for(project_file).read_bytes().splitlines(keepends=True)
        start = b'{"project":"%b"' % _checksum(data).encode()
        return next((line for line in lines if line.startswith(start)), b"")
    return b""


def _checksum(data: bytes) -> str:
    """Looking around changes no step. Another Ablatio may mean other things by "automatic"."""
    return hashlib.sha256(_version() + _VIEW.sub(b"", data)).hexdigest()


@cache
def _version() -> bytes:
    from importlib.metadata import version

    return version("ablatio").encode()


def _difference(label: str, neighbour: Project, project: Project) -> Raw:
    step = _Step(label)
    for name in _TYPES:
        old, new = getattr(neighbour, name), getattr(project, name)
        if name == "view":
            step.fields[name] = Raw(_encode(new))
        elif name in _NO_DECISIONS or old is new or old == new:
            continue
        elif name in _BY_ENTRY:
            step.entries[name] = {
                key: Raw(_encode(entry))
                for key, entry in new.items()
                if key not in old or old[key] != entry
            }
            step.removed[name] = [key for key in old if key not in new]
        else:
            step.fields[name] = Raw(_encode(new))
    return Raw(_encode(step))


def _steps(chain: list[Raw], project: Project) -> list[tuple[str, Project]]:
    steps = []
    for encoded in chain[:MOST_STEPS]:
        step = msgspec.json.decode(encoded, type=_Step)
        fields = {
            name: msgspec.json.decode(value, type=_TYPES[name])
            for name, value in step.fields.items()
        }
        for name, entries in step.entries.items():
            kind, removed = get_args(_TYPES[name])[1], set(step.removed[name])
            fields[name] = {
                key: entry for key, entry in getattr(project, name).items() if key not in removed
            } | {key: msgspec.json.decode(entry, type=kind) for key, entry in entries.items()}
        project = replace(project, **fields)
        steps.append((step.label, project))
    return steps[::-1]
