"""Save the project behind the user's back, and keep a second process from saving over it."""

import getpass
import os
import platform
import threading
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout

from engine.errors import AblatioError
from engine.project import store
from engine.project.decisions import Project
from engine.project.history import History
from engine.project.history_file import HistoryFile

BATCH = 0.12  # seconds for which a burst of keys is gathered into one write
RETRY = 2.0  # seconds until a failed write is tried again


class Held(AblatioError):
    """Another process has the project open."""


class Autosave:
    """Holds the lock on one project file, and writes each change from a thread.

    The lock is the operating system's, so it goes when its holder dies.
    """

    def __init__(self, path: Path, current: Callable[[Path], Project], history: History) -> None:
        self.path, self._current, self._history = path, current, history
        self.error = ""
        self._changes = self._saved = 0
        self._wake, self._closed = threading.Event(), threading.Event()
        self._writing = threading.RLock()
        self._lock = FileLock(path.with_name(f".{path.name}.lock"), thread_local=False, mode=0o666)
        self._holder = path.with_name(f".{path.name}.holder")
        try:
            self._lock.acquire(timeout=0)
        except Timeout:
            raise Held(f"it is open for {self._who()}", "This copy is read-only.", path) from None
        try:
            store.write_whole(self._holder, _identity().encode())
            self._good = _good_bytes(path)
            if self._good:
                store.keep_older_format(path, self._good)
        except OSError:
            self._lock.release()
            raise
        self._history_file = HistoryFile(path, self._good)
        threading.Thread(target=self._run, name="autosave", daemon=True).start()

    def _who(self) -> str:
        try:
            return self._holder.read_text("utf-8", "replace")[:200]
        except OSError:
            return "another Ablatio"

    @property
    def pending(self) -> bool:
        return self._saved != self._changes

    def changed(self) -> None:
        self._changes += 1
        self._wake.set()

    def _run(self) -> None:
        while not self._closed.is_set():
            self._wake.wait(RETRY if self.error else None)
            if not self._closed.wait(BATCH):
                self._wake.clear()
                self.flush()

    def flush(self) -> None:
        """Write now. A failure is left in `error`, and the write is tried again."""
        with self._writing:
            changes = self._changes
            if changes == self._saved:
                return
            try:
                self._write()
            except Exception as error:  # whatever it is, the thread must live to try again
                self.error = getattr(error, "strerror", None) or str(error) or type(error).__name__
            else:
                self._saved, self.error = changes, ""

    def _write(self) -> None:
        project = self._current(self.path.parent)
        data = store.encode(project)
        try:
            self._history_file.write(self._history, project, data)
        finally:  # the decisions matter more than the way to them
            if data != self._good or self.error:
                if self._good and data != self._good:
                    store.write_whole(store.backup_of(self.path), self._good)
                store.write_whole(self.path, data)
            self._good = data
            self._history_file.project_was_saved()

    def close(self) -> None:
        self._closed.set()
        self._wake.set()
        self.flush()
        with suppress(OSError):
            self._holder.unlink()
        with suppress(OSError):
            self._lock.release()


def _good_bytes(path: Path) -> bytes:
    """The file as it is, unless it is damaged: then it is kept aside, not made the backup."""
    if not path.is_file():
        return b""
    data = path.read_bytes()
    try:
        store.decode(data, path)
    except (*store.DAMAGE, AblatioError):
        store.set_aside(path)
        return b""
    return data


def _identity() -> str:
    try:
        user = getpass.getuser()
    except (OSError, KeyError):
        user = "somebody"
    return f"{user} on {platform.node()} (process {os.getpid()}) since {datetime.now():%d %b %H:%M}"
