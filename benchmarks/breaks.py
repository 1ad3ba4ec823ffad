"""False and missed breaks in simulated transects of 200 s, at sweeps of 0.05 to 6 s."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

from benchmarks import Row
from engine.arrays import Floats
from engine.signals.breaks import find_breaks

SECONDS = 200
SWEEPS = (0.05, 0.25, 1.0, 2.5, 6.0)  # seconds
SEEDS = 40
NEAR = 5.0  # seconds from the truth, or two sweeps, within which a break counts as found


@dataclass(frozen=True)
class Kind:
    levels: tuple[float, ...] = (1,)
    breaks: tuple[float, ...] = ()  # seconds
    trend: Callable[[Floats], Floats] = np.ones_like
    counts: float = 2500  # a sweep, at level 1
    washout: float = 0.3  # seconds
    flicker_lasts: float = 0  # seconds: the time constant of a further 3% of noise
    spikes: float = 0  # share of the sweeps
    excluded: tuple[float, float] = (0, 0)


KINDS = {
    "Flat": Kind(),
    "Flat, 2 counts a sweep": Kind(counts=2),
    "Flat, 0.1 counts a sweep": Kind(counts=0.1),
    "Flat, with spikes": Kind(spikes=0.02),
    "Flat, 40 s excluded": Kind(excluded=(60, 100)),
    "Flat, flicker correlated over 1 s": Kind(flicker_lasts=1),
    "Flat, flicker correlated over 5 s": Kind(flicker_lasts=5),
    "A trend that doubles": Kind(trend=lambda t: 1 + t / SECONDS),
    "A trend of 10%": Kind(trend=lambda t: 1 + 0.1 * t / SECONDS),
    "Two waves of 10%": Kind(trend=lambda t: 1 + 0.1 * np.sin(4 * np.pi * t / SECONDS)),
    "Two large steps": Kind((1, 4, 2), (50, 140)),
    "The same, washout of 2 s": Kind((1, 4, 2), (50, 140), washout=2),
    "The same, with spikes and flicker": Kind((1, 4, 2), (50, 140), spikes=0.02, flicker_lasts=1),
    "The same, 20 counts a sweep": Kind((1, 4, 2), (50, 140), counts=20),
    "A step of 6%": Kind((1, 1.06), (90,)),
    "A step of 30% on a trend": Kind((1, 1.3), (90,), trend=lambda t: 1 + 0.5 * t / SECONDS),
    "A step of 20% beside one of 20 times": Kind((1, 1.2, 24), (60, 130)),
    "20 s that are 30% higher": Kind((1, 1.3, 1), (90, 110)),
    "Seven steps": Kind((1, 2, 1, 1.5, 2, 3, 1, 2), tuple(range(25, SECONDS, 25))),
}


def simulate(kind: Kind, sweep: float, seed: int) -> tuple[Floats, Floats]:
    random = np.random.default_rng(seed)
    times = np.arange(0, SECONDS, sweep)
    level = np.array(kind.levels)[np.searchsorted(kind.breaks, times)] * kind.trend(times)
    stays = np.exp(-sweep / kind.washout)
    level = level[0] + lfilter([1 - stays], [1, -stays], level - level[0])
    if kind.flicker_lasts:
        stays = np.exp(-sweep / kind.flicker_lasts)
        level *= 1 + lfilter(
            [np.sqrt(1 - stays**2)], [1, -stays], random.normal(0, 0.03, len(times))
        )
    level[random.random(len(times)) < kind.spikes] *= 10
    values = random.poisson(level * kind.counts).astype(float)
    values[(times > kind.excluded[0]) & (times < kind.excluded[1])] = np.nan
    return times, values


def measure(_scratch: Path) -> Iterator[Row]:
    for name, kind in KINDS.items():
        false, missed = dict.fromkeys(SWEEPS, 0), dict.fromkeys(SWEEPS, 0)
        for sweep, seed in product(SWEEPS, range(SEEDS)):
            times, values = simulate(kind, sweep, seed)
            breaks = times[find_breaks(times, values)]
            near = max(NEAR, 2 * sweep)
            hits = sum(bool((abs(breaks - truth) <= near).any()) for truth in kind.breaks)
            false[sweep] += max(len(breaks) - hits, 0)
            missed[sweep] += len(kind.breaks) - hits
        said = "false " + ", ".join(str(count) for count in false.values())
        if kind.breaks:
            said += "; missed " + ", ".join(str(count) for count in missed.values())
        yield name, said, f"{SEEDS * len(kind.breaks)} breaks in {SEEDS} traces"
