"""Rasters of a known picture, as a long file with a log or as a file per line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from engine.arrays import Floats
from engine.session import Analysis

SWEEP, PIXEL_TIME, SPOT = 0.02, 0.1, 10.0  # s, s and µm
GAS, PAUSE, BLANK = 10.0, 1.0, 50.0  # s before and after, s between lines, and cps
SPOT_TIME = 15.0  # s
BEGAN = datetime(2025, 1, 20, 12)
Picture = Mapping[str, Floats]  # net cps by analyte
Spots = Mapping[str, Mapping[str, float]]  # net cps by name and analyte
Firing = tuple[float, float, Floats]  # its start, its end, and net cps by pixel and analyte


@dataclass(frozen=True)
class Setup:
    sweep: float = SWEEP
    pause: float = PAUSE
    delay: float = 0.0  # s from the laser to the detector
    washout: float = 0.0  # s in which the signal falls to 1/e
    drift: float = 0.0  # of the last analyte's sensitivity, as a share per minute
    clock_off: float = 0.0  # s that the laser's clock is ahead
    clock_drift: float = 0.0  # s that it gains in a second


IDEAL = Setup()


def measured(
    analytes: Sequence[str], firings: Sequence[Firing], setup: Setup = IDEAL, seed: int = 0
) -> Analysis:
    time = np.arange(setup.sweep / 2, firings[-1][1] + GAS, setup.sweep)
    net, fired = np.zeros((len(time), len(analytes))), time - setup.delay
    for start, end, pixels in firings:
        rows = slice(*fired.searchsorted((start, end)))
        net[rows] = pixels[((fired[rows] - start) / (end - start) * len(pixels)).astype(int)]
    if setup.washout:
        from scipy.signal import lfilter

        kept = np.exp(-setup.sweep / setup.washout)
        net = lfilter([1 - kept], [1, -kept], net, axis=0)
    net[:, -1] *= 1 + setup.drift * time / 60
    counted = np.random.default_rng(seed).poisson(net + BLANK).astype(float)
    return Analysis("run", tuple(analytes), time, counted, acquired=BEGAN)


def write_plain(trace: Analysis, path: Path) -> None:
    table, titles = np.column_stack((trace.time, trace.intensity)), ("Time", *trace.analytes)
    np.savetxt(path, table, "%.8g", ",", header=",".join(titles), comments="")


def lines_of(picture: Picture, alternate: bool = False, vertical: bool = False) -> Floats:
    """Net cps by line, pixel in the order of firing, and analyte."""
    lines = np.stack([cps.T if vertical else cps for cps in picture.values()], axis=-1)
    if alternate:
        lines[1::2] = lines[1::2, ::-1]
    return lines


def write_logged(
    folder: Path,
    picture: Picture,
    alternate: bool = False,
    vertical: bool = False,
    named_per_line: bool = False,
    spots: Spots | None = None,
    setup: Setup = IDEAL,
) -> None:
    """The spots, which may be standards, are measured before the raster and again after it."""
    firings: list[Firing] = []
    rows = ["Timestamp,Sequence Number,Comment,X,Y,Laser State,Spot Size"]

    def fire(name: str, pause: float, seconds: float, cps: Floats, track: Floats) -> None:
        start = firings[-1][1] + pause if firings else GAS
        firings.append((start, start + seconds, cps))
        labels = (f"{len(firings)},{name}" if name else ",", ",")
        for label, time, (x, y), state in zip(
            labels, (start, start + seconds), track, ("On", "Off"), strict=True
        ):
            stamp = BEGAN + timedelta(seconds=setup.clock_off + time * (1 + setup.clock_drift))
            rows.append(f"{stamp.isoformat(' ', 'milliseconds')},{label},{x},{y},{state},{SPOT}")

    def fire_spots(number: int) -> None:
        for name, cps in (spots or {}).items():
            level = np.array([[cps[analyte] for analyte in picture]])
            fire(f"{name}_{number}", GAS, SPOT_TIME, level, np.full((2, 2), -5000.0))

    fire_spots(1)
    for n, line in enumerate(lines_of(picture, alternate, vertical)):
        track = SPOT * np.array([(0, n), (len(line), n)])
        track = track[::-1] if alternate and n % 2 else track
        name = f"grain {n + 1}" if named_per_line else "" if n else "grain"
        pause = setup.pause if n else GAS
        fire(name, pause, len(line) * PIXEL_TIME, line, track[:, ::-1] if vertical else track)
    fire_spots(2)
    write_plain(measured(list(picture), firings, setup), folder / "run.csv")
    (folder / "log.csv").write_text("\n".join(rows) + "\n", "utf-8")


def line_traces(picture: Picture, alternate: bool = False, setup: Setup = IDEAL) -> list[Analysis]:
    return [
        measured(list(picture), [(GAS, GAS + len(line) * PIXEL_TIME, line)], setup, seed)
        for seed, line in enumerate(lines_of(picture, alternate))
    ]


def write_line_files(
    folder: Path,
    picture: Picture,
    alternate: bool = False,
    spots: Spots | None = None,
    setup: Setup = IDEAL,
) -> None:
    for n, trace in enumerate(line_traces(picture, alternate, setup)):
        write_plain(trace, folder / f"grain_{n + 1}.csv")
    for name, cps in (spots or {}).items():
        firing = GAS, GAS + SPOT_TIME, np.array([[cps[analyte] for analyte in picture]])
        write_plain(measured(list(picture), [firing], setup), folder / f"{name}.csv")
