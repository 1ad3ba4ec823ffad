"""Each option, and each pair of them, on simulated sessions whose contents are known.

A value that carries no flag must lie as near the truth as its uncertainty says. That is measured
by z = (value − truth) / u_internal, whose root mean square is 1 if the uncertainty is honest.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np

from benchmarks import Row
from engine.references.analytes import element_of
from engine.references.elements import oxide_factor
from engine.session import Analysis
from engine.simulation import Channel, Instrument, Spot, composition, simulate
from engine.workspace.workspace import in_memory

OVERLAP = 0.3857  # Rb87 over Rb85
CHANNELS = (
    Channel("Mg24", 90, 200, drift=0.05),
    Channel("Si29", 4, 3000),
    Channel("Ca43", 3, 600),
    Channel("Rb85", 1500, 40),
    Channel("Sr87", 200, 40, drift=-0.08),
    Channel("Ba138", 2300, 5, drift=0.1),
    Channel("Pb208", 1500, 50),
    Channel("Rb87", 1500 * OVERLAP),  # it is added to Sr87, or dropped
)
TRUTH = {"Mg": 110_000.0, "Ca": 180_000.0, "Rb": 100.0, "Sr": 20.0, "Ba": 0.5, "Pb": 0.5}
_SILICA = 1e6 - sum(ppm * oxide_factor(element) for element, ppm in TRUTH.items())
TRUTH["Si"] = _SILICA / oxide_factor("Si")  # so that normalising gives the truth too
FALLING_CPS, FALLING_SECONDS = 1500, 700  # lead left from cleaning the cell, and its decay time
SESSIONS = 24  # the spots of one share its calibration's error, so a handful can miss by chance
HONEST = 0.5, 1.7  # of the RMS of z: wide, as few sessions measure what their spots share

GLASSES = ("NIST610", "NIST612")
OPTIONS: dict[str, dict[str, object]] = {
    "median blank": {"blank": "median"},
    "weighted blank": {"blank": "weighted"},
    "local line": {"blank": "local-line"},
    "interpolated blank": {"blank": "interpolated"},
    "counting despike": {"despike": "counting"},
    "z-score despike": {"despike": "z-score"},
    "interference": {"interferences": f"Sr87 -= {OVERLAP} * Rb85"},
    "sweeps under the limit dropped": {"under_limit": "missing"},
    "limit of 3 SD": {"limit": "sd"},
    "mean of ratios": {"ratio": "mean"},
    "median of ratios": {"ratio": "median"},
    "Rosner's test": {"outliers": "rosner"},
    "two glasses": {"standards": GLASSES},
    "intercept": {"standards": GLASSES, "intercept": True},
    "absolute weights": {"standards": GLASSES, "weights": "absolute"},
    "no drift model": {"drift": "off"},
    "linear drift": {"drift": "linear"},
    "bracketing": {"drift": "bracket"},
    "smooth drift": {"drift": "smooth"},
    "monitor": {"monitor": "NIST610"},
    "other denominator": {"denominator": "Si29"},
    "normalised": {"normalise": "oxides", "is_value": None},
    "filter": {"keep": "trim(start=5, end=5)"},
}


@cache
def session(seed: int, has_overlap: bool) -> list[Analysis]:
    spots = [Spot("pyroxene", TRUTH)]  # first, where a curve has blanks on one side only
    for group in range(4):
        for number, glass in enumerate((*GLASSES, *GLASSES)):
            spots.append(Spot(f"{glass}_{group}{number}", composition(glass)))
        spots += [Spot(f"pyroxene{group}{n}", TRUTH) for n in range(3 if group < 3 else 0)]
    instrument, random = Instrument(CHANNELS), np.random.default_rng(seed)
    simulated, analyses = simulate(spots, instrument, seed), []
    for analysis in simulated:
        assert analysis.acquired and simulated[0].acquired
        clock = (analysis.acquired - simulated[0].acquired).total_seconds() + analysis.time
        falling = FALLING_CPS * np.exp(-clock / FALLING_SECONDS)
        cps, column = analysis.intensity[:, :-1].copy(), analysis.analytes.index
        cps[:, column("Pb208")] += random.poisson(falling * instrument.dwell) / instrument.dwell
        if has_overlap:
            cps[:, column("Sr87")] += analysis.intensity[:, -1]
        analyses.append(replace(analysis, analytes=analysis.analytes[:-1], intensity=cps))
    return analyses


def misses(names: tuple[str, ...], sessions: int) -> dict[str, float]:
    """The RMS of z for each analyte whose unflagged values are not honest under these options."""
    settings: dict[str, object] = {"is_value": TRUTH["Ca"], "standards": "NIST612"}
    for name in names:
        settings |= OPTIONS[name]
    scores: dict[str, list[float]] = {}
    for seed in range(sessions):
        work = in_memory(session(seed, "interferences" in settings))
        work.set(internal_standard="Ca43", **settings)
        for ablation in (a for a in work.results.ablations if a.role == "unknown"):
            result = work.results[ablation]
            for column, analyte in enumerate(work.results.analytes):
                is_given = analyte == "Ca43" and "normalise" not in settings
                if not (result.flags[column] or is_given):
                    error = result.value[column] - TRUTH[element_of(analyte)]
                    scores.setdefault(analyte, []).append(error / result.u_internal[column])
    assert scores, "every value is flagged"
    rms = {analyte: float(np.sqrt(np.mean(np.square(z)))) for analyte, z in scores.items()}
    return {analyte: z for analyte, z in rms.items() if not HONEST[0] < z < HONEST[1]}


def _listed(missed: dict[str, float]) -> str:
    return ", ".join(f"{analyte} {z:.1f}" for analyte, z in missed.items())


def measure(_scratch: Path, sessions: int = SESSIONS) -> Iterator[Row]:
    """A pair is listed only for the analytes that neither of its options misses alone."""
    target = f"RMS of z from {HONEST[0]} to {HONEST[1]}"
    alone = {name: misses((name,), sessions) for name in OPTIONS}
    yield "The defaults", _listed(misses((), sessions)) or "honest", target
    yield from ((name, _listed(missed), target) for name, missed in alone.items() if missed)
    yield "Honest options", f"{sum(not missed for missed in alone.values())}", f"{len(alone)}"
    pairs = [
        (a, b) for a, b in combinations(OPTIONS, 2) if OPTIONS[a].keys().isdisjoint(OPTIONS[b])
    ]
    sound = 0
    for one, other in pairs:
        known = alone[one].keys() | alone[other].keys()
        if missed := {a: z for a, z in misses((one, other), sessions).items() if a not in known}:
            yield f"{one} with {other}", _listed(missed), target
        else:
            sound += 1
    yield "Pairs that add no miss", f"{sound}", f"{len(pairs)}"
