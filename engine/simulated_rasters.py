"""Rasters of a known picture, as a long file with a log or as a file per line."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from engine.arrays import Floats

SWEEP, PIXEL_TIME, SPOT = 0.02, 0.1, 10.0  # s, s and µm
GAS, PAUSE, BLANK = 10.0, 1.0, 50.0  # s before and after, s between lines, and cps
Picture = Mapping[str, Floats]  # net cps by analyte


def _write_lines(path: Path, lines: Picture, starts: Floats, random: "np.random.Generator") -> None:
    length = next(iter(lines.values())).shape[1]
    time = np.arange(SWEEP / 2, starts[-1] + length * PIXEL_TIME + GAS, SWEEP)
    line = np.maximum(starts.searchsorted(time) - 1, 0)
    pixel = np.floor((time - starts[line]) / PIXEL_TIME).astype(int)
    firing = (pixel >= 0) & (pixel < length)
    net = [np.where(firing, cps[line, pixel % length], 0) for cps in lines.values()]
    table = np.column_stack((time, *random.poisson(np.array(net) + BLANK)))
    np.savetxt(path, table, "%.8g", ",", header=",".join(("Time", *lines)), comments="")


def write_logged(
    folder: Path,
    picture: Picture,
    alternate: bool = False,
    vertical: bool = False,
    named_per_line: bool = False,
) -> None:
    lines = {name: (cps.T if vertical else cps).copy() for name, cps in picture.items()}
    for cps in lines.values() if alternate else ():
        cps[1::2] = cps[1::2, ::-1]
    count, length = next(iter(lines.values())).shape
    starts = GAS + np.arange(count) * (length * PIXEL_TIME + PAUSE)
    _write_lines(folder / "run.csv", lines, starts, np.random.default_rng(0))
    rows = ["Timestamp,Sequence Number,Comment,X,Y,Laser State,Spot Size"]
    for n, start in enumerate(starts):
        ends = (length * SPOT, 0.0) if alternate and n % 2 else (0.0, length * SPOT)
        label = f"{n + 1},grain {n + 1}" if named_per_line else "," if n else "1,grain"
        events = ((label, 0.0, ends[0], "On"), (",", length * PIXEL_TIME, ends[1], "Off"))
        for name, after, along, state in events:
            x, y = (n * SPOT, along) if vertical else (along, n * SPOT)
            stamp = datetime(2025, 1, 20) + timedelta(seconds=start + after)
            rows.append(f"{stamp.isoformat(' ', 'milliseconds')},{name},{x},{y},{state},{SPOT}")
    (folder / "log.csv").write_text("\n".join(rows) + "\n", "utf-8")


def write_line_files(folder: Path, picture: Picture) -> None:
    random = np.random.default_rng(0)
    for n in range(len(next(iter(picture.values())))):
        line = {name: cps[n : n + 1] for name, cps in picture.items()}
        _write_lines(folder / f"grain_{n + 1}.csv", line, np.array([GAS]), random)
