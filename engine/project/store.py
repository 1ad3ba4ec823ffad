"""The project file: where it lies, and how it is read and written without ever being half there."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import msgspec
from msgspec.structs import replace

from engine.errors import AblatioError
from engine.file_names import name_from, readable
from engine.project.decisions import FORMAT, Project
from engine.project.home import home
from engine.project.methods import method_options
from engine.project.whole import drafted
from engine.project.whole import write_whole as write_whole

NAME = "ablatio.json"
DAMAGE = (ValueError, msgspec.DecodeError, RecursionError)
_encode = msgspec.json.encode
# A cut without a speed is written as its name, start and end alone.
_NO_SPEED = re.compile(rb'(\[\n +".*",\n +[\d.e+-]+,\n +[\d.e+-]+),\n +null(?=\n +\])')
_SHORT_LIST = re.compile(rb"\[\n\s+((?:[^\[\]{}\n]+\n\s+){1,5})\]")


class _Version(msgspec.Struct):
    format: int
    source: str = ""


def backup_of(path: Path) -> Path:
    return path.with_name(path.name + ".bak")


def fallback_for(source: Path) -> Path:
    """Where the project of a read-only folder goes."""
    digest = hashlib.sha256(os.fsencode(source)).hexdigest()[:10]
    return home() / "projects" / f"{source.name}-{digest}" / NAME


def locate(source: Path) -> Path:
    """The project file for a folder or file of raw data, whether or not it exists yet."""
    root = source.parent if source.is_file() else source
    path = root / NAME
    if source_in(path) not in (None, "." if source == root else name_from(root, Path(source.name))):
        path = root / f"{source.name}.{NAME}"  # the folder holds another session too
    saved = [p for p in (path, fallback_for(source)) if p.is_file()]
    return max(saved, key=lambda p: p.stat().st_mtime, default=path)


def source_in(path: Path) -> str | None:
    for copy in (path, backup_of(path)):
        with suppress(OSError, *DAMAGE):
            return msgspec.json.decode(copy.read_bytes(), type=_Version).source or None
    return None


def keep_older_format(path: Path, data: bytes) -> None:
    """Copy a project that is about to be saved in a format which its own Ablatio cannot read."""
    version = decode(data, path).format
    copy = path.with_name(f"{path.name}.format-{version}")
    if version < FORMAT and not copy.exists():
        write_whole(copy, data)


def exists(path: Path) -> bool:
    return path.is_file() or backup_of(path).is_file()


def decode(data: bytes, file: Path | str) -> Project:
    data = data.removeprefix(b"\xef\xbb\xbf")
    if (version := msgspec.json.decode(data, type=_Version).format) > FORMAT:
        cause = f"a newer Ablatio saved this project (format {version}; this one reads {FORMAT})"
        raise AblatioError(cause, "Update Ablatio. The file is untouched.", file)
    project = msgspec.json.decode(data, type=Project)
    if version == 1:  # it knew no such option, so its method decides
        isotopes = method_options(project.options.method)["isotopes"]
        options = msgspec.structs.replace(project.options, isotopes=isotopes)
        return msgspec.structs.replace(project, options=options)
    return project


def load(path: Path) -> tuple[Project, list[str]]:
    """The project, and a note if it had to come from the previous good copy."""
    try:
        return decode(path.read_bytes(), path), []
    except (OSError, *DAMAGE) as error:
        cause = f"the project cannot be read ({getattr(error, 'strerror', None) or error})"
    try:
        project = decode(backup_of(path).read_bytes(), backup_of(path))
    except (OSError, *DAMAGE):
        advice = "There is no good earlier copy. Mend the file, or start anew with --fresh."
        raise AblatioError(cause, advice, path) from None
    return project, [f"{path.name} is damaged: {cause}. The previous good copy was opened instead."]


def encode(project: Project) -> bytes:
    """Indented, with each analysis and each reference value on one line, so that it diffs well."""
    text = msgspec.json.format(
        _encode(replace(project, firings={}, analyses={}, files={})), indent=1
    )
    text = _NO_SPEED.sub(rb"\1", text)
    parts = [
        _SHORT_LIST.sub(lambda m: b"[" + re.sub(rb"\n\s+", b" ", m[1]).strip() + b"]", text)[:-2]
    ]
    for name in ("firings", "analyses", "files"):
        if entries := getattr(project, name):
            lines = map(b": ".join, zip(_each(entries), _each(entries.values()), strict=True))
            parts.append(b' "%b": {\n  %b\n }' % (name.encode(), b",\n  ".join(lines)))
    return b",\n".join(parts) + b"\n}\n"


def _each(items: Iterable[object]) -> list[bytes]:
    """In one call, as a save shares the processor with the keys that follow."""
    return msgspec.json.Encoder().encode_lines(items).splitlines()


def placed(project: Project, source: Path, folder: Path) -> Project:
    """The project as it must read when saved in `folder`."""
    try:
        return replace(project, source=name_from(folder, Path(os.path.relpath(source, folder))))
    except ValueError:  # another drive
        return replace(project, source=readable(source.as_posix()))


def set_aside(path: Path) -> Path:
    """Keep a file that is about to be replaced under a name that nothing overwrites."""
    names = (path.with_name(f"{path.name}.old-{number}") for number in range(1, 10**6))
    return path.rename(next(name for name in names if not name.exists()))


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Make the folder of a file, and explain any failure to write it."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        advice = "Close any program that has it open, free some space, or choose another place."
        cause = f"it cannot be written ({error.strerror or error})"
        raise AblatioError(cause, advice, path) from None


@contextmanager
def writing_whole(path: Path) -> Iterator[Path]:
    """As `writing`, with a draft to write to: a failure leaves any earlier file as it was."""
    target = path.resolve() if path.is_symlink() and path.is_file() else path
    with writing(path), drafted(target) as draft:
        yield draft
