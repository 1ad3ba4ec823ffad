"""`ablatio profile`: a laboratory's format, references and settings under a name."""

from typing import Annotated

import typer

from tui.console import say
from tui.flags import Flags, with_flags

commands = typer.Typer(
    help="Keep a laboratory's settings under a name.", no_args_is_help=True, rich_markup_mode=None
)
Name = Annotated[str, typer.Argument(metavar="NAME")]


@commands.command("list")
def list_profiles() -> None:
    """List the profiles, and how each differs from Ablatio's own settings."""
    from engine import views

    for name in views.profiles.names():
        print(
            f"{name} (default):" if name == views.profiles.default() else f"{name}:",
            views.profile_text(name),
        )


@commands.command()
@with_flags
def save(flags: Flags, name: Name) -> None:
    """Make a profile from these flags, or change one."""
    from engine import edits

    edits.change_profile(name, **flags)
    say(f"Saved the profile {name}. Use it with --profile, or make it the default.")


@commands.command()
def remove(name: Name) -> None:
    """Remove a profile. Projects that were made with it keep their settings."""
    from engine import views

    views.profiles.remove(name)


@commands.command()
def default(name: Name) -> None:
    """Start new sessions from this profile; or from none."""
    from engine import views

    views.profiles.make_default(name)
