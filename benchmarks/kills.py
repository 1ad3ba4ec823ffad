"""Kill the app, `ablatio study` and `ablatio map` at random moments, and see what is left."""

import csv
import os
import random
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import Row
from benchmarks.terminal import ABLATIO, Terminal
from engine import copy_example, edits, open_session, reduce_study
from engine.readers.folder import EXPORT_MARK
from engine.simulated_rasters import write_logged

KEY, SWEEP, GRACE = ("Fish-1_rep1", 1), 0.8, 0.3
# Seconds from a command's first file to its kill, at most. Each outlasts the writing a little.
STUDY_SPAN, MAP_SPAN = 0.3, 1.5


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
            # An export is brief, so a kill at any moment would nearly always miss it.
            deadline = time.monotonic() + 3
            while not any(folder.glob(".Results.ablatio-*")) and time.monotonic() < deadline:
                terminal.read(0.001)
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


def _contents(folder: Path) -> dict[str, bytes]:
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def _has_files(folder: Path) -> bool:
    return any(files for _, _, files in os.walk(folder))


def _kill_command(
    arguments: list[str], out: Path, telling: tuple[str, ...], seconds: float
) -> Iterator[str]:
    """Kill it so long after its first file. The `telling` files differ from run to run."""
    before = _contents(out)
    with Terminal([*ABLATIO, *arguments]) as terminal:
        process = terminal.process
        building = out.with_name(f".{out.name}.ablatio-{process.pid}")
        # The folder itself is watched too, or a command that wrote in place would pass.
        while process.poll() is None and not _has_files(building) and _contents(out) == before:
            terminal.read(0.01)
        time.sleep(seconds)
        if process.poll():
            raise AssertionError(f"{arguments} failed by itself: {terminal.output!r}")
    after = _contents(out)
    is_new = after.keys() == before.keys() and all(
        after[name] and after[name] != before[name] for name in telling
    )
    yield "whole" if after == before or is_new else "mixed"
    if building.exists():
        yield "while exporting"


def study_kills(scratch: Path, rounds: int, seed: int = 0) -> Counter[str]:
    folder, chance = copy_example("study", scratch / "kills"), random.Random(seed)
    days = list(reduce_study(folder, export="summary").states)
    telling = "results.csv", "specimens.csv", *(f"sessions/{day}/ablatio.json" for day in days)
    outcomes: Counter[str] = Counter()
    for number in range(1, rounds + 1):
        arguments = ["study", str(folder), "--export", "summary", "--is-value", f"{number}000"]
        seconds = chance.uniform(0, STUDY_SPAN)
        outcomes.update(_kill_command(arguments, folder / "Results", telling, seconds))
        # What a kill leaves behind must not be taken for a session.
        found = [member.name for member in edits.find_study(folder, {}).members]
        outcomes["kept" if found == days else "lost"] += 1
    return outcomes


def _mark_map_and_die(folder: Path, name: str, delay: str) -> None:
    with Terminal([*ABLATIO, str(folder)]) as terminal:
        terminal.until("delay")
        terminal.send(f"@{delay}\rN\rlj\r{name}\r?")
        terminal.until("Shorten")  # the help shows, so every key before it was taken
        time.sleep(GRACE)


def map_kills(scratch: Path, rounds: int, seed: int = 0) -> Counter[str]:
    """The app is killed after a new delay and a new region, and then the command that maps."""
    folder, chance = scratch / "kills" / "raster", random.Random(seed)
    folder.mkdir(parents=True)
    write_logged(folder, {"Sr88": np.random.default_rng(seed).uniform(2e4, 9e4, (8, 12))})
    open_session(folder, regions=["first=x1:2"]).export_maps()
    telling = "grain/Sr88.csv", "grain/map.txt", "grain/tiff/Sr88.tif", "regions.csv"
    names: list[str] = []
    outcomes: Counter[str] = Counter()
    for number in range(1, rounds + 1):
        names.append(f"part{number}")
        _mark_map_and_die(folder, names[-1], delay := f"{0.1 + number / 500:.3f}")
        seconds = chance.uniform(0, MAP_SPAN)
        outcomes.update(_kill_command(["map", str(folder)], folder / "Maps", telling, seconds))
        work = open_session(folder)
        saved = [region.mark.name for region in work.regions()], f"{work.maps()[0].delay:.3f}"
        outcomes["kept" if saved == (names, delay) else "lost"] += 1
    return outcomes


def measure(scratch: Path) -> Iterator[Row]:
    outcomes = kills(scratch, 60)
    yield "of 60 kills, those that lost a change older than 0.3 s", str(outcomes["lost"]), "0"
    yield (
        f"those that left a mixed export ({outcomes['while exporting']} struck during one)",
        str(outcomes["mixed"]),
        "0",
    )
    for what, its in (("study", study_kills(scratch, 20)), ("map", map_kills(scratch, 20))):
        yield (
            f"of 20 kills of `ablatio {what}` ({its['while exporting']} while it wrote), those that"
            " left a mixed folder or lost anything",
            str(its["mixed"] + its["lost"]),
            "0",
        )
