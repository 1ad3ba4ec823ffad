"""Ablatio's own folder for one user: recent projects, profiles, demos and logs."""

import os
from contextlib import suppress
from pathlib import Path

from engine.project.whole import write_whole

MOST_RECENT = 9  # projects remembered: a short list to choose from


def home() -> Path:
    if chosen := os.environ.get("ABLATIO_HOME"):
        return Path(chosen)
    from platformdirs import user_data_path

    return user_data_path("ablatio", appauthor=False)


def recent() -> list[Path]:
    """The projects opened last that still exist, newest first."""
    try:
        lines = os.fsdecode((home() / "recent.txt").read_bytes()).splitlines()
    except (OSError, UnicodeError):
        return []
    return [Path(line) for line in lines if line and os.path.exists(line)]  # noqa: PTH110


def remember(project_file: Path) -> None:
    paths = [project_file, *(path for path in recent() if path != project_file)]
    with suppress(OSError):  # a convenience must not stop the work
        home().mkdir(parents=True, exist_ok=True)
        lines = "".join(f"{path}\n" for path in paths[:MOST_RECENT])
        write_whole(home() / "recent.txt", os.fsencode(lines))
