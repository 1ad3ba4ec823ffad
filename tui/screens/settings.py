"""Every setting, with the words that explain it."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from engine import views
from tui import look
from tui.dialogs import Dialog, Picker
from tui.screens.base import Frame, ListScreen, on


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
        setting = self.item
        then = partial(self._set, setting.name)
        if setting.choices:
            self.app.ask(Picker(setting.name, setting.choices, then, setting.text, setting.help))
        else:
            self.app.ask(Dialog(setting.name, then, setting.text, setting.help))

    @on("inspect", "Find a setting by name", "find")
    def find(self) -> None:
        options = [(setting.name, setting.help) for setting in self.items()]
        self.app.ask(Picker("Setting", options, self.edit))

    def edit(self, name: str) -> None:
        self.select([setting.name for setting in self.items()].index(name))
        self.change()

    def _set(self, name: str, text: str) -> None:
        self.work.set(**{name: text})
