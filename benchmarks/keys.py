"""How fast the app answers, from the key going in to the last byte coming out."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks import Row, ages, sessions
from benchmarks.terminal import ABLATIO, Terminal
from engine import Workspace, edits, open_session
from engine.simulation import Spot, reference_zircon, simulate, zircon

SPOTS = 2000
SCREENS = "1356789eFRs!?4"
# The drift model, the internal standard and the test for outliers; each is then undone.
SETTINGS = [step for keys in ("3M", "1I", "2O") for step in ([*keys, "\x1b[B", "\r"], ["u"])]


def first_screen() -> float:
    times = []
    for _ in range(5):
        start = time.perf_counter()
        with Terminal([*ABLATIO, "demo"]) as terminal:
            terminal.until("analytes")
            times.append(time.perf_counter() - start)
    return median(times)


def _answer(terminal: Terminal, keys: str, pause: float = 0.04) -> tuple[float, float]:
    """The median milliseconds and kilobytes per key."""
    times, sizes = [], []
    for key in keys:
        start = time.perf_counter()
        terminal.send(key)
        terminal.read(5)
        times.append(terminal.quiet(0.004) - start)
        sizes.append(len(terminal.output))
        terminal.quiet(pause)
    return median(times) * 1e3, median(sizes) / 1e3


def _accepted(folder: Path, **settings: Any) -> Workspace:
    """With every decision made, which gives the largest project."""
    work = open_session(folder, autosave=True, **settings)
    work.accept([ablation.key for ablation in work.results.ablations])
    for step in ("project", "drift", "average"):
        edits.confirm(work, step)
    work.close()
    return work


@contextmanager
def _at_an_unknown(folder: Path) -> Iterator[Terminal]:
    with Terminal([*ABLATIO, str(folder)]) as terminal:
        terminal.until("saved")
        terminal.send("4gjj")
        terminal.quiet(2)
        yield terminal


def _cursor_key(terminal: Terminal, what: str) -> Row:
    ms, kb = _answer(terminal, "l" * 15 + "h" * 15 + "lh" * 30)
    return what, f"{ms:.1f} ms, {kb:.1f} kB", "12 ms, 10 kB"


def _all_results_anew(work: Workspace) -> float:
    times = []
    for _ in range(6):
        start = time.perf_counter()
        edits.move_edge(work, work.results.standards[5], "signal start", 1)
        for ablation in work.results.ablations:
            work.results[ablation]
        times.append(time.perf_counter() - start)
    return median(times) * 1e3


def _longest_silence(terminal: Terminal, steps: Iterable[Iterable[str]]) -> float:
    """Milliseconds from the last key of a step until the screen shows its outcome, or "Working"."""
    waits = []
    for keys in steps:
        for key in keys:
            start = time.perf_counter()
            terminal.send(key)
            terminal.read(30)
            wait = time.perf_counter() - start
            terminal.quiet(0.2)
            while b"Working" in terminal.output[-2000:] and terminal.read(2):
                terminal.quiet(0.2)
        waits.append(wait)
    return max(waits) * 1e3


def _spots(scratch: Path) -> Iterator[Row]:
    folder = sessions.folder_of(scratch / "keys", sessions.run(SPOTS, sessions.TEN[:8]))
    ms = _all_results_anew(_accepted(folder, is_value=50_000))
    yield "moving a standard's window, and all 2,000 results anew", f"{ms:.0f} ms", "250 ms"
    with _at_an_unknown(folder) as terminal:
        yield _cursor_key(terminal, "a cursor key; 2,000 spots, 8 traces")
        for key in "lh" * 100:
            terminal.send(key)
            terminal.read(0.01)
        released = time.perf_counter()
        yield "lag after 200 held keys", f"{(terminal.quiet(0.06) - released) * 1e3:.0f} ms", "none"
        yield "the next analysis", f"{_answer(terminal, 'j' * 20, 0.2)[0]:.0f} ms", "100 ms"
        terminal.send("2")
        terminal.quiet(1)
        ms = _answer(terminal, "l" * 20, 0.2)[0]
        yield "moving a standard's window, until the screen is up to date", f"{ms:.0f} ms", "250 ms"
        ms = _longest_silence(terminal, SCREENS)
        yield "the slowest answer on entering a screen", f"{ms:.0f} ms", "100 ms"
        ms = _longest_silence(terminal, SETTINGS)
        yield "the slowest answer on changing a setting", f"{ms:.0f} ms", "100 ms"
    _accepted(folder, zones=["core=0:30%", "rim=70%:"])
    with _at_an_unknown(folder) as terminal:
        yield _cursor_key(terminal, "a cursor key, with two zones shown")


def _zircons(scratch: Path) -> Iterator[Row]:
    spots = [
        Spot(f"91500_{n}", reference_zircon("91500"), 30)
        if n % 12 < 2
        else Spot(f"grain_{n}", zircon(500), 30)
        for n in range(SPOTS)
    ]
    folder = sessions.folder_of(scratch / "dated", simulate(spots, ages.INSTRUMENT))
    _accepted(folder)
    with _at_an_unknown(folder) as terminal:
        yield _cursor_key(terminal, "a cursor key, with the age shown")


def _map() -> Iterator[Row]:
    with Terminal([*ABLATIO, "demo", "map"]) as terminal:
        terminal.until("saved")
        terminal.send("%")
        terminal.quiet(2)
        ms, kb = _answer(terminal, "l" * 15 + "h" * 15)
        yield "a cursor key on the demo's map", f"{ms:.1f} ms, {kb:.1f} kB", "16 ms"
        yield "its next analyte", f"{_answer(terminal, '.' * 12, 0.2)[0]:.0f} ms", "100 ms"


def measure(scratch: Path) -> Iterator[Row]:
    yield from _spots(scratch)
    yield from _zircons(scratch)
    yield from _map()
