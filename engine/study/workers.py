"""Do tasks on all cores, each core in a fresh Python process.

`multiprocessing` would run the user's script again in every worker, and its pools give up all
their tasks when one worker dies. These workers are plain programs that talk through pipes.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import TypeVar

from engine.readers.folder import Progress

Outcome = TypeVar("Outcome")
_PROGRESS_INTERVAL = 0.2  # seconds; a report of progress is also the chance to cancel


@dataclass(frozen=True)
class Failure:
    cause: str


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_all_cores(
    tasks: Sequence[Callable[[], Outcome]], progress: Progress | None = None, most: int = 0
) -> list[Outcome | Failure]:
    """The outcomes in the order of the tasks, which must be fit to pickle."""
    waiting: SimpleQueue[int] = SimpleQueue()
    finished: SimpleQueue[tuple[int, Outcome | Failure]] = SimpleQueue()
    for number in range(len(tasks)):
        waiting.put(number)

    def keep_busy(worker: _Worker) -> None:
        with suppress(Empty):
            while not worker.is_stopped:
                number = waiting.get_nowait()
                finished.put((number, worker.do(tasks[number])))

    workers = [_Worker() for _ in range(min(most or cores(), len(tasks)))]
    outcomes: dict[int, Outcome | Failure] = {}
    try:
        for worker in workers:
            threading.Thread(target=keep_busy, args=(worker,), daemon=True).start()
        while len(outcomes) < len(tasks):
            if progress:
                progress(len(outcomes), len(tasks))
            with suppress(Empty):
                number, outcome = finished.get(timeout=_PROGRESS_INTERVAL)
                outcomes[number] = outcome
    finally:
        for worker in workers:
            worker.stop()
    return [outcomes[number] for number in range(len(tasks))]


class _Worker:
    """One process, which is replaced if it dies."""

    def __init__(self) -> None:
        self.is_stopped = False
        self._process: subprocess.Popen[bytes] | None = None
        self._changing = threading.Lock()

    def do(self, task: Callable[[], Outcome]) -> Outcome | Failure:
        try:
            with self._changing:
                if self.is_stopped:
                    return Failure("it was cancelled.")
                process = self._process = self._process or _started()
            assert process.stdin and process.stdout
            process.stdin.write(pickle.dumps(task))
            process.stdin.flush()
            outcome: Outcome | Failure = pickle.load(process.stdout)
        except Exception:  # whatever broke the exchange, the other tasks must go on
            self._end()
            return Failure("its process died. If memory ran out, try again with fewer --cores.")
        return outcome

    def stop(self) -> None:
        self.is_stopped = True
        self._end()

    def _end(self) -> None:
        with self._changing:
            process, self._process = self._process, None
        if process:
            with suppress(OSError), process:  # leaving it closes the pipes and waits
                process.kill()


def _started() -> "subprocess.Popen[bytes]":
    one_thread = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, **one_thread, "PYTHONPATH": os.pathsep.join(sys.path)},
    )


def serve() -> None:
    """A worker's life. It ends with its pipe, and so never outlasts its parent for long."""
    import gc

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to act on
    gc.set_threshold(50_000, 20, 100)  # as the command line does
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    with suppress(EOFError):
        while task := pickle.load(sys.stdin.buffer):
            replies.write(pickle.dumps(_attempt(task)))
            replies.flush()
            gc.collect()  # a session's objects refer to each other, and would pile up


def _attempt(task: Callable[[], Outcome]) -> Outcome | Failure:
    from engine.errors import AblatioError

    try:
        return task()
    except AblatioError as error:
        return Failure(str(error))
    except Exception as error:
        advice = "Run ablatio reduce on it alone for a full report."
        return Failure(f"Ablatio met a fault of its own ({error!r}). {advice}")
