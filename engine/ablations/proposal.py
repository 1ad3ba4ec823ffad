"""Where no name tells of a standard, find the NIST glasses by their signals, as a proposal."""

import glob
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.ablations.likeness import (
    UNLIKE_FACTOR,
    Expected,
    Trial,
    agreeing,
    firing_levels,
    levels_of,
)
from engine.ablations.survey import Site
from engine.references.materials import Material, bare

SIBLINGS = ("NIST610", "NIST612", "NIST614")  # one matrix, doped to about 450, 38 and 0.8 ppm
MOST_ABSENT = 0.2  # of the trace elements; one such as Pb204 may be lost in its blank
FEWEST_ANALYTES = 3  # with fewer, anything lies on a smooth curve
ROUGHEST = 1.0  # a factor of e; measured glasses gave 0.1 to 1.0, and most minerals over 1.5
REPLICATE_FACTOR = 1.4  # within which a glass repeats itself over a day
SIBLING_FACTOR = 1.7  # between two glasses, the weaker one has more noise and interference
NEAR_FACTOR = 3.0  # spans a mineral's grains, but not the step from one sibling to the next
CLEARLY_SMOOTHER = 0.2  # a difference in roughness that is more than replicates show
TWIN = "GSE-1G"  # a basalt doped like NIST610; without Mg or Fe, only the traces tell them apart
TWIN_SMOOTHER = 0.95  # of the roughness as NIST610; GSE-1G gave 0.9, and NIST610 itself over 1.1
TWIN_ANALYTES = 10  # with fewer, either is the smoother by chance
MOST_TRIED = 50  # of the smoothest analyses, which bounds the cost


@dataclass(frozen=True)
class Proposal:
    glasses: dict[str, tuple[str, ...]]  # the analyses of each material

    @property
    def is_guess(self) -> bool:
        """One glass alone has no sibling to be measured against."""
        return len(self.glasses) == 1

    @property
    def patterns(self) -> tuple[str, ...]:
        """The setting `materials` that would use it."""
        return tuple(
            f"{glob.escape(name)}={material}"
            for material, names in self.glasses.items()
            for name in names
        )

    @property
    def flags(self) -> str:
        return " ".join(f"--material {shlex.quote(pattern)}" for pattern in self.patterns)


def propose(sites: Sequence[Site], materials: Mapping[str, Material]) -> Proposal | None:
    fired = [site for site in sites if site.spans]
    if not fired:
        return None
    analytes = fired[0].survey.trace.analytes
    siblings = [
        Expected(material, analytes)
        for name, material in materials.items()
        if bare(name) in map(bare, SIBLINGS)
    ]
    levels = {site.name: levels_of(site) for site in fired if _is_one_substance(site, siblings[0])}
    trials = {glass: [Trial(name, levels[name], glass) for name in levels] for glass in siblings}
    whole = {g: [t for t in trials[g] if _may_be(t)] for g in siblings}
    smooth = [
        trial
        for glass in siblings
        if glass.visible.sum() >= FEWEST_ANALYTES and (glass.visible & ~glass.matrix).any()
        for trial in whole[glass]
        if trial.roughness <= ROUGHEST
    ]
    readings = []
    for trial in sorted(smooth, key=lambda trial: trial.roughness)[:MOST_TRIED]:
        glasses = _glasses_if(trial, whole)
        replicates = glasses.get(trial.expected, [])
        if 0 < len(replicates) < len(fired) and _stands_apart(replicates, trials[trial.expected]):
            readings.append((trial.roughness, glasses))
    if not readings:
        return None
    # Of the smoothest readings, the one that explains most glasses wins.
    smoothest = readings[0][0]
    best = max((g for rough, g in readings if rough <= smoothest + CLEARLY_SMOOTHER), key=len)
    names = {_name_of(best[glass], materials): tuple(t.name for t in best[glass]) for glass in best}
    return Proposal(dict(sorted(names.items())))


def _name_of(replicates: Sequence[Trial], materials: Mapping[str, Material]) -> str:
    glass = replicates[0].expected
    if TWIN in materials:
        twin = Expected(materials[TWIN], glass.analytes)
        is_doped_alike = bare(glass.material.name) == bare(SIBLINGS[0])
        if is_doped_alike and (twin.visible & glass.visible).sum() >= TWIN_ANALYTES:
            shares = [Trial(t.name, t.levels, twin).roughness / t.roughness for t in replicates]
            if np.median(shares) < TWIN_SMOOTHER:
                return TWIN
    return glass.material.name


def _may_be(trial: Trial) -> bool:
    return trial.absent_share <= MOST_ABSENT and not trial.is_too_mafic


def _stands_apart(replicates: Sequence[Trial], everything: Sequence[Trial]) -> bool:
    """Two of fifty grains may match by chance, but then many others nearly do."""
    near = agreeing(replicates[0], everything, NEAR_FACTOR, any_yield=False)
    return len(near) <= 2 * len(replicates)


def _is_one_substance(site: Site, glass: Expected) -> bool:
    """A long file without names holds glasses and samples alike."""
    if len(site.spans) == 1:
        return True
    firings = [Trial(site.name, firing_levels(site, span), glass) for span in site.spans]
    return len(agreeing(firings[0], firings)) == len(firings)


def _glasses_if(
    trial: Trial, candidates: Mapping[Expected, Sequence[Trial]]
) -> dict[Expected, list[Trial]]:
    """The analyses of each glass, if this trial is right. It takes two to show a glass."""
    glasses: dict[Expected, list[Trial]] = {}
    taken: set[str] = set()
    for glass in sorted(candidates, key=lambda glass: glass is not trial.expected):
        factor = REPLICATE_FACTOR if glass is trial.expected else SIBLING_FACTOR
        free = [other for other in candidates[glass] if other.name not in taken]
        alike = agreeing(trial, free, factor, any_yield=False)
        if len(alike) > 1 and _fits_throughout(alike, trial):
            glasses[glass] = alike
            taken.update(other.name for other in alike)
    return glasses


def _fits_throughout(replicates: Sequence[Trial], trial: Trial) -> bool:
    """A shell shares strontium with NIST614, but little else."""
    expected = trial.expected
    gaps = [one.response - trial.response for one in replicates]
    spread = min(np.nanstd(gap[expected.visible]) for gap in gaps)
    return bool(spread <= np.log(UNLIKE_FACTOR))
