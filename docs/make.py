"""Write the pages that come from the code, and the screenshot: `python docs/make.py`."""

import asyncio
import os
import re
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from engine import copy_example
from engine.project.methods import METHODS, method_options
from engine.project.profiles import blank_project
from engine.project.settings import as_text, describe
from tui.app import Ablatio
from tui.keys import KEYS
from tui.screens.base import Screen, actions_of
from tui.screens.study import Study

KEYS_PAGE = """# Keys

A key has one meaning everywhere. `?` lists the keys of the present screen, and `:` finds any
command by name. Escape closes a question or goes back a screen; it never changes anything.

To remap keys, put lines such as `left = "h left"` in `keys.toml` in
[Ablatio's own folder](project-file.md#ablatios-own-folder). The names are in the last table.
"""
SETTINGS_PAGE = """# Settings

Change a setting on the settings screen (`s`), with `--set NAME=VALUE`, or as a keyword in
[Python](python.md). The usual ones also have flags: see `ablatio reduce --help`.

A settings file holds the same names in TOML, and may name tables too (`sheet`, `references`,
`names`, `log`). Give it with `--settings`. One named `ablatio.toml` in a session's folder is used
until a project is saved there. Flags win over it.

A profile keeps a laboratory's settings, format description, references and filters under a name.
In the app, `N` and `T` on the settings screen save and manage profiles.

```sh
ablatio profile save lab --method lasertram --internal-standard Si29
ablatio reduce glass --profile lab --export summary
ablatio profile list
ablatio profile default lab
ablatio profile remove lab
```
"""


def _table(title: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ("| " + " | ".join(row) + " |\n" for row in (columns, ["---"] * len(columns), *rows))
    return f"\n## {title}\n\n" + "".join(lines)


def _presses(names: Iterable[str]) -> str:
    return " ".join(f"`{KEYS[name].presses[0]}`" for name in names) or "palette"


def _keys_of(title: str, screen: Screen | type[Screen]) -> str:
    rows = [
        (_presses(a.keys), a.text)
        for a in actions_of(screen)
        if not {"up", "first"} & {*a.keys} and "a page" not in a.text
    ]
    return _table(title, ("Key", "Does"), rows)


def pages() -> dict[str, str]:
    app = Ablatio()
    screens = list(app.pages.values())
    keys = KEYS_PAGE + _table(
        "Screens",
        ("Key", "Screen", "For"),
        ((_presses([s.name]), s.name.capitalize(), s.about) for s in screens),
    )
    keys += _keys_of("Everywhere", app.everywhere)
    keys += "".join(
        _keys_of(s.name.capitalize(), s) for s in screens if s.name not in ("help", "notes")
    )
    keys += _keys_of("Study", Study)  # not among the screens: it exists only while one is open
    named = (
        (f"`{name}`", " ".join(f"`{p}`" for p in key.presses), key.meaning)
        for name, key in KEYS.items()
    )
    keys += _table("Names and aliases", ("Name", "Keys", "Meaning"), named)
    settings = SETTINGS_PAGE
    for group, title in (
        ("options", "Reduction"),
        ("reading", "Reading files"),
        ("review", "Review"),
        ("isotope_ratios", "Isotope ratios and ages"),
        ("maps", "Maps"),
        ("display", "Display and export"),
    ):
        in_group = [s for s in describe(blank_project(), with_maps=True) if s.group == group]
        settings += _table(
            title,
            ("Name", "Default", "Meaning", "Choices"),
            ((f"`{s.name}`", s.text, s.help, ", ".join(s.choices)) for s in in_group),
        )
    rows = (
        (f"`{name}`", *(as_text(method_options(m)[name]) for m in METHODS))
        for name in sorted(method_options("ablatio"))
    )
    return {
        "keys.md": keys,
        "settings.md": settings + _table("What each method sets", ("Setting", *METHODS), rows),
    }


async def screenshot(scratch: Path) -> str:
    app = Ablatio(copy_example("otoliths", scratch))
    async with app.run_test(size=(110, 30)) as pilot:
        for key in ("enter", "A", "enter", "A", "n", "tab"):
            while app.job:
                await app.workers.wait_for_complete()
            await pilot.press(key)
        await pilot.pause(0.5)
        return re.sub(
            r"@font-face \{.*?\}", "", app.export_screenshot(title="ablatio demo"), flags=re.S
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(
            ABLATIO_HOME=folder, TEXTUAL_COLOR_SYSTEM="truecolor", COLORTERM="truecolor"
        )
        for name, text in (
            pages() | {"screenshot.svg": asyncio.run(screenshot(Path(folder)))}
        ).items():
            (Path(__file__).parent / name).write_text(text, "utf-8", newline="\n")
