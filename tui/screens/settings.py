"""Every setting, with the words that explain it."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from engine import edits, views
from tui import look
from tui.dialogs import Dialog, Picker
from tui.screens.base import Frame, ListScreen, Screen, on


def ask_for(screen: Screen, setting: views.Setting) -> None:
    def then(text: str) -> None:
        screen.work.set(**{setting.name: text})

    if setting.choices:
        screen.app.ask(Picker(setting.name, setting.choices, then, setting.text, setting.help))
    else:
        screen.app.ask(Dialog(setting.name, then, setting.text, setting.help))


class Settings(ListScreen):
    name = "settings"
    about = "method, limits, units, colours, file formats and all other options"

    def items(self) -> Sequence[Any]:
        return views.settings_listing(self.results).items

    def draw(self) -> Frame:
        return Frame(
            "Settings",
            "{accept} changes this one; {inspect} finds one by name; {back} goes back.",
            listing=views.settings_listing(self.results),
            row=self.row,
            lines=[(row, "") for row in look.wrapped(self.item.help, self.app.size.width - 2)],
            line_count=2,
        )

    @on("accept", "Change this setting", "change")
    def change(self) -> None:
        ask_for(self, self.item)

    @on("inspect", "Find a setting by name", "find")
    def find(self) -> None:
        options = [(setting.name, setting.help) for setting in self.items()]
        self.app.ask(Picker("Setting", options, self.edit))

    def edit(self, name: str) -> None:
        self.select([setting.name for setting in self.items()].index(name))
        self.change()

    @on("new", "Save these settings as a profile, or update one", "save profile")
    def save_profile(self) -> None:
        def save(name: str) -> None:
            views.profiles.save(name, self.work.project)
            self.app.say(f"Saved the profile {name}.")

        self.app.ask(Dialog("Name of the profile", save, note=views.listed(views.profiles.names())))

    @on("table", "List the profiles: use one, make it the default, or remove it", "profiles")
    def profiles(self) -> None:
        def choose(name: str) -> None:
            is_default = name == views.profiles.default()
            ways = {
                "Use it here": partial(edits.use_profile, self.work, name),
                "Start new sessions without it" if is_default else "Make it the default": partial(
                    views.profiles.make_default, "none" if is_default else name
                ),
                "Remove it": partial(views.profiles.remove, name),
            }
            self.app.ask(Picker(name, list(ways), lambda way: ways[way]()))

        options = [(name, views.profile_text(name)) for name in views.profiles.names()]
        self.app.ask(
            Picker(
                "Profiles", options, choose, note=f"Default: {views.profiles.default() or 'none'}."
            )
        )
