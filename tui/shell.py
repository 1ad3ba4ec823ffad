"""The base of the app: its messages, its slow work, and how it ends on a fault."""

import asyncio
import os
from collections.abc import Callable

from textual.app import App

from engine import AblatioError, Workspace
from tui import look
from tui.dialogs import Dialog
from tui.flags import in_app
from tui.jobs import Cancelled, Job
from tui.patience import Patience


class Shell(App[None]):
    def __init__(self) -> None:
        super().__init__(ansi_color="NO_COLOR" in os.environ)
        self.work: Workspace | None = None
        self.dialog: Dialog | None = None
        self.job: Job | None = None
        self.message: look.Piece = ("", "")
        self.failure: Exception | None = None  # what ended the app, for the terminal to say
        self._patience = Patience(self)

    def press(self, press: str) -> None:
        raise NotImplementedError

    def redraw(self) -> None:
        raise NotImplementedError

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

    def say(self, text: str, tone: str = "good") -> None:
        self.message = in_app(text), tone

    def ask(self, dialog: Dialog) -> None:
        self.dialog = dialog

    def attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except (AblatioError, OSError) as error:
            self.say(sentence(error), "bad")

    def start(self, job: Job) -> None:
        def begin() -> None:
            self.job = job
            self.run_worker(self._finish(job))

        self._patience.on_own_thread(begin)

    async def _finish(self, job: Job) -> None:
        outcome = await asyncio.to_thread(job.run)
        self.job = None
        if isinstance(outcome, Cancelled):
            self.say("Cancelled.", "warn")
        elif isinstance(outcome, AblatioError | OSError):
            self.say(sentence(outcome), "bad")
            if job.failed:
                job.failed(_explained(outcome))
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


def _explained(error: AblatioError | OSError) -> AblatioError:
    """The system may refuse even a look at a path, and that must not cost unsaved work."""
    if isinstance(error, AblatioError):
        return error
    cause = f"it cannot be reached ({error.strerror or error})"
    return AblatioError(cause, "Check the path and your rights to it.", error.filename or "")


def sentence(refusal: AblatioError | OSError) -> str:
    error = _explained(refusal)
    text = str(error)
    return text if error.file or not text.split()[0].isalpha() else text[0].upper() + text[1:]
