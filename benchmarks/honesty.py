"""Whether the stated uncertainties and limits mean what they say, on simulated sessions."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks import Row
from engine.simulation import Channel, Instrument, Spot, composition, simulate
from engine.workspace.workspace import in_memory

TRUTH = {"Ca": 400_000, "Sr": 1200, "Mn": 30, "Ba": 0.6, "U": 0.02, "Pb": 0.0, "La": 0.0}
KINDS = {
    "Sr88": "strong",
    "Mn55": "on a high blank",
    "Ba138": "weak",
    "U238": "under a count a sweep",
}


def coverage(sessions: int) -> tuple[dict[str, float], dict[str, float]]:
    """The share of 2 s intervals that hold the truth, and of true zeros that pass the limit."""
    held: dict[str, list[bool]] = {analyte: [] for analyte in KINDS}
    detected: dict[str, list[bool]] = {"Pb208": [], "La139": []}
    for seed in range(sessions):
        work = in_memory(simulate(*_session(seed), seed))
        work.set(is_value=TRUTH["Ca"])
        for ablation in work.results.unknowns_and_checks:
            result, column = work.results[ablation], work.results.analytes.index
            for analyte, outcomes in held.items():
                miss = abs(result.value[column(analyte)] - TRUTH[analyte.rstrip("0123456789")])
                outcomes.append(miss <= 2 * result.u_internal[column(analyte)])
            for analyte, outcomes in detected.items():
                outcomes.append(result.flags[column(analyte)] != "<LOD")
    shares = [
        {a: float(np.mean(trials)) for a, trials in tally.items()} for tally in (held, detected)
    ]
    return shares[0], shares[1]


def _session(seed: int) -> tuple[list[Spot], Instrument]:
    """Drift, flicker, scatter and the number of standards differ from session to session."""
    random = np.random.default_rng([seed, 1])
    plain = (
        Channel("Mn55", 300, 6000),
        Channel("Sr88", 2100, 30),
        Channel("Ba138", 900, 20),
        Channel("La139", 2000, 0.5),
        Channel("Pb208", 1700, 200),
        Channel("U238", 2000, 1),
    )
    drifting = (
        replace(c, drift=random.normal(0, 0.06), wave=random.normal(0, 0.01)) for c in plain
    )
    instrument = Instrument(
        (Channel("Ca43", 3, 600), *drifting),
        flicker=random.uniform(0.02, 0.1),
        own_flicker=random.uniform(0.01, 0.05),
        scatter=random.uniform(0, 0.01),
    )
    spots: list[Spot] = []
    for group in range(int(random.integers(4, 8))):
        spots += [Spot(f"spot_{group}_{n}", TRUTH, 30) for n in range(3 if group else 0)]
        spots += [Spot(f"NIST612_{group}_{n}", composition("NIST612"), 30) for n in range(2)]
    return spots, instrument


def measure(scratch: Path) -> Iterator[Row]:
    held, detected = coverage(400)
    for analyte, share in held.items():
        yield f"2 s holds the truth: {KINDS[analyte]}", f"{share:.1%}", "93–97%"
    for blank, share in zip(("200 cps", "0.5 cps"), detected.values(), strict=True):
        yield f"a true zero passes the limit; blank of {blank}", f"{share:.1%}", "6% at most"
