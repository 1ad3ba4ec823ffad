"""The command line. The engine and the app are imported only by the commands that need them."""

import atexit
import copy
import gc
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from tui.commands import files, maps, profiles, publishing, study, tables, watch
from tui.console import finish, say
from tui.flag_groups import GroupedCommand
from tui.flags import Ascii, Flags, Out, Source, Verbose, What, with_flags

EXAMPLES = """\b
Examples:
  ablatio demo                      try the app on a sample session
  ablatio my-session                open a folder or a file in the app
  ablatio reduce my-session --standard NIST612 --is-value '38.8 wt%'
  ablatio reduce run.csv --log laser-log.csv --keep 'Al27 < 100e-6'
  ablatio report my-session --out report.pdf
"""

REDUCE_EXAMPLES = """\b
Examples:
  ablatio reduce my-session
  ablatio reduce my-session --standard NIST612 --is-value '38.8 wt%'
  ablatio reduce my-session --material 'glass*=NIST610' --unit mmol/mol
  ablatio reduce run.csv --log laser-log.csv --replicates auto
"""

cli = typer.Typer(
    help="Turn raw LA-ICP-MS signals into concentrations. With no command, the app opens.",
    epilog=EXAMPLES,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print("ablatio", version("ablatio"))
        raise typer.Exit


@cli.callback()
def _common(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, help="Show the version.")
    ] = False,
) -> None:
    """Holds the options that belong to no command."""


@cli.command("open", cls=GroupedCommand)
@with_flags
def open_app(
    flags: Flags,
    path: Annotated[Path | None, typer.Argument(metavar="[PATH]")] = None,
    out: Out = None,
    export: What = "full",
    ascii_only: Ascii = False,
) -> None:
    """Open the app. The word `open` may be left out."""
    from tui.launch import launch, need_terminal

    need_terminal(path)
    launch(path, flags, out, export, ascii_only)


@cli.command("demo")
def demo(
    name: Annotated[str, typer.Argument(help="Which sample session.")] = "otoliths",
    ascii_only: Ascii = False,
) -> None:
    """Open the app on a fresh copy of a sample session."""
    from engine import copy_example
    from tui.launch import launch, need_terminal

    folder = copy_example(name)
    need_terminal(folder)
    launch(folder, {}, None, "full", ascii_only)


@cli.command("reduce", cls=GroupedCommand, epilog=REDUCE_EXAMPLES)
@with_flags
def reduce(
    flags: Flags, path: Source, out: Out = None, export: What = "full", verbose: Verbose = False
) -> None:
    """Reduce a session and export its tables. No terminal is needed, and no input is changed."""
    finish(path, flags, out, export, brief=not verbose)


for command in (
    *(study.study, watch.watch, files.inspect, files.split),
    *(publishing.figures, publishing.report, publishing.workbook, publishing.bundle),
    *(publishing.reproduce, publishing.compare, tables.convert, tables.two_stage),
):
    cli.command(command.__name__.strip("_").replace("_", "-"), cls=GroupedCommand)(command)
cli.command("map", cls=GroupedCommand)(maps.map_)
cli.add_typer(profiles.commands, name="profile")


def main() -> None:
    # The matrices are small: threads cost more to start than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    arguments = sys.argv[1:]
    commands = {command.name for command in cli.registered_commands}
    commands |= {group.name for group in cli.registered_groups}
    general = {"-h", "--help", "--version", "--install-completion", "--show-completion"}
    if not arguments or arguments[0] not in commands | general:
        arguments = ["open", *arguments]
    # Building a command takes time, so build only the one that is wanted.
    app = copy.copy(cli)
    requested = [command for command in cli.registered_commands if command.name == arguments[0]]
    if requested and "_ABLATIO_COMPLETE" not in os.environ:
        app.registered_commands, app.registered_groups = requested, []
    # A session is many small objects, and few of them garbage. `reduce` ends before that matters.
    gc.set_threshold(1_000_000 if arguments[0] == "reduce" else 50_000, 20, 100)
    atexit.register(gc.freeze)  # the system frees them faster than a last collection would
    try:
        app(arguments, prog_name="ablatio")
    except Exception as error:
        from engine import AblatioError, SettingError
        from tui.crash import report

        say(f"Error: {error}" if isinstance(error, AblatioError) else report(error))
        sys.exit(2 if isinstance(error, SettingError) else 1)
