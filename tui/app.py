"""The app: it hands each key to an action, then draws the present screen."""

import asyncio
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from textual import events
from textual.app import App
from textual.filter import LineFilter
from textual.strip import Strip

from engine import AblatioError, Workspace, edits, open_session, views
from tui import chrome, look
from tui.ascii import AsciiFilter
from tui.dialogs import Dialog, Picker
from tui.flags import Flags, in_app
from tui.jobs import Cancelled, Job, Progress
from tui.keys import KEYS, Key
from tui.live import Live
from tui.patience import Made, Patience
from tui.screens import SCREENS
from tui.screens.base import Frame, Screen, actions_of
from tui.screens.everywhere import Everywhere
from tui.screens.study import Study
from tui.stage import Stage
from tui.widgets.grid import Grid

_CURSOR_KEYS = {"left", "right", "far_left", "far_right"}
_TRAIL_LENGTH = 20  # screens to go back through; more than anyone retraces
_STATUS_INTERVAL = 0.1  # seconds; often enough for a progress bar to look smooth


class Ablatio(App[None]):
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
        super().__init__(ansi_color="NO_COLOR" in os.environ)
        look.use_colours("none" if self.no_color else self.console.color_system or "", ascii_only)
        self._path, self._flags, self.out, self.export, self.keys = (
            path,
            flags or {},
            out,
            export,
            keys,
        )
        self._key_names = {press: name for name, key in keys.items() for press in key.presses}
        self.work: Workspace | None = None
        self.pages = {kind.name: kind(self) for kind in SCREENS}
        self.page: Screen = self.pages["start"]
        self.everywhere = Everywhere(self)
        self.trail: list[str] = []  # the screens that led here
        self.stage, self.frame = Stage(), Frame("", "")
        self.dialog: Dialog | None = None
        self.job: Job | None = None
        self.live: Live | None = None
        self._starts_live = live
        self.message: look.Piece = ("", "")
        self.failure: Exception | None = None  # what ended the app, for the terminal to say
        self._due = self._moving = False
        self._patience = Patience(self)

    def get_default_screen(self) -> Stage:
        return self.stage

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii_filters]

    def on_mount(self) -> None:
        self.set_interval(_STATUS_INTERVAL, self._show_status)
        if self._path:
            self.open(self._path, self._flags, failed=self._give_up)
        self.redraw()

    def on_unmount(self) -> None:
        if self.job:
            self.job.cancelled = True
        if self.work:
            self.work.close()

    def _give_up(self, error: Exception) -> None:
        self.failure = error
        self.exit()

    def _handle_exception(self, error: Exception) -> None:
        """Leave the terminal as it was and the work saved; the command line reports the fault."""
        self._exception = self._exception or error
        self._exception_event.set()
        if self.work:
            self.work.flush()
        self._give_up(self.failure or error)

    # What screens ask of the app: see `tui.host`.

    def say(self, text: str, tone: str = "good") -> None:
        self.message = in_app(text), tone

    def ask(self, dialog: Dialog) -> None:
        self.dialog = dialog

    def press_of(self, name: str) -> str:
        return self.keys[name].presses[0] if name in self.keys else ""

    def start(self, job: Job) -> None:
        def begin() -> None:
            self.job = job
            self.run_worker(self._finish(job))

        self._patience.on_own_thread(begin)

    def open(
        self,
        path: Path,
        flags: Flags,
        is_study: bool | None = None,
        failed: Callable[[Exception], object] | None = None,
    ) -> None:
        def read(progress: Progress) -> Workspace | Study:
            may_be_study = is_study is None and not self._starts_live
            if is_study or (may_be_study and edits.is_study(path, flags)):
                return Study(self, path, flags, progress)
            return open_session(path, autosave=True, progress=progress, **flags)

        if self.pages.pop("study", None):
            self.page, self.trail = self.pages["start"], []
        self.load(f"Reading {path.resolve().name}", read, failed)

    def load(
        self,
        label: str,
        read: Callable[[Progress], Workspace | Study],
        failed: Callable[[Exception], object] | None = None,
    ) -> None:
        def opened(work: Workspace | Study) -> None:
            if isinstance(work, Study):
                self.page = self.pages["study"] = work
                self.trail, self.out = [], None
                return
            self.work, self.trail = work, []
            self.page = self.pages["project"]
            self.attempt(self.page.begin)
            first = "maps" if views.has_rasters(work.project) else "project"
            wanted = "project" if work.problems() else work.view.get("screen", first)
            self.attempt(
                lambda: self.go(wanted if wanted in self.pages else "project", arrive=False)
            )
            if self._starts_live:
                self._starts_live = False
                self.toggle_live(work)
            if alerts := work.alerts:
                self.say(" ".join(alerts), "warn")
            elif "study" in self.pages:
                self.say(f"{self.press_of('start')} returns to the study.")

        self.close_session()
        self.start(Job(label, read, opened, failed))

    def close_session(self) -> None:
        if self.live:
            self._patience.on_own_thread(self.live.stop)
            self.live = None
        if self.work:
            self.work.close()
            self.work, self.page, self.out = (
                None,
                self.pages.get("study", self.pages["start"]),
                None,
            )
            self.trail = []

    def go(self, name: str, arrive: bool = True, then: Callable[[], None] | None = None) -> None:
        page, study = self.pages[name], self.pages.get("study")
        if self.work and isinstance(study, Study) and name in ("start", "study"):
            study.come_back()
            return

        def show(_: object = None) -> None:
            if page is not self.page:
                self.trail = [*self.trail[-_TRAIL_LENGTH:], self.page.name]
            self.page = page
            if arrive:
                page.arrive()
            if page.needs_session:
                page.work.look(screen=name)
            if then:
                then()

        if why := self._locked(page):
            raise AblatioError(f"{name.capitalize()} is locked, as {why}")
        if page.slow:
            self.start(Job("Working", page.prepare, show))
        else:
            show()

    def go_on(self) -> None:
        """To the next step that is not locked; after the last, to the export."""
        steps = views.steps(self.page.results)
        later = steps[[step.name for step in steps].index(self.page.name) + 1 :]
        self.go(next((step.name for step in later if step.state != "locked"), "export"))

    def go_back(self) -> None:
        if trail := [name for name in self.trail if name != "start" or not self.work]:
            self.trail = trail[:-1]
            self.go(trail[-1], arrive=False, then=lambda: setattr(self, "trail", trail[:-1]))

    @property
    def is_live(self) -> bool:
        return self.live is not None

    def toggle_live(self, work: Workspace) -> None:
        def toggle() -> None:
            if live := self.live:
                live.stop()
                self.live = None
                self.run_worker(live.poll(last=True))
            else:
                self.live = Live(self, work)

        self._patience.on_own_thread(toggle)

    def unless_unsaved(self, leave: Callable[[], object]) -> None:
        if self.work:
            self.work.flush()
        if (
            not self.work
            or not self.work.save_state.startswith("not saved")
            or not self.work.history.past
        ):
            leave()
            return
        ways = {
            "Save elsewhere": self.everywhere.save_elsewhere,
            "Leave, and lose the last changes": leave,
        }
        self.ask(
            Picker(f"The project is {self.work.save_state}", list(ways), lambda way: ways[way]())
        )

    def _locked(self, page: Screen) -> str:
        if not page.needs_session:
            return ""
        steps = {step.name: step for step in views.steps(page.results)}
        if page.name in steps:
            return steps[page.name].detail if steps[page.name].state == "locked" else ""
        usable = page.results.ablations or page.name in ("settings", "notes", "files")
        if page.name in ("maps", "export") and self.pages["maps"].in_sight:
            return ""
        return "" if usable else "no analyses were read"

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
            except AblatioError as error:
                dialog.error = _sentence(error)

    def attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except AblatioError as error:
            self.say(_sentence(error), "bad")

    async def _finish(self, job: Job) -> None:
        outcome = await asyncio.to_thread(job.run)
        self.job = None
        if isinstance(outcome, Cancelled):
            self.say("Cancelled.", "warn")
        elif isinstance(outcome, AblatioError):
            self.say(_sentence(outcome), "bad")
            if job.failed:
                job.failed(outcome)
        elif isinstance(outcome, Exception):
            self._handle_exception(outcome)
        else:
            self._patience.run(
                lambda: self.attempt(lambda: job.then(outcome)), lambda _: self._catch_up(job)
            )
        self.redraw()

    def _catch_up(self, job: Job) -> None:
        for press in job.typed_ahead:
            self.press(press)
        self.redraw()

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
        self.stage.put("status", chrome.status_rows(self))


def _sentence(error: AblatioError) -> str:
    text = str(error)
    return text if error.file or not text.split()[0].isalpha() else text[0].upper() + text[1:]
