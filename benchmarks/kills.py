"""Kill the app at random moments while it edits and exports, and see what is left."""

import csv
import random
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks import Row
from benchmarks.terminal import ABLATIO, Terminal
from engine import copy_example, open_session
from engine.readers.folder import EXPORT_MARK

KEY, SWEEP, GRACE = ("Fish-1_rep1", 1), 0.8, 0.3


def _start(path: Path) -> float:
    work = open_session(path)
    signal = work.results.ablation(KEY).windows.signal
    if work.alerts or signal is None:
        raise AssertionError(f"{path} did not open whole: {work.alerts}")
    return signal[0]


def _export_is_whole(folder: Path) -> bool:
    """Its first file and its last tell of the same window, and none is missing."""
    with (folder / "samples/Fish-1/Fish-1_rep1/data_Plateau_Fish-1_rep1.csv").open() as file:
        first = float(next(csv.DictReader(file))["Time"])
    listed = (folder / EXPORT_MARK).read_text().splitlines()
    return first == _start(folder / "ablatio.json") and all(
        (folder / name).stat().st_size for name in listed
    )


def _round(folder: Path, chance: random.Random) -> Iterator[str]:
    before, shown = _start(folder), []
    key, sign = ("l", 1) if before < 38 else ("h", -1)
    with Terminal([*ABLATIO, str(folder)]) as terminal:
        terminal.until("saved")
        if b"sweeps" not in terminal.output:
            terminal.send("4")
            terminal.until("sweeps")
        terminal.quiet(0.3)
        for _ in range(chance.randint(1, 10)):
            terminal.send(key)
            terminal.read(2)
            shown.append(time.monotonic())
            terminal.quiet(chance.uniform(0.02, 0.15))
        if chance.random() < 0.6:
            terminal.send("e\r")
            time.sleep(chance.uniform(0, 1.6))
        time.sleep(chance.uniform(0, 0.1))
        killed = time.monotonic()
    saved_moves = round(sign * (_start(folder) - before) / SWEEP)
    due = sum(killed - moment > GRACE for moment in shown)
    yield "kept" if due <= saved_moves <= len(shown) else "lost"
    yield "whole" if _export_is_whole(folder / "Results") else "mixed"
    if any(folder.glob(".Results.ablatio-*")):
        yield "while exporting"


def kills(scratch: Path, rounds: int, seed: int = 0) -> Counter[str]:
    folder, chance = copy_example("otoliths", scratch / "kills"), random.Random(seed)
    outcomes: Counter[str] = Counter()
    for _ in range(rounds):
        open_session(folder).export()
        outcomes.update(_round(folder, chance))
    return outcomes


def measure(scratch: Path) -> Iterator[Row]:
    outcomes = kills(scratch, 200)
    yield "of 200 kills, those that lost a change older than 0.3 s", str(outcomes["lost"]), "0"
    yield (
        f"those that left a mixed export ({outcomes['while exporting']} struck during one)",
        str(outcomes["mixed"]),
        "0",
    )
