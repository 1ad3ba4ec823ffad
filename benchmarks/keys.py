"""How fast the app answers, from the key going in to the last byte coming out."""

import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks import Row, sessions
from benchmarks.terminal import ABLATIO, Terminal
from engine import edits, open_session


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


def measure(scratch: Path) -> Iterator[Row]:
    folder = sessions.folder_of(scratch / "keys", sessions.run(2000, sessions.TEN[:8]))
    work = open_session(folder, autosave=True, is_value=50_000)
    work.accept([ablation.key for ablation in work.results.ablations])  # the largest project
    for step in ("project", "drift", "average"):
        edits.confirm(work, step)
    work.close()
    times = []
    for _ in range(6):
        start = time.perf_counter()
        edits.move_edge(work, work.results.standards[5], "signal start", 1)
        for ablation in work.results.ablations:
            work.results[ablation]
        times.append(time.perf_counter() - start)
    yield (
        "moving a standard's window, and all 2,000 results anew",
        f"{median(times) * 1e3:.0f} ms",
        "250 ms",
    )
    del work
    with Terminal([*ABLATIO, str(folder)]) as terminal:
        terminal.until("standards")
        terminal.send("4")
        terminal.until("sweeps")
        terminal.quiet(1)
        ms, kb = _answer(terminal, "l" * 30 + "h" * 30)
        yield "a cursor key; 2,000 spots, 8 traces", f"{ms:.1f} ms, {kb:.1f} kB", "16 ms, 10 kB"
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
