"""Commands on a table of results or ratios, with no session."""

from pathlib import Path
from typing import Annotated

import typer

from tui.console import say

TableFile = Annotated[Path, typer.Argument(metavar="TABLE")]
OutFile = Annotated[Path | None, typer.Option(metavar="FILE", help="Default: beside the table.")]


def convert(
    table: TableFile,
    unit: Annotated[str, typer.Option("--unit", "--to", help="Such as g/g or mmol/mol.")],
    old_unit: Annotated[str, typer.Option("--from", help="For a table that states none.")] = "",
    internal_standard: Annotated[str, typer.Option(help="For a table that hides it.")] = "",
    out: OutFile = None,
) -> None:
    """Turn an exported table between mass and molar ratios."""
    from engine import convert

    say(f"Wrote {convert(table, unit, out, old_unit, internal_standard)}")


def two_stage(
    table: TableFile,
    monitor: Annotated[str, typer.Option(metavar="NAME", help="Measured on each day and mount.")],
    standards_mount: Annotated[str, typer.Option(metavar="MOUNT")] = "",
    out: OutFile = None,
) -> None:
    """Correct a table of ratios for daily drift and for mounts.

    Its columns are number, day, mount and name, then one for each ratio.
    """
    from engine import edits

    correction = edits.correct_table(edits.read_ratio_table(table), monitor, standards_mount)
    say(f"The standards' mount is {correction.standards_mount}.")
    for warning in correction.warnings:
        say(warning)
    say(f"Wrote {edits.write_corrected(correction, table, out)}")
