"""How often the ablations of a file are found, in simulated sessions of each awkward kind."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import timedelta
from pathlib import Path

import numpy as np

from benchmarks import Row
from engine.arrays import Span, overlap
from engine.simulation import START, Channel, Instrument, Shot, composition, simulate_shots
from engine.workspace.workspace import Workspace, in_memory

CHANNELS = (
    Channel("Mg24", 300, 100),
    Channel("Si29", 5, 60_000),
    Channel("Ca43", 3, 1500),
    Channel("Sr88", 800, 50),
    Channel("Zr90", 500, 2),
    Channel("Ba138", 800, 20),
    Channel("U238", 1500, 0),
)
SHELL: dict[str, float] = {"Ca": 400_000, "Mg": 800, "Sr": 1200, "Ba": 8}
ZIRCON: dict[str, float] = {"Si": 152_000, "Zr": 480_000, "U": 300}
QUARTZ: dict[str, float] = {"Si": 467_000}
SWEEPS = (0.05, 0.25, 0.5, 1.0, 2.5, 6.0)  # seconds
FOUND = 0.7  # of a shot must lie in the ablation that is found for it


@dataclass(frozen=True)
class Pace:
    """The times of a session, in seconds. A slow instrument is given longer ones."""

    blank: float
    spot: float
    pause: float  # in which the cell just empties
    brief_pause: float  # in which it does not


@dataclass(frozen=True)
class File:
    shots: list[Shot]
    ablations: list[Span]
    after: float = 0.5  # in blanks


def _spot(pace: Pace, ppm: dict[str, float], decay: float = 0.5) -> File:
    span = pace.blank, pace.blank + pace.spot
    return File([Shot(*span, ppm, decay)], [span])


def _in_a_row(pace: Pace, contents: list[dict[str, float]], gap: float) -> File:
    starts = pace.blank + (pace.spot + gap) * np.arange(len(contents))
    shots = [
        Shot(start, start + pace.spot, ppm) for start, ppm in zip(starts, contents, strict=True)
    ]
    return File(shots, [(shot.start, shot.end) for shot in shots])


def _interrupted(pace: Pace, length: float, left: float) -> File:
    start, end = pace.blank, pace.blank + length
    crack = start + 0.45 * length, start + 0.45 * length + pace.pause
    weak = {element: ppm * left for element, ppm in SHELL.items()}
    shots = [Shot(start, crack[0], SHELL, 0), Shot(*crack, weak), Shot(crack[1], end, SHELL, 0)]
    return File(shots, [(start, end)])


def _cleaned(pace: Pace, cleaning: float, length: float) -> File:
    start = pace.blank + cleaning + pace.blank
    dirty = Shot(pace.blank, pace.blank + cleaning, SHELL | {"Mg": 3200})
    return File([dirty, Shot(start, start + length, SHELL, 0)], [(start, start + length)])


def _with_inclusions(pace: Pace) -> File:
    host = _spot(pace, QUARTZ)
    starts = pace.blank + pace.spot * np.array([0.25, 0.65])
    brine = {"Mg": 3000.0, "Ca": 20_000.0, "Sr": 900.0}
    inclusions = [Shot(start, start + pace.spot / 8, brine) for start in starts]
    return replace(host, shots=host.shots + inclusions)


# The samples of each kind of session: a file for its pace and its number.
KINDS: dict[str, Callable[[Pace, int], File]] = {
    "plain": lambda pace, n: _spot(pace, SHELL),
    "no calcium": lambda pace, n: _spot(pace, (ZIRCON, QUARTZ, SHELL)[n % 3]),
    "decay": lambda pace, n: _spot(pace, ZIRCON, 60 * np.log(10 + 5 * n) / pace.spot),
    "close spots": lambda pace, n: _in_a_row(pace, [SHELL] * (2 + n % 3), pace.pause),
    "slow cell": lambda pace, n: _in_a_row(pace, [SHELL] * 3, pace.brief_pause),
    "mixed run": lambda pace, n: _in_a_row(pace, [SHELL, ZIRCON, QUARTZ, ZIRCON], pace.blank),
    "crack": lambda pace, n: _interrupted(pace, (3 + n / 4) * pace.spot, 0.15),
    "dead stretch": lambda pace, n: _spot(pace, SHELL) if n else _interrupted(pace, pace.spot, 0),
    "cleaning pulse": lambda pace, n: _cleaned(pace, pace.spot / 20, pace.spot),
    "cleaning pass": lambda pace, n: _cleaned(pace, pace.spot, (6 + n) * pace.spot),
    "inclusions": lambda pace, n: _with_inclusions(pace),
    "no washout": lambda pace, n: replace(_spot(pace, SHELL), after=0),
    "no blank before": lambda pace, n: replace(_spot(replace(pace, blank=0), SHELL), after=1.0),
    "cut to its plateau": lambda pace, n: (
        _spot(pace, SHELL) if n else replace(_spot(replace(pace, blank=0), SHELL), after=0)
    ),
}


def session_of(kind: str, sweep: float, seed: int) -> tuple[Workspace, dict[str, list[Span]]]:
    """Two glasses, six samples and a glass, on a random instrument; and where they were ablated."""
    random = np.random.default_rng([seed, 13])
    washout, gain = 10 ** random.uniform(-1.3, 0), 10 ** random.uniform(-0.7, 0.7)
    instrument = Instrument(
        tuple(replace(channel, sensitivity=channel.sensitivity * gain) for channel in CHANNELS),
        sweep,
        dwell=sweep / 10,
        rise=washout * random.uniform(0.3, 1),
        washout=washout,
        flicker=random.uniform(0.02, 0.12),
        spikes=random.choice([0, 0.001]),
    )
    pace = Pace(
        blank=max(random.uniform(15, 30), 6 * sweep),
        spot=max(random.uniform(25, 60), 12 * sweep),
        pause=max(4.5 * washout, 2.2 * sweep, 1.6),
        brief_pause=max(2 * washout + 2 * sweep, 1.6),
    )
    glass = _spot(pace, composition("NIST612"))
    files = {"NIST612_1": glass, "NIST612_2": glass}
    files |= {f"sample_{n}": KINDS[kind](pace, n) for n in range(6)} | {"NIST612_3": glass}
    analyses = []
    for position, (name, file) in enumerate(files.items()):
        seconds = file.ablations[-1][1] + file.after * pace.blank
        trace = simulate_shots(name, seconds, file.shots, instrument, random)
        analyses.append(replace(trace, acquired=START + timedelta(minutes=20 * position)))
    return in_memory(analyses), {name: file.ablations for name, file in files.items()}


def misses(kind: str, sweep: float, seed: int) -> list[str]:
    """The files whose ablations are too many, too few or misplaced."""
    work, truths = session_of(kind, sweep, seed)
    wrong = []
    for name, shots in truths.items():
        found = [cut.span for cut in work.results.surveys[name].cuts]
        if len(found) != len(shots) or any(
            overlap(span, shot) < FOUND * (shot[1] - shot[0])
            for span, shot in zip(found, shots, strict=True)
        ):
            wrong.append(f"{name}: {found}, truly {shots}")
    return wrong


def measure(scratch: Path) -> Iterator[Row]:
    seeds = range(10)
    files = 9 * len(SWEEPS) * len(seeds)
    for kind in KINDS:
        wrong = sum(len(misses(kind, sweep, seed)) for sweep in SWEEPS for seed in seeds)
        yield f"files right, of {files}: {kind}", f"{1 - wrong / files:.1%}", "99% at least"
