"""Build a folder beside its target and swap it in whole."""

import ctypes
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from engine.errors import AblatioError
from engine.readers.folder import EXPORT_MARK

_RENAME_SWAP = 2  # macOS's name for it; Linux's RENAME_EXCHANGE has the same value
_AT_FDCWD = -100  # on Linux: paths count from the working directory


@contextmanager
def swapped_in(target: Path) -> Iterator[Path]:
    """Yield an empty folder that becomes `target` if the block ends well."""
    new, old = (target.with_name(f".{target.name}.ablatio-{end}") for end in (os.getpid(), "old"))
    try:
        _recover(target, old)
        if target.exists() and not _replaceable(target):
            advice = "Choose a new or empty folder, so that nothing of yours is replaced."
            raise AblatioError("this was not written by Ablatio", advice, target)
        new.mkdir(parents=True)
        yield new
        written = [path.relative_to(new).as_posix() for path in _files(new)]
        (new / EXPORT_MARK).write_text("".join(f"{name}\n" for name in sorted(written)), "utf-8")
        _carry_over(target, new)
        _swap(new, target, old)
    except OSError as error:
        advice = "Close any program that has its files open, free some space, or export elsewhere."
        cause = f"the export could not be written ({error.strerror}); any earlier one is untouched"
        raise AblatioError(cause, advice, target) from None
    finally:
        shutil.rmtree(new, ignore_errors=True)


def _files(folder: Path) -> list[Path]:
    return [Path(here, name) for here, _, names in os.walk(folder) for name in names]


def _replaceable(target: Path) -> bool:
    return target.is_dir() and ((target / EXPORT_MARK).is_file() or not any(target.iterdir()))


def _recover(target: Path, old: Path) -> None:
    """Clear up after an export that was killed."""
    if old.is_dir() and not target.exists():
        old.rename(target)
    if not target.parent.is_dir():
        return
    for leftover in target.parent.iterdir():
        if leftover.name.startswith(f".{target.name}.ablatio-"):
            shutil.rmtree(leftover, ignore_errors=True)


def _carry_over(target: Path, new: Path) -> None:
    """Keep what was added to the last export since: figures, notes, somebody's analysis."""
    if not (target / EXPORT_MARK).is_file():
        return
    ours = set((target / EXPORT_MARK).read_text("utf-8", "replace").splitlines())
    for path in _files(target):
        name = path.relative_to(target).as_posix()
        if name not in ours and not (new / name).exists():
            (new / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(path, new / name, follow_symlinks=False)


def _swap(new: Path, target: Path, old: Path) -> None:
    if not target.exists():
        new.rename(target)
    elif not _exchange(new, target):
        target.rename(old)
        try:
            new.rename(target)
        except OSError:
            old.rename(target)
            raise
        shutil.rmtree(old, ignore_errors=True)


def _exchange(new: Path, target: Path) -> bool:
    """Swap two folders in one step, where the system can; Python itself has no call for it."""
    if sys.platform == "win32":
        return False
    libc, first, second = ctypes.CDLL(None), os.fsencode(new), os.fsencode(target)
    if hasattr(libc, "renameat2"):
        return bool(libc.renameat2(_AT_FDCWD, first, _AT_FDCWD, second, _RENAME_SWAP) == 0)
    return hasattr(libc, "renamex_np") and libc.renamex_np(first, second, _RENAME_SWAP) == 0
