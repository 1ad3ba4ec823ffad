"""No key freezes the screen: work that is not done in a moment goes on behind a status line.

Whether a change is slow depends on the session and on what is remembered, so nothing is marked
as slow beforehand. All of it runs in a second thread, for which the app waits a moment.
"""

import asyncio
import threading
from collections.abc import Callable, Coroutine
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextvars import copy_context
from typing import Any, Protocol, TypeVar

from tui.jobs import Job

Made = TypeVar("Made")
PATIENCE = 0.05  # seconds; with the painting that follows, an answer comes within a tenth


class PatientHost(Protocol):
    job: Job | None

    def run_worker(self, work: Coroutine[Any, Any, None], /) -> object: ...

    def press(self, press: str) -> None: ...

    def _handle_exception(self, error: Exception) -> None: ...


class Patience:
    def __init__(self, app: PatientHost) -> None:
        self._app = app
        self._here = threading.local()
        self._thread = ThreadPoolExecutor(1, initializer=setattr, initargs=(self._here, "aside", 1))
        self._put_off: list[Callable[[], object]] = []

    def run(self, work: Callable[[], Made], then: Callable[[Made], object]) -> None:
        """`then` gets the outcome, on the app's own thread. Keys wait until it has."""
        future = self._thread.submit(copy_context().run, work)
        if wait([future], PATIENCE).done:
            self._conclude(future, then)
        else:
            job = self._app.job = Job("Working", lambda _: work(), then, can_cancel=False)
            self._app.run_worker(self._await(future, job))

    def on_own_thread(self, call: Callable[[], object]) -> None:
        """For Textual's timers and workers, which no other thread may start or stop."""
        if hasattr(self._here, "aside"):
            self._put_off.append(call)
        else:
            call()

    async def _await(self, future: Future[Any], job: Job) -> None:
        try:
            await asyncio.wrap_future(future)
            self._app.job = None
            self._conclude(future, job.then)
            for press in job.typed_ahead:
                self._app.press(press)
        except Exception as error:
            self._app.job = None
            self._app._handle_exception(error)

    def _conclude(self, future: Future[Made], then: Callable[[Made], object]) -> None:
        calls, self._put_off = self._put_off, []
        outcome = future.result()
        for call in calls:
            call()
        then(outcome)
