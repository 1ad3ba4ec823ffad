"""Write a file so that, whatever fails and whenever the process dies, it is the old or the new."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def drafted(path: Path) -> Iterator[Path]:
    """Yield a hidden name to write to. That file becomes `path` if the block ends well."""
    if path.exists() and not (path.is_file() or path.is_dir()):
        yield path  # a pipe or a device must not be replaced
        return
    # Libraries tell the format from the ending, so it stays.
    draft = path.with_name(f".{path.stem}.tmp{path.suffix}")
    try:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if path.is_file() and os.access(path, os.W_OK):
            with suppress(OSError):  # some shares have no permissions
                shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def write_whole(path: Path, data: bytes) -> None:
    with drafted(path) as draft:
        draft.write_bytes(data)
