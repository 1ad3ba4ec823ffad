"""`ablatio watch`: in the app if there is a terminal, and else as a log that keeps exporting."""

import signal
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from tui.console import finish, say
from tui.flags import Ascii, Flags, Out, Source, What, with_flags


@with_flags
def watch(
    flags: Flags,
    path: Source,
    out: Out = None,
    export: What = "full",
    idle: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="No app; end when nothing came for so long."),
    ] = None,
    ascii_only: Ascii = False,
) -> None:
    """Take files in as the instrument writes them.

    With a terminal the app opens. Without one, results are exported after each new ablation.
    """
    if idle is None and sys.stdin and sys.stdin.isatty() and sys.stdout.isatty():
        from tui.launch import launch

        launch(path, flags, out, export, ascii_only, live=True)
    else:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            _follow(path, flags, out, idle)
        finish(path, flags, out, export)


def _follow(path: Path, flags: Flags, out: Path | None, idle: float | None) -> None:
    from engine import AblatioError, edits, open_session, views

    work = open_session(path, **flags)
    watcher, active, said = edits.Watcher(work), time.monotonic(), set[str]()
    say(f"Watching {path}. Ctrl+C ends it, with a last export.")
    while idle is None or time.monotonic() - active < idle:
        try:
            if session := watcher.look():
                active = time.monotonic()
                for label in watcher.take_in(session):
                    ablation = next(a for a in work.results.ablations if a.label == label)
                    say(f"New: {label}. {'; '.join(views.reasons(work.results, ablation))}".strip())
                warnings = [
                    *watcher.news,
                    *views.alarms(work.results),
                    *map(str, work.session.problems),
                ]
                if not work.problems():
                    work.export(out, "summary")
            else:
                warnings = []
        except AblatioError as error:
            warnings = [str(error)]
        for warning in (text for text in warnings if text not in said):
            say(f"Warning: {warning}")
            said.add(warning)
        time.sleep(0.5)
