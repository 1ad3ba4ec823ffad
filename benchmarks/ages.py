"""How often the 2σ interval of an age holds the true one, on simulated zircons."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks import Row
from engine.ages.means import mean_ages
from engine.ages.spots import ages_of
from engine.simulation import Channel, Instrument, Spot, reference_zircon, simulate, zircon
from engine.workspace.workspace import Workspace, in_memory

LEAD = {"fractionation": 0.6, "levelling": 1.0, "drift": 0.03}
CHANNELS = (
    Channel("Si29", 2, 20_000),
    Channel("Zr91", 5),
    Channel("Pb206", 1500, 30, **LEAD),
    Channel("Pb207", 1515, 25, **LEAD),
    Channel("Pb208", 1530, 60, **LEAD),
    Channel("Th232", 1600),
    Channel("U238", 1900),
)
INSTRUMENT = Instrument(CHANNELS, sweep=0.3, dwell=0.03, decay=1.2, scatter=0.004)
AGES = {"young": 40.0, "middle": 500.0, "old": 2700.0}  # Ma


def dated_session(
    unknowns: list[Spot], instrument: Instrument = INSTRUMENT, seed: int = 0, between: int = 4
) -> Workspace:
    """With two ablations of 91500 before, among and after the unknowns."""
    spots: list[Spot] = []
    for start in range(0, len(unknowns) + between, between):
        spots += [Spot(f"91500_{start}{letter}", reference_zircon("91500"), 30) for letter in "ab"]
        spots += unknowns[start : start + between]
    return in_memory(simulate(spots, instrument, seed))


def coverage(sessions: int) -> dict[str, list[bool]]:
    holds: dict[str, list[bool]] = {}
    for seed in range(sessions):
        random = np.random.default_rng([seed, 17])
        lead = {"fractionation": random.uniform(0.1, 1), "levelling": random.uniform(-1, 3)}
        lead["drift"] = random.normal(0, 0.03)
        channels = tuple(replace(c, **lead) if "Pb" in c.analyte else c for c in CHANNELS)  # type: ignore[arg-type]
        sweep = float(random.choice([0.2, 0.3, 0.5, 1.0]))
        instrument = replace(INSTRUMENT, channels=channels, sweep=sweep, dwell=sweep / 10)
        unknowns = [
            Spot(f"{name}_rep{n}", zircon(age), 30) for n in range(8) for name, age in AGES.items()
        ]
        results = dated_session(unknowns, instrument, seed).results
        for mean in (mean for mean in mean_ages(results) if mean.sample in AGES):
            truth, spots = AGES[mean.sample], [ages_of(results, a) for a in mean.spots]
            holds.setdefault("the weighted mean of 8", []).append(
                abs(mean.age - truth) <= 2 * mean.u_total
            )
            holds.setdefault(f"Pb206/U238 of a spot of {truth:g} Ma", []).extend(
                abs(spot.age_206_238 - truth) <= 2 * spot.total_206_238 for spot in spots
            )
            if mean.sample == "old":
                errors = [s.u_207_206 * s.ratios.u_internal[1] / s.u_r76 for s in spots]
                holds.setdefault(f"Pb207/Pb206 of a spot of {truth:g} Ma", []).extend(
                    abs(s.age_207_206 - truth) <= 2 * u for s, u in zip(spots, errors, strict=True)
                )
    return holds


def measure(scratch: Path) -> Iterator[Row]:
    for what, holds in sorted(coverage(200).items()):
        yield f"2σ holds the truth: {what}", f"{np.mean(holds):.1%}", "93–97%"
