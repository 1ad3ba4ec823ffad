"""`ablatio study`: many sessions, pooled."""

import signal
import sys
from pathlib import Path
from typing import Annotated

import typer

from tui.console import say
from tui.flags import Flags, Out, What, with_flags


def _progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        print(f"\r{done} of {total} sessions", end="", file=sys.stderr, flush=True)


@with_flags
def study(
    flags: Flags,
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="A folder of sessions.")],
    out: Out = None,
    export: What = "full",
    plot: Annotated[
        list[str] | None,
        typer.Option(metavar="ANALYTE", help="For the figures; repeatable; default Sr and Ba."),
    ] = None,
    by: Annotated[
        str, typer.Option(metavar="COLUMN", help="The specimens' column that figures go by.")
    ] = "",
    cores: Annotated[
        int, typer.Option(metavar="N", min=0, help="Default: all.", show_default=False)
    ] = 0,
) -> None:
    """Reduce every session under a folder on its own, and pool the tables."""
    from engine import reduce_study, views

    earlier = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        pooled = reduce_study(
            folder, out, export, plot=plot or (), by=by, cores=cores, progress=_progress, **flags
        )
    except KeyboardInterrupt:
        say("Interrupted. Nothing was written, and any earlier export is untouched.")
        raise SystemExit(128 + signal.SIGINT) from None
    finally:
        signal.signal(signal.SIGTERM, earlier)
    for name, state in pooled.states.items():
        say(f"Session {name}: {state}")
    for note in pooled.notes:
        say(note)
    for name, cause in pooled.failed.items():
        say(f"Error in {name}: {cause}")
    count = views.counted(len(pooled.states) - len(pooled.failed), "session")
    say(f"Wrote {count} to {pooled.folder}. Its notes.txt says what was inferred in each.")
    if pooled.failed:
        say(f"Failed, and so missing from the tables: {views.listed(pooled.failed, 12)}.")
        raise SystemExit(1)
