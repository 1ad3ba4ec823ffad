"""Slow work, done in a worker so that the app shows progress and can cancel it."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

Progress = Callable[[int, int], None]
_BAR_WIDTH = 20  # columns; leaves room for the label and the count at 80


class Cancelled(Exception):
    """Raised inside a job at its next report of progress."""


@dataclass
class Job:
    label: str
    work: Callable[[Progress], Any]
    then: Callable[[Any], object]
    failed: Callable[[Exception], object] | None = None
    can_cancel: bool = True
    started: float = field(default_factory=time.monotonic)
    done: int = 0
    total: int = 0
    cancelled: bool = False
    typed_ahead: list[str] = field(default_factory=list)

    def progress(self, done: int, total: int) -> None:
        if self.cancelled:
            raise Cancelled
        self.done, self.total = done, total

    def run(self) -> Any:
        """The outcome, or the exception, for the app's own thread to deal with."""
        try:
            return self.work(self.progress)
        except Exception as error:
            return error

    def __str__(self) -> str:
        if not self.total:
            seconds = int(time.monotonic() - self.started)
            return f"{self.label}… {seconds} s" if seconds else f"{self.label}…"
        bar = "█" * (_BAR_WIDTH * self.done // self.total)
        return f"{self.label} {bar:░<{_BAR_WIDTH}} {self.done} of {self.total} · escape cancels"
