"""Commands on raw files."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from tui.console import printable, reduced, say
from tui.flags import Flags, Source, with_flags, with_reading_flags


@with_reading_flags
def inspect(
    flags: Flags,
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    as_json: Annotated[bool, typer.Option("--json", help="For programs.")] = False,
) -> None:
    """Show what was read from a file, and how."""
    from engine import views

    facts, lines = views.inspection(file, **flags)
    text = json.dumps(facts, indent=1) if as_json else printable("\n".join(lines))
    if "utf" not in (sys.stdout.encoding or "utf").lower():
        text = text.translate(str.maketrans("▁▂▃▄▅▆▇–", "._-=oO#-"))
    print(text)


@with_flags
def split(
    flags: Flags,
    path: Source,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: Split, beside it.")
    ] = None,
) -> None:
    """Write a long file as one file per sample, for other tools."""
    say(f"Wrote {reduced(path, flags, calibrated=False).split(out)}")
