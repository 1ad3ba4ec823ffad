"""Is an ablation like the others of its sample? Ratios show that without any calibration."""

from collections.abc import Sequence

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.arrays import Floats, divide
from engine.signals.measurement import Measurement

NEIGHBOURS = 5  # replicates on either side to compare with
FEWEST_OTHERS = 2
MOST_IN_A_FILE = 12  # more under a file's own name are a long run that nobody has named
SCATTERS = 6  # few replicates give a poor scatter, hence so many


def neighbours(ablation: Ablation, replicates: Sequence[Ablation]) -> list[Ablation]:
    """The spots of its sample that are nearest in the run, and so share its drift."""
    if len(replicates) <= FEWEST_OTHERS or ablation.role == "standard":
        return []
    if ablation.pick.is_zoned or replicates[0].choice.mode not in (None, "spot"):
        return []
    if len(replicates) > MOST_IN_A_FILE and ablation.sample == ablation.trace.name:
        return []
    place = replicates.index(ablation)
    return [
        other
        for other in replicates[max(place - NEIGHBOURS, 0) : place + NEIGHBOURS + 1]
        if other is not ablation
        and not other.choice.left_out
        and other.denominator == ablation.denominator
    ]


def departures(measured: Measurement, others: Sequence[Measurement], zoning: Floats) -> Floats:
    """From the others' median, as a share of it; zero where their scatter explains it.

    `zoning` is how much an analyte usually changes within one ablation.
    """
    ratios = [other.summary.ratio.value for other in others if not other.fault]
    summary = measured.summary
    if len(ratios) < FEWEST_OTHERS:
        return np.zeros(len(zoning))
    middle = arrays.median(np.array(ratios))
    limit = divide(summary.limit, summary.level[measured.column])
    scatter = np.fmax(arrays.robust_sd(np.array(ratios)), summary.ratio.error)
    gap = summary.ratio.value - middle
    stands_out = np.abs(gap) > np.fmax(SCATTERS * np.fmax(scatter, zoning * np.abs(middle)), limit)
    return np.where(stands_out, np.nan_to_num(divide(gap, np.fmax(middle, limit))), 0.0)
