"""What the commands print. Messages and progress go to stderr, so that output can be piped."""

import re
import shlex
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from tui.flags import Flags

if TYPE_CHECKING:
    from engine import Workspace, views

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_UNDECODED = re.compile("[\udc80-\udcff]")  # bytes of a file's name that are not UTF-8
_PROGRESS_EVERY = 10  # printing at every item would slow a remote terminal
_WIPE = f"\r{' ' * 24}\r"  # over the progress; Windows' classic console prints escape codes as text


def printable(text: str) -> str:
    """A name from a file must not be able to send the terminal commands."""
    if _UNDECODED.search(text):
        from engine import views

        text = views.readable(text)
    return _CONTROL.sub("?", text)


def say(text: object) -> None:
    print((_WIPE if sys.stderr.isatty() else "") + printable(str(text)), file=sys.stderr)


def quoted(argument: str) -> str:
    """As it must be typed. Windows' command prompt knows only double quotes."""
    safe = shlex.quote(argument)
    return f'"{argument}"' if sys.platform == "win32" and safe != argument else safe


def progress(done: int, total: int) -> None:
    if sys.stderr.isatty() and done % _PROGRESS_EVERY == 0:
        print(f"\r{done} of {total}", end="", file=sys.stderr, flush=True)


def reduced(path: Path, flags: Flags, calibrated: bool = True, brief: bool = True) -> "Workspace":
    """Open a session and say what was inferred; or say every problem, and exit."""
    from engine import open_session

    work = open_session(path, progress=progress, **flags)
    problems = work.problems(calibrated)
    for note in work.notes(results=calibrated and not problems, brief=brief and not problems):
        say(note)
    for problem in problems:
        say(f"Error: {problem}")
    # A table that merely lay in the folder may belong to another session.
    found = [problem.file for problem in problems if problem.file in work.session.companions]
    if (in_the_way := dict.fromkeys([*work.bad_files(), *found])) and work.session.analyses:
        aside = " ".join(f"--set-aside {quoted(file)}" for file in in_the_way)
        say(f"To go on without it, add: {aside}")
    if problems:
        raise SystemExit(1)
    return work


def finish(path: Path, flags: Flags, out: Path | None, export: str, brief: bool = True) -> None:
    work = reduced(path, flags, brief=brief)
    count, folder = len(work.results.ablations), work.export(out, export, progress)
    say(f"Wrote {count} {'ablation' if count == 1 else 'ablations'} to {folder}")


def show(listing: "views.Listing", most: int | None = None) -> None:
    if not listing.items:
        return
    rows = [listing.columns, *map(listing.cells, listing.items[:most])]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            t.rjust(widths[c]) if c in listing.right else t.ljust(widths[c])
            for c, t in enumerate(row)
        )
        print(printable("  ".join(cells).rstrip()))
