"""What a screen may ask of the app. Screens depend on this, so that none imports the app."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Protocol

from textual.geometry import Size

from engine import Workspace
from tui.dialogs import Dialog
from tui.flags import Flags
from tui.jobs import Job, Progress
from tui.keys import Key


class Host(Protocol):
    work: Workspace | None
    keys: Mapping[str, Key]
    trail: list[str]  # the screens that led here
    out: Path | None  # the folder for exports, if the user chose one
    export: str  # which tables: "full" or "summary"

    @property
    def size(self) -> Size: ...

    @property
    def is_live(self) -> bool: ...

    def say(self, text: str, tone: str = "good") -> None:
        """Show a message until the next key."""

    def ask(self, dialog: Dialog) -> None:
        """Give the keys to a dialog until it is answered."""

    def press_of(self, name: str) -> str:
        """What the user presses for a name in the table of keys."""

    def start(self, job: Job) -> None:
        """Do slow work in a worker, with progress."""

    def open(self, path: Path, flags: Flags, is_study: bool | None = None) -> None:
        """Close the present session and open another, or a study if the folder plainly is one."""

    def load(self, label: str, read: Callable[[Progress], Workspace]) -> None:
        """Open a session of the study."""

    def close_session(self) -> None: ...

    def go(self, name: str, arrive: bool = True, then: Callable[[], None] | None = None) -> None:
        """Show a screen; `then` runs once it is ready."""

    def go_on(self) -> None: ...

    def go_back(self) -> None: ...

    def toggle_live(self, work: Workspace) -> None: ...

    def unless_unsaved(self, leave: Callable[[], object]) -> None:
        """Leave, but ask first if that would lose work."""

    def exit(self) -> None: ...
