"""`ablatio map`: the rasters of a session as matrices."""

from pathlib import Path
from typing import Annotated

import typer

from tui.console import progress, say
from tui.flags import FLAGS, MAPPING, Flags, Source, What, with_flags


def _map(
    flags: Flags,
    path: Source,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: Maps, beside the data.")
    ] = None,
    export: What = "full",
) -> None:
    """Grid every raster, from a laser log or from a file per line, into matrices and figures."""
    from engine import open_session

    work = open_session(path, progress=progress, **flags)
    if work.session.analyses and not work.maps(progress) and not work.map_problems():
        work.treat_as_lines()
    for note in (*work.notes(results=False), *(n for m in work.maps() for n in m.description())):
        say(note)
    if problems := work.map_problems():
        for problem in problems:
            say(f"Error: {problem}")
        raise SystemExit(1)
    say(f"Wrote the maps to {work.export_maps(out, export, progress)}")


map_ = with_flags(_map, FLAGS | MAPPING)
