"""How well the picker and the review queue do, on simulated sessions with planted faults."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks import Row
from engine.references.analytes import element_of
from engine.review.queue import reasons
from engine.session import Analysis
from engine.simulation import Channel, Instrument, Layer, Spot, composition, simulate
from engine.workspace.workspace import in_memory

HOST = {"Ca": 60_000, "Mg": 4000, "Mn": 700, "Sr": 300, "Zr": 150, "Ba": 400, "Pb": 12}
CHANNELS = (
    Channel("Mg24", 300, 200),
    Channel("Ca43", 4, 900),
    Channel("Mn55", 600, 2500),
    Channel("Sr88", 1500, 30),
    Channel("Zr90", 800, 2),
    Channel("Ba138", 1600, 5),
    Channel("Pb208", 1500, 80),
)
FAULTS = ("inclusion", "dirt", "thin grain", "cleaning pulse", "weak shot", "high blank", "spikes")
TOLERANCE = 0.05  # about how far two careful analysts' windows set a value apart


def _planted(spot: Spot, fault: str, random: np.random.Generator) -> Spot:
    element = str(random.choice([e for e in HOST if e != "Ca"]))
    extra = {element: HOST[element] * 10 ** random.uniform(-0.5, 1.5)}
    start, seconds = random.uniform(0.1, 0.7) * spot.seconds, spot.seconds
    return {
        "inclusion": replace(
            spot, layers=(Layer(start, start + random.uniform(0.05, 0.6) * seconds, extra),)
        ),
        "dirt": replace(spot, layers=(Layer(0, random.uniform(0.03, 0.25) * seconds, extra),)),
        "thin grain": replace(
            spot, burns_through=start, layers=(Layer(start + 1, seconds, extra),)
        ),
        "cleaning pulse": replace(spot, pulse=True),
        "weak shot": replace(spot, efficiency=10 ** random.uniform(-2.5, -1)),
    }.get(fault, spot)


def _tamper(analysis: Analysis, fault: str, random: np.random.Generator) -> None:
    values, column = analysis.intensity, int(random.choice([0, 2, 3, 4, 5, 6]))
    if fault == "high blank":
        values[: len(values) // 6, column] += values[:, column].max() * random.uniform(0.02, 0.5)
    elif fault == "spikes":
        values[random.integers(len(values) // 3, len(values) * 2 // 3, 2), column] *= (
            random.uniform(3, 30)
        )


def tally(sessions: int) -> Counter[str]:
    counts: Counter[str] = Counter()
    for seed in range(sessions):
        random = np.random.default_rng([seed, 2])
        sweep, seconds = ((0.05, 20), (0.25, 30), (0.5, 40), (1.0, 40), (2.0, 60), (6.0, 60))[
            seed % 6
        ]
        channels = tuple(
            replace(c, drift=random.normal(0, 0.04), fractionation=random.normal(0, 0.05))
            for c in CHANNELS
        )
        if seed % 4 == 3:  # as silicon has
            channels = tuple(
                replace(c, blank=60_000) if c.analyte == "Ca43" else c for c in channels
            )
        instrument = Instrument(
            channels, sweep, sweep / 10, flicker=random.uniform(0.02, 0.08), before=25 + 3 * sweep
        )
        faults = [
            "standard"
            if n % 10 < 2
            else str(random.choice(FAULTS))
            if random.random() < 0.3
            else ""
            for n in range(42)
        ]
        spots = [
            Spot(f"NIST610_{n}", composition("NIST610"), seconds)
            if fault == "standard"
            else _planted(Spot(f"spot_{n}", HOST, seconds), fault, random)
            for n, fault in enumerate(faults)
        ]
        analyses = simulate(spots, instrument, seed)
        for analysis, fault in zip(analyses, faults, strict=True):
            _tamper(analysis, fault, random)
        work = in_memory(analyses)
        work.set(is_value=HOST["Ca"])
        truth = [HOST[element_of(analyte)] for analyte in work.results.analytes]
        for spot, fault in zip(spots, faults, strict=True):
            ablation = work.results.ablation((spot.name, 1))
            off = (
                fault != "standard"
                and not np.abs(work.results[ablation].value / truth - 1).max() <= TOLERANCE
            )
            kind = "clean" if fault in ("", "standard") else "off" if off else "mended"
            counts[kind] += 1
            if reasons(work.results, ablation):
                counts[f"{kind} and flagged"] += 1
    return counts


def measure(scratch: Path) -> Iterator[Row]:
    counts = tally(120)
    planted = counts["off"] + counts["mended"]
    yield (
        f"of {planted} planted faults, the pick alone comes within 5%",
        f"{counts['mended'] / planted:.1%}",
        "",
    )
    for kind, what, target in (
        ("off", "that stay over 5% off", "95% at least"),
        ("clean", "clean", "10% at most"),
    ):
        yield (
            f"flagged, of {counts[kind]} {what}",
            f"{counts[f'{kind} and flagged'] / counts[kind]:.1%}",
            target,
        )
