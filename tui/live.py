"""Live mode in the app: look at the folder every second, without getting in the user's way."""

import asyncio
from collections.abc import Callable, Coroutine
from typing import Any, Protocol

from textual.timer import Timer

from engine import AblatioError, Workspace, edits, views
from tui.dialogs import Dialog
from tui.jobs import Job
from tui.screens.base import ScreenHost

INTERVAL = 1.0


class LiveHost(ScreenHost, Protocol):
    """What live mode needs of the app, beyond what screens know."""

    dialog: Dialog | None
    job: Job | None

    def set_interval(self, interval: float, callback: Callable[[], Any], /) -> Timer: ...

    def run_worker(self, work: Coroutine[Any, Any, None], /) -> object: ...

    def attempt(self, action: Callable[[], object]) -> None: ...

    def redraw(self) -> None: ...


class Live:
    def __init__(self, app: LiveHost, work: Workspace) -> None:
        self.app, self.watcher = app, edits.Watcher(work)
        self.alarms: list[str] = []
        self._busy = False
        self._timer = app.set_interval(INTERVAL, lambda: app.run_worker(self.poll()))

    def stop(self) -> None:
        self._timer.stop()

    @property
    def banner(self) -> tuple[str, str]:
        if self.alarms:
            return "! " + " ".join(self.alarms), "bad"
        waiting = views.listed(self.watcher.waiting, 1)
        return "Live: " + (
            f"{waiting} is being written." if waiting else "waiting for files."
        ), "good"

    async def poll(self, last: bool = False) -> None:
        app, work = self.app, self.watcher.work
        if self._busy:
            return
        self._busy = True
        try:
            reading = work.project.reading
            session = await asyncio.to_thread(self.watcher.look, last)
            while app.job or app.dialog:  # they hold on to the results as they are
                await asyncio.sleep(0.1)
            if session and app.work is work and reading == work.project.reading:
                self._hold_place(work)
                if new := self.watcher.take_in(session):
                    app.say(f"New: {views.listed(new)}.")
                    if work.save_state == "not saved":
                        app.attempt(work.keep_saved)
                if self.watcher.news:
                    app.say(" ".join(self.watcher.news), "warn")
                self.alarms = views.alarms(work.results)
                app.redraw()
        except AblatioError as error:
            self.alarms = [str(error)]
            app.redraw()
        finally:
            self._busy = False

    def _hold_place(self, work: Workspace) -> None:
        """A screen that is at its first ablation by default must stay at that one."""
        if work.results.ablations and "analysis" not in work.view:
            self.app.page.visit(work.results.ablations[0])
