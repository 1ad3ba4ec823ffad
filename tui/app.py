"""The app: it hands each key to an action, then draws the present screen."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from textual import events
from textual.filter import LineFilter
from textual.strip import Strip

from engine import AblatioError
from tui import chrome, look
from tui.ascii import AsciiFilter
from tui.dialogs import Dialog
from tui.flags import Flags
from tui.keys import KEYS, Key
from tui.navigator import Navigator
from tui.patience import Made
from tui.screens.base import Frame, actions_of
from tui.shell import sentence
from tui.stage import Stage
from tui.widgets.grid import Grid

_CURSOR_KEYS = {"left", "right", "far_left", "far_right"}
_STATUS_INTERVAL = 0.1  # seconds; often enough for a progress bar to look smooth


class Ablatio(Navigator):
    ENABLE_COMMAND_PALETTE = False  # ours is fed by the table of keys
    AUTO_FOCUS = None

    def __init__(
        self,
        path: Path | None = None,
        flags: Flags | None = None,
        out: Path | None = None,
        export: str = "full",
        ascii_only: bool = False,
        keys: Mapping[str, Key] = KEYS,
        live: bool = False,
    ) -> None:
        self._ascii_filters: list[LineFilter] = [AsciiFilter()] if ascii_only else []
        super().__init__(out, export, keys, live)
        look.use_colours("none" if self.no_color else self.console.color_system or "", ascii_only)
        self._path, self._flags = path, flags or {}
        self._key_names = {press: name for name, key in keys.items() for press in key.presses}
        self.stage, self.frame = Stage(), Frame("", "")
        self._due = self._moving = False

    def get_default_screen(self) -> Stage:
        return self.stage

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii_filters]

    def on_mount(self) -> None:
        self.set_interval(_STATUS_INTERVAL, self._show_status)
        if self._path:
            self.open(self._path, self._flags, failed=self._give_up)
        self.redraw()

    # From keys to actions.

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            printable = event.is_printable and event.character != " "
            self.press(event.character if printable and event.character else event.key)
        elif isinstance(event, events.Paste) and self.dialog:
            self.dialog.insert(" ".join(event.text.split()))
            self.redraw()
        elif isinstance(event, events.MouseScrollUp | events.MouseScrollDown):
            self.press("up" if isinstance(event, events.MouseScrollUp) else "down")
        else:
            await super().on_event(event)

    def on_resize(self) -> None:
        self.redraw()

    def on_grid_row_clicked(self, message: Grid.RowClicked) -> None:
        if not (self.job or self.dialog) and self.frame.row is not None:
            self.attempt(lambda: self.page.select(message.row))
            self.redraw()

    def press(self, press: str) -> None:
        if self.job:
            if press in ("escape", "ctrl+c") and self.job.can_cancel:
                self.job.cancelled = True
            else:
                self.job.typed_ahead.append(press)
            return
        self.message = "", ""
        self._moving = not self.dialog and self._key_names.get(press) in _CURSOR_KEYS
        self._patiently(lambda: self._respond(press), lambda _: self.redraw())

    def _patiently(self, work: Callable[[], Made], then: Callable[[Made], object]) -> None:
        if self._moving and not self.page.slow:  # always quick, and every millisecond shows
            then(work())
        else:
            self._patience.run(work, then)

    def _respond(self, press: str) -> None:
        work = self.work
        known_alerts = list(work.alerts) if work else []
        if self.dialog:
            self._answer(self.dialog, press)
        elif name := self._key_names.get(press):
            self.attempt(lambda: self._act(name))
        if work and (alerts := [alert for alert in work.alerts if alert not in known_alerts]):
            self.say(" ".join(alerts), "warn")

    def _act(self, key: str) -> None:
        for screen in (self.page, self.everywhere):
            for action in actions_of(screen):
                if key in action.keys:
                    action(screen, key)
                    return
        if (page := self.pages.get(key)) and page.answers_its_key:
            self.go(key)
        else:
            self.say(
                f"That key does nothing here. {self.press_of('help')} lists those that do.", "faint"
            )

    def _answer(self, dialog: Dialog, press: str) -> None:
        if press in ("escape", "ctrl+c"):
            self.dialog = None
        elif press != "enter":
            dialog.press(press)
        else:
            try:
                if dialog.submit() and self.dialog is dialog:
                    self.dialog = None
            except (AblatioError, OSError) as error:
                dialog.error = sentence(error)

    # Drawing.

    def redraw(self) -> None:
        """After the keys that are already waiting, so that a held key never lags."""
        if not self._due:
            self._due = True
            self.call_later(self._draw)

    def _draw(self) -> None:
        self._due = False
        if not self.job:
            self._patiently(self._describe, self._paint)
        if self.job:
            self._show_bars()

    def _show_bars(self) -> None:
        self.stage.show_dialog(self.dialog)
        self.stage.put("keys", [chrome.keys_row(self)])
        self._show_status()

    def _describe(self) -> tuple[Frame, Strip]:
        if self._locked(self.page):
            self.page = self.pages["project"]
        return self.page.draw(), chrome.steps_row(self)

    def _paint(self, described: tuple[Frame, Strip]) -> None:
        self.frame, steps = described
        self.stage.show(self.frame, self._moving, self.live.banner if self.live else ("", ""))
        self.stage.put("steps", [steps])
        self._show_bars()

    def _show_status(self) -> None:
        if self.job:  # a dialog that is being answered would hide the progress
            self.stage.show_dialog(None)
        self.stage.put("status", chrome.status_rows(self))
