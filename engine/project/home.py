"""Ablatio's own folder for one user: recent projects, profiles, demos and logs."""

import os
from contextlib import suppress
from pathlib import Path

MOST_RECENT = 9  # projects remembered: a short list to choose from


def home() -> Path:
    if chosen := os.environ.get("ABLATIO_HOME"):
        return Path(chosen)
    from platformdirs import user_data_path

    return user_data_path("ablatio", appauthor=False)


def recent() -> list[Path]:
    """The projects opened last that still exist, newest first."""
    try:
        lines = (home() / "recent.txt").read_text("utf-8", "replace").splitlines()
    except OSError:
        return []
    return [Path(line) for line in lines if line and os.path.exists(line)]  # noqa: PTH110


def remember(project_file: Path) -> None:
    paths = [project_file, *(path for path in recent() if path != project_file)]
    with suppress(OSError):  # a convenience must not stop the work
        home().mkdir(parents=True, exist_ok=True)
        (home() / "recent.txt").write_text(
            "".join(f"{p}\n" for p in paths[:MOST_RECENT]), "utf-8", "replace"
        )
